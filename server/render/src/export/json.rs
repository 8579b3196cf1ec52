//! The JSON form.

use itertools::Itertools;
use ltlskel_model::{Label, State};
use serde_json::{Value, json};

use crate::{Machine, value_name};

/// One state a line, so that the file compares well and only one state is ever held as a tree.
pub fn json(machine: &Machine) -> String {
    let conditions: Vec<String> =
        machine.skeleton.conditions.iter().map(|c| c.show(&machine.spec.inputs)).collect();
    let states =
        machine.skeleton.states.iter().map(|s| format!("\n  {}", state(machine, &conditions, s)));
    format!(
        "{{\"version\":1,\"timing\":{},\"inputs\":{},\"outputs\":{},\"states\":[{}]}}\n",
        json!(machine.skeleton.timing),
        json!(machine.spec.inputs),
        json!(machine.output_names().collect::<Vec<_>>()),
        states.format(","),
    )
}

fn state(machine: &Machine, conditions: &[String], state: &State) -> Value {
    let label = |label: &Label| -> Value {
        label
            .0
            .iter()
            .map(|&(value, when)| (value_name(value), &*conditions[when.index()]))
            .collect()
    };
    let outputs: Value = machine.output_names().zip(state.labels.iter().map(label)).collect();
    let edges = state.edges.iter().map(|e| json!({"when": conditions[e.when.index()], "to": e.to}));
    Value::from_iter([("outputs", outputs), ("edges", edges.collect())])
}

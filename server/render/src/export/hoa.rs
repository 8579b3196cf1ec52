//! The Hanoi Omega-Automata form: a deterministic safety automaton over inputs and outputs.
//!
//! An edge allows the one value of a fixed output and both values of an open one, so the labels
//! can be read back from it.
//!
//! Edges are *separated*: each is a condition on the inputs, and values for the outputs. Spot's
//! functions on Mealy machines silently misread any other form. It takes an edge for each
//! combination of labels, so a machine with too many combinations gets *joint* edges, whose
//! conditions mix inputs and outputs.

use itertools::Itertools;
use ltlskel_model::{Condition, ConditionId, Edge, InputId, State, Value};

use crate::Machine;
use crate::sat::Solver;

/// The most edges that separating may add. So many take about a second, and tens of MiB as text.
const MAX_ADDED_EDGES: usize = 20_000;

pub struct Hoa {
    pub text: String,
    /// What the user should know where the edges are not separated.
    pub caveat: Option<String>,
}

pub fn hoa(machine: &Machine) -> Hoa {
    let mut room = MAX_ADDED_EDGES;
    let states = &machine.skeleton.states;
    let separated = states.iter().map(|state| separated_edges(machine, state, &mut room));
    if let Some(edges) = separated.collect() {
        return Hoa { text: write(machine, edges), caveat: None };
    }
    let caveat = format!(
        "the edges mix inputs and outputs, as separating them would add more than \
         {MAX_ADDED_EDGES} edges; in Spot, call `split_2step` before a function on Mealy machines"
    );
    let edges = states.iter().map(|state| joint_edges(machine, state)).collect();
    Hoa { text: write(machine, edges), caveat: Some(caveat) }
}

/// A label over inputs and outputs, with the edge that it belongs to. The outputs are numbered on
/// from the inputs.
type Labelled = (Condition, Edge);

fn write(machine: &Machine, edges: Vec<Vec<Labelled>>) -> String {
    let (inputs, skeleton) = (&machine.spec.inputs, machine.skeleton);
    let names = inputs.iter().map(String::as_str).chain(machine.output_names());
    let signals = inputs.len() + skeleton.outputs.len();
    let mut lines = vec!["HOA: v1".to_owned(), format!("States: {}", skeleton.states.len())];
    if !skeleton.states.is_empty() {
        lines.push("Start: 0".into());
    }
    lines.extend([
        format!("AP: {signals}{}", names.map(|n| format!(" {}", string(n))).collect::<String>()),
        format!("controllable-AP:{}", (inputs.len()..signals).map(|i| format!(" {i}")).join("")),
        "acc-name: all".into(),
        "Acceptance: 0 t".into(),
        "properties: trans-labels explicit-labels state-acc deterministic".into(),
        "--BODY--".into(),
    ]);
    for (number, (state, edges)) in skeleton.states.iter().zip(edges).enumerate() {
        let labels = machine.output_names().zip(&state.labels);
        let mut labels = labels.map(|(n, l)| format!("{n} = {}", machine.show_label(l)));
        lines.push(format!("State: {number} {}", string(&labels.join("; "))));
        for (label, edge) in edges {
            lines.push(format!("[{}] {}", expression(&label), edge.to.0));
        }
    }
    lines.join("\n") + "\n--END--\n"
}

/// That the output in this column has `value`.
fn has_value(machine: &Machine, column: usize, value: Value) -> Condition {
    let signal = InputId::new(machine.spec.inputs.len() + column);
    match value {
        Value::Open => Condition::Constant(true),
        _ => Condition::Is(signal, value == Value::True),
    }
}

/// `None` where more edges would be added than there is `room` for.
fn separated_edges(machine: &Machine, state: &State, room: &mut usize) -> Option<Vec<Labelled>> {
    let skeleton = machine.skeleton;
    let mut separated = Vec::new();
    for &edge in &state.edges {
        let mut solver = Solver::new(machine.spec.inputs.len());
        solver.require(skeleton.condition(edge.when));
        // Each combination has, for each output, the position of a case in its label.
        let mut combinations: Vec<Vec<usize>> = Vec::new();
        while let Some(inputs) = solver.solve() {
            *room = room.checked_sub(usize::from(!combinations.is_empty()))?;
            let applies = |case: &(Value, ConditionId)| skeleton.condition(case.1).holds(&inputs);
            let positions = state.labels.iter().map(|label| label.0.iter().position(applies));
            let combination: Vec<usize> = positions.collect::<Option<_>>()?;
            solver.require(&Condition::all(conditions(machine, state, &combination)).negated());
            combinations.push(combination);
        }
        combinations.sort_unstable();
        for combination in &combinations {
            let mut parts = vec![skeleton.condition(edge.when).clone()];
            if combinations.len() > 1 {
                parts.extend(conditions(machine, state, combination));
            }
            let values = state.labels.iter().zip(combination).map(|(label, &case)| label.0[case].0);
            parts.extend(values.enumerate().map(|(column, it)| has_value(machine, column, it)));
            separated.push((without_repeats(Condition::all(parts)), edge));
        }
    }
    Some(separated)
}

/// The conditions of the cases that `combination` picks.
fn conditions(machine: &Machine, state: &State, combination: &[usize]) -> Vec<Condition> {
    let cases = state.labels.iter().zip(combination).map(|(label, &case)| label.0[case]);
    cases.map(|(_, when)| machine.skeleton.condition(when).clone()).collect()
}

fn without_repeats(condition: Condition) -> Condition {
    let Condition::All(parts) = condition else { return condition };
    Condition::all(parts.into_iter().unique())
}

fn joint_edges(machine: &Machine, state: &State) -> Vec<Labelled> {
    let skeleton = machine.skeleton;
    let mut demands = Vec::new();
    for (column, label) in state.labels.iter().enumerate() {
        for &(value, when) in &label.0 {
            let elsewhere = skeleton.condition(when).negated();
            demands.push(Condition::any([elsewhere, has_value(machine, column, value)]));
        }
    }
    let allowed = Condition::all(demands);
    let label =
        |edge: &Edge| Condition::all([skeleton.condition(edge.when).clone(), allowed.clone()]);
    state.edges.iter().map(|&edge| (label(&edge), edge)).collect()
}

fn expression(condition: &Condition) -> String {
    condition.show_with(["f", "t"], |signal, value| {
        format!("{}{}", if value { "" } else { "!" }, signal.0)
    })
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

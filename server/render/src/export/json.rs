//! The JSON form: version 1 for a spec of plain Booleans, and version 2 for any other.

use itertools::Itertools;
use ltlskel_model::{Label, State, Variable};
use serde_json::json;

use crate::{Machine, values};

/// Version 2 lists the values of each label, and a type can have 2³². So many take about 150 MB.
const MAX_LISTED_VALUES: u64 = 1 << 24;

/// One state a line, so that the file compares well. The error says why it cannot be written.
pub fn json(machine: &Machine) -> Result<String, String> {
    let Machine { spec, skeleton, .. } = *machine;
    let is_typed = spec.is_typed();
    let cases = skeleton.states.iter().flat_map(|state| &state.labels).flat_map(|label| &label.0);
    let listed: u64 = cases.map(|(values, _)| values.len().saturating_sub(1)).sum();
    if is_typed && listed > MAX_LISTED_VALUES {
        return Err(format!(
            "JSON lists each value of an open output, and here these are more than \
             {MAX_LISTED_VALUES}; `--format text` writes them as ranges"
        ));
    }
    let conditions =
        skeleton.conditions.iter().map(|it| json!(it.show(&spec.inputs)).to_string()).collect_vec();
    let label = |Variable { name, ty, .. }: &Variable, label: &Label| {
        let mut cases = label.0.iter().map(|(set, when)| {
            let when = &conditions[when.index()];
            if !is_typed {
                return format!("\"{}\":{when}", values::kind(ty, set));
            }
            let listed = set.values().map(|value| values::to_json(ty, value)).format(",");
            format!("{{\"values\":[{listed}],\"when\":{when}}}")
        });
        let (open, close) = if is_typed { ('[', ']') } else { ('{', '}') };
        format!("{}:{open}{}{close}", json!(name), cases.join(","))
    };
    let state = |State { labels, edges }: &State| {
        let outputs = machine.outputs().zip(labels).map(|(output, it)| label(output, it)).join(",");
        let edges = edges
            .iter()
            .map(|it| format!("{{\"when\":{},\"to\":{}}}", conditions[it.when.index()], it.to.0));
        format!("\n  {{\"outputs\":{{{outputs}}},\"edges\":[{}]}}", edges.format(","))
    };
    let mut header = json!({
        "version": if is_typed { 2 } else { 1 },
        "timing": skeleton.timing,
        "inputs": spec.inputs.iter().map(|it| &it.name).collect_vec(),
        "outputs": machine.outputs().map(|it| &it.name).collect_vec(),
    });
    if is_typed {
        header["types"] = values::types_to_json(spec.inputs.iter().chain(machine.outputs())).into();
    }
    let mut text = header.to_string();
    // The states go before the closing brace.
    text.pop();
    Ok(format!("{text},\"states\":[{}]}}\n", skeleton.states.iter().map(state).format(",")))
}

//! The text form, which people read, and can write.

use ltlskel_model::{Condition, StateId, Type, Variable};

use crate::trace::shortest_histories;
use crate::words::printable;
use crate::{Machine, MachineKind};

pub struct TextForm {
    pub text: String,
    /// For each state, the line that opens it, from 0.
    pub state_lines: Vec<usize>,
}

pub fn text(machine: &Machine) -> TextForm {
    let mut lines = header(machine);
    let mut state_lines = Vec::new();
    let histories = shortest_histories(machine.spec, machine.skeleton);
    for (id, history) in machine.skeleton.state_ids().zip(histories) {
        lines.push(String::new());
        state_lines.push(lines.len());
        let history = if id == StateId(0) { "initial".into() } else { history.in_brief() };
        lines.push(format!("state s{}  // {history}", id.0));
        body(machine, id, &mut lines);
    }
    TextForm { text: lines.join("\n") + "\n", state_lines }
}

fn header(machine: &Machine) -> Vec<String> {
    let mut lines = vec![format!("skeleton {}", if machine.spec.is_typed() { 2 } else { 1 })];
    lines.extend(machine.caveat().map(|caveat| format!("// {}", printable(&caveat))));
    if machine.kind == MachineKind::Excerpt {
        lines.push("partial".into());
    }
    lines.push(format!("timing {}", machine.skeleton.timing.name()));
    let inputs: Vec<_> = machine.spec.inputs.iter().map(declaration).collect();
    let outputs: Vec<_> = machine.outputs().map(declaration).collect();
    for (keyword, names) in [("inputs", inputs), ("outputs", outputs)] {
        if !names.is_empty() {
            lines.push(format!("{keyword} {}", names.join(", ")));
        }
    }
    lines
}

fn declaration(signal: &Variable) -> String {
    match &signal.ty {
        Type::Boolean => signal.written().into(),
        ty => format!("{}: {}", signal.written(), ty.written()),
    }
}

fn body(machine: &Machine, id: StateId, lines: &mut Vec<String>) {
    let state = machine.skeleton.state(id);
    for (output, label) in machine.outputs().zip(&state.labels) {
        lines.push(format!("  {} = {}", output.written(), machine.show_label(&output.ty, label)));
    }
    for edge in &state.edges {
        lines.push(match machine.skeleton.condition(edge.when) {
            Condition::Constant(true) => format!("  goto s{}", edge.to.0),
            _ => format!("  goto s{} when {}", edge.to.0, machine.show(edge.when)),
        });
    }
    if machine.cut.contains(&id) {
        lines.push("  // more edges, not shown".into());
    }
}

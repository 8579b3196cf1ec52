//! The Graphviz form. Elements carry ids (`s3`, `e3-4`) and classes, for a viewer to style.

use itertools::Itertools;
use ltlskel_model::{Edge, Marks, StateId};

use super::chain::Chain;
use super::paper::{Lines, circle_diameter};
use super::picture::{Node, OPEN_FILL, Subgraph, bounded, edge_lines, nodes, state_lines, wrap};
use crate::words::printable;
use crate::{Machine, values};

/// How many forced values of one output a state shows, and how many chosen ones.
const MAX_MARKED_CASES: usize = 16;

pub fn dot(machine: &Machine) -> String {
    let caption = Vec::from_iter(machine.caveat().map(|caveat| printable(&caveat)));
    let open = format!(", style=\"rounded,filled,dashed\", fillcolor=\"{OPEN_FILL}\"");
    let state =
        |node: &Node| label(&state_lines(machine, node)) + if node.open { &open } else { "" };
    boxes("skeleton", machine, &caption, state)
}

/// An implementation, with each value marked as forced or chosen.
pub fn implementation_dot(machine: &Machine, marks: Option<&[Vec<Marks>]>) -> String {
    let Some(marks) = marks else {
        let caption = ["Which values are forced is unknown: that did not fit the budget.".into()];
        return boxes("implementation", machine, &caption, |node| {
            label(&state_lines(machine, node))
        });
    };
    let legend = [
        "forced: every implementation gives this value",
        "chosen: synthesis picked one of several",
    ];
    let state = |node: &Node| marked(machine, node, &marks[node.id.index()]);
    boxes("implementation", machine, &legend.map(String::from), state)
}

/// A state with a chosen value has the colour of a `?`.
fn marked(machine: &Machine, node: &Node, marks: &[Marks]) -> String {
    let mut lines = vec![format!("s{}", node.id.0)];
    let mut chooses = false;
    for (output, Marks { forced, chosen }) in machine.outputs().zip(marks) {
        // A type with one value leaves no choice.
        let chosen = Some((chosen, "chosen")).filter(|_| output.ty.all().is_open());
        for (part, mark) in [(forced, "forced")].into_iter().chain(chosen) {
            let mut cases = part.0.iter().filter(|case| !case.0.is_open());
            for (set, when) in cases.by_ref().take(MAX_MARKED_CASES) {
                let when = part
                    .constant()
                    .is_none()
                    .then(|| format!(" when {}", bounded(machine, machine.show(*when))));
                let (name, value) = (output.written(), values::label(&output.ty, set));
                lines.extend(wrap(&format!(
                    "{name} = {value} ({mark}){}",
                    when.unwrap_or_default()
                )));
                chooses |= mark == "chosen";
            }
            lines.extend(cases.next().map(|_| "…".into()));
        }
    }
    let look = chooses.then(|| format!(", class=chosen, fillcolor=\"{OPEN_FILL}\""));
    label(&lines) + &look.unwrap_or_default()
}

/// The whole machine as boxes with plain text, from left to right.
fn boxes(
    name: &str,
    machine: &Machine,
    caption: &[String],
    state: impl Fn(&Node) -> String,
) -> String {
    let mut settings = vec![
        "graph [rankdir=LR, fontname=Helvetica, fontsize=11]".to_owned(),
        "node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica, fontsize=12]".into(),
        "edge [fontname=Helvetica, fontsize=11, arrowsize=0.8]".into(),
    ];
    settings.extend((!caption.is_empty()).then(|| format!("label={}", label(caption))));
    write(name, &settings, &nodes(machine, None), state, |_, edge| {
        label(&edge_lines(machine, edge))
    })
}

/// `part`, or everything, as the view shows it. Direction and colours are left to the viewer.
pub fn paper_dot(machine: &Machine, part: Option<&Subgraph>) -> String {
    let nodes = nodes(machine, part);
    let shape = match circle_diameter(machine, &nodes) {
        Some(points) => {
            format!("shape=circle, fixedsize=shape, margin=0, width={:.2}", points / 72.0)
        }
        None => "shape=box, style=rounded, margin=\"0.1,0.04\"".to_owned(),
    };
    let mut settings = vec![
        "graph [bgcolor=transparent, pad=0.1, nodesep=0.3, ranksep=0.2]".to_owned(),
        format!("node [{shape}, fontname=Courier, fontsize=14]"),
        "edge [fontname=Courier, fontsize=13, arrowsize=0.75]".to_owned(),
    ];
    let label = |node: &Node| Lines::of_state(machine, node).label();
    match Chain::of(machine).filter(|_| part.is_none()) {
        None => write("skeleton", &settings, &nodes, label, |_, edge| {
            Lines::of_edge(machine, edge.when).label()
        }),
        Some(chain) => {
            settings.extend(["layout=nop2".to_owned(), format!("start [{}]", chain.start())]);
            let state = |node: &Node| format!("{}, {}", label(node), chain.state(node.id));
            write("skeleton", &settings, &nodes, state, |from, edge| chain.edge(from, edge))
        }
    }
}

/// `state` and `edge` give the value of `label`, which more attributes may follow.
fn write(
    name: &str,
    settings: &[String],
    nodes: &[Node],
    state: impl Fn(&Node) -> String,
    edge: impl Fn(StateId, &Edge) -> String,
) -> String {
    let mut lines = settings.to_vec();
    for node in nodes {
        let from = node.id.0;
        lines.push(format!("s{from} [id=s{from}, label={}{}]", state(node), class(node)));
        if node.id == StateId(0) {
            lines.push("start [id=start, shape=point, width=0.01, style=invis]".into());
            lines.push("start -> s0 [id=initial]".into());
        }
        for drawn in &node.edges {
            let to = drawn.to.0;
            lines.push(format!(
                "s{from} -> s{to} [id=\"e{from}-{to}\", label={}]",
                edge(node.id, drawn)
            ));
        }
    }
    format!("digraph {name} {{\n  {}\n}}\n", lines.join("\n  "))
}

fn class(node: &Node) -> &'static str {
    match (node.open, node.cut) {
        (true, true) => ", class=\"open cut\"",
        (true, false) => ", class=open",
        (false, true) => ", class=cut",
        (false, false) => "",
    }
}

/// Graphviz reads entities such as `&lt;` even in a quoted label, so `&` needs an escape too,
/// except before a space.
pub(super) fn label(lines: &[String]) -> String {
    let escape = |line: &String| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        line.replace('&', "&amp;").replace("&amp; ", "& ")
    };
    format!("\"{}\"", lines.iter().map(escape).join("\\n"))
}

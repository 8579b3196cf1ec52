//! What the DOT and SVG forms have in common: which states are drawn, and the words on them.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_model::{Edge, Label, Skeleton, StateId, Type};

use crate::Machine;
use crate::words::{clip, printable};

/// The length at which the lines of a label are broken.
const WIDTH: usize = 28;
/// The length at which [`bounded`] cuts a text off.
const MAX_LENGTH: usize = 400;
pub(super) const OPEN_FILL: &str = "#ffe9b3";

/// Some of a skeleton's states, and some of the edges between them.
#[derive(Default)]
pub struct Subgraph {
    pub states: BTreeSet<StateId>,
    pub edges: BTreeSet<(StateId, StateId)>,
}

impl Subgraph {
    /// The `count` nearest states, with all edges between them.
    pub(super) fn nearest(skeleton: &Skeleton, count: usize) -> Subgraph {
        let states: BTreeSet<_> = skeleton.state_ids().take(count).collect();
        let edges = states.iter().flat_map(|&from| edges_from(skeleton, from));
        Subgraph { edges: edges.filter(|edge| states.contains(&edge.1)).collect(), states }
    }

    /// Adds an edge with both its ends.
    pub fn add(&mut self, edge: (StateId, StateId)) {
        self.states.extend([edge.0, edge.1]);
        self.edges.insert(edge);
    }
}

pub fn edges_from(skeleton: &Skeleton, from: StateId) -> impl Iterator<Item = (StateId, StateId)> {
    skeleton.state(from).edges.iter().map(move |edge| (from, edge.to))
}

pub(super) struct Node {
    pub(super) id: StateId,
    /// Whether an output is open here.
    pub(super) open: bool,
    /// Whether some of its edges are not drawn.
    pub(super) cut: bool,
    /// The edges that are.
    pub(super) edges: Vec<Edge>,
}

/// The states of `part`, or all, in rising order.
pub(super) fn nodes(machine: &Machine, part: Option<&Subgraph>) -> Vec<Node> {
    let node = |id| {
        let state = machine.skeleton.state(id);
        let drawn = |edge: &Edge| part.is_none_or(|part| part.edges.contains(&(id, edge.to)));
        let edges: Vec<_> = state.edges.iter().copied().filter(drawn).collect();
        let cut = edges.len() < state.edges.len() || machine.cut.contains(&id);
        Node { id, open: state.labels.iter().any(Label::is_open), cut, edges }
    };
    let drawn = |id: &StateId| part.is_none_or(|part| part.states.contains(id));
    machine.skeleton.state_ids().filter(drawn).map(node).collect()
}

pub(super) fn state_lines(machine: &Machine, node: &Node) -> Vec<String> {
    let mut lines = vec![format!("s{}", node.id.0)];
    lines.extend(label_lines(machine, &machine.skeleton.state(node.id).labels));
    lines.extend(node.cut.then(|| "(more edges)".to_owned()));
    lines
}

pub(super) fn edge_lines(machine: &Machine, edge: &Edge) -> Vec<String> {
    wrap(&bounded(machine, machine.show(edge.when)))
}

/// A line for each output; where there are many, those with equal labels share one.
fn label_lines(machine: &Machine, labels: &[Label]) -> Vec<String> {
    let mut groups: Vec<(&Type, &Label, Vec<_>)> = Vec::new();
    for (output, label) in machine.outputs().zip(labels) {
        match groups.iter_mut().find(|it| labels.len() > 4 && (it.0, it.1) == (&output.ty, label)) {
            Some(group) => group.2.push(output.written()),
            None => groups.push((&output.ty, label, vec![output.written()])),
        }
    }
    let line = |(ty, label, names): (&Type, &Label, Vec<_>)| {
        wrap(&format!("{} = {}", names.join(", "), bounded(machine, machine.show_label(ty, label))))
    };
    groups.into_iter().flat_map(line).collect()
}

/// A label or a condition over a wide range can have thousands of cases, which no picture can hold.
pub(super) fn bounded(machine: &Machine, text: String) -> String {
    let has_range = machine
        .spec
        .inputs
        .iter()
        .chain(machine.outputs())
        .any(|it| matches!(it.ty, Type::Range { .. }));
    if has_range { clip(&text, MAX_LENGTH) } else { text }
}

/// Breaks after a comma or an operator, so that `g = 1` and `? when r` stay together. So does a set
/// of values, if it fits on a line.
pub(super) fn wrap(text: &str) -> Vec<String> {
    let text = printable(text);
    let pieces = text.split_inclusive([',', '&', '|']).map(String::from).coalesce(|piece, next| {
        let is_in_set = piece.rfind('{') > piece.rfind('}');
        if is_in_set && piece.len() <= WIDTH { Ok(piece + &next) } else { Err((piece, next)) }
    });
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.len() + piece.len() <= WIDTH => line.push_str(&piece),
            _ => lines.push(piece.trim_start().to_owned()),
        }
    }
    lines
}

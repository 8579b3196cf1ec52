//! A cycle that the first of two parity conditions accepts and the second rejects.
//!
//! A cycle through a whole strongly connected component has the component's least priorities. If
//! one of those is of the wrong parity, no wanted cycle uses an arc with it, and those arcs go.

use std::collections::HashMap;

use itertools::Itertools;
use ltlskel_bdd::{Bdd, budget};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::safra::Priority;
use crate::automata::tables::{NumberedMap, Numbering, SearchTree};

pub(super) struct Arc {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) when: Bdd,
    pub(super) priorities: [Priority; 2],
}

/// The arcs of such a cycle, in order, from a node with a low number.
pub(super) fn separating_cycle(arcs: &[Arc]) -> Option<Vec<&Arc>> {
    let mut pending = components(arcs.iter().collect());
    while let Some(mut component) = pending.pop() {
        let least = [0, 1].map(|side| component.iter().map(|arc| arc.priorities[side]).min());
        let least = least.map(|priority| priority.expect("a component has an arc"));
        let wrong_side = match least.map(|priority| priority % 2 == 0) {
            [true, false] => return Some(tour(&component, least)),
            [false, _] => 0,
            [true, true] => 1,
        };
        component.retain(|arc| arc.priorities[wrong_side] != least[wrong_side]);
        pending.extend(components(component));
    }
    None
}

/// A cycle within `component` that has both of the `least` priorities.
fn tour<'a>(component: &[&'a Arc], least: [Priority; 2]) -> Vec<&'a Arc> {
    budget::spend(component.len() as u64);
    let leaving = component.iter().copied().into_group_map_by(|arc| arc.from);
    let mut cycle = path(&leaving, component[0].from, |arc| arc.priorities[0] == least[0]);
    cycle.drain(..cycle.len() - 1);
    let start = cycle[0].from;
    if cycle[0].priorities[1] != least[1] {
        cycle.extend(path(&leaving, cycle[0].to, |arc| arc.priorities[1] == least[1]));
    }
    let end = cycle[cycle.len() - 1].to;
    if end != start {
        cycle.extend(path(&leaving, end, |arc| arc.to == start));
    }
    cycle
}

/// The arcs that leave each node.
type Leaving<'a> = HashMap<usize, Vec<&'a Arc>>;

/// A shortest path from `start` that ends with a `wanted` arc.
fn path<'a>(leaving: &Leaving<'a>, start: usize, wanted: impl Fn(&Arc) -> bool) -> Vec<&'a Arc> {
    let mut tree = SearchTree::with_root(start);
    let mut index = 0;
    while let Some(node) = tree.node(index) {
        for &arc in &leaving[node] {
            if wanted(arc) {
                return tree.path_to(index).copied().chain([arc]).collect();
            }
            tree.reach(Some(index), arc, arc.to);
        }
        index += 1;
    }
    unreachable!("the component has a wanted arc")
}

/// The arcs within each strongly connected component that has any, the lowest nodes last.
pub(super) fn components(arcs: Vec<&Arc>) -> Vec<Vec<&Arc>> {
    budget::spend(arcs.len() as u64);
    let mut nodes = Numbering::default();
    let mut number = |node: usize| nodes.insert_full(node).0;
    let edges = Vec::from_iter(arcs.iter().map(|arc| (number(arc.from), number(arc.to))));
    let mut component_of = vec![0; nodes.len()];
    // petgraph's version of Tarjan's algorithm recurses, and a long path would overflow the stack.
    let graph = DiGraph::<(), (), usize>::from_edges(&edges);
    for (component, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        for node in members {
            component_of[node.index()] = component;
        }
    }
    let mut within: NumberedMap<usize, Vec<&Arc>> = NumberedMap::default();
    for (arc, (from, to)) in arcs.into_iter().zip(edges) {
        if component_of[from] == component_of[to] {
            within.entry(component_of[from]).or_default().push(arc);
        }
    }
    within.into_values().sorted_by_key(|arcs| std::cmp::Reverse(arcs[0].from)).collect()
}

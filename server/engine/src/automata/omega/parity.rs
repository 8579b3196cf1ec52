//! The whole deterministic parity automaton of a small formula, with few states and priorities.
//!
//! Safra trees are listed, their priorities are lowered as far as the cycles allow (Carton and
//! Maceiras, "Computing the Rabin Index of a Parity Automaton"), and the result is minimised.

use ltlskel_model::{Skeleton, Timing};
use rustc_hash::FxHashMap;

use super::cycle::{Arc, components};
use super::safra::{Determiniser, Priority, SafraTree, Tracking, classes};
use crate::automata::machine::{Machine, Node, Possible};
use crate::automata::symbolic::Automaton;
use crate::automata::tables::{Numbering, Room};
use crate::schedule::Context;

/// An arc, with its share of the trees and tables.
const BYTES_PER_ARC: usize = 300;

/// A word is accepted if it always has an edge, and the least priority that recurs is even.
pub(crate) struct ParityAutomaton {
    /// Output `k` is true on the steps that have priority `k`.
    pub(crate) machine: Skeleton,
    /// Whether the priority stops changing on every word.
    pub(crate) is_weak: bool,
}

impl ParityAutomaton {
    /// `automaton` must have inputs only.
    pub(crate) fn new(automaton: &Automaton, context: Context) -> ParityAutomaton {
        let (states, arcs) = explore(automaton, context);
        // Starting from an odd priority may need one priority fewer.
        let lowered = [0, 1].map(|floor| lower(&arcs, floor));
        let variety = |levels: &FxHashMap<_, Priority>| {
            levels.values().max().zip(levels.values().min()).map(|(high, low)| high - low)
        };
        let levels = &lowered[usize::from(variety(&lowered[1]) < variety(&lowered[0]))];
        let level = |arc: &Arc| levels.get(&key(arc)).copied();
        let is_weak = components(arcs.iter().collect())
            .iter()
            .all(|component| component.iter().all(|arc| level(arc) == level(component[0])));

        let highest = levels.values().copied().max().unwrap_or(0);
        let nothing = automaton.manager().constant(false);
        let mut labels = vec![vec![[nothing.clone(), nothing]; highest as usize + 1]; states];
        let mut nodes = vec![Node::default(); states];
        // An arc on no cycle is free to look like those that follow it, which lets states merge.
        let ahead: FxHashMap<_, _> = arcs.iter().filter_map(|a| Some((a.to, level(a)?))).collect();
        for arc in &arcs {
            let level = level(arc).or(ahead.get(&arc.to).copied()).unwrap_or(highest);
            for (priority, label) in (0..).zip(&mut labels[arc.from]) {
                label[usize::from(priority == level)] |= &arc.when;
            }
            nodes[arc.from].edges.push((arc.when.clone(), arc.to));
        }
        for (node, labels) in nodes.iter_mut().zip(labels) {
            node.labels = labels.into_iter().map(Possible::Boolean).collect();
        }
        let machine = Machine::minimal(nodes);
        ParityAutomaton { machine: machine.export(&automaton.alphabet, Timing::Mealy), is_weak }
    }
}

/// The number of trees, and the arcs between those that are not empty.
fn explore(automaton: &Automaton, context: Context) -> (usize, Vec<Arc>) {
    let determiniser = Determiniser::new(automaton, &[], context.tuning);
    let initial = SafraTree::new(&automaton.initial.rename(&automaton.to_next));
    let mut trees = Numbering::from_iter([initial]);
    let mut room = Room::new(context.memory_mib, BYTES_PER_ARC);
    let (mut arcs, mut from) = (Vec::new(), 0);
    while let Some(tree) = trees.get_index(from).filter(|tree| tree.states().is_some()).cloned() {
        let step = determiniser.advance(&tree, &automaton.live_next, Tracking::Fairness);
        let alive = step[0].exists(&automaton.next_set);
        for (when, cofactors) in classes(automaton, &step, alive) {
            let (next, priority) = determiniser.settle(&tree, &cofactors, Tracking::Fairness);
            let to = trees.insert_full(next).0;
            room.take(1);
            arcs.push(Arc { from, to, when, priorities: [priority; 2] });
        }
        from += 1;
    }
    (trees.len(), arcs)
}

/// Arcs with the same key lie on the same cycles.
fn key(arc: &Arc) -> (usize, usize, Priority) {
    (arc.from, arc.to, arc.priorities[0])
}

/// The lowest priorities from `floor` on that accept the same cycles, for the arcs on some cycle.
fn lower(arcs: &[Arc], floor: Priority) -> FxHashMap<(usize, usize, Priority), Priority> {
    let mut levels = FxHashMap::default();
    let mut pending = Vec::from([(arcs.iter().collect::<Vec<_>>(), floor)]);
    while let Some((arcs, floor)) = pending.pop() {
        for mut component in components(arcs) {
            let least = component.iter().map(|arc| arc.priorities[0]).min().unwrap_or(0);
            let level = if floor % 2 == least % 2 { floor } else { floor + 1 };
            levels.extend(component.iter().map(|&arc| (key(arc), level)));
            component.retain(|arc| arc.priorities[0] != least);
            pending.push((component, level));
        }
    }
    levels
}

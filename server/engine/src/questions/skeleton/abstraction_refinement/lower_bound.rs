//! The lower bound: after every history, some run has each value and input that the abstraction
//! allows.

use std::collections::BTreeSet;

use ltlskel_bdd::Bdd;

use super::abstraction::{Abstraction, Visit};
use crate::automata::machine::Subsets;
use crate::automata::symbolic::Automaton;

/// For each node, states that all its subsets have. As a bound, this one set usually suffices,
/// and then takes as little as a fifth of the steps that [`Antichains`] would.
pub(super) struct Intersection {
    states: Vec<Bdd>,
    pending: BTreeSet<usize>,
}

impl Intersection {
    pub(super) fn new(abstraction: &Abstraction) -> Self {
        let states = abstraction.samples.values().cloned().collect();
        Intersection { states, pending: (0..abstraction.nodes.len()).collect() }
    }

    /// Whether the common states give all values. If not, the abstraction may still be right.
    pub(super) fn resume(&mut self, subsets: &mut Subsets, abstraction: &Abstraction) -> bool {
        let inputs = &subsets.automaton.alphabet.input_set;
        while let Some(&node) = self.pending.first() {
            let states = self.states[node].clone();
            if abstraction.difference(subsets, node, &states).is_some() {
                return false;
            }
            let absent = !&subsets.expand(&states).successors;
            for (when, to) in &abstraction.nodes[node].edges {
                let missed = (when & &self.states[*to]).and_exists(&absent, inputs);
                if !missed.is_false() {
                    self.states[*to] = &self.states[*to] - &missed;
                    self.pending.insert(*to);
                }
            }
            if self.states[node] == states {
                self.pending.remove(&node);
            }
        }
        true
    }
}

/// For each node, the minimal ones among its subsets. This bound is exact (De Wulf, Doyen,
/// Henzinger and Raskin, "Antichains: A New Algorithm for Checking Universality of Finite
/// Automata", 2006).
pub(super) struct Antichains {
    subsets: Vec<Vec<Bdd>>,
    visits: Vec<Visit>,
    turn: usize,
}

impl Antichains {
    pub(super) fn new(abstraction: &Abstraction) -> Self {
        let mut subsets = vec![Vec::new(); abstraction.nodes.len()];
        subsets[0].push(abstraction.samples[0].clone());
        Antichains { subsets, visits: vec![abstraction.first_visit()], turn: 0 }
    }

    /// A new predicate; `None` where the bound holds.
    pub(super) fn resume(
        &mut self,
        subsets: &mut Subsets,
        abstraction: &Abstraction,
    ) -> Option<Bdd> {
        loop {
            let Visit { node, states, .. } = self.visits.get(self.turn)?;
            // A subset that a smaller one has replaced needs no turn.
            if self.subsets[*node].contains(states) {
                let (node, expansion) = (*node, subsets.expand(states));
                let step = Step { automaton: subsets.automaton, successors: &expansion.successors };
                for (when, to) in &abstraction.nodes[node].edges {
                    let mut left = self.subsets[*to]
                        .iter()
                        .rfold(when.clone(), |left, known| step.lacking(&left, known));
                    while !left.is_false() {
                        let (input, states) = step.minimal(&left);
                        let from = vec![(self.turn, input)];
                        let visit = Visit { node: *to, states: states.clone(), from };
                        if let Some(target) = abstraction.difference(subsets, *to, &states) {
                            return Some(abstraction.blame(subsets, &self.visits, &visit, target));
                        }
                        self.visits.push(visit);
                        self.subsets[*to].push(states.clone());
                        self.subsets[*to]
                            .retain(|known| *known == states || !states.is_within(known));
                        left = step.lacking(&left, &states);
                    }
                }
            }
            self.turn += 1;
        }
    }
}

/// The subsets that the inputs lead to from one subset.
struct Step<'a> {
    automaton: &'a Automaton,
    successors: &'a Bdd,
}

impl Step<'_> {
    /// Those of `inputs` whose subset lacks a state of `subset`.
    fn lacking(&self, inputs: &Bdd, subset: &Bdd) -> Bdd {
        (inputs & subset).and_exists(&!self.successors, &self.automaton.next_set)
    }

    /// One of `inputs` whose subset is minimal among theirs, with that subset.
    fn minimal(&self, inputs: &Bdd) -> (Bdd, Bdd) {
        let mut candidates = inputs.clone();
        loop {
            let input = self.automaton.alphabet.pick_input_cube(&candidates);
            let subset = self.successors.restrict(&input);
            candidates = self.lacking(&candidates, &subset);
            let exceeding =
                (&candidates - &subset).and_exists(self.successors, &self.automaton.next_set);
            candidates = &candidates - &exceeding;
            if candidates.is_false() {
                return (input, subset);
            }
        }
    }
}

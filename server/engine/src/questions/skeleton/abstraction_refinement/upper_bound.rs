//! The upper bound: no run has a value or an input that the abstraction does not allow.

use ltlskel_bdd::Bdd;

use super::abstraction::{Abstraction, Visit};
use crate::automata::machine::Subsets;

/// For each node, the union of the subsets that reach it.
pub(super) struct Union {
    reached: Vec<Bdd>,
    visits: Vec<Visit>,
    /// Each node's latest visit. New states for the node join that visit until it is expanded.
    latest: Vec<usize>,
    turn: usize,
}

impl Union {
    pub(super) fn new(subsets: &Subsets, abstraction: &Abstraction) -> Self {
        let first = abstraction.first_visit();
        let mut reached =
            vec![subsets.automaton.manager().constant(false); abstraction.nodes.len()];
        reached[0] = first.states.clone();
        Union { reached, visits: vec![first], latest: vec![0; abstraction.nodes.len()], turn: 0 }
    }

    /// A new predicate; `None` where the bound holds.
    pub(super) fn resume(
        &mut self,
        subsets: &mut Subsets,
        abstraction: &Abstraction,
    ) -> Option<Bdd> {
        let inputs = &subsets.automaton.alphabet.input_set;
        loop {
            let visit = self.visits.get(self.turn)?;
            let (node, expansion) = (visit.node, subsets.expand(&visit.states));
            let states = &visit.states | &abstraction.samples[node];
            if let Some(target) = abstraction.difference(subsets, node, &states) {
                return Some(abstraction.blame(subsets, &self.visits, visit, target));
            }
            for (when, to) in &abstraction.nodes[node].edges {
                if !(when - &self.reached[*to]).meets(&expansion.successors) {
                    continue;
                }
                let arrivals = expansion.successors.and_exists(when, inputs);
                if self.latest[*to] <= self.turn {
                    self.latest[*to] = self.visits.len();
                    let states = arrivals.clone();
                    self.visits.push(Visit { node: *to, states, from: Vec::new() });
                }
                let visit = &mut self.visits[self.latest[*to]];
                visit.from.push((self.turn, when.clone()));
                visit.states |= &arrivals;
                self.reached[*to] |= &arrivals;
            }
            self.turn += 1;
        }
    }
}

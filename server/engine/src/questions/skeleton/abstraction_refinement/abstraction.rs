//! The abstract machine, and the way from a wrong label in it to the predicate that it lacks.
//!
//! A counterexample is followed backwards to the step where two different subsets were merged, much
//! as the L* learner of Rivest and Schapire finds a new experiment.

use ltlskel_bdd::Bdd;
use ltlskel_model::{OutputId, Timing};

use crate::automata::machine::{Node, Subsets};
use crate::automata::symbolic::partition;
use crate::automata::tables::NumberedMap;

/// A machine with one node for each set of predicates that some subset meets.
pub(super) struct Abstraction {
    pub(super) outputs: Vec<OutputId>,
    pub(super) nodes: Vec<Node>,
    /// For each node, which predicates it meets, and the subset that gives it its labels and edges.
    pub(super) samples: NumberedMap<Vec<bool>, Bdd>,
}

/// States that are reached together with one node of the abstraction.
pub(super) struct Visit {
    pub(super) node: usize,
    pub(super) states: Bdd,
    /// Earlier visits, each with the inputs that lead here from it.
    pub(super) from: Vec<(usize, Bdd)>,
}

impl Abstraction {
    pub(super) fn new(outputs: Vec<OutputId>) -> Self {
        Abstraction { outputs, nodes: Vec::new(), samples: NumberedMap::default() }
    }

    pub(super) fn build(&mut self, subsets: &mut Subsets, predicates: &[Bdd]) {
        let (alphabet, next) = (&subsets.automaton.alphabet, &subsets.automaton.next_set);
        if self.samples.is_empty() {
            let initial = subsets.initial();
            self.samples.insert(
                predicates.iter().map(|predicate| predicate.meets(&initial)).collect(),
                initial,
            );
        }
        while let Some((_, sample)) = self.samples.get_index(self.nodes.len()) {
            let expansion = subsets.expand(sample);
            let meeting =
                predicates.iter().map(|predicate| expansion.successors.and_exists(predicate, next));
            let mut edges = Vec::new();
            for (when, met) in partition(expansion.domain.clone(), meeting) {
                let entry = self.samples.entry(met);
                edges.push((when.clone(), entry.index()));
                entry.or_insert_with(|| {
                    expansion.successors.restrict(&alphabet.pick_input_cube(&when))
                });
            }
            self.nodes.push(Node { labels: subsets.labels(&expansion, &self.outputs), edges });
        }
    }

    pub(super) fn first_visit(&self) -> Visit {
        Visit { node: 0, states: self.samples[0].clone(), from: Vec::new() }
    }

    /// If `states` has other labels or inputs than `node`: a set that just one of the two meets.
    pub(super) fn difference(
        &self,
        subsets: &mut Subsets,
        node: usize,
        states: &Bdd,
    ) -> Option<Bdd> {
        let automaton = subsets.automaton;
        let alphabet = &automaton.alphabet;
        let (ours, theirs) = (subsets.expand(&self.samples[node]), subsets.expand(states));
        let letters = if ours.domain != theirs.domain {
            alphabet.pick_input_cube(&(&ours.domain ^ &theirs.domain))
        } else {
            let (ours, theirs) = (&self.nodes[node].labels, subsets.labels(&theirs, &self.outputs));
            let column = (0..ours.len()).find(|&column| ours[column] != theirs[column])?;
            let (value, inputs) =
                ours[column].first_difference(&theirs[column], &alphabet.manager)?;
            let value = alphabet.output_is(self.outputs[column], value);
            match subsets.timing {
                Timing::Mealy => &value & &alphabet.pick_input_cube(&inputs),
                Timing::Moore => value,
            }
        };
        Some(automaton.sources(&(&letters & &automaton.live_next)).rename(&automaton.to_next))
    }

    /// The new predicate. Just one of `visit` and its node's sample meets `target`. That set is taken
    /// back, step by step, until it separates two subsets that the abstraction merged.
    pub(super) fn blame<'v>(
        &self,
        subsets: &mut Subsets,
        earlier: &'v [Visit],
        mut visit: &'v Visit,
        mut target: Bdd,
    ) -> Bdd {
        let automaton = subsets.automaton;
        loop {
            let expected = self.samples[visit.node].meets(&target);
            let mut ways = visit.from.iter().map(|(before, when)| {
                let successors = &subsets.expand(&earlier[*before].states).successors;
                let met = successors.and_exists(&target, &automaton.next_set);
                (&earlier[*before], if expected { when - &met } else { when & &met })
            });
            let (before, when) = ways
                .find(|(_, when)| !when.is_false())
                .expect("the first visit is its node's sample");
            let input = automaton.alphabet.pick_input_cube(&when);
            let reached = subsets.expand(&self.samples[before.node]).successors.restrict(&input);
            if reached.meets(&target) != expected {
                return target;
            }
            target = automaton.sources(&(&input & &target)).rename(&automaton.to_next);
            visit = before;
        }
    }
}

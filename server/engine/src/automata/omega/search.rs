//! A breadth-first search for an input sequence that one set of states accepts and another does not.
//!
//! It runs the determinised automaton from both sets side by side. A state on the left that one on
//! the right simulates is dropped at once: no path through it accepts a wanted sequence.

use ltlskel_bdd::Bdd;
use ltlskel_model::{Cube, Trace};
use rustc_hash::FxHashSet;

use super::cycle::{Arc, separating_cycle};
use super::preorder::Preorder;
use super::safra::{Determiniser, SafraTree, Tracking, classes};
use crate::automata::symbolic::Automaton;
use crate::automata::tables::{Room, SearchTree};
use crate::schedule::Context;

/// An arc or a pair of trees, with its share of the tables.
const BYTES_PER_ARC: usize = 300;

/// What searches in one automaton share.
pub(crate) struct InclusionFacts<'a> {
    pub(crate) automaton: &'a Automaton,
    determiniser: Determiniser<'a>,
    /// Fair simulation, once it is known.
    pub(crate) simulation: Option<Preorder>,
    /// [`Automaton::steady_states`], once they are known.
    pub(crate) steady: Option<Bdd>,
    /// Pairs of sets of which the first accepts nothing that the second does not.
    pub(crate) included: FxHashSet<[Bdd; 2]>,
    room: Room,
}

impl<'a> InclusionFacts<'a> {
    pub(crate) fn new(automaton: &'a Automaton, context: Context) -> Self {
        let determiniser =
            Determiniser::new(automaton, &automaton.alphabet.outputs, context.tuning);
        let (included, room) = (FxHashSet::default(), Room::new(context.memory_mib, BYTES_PER_ARC));
        InclusionFacts { automaton, determiniser, simulation: None, steady: None, included, room }
    }

    /// Drops each literal of a finite trace that is not needed for `right` to reject it. The first
    /// `kept` steps stay as they are.
    pub(crate) fn widen(&self, right: &Bdd, steps: &mut [Cube], kept: usize) {
        let alphabet = &self.automaton.alphabet;
        let read = |ahead: Bdd, cube: &Cube| {
            let states = ahead.and_exists(&alphabet.conjunction(cube), &alphabet.input_set);
            self.determiniser.successors(&states)
        };
        let mut ahead = right.clone();
        for step in 0..steps.len() {
            for index in (0..steps[step].len()).rev().filter(|_| step >= kept) {
                let mut wider = steps[step].clone();
                wider.remove(index);
                if steps[step + 1..].iter().fold(read(ahead.clone(), &wider), read).is_false() {
                    steps[step] = wider;
                }
            }
            ahead = read(ahead, &steps[step]);
        }
    }

    /// The states that none of `right` is known to simulate. Letters pass through.
    pub(crate) fn unsimulated(&self, right: &Bdd) -> Bdd {
        !&self.simulation.as_ref().map_or_else(|| right.clone(), |preorder| preorder.of(right))
    }
}

/// One search. It can be stopped at any point and resumed.
#[derive(Default)]
pub(crate) struct InclusionSearch {
    tracking: Tracking,
    is_started: bool,
    /// How many visits have been expanded, how many arcs those gave, and how many of the arcs have
    /// been searched for a cycle.
    expanded: usize,
    complete_arcs: usize,
    searched_arcs: usize,
    /// The pairs of trees, each with the inputs that first led to it.
    visits: SearchTree<[SafraTree; 2], Bdd>,
    arcs: Vec<Arc>,
    /// A wanted sequence that ends in a steady input, for if no finite history turns up.
    fallback: Option<Trace<Cube>>,
}

impl InclusionSearch {
    pub(crate) fn new(tracking: Tracking) -> Self {
        InclusionSearch { tracking, ..InclusionSearch::default() }
    }

    /// The sets of each pair of trees that was reached.
    pub(crate) fn into_sets(self) -> impl Iterator<Item = [Bdd; 2]> {
        (0..self.visits.len()).filter_map(move |index| sets(self.visits.node(index)?))
    }

    fn size(&self) -> usize {
        self.arcs.len().max(self.visits.len())
    }

    /// `sides` gives each first input its two sets. It stops after about `limit` arcs.
    ///
    /// Without a limit and with fairness tracked, it finds a wanted sequence if there is one.
    pub(crate) fn run(
        &mut self,
        known: &InclusionFacts,
        sides: &[Bdd; 2],
        limit: usize,
    ) -> Option<Trace<Cube>> {
        let mut found = None;
        self.arcs.truncate(self.complete_arcs);
        while found.is_none() {
            let InclusionSearch { expanded, complete_arcs, searched_arcs, .. } = *self;
            let is_done = expanded == self.visits.len() || self.size() > limit;
            // Cycles are looked for each time the arcs have doubled, and once more at the end.
            let is_due = complete_arcs > if is_done { searched_arcs } else { 2 * searched_arcs };
            if !self.is_started {
                found = self.start(known, sides, limit);
            } else if is_due {
                found = self.lasso(known);
                self.searched_arcs = complete_arcs;
            } else if is_done {
                break;
            } else {
                found = self.expand(known, expanded, limit);
                self.expanded += 1;
                self.complete_arcs = self.arcs.len();
            }
        }
        found.or_else(|| self.fallback.take())
    }

    fn start(
        &mut self,
        known: &InclusionFacts,
        [left, right]: &[Bdd; 2],
        limit: usize,
    ) -> Option<Trace<Cube>> {
        let automaton = known.automaton;
        let first = [left & &known.unsimulated(right), right.clone()];
        if let Some(trace) = self.dead_end(known, None, &first[0], &first[1]) {
            return Some(trace);
        }
        let alive = first[0].exists(&automaton.next_set);
        for (when, sets) in classes(automaton, &first, alive) {
            self.enter(known, None, when, [SafraTree::new(&sets[0]), SafraTree::new(&sets[1])]);
            if self.size() > limit {
                break;
            }
        }
        self.is_started = true;
        None
    }

    fn expand(
        &mut self,
        known: &InclusionFacts,
        index: usize,
        limit: usize,
    ) -> Option<Trace<Cube>> {
        let InclusionFacts { automaton, determiniser, .. } = known;
        let trees = self.visits.node(index)?.clone();
        let right = determiniser.advance(&trees[1], &automaton.live_next, self.tracking);
        let left = determiniser.advance(&trees[0], &known.unsimulated(&right[0]), self.tracking);
        if let Some(trace) = self.dead_end(known, Some(index), &left[0], &right[0]) {
            return Some(trace);
        }
        let (alive, middle) = (left[0].exists(&automaton.next_set), left.len());
        let functions = [left, right].concat();
        for (when, cofactors) in classes(automaton, &functions, alive) {
            let (left, right) = cofactors.split_at(middle);
            let (left, left_priority) = determiniser.settle(&trees[0], left, self.tracking);
            let (right, right_priority) = determiniser.settle(&trees[1], right, self.tracking);
            if let Some(to) = self.enter(known, Some(index), when.clone(), [left, right]) {
                let priorities = [left_priority, right_priority];
                self.arcs.push(Arc { from: index, to, when, priorities });
            }
            if self.arcs.len() > limit {
                break;
            }
            known.room.check(self.arcs.len());
        }
        None
    }

    /// The number of these trees, neither of which is empty; `None` where inclusion is known for
    /// them.
    fn enter(
        &mut self,
        known: &InclusionFacts,
        from: Option<usize>,
        when: Bdd,
        trees: [SafraTree; 2],
    ) -> Option<usize> {
        if let Some(number) = self.visits.number(&trees) {
            return Some(number);
        }
        let sets = sets(&trees).filter(|sets| !known.included.contains(sets))?;
        let index = self.visits.reach(from, when, trees);
        if let (None, Some(steady)) = (&self.fallback, &known.steady) {
            let automaton = known.automaton;
            let [left, right] = sets.map(|set| set.and_exists(steady, &automaton.next_set));
            let only_left = &left - &right;
            if !only_left.is_false() {
                let cycle =
                    vec![automaton.alphabet.point(&automaton.alphabet.pick_inputs(&only_left))];
                self.fallback = Some(Trace { steps: self.history_to(known, index), cycle });
            }
        }
        Some(index)
    }

    /// A history that the left set survives, one step after a visit, and the right one does not.
    fn dead_end(
        &self,
        known: &InclusionFacts,
        visit: Option<usize>,
        left: &Bdd,
        right: &Bdd,
    ) -> Option<Trace<Cube>> {
        let automaton = known.automaton;
        let fatal = &left.exists(&automaton.next_set) - &right.exists(&automaton.next_set);
        if fatal.is_false() {
            return None;
        }
        let mut steps = visit.map_or(Vec::new(), |visit| self.history_to(known, visit));
        steps.push(automaton.alphabet.prime_implicant(&fatal));
        Some(Trace::finite(steps))
    }

    fn lasso(&mut self, known: &InclusionFacts) -> Option<Trace<Cube>> {
        if self.tracking == Tracking::Subsets {
            return None;
        }
        let Some(cycle) = separating_cycle(&self.arcs) else {
            return self.fallback.take();
        };
        let alphabet = &known.automaton.alphabet;
        Some(Trace {
            steps: self.history_to(known, cycle[0].from),
            cycle: cycle.iter().map(|arc| alphabet.prime_implicant(&arc.when)).collect(),
        })
    }

    fn history_to(&self, known: &InclusionFacts, visit: usize) -> Vec<Cube> {
        self.visits
            .path_to(visit)
            .map(|when| known.automaton.alphabet.prime_implicant(when))
            .collect()
    }
}

fn sets([left, right]: &[SafraTree; 2]) -> Option<[Bdd; 2]> {
    Some([left.states()?.clone(), right.states()?.clone()])
}

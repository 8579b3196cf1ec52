//! Language inclusion: whether one set of states accepts an input sequence that another does not.
//!
//! The search through Safra trees always ends with the answer. While it is slow, two shortcuts get
//! half as many steps as it has had. The states that accept a steady input may give a lasso early,
//! and fair simulation lets the search drop states.

use ltlskel_bdd::budget::Stopped;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Cube, Trace};
use rustc_hash::FxHashMap;

use crate::automata::omega::{FairSimulation, InclusionFacts, InclusionSearch, Tracking};
use crate::automata::symbolic::Automaton;
use crate::schedule::limits::SUBSET_ARCS;
use crate::schedule::methods::{FAIR_SIMULATION, SAFRA_SEARCH, STEADY_INPUTS, WIDENING};
use crate::schedule::{Context, Rounds, Shortcut};

/// It can be stopped at any point, and keeps what it has learnt for later questions.
pub(crate) struct Inclusion<'a> {
    known: InclusionFacts<'a>,
    /// Searches that were stopped. They start afresh when a fixpoint is found.
    unfinished: FxHashMap<[Bdd; 2], InclusionSearch>,
    simulation: Option<FairSimulation<'a>>,
    wants_simulation: Shortcut,
    wants_steady: Shortcut,
    rounds: Rounds,
    /// The steps of this round that searches have used.
    used: u64,
    context: Context<'a>,
}

impl<'a> Inclusion<'a> {
    pub(crate) fn new(automaton: &'a Automaton, context: Context<'a>) -> Self {
        Inclusion {
            known: InclusionFacts::new(automaton, context),
            unfinished: FxHashMap::default(),
            simulation: None,
            wants_simulation: context.tuning.simulation,
            wants_steady: context.tuning.steady_inputs,
            rounds: Rounds::of(&SAFRA_SEARCH),
            context,
            used: 0,
        }
    }

    /// Inputs that `left` accepts and `right` does not. Both give each first input a set of states.
    ///
    /// Every sequence that fits a lasso is such. None that fits a finite trace is accepted by
    /// `right`, and some are by `left`.
    pub(crate) fn difference(&mut self, left: &Bdd, right: &Bdd) -> Option<Trace<Cube>> {
        let sides = [left.clone(), right.clone()];
        if left.is_within(right) || self.known.included.contains(&sides) {
            return None;
        }
        self.run_shortcuts(Shortcut::First, u64::MAX);
        let context = self.context;
        let found = loop {
            if [self.wants_simulation, self.wants_steady] == [Shortcut::Never; 2] {
                let outcome = context.run_for(&SAFRA_SEARCH, u64::MAX, || self.search(&sides));
                break outcome.unwrap_or_else(|why| budget::pass_on(why));
            }
            if self.used < self.rounds.steps {
                let (start, left) = (budget::steps(), self.rounds.steps - self.used);
                let outcome = context.run_for(&SAFRA_SEARCH, left, || self.search(&sides));
                self.used += budget::steps() - start;
                match outcome {
                    Ok(found) => break found,
                    Err(Stopped::Steps) => {}
                    Err(_) => _ = self.unfinished.remove(&sides),
                }
            }
            self.run_shortcuts(Shortcut::WhenSlow, self.rounds.steps / 2);
            self.rounds.advance();
            self.used = 0;
        };
        if found.is_none() {
            self.known.included.insert(sides);
        }
        found
    }

    /// The states that none of `right` is known to simulate. Other variables pass through.
    pub(crate) fn unsimulated(&self, right: &Bdd) -> Bdd {
        self.known.unsimulated(right)
    }

    /// A shortest finite trace among those of [`difference`](Self::difference), if there is one.
    pub(crate) fn finite_difference(&self, sides: &[Bdd; 2]) -> Option<Trace<Cube>> {
        let found = InclusionSearch::new(Tracking::Subsets).run(&self.known, sides, usize::MAX);
        found.filter(Trace::is_finite)
    }

    /// Makes a finite trace that `right` rejects easier to read, as far as that takes few steps.
    pub(crate) fn widen(&self, right: &Bdd, trace: &mut Trace<Cube>, kept: usize) {
        if trace.is_finite() {
            _ = self.context.run(&WIDENING, || self.known.widen(right, &mut trace.steps, kept));
        }
    }

    fn search(&mut self, sides: &[Bdd; 2]) -> Option<Trace<Cube>> {
        if !self.known.automaton.fairness.is_empty()
            && !self.unfinished.contains_key(sides)
            && let Some(trace) =
                InclusionSearch::new(Tracking::Subsets).run(&self.known, sides, SUBSET_ARCS)
        {
            return Some(trace);
        }
        let search = self.unfinished.entry(sides.clone()).or_default();
        let found = search.run(&self.known, sides, usize::MAX);
        let visited = self.unfinished.remove(sides).filter(|_| found.is_none());
        self.known.included.extend(visited.into_iter().flat_map(InclusionSearch::into_sets));
        found
    }

    /// Gives `steps` to each fixpoint that is `due`.
    fn run_shortcuts(&mut self, due: Shortcut, steps: u64) {
        let automaton = self.known.automaton;
        if self.wants_steady == due {
            let turn = self.context.run_for(&STEADY_INPUTS, steps, || {
                self.known.steady = Some(automaton.steady_states());
                self.unfinished.clear();
            });
            if turn != Err(Stopped::Steps) {
                self.wants_steady = Shortcut::Never;
            }
        }
        if self.wants_simulation == due {
            let turn = self.context.run_for(&FAIR_SIMULATION, steps, || {
                let simulation =
                    self.simulation.get_or_insert_with(|| FairSimulation::new(automaton));
                self.known.simulation = Some(simulation.resume());
                self.unfinished.clear();
            });
            if turn != Err(Stopped::Steps) {
                (self.simulation, self.wants_simulation) = (None, Shortcut::Never);
            }
        }
    }
}

//! Future dependence.
//!
//! From a subset, the steps that make an output false reach one set of states, and those that make
//! it true another. The output depends on the future there exactly if it is open and the two sets
//! accept different input sequences.

use ltlskel_bdd::budget::Stopped;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Dependence, DependsOn, Future, OutputId, Timing, Trace};
use rustc_hash::FxHashMap;

use crate::automata::machine::SubsetConstruction;
use crate::automata::symbolic::Automaton;
use crate::schedule::Context;
use crate::schedule::Rounds;
use crate::schedule::methods::FUTURE_OF_OUTPUT;
use crate::schedule::portfolio::Inclusion;

pub(crate) struct Futures<'a> {
    automaton: &'a Automaton,
    timing: Timing,
    inclusion: Inclusion<'a>,
    /// The transitions from each subset.
    steps: FxHashMap<Bdd, Bdd>,
    context: Context<'a>,
}

/// How far the search for one output has come.
struct Cursor {
    output: OutputId,
    /// All subsets before this one have been checked.
    subset: usize,
    /// The first place where, under `moore`, the current input fixes the output.
    immediate: Option<Dependence>,
}

impl<'a> Futures<'a> {
    pub(crate) fn new(automaton: &'a Automaton, timing: Timing, context: Context<'a>) -> Self {
        let inclusion = Inclusion::new(automaton, context);
        Futures { automaton, timing, inclusion, steps: FxHashMap::default(), context }
    }

    /// Reports an answer for each of `outputs`, perhaps after a provisional one. They take turns, so
    /// that a hard one holds up no other. One that lacks memory gets no final answer.
    pub(crate) fn search(
        &mut self,
        subsets: &mut SubsetConstruction,
        outputs: &[OutputId],
        report: &mut dyn FnMut(OutputId, Future),
    ) {
        let cursor = |&output| Cursor { output, subset: 0, immediate: None };
        let mut cursors: Vec<Cursor> = outputs.iter().map(cursor).collect();
        let (context, mut rounds) = (self.context, Rounds::of(&FUTURE_OF_OUTPUT));
        while !cursors.is_empty() {
            let steps = if cursors.len() == 1 { u64::MAX } else { rounds.steps };
            cursors.retain_mut(|cursor| {
                let resume = || self.resume(subsets, cursor, report);
                context.run_for(&FUTURE_OF_OUTPUT, steps, resume) == Err(Stopped::Steps)
            });
            rounds.advance();
        }
    }

    fn resume(
        &mut self,
        subsets: &mut SubsetConstruction,
        cursor: &mut Cursor,
        report: &mut dyn FnMut(OutputId, Future),
    ) {
        let output = cursor.output;
        while subsets.found.node(cursor.subset).is_some() {
            budget::spend(1);
            if cursor.immediate.is_none()
                && let Some(found) = self.by_current_input(subsets, cursor.subset, output)
            {
                report(output, Future::Dependent(found.clone()));
                cursor.immediate = Some(found);
            }
            if let Some(found) = self.by_later_inputs(subsets, cursor.subset, output) {
                return report(output, Future::Dependent(found));
            }
            subsets.node(cursor.subset);
            cursor.subset += 1;
        }
        let only = |found| {
            Future::Dependent(Dependence { depends_on: DependsOn::CurrentInputOnly, ..found })
        };
        report(output, cursor.immediate.take().map_or(Future::Independent, only));
    }

    /// How `output` depends on the future at one subset, if it does.
    pub(crate) fn at(
        &mut self,
        subsets: &SubsetConstruction,
        subset: usize,
        output: OutputId,
    ) -> Option<Dependence> {
        self.by_current_input(subsets, subset, output)
            .or_else(|| self.by_later_inputs(subsets, subset, output))
    }

    /// For false and for true: each input with the states that are reached with that value.
    fn sides(&mut self, subsets: &SubsetConstruction, subset: usize, output: OutputId) -> [Bdd; 2] {
        let (automaton, alphabet) = (self.automaton, &self.automaton.alphabet);
        let subset = subsets.found.node(subset).expect("the subset has been found");
        let step = self
            .steps
            .entry(subset.clone())
            .or_insert_with(|| automaton.step(&subset.rename(&automaton.to_current)));
        [false, true]
            .map(|value| step.and_exists(&alphabet.output_is(output, value), &alphabet.output_set))
    }

    fn by_current_input(
        &mut self,
        subsets: &SubsetConstruction,
        subset: usize,
        output: OutputId,
    ) -> Option<Dependence> {
        if self.timing == Timing::Mealy {
            return None;
        }
        let automaton = self.automaton;
        let can = self.sides(subsets, subset, output).map(|side| side.exists(&automaton.next_set));
        [true, false].into_iter().find_map(|value| {
            let (own, other) = (&can[usize::from(value)], &can[usize::from(!value)]);
            (!other.is_false() && !own.is_within(other)).then(|| Dependence {
                history: subsets.history_to(subset),
                now: automaton.alphabet.prime_implicant(&(own - other)),
                later: Trace::default(),
                value,
                depends_on: DependsOn::CurrentInputSoFar,
            })
        })
    }

    fn by_later_inputs(
        &mut self,
        subsets: &SubsetConstruction,
        subset: usize,
        output: OutputId,
    ) -> Option<Dependence> {
        let sides = self.sides(subsets, subset, output);
        [true, false].into_iter().find_map(|value| {
            let (own, other) = (&sides[usize::from(value)], &sides[usize::from(!value)]);
            let open = own & &other.exists(&self.automaton.next_set);
            let mut trace = self.inclusion.difference(&open, other)?;
            self.inclusion.widen(other, &mut trace, 1);
            Some(Dependence {
                history: subsets.history_to(subset),
                now: trace.steps.remove(0),
                later: trace.tidied(),
                value,
                depends_on: DependsOn::LaterInputs,
            })
        })
    }
}

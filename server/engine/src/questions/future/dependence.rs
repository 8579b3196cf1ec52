//! Future dependence.
//!
//! From a subset, the steps that give an output one value reach one set of states, and the other
//! steps another. The output depends on the future there exactly if for some value the second set
//! accepts an input sequence that the first does not.
//!
//! The values of a wide type are not listed. One test on BDDs clears all values whose states
//! include the others, or accept every input sequence. The rest are checked by classes of values
//! that reach the same states.

use ltlskel_bdd::budget::Stopped;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Cube, Dependence, DependsOn, Future, OutputId, Timing, Trace, Value};
use rustc_hash::FxHashMap;

use crate::automata::machine::{Possible, SubsetConstruction};
use crate::automata::symbolic::Automaton;
use crate::schedule::Context;
use crate::schedule::Rounds;
use crate::schedule::methods::{FUTURE_OF_OUTPUT, UNIVERSAL_STATES};
use crate::schedule::portfolio::Inclusion;

pub(crate) struct Futures<'a> {
    automaton: &'a Automaton,
    timing: Timing,
    inclusion: Inclusion<'a>,
    /// The transitions from each subset.
    steps: FxHashMap<Bdd, Bdd>,
    /// Over the next variables, states that are known to accept every input sequence.
    universal: Option<Bdd>,
    context: Context<'a>,
}

/// How far the search for one output has come.
struct Cursor {
    output: OutputId,
    /// All subsets before this one have been checked.
    subset: usize,
    /// The first place where, under `moore`, the current input excludes a value.
    immediate: Option<Dependence>,
}

impl<'a> Futures<'a> {
    pub(crate) fn new(automaton: &'a Automaton, timing: Timing, context: Context<'a>) -> Self {
        let inclusion = Inclusion::new(automaton, context);
        Futures {
            automaton,
            timing,
            inclusion,
            steps: FxHashMap::default(),
            universal: None,
            context,
        }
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

    /// The transitions from a subset.
    fn step(&mut self, subsets: &SubsetConstruction, subset: usize) -> Bdd {
        let automaton = self.automaton;
        let subset = subsets.found.node(subset).expect("the subset has been found");
        let step = || automaton.step(&subset.rename(&automaton.to_current));
        self.steps.entry(subset.clone()).or_insert_with(step).clone()
    }

    /// For false and for true: each input with the states that `step` reaches with that value.
    fn boolean_sides(&self, step: &Bdd, output: OutputId) -> [Bdd; 2] {
        let alphabet = &self.automaton.alphabet;
        [Value::FALSE, Value::TRUE]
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
        let step = self.step(subsets, subset);
        let (excluded, inputs) = self.excluded_by_input(&step, output)?;
        Some(Dependence {
            history: subsets.history_to(subset),
            now: self.automaton.alphabet.prime_implicant(&inputs),
            later: Trace::default(),
            excluded,
            depends_on: DependsOn::CurrentInputSoFar,
        })
    }

    /// The least value that `step` gives `output` on some of its inputs only, with the other inputs.
    fn excluded_by_input(&self, step: &Bdd, output: OutputId) -> Option<(Value, Bdd)> {
        let (alphabet, next) = (&self.automaton.alphabet, &self.automaton.next_set);
        if alphabet.output(output).is_boolean {
            let can = self.boolean_sides(step, output).map(|side| side.exists(next));
            let side =
                (0..2).find(|&it| !can[it].is_false() && !can[1 - it].is_within(&can[it]))?;
            return Some((Value(side as u32), &can[1 - side] - &can[side]));
        }
        let letters = step.exists(next);
        let unseen = Possible::of_letters_unseen(
            &letters,
            &letters.exists(&alphabet.output_set),
            output,
            alphabet,
        );
        unseen
            .first_difference(&Possible::of_letters(&letters, output, alphabet), &alphabet.manager)
    }

    fn by_later_inputs(
        &mut self,
        subsets: &SubsetConstruction,
        subset: usize,
        output: OutputId,
    ) -> Option<Dependence> {
        let step = self.step(subsets, subset);
        let (excluded, mut trace) = if self.automaton.alphabet.output(output).is_boolean {
            let [low, high] = self.boolean_sides(&step, output);
            let sides = [(Value::FALSE, &low, &high), (Value::TRUE, &high, &low)];
            sides
                .into_iter()
                .find_map(|(value, own, others)| Some((value, self.excluding(own, others)?)))?
        } else {
            self.excluded_by_classes(&step, output)?
        };
        Some(Dependence {
            history: subsets.history_to(subset),
            now: trace.steps.remove(0),
            later: trace.tidied(),
            excluded,
            depends_on: DependsOn::LaterInputs,
        })
    }

    /// Inputs that `others` accept, and `own` does not although it takes their first step.
    fn excluding(&mut self, own: &Bdd, others: &Bdd) -> Option<Trace<Cube>> {
        let open = others & &own.exists(&self.automaton.next_set);
        let mut trace = self.inclusion.difference(&open, own)?;
        self.inclusion.widen(own, &mut trace, 1);
        Some(trace)
    }

    /// The least value of `output` in `step` that later inputs can exclude, with those inputs.
    fn excluded_by_classes(
        &mut self,
        step: &Bdd,
        output: OutputId,
    ) -> Option<(Value, Trace<Cube>)> {
        let (alphabet, next) = (&self.automaton.alphabet, &self.automaton.next_set);
        let (manager, field) = (&alphabet.manager, alphabet.output(output));
        let by_value = step.exists(&alphabet.outputs_besides(output));
        let all = by_value.exists(&field.var_set(manager));
        let mut doubtful =
            &by_value.exists(next) & &all.and_exists(&self.inclusion.unsimulated(&by_value), next);
        if !doubtful.is_false() {
            doubtful = &doubtful - &by_value.and_exists(&self.universal_states(), next);
        }
        let mut suspects = doubtful.exists(&alphabet.input_set);
        while let Some(value) = field.least(manager, &suspects) {
            let own = by_value.restrict(&field.is(manager, value));
            if let Some(trace) = self.excluding(&own, &all) {
                return Some((value, trace));
            }
            // The values that reach the same states as this one are cleared with it.
            suspects &= &field.project(manager, &(&by_value ^ &own));
        }
        None
    }

    fn universal_states(&mut self) -> Bdd {
        let (automaton, context) = (self.automaton, self.context);
        let find = || {
            let winning =
                context.run(&UNIVERSAL_STATES, || automaton.winning_states(&automaton.live));
            winning
                .ok()
                .flatten()
                .map_or(automaton.manager().constant(false), |it| it.rename(&automaton.to_next))
        };
        self.universal.get_or_insert_with(find).clone()
    }
}

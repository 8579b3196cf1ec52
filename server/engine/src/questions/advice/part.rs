//! The advice about one part, which is given as a spec of its own.

use std::sync::Arc;

use ltlskel_model::{Advice, Allowance, Formula, InputId, OutputId, Signal, Skeleton, Spec};
use serde::{Deserialize, Serialize};

use super::automata::{automaton, mirrored, own_skeletons};
use super::describe::{self, Description};
use super::{causes, reasons, redundancy, repair};
use crate::questions::instrument::{has_bits, require_always};
use crate::schedule::Context;
use crate::schedule::limits::MAX_REASON_STATES;
use crate::schedule::methods::{
    ADVICE_AUTOMATON, DESCRIPTION, FOLLOWERS, REASON_SKELETON, REDUNDANCIES, SWITCHES,
};
use crate::schedule::portfolio::SkeletonSearch;

/// What is known about the part. It is valid whenever its work is stopped.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct PartAdviser {
    /// Each output's own skeleton, where it was found.
    own: Vec<Option<Arc<Skeleton>>>,
    /// For each output, conditions to repair it under, the most telling first.
    cases: Vec<Vec<Formula>>,
    /// The open outputs that are not accepted outright, those with a choice of their own first.
    open: Vec<OutputId>,
    /// Whether the part is known to be realizable alone. Its repairs then keep it so.
    pub(super) is_realizable: bool,
}

impl PartAdviser {
    pub(super) fn new(spec: &Spec) -> Self {
        let outputs = spec.outputs.len();
        let (own, cases) = (vec![None; outputs], vec![Vec::new(); outputs]);
        PartAdviser { own, cases, open: Vec::new(), is_realizable: false }
    }

    /// `open` lists the outputs that are known to be open.
    pub(super) fn explain(
        &mut self,
        spec: &Spec,
        open: &[OutputId],
        context: Context,
        tell: &mut dyn FnMut(Advice),
    ) {
        let Some(automaton) = context.attempt(&ADVICE_AUTOMATON, || automaton(spec, context))
        else {
            return;
        };
        self.open =
            open.iter().copied().filter(|&it| spec.allowance(it) != Allowance::Always).collect();
        if open.len() > 1 && !self.open.is_empty() {
            context.attempt(&FOLLOWERS, || {
                causes::followers(spec, &automaton, open, &mut |follower, roots| {
                    self.open.sort_by_key(|&output| output == follower);
                    tell(Advice::Follows(follower, roots));
                });
            });
        }
        let all = Vec::from_iter(spec.shown_outputs());
        for own in own_skeletons(&automaton, spec.timing, &all, context) {
            let output = own.outputs[0];
            self.own[output.index()] = Some(Arc::new(own));
        }
        for output in self.open.clone() {
            let own = self.own[output.index()].clone();
            if let Some(when) = own.and_then(|own| self.describe(spec, &own, false, context)) {
                tell(Advice::OpenWhen(output, when));
            }
        }
        for choices in self.choice_machines(spec, context) {
            if let Some(when) = self.describe(spec, &choices, true, context) {
                tell(Advice::ChoiceWhen(choices.outputs[0], when));
            }
        }
        context.attempt(&REDUNDANCIES, || redundancy::find(spec, context, tell));
    }

    /// It builds on what [`explain`](Self::explain) found.
    pub(super) fn repair(&mut self, spec: &Spec, context: Context, tell: &mut dyn FnMut(Advice)) {
        let mut repairer = repair::Repairer::new(spec, context);
        for &output in &self.open {
            if let Some(own) = &self.own[output.index()] {
                let repairs = repairer.repairs(own, &self.cases[output.index()]);
                self.is_realizable = repairer.realizability.is_known_realizable();
                tell(Advice::Repairs(output, repairs));
            }
        }
    }

    pub(super) fn give_reasons(&self, spec: &Spec, context: Context, tell: &mut dyn FnMut(Advice)) {
        let mut skeletons = Vec::from_iter(self.own.iter().flatten().cloned());
        // The whole skeleton tells more cases apart, and so has smaller sets for each.
        if skeletons.len() > 1 {
            _ = context.run(&REASON_SKELETON, || {
                let (automaton, all) = (automaton(spec, context), spec.shown_outputs().collect());
                let mut search = SkeletonSearch::new(&automaton, spec.timing, vec![all], context);
                search.resume(&mut |whole| {
                    if whole.states.len() <= MAX_REASON_STATES {
                        skeletons = vec![Arc::new(whole)];
                    }
                });
            });
        }
        context.attempt(&SWITCHES, || reasons::find(spec, &skeletons, context, tell));
    }

    /// The exact condition for the `?` of a machine, if there is a short one.
    fn describe(
        &mut self,
        spec: &Spec,
        machine: &Skeleton,
        reads_outputs: bool,
        context: Context,
    ) -> Option<Formula> {
        let search = || describe::describe(spec, machine, reads_outputs, context);
        let cases = &mut self.cases[machine.outputs[0].index()];
        match context.attempt(&DESCRIPTION, search)? {
            Description::Exact(when) => {
                cases.retain(|case| *case != when);
                cases.insert(0, when.clone());
                Some(when)
            }
            Description::Partial(parts) => {
                cases.extend(parts);
                None
            }
        }
    }

    /// The own skeletons that the open outputs have when earlier outputs are read like inputs.
    ///
    /// Each output gets a mirror among the inputs. Under `moore` an input is seen one step late
    /// anyway; under `mealy` the mirror shows the step before.
    fn choice_machines(&self, plain: &Spec, context: Context) -> Vec<Skeleton> {
        let wanted = self.open.iter().copied().filter(|it| self.own[it.index()].is_some());
        let wanted = Vec::from_iter(wanted);
        if wanted.is_empty() {
            return Vec::new();
        }
        let mut spec = plain.clone();
        for output in plain.shown_outputs() {
            let mirror = Signal::Input(InputId::new(spec.inputs.len()));
            spec.inputs.push(plain.output(output).clone());
            let shown = mirrored(&mut spec, output);
            let same = has_bits(&mut spec, mirror, &shown);
            require_always(&mut spec, same);
        }
        let automaton = context.attempt(&ADVICE_AUTOMATON, || automaton(&spec, context));
        automaton.map_or(Vec::new(), |it| own_skeletons(&it, spec.timing, &wanted, context))
    }
}

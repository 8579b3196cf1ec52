//! Groups what implementations avoid by its cause, and finds a minimal set of guarantees for each.
//!
//! With fewer guarantees there are more implementations and more runs, so less is avoided. A minimal
//! set that still avoids *something* therefore leaves out the rules that only pass an effect on, and
//! what it avoids is the root of the others.

use ltlskel_bdd::budget;
use ltlskel_model::{Avoidance, Avoided, Signal, StatementId, ValueSet};

use super::probe::Probed;
use crate::automata::symbolic::Automaton;
use crate::minimal_subset::minimal_subset;
use crate::questions::instrument::{is_in, require_always};
use crate::schedule::Context;
use crate::schedule::methods::{AVOIDANCE_TRIAL, AVOIDANCE_TRIALS, Method, VALUES_OF_RUNS};
use crate::schedule::portfolio::ValueSearch;

/// Some values of each output of the probed spec.
type Values = Vec<ValueSet>;

struct Search<'a> {
    probed: &'a Probed,
    game: ValueSearch,
    context: Context<'a>,
    /// The count of steps at which the allowance for all trials is used up.
    spent_at: u64,
}

/// Values come before triggers, as they make the plainer message.
///
/// The causes can take long, so `progress` is told all that is avoided before each is looked for.
/// There, what has no cause yet is put down to all guarantees.
pub(super) fn find(
    probed: &Probed,
    game: ValueSearch,
    mut pending: Values,
    context: Context,
    progress: impl Fn(Vec<Avoidance>),
) -> Vec<Avoidance> {
    let mut search = Search { probed, game, context, spent_at: budget::steps() + AVOIDANCE_TRIALS };
    let mut found: Vec<Avoidance> = Vec::new();
    while !is_empty(&pending) && !search.is_spent() {
        progress([found.clone(), search.unexplained(&pending)].concat());
        let mut wanted = pending.clone();
        let (triggers, values) = wanted.split_last_mut().expect("the probe is an output");
        if !is_empty(values) {
            *triggers = ValueSet::new([], triggers.last_of_type());
        }
        let (statements, minimal, caused) = search.core(wanted);
        let mut roots = Vec::new();
        // One statement can hold unrelated rules, so it can be the cause of several roots.
        while let Some(root) = probed.avoided(&common(&caused, &pending)).into_iter().next() {
            pending = difference(&pending, &probed.values_of(&root));
            roots.push(root.clone());
            let following = search.needing(&roots, &pending);
            pending = difference(&pending, &following);
            let (statements, consequences) = (statements.clone(), probed.avoided(&following));
            found.push(Avoidance { statements, minimal, root, consequences });
        }
    }
    found.extend(search.unexplained(&pending));
    found
}

impl Search<'_> {
    /// The guarantees that can be part of a cause. The others are kept in every trial.
    fn suspects(&self) -> Vec<StatementId> {
        let spec = &self.probed.spec;
        let is_written =
            |id: &StatementId| !spec.background.contains(id) && *id != self.probed.rule();
        spec.guarantees().filter(is_written).collect()
    }

    fn unexplained(&self, avoided: &Values) -> Vec<Avoidance> {
        let suspects = self.suspects();
        let avoidance = |root| Avoidance {
            statements: suspects.clone(),
            minimal: false,
            root,
            consequences: Vec::new(),
        };
        self.probed.avoided(avoided).into_iter().map(avoidance).collect()
    }

    /// Guarantees whose implementations avoid some of `wanted`, whether they are known to be minimal,
    /// and what they avoid. The whole spec must avoid all of it.
    fn core(&mut self, wanted: Values) -> (Vec<StatementId>, bool, Values) {
        let (spec, context) = (&self.probed.spec, self.context);
        let always_kept = [&spec.background[..], &[self.probed.rule()]].concat();
        let guarantees = self.suspects();
        let (mut avoided, mut minimal) = (wanted.clone(), true);
        let avoids_some = |ids: &[StatementId]| {
            let keep = |id| ids.contains(&id) || always_kept.contains(&id);
            let steps = self.steps_for(&AVOIDANCE_TRIAL);
            let trial = || self.game.reached(spec, keep, context);
            let Ok(Some(reached)) = context.run_for(&AVOIDANCE_TRIAL, steps, trial) else {
                minimal = false;
                return false;
            };
            let still = difference(&wanted, &reached);
            if is_empty(&still) {
                return false;
            }
            avoided = still;
            true
        };
        let statements = minimal_subset(guarantees, avoids_some, |_| ());
        (statements, minimal, avoided)
    }

    /// Those of `others` that no run has unless it has one of `roots`, as far as that is found out.
    fn needing(&self, roots: &[Avoided], others: &Values) -> Values {
        let nothing = difference(others, others);
        if is_empty(others) || self.is_spent() {
            return nothing;
        }
        let mut spec = self.probed.spec.clone();
        for root in roots {
            let occurs = match root {
                &Avoided::Values(output, ref values) => {
                    let ty = &self.probed.spec.output(output).ty;
                    is_in(&mut spec.formulas, Signal::Output(output), ty, values)
                }
                Avoided::Trigger(trigger) => spec.formulas.all(trigger.premises.iter().copied()),
            };
            let absent = spec.formulas.negation(occurs);
            require_always(&mut spec, absent);
        }
        let reach = || Automaton::of_runs(&spec, self.context).reached_values();
        let reached = self.context.run_for(&VALUES_OF_RUNS, self.steps_for(&VALUES_OF_RUNS), reach);
        reached.map_or(nothing, |reached| difference(others, &reached))
    }

    fn is_spent(&self) -> bool {
        budget::steps() >= self.spent_at
    }

    fn steps_for(&self, method: &Method) -> u64 {
        method.steps().min(self.spent_at.saturating_sub(budget::steps()))
    }
}

fn is_empty(values: &[ValueSet]) -> bool {
    values.iter().all(ValueSet::is_empty)
}

pub(super) fn common(values: &[ValueSet], others: &[ValueSet]) -> Values {
    values.iter().zip(others).map(|(a, b)| a.intersection(b)).collect()
}

fn difference(values: &[ValueSet], others: &[ValueSet]) -> Values {
    values.iter().zip(others).map(|(a, b)| a.intersection(&b.complement())).collect()
}

//! The values that no run takes, and the values and triggers that runs allow but implementations avoid.
//!
//! A [probe](probe) turns triggers into values. The values of runs and of implementations are then
//! found by forward reachability, and [`causes`] explains the difference.

mod causes;
mod probe;

use ltlskel_model::{Event, OutputId, Spec, Standing, Unreached, ValueSet};

use self::probe::Probed;
use super::verdicts::Runs;
use crate::automata::symbolic::Automaton;
use crate::schedule::Context;
use crate::schedule::methods::{VALUES_OF_IMPLEMENTATIONS, VALUES_OF_RUNS};
use crate::schedule::portfolio::ValueSearch;

pub(crate) fn answer(spec: &Spec, runs: &Runs, context: Context) {
    if runs.exist() != Some(true) {
        return;
    }
    let report = |unreached| context.answer(Event::Unreached(unreached));
    // With one run for each input sequence, an implementation has no way to avoid any of them.
    let is_determined = spec.shown_outputs().all(|output| runs.is_fixed(output))
        && spec.assumptions_about_outputs().next().is_none();
    if !is_determined && !spec.has_further_demands {
        let search = || {
            let probed = Probed::new(spec);
            let mut search = ValueSearch::new(&probed.spec, context);
            search.reached(&probed.spec, |_| true, context).map(|reached| (probed, search, reached))
        };
        if let Some((probed, search, reached)) =
            context.attempt(&VALUES_OF_IMPLEMENTATIONS, search).flatten()
        {
            let missed = probed.missing(&reached);
            if missed.iter().all(ValueSet::is_empty) {
                return report(Unreached { unused: Vec::new(), avoidances: Some(Vec::new()) });
            }
            let Some(allowed) = values_of_runs(&probed.spec, context) else { return };
            let (avoided, unused) = (causes::common(&missed, &allowed), unused(spec, &allowed));
            let with = |found| Unreached { unused: unused.clone(), avoidances: Some(found) };
            let progress = |found| report(with(found));
            return report(with(causes::find(&probed, search, avoided, context, progress)));
        }
    }
    let avoidances = is_determined.then(Vec::new);
    if !spec.outputs.iter().any(|output| output.ty.is_narrow()) {
        report(Unreached { unused: Vec::new(), avoidances });
    } else if let Some(allowed) = values_of_runs(spec, context) {
        report(Unreached { unused: unused(spec, &allowed), avoidances });
    }
}

/// For each output, the values that it has in some run.
fn values_of_runs(spec: &Spec, context: Context) -> Option<Vec<ValueSet>> {
    context.attempt(&VALUES_OF_RUNS, || Automaton::of_runs(spec, context).reached_values())
}

fn unused(spec: &Spec, allowed: &[ValueSet]) -> Vec<(OutputId, ValueSet)> {
    let mut unused = Vec::new();
    for ((output, variable), allowed) in spec.output_ids().zip(&spec.outputs).zip(allowed) {
        if variable.standing == Standing::Interface && variable.ty.is_narrow() && !allowed.is_all()
        {
            unused.push((output, allowed.complement()));
        }
    }
    unused
}

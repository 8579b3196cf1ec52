//! The wanted skeletons of the whole spec.

use std::sync::Arc;

use ltlskel_model::{Event, Skeleton, Spec, WantedSkeletons};

use super::assembly::Assembly;
use crate::automata::symbolic::Automaton;
use crate::questions::verdicts::Runs;
use crate::schedule::Context;
use crate::schedule::portfolio::search_shapes;

/// `automaton` is that of the only shape, if it has been built.
pub(crate) fn answer(
    spec: &Spec,
    wanted: &WantedSkeletons,
    runs: &Runs,
    automaton: Option<Automaton>,
    context: Context,
) {
    if runs.exist() == Some(false) {
        let empty = |outputs| Arc::new(Skeleton::empty(spec.timing, outputs));
        for &output in &wanted.own {
            context.answer(Event::OwnSkeleton(output, empty(vec![output])));
        }
        if wanted.whole {
            context.answer(Event::Skeleton(empty(spec.shown_outputs().collect())));
        }
        return;
    }
    let mut assembly = Assembly::over_runs(spec, wanted, runs, context);
    search_shapes(&mut assembly, automaton, context);
    if wanted.only_open {
        context.or_leave_out(runs.require_verdicts(wanted.own.iter().copied()));
    }
}

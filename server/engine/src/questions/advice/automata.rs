//! Automata and skeletons of the small specs that advice is read from.

use ltlskel_bdd::budget;
use ltlskel_model::{OutputId, Skeleton, Spec, Timing};

use crate::automata::symbolic::Automaton;
use crate::schedule::Context;
use crate::schedule::methods::{ADVICE_SKELETONS, SETUP};
use crate::schedule::portfolio::SkeletonSearch;

pub(super) fn automaton(spec: &Spec, context: Context) -> Automaton {
    budget::spend(SETUP);
    Automaton::of_runs(spec, context)
}

/// Those that are found within the limit. The automaton must accept some word.
pub(super) fn own_skeletons(
    automaton: &Automaton,
    timing: Timing,
    outputs: &[OutputId],
    context: Context,
) -> Vec<Skeleton> {
    let (wanted, mut found) = (outputs.iter().map(|&output| vec![output]).collect(), Vec::new());
    context.attempt(&ADVICE_SKELETONS, || {
        SkeletonSearch::new(automaton, timing, wanted, context).resume(&mut |own| found.push(own));
    });
    found
}

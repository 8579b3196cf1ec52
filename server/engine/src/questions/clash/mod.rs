//! Where the statements of a core clash: at which step, in which parts, and over which outputs.
//!
//! The statements are unrolled for a SAT solver, and the outputs come into view step by step until
//! no values are left. One choice of the earlier outputs is then fixed, so that a minimal
//! unsatisfiable subset holds only the rules that bear on that step. All other statements of the core
//! merely lead there.
//!
//! Every claim is an unsatisfiability of the unrolling, and so holds of all infinite words. A core
//! that fails only in the limit, as one with liveness does, has no such clash.

mod needs;
mod pinpoint;
mod search;

use ltlskel_model::{Clash, Cube, Fact, Play, Signal, Spec, StatementId, Trace};

use self::search::{Chooser, Search};
use crate::schedule::Context;
use crate::schedule::limits::CLASH_DISTANCES;
use crate::schedule::methods::CLASH;

/// The clash of guarantees that cannot all hold on `inputs`.
pub(crate) fn on_inputs(
    spec: &Spec,
    statements: &[StatementId],
    inputs: &Trace<Cube>,
    context: Context,
) -> Option<Box<Clash>> {
    let length = inputs.iter().count();
    let known = |horizon: usize| {
        let steps = if inputs.is_finite() { length } else { horizon };
        let facts = (0..steps).flat_map(|step| {
            inputs.at(step).iter().map(move |(input, values)| Fact {
                step,
                signal: Signal::Input(*input),
                values: values.clone(),
            })
        });
        facts.collect()
    };
    find(spec, statements, Chooser::System, length, known, context)
}

/// The clash in which a play against these guarantees ends.
pub(crate) fn in_play(
    spec: &Spec,
    statements: &[StatementId],
    play: &Play,
    context: Context,
) -> Option<Box<Clash>> {
    if !play.trace.is_finite() {
        return None;
    }
    let (length, mut known) = (play.trace.steps.len(), Vec::new());
    for (step, letter) in play.trace.steps.iter().enumerate() {
        let is_unanswered = play.is_cornered && step + 1 == length;
        for signal in spec.signals().filter(|it| matches!(it, Signal::Input(_)) || !is_unanswered) {
            known.push(Fact::is(spec, step, signal, letter.value(signal)));
        }
    }
    find(spec, statements, Chooser::System, length, |_| known.clone(), context)
}

/// The clash of statements that no word satisfies together.
pub(crate) fn in_every_word(
    spec: &Spec,
    statements: &[StatementId],
    context: Context,
) -> Option<Box<Clash>> {
    find(spec, statements, Chooser::Both, 0, |_| Vec::new(), context)
}

/// `known` gives the facts that are settled beforehand, up to a horizon. They take `length` steps.
fn find(
    spec: &Spec,
    statements: &[StatementId],
    chooser: Chooser,
    length: usize,
    known: impl Fn(usize) -> Vec<Fact>,
    context: Context,
) -> Option<Box<Clash>> {
    let work = || {
        let mut search = Search::new(spec, statements, chooser);
        let dead_end = CLASH_DISTANCES
            .into_iter()
            .find_map(|distance| search.dead_end(length + distance, &known))?;
        pinpoint::clash(&search, &dead_end)
    };
    context.run(&CLASH, work).ok().flatten().map(Box::new)
}

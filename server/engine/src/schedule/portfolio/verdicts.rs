//! The race for satisfiability and verdicts.
//!
//! Self-composition on BDDs settles a small spec within a millisecond, and can prove anything. On a
//! large one, bounded model checking usually finds the witnesses long before the live states are
//! known. So BDDs get a short first turn, and then both run at once and share what they find.

use ltlskel_bdd::budget::{Stop, Stopped};
use ltlskel_model::Spec;

use super::orders::{OrderPolicy, with_some_layout};
use crate::automata::symbolic::{Automaton, Layout, Order};
use crate::automata::tableau::Tableau;
use crate::questions::verdicts::{Findings, Progress, bmc, self_composition};
use crate::schedule::methods::{
    BMC, BMC_FIRST, QUICK_SELF_COMPOSITION, SELF_COMPOSITION, WITNESS_SHARES,
};
use crate::schedule::threads::side_by_side;
use crate::schedule::turns::{Turn, end_of_share};
use crate::schedule::{Context, Shortcut};

/// Adds to `findings`, and says why if they stay incomplete. A share should follow a quick turn.
/// An automaton that is built on the way is left in `built`.
pub(crate) fn find_verdicts(
    spec: &Spec,
    turn: Turn,
    findings: &Findings,
    built: &mut Option<Automaton>,
    context: Context,
) -> Result<(), Stopped> {
    let shares = if let Turn::Share(shares) = turn { shares } else { 1 };
    let outcome = Turn::Share(shares).run(|| {
        let tableau = Tableau::of_runs(spec, context.tuning);
        let bmc = || bmc::search(&tableau, spec.timing, findings);
        let mut self_composition = |layout: Layout| {
            let automaton = built.insert(Automaton::laid_out(&tableau, layout, context));
            if let Some(length) = findings.missing_history() {
                findings.set_history(automaton.least_history(length));
            }
            if !findings.unsettled().is_empty() {
                self_composition::search(automaton, spec.timing, findings);
            }
        };
        if turn == Turn::Quick {
            if context.tuning.bmc == Shortcut::First {
                _ = context.run(&BMC_FIRST, bmc);
            }
            let layout = match context.tuning.sifting {
                Shortcut::First => Layout::Sifted(Order::ALL[0]),
                Shortcut::Never | Shortcut::WhenSlow => Layout::Fixed(Order::ALL[0]),
            };
            return context.run(&QUICK_SELF_COMPOSITION, || self_composition(layout));
        }
        let in_some_order =
            || with_some_layout(&tableau, OrderPolicy::FixedThenSifted, context, self_composition);
        if context.tuning.bmc == Shortcut::Never {
            return context.run(&SELF_COMPOSITION, in_some_order);
        }
        let stop = Stop::default();
        findings.watch(watcher(stop.clone()));
        side_by_side(
            &stop,
            || context.logged(Some(&SELF_COMPOSITION), in_some_order),
            || context.logged(Some(&BMC), bmc),
        )
    });
    match outcome.flatten() {
        _ if findings.progress() == Progress::Complete => Ok(()),
        // The signal came because the time for witnesses was over.
        Ok(()) | Err(Stopped::Signal) => Err(Stopped::Time),
        Err(why) => Err(why),
    }
}

/// Ends the race at once when nothing is missing, and soon when only better witnesses are.
fn watcher(stop: Stop) -> impl Fn(Progress) + Send + Sync {
    move |progress| match progress {
        Progress::Unanswered => {}
        Progress::Answered => {
            if let Some(time) = end_of_share(WITNESS_SHARES) {
                stop.raise_at(time);
            }
        }
        Progress::Complete => stop.raise(),
    }
}

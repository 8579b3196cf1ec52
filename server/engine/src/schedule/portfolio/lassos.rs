//! The search for one run of a spec, or the proof that there is none.
//!
//! BDDs settle a small spec at once. On a large one, bounded model checking finds a short run long before
//! the live states are known. Where it finds none there probably is none, and mostly a few statements
//! show that. Only then do BDDs and bounded model checking race on the whole spec.

use std::sync::OnceLock;

use ltlskel_bdd::budget::{self, Stop, Stopped};
use ltlskel_model::{Letter, Spec, Trace};

use super::orders::{OrderPolicy, with_some_layout};
use crate::automata::symbolic::{Automaton, Order};
use crate::automata::tableau::Tableau;
use crate::questions::verdicts::bmc;
use crate::schedule::methods::{BMC, LASSO_BY_BDDS, QUICK_LASSO, SHORT_LASSO};
use crate::schedule::threads::side_by_side;
use crate::schedule::{Context, Shortcut};

/// A run, or `None` where there is none. It fails where that is not quickly found out.
pub(crate) fn quick_lasso(spec: &Spec, context: Context) -> Result<Option<Trace<Letter>>, Stopped> {
    let tableau = Tableau::of_runs(spec, context.tuning);
    let by_bdds =
        || context.run(&QUICK_LASSO, || Automaton::new(&tableau, Order::ALL[0], context).lasso());
    let by_bmc = || context.run(&SHORT_LASSO, || bmc::lasso(&tableau));
    match context.tuning.bmc {
        Shortcut::Never => by_bdds(),
        Shortcut::First => by_bmc().or_else(|_| by_bdds()),
        Shortcut::WhenSlow => match by_bdds() {
            // The solver's run is a shortest one.
            Ok(Some(run)) => Ok(by_bmc().ok().flatten().or(Some(run))),
            Ok(None) => Ok(None),
            Err(_) => by_bmc(),
        },
    }
}

/// The same by BDDs alone, within the limits of its caller.
pub(crate) fn lasso_by_bdds(spec: &Spec, context: Context) -> Option<Trace<Letter>> {
    let tableau = Tableau::of_runs(spec, context.tuning);
    let search = |layout| Automaton::laid_out(&tableau, layout, context).lasso();
    with_some_layout(&tableau, OrderPolicy::FixedThenSifted, context, search)
}

/// The same by both methods at once.
pub(crate) fn race_for_lasso(spec: &Spec, context: Context) -> Option<Trace<Letter>> {
    if context.tuning.bmc == Shortcut::Never {
        return context.logged(Some(&LASSO_BY_BDDS), || lasso_by_bdds(spec, context));
    }
    let (stop, first) = (Stop::default(), OnceLock::new());
    let finish = |found| {
        _ = first.set(found);
        stop.raise();
    };
    let by_bmc = || bmc::lasso(&Tableau::of_runs(spec, context.tuning));
    let outcome = side_by_side(
        &stop,
        || finish(context.logged(Some(&LASSO_BY_BDDS), || lasso_by_bdds(spec, context))),
        || finish(context.logged(Some(&BMC), by_bmc)),
    );
    first.into_inner().unwrap_or_else(|| budget::pass_on(outcome.err().unwrap_or(Stopped::Time)))
}

//! A few statements that already leave a goal no run, by localisation reduction.
//!
//! It starts with no statements. While those that it has allow a lasso, it adds some of the others that
//! the lasso breaks. Leaving out a statement only adds runs, so a proof for the few is one for all.
//!
//! Kurshan, "Computer-Aided Verification of Coordinating Processes", 1994.

use ltlskel_bdd::budget;
use ltlskel_model::{Formula, Signal, Spec, StatementId};
use rustc_hash::FxHashSet;

use super::with_goal;
use crate::schedule::Context;
use crate::schedule::portfolio::lasso_by_bdds;

/// Some of `statements`, in rising order. `None` where it finds no statement to blame for a lasso.
pub(super) fn few_without_run(
    spec: &Spec,
    statements: &[StatementId],
    goal: &Formula,
    context: Context,
) -> Option<Vec<StatementId>> {
    let formula = |id: StatementId| spec.statement(id).formula;
    let mut read: FxHashSet<Signal> = goal.formulas.signals(goal.root).into_iter().collect();
    let (mut few, mut others) = (Vec::new(), statements.to_vec());
    while let Some(lasso) = lasso_by_bdds(&with_goal(spec, &few, goal), context) {
        budget::spend((lasso.iter().count() * spec.formulas.len()) as u64);
        // Of the broken statements that read a known signal, those with the fewest new ones come first.
        let rank = |&id: &StatementId| {
            let signals = spec.formulas.signals(formula(id));
            let new = signals.iter().filter(|it| !read.contains(it)).count();
            (new < signals.len() && !lasso.satisfies(&spec.formulas, formula(id)))
                .then_some((new, id))
        };
        let mut suspects = Vec::from_iter(others.iter().filter_map(rank));
        if suspects.is_empty() {
            return None;
        }
        suspects.sort_unstable();
        // Taking more each time keeps the number of rounds logarithmic.
        for &(_, id) in suspects.iter().take(1 + few.len() / 3) {
            read.extend(spec.formulas.signals(formula(id)));
            others.retain(|&other| other != id);
            few.push(id);
        }
        few.sort_unstable();
    }
    Some(few)
}

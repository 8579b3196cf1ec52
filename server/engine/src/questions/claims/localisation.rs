//! A few statements that already leave a goal no run, by localisation reduction.
//!
//! It starts with no statements. While those that it has allow a lasso, it adds some of the others that
//! the lasso breaks. Leaving out a statement only adds runs, so a proof for the few is one for all.
//!
//! Kurshan, "Computer-Aided Verification of Coordinating Processes", 1994.

use ltlskel_bdd::budget;
use ltlskel_model::{BinaryOp, Formula, Node, Signal, Spec, StatementId, Truth, UnaryOp};
use rustc_hash::FxHashSet;

use super::{run, with_goal};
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
        let prefix = run::unrolled(&lasso);
        budget::spend((prefix.0.len() * spec.formulas.len()) as u64);
        let truths = prefix.evaluate(&spec.formulas, others.iter().map(|&id| formula(id)));
        // A finite start does not show that liveness is broken, so such statements come second.
        let rank = |&id: &StatementId| {
            let signals = spec.formulas.signals(formula(id));
            let new = signals.iter().filter(|it| !read.contains(it)).count();
            let is_broken = truths[&formula(id)][0] == Truth::False;
            let is_suspect = is_broken || is_liveness(spec, id);
            (is_suspect && new < signals.len()).then_some((!is_broken, new, id))
        };
        let mut suspects = Vec::from_iter(others.iter().filter_map(rank));
        if suspects.is_empty() {
            return None;
        }
        suspects.sort_unstable();
        // Taking more each time keeps the number of rounds logarithmic.
        for &(.., id) in suspects.iter().take(1 + few.len() / 3) {
            read.extend(spec.formulas.signals(formula(id)));
            others.retain(|&other| other != id);
            few.push(id);
        }
        few.sort_unstable();
    }
    Some(few)
}

/// Whether the statement has an operator that waits for something.
fn is_liveness(spec: &Spec, id: StatementId) -> bool {
    let waits = |node| {
        matches!(
            node,
            Node::Unary(UnaryOp::Finally, _)
                | Node::Binary(BinaryOp::Until | BinaryOp::StrongRelease, ..)
        )
    };
    let parts = spec.formulas.subformulas([spec.statement(id).formula]);
    parts.into_iter().any(|part| waits(spec.formulas.node(part)))
}

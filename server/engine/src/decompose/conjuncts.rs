//! Cuts a statement into conjuncts, through `G`, `X` and short premises.

use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, UnaryOp};
use rustc_hash::FxHashSet;

use crate::schedule::limits::{CUT_DEPTH, MAX_COPIED_PREMISE};

/// Formulas whose conjunction is `root`, added to `formulas`.
pub(crate) fn conjuncts(formulas: &mut Formulas, root: FormulaId) -> Vec<FormulaId> {
    cut(formulas, root, CUT_DEPTH)
}

fn cut(formulas: &mut Formulas, root: FormulaId, depth: usize) -> Vec<FormulaId> {
    let (mut pending, mut seen, mut found) = (vec![root], FxHashSet::default(), Vec::new());
    while let Some(formula) = pending.pop() {
        match formulas.node(formula) {
            _ if !seen.insert(formula) => {}
            Node::Binary(BinaryOp::And, a, b) => pending.extend([b, a]),
            Node::Unary(op @ (UnaryOp::Globally | UnaryOp::Next), a) if depth > 0 => {
                found.extend(
                    cut(formulas, a, depth - 1)
                        .into_iter()
                        .map(|conjunct| formulas.unary(op, conjunct)),
                );
            }
            Node::Binary(op @ BinaryOp::Implies, a, b) if depth > 0 && is_short(formulas, a) => {
                found.extend(
                    cut(formulas, b, depth - 1)
                        .into_iter()
                        .map(|conjunct| formulas.binary(op, a, conjunct)),
                );
            }
            _ => found.push(formula),
        }
    }
    found
}

fn is_short(formulas: &Formulas, root: FormulaId) -> bool {
    let mut pending = vec![root];
    for _ in 0..=MAX_COPIED_PREMISE {
        let Some(id) = pending.pop() else { return true };
        pending.extend(formulas.node(id).operands());
    }
    false
}

//! Writes out the operators that the model lacks: the bounded forms and `T`.

use ltlskel_model::{BinaryOp, FormulaId, Formulas, UnaryOp};
use ltlskel_syntax::Code;
use ltlskel_syntax::limits::{MAX_DEPTH, MAX_EXPANSION};
use ltlskel_syntax::problem::{Outcome, fail};
use rowan::TextRange;

/// The steps that a bounded operator speaks of. Without a `last` one they go on for ever.
#[derive(Clone, Copy)]
pub(crate) struct Steps {
    pub(crate) first: usize,
    pub(crate) last: Option<usize>,
}

/// `a T b`, which is `!(!a S !b)`.
pub(crate) fn trigger(formulas: &mut Formulas, left: FormulaId, right: FormulaId) -> FormulaId {
    let [left, right] = [left, right].map(|it| formulas.unary(UnaryOp::Not, it));
    let since = formulas.binary(BinaryOp::Since, left, right);
    formulas.unary(UnaryOp::Not, since)
}

/// Counts the operators written so far, since a few bytes of text can ask for many.
#[derive(Default)]
pub(crate) struct Expander {
    spent: usize,
}

impl Expander {
    /// A step before step 0 counts as one at which `operand` is false, for `H` too, as in syfco.
    pub(crate) fn expand(
        &mut self,
        formulas: &mut Formulas,
        op: UnaryOp,
        steps: Steps,
        operand: FormulaId,
        range: TextRange,
    ) -> Outcome<FormulaId> {
        let join = self.check(op, steps, range)?;
        let is_past = matches!(op, UnaryOp::Yesterday | UnaryOp::Once | UnaryOp::Historically);
        let step = if is_past { UnaryOp::Yesterday } else { UnaryOp::Next };
        let mut result = operand;
        match steps.last {
            None => result = formulas.unary(op, operand),
            Some(last) => {
                for _ in steps.first..last {
                    let further = formulas.unary(step, result);
                    result = formulas.binary(join, operand, further);
                }
            }
        }
        Ok((0..steps.first).fold(result, |inner, _| formulas.unary(step, inner)))
    }

    /// Accepts the bound, and gives the operator that joins its steps.
    fn check(&mut self, op: UnaryOp, steps: Steps, range: TextRange) -> Outcome<BinaryOp> {
        let Steps { first, last } = steps;
        let wrong = |message: &str| fail(Code::Syntax, range, message);
        let join = match op {
            UnaryOp::Finally | UnaryOp::Once => BinaryOp::Or,
            UnaryOp::Globally | UnaryOp::Historically => BinaryOp::And,
            UnaryOp::Next | UnaryOp::Yesterday if last == Some(first) => BinaryOp::And,
            UnaryOp::Next => return wrong("`X` takes one number; for a range, use `F` or `G`"),
            UnaryOp::Yesterday => {
                return wrong("`Y` and `Z` take one number; for a range, use `O` or `H`");
            }
            UnaryOp::Not => return wrong("only temporal operators take a bound"),
        };
        let last = last.unwrap_or(first);
        if last < first {
            return wrong("the range is empty: no step is within its bounds");
        }
        if last > MAX_DEPTH {
            return fail(
                Code::Limit,
                range,
                format!("the bound is past the limit of {MAX_DEPTH} steps"),
            );
        }
        self.spent += 2 * last - first;
        if self.spent > MAX_EXPANSION {
            let message = format!(
                "the bounded operators expand to more than the limit of {MAX_EXPANSION} operators"
            );
            return fail(Code::Limit, range, message);
        }
        Ok(join)
    }
}

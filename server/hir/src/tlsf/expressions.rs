//! What TLSF's own expressions mean: its comparisons, its sets and its bounds.

use ltlskel_model::UnaryOp;
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::sign;
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;

use super::comparison::refuse_formulas;
use super::values::DeclaredBus;
use crate::eval::bounded::Steps;
use crate::eval::{Evaluator, Language, Operand, Store, Value};

#[derive(Default)]
pub(super) struct Tlsf {
    /// These run parallel to the buses and the cases of the `Store`.
    pub(super) buses: Vec<DeclaredBus>,
    pub(super) case_names: Vec<String>,
}

impl<'a> Language<'a> for Tlsf {
    fn enter(eval: &mut Evaluator<'a, Tlsf>, node: View<'a>) -> Outcome<()> {
        match (node.kind(), node.text()) {
            (Kind::Keyword, "_") => {
                fail(Code::Syntax, node.range, "`_` can stand only in a pattern")
            }
            (Kind::Keyword, _) if eval.guards == 0 => {
                fail(Code::Syntax, node.range, "`otherwise` can stand only as a guard")
            }
            (Kind::Keyword, _) => {
                eval.give(Value::Truth(true), node.range);
                Ok(())
            }
            _ => eval.enter(node),
        }
    }

    fn apply(
        eval: &mut Evaluator<'a, Tlsf>,
        node: View<'a>,
        operands: &[Operand],
    ) -> Outcome<Value> {
        match (node.kind(), operands) {
            (Kind::Binary, &[left, right]) if matches!(sign(node), Kind::Equal | Kind::Unequal) => {
                let is_enclosed = eval.is_at_root()
                    || eval.ancestors().next().is_some_and(|it| it.kind() == Kind::Parenthesized);
                refuse_formulas(node, [left, right], is_enclosed)?;
                let value = eval.store.equal(left, right)?;
                match sign(node) {
                    Kind::Equal => Ok(value),
                    _ => eval.store.unary(Kind::Not, Operand { value, ..left }),
                }
            }
            (Kind::Cardinality, &[set]) => eval.store.unary(Kind::Size, set),
            (Kind::Prefix, &[ref bounds @ .., operand]) if !bounds.is_empty() => {
                let Some(op) = sign(node).unary_op() else {
                    return fail(Code::Syntax, node.range, "this operator takes no bound");
                };
                let range = node.child(Kind::Bound).unwrap_or(node).range;
                bounded(&mut eval.store, op, bounds, operand, range)
            }
            (Kind::Set, listed) => {
                let members = set_members(&mut eval.store, node, listed)?;
                Ok(eval.store.new_set(members))
            }
            _ => eval.apply(node, operands),
        }
    }
}

/// `X[n]`, `F[m:n]`, `G[m:n]`, or one of their past forms.
fn bounded(
    store: &mut Store,
    op: UnaryOp,
    bounds: &[Operand],
    operand: Operand,
    range: TextRange,
) -> Outcome<Value> {
    let formula = store.formula(operand)?;
    let is_universal = matches!(op, UnaryOp::Globally | UnaryOp::Historically);
    let steps = match bounds {
        [only] => Steps { first: only.steps()?, last: Some(only.steps()?) },
        // With a parameter in it, a range may well be empty. Then `G` and `H` ask nothing.
        // For `F` and `O`, logic says false and syfco says true, so they are left to be refused.
        [first, last] if is_universal && last.number()? < first.number()? => {
            return Ok(Value::Truth(true));
        }
        [first, last] => Steps { first: first.steps()?, last: Some(last.steps()?) },
        _ => return fail(Code::Syntax, range, "expected `[steps]` or `[first:last]`"),
    };
    store.expander.expand(&mut store.formulas, op, steps, formula, range).map(Value::Formula)
}

/// The members of `{a, b, c}` or of `{first, second .. last}`.
fn set_members(store: &mut Store, node: View, listed: &[Operand]) -> Outcome<Vec<Value>> {
    let separators =
        node.children().map(View::kind).filter(|it| matches!(it, Kind::Comma | Kind::Dots));
    let number = |at: usize| listed[at].number().map(i128::from);
    match separators.collect::<Vec<_>>()[..] {
        [Kind::Comma, Kind::Dots] => {
            store.numbers([number(0)?, number(1)? - number(0)?, number(2)?], node.range)
        }
        ref all if all.contains(&Kind::Dots) => {
            fail(Code::Syntax, node.range, "a range is written `{first, second .. last}`")
        }
        _ => {
            let checked = |it: &Operand| it.expect(listed[0].value.sort()).map(|()| it.value);
            listed.iter().map(checked).collect()
        }
    }
}

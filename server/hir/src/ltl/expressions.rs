//! What the expressions of `.ltl` mean. Formulas are kept as they are written, constants included.
//!
//! Evaluation goes on after an error, with `true` for the part that is wrong or missing, so that
//! each fault of a statement gets its own message.

use ltlskel_model::{FormulaId, Node, UnaryOp};
use ltlskel_syntax::ast::{operands, sign};
use ltlskel_syntax::problem::{Outcome, Problems};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;

use super::names::{Names, prefix_operators};
use crate::eval::bounded::Steps;
use crate::eval::{Evaluator, Language, Operand, Value};

pub(super) struct Ltl<'a> {
    pub(super) text: &'a str,
    pub(super) names: Names<'a>,
    pub(super) problems: Problems,
}

impl<'a> Language<'a> for Ltl<'a> {
    fn enter(eval: &mut Evaluator<'a, Self>, node: View<'a>) -> Outcome<()> {
        let (letters, atom) = match node.kind() {
            Kind::Name | Kind::Quoted => {
                let Ltl { names, problems, .. } = &mut eval.language;
                let found = names.resolve(node, &mut eval.signals, problems);
                found.unwrap_or(("", Node::Constant(true)))
            }
            Kind::True | Kind::False => ("", Node::Constant(node.kind() == Kind::True)),
            _ => {
                eval.apply_to(node, operands(node).filter(|it| it.kind() != Kind::Number));
                return Ok(());
            }
        };
        let atom = eval.store.formulas.add(atom);
        let formula = eval.under_letters(letters, atom);
        eval.give(Value::Formula(formula), node.range);
        Ok(())
    }

    fn apply(
        eval: &mut Evaluator<'a, Self>,
        node: View<'a>,
        operands: &[Operand],
    ) -> Outcome<Value> {
        let outcome = match (node.kind(), operands) {
            (_, []) => Ok(Value::Truth(true)),
            (Kind::Binary, [left]) => Ok(left.value),
            (Kind::Binary, [left, _]) => {
                let sign = node.children().nth(1).unwrap_or(node);
                eval.check_line_break(sign, left.range.cover(sign.range));
                eval.apply(node, operands)
            }
            (Kind::Prefix, &[operand]) => eval.prefix(node, operand).map(Value::Formula),
            (Kind::Test, &[operand]) => eval.test(node, operand).map(Value::Formula),
            _ => eval.apply(node, operands),
        };
        Ok(outcome.unwrap_or_else(|problem| {
            eval.language.problems.push(*problem);
            Value::Truth(true)
        }))
    }
}

impl<'a> Evaluator<'a, Ltl<'a>> {
    /// `operand` under the operators of a word such as `GF`.
    fn under_letters(&mut self, letters: &str, operand: FormulaId) -> FormulaId {
        prefix_operators(letters).rfold(operand, |inner, op| self.store.formulas.unary(op, inner))
    }

    /// `=0`, `=1` or an overline.
    fn test(&mut self, node: View, operand: Operand) -> Outcome<FormulaId> {
        let mut atom = self.store.formula(operand)?;
        if node.child(Kind::Number).is_some_and(|it| it.text() == "1") {
            return Ok(atom);
        }
        // `=0` binds tighter than the operators in a word such as `GFa`.
        let is_glued =
            node.child(Kind::Name).is_some_and(|it| self.signals.get(it.text()).is_none());
        let (formulas, mut outer) = (&mut self.store.formulas, Vec::new());
        while is_glued && let Node::Unary(op, inner) = formulas.node(atom) {
            outer.push(op);
            atom = inner;
        }
        outer.push(UnaryOp::Not);
        Ok(outer.into_iter().rfold(atom, |inner, op| formulas.unary(op, inner)))
    }

    fn prefix(&mut self, node: View, operand: Operand) -> Outcome<FormulaId> {
        let word = node.children().next().unwrap_or(node);
        self.check_line_break(word, word.range.cover(operand.range));
        let bound = node.child(Kind::Bound).and_then(|it| Some((steps(it)?, it.range)));
        // In a word such as `GF`, a bound belongs to the last letter.
        let (outer, last) = match word.text().char_indices().last() {
            Some((at, _)) if word.kind() == Kind::Prefixes => word.text().split_at(at),
            _ => ("", ""),
        };
        // `Z` is the dual of `Y`. A bounded `H` is the dual of `O`, as in FRET and NuSMV, and so
        // asks nothing of steps before step 0.
        let (op, is_dual) = match sign(node).unary_op().or(prefix_operators(last).next()) {
            None => (UnaryOp::Yesterday, true),
            Some(UnaryOp::Historically) if bound.is_some() => (UnaryOp::Once, true),
            Some(op) => (op, false),
        };
        let mut formula = self.store.formula(operand)?;
        let formulas = &mut self.store.formulas;
        if is_dual {
            formula = formulas.unary(UnaryOp::Not, formula);
        }
        formula = match bound {
            Some((steps, range)) => {
                let expanded = self.store.expander.expand(formulas, op, steps, formula, range);
                // The operand stays, as the condition of an `allow` is searched for faults in it.
                expanded.map_err(|it| self.language.problems.push(*it)).unwrap_or(formula)
            }
            None => formulas.unary(op, formula),
        };
        if is_dual {
            formula = formulas.unary(UnaryOp::Not, formula);
        }
        Ok(self.under_letters(outer, formula))
    }

    /// A signal called `Y` at the end of a line, or `S` at the start of one, would silently join
    /// two statements. `span` holds the operator and the operand on the side in question.
    fn check_line_break(&mut self, sign: View, span: TextRange) {
        let word = sign.text();
        if !word.starts_with(|c: char| c.is_ascii_alphabetic())
            || matches!(sign.kind(), Kind::WeakYesterday | Kind::Trigger)
            || self.signals.get(word).is_none()
        {
            return;
        }
        let text = &self.language.text[span];
        let gap = match span.start() == sign.range.start() {
            true => text[word.len()..].trim_start_matches([' ', '\t']).chars().next(),
            false => text[..text.len() - word.len()].trim_end_matches([' ', '\t']).chars().last(),
        };
        if matches!(gap, Some('\n' | '\r' | '/' | '#')) {
            let message = format!(
                "next to a line break, `{word}` could be the signal or the operator: write \
                 `\"{word}\"` for the signal, or join the lines"
            );
            self.language.problems.push(Problem::new(Code::Syntax, sign.range, message));
        }
    }
}

/// `None` for Spot's `[!]`, which has no number.
fn steps(bound: View) -> Option<Steps> {
    let numbers = bound.children().filter(|it| it.kind() == Kind::Number);
    let mut numbers = numbers.map(|it| it.text().parse().unwrap_or(usize::MAX));
    let number = numbers.next()?;
    let (first, last) = match bound.children().nth(1)?.kind() {
        Kind::AtMost | Kind::Dots => (0, Some(number)),
        // `[<0]` is an empty range, which the expander refuses.
        Kind::Less if number == 0 => (1, Some(0)),
        Kind::Less => (0, Some(number - 1)),
        Kind::AtLeast => (number, None),
        Kind::Greater => (number.saturating_add(1), None),
        _ if bound.child(Kind::Dots).is_some() => (number, numbers.next()),
        _ => (number, Some(number)),
    };
    Some(Steps { first, last })
}

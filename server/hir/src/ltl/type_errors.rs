//! The wording of type errors, and their fixes.

use ltlskel_model::Type;
use ltlskel_syntax::ast::sign;
use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};

use super::expressions::Ltl;
use crate::eval::{Evaluator, Operand, Sort, Value};

impl<'a> Evaluator<'a, Ltl<'a>> {
    /// The error for a value that stands where a formula is wanted.
    pub(super) fn not_a_formula(&self, operand: Operand) -> Problem {
        let (problem, range) = (self.mismatch(operand, "a Boolean"), operand.range);
        match (operand.value, self.type_of(operand.value)) {
            (_, Some(ty @ Type::Enumeration(_))) => {
                self.wrap(problem, "", range, &format!(" = {}", ty.show(Default::default())))
            }
            (Value::Numeric(_), _) => self.wrap(problem, "", range, " != 0"),
            (Value::Member(member), _) => {
                let name = &self.store.member_names[member];
                let signals = self.signals.map.signals().map(|it| it.1);
                let owners = signals.filter(
                    |it| matches!(&it.ty, Type::Enumeration(names) if names.contains(name)),
                );
                owners.take(3).fold(problem, |problem, owner| {
                    self.wrap(problem, &format!("{} = ", owner.variable().written()), range, "")
                })
            }
            (Value::Array(id), _)
                if self.store.types[self.store.arrays[id].ty.0].ty == Type::Boolean =>
            {
                let problem = self.wrap(problem, "count(", range, ") > 0");
                self.wrap(problem, "", range, &"[0]".repeat(self.store.arrays[id].sizes.len()))
            }
            _ => problem,
        }
    }

    /// Adds the fixes for comparing a number with a Boolean, or a Boolean that was meant to have a type.
    pub(super) fn count_or_declare(
        &self,
        problem: Problem,
        left: Operand,
        right: Operand,
    ) -> Problem {
        let (signal, other) =
            if self.type_of(left.value).is_some() { (left, right) } else { (right, left) };
        match self.type_of(signal.value) {
            Some(Type::Range { .. }) if other.value.sort() == Sort::Formula => {
                self.wrap(problem, "count(", other.range, ")")
            }
            _ => self.with_declaration(problem, left.range),
        }
    }

    /// The error for arithmetic, or an order, on what are not two numbers.
    pub(super) fn not_numbers(&self, node: View, operands: [Operand; 2]) -> Problem {
        let word = node.children().nth(1).unwrap_or(node);
        let wrong =
            if operands[0].value.sort() == Sort::Number { operands[1] } else { operands[0] };
        let message = format!("`{}` takes numbers, but {}", word.text(), self.describe(wrong));
        let mut problem = Problem::new(Code::TypeMismatch, word.range, message);
        if wrong.value.sort() != Sort::Formula {
            return problem;
        }
        // In `a=1 + b=0` the operands of `+` are `1` and `b`.
        let [left, right] = operands.map(|it| it.value);
        let may_be_logic = right.sort() == Sort::Formula
            && (left.sort() == Sort::Formula || matches!(left, Value::Number(0 | 1)));
        if matches!(sign(node), Kind::Plus | Kind::Times) && may_be_logic {
            let (meaning, logical) =
                if sign(node) == Kind::Plus { ("or", "|") } else { ("and", "&") };
            problem.message +=
                &format!("; in a file with types, \"{meaning}\" is written `{logical}`");
            let edit = TextEdit::replace(word.range, logical);
            problem = problem.fix(format!("Write `{logical}` for `{}`", word.text()), vec![edit]);
        }
        if sign(node) == Kind::Plus && operands.iter().all(|it| it.value.sort() == Sort::Formula) {
            let [a, b] = operands.map(|it| &self.language.text[it.range]);
            let counted = format!("count({a}, {b})");
            return problem.fix(
                format!("Write `{}`", excerpt(&counted)),
                vec![TextEdit::replace(node.range, counted)],
            );
        }
        self.with_declaration(self.wrap(problem, "count(", wrong.range, ")"), wrong.range)
    }

    /// The error for `+` or `*` on a number, in a file where they are connectives.
    pub(super) fn not_arithmetic(&self, word: View) -> Problem {
        let meaning = if word.text() == "+" { "or" } else { "and" };
        let message = format!(
            "`{}` means \"{meaning}\" here: it is arithmetic only in a file that declares a `param`, a `type`, or a signal with a type or size",
            word.text()
        );
        Problem::new(Code::TypeMismatch, word.range, message)
    }
}

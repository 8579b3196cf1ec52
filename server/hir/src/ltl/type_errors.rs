//! The wording of type errors, and their fixes.

use ltlskel_model::{Type, quote_name};
use ltlskel_syntax::ast::sign;
use ltlskel_syntax::problem::{closest, excerpt};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;

use super::expressions::Ltl;
use crate::eval::{Evaluator, NamedType, Operand, Sort, TypeId, Value};

impl<'a> Evaluator<'a, Ltl<'a>> {
    fn quote(&self, range: TextRange) -> String {
        excerpt(&self.language.text[range])
    }

    /// The declared type of a signal, or of an element of an array.
    pub(super) fn type_of(&self, value: Value) -> Option<&Type> {
        let (Value::Numeric(id) | Value::Enumerated(id)) = value else { return None };
        Some(&self.store.types[self.store.terms[id].ty?.0].ty)
    }

    /// The enumerations that have this value.
    pub(super) fn types_with(&self, member: usize) -> impl Iterator<Item = TypeId> {
        let name = &self.store.member_names[member];
        let has_it = move |it: &NamedType| matches!(&it.ty, Type::Enumeration(names) if names.contains(name));
        self.store.types.iter().enumerate().filter(move |it| has_it(it.1)).map(|it| TypeId(it.0))
    }

    fn show_type(&self, id: TypeId) -> String {
        let NamedType { name, ty } = &self.store.types[id.0];
        let written = excerpt(&ty.written());
        name.as_ref()
            .map_or(format!("`{written}`"), |name| format!("`{}` (`{written}`)", excerpt(name)))
    }

    /// A clause such as "`load` has type `0..7`".
    pub(super) fn describe(&self, operand: Operand) -> String {
        let predicate = match operand.value {
            Value::Numeric(id) | Value::Enumerated(id) => match &self.store.terms[id] {
                term if term.ty.is_none() => {
                    format!("is a number in `{}..{}`", term.term.min, term.term.max)
                }
                term => format!("has type {}", self.show_type(term.ty.unwrap_or(TypeId(0)))),
            },
            Value::Member(member) => match self.types_with(member).next() {
                Some(ty) => format!("is a value of {}", self.show_type(ty)),
                None => "is a value of an enumeration".to_owned(),
            },
            Value::Array(id) => {
                let array = &self.store.arrays[id];
                let sizes: Vec<String> = array.sizes.iter().map(usize::to_string).collect();
                format!(
                    "is an array of {} of type {}",
                    sizes.join(" by "),
                    self.show_type(array.ty)
                )
            }
            value if value.sort() == Sort::Formula => "is a Boolean".to_owned(),
            value => format!("is {}", value.sort().noun()),
        };
        format!("`{}` {predicate}", self.quote(operand.range))
    }

    pub(super) fn mismatch(&self, operand: Operand, wanted: &str) -> Problem {
        Problem::new(
            Code::TypeMismatch,
            operand.range,
            format!("expected {wanted}, but {}", self.describe(operand)),
        )
    }

    /// Adds the fix that puts `before` and `after` around `range`.
    fn wrap(&self, problem: Problem, before: &str, range: TextRange, after: &str) -> Problem {
        let title = format!(
            "Write `{}{}{}`",
            excerpt(before) + if before.ends_with(' ') { " " } else { "" },
            self.quote(range),
            after
        );
        let edit =
            TextEdit::replace(range, format!("{before}{}{after}", &self.language.text[range]));
        problem.fix(title, vec![edit])
    }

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

    pub(super) fn incomparable(&self, left: Operand, right: Operand) -> Problem {
        let message = format!(
            "these cannot be compared: {}, and {}",
            self.describe(left),
            self.describe(right)
        );
        let problem = Problem::new(Code::TypeMismatch, left.range.cover(right.range), message);
        let (signal, other) =
            if self.type_of(left.value).is_some() { (left, right) } else { (right, left) };
        match (self.type_of(signal.value), other.value) {
            (Some(Type::Enumeration(names)), Value::Member(_) | Value::Number(_)) => {
                let likeliest = match other.value {
                    Value::Number(at) => {
                        usize::try_from(at).ok().and_then(|at| names.get(at)).map(String::as_str)
                    }
                    _ => {
                        closest(&self.language.text[other.range], names.iter().map(String::as_str))
                    }
                };
                let offered = likeliest.map_or_else(
                    || names.iter().take(3).map(String::as_str).collect(),
                    |it| vec![it],
                );
                offered.into_iter().map(quote_name).fold(problem, |problem, name| {
                    problem.fix(
                        format!("Change to `{}`", excerpt(&name)),
                        vec![TextEdit::replace(other.range, name)],
                    )
                })
            }
            (Some(Type::Range { .. }), value) if value.sort() == Sort::Formula => {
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

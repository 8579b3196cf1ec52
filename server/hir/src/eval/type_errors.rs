//! The wording of the type errors that all languages with types have.

use ltlskel_model::Type;
use ltlskel_syntax::problem::{closest, excerpt};
use ltlskel_syntax::tree::View;
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;

use super::machine::{Evaluator, Typed};
use super::value::{NamedType, Operand, Sort, TypeId, Value};

impl<'a, L: Typed<'a>> Evaluator<'a, L> {
    pub(crate) fn quote(&self, range: TextRange) -> String {
        excerpt(self.language.text(range))
    }

    /// The declared type of a signal, or of an element of an array.
    pub(crate) fn type_of(&self, value: Value) -> Option<&Type> {
        let (Value::Numeric(id) | Value::Enumerated(id)) = value else { return None };
        Some(&self.store.types[self.store.terms[id].ty?.0].ty)
    }

    /// The enumerations that have this value.
    pub(crate) fn types_with(&self, member: usize) -> impl Iterator<Item = TypeId> {
        let name = &self.store.member_names[member];
        let has_it = move |it: &NamedType| matches!(&it.ty, Type::Enumeration(names) if names.contains(name));
        self.store.types.iter().enumerate().filter(move |it| has_it(it.1)).map(|it| TypeId(it.0))
    }

    pub(crate) fn show_type(&self, id: TypeId) -> String {
        let NamedType { name, ty } = &self.store.types[id.0];
        let written = excerpt(&L::written(ty));
        name.as_ref()
            .map_or(format!("`{written}`"), |name| format!("`{}` (`{written}`)", excerpt(name)))
    }

    /// A clause such as "`load` has type `0..7`".
    pub(crate) fn describe(&self, operand: Operand) -> String {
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

    /// The message that the comparison at `node`, which starts with `left`, always has `value`.
    pub(crate) fn decided_by_types(&self, node: View, left: Operand, value: bool) -> String {
        let reason = match self.type_of(left.value) {
            Some(_) => format!(": {}", self.describe(left)),
            None => ", whatever values its signals have".to_owned(),
        };
        format!("`{}` is always {value}{reason}", self.quote(node.range))
    }

    pub(crate) fn mismatch(&self, operand: Operand, wanted: &str) -> Problem {
        Problem::new(
            Code::TypeMismatch,
            operand.range,
            format!("expected {wanted}, but {}", self.describe(operand)),
        )
    }

    /// Adds the fix that puts `before` and `after` around `range`.
    pub(crate) fn wrap(
        &self,
        problem: Problem,
        before: &str,
        range: TextRange,
        after: &str,
    ) -> Problem {
        let title = format!(
            "Write `{}{}{}`",
            excerpt(before) + if before.ends_with(' ') { " " } else { "" },
            self.quote(range),
            after
        );
        let edit =
            TextEdit::replace(range, format!("{before}{}{after}", self.language.text(range)));
        problem.fix(title, vec![edit])
    }

    pub(crate) fn incomparable(&self, left: Operand, right: Operand) -> Problem {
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
                    _ => closest(self.language.text(other.range), names.iter().map(String::as_str)),
                };
                let offered = likeliest.map_or_else(
                    || names.iter().take(3).map(String::as_str).collect(),
                    |it| vec![it],
                );
                offered.into_iter().map(L::spelt).fold(problem, |problem, name| {
                    problem.fix(
                        format!("Change to `{}`", excerpt(&name)),
                        vec![TextEdit::replace(other.range, name)],
                    )
                })
            }
            _ => L::with_comparison_fixes(self, problem, left, right),
        }
    }
}

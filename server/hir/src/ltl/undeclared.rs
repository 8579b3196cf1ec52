//! The errors of words that stand for nothing, with the declarations that their uses suggest.

use ltlskel_model::{Type, quote_name};
use ltlskel_syntax::ast::{operands, sign, without_parentheses};
use ltlskel_syntax::ltl::is_prefix_letter;
use ltlskel_syntax::problem::{closest, excerpt};
use ltlskel_syntax::tree::{Kind, View, newline, unquote};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::{TextRange, TextSize};

use super::declarations::{declared_items, direction};
use super::expressions::Ltl;
use super::names::splits;
use crate::eval::{Evaluator, Global};
use crate::signals::{Direction, undeclared};

/// In a larger text, no declaration is guessed, since each guess reads all of the text.
const MAX_GUESSED_BYTES: usize = 256 << 10;
/// What other languages call their types of numbers.
const NUMBER_TYPES: [&str; 7] = ["int", "integer", "nat", "natural", "unsigned", "real", "float"];

/// `x` in `x`, `(x)` and `x'`.
fn subject(node: View<'_>) -> View<'_> {
    let node = without_parentheses(node);
    if node.kind() == Kind::Postfix { operands(node).next().unwrap_or(node) } else { node }
}

impl<'a> Evaluator<'a, Ltl<'a>> {
    /// The index, arithmetic or comparison that `word` is an operand of, unless that is `word=0` or `word=1`.
    pub(super) fn typed_use(&self) -> Option<View<'a>> {
        let parent = self
            .ancestors()
            .find(|it| !matches!(it.kind(), Kind::Postfix | Kind::Parenthesized))?;
        let is_typed = match (parent.kind(), sign(parent)) {
            (Kind::Index, _) => true,
            (Kind::Binary, Kind::Equals) => {
                !operands(parent).last().is_some_and(|it| matches!(it.text(), "0" | "1"))
            }
            (Kind::Binary, operator) => operator.is_comparison() || operator.is_arithmetic(),
            _ => false,
        };
        is_typed.then_some(parent)
    }

    fn is_in_declaration(&self) -> bool {
        let Ltl { statements, statement, .. } = &self.language;
        let at = statements.partition_point(|it| it.range.start() < statement.start());
        statements
            .get(at)
            .is_some_and(|&it| direction(it).is_some() || it.kind() == Kind::TypeDefinition)
    }

    fn is_declared(&self, word: View) -> bool {
        self.knows(word) || self.signals.get(&unquote(word.text())).is_some()
    }

    /// `None` if the error of another word explains this one.
    pub(super) fn undeclared_word(&self, word: View<'a>) -> Option<Problem> {
        let (text, shown) = (word.text(), excerpt(word.text()));
        let operator = Kind::of_word(text);
        if self.typed_use().is_none() && (operator.is_some() || text.chars().all(is_prefix_letter))
        {
            let side =
                if operator.and_then(Kind::binary_op).is_some() { "before" } else { "after" };
            return Some(Problem::new(
                Code::Syntax,
                word.range,
                format!("expected a formula {side} `{shown}`"),
            ));
        }
        if splits(text).any(|at| at > 0 && self.globals.contains_key(&text[at..])) {
            return Some(self.glued_to_value(word));
        }
        if self.is_in_declaration() && NUMBER_TYPES.contains(&&*text.to_lowercase()) {
            let message = format!(
                "there is no type `{shown}`; give a range of whole numbers, such as `0..255`"
            );
            return Some(Problem::new(Code::UndeclaredSignal, word.range, message));
        }
        let signals = self.signals.map.signals().map(|it| it.1).filter(|it| it.element.is_none());
        let known = signals.map(|it| it.name.as_str()).chain(self.globals.keys().map(|it| &**it));
        let near = closest(&unquote(text), known).map(quote_name);
        let mut problem = undeclared(text, word.range, near.as_deref());
        problem.message.extend(self.language.names.syntax.advice_on(text));
        let comparison =
            self.typed_use().filter(|&it| it.kind() == Kind::Binary && sign(it).is_comparison());
        let left = comparison.and_then(|it| operands(it).next()).map(subject);
        if let Some(left) = left.filter(|it| it.kind() == Kind::Name && it.range != word.range) {
            let Some(signal) = self.signals.get(left.text()) else {
                return self.is_declared(left).then(|| self.with_new_signal(problem, word));
            };
            match &self.signals.map.signal(signal).ty {
                Type::Boolean => problem = self.with_declaration(problem, left.range),
                ty @ Type::Enumeration(_) => {
                    if near.is_none() {
                        problem.message += &format!(
                            "; `{}` has the values `{}`",
                            excerpt(left.text()),
                            excerpt(&ty.written())
                        );
                    }
                    return Some(problem);
                }
                Type::Range { .. } => {}
            }
        }
        Some(self.with_new_signal(problem, word))
    }

    /// The error for `name(…)`, where `name` is not a definition.
    pub(super) fn not_a_definition(&self, name: View) -> Problem {
        let shown = excerpt(name.text());
        if self.is_declared(name) {
            let message =
                format!("`{shown}` takes no arguments; is an operator missing before the `(`?");
            return Problem::new(Code::Syntax, name.range, message);
        }
        let is_function = |it: &(&_, &(_, Global))| matches!(it.1.1, Global::Function(_));
        let known = self.globals.iter().filter(is_function).map(|it| &**it.0).chain(["count"]);
        let mut problem = undeclared(name.text(), name.range, closest(name.text(), known));
        problem.message += &match (name.text(), self.language.names.syntax.advice_on(name.text())) {
            ("next", _) => {
                "; write `X a` for a formula, and `x'` for the next value of `x`".to_owned()
            }
            (_, Some(advice)) => advice,
            _ if problem.fixes.is_empty() => format!("; `define {shown}(…) = …` declares it"),
            _ => String::new(),
        };
        problem
    }

    /// The error for `Xmode`: only a Boolean signal may have operators glued to it.
    pub(super) fn glued_to_value(&self, word: View) -> Problem {
        let text = word.text();
        let is_name =
            |rest: &str| self.globals.contains_key(rest) || self.signals.get(rest).is_some();
        let (letters, name) =
            text.split_at(splits(text).find(|&at| is_name(&text[at..])).unwrap_or(0));
        let apart = format!("{letters} {name}");
        let message =
            format!("`{}` is not declared; did you mean `{}`?", excerpt(text), excerpt(&apart));
        let title = format!("Write `{}`", excerpt(&apart));
        Problem::new(Code::UndeclaredSignal, word.range, message)
            .fix(title, vec![TextEdit::replace(word.range, apart)])
    }

    /// Adds the fixes that declare `word` as an input and as an output.
    fn with_new_signal(&self, mut problem: Problem, word: View) -> Problem {
        let Ltl { text, statements, .. } = self.language;
        let suffix = self.guess_declaration(word.text());
        let declaration = format!("{}{}", word.text(), suffix.as_deref().unwrap_or_default());
        let shown = excerpt(&declaration);
        if suffix.is_some() && problem.fixes.is_empty() {
            problem.message +=
                &format!("; declare it after `inputs` or `outputs`, for example as `{shown}`");
        }
        let list_end = |wanted| -> Option<TextSize> {
            let lists = statements.iter().rev().filter(|&&it| direction(it) == Some(wanted));
            lists.into_iter().find_map(|&it| declared_items(it).last()).map(|it| it.range.end())
        };
        let ends = [Direction::Input, Direction::Output].map(|it| (it.noun(), list_end(it)));
        if ends.iter().all(|it| it.1.is_none()) {
            return problem;
        }
        for (noun, end) in ends {
            let edit = match end {
                Some(end) => TextEdit::insert(end, format!(", {declaration}")),
                None => TextEdit::insert(
                    statements[0].range.start(),
                    format!("{noun}s {declaration}{}", newline(text)),
                ),
            };
            problem = problem.fix(format!("Declare `{shown}` as an {noun}"), vec![edit]);
        }
        problem
    }

    /// If `range` names a Boolean signal that is used as if it had a type or size, tells how to
    /// declare that.
    pub(super) fn with_declaration(&self, mut problem: Problem, range: TextRange) -> Problem {
        let name = self.language.text[range].trim_end_matches('\'');
        let source = self.signals.get(&unquote(name)).map(|it| self.signals.map.signal(it));
        let Some(source) = source.filter(|it| it.variable().is_plain()) else { return problem };
        let Some(suffix) = self.guess_declaration(name) else { return problem };
        let shown = excerpt(&format!("{name}{suffix}"));
        problem.message += &format!(
            "; if `{}` is not a Boolean, declare it, for example as `{shown}`",
            excerpt(name)
        );
        match source.declaration {
            Some(declaration) => problem.fix(
                format!("Declare `{shown}`"),
                vec![TextEdit::insert(declaration.end(), suffix)],
            ),
            None => problem,
        }
    }

    /// The size or type that fits the uses of `name`, as it is written after the name.
    fn guess_declaration(&self, name: &str) -> Option<String> {
        const USUAL_MAX: u64 = 7;
        if self.language.text.len() > MAX_GUESSED_BYTES {
            return None;
        }
        let (mut largest_index, mut largest_number, mut values) = (None, None, Vec::new());
        let number = |node: View| node.text().parse::<u32>().ok().map(u64::from);
        for node in self.language.statements.iter().flat_map(|it| it.descendants()) {
            let mut parts = operands(node);
            if parts.next().is_none_or(|first| subject(first).text() != name) {
                continue;
            }
            match (node.kind(), sign(node)) {
                (Kind::Index, _) => {
                    largest_index =
                        largest_index.max(parts.next().map(|it| number(it).unwrap_or(1)))
                }
                (Kind::Binary, operator) if operator.is_arithmetic() => {
                    largest_number = largest_number.max(Some(USUAL_MAX))
                }
                (Kind::Binary, operator) if operator.is_comparison() => {
                    // Where no signal has a type yet, `n' = n + 1` is parsed as `(n' = n) | 1`.
                    if operands(node).last().is_some_and(|it| it.text() == name) {
                        largest_number = largest_number.max(Some(USUAL_MAX));
                    }
                    for other in parts.flat_map(View::descendants) {
                        let is_value = other.kind() == Kind::Name
                            && other.text() != name
                            && !self.is_declared(other);
                        if is_value && !values.contains(&other.text()) {
                            values.push(other.text());
                        }
                        largest_number = largest_number
                            .max(number(other).map(|it| it + u64::from(operator == Kind::Greater)));
                    }
                }
                _ => {}
            }
        }
        match (largest_index, largest_number.filter(|&it| it > 1)) {
            (Some(index), _) => Some(format!("[{}]", index + 1)),
            (None, Some(max)) => Some(format!(": 0..{max}")),
            (None, None) if values.len() == 1 => Some(format!(": {{{}, other}}", values[0])),
            (None, None) => (!values.is_empty()).then(|| format!(": {{{}}}", values.join(", "))),
        }
    }
}

//! Completion in a comment that is a claim: the names, and the operators that start an operand.

use ltlskel_syntax::directive::directives;
use ltlskel_syntax::{Dialect, Kind, TextRange, TextSize};

use super::context::Context;
use super::items::{Completion, CompletionKind, names, word};
use super::spectra::is_operand;
use super::words::{self, Word};
use crate::Source;

const SPECTRA_OPERATORS: &[Word] = &[
    ("alw", "always", "`alw a`: `a` holds now and at every later step."),
    ("alwEv", "again and again", "`alwEv a`: `a` holds at infinitely many steps."),
    ("eventually", "now or later", "`eventually a`: `a` holds now or at some later step."),
    ("next", "at the next step", "`next(a)`: `a` holds at the next step. In a claim it nests."),
];

/// `None` unless `offset` is in such a comment, past its keyword.
pub(super) fn completions(
    source: &Source,
    offset: TextSize,
) -> Option<(TextRange, Vec<Completion>)> {
    let (text, dialect) = (source.text(), source.dialect());
    let operators = match dialect {
        Dialect::Ltl => return None,
        Dialect::Tlsf => words::FUTURE_PREFIX,
        Dialect::Spectra => SPECTRA_OPERATORS,
    };
    let comments = directives(text, dialect);
    let comment =
        comments.iter().find(|it| it.kind == Kind::Claim && it.range.contains_inclusive(offset))?;
    let so_far = text.get(comment.range.start().into()..offset.into())?;
    let before = so_far.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    if !before.contains("assert") && !before.contains("possible") {
        return None;
    }
    let replaced = TextRange::new(comment.range.start() + TextSize::of(before), offset);
    let elements = source.document.elements();
    let context = Context { elements, replaced, previous: None, is_in_label: false };
    let mut items = names(source, &context, is_operand);
    items.extend(operators.iter().map(|it| word(it, CompletionKind::Operator, dialect)));
    Some((replaced, items))
}

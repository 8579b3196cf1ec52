//! An `allow open` that covers nothing.

use itertools::Itertools;
use ltlskel_model::Verdict;
use ltlskel_render::words::code;
use ltlskel_render::{Answers, Diagnostic, Severity};
use ltlskel_syntax::{TextRange, TextSize};

use super::removal::{self, with_comma, with_line};
use crate::View;

/// One name in an `allow open` can stand for a whole array. It is unused if each element's is, and
/// is reported for the first of them.
pub(super) fn unused(view: &View, answers: &Answers, index: usize) -> Option<Diagnostic> {
    let (text, map, allows) = (view.source.text(), view.map(), &answers.spec.allows);
    let why = why_unused(answers, index)?;
    let statement = map.allows[index];
    let mention = |index: usize| {
        let uses = &map.outputs[allows[index].output.index()].uses;
        uses.iter().copied().find(|&it| statement.contains_range(it))
    };
    let name = mention(index);
    let is_in_statement = |&other: &usize| map.allows[other] == statement;
    if (0..index).next_back().filter(is_in_statement).is_some_and(|before| mention(before) == name)
    {
        return None;
    }
    let elements = (index..allows.len())
        .take_while(|it| is_in_statement(it) && mention(*it) == name)
        .collect_vec();
    if elements.iter().any(|&element| why_unused(answers, element).is_none()) {
        return None;
    }
    let (signal, subject) = match name.filter(|_| elements.len() > 1) {
        Some(array) => (code(&text[array]), format!("each element of {}", code(&text[array]))),
        None => (answers.name(allows[index].output), answers.name(allows[index].output)),
    };
    let is_alike = elements.iter().all(|&element| why_unused(answers, element) == Some(why));
    let why = if is_alike { why } else { NOT_OPEN_THERE };
    let neighbours = [index.checked_sub(1), Some(index + elements.len())];
    let (range, title, removed) =
        if neighbours.iter().flatten().any(|&it| map.allows.get(it) == Some(&statement)) {
            let range = with_indices(text, name?);
            (range, format!("Remove {signal} from this `allow open`"), with_comma(text, range))
        } else {
            (statement, "Remove this `allow open`".into(), with_line(text, statement))
        };
    let message = format!("this `allow open` covers nothing: {subject} {why}");
    // A comment among the names can stand between a name and its comma.
    let is_clean = range == statement || removal::is_clean(view, removed);
    let fixes = Vec::from_iter(is_clean.then(|| removal::fix(title, removed)));
    Some(Diagnostic { fixes, ..Diagnostic::new("unused-allow", Severity::Warning, range, message) })
}

const NOT_OPEN_THERE: &str = "is not open at any step where its condition holds";

fn why_unused(answers: &Answers, index: usize) -> Option<&'static str> {
    match answers.verdict(answers.spec.allows[index].output)? {
        Verdict::Fixed => Some("is fixed at every step"),
        Verdict::Open(_) => {
            (answers.analysis.advice.covers(index) == Some(false)).then_some(NOT_OPEN_THERE)
        }
    }
}

/// The range of `name` together with the brackets that follow it, as in `call[0]`.
fn with_indices(text: &str, mut name: TextRange) -> TextRange {
    while let Some(index) = text[name.end().into()..].split_inclusive(']').next()
        && index.starts_with('[')
    {
        name = TextRange::new(name.start(), name.end() + TextSize::of(index));
    }
    name
}

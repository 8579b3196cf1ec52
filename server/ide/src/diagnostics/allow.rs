//! An `allow open` that covers nothing.

use ltlskel_model::Verdict;
use ltlskel_render::{Answers, Diagnostic, Severity};

use super::removal::{self, with_comma, with_line};
use crate::View;

pub(super) fn unused(view: &View, answers: &Answers, index: usize) -> Option<Diagnostic> {
    let output = answers.spec.allows[index].output;
    let signal = answers.name(output);
    let why = match answers.verdict(output)? {
        Verdict::Fixed => format!("{signal} is fixed at every step"),
        Verdict::Open(_) if answers.analysis.advice.covers(index) == Some(false) => {
            format!("{signal} is not open at any step where its condition holds")
        }
        Verdict::Open(_) => return None,
    };
    let (text, places) = (view.source.text(), &view.map().allows);
    let statement = places[index];
    let neighbours = [index.checked_sub(1), Some(index + 1)];
    let (range, title, removed) =
        if neighbours.iter().flatten().any(|&other| places.get(other) == Some(&statement)) {
            let uses = &view.map().outputs[output.index()].uses;
            let range = *uses.iter().find(|&&it| statement.contains_range(it))?;
            (range, format!("Remove {signal} from this `allow open`"), with_comma(text, range))
        } else {
            (statement, "Remove this `allow open`".into(), with_line(text, statement))
        };
    let message = format!("this `allow open` covers nothing: {why}");
    // A comment among the names can stand between a name and its comma.
    let is_clean = range == statement || removal::is_clean(view, removed);
    let fixes = Vec::from_iter(is_clean.then(|| removal::fix(title, removed)));
    Some(Diagnostic { fixes, ..Diagnostic::new("unused-allow", Severity::Warning, range, message) })
}

//! An `allow` that covers nothing.

use itertools::Itertools;
use ltlskel_model::{Acceptance, Signal, Slip, Verdict};
use ltlskel_render::words::{self, code};
use ltlskel_render::{Answers, Diagnostic, Severity};
use ltlskel_syntax::{TextRange, TextSize};

use super::removal::{self, with_comma, with_line};
use super::{first_step, unreached};
use crate::View;

/// What an `allow` says of one signal.
struct Entry {
    /// The word after `allow`.
    keyword: &'static str,
    signal: Signal,
    statement: TextRange,
    /// Why it covers nothing, where that is known.
    why_unused: Option<&'static str>,
}

pub(super) fn check(view: &View, answers: &Answers) -> Vec<Diagnostic> {
    let (spec, map) = (&answers.spec, view.map());
    let mut entries = Vec::new();
    for (index, (allow, &statement)) in spec.allows.iter().zip(&map.allows).enumerate() {
        let (signal, why_unused) = (Signal::Output(allow.output), why_unused(answers, index));
        entries.push(Entry { keyword: "open", signal, statement, why_unused });
    }
    for slip in Slip::ALL {
        let mut own =
            spec.acceptances.iter().zip(&map.acceptances).filter(|it| it.0.slip == slip).peekable();
        if own.peek().is_none() {
            continue;
        }
        let (needed, why) = match slip {
            Slip::Constant => (
                unreached::signals(answers),
                "has no value or trigger that is reported as unreached",
            ),
            Slip::Initial => {
                let is_known =
                    answers.has_all_verdicts() && answers.analysis.unsat_core().is_none();
                let signals = (is_known && !view.is_stale()).then(|| first_step::signals(view));
                (signals, "is in no rule that seems to lack its `G`")
            }
        };
        for (&Acceptance { signal, .. }, &statement) in own {
            let why_unused = needed.as_ref().filter(|it| !it.contains(&signal)).map(|_| why);
            entries.push(Entry { keyword: slip.keyword(), signal, statement, why_unused });
        }
    }
    (0..entries.len()).filter_map(|index| unused(view, answers, &entries, index)).collect()
}

/// One name in an `allow` can stand for a whole array. It is unused if each element's is, and is
/// reported for the first of them.
fn unused(view: &View, answers: &Answers, entries: &[Entry], index: usize) -> Option<Diagnostic> {
    let (text, Entry { keyword, signal, statement, .. }) = (view.source.text(), &entries[index]);
    let (why, statement) = (entries[index].why_unused?, *statement);
    let mention = |index: usize| {
        let uses = &view.map().signal(entries[index].signal).uses;
        uses.iter().copied().find(|&it| statement.contains_range(it))
    };
    let name = mention(index);
    let is_in_statement =
        |&other: &usize| entries.get(other).is_some_and(|it| it.statement == statement);
    if (0..index).next_back().filter(is_in_statement).is_some_and(|before| mention(before) == name)
    {
        return None;
    }
    let elements = (index..entries.len())
        .take_while(|it| is_in_statement(it) && mention(*it) == name)
        .collect_vec();
    if elements.iter().any(|&element| entries[element].why_unused.is_none()) {
        return None;
    }
    let own_name = words::name(answers.spec.variable(*signal));
    let (signal, subject) = match name.filter(|_| elements.len() > 1) {
        Some(array) => (code(&text[array]), format!("each element of {}", code(&text[array]))),
        None => (own_name.clone(), own_name),
    };
    let is_alike = elements.iter().all(|&element| entries[element].why_unused == Some(why));
    let why = if is_alike { why } else { NOT_OPEN_THERE };
    let neighbours = [index.checked_sub(1), Some(index + elements.len())];
    let allow = format!("this `allow {keyword}`");
    let (range, title, removed) = if neighbours.iter().flatten().any(is_in_statement) {
        let range = with_indices(text, name?);
        (range, format!("Remove {signal} from {allow}"), with_comma(text, range))
    } else {
        (statement, format!("Remove {allow}"), with_line(text, statement))
    };
    let message = format!("{allow} covers nothing: {subject} {why}");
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

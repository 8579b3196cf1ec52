//! Quick fixes that take a name or a statement out of the text.

use ltlskel_syntax::{Fix, TextEdit, TextRange, TextSize};

use crate::View;

const BLANKS: [char; 2] = [' ', '\t'];

pub(super) fn fix(title: String, range: TextRange) -> Fix {
    Fix { title, edits: vec![TextEdit::replace(range, "")] }
}

/// Whether the text without `range` has as many statements, and no error.
pub(super) fn is_clean(view: &View, range: TextRange) -> bool {
    let text = view.source.text();
    let rest = [&text[..range.start().into()], &text[range.end().into()..]].concat();
    let rest = view.source.with_text(rest);
    rest.spec().is_some_and(|spec| spec.statements.len() == view.map().statements.len())
}

/// Removes the declaration of the unused input at `name`, if it has one in this text.
pub(super) fn unused_input(view: &View, name: TextRange) -> Option<Fix> {
    view.map().inputs.iter().find(|input| input.declaration == Some(name))?;
    let text = view.source.text();
    let keyword = text[..name.start().into()].trim_end_matches(BLANKS).strip_suffix("inputs");
    let statement = TextRange::new(keyword.map_or(name.start(), TextSize::of), name.end());
    let mut ranges = [with_comma(text, name), with_line(text, statement)];
    if ranges[0] == name {
        ranges.reverse();
    }
    let range = ranges.into_iter().find(|&range| is_clean(view, range))?;
    Some(fix("Remove this input".into(), range))
}

/// The range that leaves these ends of `text`.
fn between(text: &str, before: &str, after: &str) -> TextRange {
    TextRange::new(TextSize::of(before), TextSize::of(text) - TextSize::of(after))
}

pub(super) fn with_comma(text: &str, name: TextRange) -> TextRange {
    let (before, after) = (&text[..name.start().into()], &text[name.end().into()..]);
    match (before.trim_end().strip_suffix(','), after.trim_start().strip_prefix(',')) {
        (_, Some(after)) => between(text, before, after.trim_start()),
        (Some(before), None) if !text[before.len()..name.start().into()].contains(['\n', '\r']) => {
            between(text, before, after)
        }
        _ => name,
    }
}

/// With its `;`, and with its line if nothing else stands there.
pub(super) fn with_line(text: &str, statement: TextRange) -> TextRange {
    let before = &text[..statement.start().into()];
    let after = text[statement.end().into()..].trim_start_matches(BLANKS);
    let after = after.strip_prefix(';').unwrap_or(after).trim_start_matches(BLANKS);
    let line_start = before.trim_end_matches(BLANKS);
    let next_line = ["\r\n", "\n", "\r"].iter().find_map(|end| after.strip_prefix(end));
    match next_line.filter(|_| line_start.is_empty() || line_start.ends_with(['\n', '\r'])) {
        Some(next_line) => between(text, line_start, next_line),
        None => between(text, before, after),
    }
}

//! The comment that describes a declaration.

use ltlskel_syntax::tree::{Kind, newline, tokens};
use ltlskel_syntax::{Dialect, directive};

/// The comments on the lines just above a declaration, or else the one that ends its line. `before`
/// and `after` are the blanks and comments on each side of it.
pub(super) fn description<'a>(before: &'a str, after: &'a str, is_first: bool) -> &'a str {
    above(before, is_first).or_else(|| trailing(after)).unwrap_or_default()
}

/// A comment on the line of the previous declaration belongs to that one, and a blank line or a
/// directive ends a description.
fn above(gap: &str, is_first: bool) -> Option<&str> {
    let (mut start, mut offset, mut is_on_new_line) = (None, 0, is_first);
    for (kind, word) in tokens(gap, Dialect::Spectra) {
        let breaks = word.matches(newline(word)).count();
        if kind == Kind::Blank {
            is_on_new_line |= breaks > 0;
            start = start.filter(|_| breaks < 2);
        } else if word.contains(directive::PREFIX) {
            start = None;
        } else if is_on_new_line {
            start = start.or(Some(offset));
        }
        offset += word.len();
    }
    Some(gap[start?..].trim_end())
}

fn trailing(gap: &str) -> Option<&str> {
    let (kind, word) = tokens(gap.trim_start_matches([' ', '\t']), Dialect::Spectra).next()?;
    (kind == Kind::Comment && !word.contains(directive::PREFIX)).then_some(word)
}

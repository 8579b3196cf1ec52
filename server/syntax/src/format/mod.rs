//! The formatter.
//!
//! It rewrites only the white space between tokens, so comments and spelling cannot change. In
//! `.ltl` a line break may end a statement, so there the author's breaks are all kept, and none is
//! added. What goes in a gap depends on the tree and on where lines break, never on the spaces that
//! were there, so a second pass changes nothing. The result is parsed again before it is offered.

mod align;
mod gap;
mod layout;
mod spacing;

use crate::tree::{Elements, Kind, newline};
use crate::{Dialect, MAX_BYTES, Parse, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("there is no formatter for Spectra")]
    NoFormatter,
    #[error("it has syntax errors")]
    Syntax,
    #[error("it would be larger than {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    /// The check of the result failed, which is a fault of the formatter.
    #[error("the result would not read as the same spec")]
    ChangesMeaning,
}

/// The edits that format `document`, in the order of the text. There are none if it is formatted.
pub fn format(document: &Parse) -> Result<Vec<TextEdit>, FormatError> {
    let text = document.text();
    if document.dialect() == Dialect::Spectra {
        return Err(FormatError::NoFormatter);
    }
    if text.len() > MAX_BYTES {
        return Err(FormatError::TooLarge);
    }
    if !document.has_tree() {
        // Only its names kept it from being parsed, and they do not matter here.
        return format(&document.with_text(text.to_owned()));
    }
    if document.has_parse_errors() {
        return Err(FormatError::Syntax);
    }
    let elements = document.elements();
    let mut gaps = layout::gaps(document, &elements);
    align::align(&mut gaps);
    let ending = newline(text);
    let edits: Vec<_> = gaps.iter().filter_map(|gap| gap.edit(text, ending)).collect();
    if !edits.is_empty() {
        check(document, &elements, TextEdit::apply(&edits, text))?;
    }
    Ok(edits)
}

fn check(old: &Parse, elements: &Elements, text: String) -> Result<(), FormatError> {
    if text.len() > MAX_BYTES {
        return Err(FormatError::TooLarge);
    }
    let new = old.with_text(text);
    let is_same = shape(old.text(), elements).eq(shape(new.text(), &new.elements()));
    if is_same && !new.has_parse_errors() { Ok(()) } else { Err(FormatError::ChangesMeaning) }
}

/// All of a tree but its blanks.
fn shape<'a>(
    text: &'a str,
    elements: &Elements,
) -> impl Iterator<Item = (Kind, Option<Kind>, &'a str)> {
    elements.iter().filter(|it| it.kind != Kind::Blank).map(move |it| {
        let parent = elements.parent(it).map(|parent| parent.kind);
        (it.kind, parent, if it.is_token { &text[it.range] } else { "" })
    })
}

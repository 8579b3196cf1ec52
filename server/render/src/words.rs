//! Small pieces of English, and the user's text made safe to stand among them.

use itertools::Itertools;
use ltlskel_hir::SymbolKind;
use ltlskel_model::Variable;

/// The characters in a headline that a line of a terminal or of a list of problems can be expected to hold.
pub(crate) const MAX_HEADLINE: usize = 120;

/// `1 state`, `2 states`.
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// A remark on a place, after the words for that place. A near miss is a sentence that lacks only these.
pub fn said_of(subject: &str, remark: &str) -> String {
    format!("{subject}{} {remark}", if remark.starts_with("does ") { "" } else { ":" })
}

/// `clause` as the start of a sentence.
pub fn capitalised(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `text` on one line, without characters that a terminal or an XML reader would act on.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// `text` in backticks, in a way that Markdown too reads as one code span.
pub fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", printable(text))
}

/// A block of code in Markdown, which `text` cannot break out of.
pub fn code_block(language: &str, text: &str) -> String {
    let fence = "`".repeat(text.matches('`').count() + 3);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// `text` without the fences that [`code`] put around its spans.
pub fn unfenced(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(start) = text.find('`') {
        let opened = text[start..].trim_start_matches('`');
        let fence = &text[start..text.len() - opened.len()];
        let (span, rest) = opened.split_once(fence).unwrap_or((opened, ""));
        plain.extend([&text[..start], span.trim()]);
        text = rest;
    }
    plain + text
}

/// A signal's name as a code span.
pub fn name(signal: &Variable) -> String {
    code(&signal.spoken())
}

/// `a`, `a and b`, `a, b and c`, and past four items `a, b, c and 9 more`.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > 4 {
        let more = items.split_off(3).len();
        items.push(format!("{more} more"));
    }
    whole_list(items)
}

/// `a, b and c`, with nothing left out.
pub fn whole_list(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// At most `width` characters of `text`, and `…` where there were more.
pub fn clip(text: &str, width: usize) -> String {
    let Some((end, _)) = text.char_indices().nth(width) else { return text.to_owned() };
    let end = text[..end].rfind(' ').unwrap_or(end);
    format!("{} …", &text[..end])
}

/// The first of `sentences` that is short enough for a headline, or else the last.
pub fn headline(sentences: impl IntoIterator<Item = String>) -> String {
    sentences.into_iter().find_or_last(|it| fits_headline(it)).unwrap_or_default()
}

/// Whether `sentence` has at most [`MAX_HEADLINE`] characters. The author's names are as long as they are, so
/// each counts as 12 at most.
pub fn fits_headline(sentence: &str) -> bool {
    let words = sentence.split(|c: char| !c.is_alphanumeric() && c != '_');
    let excess: usize = words.map(|word| word.chars().count().saturating_sub(12)).sum();
    sentence.chars().count() - excess <= MAX_HEADLINE
}

/// The start of `text`, on one line of at most `width` characters.
pub fn first_words(text: &str, width: usize) -> String {
    let words: Vec<_> = text[..text.floor_char_boundary(32 * width)].split_whitespace().collect();
    printable(&clip(&words.join(" "), width))
}

pub fn noun(kind: SymbolKind) -> &'static str {
    match kind {
        SymbolKind::Input => "input",
        SymbolKind::Output => "output",
        SymbolKind::Label => "statement",
        SymbolKind::Parameter => "parameter",
        SymbolKind::Definition => "definition",
        SymbolKind::Enumeration => "type",
        SymbolKind::EnumerationValue => "enumeration value",
        SymbolKind::Variable => "variable",
    }
}

//! Cuts a text into tokens.
//!
//! A token depends on nothing before it and on at most `LOOKAHEAD` bytes after it, which is what
//! lets a reparse start and stop between any two statements.

use std::borrow::Cow;

use super::Kind;
use crate::Dialect;

pub(super) const LOOKAHEAD: u32 = 8;

/// White space, and the invisible characters that editors and pasting leave behind.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}')
}

/// The kind and length of the token that `text` starts with.
pub fn token(text: &str, dialect: Dialect) -> (Kind, usize) {
    let run = |test: fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    if dialect == Dialect::Spectra
        && let Some(own) = spectra_token(text, first)
    {
        return own;
    }
    match text.as_bytes() {
        [b'/', b'/', ..] | [b'#', ..] => line_comment(text),
        [b'/', b'*', ..] => block_comment(text, dialect),
        [b'"', ..] => quoted(text, dialect),
        [b'0'..=b'9', ..] => (Kind::Number, run(|c| c.is_ascii_digit())),
        _ if is_blank(first) => (Kind::Blank, run(is_blank)),
        _ if is_letter(first) || (first == '@' && dialect == Dialect::Tlsf) => {
            (Kind::Name, name(text, dialect))
        }
        bytes if first.is_ascii() => {
            let own = match dialect {
                Dialect::Ltl => ltl_symbol(bytes),
                Dialect::Tlsf => tlsf_symbol(bytes),
                Dialect::Spectra => None,
            };
            own.or_else(|| symbol(bytes)).unwrap_or((Kind::Unknown, 1))
        }
        _ if matches!(first, '∪' | '∩') => (set_symbol(first, dialect), first.len_utf8()),
        _ => (pasted_symbol(first).unwrap_or(Kind::Unknown), first.len_utf8()),
    }
}

/// The tokens that Spectra reads in another way than the other languages do.
fn spectra_token(text: &str, first: char) -> Option<(Kind, usize)> {
    Some(match text.as_bytes() {
        [b'-', b'-', ..] => line_comment(text),
        [b'\'', ..] => quoted(text, Dialect::Spectra),
        // A `^` makes a name of a keyword, and is no part of that name.
        [b'^', ..] if text[1..].starts_with(is_letter) => (Kind::Blank, 1),
        // The keywords of product lines start so.
        [b'@', ..] if text[1..].starts_with(is_letter) => {
            (Kind::Name, 1 + name(&text[1..], Dialect::Spectra))
        }
        [b'&', b'&', ..] | [b'|', b'|', ..] | [b'.', b'.', ..] => return None,
        [b'|', b'=', b'>', ..] => (Kind::Obliges, 3),
        [b':', b'=', ..] => (Kind::Assign, 2),
        [b'&', ..] => (Kind::And, 1),
        [b'|', ..] => (Kind::Or, 1),
        [b'+', ..] => (Kind::Plus, 1),
        [b'*', ..] => (Kind::Times, 1),
        [b'.', ..] => (Kind::Dot, 1),
        [b'?', ..] => (Kind::Question, 1),
        [b'~', ..] => (Kind::Complement, 1),
        [b'#', ..] => (Kind::Unknown, 1),
        _ if first.is_ascii() || is_blank(first) || is_letter(first) => return None,
        _ => (Kind::Unknown, first.len_utf8()),
    })
}

fn line_comment(text: &str) -> (Kind, usize) {
    (Kind::Comment, text.find(['\n', '\r']).unwrap_or(text.len()))
}

fn is_letter(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_alphabetic() || c == '_',
        false => c.is_alphabetic() && pasted_symbol(c).is_none(),
    }
}

fn name(text: &str, dialect: Dialect) -> usize {
    let is_inner = |c: char| is_letter(c) || c.is_ascii_digit();
    let goes_on = |(at, c): (usize, char)| match (c, dialect) {
        ('.', Dialect::Ltl) => text[at + 1..].starts_with(is_inner),
        ('@' | '\'', Dialect::Tlsf) => true,
        _ => is_inner(c),
    };
    text.char_indices().find(|&it| !goes_on(it)).map_or(text.len(), |it| it.0)
}

/// In TLSF these nest.
fn block_comment(text: &str, dialect: Dialect) -> (Kind, usize) {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1_usize);
    while depth > 0 {
        match bytes[at..] {
            [] => return (Kind::Unknown, at),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            [b'/', b'*', ..] if dialect == Dialect::Tlsf => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    (Kind::Comment, at)
}

/// In TLSF a quotation is a description, and may span lines.
fn quoted(text: &str, dialect: Dialect) -> (Kind, usize) {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match bytes[at..] {
            [last, ..] if last == bytes[0] => return (Kind::Quoted, at + 1),
            [b'\\', b'"' | b'\\', ..] => at += 2,
            [] => return (Kind::Unknown, at),
            [b'\n' | b'\r', ..] if dialect != Dialect::Tlsf => return (Kind::Unknown, at),
            _ => at += 1,
        }
    }
}

/// The name that a `Name` or `Quoted` token stands for.
pub fn unquote(token: &str) -> Cow<'_, str> {
    let Some(inner) = token.strip_prefix('"').and_then(|it| it.strip_suffix('"')) else {
        return Cow::Borrowed(token);
    };
    let parts: Vec<_> = inner.split("\\\\").map(|it| it.replace("\\\"", "\"")).collect();
    Cow::Owned(parts.join("\\"))
}

fn ltl_symbol(bytes: &[u8]) -> Option<(Kind, usize)> {
    Some(match bytes {
        [b'<', b'-', b'-', b'>', ..] => (Kind::Iff, 4),
        [b'<', b'=', b'>', ..] => (Kind::Iff, 3),
        [b'-', b'-', b'>', ..] => (Kind::Implies, 3),
        [b'=', b'=', b'>', ..] => (Kind::Implies, 3),
        [b'=', b'>', ..] => (Kind::Implies, 2),
        [b'/', b'\\', ..] => (Kind::And, 2),
        [b'\\', b'/', ..] => (Kind::Or, 2),
        [b'[', b']', ..] => (Kind::Globally, 2),
        [b'<', b'>', ..] => (Kind::Finally, 2),
        [b'&', b'&', ..] | [b'|', b'|', ..] => return None,
        [b'\'', ..] => (Kind::Prime, 1),
        [b'&' | b'*', ..] => (Kind::And, 1),
        [b'|' | b'+', ..] => (Kind::Or, 1),
        [b'^', ..] => (Kind::Xor, 1),
        [b'~', ..] => (Kind::Not, 1),
        [b'$', ..] => (Kind::Dollar, 1),
        _ => return None,
    })
}

fn tlsf_symbol(bytes: &[u8]) -> Option<(Kind, usize)> {
    Some(match bytes {
        [b'<', b'-', b'>', ..] | [b'|', b'|', ..] => return None,
        [b'(', b'+', b')', ..] => (Kind::Union, 3),
        [b'(', b'*', b')', ..] => (Kind::Intersection, 3),
        [b'(', b'\\' | b'-', b')', ..] => (Kind::Difference, 3),
        [b'/', b'=', ..] => (Kind::Unequal, 2),
        [b'<', b'-', ..] => (Kind::In, 2),
        [b'+', ..] => (Kind::Plus, 1),
        [b'*', ..] => (Kind::Times, 1),
        [b'|', ..] => (Kind::Bar, 1),
        [b'~', ..] => (Kind::Matches, 1),
        _ => return None,
    })
}

/// The symbols that all languages have.
fn symbol(bytes: &[u8]) -> Option<(Kind, usize)> {
    Some(match bytes {
        [b'<', b'-', b'>', ..] => (Kind::Iff, 3),
        [b'-', b'>', ..] => (Kind::Implies, 2),
        [b'&', b'&', ..] => (Kind::And, 2),
        [b'|', b'|', ..] => (Kind::Or, 2),
        [b'.', b'.', ..] => (Kind::Dots, 2),
        [b'=', b'=', ..] => (Kind::Equal, 2),
        [b'!', b'=', ..] => (Kind::Unequal, 2),
        [b'<', b'=', ..] => (Kind::AtMost, 2),
        [b'>', b'=', ..] => (Kind::AtLeast, 2),
        [b'<', ..] => (Kind::Less, 1),
        [b'>', ..] => (Kind::Greater, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'/', ..] => (Kind::Divide, 1),
        [b'%', ..] => (Kind::Modulo, 1),
        [b'!', ..] => (Kind::Not, 1),
        [b'(', ..] => (Kind::LeftParen, 1),
        [b')', ..] => (Kind::RightParen, 1),
        [b'[', ..] => (Kind::LeftBracket, 1),
        [b']', ..] => (Kind::RightBracket, 1),
        [b'{', ..] => (Kind::LeftBrace, 1),
        [b'}', ..] => (Kind::RightBrace, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'=', ..] => (Kind::Equals, 1),
        _ => return None,
    })
}

/// Spot reads `∪` and `∩` as "or" and "and".
fn set_symbol(c: char, dialect: Dialect) -> Kind {
    match (c, dialect) {
        ('∪', Dialect::Ltl) => Kind::Or,
        (_, Dialect::Ltl) => Kind::And,
        ('∪', _) => Kind::Union,
        _ => Kind::Intersection,
    }
}

/// What typeset formulas turn into when they are copied, and what Spot and syfco print.
fn pasted_symbol(c: char) -> Option<Kind> {
    Some(match c {
        '¬' | '￢' | '∼' => Kind::Not,
        '∧' | '⋀' => Kind::And,
        '∨' | '⋁' => Kind::Or,
        '⊕' | '⊻' => Kind::Xor,
        '→' | '⟶' | '⇒' | '⟹' => Kind::Implies,
        '↔' | '⟷' | '⇔' | '⟺' => Kind::Iff,
        '□' | '◻' | '☐' | '⬜' | '▢' => Kind::Globally,
        '◉' => Kind::Yesterday,
        '▣' => Kind::Historically,
        '◈' => Kind::Once,
        '\u{304}' | '\u{305}' => Kind::Overline,
        '◇' | '◊' | '♢' | '⋄' | '♦' => Kind::Finally,
        '○' | '◯' | '⃝' | '◦' | '⚪' => Kind::Next,
        '≤' => Kind::AtMost,
        '≥' => Kind::AtLeast,
        '≠' => Kind::Unequal,
        '∈' => Kind::In,
        '′' | '’' => Kind::Prime,
        '−' => Kind::Minus,
        '⊤' => Kind::True,
        '⊥' => Kind::False,
        'ℛ' => Kind::Release,
        'ℳ' => Kind::StrongRelease,
        'ℱ' => Kind::Finally,
        // Unicode's mathematical alphabets: 26 capitals and 26 small letters in each typeface.
        '\u{1d400}'..='\u{1d6a3}' => {
            let letter = char::from(b'A' + ((c as u32 - 0x1d400) % 52) as u8);
            return Kind::of_word(letter.encode_utf8(&mut [0; 4]));
        }
        _ => return None,
    })
}

pub fn tokens(mut text: &str, dialect: Dialect) -> impl Iterator<Item = (Kind, &str)> {
    std::iter::from_fn(move || {
        let (kind, len) = token(text, dialect);
        let word;
        (word, text) = text.split_at(len);
        (kind != Kind::End).then_some((kind, word))
    })
}

pub fn comments(text: &str, dialect: Dialect) -> impl Iterator<Item = &str> {
    tokens(text, dialect).filter(|it| it.0 == Kind::Comment).map(|it| it.1)
}

/// The line break that `text` uses, for the lines that fixes add.
pub fn newline(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

//! Whether a space goes between two tokens on one line.

use rowan::TextRange;

use crate::tree::{Element, Elements, Kind, first_token};
use crate::{Dialect, Parse};

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) range: TextRange,
    pub(super) parent: Kind,
    /// Whether it is a value of an enumeration, or the `:` after one.
    pub(super) in_enumeration: bool,
    /// Whether its parent starts with it.
    is_first: bool,
    /// Whether it is an operator that `.ltl` writes without spaces, as in `0..N-1` and `a=1`.
    is_compact: bool,
}

impl<'a> Token<'a> {
    pub(super) fn new(parse: &'a Parse, elements: &Elements, token: Element) -> Self {
        let text = parse.text();
        let parent = elements.parent(token).unwrap_or(token);
        Token {
            kind: token.kind,
            text: &text[token.range],
            range: token.range,
            parent: parent.kind,
            in_enumeration: elements.parent(parent).is_some_and(|it| it.kind == Kind::Enumeration),
            is_first: parent.range.start() == token.range.start(),
            is_compact: parse.dialect() == Dialect::Ltl
                && is_compact(parse, elements, token, parent),
        }
    }
}

fn is_compact(parse: &Parse, elements: &Elements, token: Element, parent: Element) -> bool {
    /// How far up a range, size or index is looked for, since a formula may be very deep.
    const REACH: usize = 8;
    match token.kind {
        Kind::Dots => parent.kind == Kind::Range,
        // A file without types writes `a=1`, as Acacia+ does.
        Kind::Equals => {
            let right = &parse.text()[TextRange::new(token.range.end(), parent.range.end())];
            parent.kind == Kind::Binary
                && matches!(right.trim_start(), "0" | "1")
                && !parse.is_typed()
                && !parse.text()[parent.range].starts_with("count(")
        }
        kind if kind.is_arithmetic() && parent.kind == Kind::Binary => {
            elements.ancestors(parent).take(REACH).any(|it| {
                matches!(it.kind, Kind::Range | Kind::Bound | Kind::Index | Kind::Declaration)
            })
        }
        _ => false,
    }
}

pub(super) fn is_spaced(a: Token, b: Token, dialect: Dialect) -> bool {
    let was_spaced = a.range.end() != b.range.start();
    // Without the space, `| |` would be `||`.
    let would_fuse = || first_token(&[a.text, b.text].concat(), dialect).1 != a.text.len();
    // The name of a statement may be several tokens to the lexer, as `REQ-7` is.
    let may_fuse = was_spaced && a.parent != Kind::Label;
    !is_tight(a, b, dialect, was_spaced) || (may_fuse && would_fuse())
}

fn is_tight(a: Token, b: Token, dialect: Dialect, was_spaced: bool) -> bool {
    use Kind::*;
    let both_in = |kind| a.parent == kind && b.parent == kind;
    match (a.kind, b.kind) {
        (Comment, _) | (_, Comment) => false,
        (_, Comma | Semicolon | Overline | Prime) => true,
        _ if a.is_compact || b.is_compact => true,
        (Minus, _) if a.parent == Prefix && dialect == Dialect::Ltl => true,
        (Dots, _) if a.parent == Declaration => true,
        (_, Dots) if b.parent == Declaration => true,
        (_, Colon) => b.parent != Case || b.in_enumeration,
        (Colon | Comma, _) if both_in(Field) => false,
        // Tags are free text, as is the name of a unit below.
        _ if both_in(Field) => !was_spaced,
        (LeftParen | LeftBracket, _) | (_, RightParen | RightBracket) => true,
        (Colon, _) if !both_in(Unit) => a.parent == Bound,
        (Comma, _) => dialect == Dialect::Ltl && a.parent == Bound,
        _ if both_in(Unit) => !was_spaced,
        _ if both_in(Bits) => true,
        _ if dialect == Dialect::Ltl && is_in_bound(a, b) => a.text != "to" && b.text != "to",
        (Equals, _) | (_, Equals) => false,
        (LeftBrace, _) => matches!(a.parent, Set | Enumeration),
        (_, RightBrace) => matches!(b.parent, Set | Enumeration),
        (Bar, _) if a.is_first => true,
        (_, Bar) if !b.is_first => true,
        (_, LeftBracket) => b.parent != Unit,
        (_, LeftParen) if matches!(b.parent, Call | Definition) => true,
        (Not, _) => !a.text.starts_with(char::is_alphabetic),
        (_, LeftParen) => {
            let is_word = a.text.starts_with(|c: char| c.is_ascii_lowercase());
            dialect == Dialect::Ltl && a.parent == Prefix && !is_word
        }
        _ => false,
    }
}

/// Whether the gap between two tokens lies directly in a bound such as `[1..N-1]`.
fn is_in_bound(a: Token, b: Token) -> bool {
    (a.parent == Kind::Bound && a.kind != Kind::RightBracket)
        || (b.parent == Kind::Bound && b.kind != Kind::LeftBracket)
}

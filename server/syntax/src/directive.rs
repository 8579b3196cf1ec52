//! Comments that speak to ltlskel, in the languages that other tools must still be able to read:
//!
//! ```text
//! // ltlskel: allow open grant, lamp when !request
//! // ltlskel: assert mutex: G !(grant && lamp)
//! ```
//!
//! Each is parsed apart from the text around it, to the same `Allow` or `Claim` node that `.ltl` has.

use ltlskel_model::ClaimKind;
use rowan::{TextRange, TextSize};

use crate::tree::{Kind, Parser, Piece, View, tokens};
use crate::{Dialect, Problem, Syntax, allow, spectra, tlsf};

/// What a directive starts with, after the `//` or `--`.
pub const PREFIX: &str = "ltlskel:";

pub struct Directive {
    /// The whole comment.
    pub range: TextRange,
    /// `Allow` or `Claim`.
    pub kind: Kind,
    start: TextSize,
    piece: Piece,
}

impl Directive {
    /// Its node, or the syntax error that keeps the comment from being one.
    pub fn node(&self) -> Result<View<'_>, Problem> {
        let view = self.piece.view(self.start);
        match self.piece.problems.first() {
            Some(problem) => Err(problem.clone().moved(|range| range + self.start)),
            None => Ok(view.child(self.kind).unwrap_or(view)),
        }
    }
}

/// The directives of a TLSF or Spectra text, in their order.
pub fn directives(text: &str, dialect: Dialect) -> Vec<Directive> {
    let (mut found, mut offset) = (Vec::new(), TextSize::default());
    if !text.contains(PREFIX) {
        return found;
    }
    for (kind, word) in tokens(text, dialect) {
        let range = TextRange::at(offset, TextSize::of(word));
        offset = range.end();
        let comment = word.strip_prefix("//").or(word.strip_prefix("--"));
        let body = comment.and_then(|it| it.trim_start().strip_prefix(PREFIX));
        let Some(body) = body.filter(|_| kind == Kind::Comment) else { continue };
        let Some(kind) = directive_kind(body) else { continue };
        let start = range.end() - TextSize::of(body);
        let mut parser = Parser::new(&text[..offset.into()], dialect, Syntax::default(), start);
        // A comment is too short to show which of TLSF's operator letters the text uses as names.
        parser.letters_as_names = Some(Vec::new());
        let parse = if kind == Kind::Allow { allow } else { claim };
        if let Err(problem) = parse(&mut parser, dialect) {
            parser.report(problem);
        }
        found.push(Directive { range, kind, start, piece: parser.finish_piece() });
    }
    found
}

/// Any other comment that starts with the prefix is prose.
fn directive_kind(body: &str) -> Option<Kind> {
    let word = body.split_whitespace().next()?;
    if word == "allow" {
        return Some(Kind::Allow);
    }
    ClaimKind::of_keyword(word.split(['(', '!', ':']).next()?).map(|_| Kind::Claim)
}

fn claim(p: &mut Parser, dialect: Dialect) -> Result<(), Problem> {
    let mark = p.mark();
    p.bump_as(Kind::Keyword);
    if p.at(Kind::Name) && p.nth(1).kind == Kind::Colon {
        let label = p.mark();
        p.bump();
        p.bump();
        p.wrap(label, Kind::Label);
    }
    match dialect {
        Dialect::Spectra => spectra::temporal_expression(p)?,
        _ => tlsf::expression(p, &mut 0)?,
    }
    p.wrap(mark, Kind::Claim);
    p.eat(Kind::Semicolon);
    if p.at(Kind::End) { Ok(()) } else { Err(p.expected("an operator or the end of the line")) }
}

fn allow(p: &mut Parser, dialect: Dialect) -> Result<(), Problem> {
    let expression = |p: &mut Parser| match dialect {
        Dialect::Spectra => spectra::expression(p),
        _ => tlsf::expression(p, &mut 0),
    };
    let mark = p.mark();
    p.bump_as(Kind::Keyword);
    let is_open = allow::kind(p)?;
    expression(p)?;
    while p.eat(Kind::Comma) {
        expression(p)?;
    }
    if p.peek().text == "when" {
        allow::when(p, is_open)?;
        expression(p)?;
    }
    p.wrap(mark, Kind::Allow);
    p.eat(Kind::Semicolon);
    let wanted =
        if is_open { "`,`, `when` or the end of the line" } else { "`,` or the end of the line" };
    if p.at(Kind::End) { Ok(()) } else { Err(p.expected(wanted)) }
}

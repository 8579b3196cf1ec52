//! Statements, where they end, and how the parser finds the next one after an error.

use ltlskel_model::ClaimKind;

use super::declaration_grammar::{
    declaration, definition, definition_keyword, no_signal_name, outputs_named,
};
use super::formula_grammar::{
    Wanted, binary_operator, expression, is_operator_word, starts_operand,
};
use crate::problem::closest;
use crate::tree::{Kind, Parser, Token};
use crate::{Code, Problem, TextEdit, allow};

const KEYWORDS: [(&str, Kind); 7] = [
    ("inputs", Kind::Inputs),
    ("outputs", Kind::Outputs),
    ("timing", Kind::Timing),
    ("assume", Kind::Assumption),
    ("guarantee", Kind::Guarantee),
    ("allow", Kind::Allow),
    ("group_order", Kind::GroupOrder),
];

/// Parses one statement, or the trivia at the end of the text.
pub(crate) fn parse_statement(p: &mut Parser) {
    let mark = p.mark();
    if p.at(Kind::End) || p.eat(Kind::Semicolon) {
        return;
    }
    let first = p.peek();
    let keyword = keyword(p).or_else(|| definition_keyword(p)).or_else(|| claim_keyword(p));
    let kind = keyword.unwrap_or(if at_unit(p) { Kind::Unit } else { Kind::Guarantee });
    if keyword.is_some() {
        p.bump_as(Kind::Keyword);
        p.eat(Kind::Colon);
    }
    let parsed = match kind {
        Kind::Inputs | Kind::Outputs => declaration(p),
        Kind::Parameter | Kind::TypeDefinition | Kind::Definition => definition(p, kind),
        Kind::Timing => timing(p),
        Kind::Allow => allow(p),
        Kind::Unit => unit(p),
        Kind::GroupOrder => group_order(p),
        _ => labelled_formula(p),
    };
    if let Err(problem) = parsed.and_then(|()| end(p, kind)) {
        let misspelt = misspelt_keyword(p, first).filter(|_| keyword.is_none());
        p.report(misspelt.unwrap_or(problem));
        skip_rest(p, first);
    }
    p.eat(Kind::Semicolon);
    p.wrap(mark, kind);
}

/// The kind of statement that the next word starts, unless an operator shows it to be a signal.
pub(super) fn keyword(p: &mut Parser) -> Option<Kind> {
    let word = p.peek().text;
    let &(_, kind) = KEYWORDS.iter().find(|it| it.0 == word)?;
    let is_signal = match p.nth(1).kind {
        Kind::Equals => p.nth(2).kind == Kind::Number,
        next => next.binary_op().is_some() || next.is_comparison() || next == Kind::Prime,
    };
    (!is_signal && label_length(p).is_none_or(|length| length == 1)).then_some(kind)
}

/// `assert` and `possible` are keywords only where a signal, a definition or the name of a statement
/// could not stand: before a name with its `:`, or before a formula, on the same line.
fn claim_keyword(p: &mut Parser) -> Option<Kind> {
    ClaimKind::of_keyword(p.peek().text)?;
    let (word, next) = (p.peek(), p.nth(1));
    let is_call = next.kind == Kind::LeftParen && next.range.start() == word.range.end();
    let is_label = is_name(next) && p.nth(2).kind == Kind::Colon;
    let is_operator = is_operator_word(next) || next.text == "in";
    let is_formula = starts_operand(next) && !is_operator && !is_call;
    (!next.starts_line && (is_label || is_formula)).then_some(Kind::Claim)
}

/// Whether a statement that begins with `text` could be taken for another kind of statement.
pub fn starts_with_keyword(text: &str) -> bool {
    let word = text.split([' ', ':']).next();
    KEYWORDS.iter().any(|it| Some(it.0) == word) || word == Some("when")
}

fn at_unit(p: &mut Parser) -> bool {
    p.at(Kind::LeftBracket) && p.nth(1).text == "spec_unit"
}

pub(super) fn is_name(token: Token) -> bool {
    matches!(token.kind, Kind::Name | Kind::Quoted)
}

/// How many tokens make up the name of a statement, if one comes next with its `:`. There are
/// several in a name such as `REQ-7.1`.
pub(super) fn label_length(p: &mut Parser) -> Option<usize> {
    const LONGEST: usize = 32;
    let is_word = |token: Token| token.text.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let mut last = p.peek();
    if last.kind == Kind::Quoted {
        return (p.nth(1).kind == Kind::Colon).then_some(1);
    }
    if !is_word(last) || last.kind == Kind::Number {
        return None;
    }
    for length in 1..=LONGEST {
        let next = p.nth(length);
        if next.kind == Kind::Colon {
            return is_word(last).then_some(length);
        }
        let is_joined = next.range.start() == last.range.end();
        if !is_joined || !(is_word(next) || matches!(next.text, "-" | ".")) {
            return None;
        }
        last = next;
    }
    None
}

/// Whether a line starts here that could not be the rest of an unfinished statement.
pub(super) fn at_fresh_statement(p: &mut Parser) -> bool {
    if !p.peek().starts_line {
        return false;
    }
    let has_more =
        |next: Token| !next.starts_line && (starts_operand(next) || next.kind == Kind::Equals);
    // `type x y` may go on a list of names, but not with `=` or `(` after the name.
    let defines = definition_keyword(p).is_some()
        && matches!(p.nth(2).kind, Kind::Equals | Kind::LeftParen)
        && !p.nth(2).starts_line;
    defines
        || at_unit(p)
        || label_length(p).is_some()
        || (keyword(p).is_some() && has_more(p.nth(1)))
}

fn end(p: &mut Parser, kind: Kind) -> Result<(), Problem> {
    let next = p.peek();
    if next.starts_line || next.kind == Kind::Semicolon || kind == Kind::Unit {
        return Ok(());
    }
    Err(match kind {
        Kind::Inputs | Kind::Outputs => no_signal_name(p),
        Kind::Timing | Kind::Parameter | Kind::TypeDefinition => {
            p.expected("the end of the statement")
        }
        _ if next.kind == Kind::RightParen => {
            Problem::new(Code::Syntax, next.range, "this `)` has no `(`")
                .fix("Remove the `)`", vec![TextEdit::replace(next.range, "")])
        }
        _ => super::formula_grammar::unexpected(p, "an operator or the end of the statement"),
    })
}

/// `input a` fails as a formula right after its first word, which is then the real fault.
fn misspelt_keyword(p: &mut Parser, first: Token) -> Option<Problem> {
    if p.previous() != first.range || first.kind != Kind::Name {
        return None;
    }
    if p.syntax().advice_on(first.text).is_some() {
        return None;
    }
    let keyword = closest(
        first.text,
        KEYWORDS
            .map(|it| it.0)
            .into_iter()
            .chain(["param", "type", "define", "assert", "possible"]),
    )?;
    if keyword == first.text {
        return Some(p.expected("a name"));
    }
    let message = format!("`{}` is not a keyword; did you mean `{keyword}`?", first.text);
    let edit = TextEdit::replace(first.range, keyword);
    let problem = Problem::new(Code::Syntax, first.range, message);
    Some(problem.fix(format!("Change to `{keyword}`"), vec![edit]))
}

/// Skips to the `;`, or to the first line that does not look like more of the same statement.
fn skip_rest(p: &mut Parser, first: Token) {
    // Between the braces of a SERE, `;` is an operator.
    let (mut skipped, mut unfinished, mut in_braces) = (None, false, false);
    while !p.at(Kind::End) && (in_braces || !p.at(Kind::Semicolon)) {
        let token = p.peek();
        let is_operator = binary_operator(token).is_some();
        let goes_on = unfinished || is_operator || token.kind == Kind::RightParen;
        if token.starts_line && token.range != first.range && (!goes_on || at_fresh_statement(p)) {
            break;
        }
        unfinished = is_operator || matches!(token.kind, Kind::LeftParen | Kind::Comma);
        in_braces = token.kind == Kind::LeftBrace || (in_braces && token.kind != Kind::RightBrace);
        skipped.get_or_insert_with(|| p.mark());
        p.skip();
    }
    if let Some(mark) = skipped {
        p.wrap(mark, Kind::Error);
    }
}

fn word(p: &mut Parser, words: &[&str], wanted: &str) -> Result<(), Problem> {
    if !words.contains(&p.peek().text) {
        return Err(p.expected(wanted));
    }
    p.bump_as(Kind::Keyword);
    Ok(())
}

fn timing(p: &mut Parser) -> Result<(), Problem> {
    word(p, &["mealy", "moore"], "`mealy` or `moore`")
}

fn allow(p: &mut Parser) -> Result<(), Problem> {
    let is_open = allow::kind(p)?;
    outputs_named(p)?;
    let (next, after) = (p.peek(), p.nth(1));
    if next.text == "when" && (!next.starts_line || (!after.starts_line && starts_operand(after))) {
        allow::when(p, is_open)?;
        expression(p, Wanted::Formula)?;
    }
    Ok(())
}

fn unit(p: &mut Parser) -> Result<(), Problem> {
    p.bump();
    p.bump_as(Kind::Keyword);
    while !p.peek().starts_line && !p.at(Kind::RightBracket) {
        p.bump();
    }
    p.expect(Kind::RightBracket, "`]`")
}

/// The order in which Acacia+ combines its units, which does not change the meaning.
fn group_order(p: &mut Parser) -> Result<(), Problem> {
    p.expect(Kind::Equals, "`=`")?;
    let mut depth = 0_usize;
    loop {
        match p.peek().kind {
            Kind::LeftParen => depth += 1,
            Kind::RightParen if depth > 0 => depth -= 1,
            Kind::Name | Kind::Number | Kind::Comma if !at_fresh_statement(p) => {}
            _ if depth > 0 => return Err(p.expected("a unit's name or `)`")),
            _ => return Err(p.expected("`FLAT`, `BINARY` or units in parentheses")),
        }
        p.bump();
        if depth == 0 {
            return Ok(());
        }
    }
}

fn labelled_formula(p: &mut Parser) -> Result<(), Problem> {
    if let Some(length) = label_length(p) {
        let mark = p.mark();
        let kind = if p.at(Kind::Quoted) { Kind::Quoted } else { Kind::Name };
        p.bump_joined(length, kind);
        p.bump();
        p.wrap(mark, Kind::Label);
    }
    expression(p, Wanted::Formula)
}

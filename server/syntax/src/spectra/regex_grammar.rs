//! Regular expressions over steps.
//!
//! Concatenation, `&` and `|` have one precedence and group to the left, so a row of them is one flat
//! node. Only parentheses and `~` nest, and their depth is limited.

use super::expression_grammar::{at_declaration, atom, expression};
use crate::limits::MAX_REGEX_DEPTH;
use crate::tree::{Kind, Parser};
use crate::{Code, Problem, TextRange};

pub fn regex_too_deep(range: TextRange) -> Problem {
    let message =
        format!("the regular expression is nested deeper than the limit of {MAX_REGEX_DEPTH}");
    Problem::new(Code::Limit, range, message)
}

pub(super) fn regex(p: &mut Parser) -> Result<(), Problem> {
    row(p, 0)
}

fn row(p: &mut Parser, depth: usize) -> Result<(), Problem> {
    let mark = p.mark();
    repeated(p, depth)?;
    while p.eat(Kind::And) || p.eat(Kind::Or) || at_regex(p) {
        repeated(p, depth)?;
    }
    p.wrap(mark, Kind::Regex);
    Ok(())
}

fn at_regex(p: &mut Parser) -> bool {
    use Kind::*;
    matches!(p.peek().kind, LeftBracket | LeftParen | Complement | Name) && !at_declaration(p)
}

fn repeated(p: &mut Parser, depth: usize) -> Result<(), Problem> {
    let mark = p.mark();
    primary(p, depth)?;
    match p.peek().kind {
        Kind::Times | Kind::Plus | Kind::Question => p.bump(),
        Kind::LeftBrace => counts(p)?,
        _ => return Ok(()),
    }
    p.wrap(mark, Kind::Repetition);
    Ok(())
}

/// `{n}`, `{least,}` or `{least, most}`
fn counts(p: &mut Parser) -> Result<(), Problem> {
    let mark = p.mark();
    p.bump();
    atom(p, "a number")?;
    if p.eat(Kind::Comma) && !p.at(Kind::RightBrace) {
        atom(p, "a number")?;
    }
    p.expect(Kind::RightBrace, "`}`")?;
    p.wrap(mark, Kind::Bound);
    Ok(())
}

fn primary(p: &mut Parser, depth: usize) -> Result<(), Problem> {
    let (mark, token) = (p.mark(), p.peek());
    if depth > MAX_REGEX_DEPTH {
        return Err(regex_too_deep(token.range));
    }
    if p.eat(Kind::Complement) {
        primary(p, depth + 1)?;
        p.wrap(mark, Kind::Prefix);
    } else if p.eat(Kind::LeftParen) {
        if !p.at(Kind::RightParen) {
            row(p, depth + 1)?;
        }
        p.expect(Kind::RightParen, "`)`")?;
        p.wrap(mark, Kind::Parenthesized);
    } else if p.eat(Kind::LeftBracket) {
        expression(p)?;
        p.expect(Kind::RightBracket, "an operator or `]`")?;
        p.wrap(mark, Kind::Step);
    } else if token.kind == Kind::Name {
        atom(p, "a regular expression")?;
    } else {
        return Err(p.expected("a regular expression such as `[a & b]`"));
    }
    Ok(())
}

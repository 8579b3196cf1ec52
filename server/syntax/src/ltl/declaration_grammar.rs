//! Lists of signals with their sizes and types, and `param`, `type` and `define`.
//!
//! Each of these forms was an error in the first release, so no older text changes its meaning.

use super::formula_grammar::{
    Wanted, at_index, expression, is_operator_word, is_prefix_word, list, term_or_range,
};
use super::grammar::{at_fresh_statement, is_name, keyword, label_length};
use crate::tree::{Kind, Parser};
use crate::{Code, Problem};

/// The kind of definition that starts here. Its keyword is one only before a name on its line.
pub(super) fn definition_keyword(p: &mut Parser) -> Option<Kind> {
    let kind = match p.peek().text {
        "param" => Kind::Parameter,
        "type" => Kind::TypeDefinition,
        "define" => Kind::Definition,
        _ => return None,
    };
    // `type U b` is a formula, and `type U = …` is not.
    let name = p.nth(1);
    let is_operator = is_operator_word(name) && p.nth(2).kind != Kind::Equals;
    (is_name(name) && !name.starts_line && !is_operator).then_some(kind)
}

/// What follows `param`, `type` or `define`.
pub(super) fn definition(p: &mut Parser, kind: Kind) -> Result<(), Problem> {
    p.declares_types |= kind != Kind::Definition;
    p.bump();
    if kind == Kind::Definition && !p.peek().starts_line && p.eat(Kind::LeftParen) {
        p.expect(Kind::Name, "the name of an argument")?;
        while p.eat(Kind::Comma) {
            p.expect(Kind::Name, "the name of an argument")?;
        }
        p.expect(Kind::RightParen, "`,` or `)`")?;
    }
    p.expect(Kind::Equals, "`=`")?;
    if at_fresh_statement(p) || p.at(Kind::End) {
        return Err(p.expected(if kind == Kind::TypeDefinition { "a type" } else { "a value" }));
    }
    let mark = p.mark();
    let parsed = match kind {
        Kind::Parameter => expression(p, Wanted::Term),
        Kind::TypeDefinition => signal_type(p),
        _ => expression(p, Wanted::FormulaOrTerm),
    };
    p.wrap(mark, Kind::Case);
    parsed
}

/// `{a, b}`, `lo..hi`, or the name of a type.
fn signal_type(p: &mut Parser) -> Result<(), Problem> {
    if !p.at(Kind::LeftBrace) {
        return term_or_range(p);
    }
    list(p, Kind::Enumeration, |p| {
        if !is_name(p.peek()) || at_fresh_statement(p) {
            return Err(p.expected("the name of a value"));
        }
        p.bump();
        Ok(())
    })
}

/// What follows `inputs` or `outputs`. Only a comma carries the list over a line break.
pub(super) fn declaration(p: &mut Parser) -> Result<(), Problem> {
    let next = p.peek();
    let has_names = if next.starts_line {
        // The list may be empty, so the next line belongs to it only if it looks like a list.
        let after = p.nth(1);
        let is_list = after.starts_line || matches!(after.kind, Kind::Comma | Kind::Semicolon);
        is_name(next) && (is_list || at_array(p) || at_type(p, false)) && keyword(p).is_none()
    } else {
        next.kind != Kind::Semicolon
    };
    if !has_names {
        return Ok(());
    }
    loop {
        if !is_name(p.peek()) || (at_fresh_statement(p) && !at_type(p, true)) {
            return Err(no_signal_name(p));
        }
        let mark = p.mark();
        p.bump();
        if at_index(p) || (p.at(Kind::Colon) && !p.peek().starts_line) {
            p.declares_types = true;
            let parsed = sizes_and_type(p);
            p.wrap(mark, Kind::Declaration);
            parsed?;
        }
        let next = p.peek();
        if !p.eat(Kind::Comma) && (next.starts_line || !is_name(next)) {
            return Ok(());
        }
    }
}

/// Whether `name[size]` comes next, with the end of the item after it. `X[2] a` is a formula.
fn at_array(p: &mut Parser) -> bool {
    let is_operator = is_prefix_word(p.peek().text);
    p.nth(1).kind == Kind::LeftBracket && !p.nth(1).starts_line && !is_operator
}

/// Whether `name:` and a type come next, and not a statement's name and a formula. `name: word`
/// could be either, and is a signal only where `is_signal_due`.
fn at_type(p: &mut Parser, is_signal_due: bool) -> bool {
    if label_length(p) != Some(1) || keyword(p).is_some() {
        return false;
    }
    let after = p.nth(3);
    match p.nth(2).kind {
        Kind::LeftBrace | Kind::Minus => true,
        Kind::Name | Kind::Quoted | Kind::Number => {
            let ends = after.starts_line || after.kind == Kind::Semicolon;
            matches!(after.kind, Kind::Dots | Kind::Comma)
                || (is_signal_due && (ends || after.kind == Kind::Minus || after.text == "+"))
        }
        _ => false,
    }
}

fn sizes_and_type(p: &mut Parser) -> Result<(), Problem> {
    subscripts(p)?;
    if p.peek().starts_line || !p.eat(Kind::Colon) {
        return Ok(());
    }
    if p.peek().starts_line && !p.at(Kind::LeftBrace) {
        return Err(p.expected("a type such as `0..7` or `{idle, busy}`"));
    }
    signal_type(p)
}

/// Any number of `[term]`.
fn subscripts(p: &mut Parser) -> Result<(), Problem> {
    while at_index(p) {
        p.bump();
        expression(p, Wanted::Term)?;
        p.expect(Kind::RightBracket, "`]`")?;
    }
    Ok(())
}

/// The signals of an `allow`, up to its `when`.
pub(super) fn outputs_named(p: &mut Parser) -> Result<(), Problem> {
    loop {
        if !is_name(p.peek()) || at_fresh_statement(p) {
            return Err(no_signal_name(p));
        }
        let mark = p.mark();
        p.bump();
        if at_index(p) {
            let parsed = subscripts(p);
            p.wrap(mark, Kind::Index);
            parsed?;
        }
        let next = p.peek();
        if !p.eat(Kind::Comma) && (next.starts_line || !is_name(next) || next.text == "when") {
            return Ok(());
        }
    }
}

pub(super) fn no_signal_name(p: &mut Parser) -> Problem {
    let (token, syntax) = (p.peek(), p.syntax());
    if token.starts_line || syntax.keyword(token.text).is_none() {
        return p.expected("a signal name");
    }
    let (word, tool) = (token.text, syntax.tool());
    let message =
        format!("`{word}` is a keyword in {tool}'s syntax; as a name, write `\"{word}\"`");
    Problem::new(Code::Syntax, token.range, message)
}

//! Declarations and their constraints.
//!
//! A declaration or a constraint with an error becomes an `Error` node as a whole, so every other
//! node is well formed.

use super::expression_grammar::{
    at_declaration, dimensions, expression, range, starts_operand, variable_type,
};
use super::regex_grammar::regex;
use super::words;
use crate::limits::MAX_REGEX_DEPTH;
use crate::problem::{closest, excerpt};
use crate::tree::{Kind, Mark, Nesting, Parser};
use crate::{Code, Problem, TextEdit};

type Parsed = Result<(), Problem>;

pub(crate) fn parse_file(p: &mut Parser) {
    // One `define` or `regexp` serves all the definitions that follow it.
    let mut list = Kind::Definition;
    while !p.at(Kind::End) {
        let (mark, first) = (p.mark(), p.peek());
        let kind = if at_definition(p) {
            Some(list)
        } else {
            words::declaration(first.text).inspect(|_| p.bump_as(Kind::Keyword))
        };
        if let Some(kind @ (Kind::Definition | Kind::RegexDefinition)) = kind {
            list = kind;
        }
        let parsed = match kind {
            Some(kind) => declaration(p, kind),
            None => Err(no_declaration(p)),
        };
        match parsed {
            Ok(kind) => p.wrap(mark, kind),
            Err(problem) => {
                p.report(problem);
                if kind.is_none() || p.offset() <= first.range.start() {
                    p.skip();
                }
                skip_to_declaration(p, mark);
            }
        }
    }
    p.mark();
}

fn at_definition(p: &mut Parser) -> bool {
    let (name, next) = (p.peek(), p.nth(1).kind);
    let is_table = next == Kind::LeftBracket && !words::starts_declaration(name.text);
    name.kind == Kind::Name && (next == Kind::Assign || is_table)
}

fn no_declaration(p: &mut Parser) -> Problem {
    let word = p.peek();
    if word.text.starts_with("@feature") {
        let message = "the features of Spectra's product lines are not supported";
        return Problem::new(Code::Unsupported, word.range, message);
    }
    let wanted = "a declaration such as `env`, `sys`, `define`, `asm` or `gar`";
    let found = excerpt(word.text);
    let Some(near) = closest(word.text, words::DECLARATIONS.map(|it| it.0)) else {
        return p.expected_here(wanted);
    };
    Problem::new(
        Code::Syntax,
        word.range,
        format!("`{found}` is no keyword; did you mean `{near}`?"),
    )
    .fix(format!("Change to `{near}`"), vec![TextEdit::replace(word.range, near)])
}

fn skip_to_declaration(p: &mut Parser, mark: Mark) {
    while !p.at(Kind::End) && !at_declaration(p) {
        let is_definition = p.at(Kind::Name) && p.nth(1).kind == Kind::Assign;
        if is_definition {
            break;
        }
        p.skip();
    }
    p.wrap(mark, Kind::Error);
}

/// All of a declaration after its keyword. It gives the kind of the node.
fn declaration(p: &mut Parser, kind: Kind) -> Result<Kind, Problem> {
    match kind {
        Kind::Import => p.expect(Kind::Quoted, "the path of a file, in quotes")?,
        Kind::Module => {
            let mark = p.mark();
            name(p, "the name of the spec")?;
            p.wrap(mark, Kind::Label);
        }
        Kind::Predicate => predicate(p)?,
        Kind::Pattern => pattern(p)?,
        Kind::Monitor => {
            variable(p)?;
            block(p, constraint)?;
        }
        Kind::Counter => counter(p)?,
        _ => {
            let kind = statement(p, kind)?;
            return semicolon(p).map(|()| kind);
        }
    }
    Ok(kind)
}

/// The declarations that end with a semicolon, up to that.
fn statement(p: &mut Parser, kind: Kind) -> Result<Kind, Problem> {
    match kind {
        Kind::Inputs | Kind::Outputs | Kind::Auxiliary => variable(p)?,
        Kind::TypeDefinition => {
            name(p, "the name of the type")?;
            p.expect(Kind::Equals, "`=`")?;
            body(p, variable_type)?;
        }
        Kind::Definition | Kind::RegexDefinition => {
            name(p, "a name")?;
            dimensions(p)?;
            p.expect(Kind::Assign, "`:=`")?;
            match kind {
                Kind::RegexDefinition => regex(p)?,
                _ if p.at(Kind::LeftBrace) => body(p, table)?,
                _ => body(p, expression)?,
            }
        }
        Kind::Weight => {
            label(p)?;
            p.eat(Kind::Minus);
            p.expect(Kind::Number, "a number")?;
            body(p, expression)?;
        }
        Kind::RegexTest => {
            label(p)?;
            regex(p)?;
        }
        _ => return assumption_or_guarantee(p, kind),
    }
    Ok(kind)
}

fn assumption_or_guarantee(p: &mut Parser, kind: Kind) -> Result<Kind, Problem> {
    label(p)?;
    let (word, next) = (p.peek(), p.nth(1));
    let has_operand =
        starts_operand(next) || matches!(next.kind, Kind::LeftBracket | Kind::Complement);
    match word.text {
        "trig" if has_operand => {
            let mark = p.mark();
            p.bump_as(Kind::Keyword);
            regex(p)?;
            p.expect(Kind::Obliges, "`|=>`")?;
            regex(p)?;
            p.wrap(mark, Kind::TriggerRule);
        }
        "GEF" if has_operand && kind == Kind::Guarantee => {
            p.bump_as(Kind::Keyword);
            return regex(p).map(|()| Kind::Existential);
        }
        "GE" if starts_operand(next) && kind == Kind::Guarantee => {
            p.bump_as(Kind::Keyword);
            return separated(p, expression).map(|()| Kind::Existential);
        }
        _ => constraint(p)?,
    }
    Ok(kind)
}

/// `name:` or `name{Int(0..3) i}:`, if there is one.
fn label(p: &mut Parser) -> Parsed {
    let has_parameters = p.nth(1).kind == Kind::LeftBrace && p.nth(2).kind != Kind::Number;
    if !p.at(Kind::Name) || (p.nth(1).kind != Kind::Colon && !has_parameters) {
        return Ok(());
    }
    let mark = p.mark();
    p.bump();
    p.wrap(mark, Kind::Label);
    if p.eat(Kind::LeftBrace) {
        separated(p, variable)?;
        p.expect(Kind::RightBrace, "`,` or `}`")?;
    }
    p.expect(Kind::Colon, "`:`")
}

/// An expression or `regexp(…)`, perhaps after a keyword such as `alw`.
fn constraint(p: &mut Parser) -> Parsed {
    let mark = p.mark();
    if words::modality(p.peek().text).is_some() && starts_operand(p.nth(1)) {
        p.bump_as(Kind::Keyword);
    }
    let enclosing =
        (0..MAX_REGEX_DEPTH).take_while(|&it| p.nth(it).kind == Kind::LeftParen).count();
    if p.nth(enclosing).text == "regexp" && p.nth(enclosing + 1).kind == Kind::LeftParen {
        (0..enclosing).for_each(|_| p.bump());
        p.bump_as(Kind::Keyword);
        p.bump();
        regex(p)?;
        (0..=enclosing).try_for_each(|_| p.expect(Kind::RightParen, "`)`"))?;
    } else {
        expression(p)?;
    }
    p.wrap(mark, Kind::Entry);
    Ok(())
}

fn predicate(p: &mut Parser) -> Parsed {
    name(p, "the name of the predicate")?;
    parameters(p, variable)?;
    if p.eat(Kind::LeftBrace) {
        body(p, expression)?;
        return p.expect(Kind::RightBrace, "an operator or `}`");
    }
    p.expect(Kind::Colon, "`:`")?;
    body(p, expression)?;
    semicolon(p)
}

fn pattern(p: &mut Parser) -> Parsed {
    name(p, "the name of the pattern")?;
    parameters(p, |p| {
        let mark = p.mark();
        name(p, "the name of a parameter")?;
        p.wrap(mark, Kind::Declaration);
        Ok(())
    })?;
    block(p, |p| {
        if p.peek().text != "var" {
            return constraint(p);
        }
        let mark = p.mark();
        p.bump_as(Kind::Keyword);
        variable(p)?;
        p.wrap(mark, Kind::Auxiliary);
        Ok(())
    })
}

fn counter(p: &mut Parser) -> Parsed {
    let declaration = p.mark();
    name(p, "the name of the counter")?;
    let ty = p.mark();
    range(p)?;
    p.wrap(ty, Kind::Type);
    p.wrap(declaration, Kind::Declaration);
    block(p, counter_rule)
}

/// `inc: formula` or `overflow: keep`, or else an initial constraint.
fn counter_rule(p: &mut Parser) -> Parsed {
    let (mark, word) = (p.mark(), p.peek());
    if p.nth(1).kind != Kind::Colon {
        return constraint(p);
    }
    if !matches!(word.text, "inc" | "dec" | "reset" | "overflow" | "underflow") {
        return Err(p.expected_here("`inc`, `dec`, `reset`, `overflow` or `underflow`"));
    }
    p.bump_as(Kind::Keyword);
    p.bump();
    match (word.text, p.peek().text) {
        ("inc" | "dec" | "reset", _) => expression(p)?,
        (_, "keep" | "modulo" | "false") => p.bump_as(Kind::Keyword),
        _ => return Err(p.expected("`keep`, `modulo` or `false`")),
    }
    p.wrap(mark, Kind::Field);
    Ok(())
}

/// `{ item; item; }`. After an error in one item, it goes on with the next.
fn block(p: &mut Parser, item: fn(&mut Parser) -> Parsed) -> Parsed {
    let brace = p.peek().range;
    p.expect(Kind::LeftBrace, "`{`")?;
    while !p.eat(Kind::RightBrace) {
        if p.at(Kind::End) || at_declaration(p) {
            return Err(Problem::new(Code::Syntax, brace, "this `{` is never closed"));
        }
        let mark = p.mark();
        let Err(problem) = item(p).and_then(|()| semicolon(p)) else { continue };
        p.report(problem);
        // A `}` within a line more likely ends a set or an enumeration than the block.
        while !p.at(Kind::End) && !at_declaration(p) && !p.eat(Kind::Semicolon) {
            if p.at(Kind::RightBrace) && (p.peek().starts_line || p.nth(1).starts_line) {
                break;
            }
            p.skip();
        }
        p.wrap(mark, Kind::Error);
    }
    Ok(())
}

/// `{1, 2}` or `{{1, 2}, {3, 4}}`: the values of a `define` with dimensions.
fn table(p: &mut Parser) -> Parsed {
    let mut nesting = Nesting::default();
    loop {
        while p.at(Kind::LeftBrace) {
            let mark = p.mark();
            nesting.open_bracket(p, mark, Kind::Set)?;
            p.bump();
        }
        expression(p)?;
        while !p.eat(Kind::Comma) {
            p.expect(Kind::RightBrace, "`,` or `}`")?;
            nesting.close(p);
            if nesting.kinds().next().is_none() {
                return Ok(());
            }
        }
    }
}

/// A type and a name.
fn variable(p: &mut Parser) -> Parsed {
    let mark = p.mark();
    variable_type(p)?;
    name(p, "a name")?;
    if p.at(Kind::LeftBracket) {
        let message = "in Spectra the size follows the type, as in `boolean[4] request`";
        return Err(Problem::new(Code::Syntax, p.peek().range, message));
    }
    p.wrap(mark, Kind::Declaration);
    Ok(())
}

fn parameters(p: &mut Parser, parameter: fn(&mut Parser) -> Parsed) -> Parsed {
    if !p.eat(Kind::LeftParen) || p.eat(Kind::RightParen) {
        return Ok(());
    }
    separated(p, parameter)?;
    p.expect(Kind::RightParen, "`,` or `)`")
}

fn separated(p: &mut Parser, item: fn(&mut Parser) -> Parsed) -> Parsed {
    item(p)?;
    while p.eat(Kind::Comma) {
        item(p)?;
    }
    Ok(())
}

fn body(p: &mut Parser, content: fn(&mut Parser) -> Parsed) -> Parsed {
    let mark = p.mark();
    content(p)?;
    p.wrap(mark, Kind::Case);
    Ok(())
}

fn name(p: &mut Parser, wanted: &str) -> Parsed {
    if at_declaration(p) || words::constant(p.peek().text).is_some() {
        return Err(p.expected(wanted));
    }
    p.expect(Kind::Name, wanted)
}

fn semicolon(p: &mut Parser) -> Parsed {
    let (end, is_last_on_line) = (p.previous().end(), p.peek().starts_line);
    p.expect(Kind::Semicolon, "`;`").map_err(|problem| match is_last_on_line {
        true => problem.fix("Add `;`", vec![TextEdit::insert(end, ";")]),
        false => problem,
    })
}

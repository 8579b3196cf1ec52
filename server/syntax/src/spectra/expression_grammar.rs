//! Expressions and types, parsed by Spectra's own precedence with a stack on the heap.

use super::words::{self, Modality};
use crate::tree::{Kind, Mark, Nesting, Parser, Token};
use crate::{Code, Problem, TextEdit};

const QUANTIFIER_POWER: u8 = 1;
const MEMBERSHIP_POWER: u8 = 2;
const PREFIX_POWER: u8 = 12;

/// How tightly a binary operator binds. Only `->` groups to the right.
fn infix_power(kind: Kind) -> Option<u8> {
    use Kind::*;
    Some(match kind {
        Since | Trigger => 11,
        Times | Divide => 10,
        Plus | Minus => 9,
        Modulo => 8,
        Equals | Equal | Unequal | Less | AtMost | Greater | AtLeast => 7,
        And => 6,
        Or | Xor => 5,
        Iff => 4,
        Implies => 3,
        _ => return None,
    })
}

/// Whether `token` can start an operand, which makes an operator of a word such as `G` before it.
pub(super) fn starts_operand(token: Token) -> bool {
    match token.kind {
        Kind::Name => words::infix_operator(token.text).is_none(),
        kind => matches!(kind, Kind::Number | Kind::LeftParen | Kind::Not | Kind::Minus),
    }
}

/// Whether a declaration starts here, and so an unfinished one before it has ended.
pub(super) fn at_declaration(p: &mut Parser) -> bool {
    let (word, next) = (p.peek(), p.nth(1));
    match words::declaration(word.text) {
        Some(Kind::Assumption | Kind::Guarantee) => true,
        Some(_) => {
            let is_name = next.kind == Kind::Name && next.text != "in" && starts_operand(next);
            word.starts_line && (is_name || matches!(next.kind, Kind::LeftBrace | Kind::Quoted))
        }
        None => false,
    }
}

pub(crate) fn expression(p: &mut Parser) -> Result<(), Problem> {
    Stack { nesting: Nesting::default(), is_in_type: false, is_temporal: false }.parse(p)
}

/// The formula of a claim. In it the keywords of constraints, and `eventually`, are operators that
/// reach as far right as they can.
pub(crate) fn temporal_expression(p: &mut Parser) -> Result<(), Problem> {
    if words::modality(p.peek().text) == Some(Modality::Initial) && starts_operand(p.nth(1)) {
        p.bump_as(Kind::Keyword);
    }
    Stack { nesting: Nesting::default(), is_in_type: false, is_temporal: true }.parse(p)
}

/// `Prefixes` stands for `G F`.
fn temporal_operator(word: &str) -> Option<Kind> {
    match words::modality(word) {
        Some(Modality::Always | Modality::Transition) => Some(Kind::Globally),
        Some(Modality::Justice) => Some(Kind::Prefixes),
        Some(Modality::Initial) | None => (word == "eventually").then_some(Kind::Finally),
    }
}

/// A type, with its dimensions.
pub(super) fn variable_type(p: &mut Parser) -> Result<(), Problem> {
    let (mark, first) = (p.mark(), p.peek());
    match (first.kind, first.text) {
        (_, "boolean") => p.bump_as(Kind::Keyword),
        (_, "Int") => {
            p.bump_as(Kind::Keyword);
            range(p)?;
        }
        (Kind::LeftBrace, _) => enumeration(p)?,
        (Kind::Name, _) if !at_declaration(p) => p.bump(),
        _ => return Err(p.expected("a type such as `boolean`, `Int(0..3)` or `{IDLE, BUSY}`")),
    }
    dimensions(p)?;
    p.wrap(mark, Kind::Type);
    Ok(())
}

/// `(low..high)`
pub(super) fn range(p: &mut Parser) -> Result<(), Problem> {
    p.expect(Kind::LeftParen, "`(`")?;
    let mark = p.mark();
    size(p)?;
    p.expect(Kind::Dots, "`..`")?;
    size(p)?;
    p.wrap(mark, Kind::Range);
    p.expect(Kind::RightParen, "`)`")
}

/// `[size]`, any number of times.
pub(super) fn dimensions(p: &mut Parser) -> Result<(), Problem> {
    while p.at(Kind::LeftBracket) {
        let mark = p.mark();
        p.bump();
        size(p)?;
        p.expect(Kind::RightBracket, "`]`")?;
        p.wrap(mark, Kind::Bound);
    }
    Ok(())
}

/// A size holds no quantifier and so no type, which keeps this recursion one level deep.
fn size(p: &mut Parser) -> Result<(), Problem> {
    Stack { nesting: Nesting::default(), is_in_type: true, is_temporal: false }.parse(p)
}

fn enumeration(p: &mut Parser) -> Result<(), Problem> {
    let mark = p.mark();
    p.bump();
    loop {
        let is_constant = words::constant(p.peek().text).is_some();
        if is_constant || !(p.eat(Kind::Name) || p.eat(Kind::Number)) {
            return Err(p.expected("the name of a value"));
        }
        if !p.eat(Kind::Comma) {
            break;
        }
    }
    p.expect(Kind::RightBrace, "`,` or `}`")?;
    p.wrap(mark, Kind::Enumeration);
    Ok(())
}

/// `{A, B}` or `{1, 3-5}`, after `in`.
fn listed_values(p: &mut Parser) -> Result<(), Problem> {
    let set = p.mark();
    p.expect(Kind::LeftBrace, "`{`")?;
    loop {
        let mark = p.mark();
        atom(p, "a value")?;
        if p.at(Kind::Minus) {
            p.bump_as(Kind::Dots);
            atom(p, "a number")?;
            p.wrap(mark, Kind::Range);
        }
        if !p.eat(Kind::Comma) {
            break;
        }
    }
    p.expect(Kind::RightBrace, "`,` or `}`")?;
    p.wrap(set, Kind::Set);
    Ok(())
}

/// A name, a number or a constant.
pub(super) fn atom(p: &mut Parser, wanted: &str) -> Result<(), Problem> {
    let token = p.peek();
    if !matches!(token.kind, Kind::Name | Kind::Number) || at_declaration(p) {
        return Err(p.expected(wanted));
    }
    p.bump_as(words::constant(token.text).unwrap_or(token.kind));
    Ok(())
}

struct Stack {
    nesting: Nesting,
    is_in_type: bool,
    is_temporal: bool,
}

impl Stack {
    fn parse(&mut self, p: &mut Parser) -> Result<(), Problem> {
        let mut operand = None;
        loop {
            let Some(mark) = operand.take() else {
                operand = self.start_operand(p)?;
                continue;
            };
            let (token, next) = (p.peek(), p.nth(1));
            let kind = words::infix_operator(token.text).unwrap_or(token.kind);
            if let Some(power) = infix_power(kind) {
                refuse_doubled(token)?;
                let groups_right = u8::from(kind == Kind::Implies);
                let left = self.nesting.close_operators(p, power + groups_right, mark);
                self.nesting.open_operator(p, left, Kind::Binary, power)?;
                p.bump_as(kind);
            } else if token.text == "in" || (token.text, next.text) == ("not", "in") {
                operand = Some(self.membership(p, mark)?);
            } else if token.kind == Kind::Dot && words::AGGREGATES.contains(&next.text) {
                p.bump_joined(2, Kind::Aggregate);
                p.wrap(mark, Kind::Postfix);
                operand = Some(mark);
            } else {
                self.nesting.close_operators(p, 1, mark);
                let Some(bracket) = self.nesting.kinds().next() else { return Ok(()) };
                operand = self.within_bracket(p, bracket)?;
            }
        }
    }

    fn membership(&mut self, p: &mut Parser, operand: Mark) -> Result<Mark, Problem> {
        let left = self.nesting.close_operators(p, MEMBERSHIP_POWER, operand);
        self.nesting.open_operator(p, left, Kind::Binary, MEMBERSHIP_POWER)?;
        match p.peek().text {
            "not" => p.bump_joined(2, Kind::NotIn),
            _ => p.bump_as(Kind::In),
        }
        listed_values(p)?;
        self.nesting.close(p);
        Ok(left)
    }

    /// Takes a prefix operator or an opening bracket, or an atom, whose mark it then gives.
    fn start_operand(&mut self, p: &mut Parser) -> Result<Option<Mark>, Problem> {
        let (mark, token, next) = (p.mark(), p.peek(), p.nth(1));
        if matches!(token.text, "forall" | "exists") && p.nth(2).text == "in" && !self.is_in_type {
            self.nesting.open_operator(p, mark, Kind::Quantifier, QUANTIFIER_POWER)?;
            p.bump_as(if token.text == "forall" { Kind::And } else { Kind::Or });
            return binder(p).map(|()| None);
        }
        let prefix = match token.kind {
            Kind::Not | Kind::Minus => Some(token.kind),
            _ => words::prefix_operator(token.text).filter(|_| starts_operand(next)),
        };
        if let Some(kind) = prefix {
            self.nesting.open_operator(p, mark, Kind::Prefix, PREFIX_POWER)?;
            p.bump_as(kind);
            return Ok(None);
        }
        if self.is_temporal
            && let Some(kind) = temporal_operator(token.text).filter(|_| starts_operand(next))
        {
            self.nesting.open_operator(p, mark, Kind::Prefix, QUANTIFIER_POWER)?;
            p.bump_as(kind);
            return Ok(None);
        }
        refuse_modality(token, next)?;
        let is_name = token.kind == Kind::Name && !at_declaration(p);
        let (bracket, length) = match (token.kind, next.kind) {
            (Kind::LeftParen, _) => (Kind::Parenthesized, 1),
            (_, Kind::LeftParen) if is_name => (Kind::Call, 2),
            (_, Kind::LeftBracket) if is_name => (Kind::Index, 2),
            _ => return atom(p, "an expression").map(|()| Some(mark)),
        };
        self.nesting.open_bracket(p, mark, bracket)?;
        (0..length).for_each(|_| p.bump());
        let has_no_arguments = bracket == Kind::Call && p.at(Kind::RightParen);
        if has_no_arguments { self.within_bracket(p, bracket) } else { Ok(None) }
    }

    /// After an operand in a bracket: takes a separator, or the end, and then gives the operand.
    fn within_bracket(&mut self, p: &mut Parser, bracket: Kind) -> Result<Option<Mark>, Problem> {
        match bracket {
            Kind::Call if p.eat(Kind::Comma) => return Ok(None),
            Kind::Call => p.expect(Kind::RightParen, "`,` or `)`")?,
            Kind::Index => {
                p.expect(Kind::RightBracket, "`]`")?;
                if p.eat(Kind::LeftBracket) {
                    return Ok(None);
                }
            }
            _ => p.expect(Kind::RightParen, "an operator or `)`")?,
        }
        Ok(self.nesting.close(p))
    }
}

/// `i in Int(0..3).`
fn binder(p: &mut Parser) -> Result<(), Problem> {
    let mark = p.mark();
    p.expect(Kind::Name, "the name of a variable")?;
    p.bump_as(Kind::In);
    variable_type(p)?;
    p.wrap(mark, Kind::Binder);
    p.expect(Kind::Dot, "`.`")
}

fn refuse_doubled(token: Token) -> Result<(), Problem> {
    let ("&&" | "||" | "==") = token.text else { return Ok(()) };
    let single = &token.text[1..];
    let message = format!("Spectra writes `{}` as `{single}`", token.text);
    Err(Problem::new(Code::Syntax, token.range, message)
        .fix(format!("Change to `{single}`"), vec![TextEdit::replace(token.range, single)]))
}

/// Those who know LTL expect `G` and `GF` to nest.
fn refuse_modality(token: Token, next: Token) -> Result<(), Problem> {
    if words::modality(token.text).is_none() || !starts_operand(next) || next.kind == Kind::Minus {
        return Ok(());
    }
    let message = format!("in Spectra, `{}` stands only at the start of a constraint", token.text);
    Err(Problem::new(Code::Syntax, token.range, message))
}

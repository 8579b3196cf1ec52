//! Formulas, parsed by operator precedence with a stack on the heap.
//!
//! The parser knows no declarations, so that a statement parses the same whatever the rest of the
//! file says. A word such as `S` or `GF` is an operator wherever it can be one, and else a name.
//!
//! `Z`, `T` and `Ⓧ` were only names in the first release. So they are operators only where a name
//! would be an error: a line break beside one of them ends the statement if it can.

use rowan::TextRange;

use super::grammar::{at_fresh_statement, is_name};
use crate::tree::{Kind, Mark, Nesting, Parser, Token};
use crate::{Code, Problem};

const RANGE_SIGNS: [&str; 4] = ["..", ":", ",", "to"];

#[derive(Default)]
struct Stack {
    nesting: Nesting,
    parens: Vec<TextRange>,
}

pub(super) fn formula(p: &mut Parser) -> Result<(), Problem> {
    let mut stack = Stack::default();
    let result = stack.parse(p);
    while stack.nesting.close(p).is_some() {}
    result
}

impl Stack {
    fn parse(&mut self, p: &mut Parser) -> Result<(), Problem> {
        loop {
            let mut operand = self.operand(p)?;
            while !self.parens.is_empty() && p.at(Kind::RightParen) {
                self.nesting.close_operators(p, 1, operand);
                p.bump();
                self.parens.pop();
                operand = self.nesting.close(p).unwrap_or(operand);
                test(p, operand)?;
            }
            let kind = self.infix(p).filter(|_| !at_fresh_statement(p));
            let Some((kind, op)) = kind.and_then(|it| Some((it, it.binds_like()?))) else {
                return self.parens.last().map_or(Ok(()), |&paren| Err(unclosed(p, paren)));
            };
            let binding = p.syntax().binding(op);
            let left = self.nesting.close_operators(p, binding.closes_from(), operand);
            self.nesting.open_operator(p, left, Kind::Binary, binding.power)?;
            p.bump_as(kind);
            refuse_bound(p)?;
        }
    }

    /// The binary operator that comes next, after an operand.
    fn infix(&self, p: &mut Parser) -> Option<Kind> {
        let token = p.peek();
        if token.text != "T" {
            return binary_operator(token);
        }
        let next = p.nth(1);
        let may_be_statement = token.starts_line
            && self.parens.is_empty()
            && (next.starts_line || !starts_operand(next));
        (!may_be_statement).then_some(Kind::Trigger)
    }

    /// Parses prefix operators and opening parentheses, and then an atom, whose mark it gives.
    fn operand(&mut self, p: &mut Parser) -> Result<Mark, Problem> {
        loop {
            let token = p.peek();
            if !(starts_operand(token) || is_name(token)) || at_fresh_statement(p) {
                return Err(unexpected(p, "a formula"));
            }
            let mark = p.mark();
            if token.kind == Kind::LeftParen {
                self.nesting.open_bracket(p, mark, Kind::Parenthesized)?;
                self.parens.push(token.range);

                p.bump();
            } else if let Some(kind) = prefix_operator(p, !self.parens.is_empty()) {
                self.nesting.open_operator(p, mark, Kind::Prefix, u8::MAX)?;
                p.bump_as(kind);
                bound(p)?;
            } else {
                atom(p)?;
                test(p, mark)?;
                return Ok(mark);
            }
        }
    }
}

pub(super) fn binary_operator(token: Token) -> Option<Kind> {
    let kind = if token.kind == Kind::Name { Kind::of_word(token.text)? } else { token.kind };
    kind.binary_op().map(|_| kind)
}

/// Whether a formula can start with `token`, and cannot go on with it.
pub(super) fn starts_operand(token: Token) -> bool {
    match token.kind {
        Kind::Name => binary_operator(token).is_none(),
        Kind::Quoted | Kind::Number | Kind::True | Kind::False | Kind::LeftParen => true,
        kind => kind.unary_op().is_some(),
    }
}

fn prefix_operator(p: &mut Parser, in_parens: bool) -> Option<Kind> {
    let token = p.peek();
    if token.kind != Kind::Name {
        return token.kind.unary_op().map(|_| token.kind);
    }
    let kind = match token.text {
        "Z" => Kind::WeakYesterday,
        word if word.chars().all(is_prefix_letter) => Kind::of_word(word).unwrap_or(Kind::Prefixes),
        _ => return None,
    };
    let next = p.nth(1);
    if kind == Kind::WeakYesterday || !token.text.is_ascii() {
        let has_operand = starts_operand(next) || next.kind == Kind::LeftBracket;
        return (has_operand && (in_parens || !next.starts_line)).then_some(kind);
    }
    let has_operand = match next.kind {
        _ if next.starts_line && kind == Kind::Prefixes => false,
        // In `X R` the `R` is a signal; in `Y R a` the `Y` is.
        Kind::Name if binary_operator(next).is_some() => {
            let after = p.nth(2);
            after.starts_line || !starts_operand(after)
        }
        Kind::LeftBracket | Kind::LeftBrace | Kind::Unknown => true,
        _ => starts_operand(next),
    };
    has_operand.then_some(kind)
}

fn atom(p: &mut Parser) -> Result<(), Problem> {
    let token = p.peek();
    let kind = match token.text {
        "true" | "TRUE" | "1" => Kind::True,
        "false" | "FALSE" | "0" => Kind::False,
        _ if token.kind == Kind::Number => return Err(p.expected("a formula")),
        _ => token.kind,
    };
    p.bump_as(kind);
    Ok(())
}

/// `=0`, `=1` or an overline after the operand that starts at `mark`.
fn test(p: &mut Parser, mark: Mark) -> Result<(), Problem> {
    if p.eat(Kind::Overline) {
        p.wrap(mark, Kind::Test);
    } else if p.eat(Kind::Equals) {
        if !matches!(p.peek().text, "0" | "1") {
            return Err(p.expected("`0` or `1`"));
        }
        p.bump();
        p.wrap(mark, Kind::Test);
    }
    Ok(())
}

/// `[3]`, a range such as `[1..3]` or `[1..]`, or a comparison such as `[<=2]`. Spot's `!` for
/// "strong" means nothing on infinite words.
fn bound(p: &mut Parser) -> Result<(), Problem> {
    if !p.at(Kind::LeftBracket) || at_fresh_statement(p) {
        return Ok(());
    }
    let mark = p.mark();
    p.bump();
    let comparisons = [Kind::AtMost, Kind::Less, Kind::AtLeast, Kind::Greater, Kind::Equals];
    if comparisons.into_iter().any(|it| p.eat(it)) {
        p.expect(Kind::Number, "a number of steps")?;
    } else if !p.at(Kind::Not) {
        let has_first = p.eat(Kind::Number);
        if RANGE_SIGNS.contains(&p.peek().text) && (has_first || p.nth(1).kind == Kind::Number) {
            p.bump_as(Kind::Dots);
            if !p.eat(Kind::Number) && matches!(p.peek().text, "$" | "inf") {
                p.bump_as(Kind::Dollar);
            }
        } else if !has_first {
            return Err(p.expected("a number of steps"));
        }
    }
    p.eat(Kind::Not);
    p.expect(Kind::RightBracket, "`]`")?;
    p.wrap(mark, Kind::Bound);
    Ok(())
}

/// Refuses `a U[1..3] b`, on whose meaning the tools disagree.
fn refuse_bound(p: &mut Parser) -> Result<(), Problem> {
    let is_temporal = matches!(&p.text()[p.previous()], "U" | "W" | "R" | "V" | "M" | "S" | "T");
    if !is_temporal || !p.at(Kind::LeftBracket) || at_fresh_statement(p) {
        return Ok(());
    }
    let message = "a bound on a binary operator is not supported; for `a U[0..2] b`, write \
                   `(a U b) & F[0..2] b`, and likewise with `S` and `O`";
    Err(Problem::new(Code::Unsupported, p.peek().range, message))
}

fn unclosed(p: &mut Parser, paren: TextRange) -> Problem {
    let next = p.peek();
    if !next.starts_line && next.kind != Kind::Semicolon {
        return unexpected(p, "an operator or `)`");
    }
    Problem::new(Code::Syntax, paren, "this `(` is never closed")
        .related(p.previous(), "the statement ends here")
}

/// As `Parser::expected`, but names the constructs of other tools that this language lacks.
pub(super) fn unexpected(p: &mut Parser, wanted: &str) -> Problem {
    let (token, next) = (p.peek(), p.nth(1));
    let message = match (token.kind, token.text) {
        _ if token.starts_line && !p.previous().is_empty() => return p.expected(wanted),
        (Kind::LeftBrace, _) => {
            "SEREs (the regular expressions of PSL, between `{` and `}`) are not supported"
        }
        (Kind::LeftBracket, _) if matches!(next.text, "*" | "+" | "=" | "->") => {
            "SERE repetition (`[*]`, `[+]`, `[=]`, `[->]`) is not supported"
        }
        (_, "∀" | "∃") => "quantified signals are not supported",
        (_, "\\") if matches!(next.text, "forall" | "exists") => {
            "quantified signals are not supported"
        }
        _ => {
            let (mut problem, previous) = (p.expected(wanted), &p.text()[p.previous()]);
            let advice = [token.text, previous].map(|word| p.syntax().advice_on(word));
            problem.message.extend(advice.into_iter().flatten().next());
            return problem;
        }
    };
    Problem::new(Code::Unsupported, token.range, message)
}

/// Whether `letter` is a prefix operator that may be glued to others, or to a name.
pub fn is_prefix_letter(letter: char) -> bool {
    "XFGYHOⓍ".contains(letter)
}

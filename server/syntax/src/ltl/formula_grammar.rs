//! Formulas and terms, parsed by operator precedence with a stack on the heap.
//!
//! The parser knows no declarations, so that a statement parses the same whatever the rest of the
//! file says. A word such as `S` or `GF` is an operator wherever it can be one, and else a name.
//!
//! `Z`, `T`, `Ⓧ`, `in`, `forall` and `exists` were only names in the first release. So they are
//! operators only where a name would be an error: a line break beside one of them ends the
//! statement if it can.

use rowan::TextRange;

use super::grammar::{at_fresh_statement, is_name};
use crate::table::Binding;
use crate::tree::{Kind, Mark, Nesting, Parser, Token};
use crate::{Code, Problem};

const RANGE_SIGNS: [&str; 4] = ["..", ":", ",", "to"];

/// How tightly operators bind. The connectives of the file's table lie between the first two.
const QUANTIFIER: u8 = 1;
const PREFIX: u8 = 10;
const COMPARISON: u8 = 11;
const SUM: u8 = 12;
const PRODUCT: u8 = 13;
const NEGATIVE: u8 = 14;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Formula,
    /// The body of a definition, in which a lone `0` or `1` is a number.
    FormulaOrTerm,
    /// Arithmetic alone, as in a size, a bound or a range. It holds no bound or range itself, so
    /// the parser's recursion ends there.
    Term,
}

struct Stack {
    wanted: Wanted,
    nesting: Nesting,
    /// The kind of each open bracket, and its place.
    brackets: Vec<(Kind, TextRange)>,
}

pub(super) fn expression(p: &mut Parser, wanted: Wanted) -> Result<(), Problem> {
    let mut stack = Stack { wanted, nesting: Nesting::default(), brackets: Vec::new() };
    let result = stack.parse(p);
    while stack.nesting.close(p).is_some() {}
    result
}

impl Stack {
    fn parse(&mut self, p: &mut Parser) -> Result<(), Problem> {
        loop {
            let mut operand = Some(self.operand(p)?);
            while let Some(mark) = operand {
                operand = match self.infix(p).filter(|_| !at_fresh_statement(p)) {
                    Some(kind) => self.binary(p, mark, kind)?,
                    None if matches!(p.peek().kind, Kind::Prime | Kind::Overline) => {
                        p.bump();
                        p.wrap(mark, Kind::Postfix);
                        Some(mark)
                    }
                    None if at_index(p) => self.open(p, mark, Kind::Index).map(|()| None)?,
                    None if self.brackets.is_empty() => return Ok(()),
                    None => self.within_bracket(p, mark)?,
                };
            }
        }
    }

    /// Takes an opening bracket, of a node that starts at `mark`.
    fn open(&mut self, p: &mut Parser, mark: Mark, kind: Kind) -> Result<(), Problem> {
        self.nesting.open_bracket(p, mark, kind)?;
        self.brackets.push((kind, p.peek().range));
        p.bump();
        Ok(())
    }

    /// After an operand in a bracket: takes a separator, or the end, and then gives the operand.
    fn within_bracket(&mut self, p: &mut Parser, last: Mark) -> Result<Option<Mark>, Problem> {
        let (kind, start) = self.brackets[self.brackets.len() - 1];
        self.nesting.close_operators(p, 1, last);
        let (end, wanted) = match kind {
            Kind::Call if p.eat(Kind::Comma) => return Ok(None),
            Kind::Call => (Kind::RightParen, "an operator, `,` or `)`"),
            Kind::Index => (Kind::RightBracket, "an operator or `]`"),
            _ => (Kind::RightParen, "an operator or `)`"),
        };
        if !p.eat(end) {
            return Err(unclosed(p, start, wanted));
        }
        // All the indices of `m[i][j]` are in one node.
        if kind == Kind::Index && at_index(p) {
            p.bump();
            return Ok(None);
        }
        self.brackets.pop();
        Ok(self.nesting.close(p))
    }

    /// The binary operator that comes next, after an operand.
    fn infix(&self, p: &mut Parser) -> Option<Kind> {
        let token = p.peek();
        if let Some(kind) = self.arithmetic(p, token) {
            return Some(kind);
        }
        let may_start_statement = token.starts_line && self.brackets.is_empty();
        match token.text {
            _ if self.wanted == Wanted::Term => None,
            _ if token.kind.is_comparison() => Some(token.kind),
            "in" => (!may_start_statement).then_some(Kind::In),
            "T" => {
                let next = p.nth(1);
                let is_signal = may_start_statement && (next.starts_line || !starts_operand(next));
                (!is_signal).then_some(Kind::Trigger)
            }
            _ => binary_operator(token),
        }
    }

    fn arithmetic(&self, p: &Parser, token: Token) -> Option<Kind> {
        let has_arithmetic = p.is_typed || self.wanted == Wanted::Term;
        match token.text {
            "+" if has_arithmetic => Some(Kind::Plus),
            "*" if has_arithmetic => Some(Kind::Times),
            _ => token.kind.is_arithmetic().then_some(token.kind),
        }
    }

    /// Takes the operator `kind` after the operand at `mark`. `in` takes its right side too, and
    /// so gives an operand.
    fn binary(&mut self, p: &mut Parser, mark: Mark, kind: Kind) -> Result<Option<Mark>, Problem> {
        let from_left = |power| Binding { power, groups_right: false };
        let binding = match (kind, kind.binds_like()) {
            (_, Some(op)) => {
                let binding = p.syntax().binding(op);
                Binding { power: QUANTIFIER + binding.power, ..binding }
            }
            (Kind::Plus | Kind::Minus, _) => from_left(SUM),
            (Kind::Times | Kind::Divide | Kind::Modulo, _) => from_left(PRODUCT),
            _ => from_left(COMPARISON),
        };
        let left = self.nesting.close_operators(p, binding.closes_from(), mark);
        self.nesting.open_operator(p, left, Kind::Binary, binding.power)?;
        p.bump_as(kind);
        if kind == Kind::In {
            domain(p)?;
            return Ok(self.nesting.close(p));
        }
        refuse_bound(p).map(|()| None)
    }

    /// Parses prefix operators and opening brackets, and then an atom, whose mark it gives.
    fn operand(&mut self, p: &mut Parser) -> Result<Mark, Problem> {
        loop {
            let (token, is_term) = (p.peek(), self.wanted == Wanted::Term);
            let may_start = starts_operand(token) || is_name(token) || token.kind == Kind::Minus;
            let is_logical = token.kind.unary_op().is_some();
            if !may_start || (is_term && is_logical) || at_fresh_statement(p) {
                let wanted = if self.is_in_term() { "a value" } else { "a formula" };
                return Err(unexpected(p, wanted));
            }
            let mark = p.mark();
            if token.kind == Kind::LeftParen {
                self.open(p, mark, Kind::Parenthesized)?;
            } else if token.kind == Kind::Minus {
                self.nesting.open_operator(p, mark, Kind::Prefix, NEGATIVE)?;
                p.bump();
            } else if let Some(kind) = self.prefix(p) {
                self.nesting.open_operator(p, mark, Kind::Prefix, PREFIX)?;
                p.bump_as(kind);
                bound(p)?;
            } else if let Some(kind) = quantifier(p).filter(|_| !is_term) {
                self.nesting.open_operator(p, mark, Kind::Quantifier, QUANTIFIER)?;
                p.bump_as(kind);
                binders(p)?;
            } else if is_name(token) && is_on_line(p.nth(1), Kind::LeftParen) {
                p.bump();
                self.open(p, mark, Kind::Call)?;
            } else {
                let kind = self.atom(p);
                p.bump_as(kind);
                return Ok(mark);
            }
        }
    }

    /// Whether the next operand belongs to a comparison, to arithmetic or to an index.
    fn is_in_term(&self) -> bool {
        let takes_terms = |(kind, power)| kind == Kind::Index || power >= COMPARISON;
        self.wanted == Wanted::Term || self.nesting.enclosing().is_some_and(takes_terms)
    }

    fn prefix(&self, p: &mut Parser) -> Option<Kind> {
        // In `lamp = G` at the end of a line, `G` is a value.
        let is_name = p.at(Kind::Name) && p.nth(1).starts_line && self.is_in_term();
        if is_name || self.wanted == Wanted::Term {
            return None;
        }
        prefix_operator(p, !self.brackets.is_empty())
    }

    /// The kind of the atom that comes next. `0` and `1` are constants where a formula is wanted.
    fn atom(&self, p: &mut Parser) -> Kind {
        let token = p.peek();
        match token.text {
            "true" | "TRUE" => Kind::True,
            "false" | "FALSE" => Kind::False,
            "1" if !self.may_be_number(p) => Kind::True,
            "0" if !self.may_be_number(p) => Kind::False,
            _ => token.kind,
        }
    }

    fn may_be_number(&self, p: &mut Parser) -> bool {
        /// How many closing parentheses are looked past, as in `((1)) < x`.
        const LOOKAHEAD: usize = 8;
        let is_argument = match self.nesting.enclosing() {
            Some((kind, _)) => kind == Kind::Call,
            None => self.wanted == Wanted::FormulaOrTerm,
        };
        let ahead =
            (1..LOOKAHEAD).find(|&n| !matches!(p.nth(n).kind, Kind::RightParen | Kind::Prime));
        let next = p.nth(ahead.unwrap_or(LOOKAHEAD));
        let is_compared = next.kind.is_comparison() || (next.text == "in" && !next.starts_line);
        self.is_in_term()
            || is_compared
            || self.arithmetic(p, next).is_some()
            || (is_argument && binary_operator(next).is_none())
    }
}

fn is_on_line(token: Token, kind: Kind) -> bool {
    token.kind == kind && !token.starts_line
}

/// Whether a `[` comes next that is not the repetition of a SERE.
pub(super) fn at_index(p: &mut Parser) -> bool {
    is_on_line(p.peek(), Kind::LeftBracket) && !matches!(p.nth(1).text, "*" | "+" | "=" | "->")
}

/// The connective of the quantifier that comes next, if one does.
fn quantifier(p: &mut Parser) -> Option<Kind> {
    let kind = match p.peek().text {
        "forall" => Kind::And,
        "exists" => Kind::Or,
        _ => return None,
    };
    // `forall U in` could be a formula over two signals, but not with a domain after it.
    let variable = p.nth(1);
    let is_variable = !is_operator_word(variable) || at_membership(p, 2);
    (is_on_line(variable, Kind::Name) && is_variable).then_some(kind)
}

/// Whether the token after the next `ahead` ones is `in`, and a domain starts after it.
fn at_membership(p: &mut Parser, ahead: usize) -> bool {
    if p.nth(ahead).text != "in" {
        return false;
    }
    let next = p.nth(ahead + 1);
    let starts_domain = match next.kind {
        Kind::Name => !is_operator_word(next),
        kind => matches!(kind, Kind::Number | Kind::Minus | Kind::LeftBrace),
    };
    starts_domain && !next.starts_line
}

/// Whether it is a word that can be a binary operator.
pub(super) fn is_operator_word(token: Token) -> bool {
    token.kind == Kind::Name && (token.text == "T" || binary_operator(token).is_some())
}

/// `i, j in 0..3, m in Mode:`
fn binders(p: &mut Parser) -> Result<(), Problem> {
    loop {
        let mark = p.mark();
        let parsed = binder(p);
        p.wrap(mark, Kind::Binder);
        parsed?;
        if !p.eat(Kind::Comma) {
            return p.expect(Kind::Colon, "`:`");
        }
    }
}

fn binder(p: &mut Parser) -> Result<(), Problem> {
    p.expect(Kind::Name, "the name of a variable")?;
    while p.eat(Kind::Comma) {
        p.expect(Kind::Name, "the name of a variable")?;
    }
    if p.peek().text != "in" && !p.at(Kind::In) {
        return Err(p.expected("`in` and a range or type"));
    }
    p.bump_as(Kind::In);
    domain(p)
}

/// What follows `in`: a range, the name of a type, or a list of values and ranges in braces.
fn domain(p: &mut Parser) -> Result<(), Problem> {
    if p.at(Kind::LeftBrace) { list(p, Kind::Set, term_or_range) } else { term_or_range(p) }
}

/// Items between braces, with commas between them and perhaps after the last.
pub(super) fn list(
    p: &mut Parser,
    kind: Kind,
    item: fn(&mut Parser) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mark = p.mark();
    p.bump();
    let mut parsed = item(p);
    while parsed.is_ok() && p.eat(Kind::Comma) && !p.at(Kind::RightBrace) {
        parsed = item(p);
    }
    let parsed = parsed.and_then(|()| p.expect(Kind::RightBrace, "`,` or `}`"));
    p.wrap(mark, kind);
    parsed
}

pub(super) fn term_or_range(p: &mut Parser) -> Result<(), Problem> {
    if at_fresh_statement(p) || p.at(Kind::End) {
        return Err(p.expected("a value, a range or a type"));
    }
    let mark = p.mark();
    expression(p, Wanted::Term)?;
    if !p.eat(Kind::Dots) {
        return Ok(());
    }
    let parsed = expression(p, Wanted::Term);
    p.wrap(mark, Kind::Range);
    parsed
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
    // In `Y in 1..3` the `Y` is a signal.
    if at_membership(p, 1) {
        return None;
    }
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

/// `[3]`, a range such as `[1..3]` or `[1..]`, or a comparison such as `[<=2]`. Spot's `!` for
/// "strong" means nothing on infinite words.
fn bound(p: &mut Parser) -> Result<(), Problem> {
    if !p.at(Kind::LeftBracket) || at_fresh_statement(p) {
        return Ok(());
    }
    let mark = p.mark();
    p.bump();
    let parsed = bound_steps(p).and_then(|()| {
        p.eat(Kind::Not);
        p.expect(Kind::RightBracket, "`]`")
    });
    p.wrap(mark, if parsed.is_ok() { Kind::Bound } else { Kind::Error });
    parsed
}

fn bound_steps(p: &mut Parser) -> Result<(), Problem> {
    let starts_number = |token: Token| {
        matches!(token.kind, Kind::Number | Kind::Name | Kind::LeftParen) && token.text != "to"
    };
    let number = |p: &mut Parser| match starts_number(p.peek()) {
        true => expression(p, Wanted::Term),
        false => Err(p.expected("a number of steps")),
    };
    let comparisons = [Kind::AtMost, Kind::Less, Kind::AtLeast, Kind::Greater, Kind::Equals];
    if comparisons.into_iter().any(|it| p.eat(it)) {
        return number(p);
    }
    if RANGE_SIGNS.contains(&p.peek().text) && starts_number(p.nth(1)) {
        p.bump_as(Kind::Dots);
        return number(p);
    }
    if p.at(Kind::Not) {
        return Ok(());
    }
    number(p)?;
    if RANGE_SIGNS.contains(&p.peek().text) {
        p.bump_as(Kind::Dots);
        if matches!(p.peek().text, "$" | "inf") {
            p.bump_as(Kind::Dollar);
        } else if starts_number(p.peek()) {
            number(p)?;
        }
    }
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

fn unclosed(p: &mut Parser, bracket: TextRange, wanted: &str) -> Problem {
    let next = p.peek();
    if !next.starts_line && next.kind != Kind::Semicolon {
        return unexpected(p, wanted);
    }
    Problem::new(Code::Syntax, bracket, format!("this `{}` is never closed", &p.text()[bracket]))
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

/// Whether `word` is one or more prefix operators, wherever an operand follows it.
pub fn is_prefix_word(word: &str) -> bool {
    word == "Z" || word.chars().all(is_prefix_letter)
}

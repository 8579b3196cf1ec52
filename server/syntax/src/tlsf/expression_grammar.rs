//! Expressions, parsed by TLSF's own precedence with a stack on the heap.

use ltlskel_model::BinaryOp;

use super::grammar::{at_section, is_used_as_name};
use crate::table::Binding;
use crate::tree::{Kind, Mark, Nesting, Parser, Token};
use crate::{Code, Problem};

/// The operator that a word stands for where it is not a name.
fn word(text: &str) -> Option<Kind> {
    Some(match text {
        "NOT" => Kind::Not,
        "AND" | "FORALL" => Kind::And,
        "OR" | "EXISTS" => Kind::Or,
        "IMPLIES" => Kind::Implies,
        "EQUIV" => Kind::Iff,
        "PLUS" | "SUM" => Kind::Plus,
        "MINUS" => Kind::Minus,
        "MUL" | "PROD" => Kind::Times,
        "DIV" => Kind::Divide,
        "MOD" => Kind::Modulo,
        "EQ" => Kind::Equal,
        "NEQ" => Kind::Unequal,
        "LE" => Kind::Less,
        "LEQ" => Kind::AtMost,
        "GE" => Kind::Greater,
        "GEQ" => Kind::AtLeast,
        "IN" | "ELEM" => Kind::In,
        "CUP" => Kind::Union,
        "CAP" => Kind::Intersection,
        "SETMINUS" => Kind::Difference,
        "SIZE" => Kind::Size,
        "SIZEOF" => Kind::SizeOf,
        "MIN" => Kind::Min,
        "MAX" => Kind::Max,
        "T" => Kind::Trigger,
        "M" | "V" | "xor" | "Ⓧ" => return None,
        _ => return Kind::of_word(text),
    })
}

/// Whether other TLSF tools would not take `name` for a signal.
pub fn is_reserved(name: &str) -> bool {
    word(name).is_some() || matches!(name, "true" | "false" | "otherwise" | "_" | "enum")
}

fn operator(token: Token) -> Kind {
    if token.kind == Kind::Name { word(token.text).unwrap_or(Kind::Name) } else { token.kind }
}

/// How tightly a binary operator binds, and whether it groups to the right.
fn infix(kind: Kind) -> Option<(u8, bool)> {
    use Kind::*;
    Some(match kind {
        Times => (19, false),
        Divide | Modulo => (18, true),
        Plus | Minus => (17, false),
        Difference => (15, true),
        Intersection => (14, false),
        Union => (13, false),
        Equal | Unequal | Less | AtMost | Greater | AtLeast => (12, false),
        In => (11, false),
        And => (9, false),
        Or => (8, false),
        Implies | Iff => (7, true),
        WeakUntil => (6, true),
        Until => (5, true),
        Release => (4, false),
        Since => (3, true),
        Trigger => (2, false),
        Matches => (1, false),
        _ => return None,
    })
}

/// TLSF's table for the operators of `.ltl`. `xor` and `M` take the places of `<->` and `R`.
pub fn binding(op: BinaryOp) -> Binding {
    let kind = match op {
        BinaryOp::And => Kind::And,
        BinaryOp::Or => Kind::Or,
        BinaryOp::Implies | BinaryOp::Iff | BinaryOp::Xor => Kind::Iff,
        BinaryOp::WeakUntil => Kind::WeakUntil,
        BinaryOp::Until => Kind::Until,
        BinaryOp::Release | BinaryOp::StrongRelease => Kind::Release,
        BinaryOp::Since => Kind::Since,
    };
    let (power, groups_right) = infix(kind).expect("each of these kinds is a binary operator");
    Binding { power, groups_right }
}

/// How tightly the next token binds, if it is a prefix operator.
fn prefix(p: &mut Parser) -> Option<u8> {
    use Kind::*;
    let (token, next) = (p.peek(), p.nth(1));
    let has_bound = next.kind == LeftBracket;
    // Words that older versions of the format left free, such as `H`, can still name signals.
    let has_operand = token.kind != Name
        || matches!(next.kind, Name | Number | True | False | LeftParen | LeftBrace | Bar)
        || next.kind.unary_op().is_some()
        || (matches!(next.kind, And | Or | Union | Intersection) && p.nth(2).kind == LeftBracket);
    match operator(token) {
        Plus | Times if has_bound => Some(20),
        Size | SizeOf | Min | Max if has_operand => Some(20),
        Union | Intersection if has_bound => Some(16),
        And | Or | Next | Finally | Globally if has_bound => Some(10),
        Yesterday | Historically | Once if has_bound && !is_used_as_name(p, token.text) => Some(10),
        kind if kind.unary_op().is_some() && has_operand => Some(10),
        _ => None,
    }
}

/// Parses an expression. After an error, `braces` counts the sets that were left open.
pub(crate) fn expression(p: &mut Parser, braces: &mut usize) -> Result<(), Problem> {
    let mut nesting = Nesting::default();
    let result = parse(p, &mut nesting);
    *braces = nesting.kinds().filter(|&it| it == Kind::Set).count();
    result
}

fn parse(p: &mut Parser, nesting: &mut Nesting) -> Result<(), Problem> {
    let mut operand = None;
    loop {
        let Some(mark) = operand.take() else {
            operand = start_operand(p, nesting)?;
            continue;
        };
        if p.peek().text == "&" {
            return Err(Problem::new(Code::Syntax, p.peek().range, "TLSF writes \"and\" as `&&`"));
        }
        let kind = operator(p.peek());
        if let Some((power, groups_right)) = infix(kind) {
            let left = nesting.close_operators(p, power + u8::from(groups_right), mark);
            nesting.open_operator(p, left, Kind::Binary, power)?;
            p.bump_as(kind);
            continue;
        }
        nesting.close_operators(p, 1, mark);
        let Some(bracket) = nesting.kinds().next() else { return Ok(()) };
        operand = within_bracket(p, nesting, bracket)?;
    }
}

/// Takes a prefix operator or an opening bracket, or an atom, whose mark it then gives.
fn start_operand(p: &mut Parser, nesting: &mut Nesting) -> Result<Option<Mark>, Problem> {
    let (token, next) = (p.peek(), p.nth(1).kind);
    if at_section(p) {
        return Err(p.expected("an expression"));
    }
    let mark = p.mark();
    if let Some(power) = prefix(p) {
        nesting.open_operator(p, mark, Kind::Prefix, power)?;
        p.bump_as(operator(token));
        return start_bound(p, nesting).map(|()| None);
    }
    let (bracket, length) = match (token.kind, token.text, next) {
        (_, "true", _) => return Ok(atom(p, mark, Kind::True)),
        (_, "false", _) => return Ok(atom(p, mark, Kind::False)),
        (_, "otherwise" | "_", _) => return Ok(atom(p, mark, Kind::Keyword)),
        (Kind::Name, _, Kind::LeftParen) => (Kind::Call, 2),
        (Kind::Name, _, Kind::LeftBracket) => (Kind::Index, 2),
        (Kind::Name | Kind::Number | Kind::True | Kind::False, ..) => {
            return Ok(atom(p, mark, token.kind));
        }
        (Kind::LeftParen, ..) => (Kind::Parenthesized, 1),
        (Kind::LeftBrace, ..) => (Kind::Set, 1),
        (Kind::Bar, ..) => (Kind::Cardinality, 1),
        _ => return Err(p.expected("an expression")),
    };
    nesting.open_bracket(p, mark, bracket)?;
    (0..length).for_each(|_| p.bump());
    let is_empty = matches!(
        (bracket, p.peek().kind),
        (Kind::Set, Kind::RightBrace) | (Kind::Call, Kind::RightParen)
    );
    if is_empty { within_bracket(p, nesting, bracket) } else { Ok(None) }
}

fn start_bound(p: &mut Parser, nesting: &mut Nesting) -> Result<(), Problem> {
    if p.at(Kind::LeftBracket) {
        let mark = p.mark();
        nesting.open_bracket(p, mark, Kind::Bound)?;
        p.bump();
        refuse_strong(p)?;
    }
    Ok(())
}

/// After an operand in a bracket: takes a separator, or the end, and then gives the operand.
fn within_bracket(
    p: &mut Parser,
    nesting: &mut Nesting,
    bracket: Kind,
) -> Result<Option<Mark>, Problem> {
    let (separators, end, wanted): (&[Kind], _, _) = match bracket {
        Kind::Call => (&[Kind::Comma], Kind::RightParen, "`,` or `)`"),
        Kind::Set => (&[Kind::Comma, Kind::Dots], Kind::RightBrace, "`,` or `}`"),
        Kind::Bound => (&[Kind::Comma, Kind::Colon], Kind::RightBracket, "`]`"),
        Kind::Index => (&[], Kind::RightBracket, "`]`"),
        Kind::Cardinality => (&[], Kind::Bar, "`|`"),
        _ => (&[], Kind::RightParen, "an operator or `)`"),
    };
    if separators.iter().any(|&it| p.eat(it)) {
        return Ok(None);
    }
    if bracket == Kind::Bound {
        refuse_strong(p)?;
    }
    p.expect(end, wanted)?;
    Ok(nesting.close(p).filter(|_| bracket != Kind::Bound))
}

fn atom(p: &mut Parser, mark: Mark, kind: Kind) -> Option<Mark> {
    p.bump_as(kind);
    Some(mark)
}

fn refuse_strong(p: &mut Parser) -> Result<(), Problem> {
    if !p.at(Kind::Not) {
        return Ok(());
    }
    let message =
        "the strong next `X[!]` belongs to finite-trace TLSF (LTLf), which is not supported";
    Err(Problem::new(Code::Unsupported, p.peek().range, message))
}

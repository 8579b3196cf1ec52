//! Accessors for the nodes of a tree, shared by the evaluator, the lints and the symbols.

use ltlskel_model::BinaryOp;

use crate::Code;
use crate::problem::{Outcome, fail};
use crate::tree::{Kind, View};

/// A TLSF section's name, or a field's.
pub fn title(node: View<'_>) -> &str {
    node.child(Kind::Keyword).map_or("", View::text)
}

/// The sections of both levels.
pub fn sections<'a>(top: &[View<'a>]) -> Vec<View<'a>> {
    let nested = top.iter().flat_map(|&it| [it].into_iter().chain(it.children()));
    nested.filter(|it| it.kind() == Kind::Section).collect()
}

pub fn is_expression(node: View) -> bool {
    use Kind::*;
    matches!(node.kind(), Name | Quoted | Number | Keyword | True | False)
        || matches!(
            node.kind(),
            Parenthesized
                | Prefix
                | Binary
                | Postfix
                | Quantifier
                | Range
                | Enumeration
                | Call
                | Index
                | Set
                | Cardinality
                | Type
        )
}

/// The expressions among a node's children.
pub fn operands(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    node.children().filter(|&it| is_expression(it))
}

/// The [`operands`] of a node whose keywords are no expressions, as all are but TLSF's.
pub fn expressions(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    operands(node).filter(|it| it.kind() != Kind::Keyword)
}

/// A binary operator of the logic, with both its operands.
#[derive(Clone, Copy)]
pub struct Connective<'a> {
    /// For `T` this is `S`, whose precedence it has.
    pub op: BinaryOp,
    pub left: View<'a>,
    pub sign: View<'a>,
    pub right: View<'a>,
}

impl<'a> Connective<'a> {
    pub fn of(node: View<'a>) -> Option<Self> {
        let mut parts = (node.kind() == Kind::Binary).then(|| node.children())?;
        let (left, sign, right) = (parts.next()?, parts.next()?, parts.next()?);
        Some(Connective { op: sign.kind().binds_like()?, left, sign, right })
    }
}

/// The operator of a prefix, postfix or binary node, or of a quantifier.
pub fn sign(node: View) -> Kind {
    let follows_operand = matches!(node.kind(), Kind::Binary | Kind::Postfix);
    node.children().nth(usize::from(follows_operand)).map_or(Kind::Error, View::kind)
}

/// A variable of a quantifier or big operator.
pub struct Binder<'a> {
    pub name: View<'a>,
    /// One set, range or type, or else the two ends of TLSF's `low <= i < high`.
    pub domain: Vec<View<'a>>,
    /// All that is written about the variable.
    pub node: View<'a>,
}

/// The variables of a quantifier or big operator, the outermost first.
pub fn binders(node: View<'_>) -> impl Iterator<Item = Outcome<Binder<'_>>> {
    let of_quantifier = node.children().filter(|it| it.kind() == Kind::Binder).flat_map(|node| {
        let domain =
            node.children().skip_while(|it| it.kind() != Kind::In).find(|&it| is_expression(it));
        let names = names_until(node, Kind::In);
        names.map(move |name| Ok(Binder { name, domain: Vec::from_iter(domain), node }))
    });
    of_quantifier.chain(node.child(Kind::Bound).into_iter().flat_map(binders_in_bound))
}

/// The variables in the brackets of a big operator.
pub fn binders_in_bound(bound: View<'_>) -> impl Iterator<Item = Outcome<Binder<'_>>> {
    operands(bound).map(tlsf_binder)
}

/// The names among the children of `node`, up to the first `end`.
pub fn names_until(node: View<'_>, end: Kind) -> impl Iterator<Item = View<'_>> {
    let before = node.children().take_while(move |it| it.kind() != end);
    before.filter(|it| matches!(it.kind(), Kind::Name | Kind::Quoted))
}

/// Whether it is a quantifier, or one of TLSF's big operators.
pub fn binds_variables(node: View) -> bool {
    match node.kind() {
        Kind::Quantifier => true,
        Kind::Prefix => !counts_steps(sign(node)) && node.child(Kind::Bound).is_some(),
        _ => false,
    }
}

/// Whether brackets after this operator hold numbers of steps, and not variables.
pub fn counts_steps(operator: Kind) -> bool {
    operator.unary_op().is_some() || matches!(operator, Kind::Prefixes | Kind::WeakYesterday)
}

/// `i IN set` or `low <= i < high`.
fn tlsf_binder(node: View<'_>) -> Outcome<Binder<'_>> {
    let is_bound =
        |it: View| it.kind() == Kind::Binary && matches!(sign(it), Kind::Less | Kind::AtMost);
    let mut parts: Vec<_> = operands(node).collect();
    if is_bound(node) && is_bound(parts[0]) {
        parts = operands(parts[0]).chain([parts[1]]).collect();
    } else if node.kind() != Kind::Binary || sign(node) != Kind::In {
        parts.clear();
    }
    match parts[..] {
        [name, set] if name.kind() == Kind::Name => Ok(Binder { name, domain: vec![set], node }),
        [low, name, high] if name.kind() == Kind::Name => {
            Ok(Binder { name, domain: vec![low, high], node })
        }
        _ => fail(Code::Syntax, node.range, "expected `i IN set` or `low <= i < high`"),
    }
}

pub fn without_parentheses(mut node: View<'_>) -> View<'_> {
    while node.kind() == Kind::Parenthesized
        && let Some(inner) = operands(node).next()
    {
        node = inner;
    }
    node
}

pub fn is_otherwise(case: View) -> bool {
    operands(case).next().is_some_and(|guard| without_parentheses(guard).text() == "otherwise")
}

/// The two sides of a guard `formula ~ pattern`.
pub fn matched(guard: View<'_>) -> Option<(View<'_>, View<'_>)> {
    let guard = without_parentheses(guard);
    let mut sides = operands(guard);
    (guard.kind() == Kind::Binary && sign(guard) == Kind::Matches)
        .then(|| sides.next().zip(sides.next()))?
}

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
            Parenthesized | Prefix | Binary | Test | Call | Index | Set | Cardinality
        )
}

/// The expressions among a node's children.
pub fn operands(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    node.children().filter(|&it| is_expression(it))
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

/// The operator of a prefix or binary node.
pub fn sign(node: View) -> Kind {
    node.children().nth(usize::from(node.kind() == Kind::Binary)).map_or(Kind::Error, View::kind)
}

/// The variable of `i IN set` or of `low <= i < high`, and the expressions of its domain.
pub fn binder(node: View<'_>) -> Outcome<(View<'_>, Vec<View<'_>>)> {
    let is_bound =
        |it: View| it.kind() == Kind::Binary && matches!(sign(it), Kind::Less | Kind::AtMost);
    let mut parts: Vec<_> = operands(node).collect();
    if is_bound(node) && is_bound(parts[0]) {
        parts = operands(parts[0]).chain([parts[1]]).collect();
    } else if node.kind() != Kind::Binary || sign(node) != Kind::In {
        parts.clear();
    }
    match parts[..] {
        [name, set] if name.kind() == Kind::Name => Ok((name, vec![set])),
        [low, name, high] if name.kind() == Kind::Name => Ok((name, vec![low, high])),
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

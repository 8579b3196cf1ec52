//! Runs of binary operators with no parentheses between them, and how a table groups one.

use ltlskel_model::BinaryOp;
use ltlskel_syntax::ast::Connective;
use ltlskel_syntax::table::Binding;
use ltlskel_syntax::tree::View;
use rowan::TextRange;

/// A run such as `a & b -> G c`. It has one operand more than it has operators.
#[derive(Default)]
pub(super) struct Chain<'a> {
    pub(super) operands: Vec<View<'a>>,
    pub(super) operators: Vec<BinaryOp>,
    pub(super) signs: Vec<TextRange>,
}

impl<'a> Chain<'a> {
    /// The chain that `root` is. Any other formula is a chain of one operand.
    pub(super) fn new(root: View<'a>) -> Self {
        let mut chain = Chain::default();
        // An in-order walk. `waiting` holds the operators whose left operand is being walked.
        let (mut at, mut waiting) = (root, Vec::new());
        loop {
            while let Some(connective) = Connective::of(at) {
                waiting.push(connective);
                at = connective.left;
            }
            chain.operands.push(at);
            let Some(Connective { op, sign, right, .. }) = waiting.pop() else { return chain };
            chain.operators.push(op);
            chain.signs.push(sign.range);
            at = right;
        }
    }
}

/// An operator with its two operands. It spans the chain's operands from `first` to `last`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Group {
    pub(super) op: BinaryOp,
    pub(super) first: usize,
    pub(super) last: usize,
    /// The first of the chain's operands that lies to the right of the operator.
    pub(super) middle: usize,
}

/// The chains of one formula that have an operator.
pub(super) fn chains(root: View<'_>) -> Vec<Chain<'_>> {
    let (mut chains, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        if Connective::of(node).is_some() {
            let chain = Chain::new(node);
            pending.extend(&chain.operands);
            chains.push(chain);
        } else {
            pending.extend(node.children());
        }
    }
    chains
}

/// Groups a chain by the shunting-yard algorithm. Each group comes after those within it.
pub(super) fn group(operators: &[BinaryOp], table: impl Fn(BinaryOp) -> Binding) -> Vec<Group> {
    let (mut closed, mut open) = (Vec::new(), Vec::<Group>::new());
    for last in 0..=operators.len() {
        let next = operators.get(last).copied();
        let (threshold, mut first) = (next.map_or(0, |op| table(op).closes_from()), last);
        while let Some(group) = open.pop_if(|it| table(it.op).power >= threshold) {
            closed.push(Group { last, ..group });
            first = group.first;
        }
        open.extend(next.map(|op| Group { op, first, last, middle: last + 1 }));
    }
    closed
}

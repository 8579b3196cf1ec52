//! LTL formulas with past operators, in an arena.
//!
//! Equal formulas are one node, and a node's operands always come before it. A loop over ids in
//! rising order therefore visits operands first, so no pass needs recursion however deep the
//! formula is.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::{FormulaId, InputId, OutputId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Signal {
    Input(InputId),
    Output(OutputId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum UnaryOp {
    Not,
    /// `X`
    Next,
    /// `F`
    Finally,
    /// `G`
    Globally,
    /// `Y`, which is false at step 0.
    Yesterday,
    /// `H`
    Historically,
    /// `O`
    Once,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum BinaryOp {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    /// `U`
    Until,
    /// `W`
    WeakUntil,
    /// `R`
    Release,
    /// `M`
    StrongRelease,
    /// `S`
    Since,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    Constant(bool),
    Signal(Signal),
    Unary(UnaryOp, FormulaId),
    Binary(BinaryOp, FormulaId, FormulaId),
}

impl Node {
    /// Whether it is one of `Y`, `H`, `O` and `S`.
    pub fn is_past(self) -> bool {
        use UnaryOp::{Historically, Once, Yesterday};
        matches!(
            self,
            Node::Unary(Yesterday | Historically | Once, _) | Node::Binary(BinaryOp::Since, ..)
        )
    }

    pub fn operands(self) -> impl DoubleEndedIterator<Item = FormulaId> {
        let pair = match self {
            Node::Constant(_) | Node::Signal(_) => [None, None],
            Node::Unary(_, a) => [Some(a), None],
            Node::Binary(_, a, b) => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }
}

/// An arena of formulas, kept as written: nothing is simplified.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Formulas {
    nodes: IndexSet<Node, FxBuildHasher>,
}

impl Formulas {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn node(&self, id: FormulaId) -> Node {
        self.nodes[id.index()]
    }

    pub fn add(&mut self, node: Node) -> FormulaId {
        FormulaId::new(self.nodes.insert_full(node).0)
    }

    pub fn constant(&mut self, value: bool) -> FormulaId {
        self.add(Node::Constant(value))
    }

    pub fn signal(&mut self, signal: Signal) -> FormulaId {
        self.add(Node::Signal(signal))
    }

    pub fn unary(&mut self, op: UnaryOp, a: FormulaId) -> FormulaId {
        self.add(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: BinaryOp, a: FormulaId, b: FormulaId) -> FormulaId {
        self.add(Node::Binary(op, a, b))
    }

    /// The conjunction of `parts`; `true` where there are none.
    pub fn all(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let joined = parts.into_iter().reduce(|a, b| self.binary(BinaryOp::And, a, b));
        joined.unwrap_or_else(|| self.constant(true))
    }

    /// The disjunction of `parts`; `false` where there are none.
    pub fn any(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let joined = parts.into_iter().reduce(|a, b| self.binary(BinaryOp::Or, a, b));
        joined.unwrap_or_else(|| self.constant(false))
    }

    /// `!a`, without a double negation or a negated constant.
    pub fn negation(&mut self, a: FormulaId) -> FormulaId {
        match self.node(a) {
            Node::Constant(value) => self.constant(!value),
            Node::Unary(UnaryOp::Not, inner) => inner,
            _ => self.unary(UnaryOp::Not, a),
        }
    }

    /// The conjunction (`true`) or disjunction of `parts`, without constants and repeats.
    pub fn junction(&mut self, conjunction: bool, parts: &[FormulaId]) -> FormulaId {
        let op = if conjunction { BinaryOp::And } else { BinaryOp::Or };
        let (mut pending, mut flat) = (Vec::from_iter(parts.iter().rev().copied()), Vec::new());
        while let Some(part) = pending.pop() {
            match self.node(part) {
                Node::Constant(value) if value == conjunction => {}
                Node::Constant(_) => return part,
                Node::Binary(inner, a, b) if inner == op => pending.extend([b, a]),
                _ if flat.contains(&part) => {}
                _ => flat.push(part),
            }
        }
        if conjunction { self.all(flat) } else { self.any(flat) }
    }

    /// `a -> b`, without a constant premise.
    pub fn implication(&mut self, a: FormulaId, b: FormulaId) -> FormulaId {
        match self.node(a) {
            Node::Constant(true) => b,
            Node::Constant(false) => self.constant(true),
            _ => self.binary(BinaryOp::Implies, a, b),
        }
    }

    /// `!Y true`
    pub fn first_step(&mut self) -> FormulaId {
        let always = self.constant(true);
        let later = self.unary(UnaryOp::Yesterday, always);
        self.unary(UnaryOp::Not, later)
    }

    /// Every subformula of `roots` once, operands first, from left to right.
    ///
    /// The order depends on the formulas alone, not on what else the arena holds.
    pub fn subformulas(&self, roots: impl IntoIterator<Item = FormulaId>) -> Vec<FormulaId> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        for root in roots {
            let mut stack = vec![(root, false)];
            while let Some((id, operands_done)) = stack.pop() {
                if operands_done {
                    order.push(id);
                } else if seen.insert(id) {
                    stack.push((id, true));
                    stack.extend(self.node(id).operands().rev().map(|a| (a, false)));
                }
            }
        }
        order
    }

    pub fn has_past(&self, roots: impl IntoIterator<Item = FormulaId>) -> bool {
        self.subformulas(roots).into_iter().any(|id| self.node(id).is_past())
    }

    /// The signals that `root` mentions, in order of first mention.
    pub fn signals(&self, root: FormulaId) -> Vec<Signal> {
        let signal = |id| match self.node(id) {
            Node::Signal(signal) => Some(signal),
            _ => None,
        };
        self.subformulas([root]).into_iter().filter_map(signal).collect()
    }

    /// Copies `root` here from another arena, passing each signal through `rename`.
    pub fn import(
        &mut self,
        from: &Formulas,
        root: FormulaId,
        mut rename: impl FnMut(Signal) -> Signal,
    ) -> FormulaId {
        let mut copies: FxHashMap<FormulaId, FormulaId> = FxHashMap::default();
        for id in from.subformulas([root]) {
            let node = match from.node(id) {
                Node::Constant(value) => Node::Constant(value),
                Node::Signal(signal) => Node::Signal(rename(signal)),
                Node::Unary(op, a) => Node::Unary(op, copies[&a]),
                Node::Binary(op, a, b) => Node::Binary(op, copies[&a], copies[&b]),
            };
            copies.insert(id, self.add(node));
        }
        copies[&root]
    }
}

/// Unlike two sets, two arenas are equal only if their nodes have the same order.
impl PartialEq for Formulas {
    fn eq(&self, other: &Self) -> bool {
        self.nodes.as_slice() == other.nodes.as_slice()
    }
}

impl Eq for Formulas {}

impl std::hash::Hash for Formulas {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.nodes.as_slice().hash(state);
    }
}

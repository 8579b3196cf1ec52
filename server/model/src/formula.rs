//! LTL formulas with past operators, in an arena.
//!
//! Equal formulas are one node, and a node's operands always come before it. A loop over ids in
//! rising order therefore visits operands first, so no pass needs recursion however deep the
//! formula is.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::{FormulaId, InputId, OutputId, Value, ValueSet};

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
    /// A Boolean signal.
    Signal(Signal),
    /// The value of a signal that is not Boolean lies between these two, with both included.
    Within(Signal, Value, Value),
    /// [`Value::bit`] of a signal that is not Boolean. Arithmetic is a circuit over these, and so
    /// has no form that could be shown to the author.
    Bit(Signal, u32),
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

    /// Whether it is `X`, or looks further ahead.
    pub fn is_future(self) -> bool {
        self.is_unbounded_future() || matches!(self, Node::Unary(UnaryOp::Next, _))
    }

    /// Whether it is one of `F`, `G`, `U`, `W`, `R` and `M`.
    pub fn is_unbounded_future(self) -> bool {
        use BinaryOp::{Release, StrongRelease, Until, WeakUntil};
        matches!(
            self,
            Node::Unary(UnaryOp::Finally | UnaryOp::Globally, _)
                | Node::Binary(Until | WeakUntil | Release | StrongRelease, ..)
        )
    }

    /// The signal that an atom reads.
    pub fn signal(self) -> Option<Signal> {
        match self {
            Node::Signal(signal) | Node::Within(signal, ..) | Node::Bit(signal, _) => Some(signal),
            Node::Constant(_) | Node::Unary(..) | Node::Binary(..) => None,
        }
    }

    /// The same operator over other operands. An atom stays as it is.
    pub fn with_operands(self, mut replace: impl FnMut(FormulaId) -> FormulaId) -> Node {
        match self {
            Node::Unary(op, a) => Node::Unary(op, replace(a)),
            Node::Binary(op, a, b) => Node::Binary(op, replace(a), replace(b)),
            atom => atom,
        }
    }

    /// The same atom over another signal. An operator stays as it is.
    pub fn with_signal(self, replace: impl FnOnce(Signal) -> Signal) -> Node {
        match self {
            Node::Signal(signal) => Node::Signal(replace(signal)),
            Node::Within(signal, low, high) => Node::Within(replace(signal), low, high),
            Node::Bit(signal, k) => Node::Bit(replace(signal), k),
            operator => operator,
        }
    }

    pub fn operands(self) -> impl DoubleEndedIterator<Item = FormulaId> {
        let pair = match self {
            Node::Constant(_) | Node::Signal(_) | Node::Within(..) | Node::Bit(..) => [None, None],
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

    pub fn find(&self, node: Node) -> Option<FormulaId> {
        self.nodes.get_index_of(&node).map(FormulaId::new)
    }

    pub fn constant(&mut self, value: bool) -> FormulaId {
        self.add(Node::Constant(value))
    }

    pub fn signal(&mut self, signal: Signal) -> FormulaId {
        self.add(Node::Signal(signal))
    }

    /// The Boolean `signal`, or its negation.
    pub fn literal(&mut self, signal: Signal, value: bool) -> FormulaId {
        let atom = self.signal(signal);
        if value { atom } else { self.unary(UnaryOp::Not, atom) }
    }

    /// The formula that `signal`, which is not Boolean, has one of `values`.
    ///
    /// Equal sets give equal formulas, and [`as_membership`](Self::as_membership) gives the set back.
    pub fn membership(&mut self, signal: Signal, values: &ValueSet) -> FormulaId {
        if values.is_all() {
            return self.constant(true);
        }
        let atoms = values.intervals().iter().map(|&(low, high)| Node::Within(signal, low, high));
        let atoms: Vec<FormulaId> = atoms.map(|atom| self.add(atom)).collect();
        self.any(atoms)
    }

    /// The signal and the intervals, if `formula` has the shape that `membership` gives.
    pub fn as_membership(&self, mut formula: FormulaId) -> Option<(Signal, Vec<(Value, Value)>)> {
        let (mut found, mut intervals) = (None, Vec::new());
        loop {
            let (rest, atom) = match self.node(formula) {
                Node::Binary(BinaryOp::Or, rest, atom) => (Some(rest), atom),
                _ => (None, formula),
            };
            let Node::Within(signal, low, high) = self.node(atom) else { return None };
            // In `membership` the intervals rise and do not touch.
            let is_apart = intervals
                .last()
                .is_none_or(|&(next, _): &(Value, Value)| high.0.saturating_add(1) < next.0);
            if *found.get_or_insert(signal) != signal || !is_apart {
                return None;
            }
            intervals.push((low, high));
            let Some(rest) = rest else { return Some((signal, intervals)) };
            formula = rest;
        }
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

    pub fn has_future(&self, root: FormulaId) -> bool {
        self.subformulas([root]).into_iter().any(|id| self.node(id).is_future())
    }

    pub fn has_unbounded_future(&self, root: FormulaId) -> bool {
        self.subformulas([root]).into_iter().any(|id| self.node(id).is_unbounded_future())
    }

    /// How many `X` stand above each other in `root`.
    pub fn next_depth(&self, root: FormulaId) -> usize {
        let mut depths: FxHashMap<FormulaId, usize> = FxHashMap::default();
        for id in self.subformulas([root]) {
            let below = self.node(id).operands().map(|it| depths[&it]).max().unwrap_or(0);
            let is_next = matches!(self.node(id), Node::Unary(UnaryOp::Next, _));
            depths.insert(id, below + usize::from(is_next));
        }
        depths[&root]
    }

    /// The signals that `root` mentions, in order of first mention.
    pub fn signals(&self, root: FormulaId) -> Vec<Signal> {
        let mut seen = FxHashSet::default();
        let mentions = self.subformulas([root]).into_iter().filter_map(|id| self.node(id).signal());
        mentions.filter(|&signal| seen.insert(signal)).collect()
    }

    /// The signals that `root` reads outside every `Y`.
    pub fn read_now(&self, root: FormulaId) -> Vec<Signal> {
        let (mut pending, mut seen, mut read) = (vec![root], FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            let node = self.node(id);
            if seen.insert(id) && !matches!(node, Node::Unary(UnaryOp::Yesterday, _)) {
                read.extend(node.signal());
                pending.extend(node.operands());
            }
        }
        read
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
            let node = from.node(id).with_signal(&mut rename).with_operands(|it| copies[&it]);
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

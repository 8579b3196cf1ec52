//! Unsigned binary arithmetic, as circuits of formulas.
//!
//! A number is a list of bits, the least significant first. Bits past its end are false. The
//! circuits are the textbook ones: a ripple-carry adder, a shift-and-add multiplier and a restoring
//! divider. Every gate folds constants, so a constant operand costs little.

use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, UnaryOp};

pub(super) struct Circuits<'a>(pub(super) &'a mut Formulas);

/// How many bits the numbers from 0 to `max` need.
pub(super) fn width(max: i128) -> usize {
    (i128::BITS - max.leading_zeros()) as usize
}

impl Circuits<'_> {
    fn are_opposite(&self, a: FormulaId, b: FormulaId) -> bool {
        self.0.node(a) == Node::Unary(UnaryOp::Not, b)
            || self.0.node(b) == Node::Unary(UnaryOp::Not, a)
    }

    pub(super) fn not(&mut self, a: FormulaId) -> FormulaId {
        self.0.negation(a)
    }

    pub(super) fn and(&mut self, a: FormulaId, b: FormulaId) -> FormulaId {
        self.junction(BinaryOp::And, a, b)
    }

    pub(super) fn or(&mut self, a: FormulaId, b: FormulaId) -> FormulaId {
        self.junction(BinaryOp::Or, a, b)
    }

    fn junction(&mut self, op: BinaryOp, a: FormulaId, b: FormulaId) -> FormulaId {
        let neutral = op == BinaryOp::And;
        match (self.0.node(a), self.0.node(b)) {
            (Node::Constant(value), _) => {
                if value == neutral {
                    b
                } else {
                    a
                }
            }
            (_, Node::Constant(value)) => {
                if value == neutral {
                    a
                } else {
                    b
                }
            }
            _ if a == b => a,
            _ if self.are_opposite(a, b) => self.0.constant(!neutral),
            _ => self.0.binary(op, a, b),
        }
    }

    pub(super) fn iff(&mut self, a: FormulaId, b: FormulaId) -> FormulaId {
        match (self.0.node(a), self.0.node(b)) {
            (Node::Constant(value), _) => {
                if value {
                    b
                } else {
                    self.not(b)
                }
            }
            (_, Node::Constant(value)) => {
                if value {
                    a
                } else {
                    self.not(a)
                }
            }
            _ if a == b || self.are_opposite(a, b) => self.0.constant(a == b),
            _ => self.0.binary(BinaryOp::Iff, a, b),
        }
    }

    fn xor(&mut self, a: FormulaId, b: FormulaId) -> FormulaId {
        let same = self.iff(a, b);
        self.not(same)
    }

    /// `X a`, which is `a` for a constant.
    pub(super) fn next(&mut self, a: FormulaId) -> FormulaId {
        match self.0.node(a) {
            Node::Constant(_) => a,
            _ => self.0.unary(UnaryOp::Next, a),
        }
    }

    /// The formula of the one case whose condition holds, and false if none does.
    pub(super) fn select(
        &mut self,
        cases: impl IntoIterator<Item = (FormulaId, FormulaId)>,
    ) -> FormulaId {
        let mut selected = self.0.constant(false);
        for (condition, formula) in cases {
            let case = self.and(condition, formula);
            selected = self.or(selected, case);
        }
        selected
    }

    pub(super) fn constant(&mut self, number: i128) -> Vec<FormulaId> {
        (0..width(number)).map(|k| self.0.constant(number >> k & 1 == 1)).collect()
    }

    /// The bits of two numbers, side by side.
    fn columns(&mut self, a: &[FormulaId], b: &[FormulaId]) -> Vec<(FormulaId, FormulaId)> {
        let zero = self.0.constant(false);
        let bit = |number: &[FormulaId], k: usize| number.get(k).copied().unwrap_or(zero);
        (0..a.len().max(b.len())).map(|k| (bit(a, k), bit(b, k))).collect()
    }

    /// The sum has one bit more than the wider operand.
    pub(super) fn add(&mut self, a: &[FormulaId], b: &[FormulaId]) -> Vec<FormulaId> {
        let (mut sum, mut carry) = (Vec::new(), self.0.constant(false));
        for (a, b) in self.columns(a, b) {
            let (half, both) = (self.xor(a, b), self.and(a, b));
            sum.push(self.xor(half, carry));
            let either = self.or(a, b);
            let passed_on = self.and(either, carry);
            carry = self.or(both, passed_on);
        }
        sum.push(carry);
        sum
    }

    pub(super) fn multiply(&mut self, a: &[FormulaId], b: &[FormulaId]) -> Vec<FormulaId> {
        let mut product = Vec::new();
        for (shift, &factor) in b.iter().enumerate() {
            let mut row = vec![self.0.constant(false); shift];
            row.extend(a.iter().map(|&bit| self.and(bit, factor)));
            product = self.add(&product, &row);
        }
        product
    }

    /// The quotient and the remainder. The divisor must be positive.
    pub(super) fn divide(&mut self, a: &[FormulaId], divisor: i128) -> [Vec<FormulaId>; 2] {
        // The remainder stays below the divisor, so subtraction is addition modulo 2^size.
        let size = width(divisor - 1);
        let (limit, negated) = (self.constant(divisor), self.constant((1 << size) - divisor));
        let (mut quotient, mut remainder) = (Vec::new(), Vec::new());
        for &bit in a.iter().rev() {
            remainder.insert(0, bit);
            let is_less = self.less(&remainder, &limit);
            let (fits, reduced) = (self.not(is_less), self.add(&remainder, &negated));
            remainder.truncate(size);
            for (kept, reduced) in remainder.iter_mut().zip(reduced) {
                if *kept != reduced {
                    *kept = self.select([(is_less, *kept), (fits, reduced)]);
                }
            }
            quotient.insert(0, fits);
        }
        [quotient, remainder]
    }

    pub(super) fn equal(&mut self, a: &[FormulaId], b: &[FormulaId]) -> FormulaId {
        let mut equal = self.0.constant(true);
        for (a, b) in self.columns(a, b) {
            let same = self.iff(a, b);
            equal = self.and(equal, same);
        }
        equal
    }

    pub(super) fn less(&mut self, a: &[FormulaId], b: &[FormulaId]) -> FormulaId {
        let mut less = self.0.constant(false);
        for (a, b) in self.columns(a, b) {
            // A higher bit decides, unless it is the same in both.
            let a_is_zero = self.not(a);
            let (decides, allows) = (self.and(a_is_zero, b), self.or(a_is_zero, b));
            let inherited = self.and(allows, less);
            less = self.or(decides, inherited);
        }
        less
    }
}

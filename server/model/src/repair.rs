//! Guarantees that close a gap.

use serde::{Deserialize, Serialize};

use crate::{
    BinaryOp, Case, Formula, FormulaId, Formulas, Node, OutputId, ScopeId, Signal, Type, UnaryOp,
    Value,
};

/// A guarantee that decides a gap's outputs in some or all of its cases.
///
/// With it, the start of a run can go on with all inputs that it could go on with before. Each
/// trigger under `G` that looks at most one step ahead, and that some run met, is still met by one. A spec
/// that was realizable stays so, and one that was not loses no input sequence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Repair {
    pub remedy: Remedy,
    pub statement: Formula,
    /// The assumptions that it was checked under.
    pub scope: ScopeId,
    /// An output that had several values in the runs, and has only this one with the repair.
    pub makes_constant: Option<(OutputId, Value)>,
}

/// What the statement of a repair says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Remedy {
    /// In these cases, each of these outputs does this.
    Actions {
        cases: Vec<Case>,
        actions: Vec<(OutputId, Action)>,
        /// Whether the outputs then have the values that they had one step earlier.
        is_stay: bool,
    },
    /// At every step, this Boolean is true exactly if this formula holds.
    Definition(OutputId, Formula),
    /// No two of these Booleans are ever true together.
    Exclusion(Vec<OutputId>),
}

/// All but `Set` start from the value of the step before. At step 0 they give the least value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    Set(Value),
    Keep,
    Increment,
    Decrement,
}

impl Action {
    /// The formula that `output` takes this action at step 0, or else at any step if it is `Set`.
    pub fn now(self, formulas: &mut Formulas, output: OutputId, ty: &Type) -> FormulaId {
        let value = if let Action::Set(value) = self { value } else { Value(0) };
        match ty {
            Type::Boolean => formulas.literal(Signal::Output(output), value == Value::TRUE),
            _ => formulas.membership(Signal::Output(output), &ty.single(value)),
        }
    }

    /// The formula that `output` takes this action at the next step. For `x' = x`, `x' = x + 1` and
    /// `x' = x - 1` it is a circuit.
    pub fn next(self, formulas: &mut Formulas, output: OutputId, ty: &Type) -> FormulaId {
        if let Action::Set(_) = self {
            let now = self.now(formulas, output, ty);
            return formulas.unary(UnaryOp::Next, now);
        }
        let signal = Signal::Output(output);
        // The carry of an increment and the borrow of a decrement, from the least significant bit up.
        let mut carry = (self != Action::Keep).then(|| formulas.constant(true));
        let mut demands = Vec::new();
        for k in 0..ty.last().width() {
            let atom =
                if *ty == Type::Boolean { Node::Signal(signal) } else { Node::Bit(signal, k) };
            let bit = formulas.add(atom);
            let sum = carry.map_or(bit, |carry| formulas.binary(BinaryOp::Xor, bit, carry));
            let next = formulas.unary(UnaryOp::Next, bit);
            demands.push(formulas.binary(BinaryOp::Iff, next, sum));
            let passes_on = if self == Action::Decrement { formulas.negation(bit) } else { bit };
            carry = carry.map(|carry| formulas.binary(BinaryOp::And, carry, passes_on));
        }
        demands.extend(carry.map(|overflow| formulas.negation(overflow)));
        formulas.all(demands)
    }
}

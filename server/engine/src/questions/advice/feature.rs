//! The small formulas that a description of open steps is made of.

use ltlskel_model::{Condition, FormulaId, InputId, Signal, Spec, Type, UnaryOp, Value, ValueSet};

use crate::automata::tables::Numbering;
use crate::questions::instrument::bits;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Feature {
    Formula(FormulaId),
    /// The value that a signal that is not Boolean had so many steps ago. Before step 0 it counts
    /// as the least value, as `Y a` is false there.
    Value(Signal, usize),
}

impl Feature {
    /// The value of `signal`, `age` steps ago.
    pub(super) fn of(spec: &mut Spec, signal: Signal, age: usize) -> Feature {
        if spec.variable(signal).ty != Type::Boolean {
            return Feature::Value(signal, age);
        }
        let now = spec.formulas.signal(signal);
        Feature::Formula(earlier(spec, now, age))
    }

    pub(super) fn ty(self, spec: &Spec) -> Type {
        match self {
            Feature::Formula(_) => Type::Boolean,
            Feature::Value(signal, _) => spec.variable(signal).ty.clone(),
        }
    }

    /// The most significant first.
    pub(super) fn bits(self, spec: &mut Spec) -> Vec<FormulaId> {
        match self {
            Feature::Formula(formula) => vec![formula],
            Feature::Value(signal, age) => {
                bits(spec, signal).into_iter().map(|bit| earlier(spec, bit, age)).collect()
            }
        }
    }
}

fn earlier(spec: &mut Spec, formula: FormulaId, age: usize) -> FormulaId {
    (0..age).fold(formula, |formula, _| spec.formulas.unary(UnaryOp::Yesterday, formula))
}

/// `condition`, whose inputs are `features`, as a condition whose inputs are Boolean: each stands
/// for the formula with its number in `atoms`.
pub(super) fn over_formulas(
    spec: &mut Spec,
    condition: &Condition,
    features: &[Feature],
    atoms: &mut Numbering<FormulaId>,
) -> Condition {
    let mut each = |parts: &[Condition]| {
        parts.iter().map(|part| over_formulas(spec, part, features, atoms)).collect()
    };
    match condition {
        Condition::Constant(_) => condition.clone(),
        Condition::All(parts) => Condition::All(each(parts)),
        Condition::Any(parts) => Condition::Any(each(parts)),
        Condition::Is(input, values) => {
            let (atom, holds) = literal(spec, features[input.index()], values);
            Condition::Is(InputId::new(atoms.insert_full(atom).0), holds.into())
        }
    }
}

/// A formula, and the truth value that it has exactly where `feature` has one of `values`.
fn literal(spec: &mut Spec, feature: Feature, values: &ValueSet) -> (FormulaId, bool) {
    match feature {
        Feature::Formula(formula) => (formula, values.contains(Value::TRUE)),
        Feature::Value(signal, age) => {
            // `Y` is false before step 0, so it must speak of the side without the least value.
            let holds = age == 0 || !values.contains(Value(0));
            let now = spec
                .formulas
                .membership(signal, &if holds { values.clone() } else { values.complement() });
            (earlier(spec, now, age), holds)
        }
    }
}

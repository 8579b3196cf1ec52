//! Moves formulas to signals of wider types, in which the same values have other positions.

use crate::{BinaryOp, FormulaId, Formulas, Node, Signal, Spec, Type, Value, ValueSet};

/// The least type with the values of both; `None` where they are of different kinds, or too far apart.
pub(super) fn union(old: &Type, new: &Type) -> Option<Type> {
    match (old, new) {
        (Type::Boolean, Type::Boolean) => Some(Type::Boolean),
        (&Type::Range { min, max }, &Type::Range { min: low, max: high }) => {
            let (min, max) = (min.min(low), max.max(high));
            (max.abs_diff(min) <= u32::MAX.into()).then_some(Type::Range { min, max })
        }
        (Type::Enumeration(old), Type::Enumeration(new)) => {
            let removed = old.iter().filter(|name| !new.contains(name));
            Some(Type::Enumeration(new.iter().chain(removed).cloned().collect()))
        }
        _ => None,
    }
}

/// The order of an enumeration does not count.
pub(super) fn have_same_values(old: &Type, new: &Type) -> bool {
    union(old, new).is_some_and(|both| both.last() == old.last() && both.last() == new.last())
}

/// `values` of the type `own` as values of `wider`.
pub(super) fn widened(values: &ValueSet, own: &Type, wider: &Type) -> ValueSet {
    match (own, wider) {
        _ if own == wider => values.clone(),
        (Type::Enumeration(own), Type::Enumeration(names)) => {
            let position = |it: Value| names.iter().position(|name| *name == own[it.0 as usize]);
            let positions = values.values().filter_map(position).map(|at| Value(at as u32));
            ValueSet::new(positions.map(|it| (it, it)), wider.last())
        }
        _ => {
            let shift = |value: Value| Value(value.0 + offset(own, wider));
            let intervals = values.intervals().iter().map(|&(low, high)| (shift(low), shift(high)));
            ValueSet::new(intervals, wider.last())
        }
    }
}

/// The position in `wider` of the least number of `own`.
fn offset(own: &Type, wider: &Type) -> u32 {
    match (own, wider) {
        (Type::Range { min, .. }, Type::Range { min: least, .. }) => (min - least) as u32,
        _ => 0,
    }
}

/// Copies all formulas of `spec`, and says where each went. `place` gives the new signal and type for each
/// signal. A copy means the same wherever the signals keep to their own types.
pub(super) fn copy_formulas<'a>(
    spec: &Spec,
    place: impl Fn(Signal) -> (Signal, &'a Type),
    to: &mut Formulas,
) -> Vec<FormulaId> {
    let mut copies = Vec::<FormulaId>::new();
    for node in (0..spec.formulas.len()).map(|id| spec.formulas.node(FormulaId::new(id))) {
        let Some(own) = node.signal() else {
            copies.push(to.add(node.with_operands(|it| copies[it.index()])));
            continue;
        };
        let (ty, (signal, wider)) = (&spec.variable(own).ty, place(own));
        copies.push(match node {
            Node::Within(_, low, high) if ty != wider => {
                let values = ValueSet::new([(low, high)], ty.last());
                to.membership(signal, &widened(&values, ty, wider))
            }
            Node::Bit(_, k) if ty != wider => bit(to, signal, k, ty, wider),
            _ => to.add(node.with_signal(|_| signal)),
        });
    }
    copies
}

/// Bit `k` of the position that the value of `signal` has in the type `own`.
fn bit(to: &mut Formulas, signal: Signal, k: u32, own: &Type, wider: &Type) -> FormulaId {
    if let Type::Enumeration(_) = own {
        let all = own.all();
        let having = all.values().filter(|it| it.bit(k)).map(|it| (it, it));
        return to.membership(signal, &widened(&ValueSet::new(having, own.last()), own, wider));
    }
    // The offset is subtracted with a ripple of borrows.
    let (offset, mut borrow) = (Value(offset(own, wider)), to.constant(false));
    for lower in 0..k {
        let is_set = to.add(Node::Bit(signal, lower));
        let is_clear = to.negation(is_set);
        borrow = to.junction(!offset.bit(lower), &[is_clear, borrow]);
    }
    let mut difference = to.add(Node::Bit(signal, k));
    if to.node(borrow) != Node::Constant(false) {
        difference = to.binary(BinaryOp::Xor, difference, borrow);
    }
    if offset.bit(k) { to.negation(difference) } else { difference }
}

//! The BDD variables of one signal, and the way between sets of its values and BDDs.

use ltlskel_bdd::{Bdd, Manager, Var, VarSet, budget};
use ltlskel_model::{Type, Value, ValueSet};

use crate::schedule::limits::MAX_INTERVALS;

/// The functions that it makes hold for canonical codes only.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Field {
    /// The most significant bit first.
    pub(crate) vars: Vec<Var>,
    pub(crate) last: Value,
    pub(crate) is_boolean: bool,
}

impl Field {
    pub(crate) fn new(vars: Vec<Var>, ty: &Type) -> Field {
        Field { vars, last: ty.last(), is_boolean: *ty == Type::Boolean }
    }

    /// With new variables, after all others.
    pub(crate) fn fresh(manager: &Manager, ty: &Type) -> Field {
        Field::new((0..ty.last().width()).map(|_| manager.add_var()).collect(), ty)
    }

    pub(crate) fn single(&self, value: Value) -> ValueSet {
        ValueSet::single(value, self.last)
    }

    pub(crate) fn var_set(&self, manager: &Manager) -> VarSet {
        manager.var_set(self.vars.iter().copied())
    }

    /// The code of `value`, the least significant bit first.
    pub(crate) fn literals(&self, value: Value) -> impl Iterator<Item = (Var, bool)> {
        self.vars.iter().rev().zip(0..).map(move |(&var, k)| (var, value.bit(k)))
    }

    /// Its value in a valuation of all variables.
    pub(crate) fn read(&self, values: &[bool]) -> Value {
        Value::decode(self.vars.iter().map(|var| values[var.index()]), self.last)
    }

    pub(crate) fn is(&self, manager: &Manager, value: Value) -> Bdd {
        match self.vars[..] {
            [only] => manager.literal(only, value.bit(0)),
            _ => manager.cube(self.literals(value)),
        }
    }

    pub(crate) fn is_in(&self, manager: &Manager, values: &ValueSet) -> Bdd {
        if let Some(value) = values.only() {
            return self.is(manager, value);
        }
        let between = |&(low, high): &(Value, Value)| {
            &self.at_most(manager, high) - &self.below(manager, low)
        };
        manager.any(values.intervals().iter().map(between))
    }

    pub(crate) fn at_most(&self, manager: &Manager, bound: Value) -> Bdd {
        self.compare(manager, bound, true)
    }

    pub(crate) fn below(&self, manager: &Manager, bound: Value) -> Bdd {
        self.compare(manager, bound, false)
    }

    /// True for the codes below `bound`, and `if_equal` for its own.
    fn compare(&self, manager: &Manager, bound: Value, if_equal: bool) -> Bdd {
        self.literals(bound).fold(manager.constant(if_equal), |lower_bits, (var, bit)| {
            let clear = manager.literal(var, false);
            if bit { &clear | &lower_bits } else { &clear & &lower_bits }
        })
    }

    /// The canonical codes; `None` where all are.
    pub(crate) fn canonical(&self, manager: &Manager) -> Option<Bdd> {
        let fills_its_bits = self.last.0.trailing_ones() == self.last.width();
        (!fills_its_bits).then(|| self.at_most(manager, self.last))
    }

    /// `function` with all other variables quantified existentially.
    pub(crate) fn project(&self, manager: &Manager, function: &Bdd) -> Bdd {
        let others = function.support().into_iter().filter(|var| !self.vars.contains(var));
        function.exists(&manager.var_set(others))
    }

    /// The least value with which `function` can hold.
    pub(crate) fn least(&self, manager: &Manager, function: &Bdd) -> Option<Value> {
        self.extreme(manager, function, false)
    }

    /// The greatest value with which `function` can hold.
    pub(crate) fn greatest(&self, manager: &Manager, function: &Bdd) -> Option<Value> {
        self.extreme(manager, function, true)
    }

    fn extreme(&self, manager: &Manager, function: &Bdd, preferred: bool) -> Option<Value> {
        let mut rest = function.clone();
        let bits = self.vars.iter().map(|&var| {
            let bit = rest.meets(&manager.literal(var, preferred)) == preferred;
            rest = rest.restrict(&manager.literal(var, bit));
            bit
        });
        (!function.is_false()).then(|| Value::decode(bits, self.last))
    }

    /// The values with which `function` can hold. The work follows the number of their intervals.
    pub(crate) fn values(&self, manager: &Manager, function: &Bdd) -> ValueSet {
        let mut intervals = Vec::new();
        // Each entry is a block of codes: its function, its first code, and how many bits are free.
        let mut pending = vec![(self.project(manager, function), 0_u64, self.vars.len())];
        while let Some((rest, start, free)) = pending.pop() {
            if rest.is_true() {
                let end = (start + (1 << free) - 1).min(self.last.0.into());
                intervals.push((Value(start as u32), Value(end as u32)));
            } else if !rest.is_false() {
                let var = self.vars[self.vars.len() - free];
                for bit in [true, false] {
                    let start = start + (u64::from(bit) << (free - 1));
                    pending.push((rest.restrict(&manager.literal(var, bit)), start, free - 1));
                }
            }
            if intervals.len() > MAX_INTERVALS {
                budget::give_up();
            }
        }
        ValueSet::new(intervals, self.last)
    }
}

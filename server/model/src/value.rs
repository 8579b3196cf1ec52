//! The values of signals, and sets of them.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// A position among the values of a [`Type`](crate::Type), from 0. False comes before true.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Value(pub u32);

impl Value {
    pub const FALSE: Value = Value(0);
    pub const TRUE: Value = Value(1);

    /// Bit `k` of the position, where bit 0 is the least significant.
    pub fn bit(self, k: u32) -> bool {
        self.0 >> k & 1 == 1
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Value {
        Value(value.into())
    }
}

/// Some values of one type. It is kept as intervals, so its size does not grow with the type's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ValueSet {
    /// Both ends are included. The intervals rise, and do not touch.
    intervals: SmallVec<[(Value, Value); 1]>,
    /// The last value of the type.
    last: Value,
}

impl From<bool> for ValueSet {
    fn from(value: bool) -> ValueSet {
        ValueSet::single(value.into(), Value::TRUE)
    }
}

impl ValueSet {
    /// The union of `intervals`, in a type that ends with `last`. They may come in any order.
    pub fn new(intervals: impl IntoIterator<Item = (Value, Value)>, last: Value) -> ValueSet {
        let mut intervals: SmallVec<[(Value, Value); 1]> = intervals.into_iter().collect();
        intervals.retain(|(low, high)| low <= high);
        intervals.sort_unstable();
        intervals.dedup_by(|later, kept| {
            let touches = later.0.0 <= kept.1.0.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(later.1);
            }
            touches
        });
        ValueSet { intervals, last }
    }

    pub fn single(value: Value, last: Value) -> ValueSet {
        ValueSet::new([(value, value)], last)
    }

    pub fn all(last: Value) -> ValueSet {
        ValueSet::new([(Value(0), last)], last)
    }

    /// The last value of the type, which need not be in the set.
    pub fn last_of_type(&self) -> Value {
        self.last
    }

    /// Both ends are included. The intervals rise, and do not touch.
    pub fn intervals(&self) -> &[(Value, Value)] {
        &self.intervals
    }

    /// In rising order. There may be 2³² of them.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.intervals.iter().flat_map(|(low, high)| (low.0..=high.0).map(Value))
    }

    pub fn len(&self) -> u64 {
        self.intervals.iter().map(|(low, high)| u64::from(high.0 - low.0) + 1).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.intervals.is_empty()
    }

    pub fn is_all(&self) -> bool {
        self.intervals[..] == [(Value(0), self.last)]
    }

    /// Whether it has several values, so that an output with this label is open.
    pub fn is_open(&self) -> bool {
        self.len() > 1
    }

    /// The value, if there is exactly one.
    pub fn only(&self) -> Option<Value> {
        self.least().filter(|_| !self.is_open())
    }

    pub fn least(&self) -> Option<Value> {
        self.intervals.first().map(|interval| interval.0)
    }

    pub fn contains(&self, value: Value) -> bool {
        let at = self.intervals.partition_point(|interval| interval.1 < value);
        self.intervals.get(at).is_some_and(|interval| interval.0 <= value)
    }

    pub fn complement(&self) -> ValueSet {
        let mut gaps = SmallVec::new();
        let mut start = Some(0);
        for (low, high) in &self.intervals {
            if let Some(start) = start.filter(|&start| start < low.0) {
                gaps.push((Value(start), Value(low.0 - 1)));
            }
            start = high.0.checked_add(1);
        }
        if let Some(start) = start.filter(|&start| start <= self.last.0) {
            gaps.push((Value(start), self.last));
        }
        ValueSet { intervals: gaps, last: self.last }
    }

    pub fn union(&self, other: &ValueSet) -> ValueSet {
        ValueSet::new(self.intervals.iter().chain(&other.intervals).copied(), self.last)
    }

    pub fn intersection(&self, other: &ValueSet) -> ValueSet {
        self.complement().union(&other.complement()).complement()
    }
}

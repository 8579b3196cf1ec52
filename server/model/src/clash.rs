//! The step at which some statements ask for what cannot be had, and the parts of them that do so.

use serde::{Deserialize, Serialize};

use crate::{Signal, Spec, StatementId, Value, ValueSet};

/// A signal has one of `values` at `step`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fact {
    pub step: usize,
    pub signal: Signal,
    pub values: ValueSet,
}

impl Fact {
    /// That `signal`, which is one of those of `spec`, has just this value at `step`.
    pub fn is(spec: &Spec, step: usize, signal: Signal, value: Value) -> Fact {
        Fact { step, signal, values: spec.variable(signal).ty.single(value) }
    }

    /// In rising order, with one fact for each signal and step.
    pub fn merged(mut facts: Vec<Fact>) -> Vec<Fact> {
        facts.sort();
        facts.dedup_by(|later, kept| {
            let is_same = (later.step, later.signal) == (kept.step, kept.signal);
            if is_same {
                kept.values = kept.values.intersection(&later.values);
            }
            is_same
        });
        facts
    }
}

/// One rule of a statement, applied at one step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Demand {
    pub statement: StatementId,
    /// Its place among the statement's [`rules`](crate::Formulas::rules).
    pub rule: usize,
    pub from: usize,
    /// What follows for the step of the clash from this demand and the situation alone. It is empty
    /// where the demand only ties signals together, or where single values do not explain the clash.
    pub needs: Vec<Fact>,
}

/// No word that fits `situation` and `guess` meets all `demands`.
///
/// That stays so if each demand that has needs is replaced by them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clash {
    pub step: usize,
    /// The signals at stake at `step`, in rising order: those of the needs, or else those that are
    /// left no values. There are none where the inputs alone break a demand.
    pub signals: Vec<Signal>,
    /// In rising order. None of them can be left out.
    pub demands: Vec<Demand>,
    /// The values that the demands react to, in rising order.
    pub situation: Vec<Fact>,
    /// The outputs that the system has set at `step`, where an input that it could not see yet
    /// proves them wrong.
    pub guess: Vec<Fact>,
    /// What leads to the situation, in rising order. No word that fits it keeps all the statements.
    pub history: Vec<Fact>,
    /// Whether the statements leave no way around the situation, on inputs that fit the history.
    /// Otherwise the clash may be one of several ways to fail.
    pub is_forced: bool,
    /// Whether `situation` and `history` leave out values of hidden outputs that they rely on.
    pub is_partial: bool,
}

impl Clash {
    pub fn has_needs(&self) -> bool {
        self.demands.iter().any(|it| !it.needs.is_empty())
    }
}

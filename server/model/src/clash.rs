//! The step at which some statements ask for what cannot be had, and the parts of them that do so.

use serde::{Deserialize, Serialize};

use crate::{Signal, StatementId, ValueSet};

/// A signal has one of `values` at `step`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fact {
    pub step: usize,
    pub signal: Signal,
    pub values: ValueSet,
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
    /// The signals that are left no value at `step`, in rising order. There are none where the
    /// inputs alone break a demand.
    pub signals: Vec<Signal>,
    /// In rising order. None of them can be left out.
    pub demands: Vec<Demand>,
    /// The inputs and the earlier outputs that the demands react to, in rising order.
    pub situation: Vec<Fact>,
    /// The outputs that the system has set at `step`, where an input that it could not see yet
    /// proves them wrong.
    pub guess: Vec<Fact>,
    /// What leads to the situation, in rising order. No word that fits it keeps all the statements.
    pub history: Vec<Fact>,
    /// Whether the history has only inputs, and every word that fits it and keeps the statements
    /// until `step` is in the situation. Otherwise the clash is one of several ways to fail.
    pub is_forced: bool,
    /// Whether `situation` and `history` leave out values of hidden outputs that they rely on.
    pub is_partial: bool,
}

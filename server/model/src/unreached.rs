//! Values and triggers that never occur.

use serde::{Deserialize, Serialize};

use crate::{FormulaId, OutputId, StatementId, Type, ValueSet};

/// A range with more values than this is mostly room to count in, so unused ones mean nothing.
const MAX_NARROW_RANGE: u64 = 16;

/// The premises of a guarantee's rule `G(premises -> …)`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trigger {
    pub statement: StatementId,
    pub premises: Vec<FormulaId>,
}

/// What runs allow, and no implementation does in any of its runs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Avoided {
    /// The output has one of these values.
    Values(OutputId, ValueSet),
    Trigger(Trigger),
}

/// One thing that implementations avoid, with its cause and what follows from it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Avoidance {
    /// Guarantees whose implementations, under all assumptions, avoid `root`. In rising order.
    pub statements: Vec<StatementId>,
    /// Whether each of them is known to be needed.
    pub minimal: bool,
    pub root: Avoided,
    /// What no run has without `root`, or the root of an earlier avoidance with the same statements.
    pub consequences: Vec<Avoided>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unreached {
    /// The values that no run takes, for each output whose type [is narrow](Type::is_narrow).
    pub unused: Vec<(OutputId, ValueSet)>,
    /// `None` where that is unknown, or no implementation has a run.
    pub avoidances: Option<Vec<Avoidance>>,
}

impl Type {
    /// Whether it is an enumeration or a short range, so that each value is likely meant to occur.
    pub fn is_narrow(&self) -> bool {
        match self {
            Type::Boolean => false,
            Type::Range { .. } => self.all().len() <= MAX_NARROW_RANGE,
            Type::Enumeration(_) => true,
        }
    }
}

//! What is known of the assumptions: whether the system can break them, and which it can do without.

use serde::{Deserialize, Serialize};

use crate::{Play, Signal, StatementId};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Separation {
    /// From no reachable state can the system force the environment to break its assumptions.
    WellSeparated,
    Breakable(Breach),
}

/// Assumptions that the system can make the environment break, and how.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Breach {
    /// In rising order.
    pub assumptions: Vec<StatementId>,
    /// Whether each of them is known to be needed for a breach at the end of `play`.
    pub minimal: bool,
    /// After a finite play, which may be empty, `assumptions` cannot all be kept. On the cycle of a
    /// lasso the system can keep them from ever being met, whatever the environment does.
    pub play: Option<Play>,
    /// The signals whose values at the last step of a finite play are enough for the breach.
    pub decisive: Vec<Signal>,
}

/// Whether a realizable spec needs one of its assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Necessity {
    Needed,
    /// The spec stays realizable without it, if all the others stay.
    Unneeded,
}

//! Whether a spec has an implementation, why not, and one if it has.

use serde::{Deserialize, Serialize};

use crate::{Clash, Label, Letter, Signal, Skeleton, StatementId, Trace};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Realizability {
    Realizable {
        /// `Some(false)` where every implementation, on some inputs, leaves the environment no way
        /// to keep its assumptions although it had one.
        is_fair: Option<bool>,
    },
    Unrealizable(UnrealizableCore),
}

/// Guarantees that no implementation keeps together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnrealizableCore {
    /// In rising order.
    pub statements: Vec<StatementId>,
    /// Whether each of them is known to be needed. A smaller set may follow one that is not.
    pub minimal: bool,
    /// How the environment wins against `statements`.
    pub play: Option<Play>,
    /// Where that play ends.
    pub clash: Option<Box<Clash>>,
    /// Whether the whole spec is realizable under `mealy`.
    pub under_mealy: Option<bool>,
}

/// A winning environment against one system, which keeps its promises while it can.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Play {
    /// Those that the guarantees mention, in rising order.
    pub signals: Vec<Signal>,
    /// As a lasso, a word that breaks the contract. If it is finite, no word that starts with it
    /// keeps both the assumptions and the guarantees.
    pub trace: Trace<Letter>,
    /// Whether a finite play is lost whatever the outputs of its last step are.
    pub is_cornered: bool,
}

/// How much is wanted of an [`Implementation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Synthesis {
    /// Only if it takes little work.
    Brief,
    Plain,
    /// With [`Implementation::marks`], which needs the skeleton over implementations.
    Marked,
}

/// A machine whose every play satisfies the contract.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Implementation {
    /// It has an edge for every input, and no open label.
    pub machine: Skeleton,
    /// For each state, one for each output.
    pub marks: Option<Vec<Vec<Marks>>>,
}

/// One output's label in two parts. Each is open on the inputs that the other is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    /// Where the skeleton over implementations has the same value.
    pub forced: Label,
    pub chosen: Label,
}

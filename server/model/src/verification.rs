//! What model checking a given skeleton finds, and what learning one costs.

use serde::{Deserialize, Serialize};

use crate::{Cube, OutputId, StateId, ValueSet};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verification {
    /// It has the spec's edges and labels after every history. It need not be minimal.
    Correct,
    /// It is no skeleton of any spec.
    Malformed(Flaw),
    Wrong(Counterexample),
}

/// In `state`, on `inputs`, a given skeleton says two things or nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Flaw {
    pub state: StateId,
    pub inputs: Cube,
    pub kind: FlawKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FlawKind {
    /// The edges at these positions both apply, and lead to different states.
    TwoEdges(usize, usize),
    TwoValues(OutputId),
    /// There is an edge, but the output has no value.
    NoValue(OutputId),
}

/// A shortest history after which a given skeleton differs from the spec's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counterexample {
    pub history: Vec<Cube>,
    /// Where `history` leads in the given skeleton; 0 also if that has no states.
    pub state: StateId,
    /// The inputs on which it is wrong there.
    pub now: Cube,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fault {
    /// The spec has a run with these inputs.
    MissingEdge,
    /// The spec has none.
    ExtraEdge,
    Label {
        output: OutputId,
        claimed: ValueSet,
        actual: ValueSet,
    },
}

/// How often the learner asked its teacher.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Queries {
    /// Whether a word is a bad prefix. One query may leave the inputs of one step variable.
    pub membership: u64,
    /// Which label may follow a history.
    pub label: u64,
    pub equivalence: u64,
}

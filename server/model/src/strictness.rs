//! The two things that keep a skeleton from being strict: a conflict, and future dependence.

use serde::{Deserialize, Serialize};

use crate::{Clash, Cube, StatementId, Trace, Value};

/// Inputs on which no outputs satisfy the contract.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    /// Guarantees, in rising order.
    pub statements: Vec<StatementId>,
    /// Whether each of them is known to be needed. A smaller set may follow one that is not.
    pub minimal: bool,
    /// Some of these sequences keep the assumptions whatever the outputs do, and on each that does,
    /// `statements` cannot all hold.
    pub inputs: Trace<Cube>,
    pub clash: Option<Box<Clash>>,
}

impl Conflict {
    /// The statements that the author is likely to change: those whose needs clash, or else those
    /// that have a part in the clash, or else all.
    pub fn culprits(&self) -> Vec<StatementId> {
        let Some(clash) = &self.clash else { return self.statements.clone() };
        let culprits = clash.demands.iter().filter(|it| !clash.has_needs() || !it.needs.is_empty());
        culprits.map(|it| it.statement).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Conflicts {
    Free,
    Found(Conflict),
}

/// An output is open after `history`, but loses one of its values there if the inputs go on in a certain way.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dependence {
    pub history: Vec<Cube>,
    /// The inputs of the step at which it is open.
    pub now: Cube,
    /// The inputs after that step. It is empty where, under `moore`, `now` is enough.
    pub later: Trace<Cube>,
    /// There are runs with such inputs, and none of them gives the output this value.
    pub excluded: Value,
    pub depends_on: DependsOn,
}

/// Which inputs an output depends on. Only under `moore` does the current input count as future.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DependsOn {
    /// The search goes on, and may still find a dependence on later inputs.
    CurrentInputSoFar,
    CurrentInputOnly,
    LaterInputs,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Future {
    /// Wherever the output is open, it keeps all its values whichever inputs follow.
    Independent,
    Dependent(Dependence),
}

impl Future {
    /// Whether nothing will replace it.
    pub fn is_final(&self) -> bool {
        match self {
            Future::Independent => true,
            Future::Dependent(dependence) => dependence.depends_on != DependsOn::CurrentInputSoFar,
        }
    }
}

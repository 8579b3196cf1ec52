//! The two things that keep a skeleton from being strict: a conflict, and future dependence.

use serde::{Deserialize, Serialize};

use crate::{Cube, StatementId, Trace, Value};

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
    /// Whether, wherever the output depends on the future, the input of the same step is enough to
    /// fix it. That happens only under `moore`. While this is `None`, another dependence may follow.
    pub only_current_input: Option<bool>,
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
            Future::Dependent(dependence) => dependence.only_current_input.is_some(),
        }
    }
}

impl Dependence {
    pub fn cubes_mut(&mut self) -> impl Iterator<Item = &mut Cube> {
        self.history.iter_mut().chain([&mut self.now]).chain(self.later.iter_mut())
    }
}

//! Whether some inputs leave no outputs that satisfy the contract.

mod answer;
mod groups;
mod trial;

pub(crate) use answer::ConflictAnswer;
pub(crate) use groups::ConflictSearch;
pub(crate) use trial::loses_inputs;

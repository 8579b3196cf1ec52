//! One module for each question. None of them knows when it runs, or for how long.

pub(crate) mod advice;
pub(crate) mod assumptions;
mod choice;
mod clash;
pub(crate) mod conflict;
pub(crate) mod contest;
pub(crate) mod coverage;
pub(crate) mod diff;
mod exclusion;
pub(crate) mod future;
pub(crate) mod implementations;
mod instrument;
pub(crate) mod learn;
pub(crate) mod missing_assumptions;
pub(crate) mod realizability;
pub(crate) mod satisfiability;
pub(crate) mod skeleton;
pub(crate) mod synthesis;
pub(crate) mod unreached;
pub(crate) mod verdicts;
pub(crate) mod verify;
pub(crate) mod walk;

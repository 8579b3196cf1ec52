//! From a spec to verdicts, skeletons and witnesses.
//!
//! The engine knows no text position and does no I/O. Every answer that it reports is exact, and
//! every question that it is asked ends as done, or as given up with a cause. Start reading at
//! `schedule/plan.rs`.

mod automata;
mod decompose;
mod job;
mod minimal_subset;
mod questions;
mod schedule;

pub use job::{Job, Memo, Report};
pub use schedule::{Kept, Shortcut, Tuning, analyse, analyse_with};

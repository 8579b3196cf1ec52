//! The questions that the engine answers, and how each of them ends.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::OutputId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Question {
    /// Whether the spec has a run, and if not, a minimal unsat core. It is always asked.
    Satisfiability,
    /// Whether each output is fixed or open, with its canonical witness.
    Verdicts,
    /// The wanted skeletons over runs.
    Skeletons,
    /// Whether a given skeleton is right.
    Verification,
    /// The strict skeleton by learning, or else the future dependence that rules it out.
    Learning,
    /// Whether there is a conflict, and if so, a minimal one.
    Conflict,
    /// What each `allow open … when …` covers, what is left, and which auxiliary outputs have a choice.
    Coverage,
    /// Whether some output depends on the future, and then how each does. It reports verdicts too.
    Future,
    /// In which situations outputs have a choice, and which outputs only follow others.
    Gaps,
    /// Which guarantees are redundant.
    Redundancy,
    /// Statements that close a `?`, and those that fix each output.
    Repairs,
    /// Whether there is an implementation, and if not, a minimal core and a play.
    Realizability,
    /// Whether an implementation can leave the environment a way to keep its assumptions.
    Fairness,
    /// The verdicts and the coverage over implementations.
    Choices,
    /// The wanted skeletons over implementations.
    ImplementationSkeletons,
    /// An implementation.
    Synthesis,
    /// The values that no run takes, and what runs allow but no implementation reaches.
    Unreached,
    /// Whether the system can force the environment to break its assumptions, and if so, how.
    WellSeparation,
    /// Which assumptions a realizable spec can do without.
    Necessity,
    /// Assumptions that make an unrealizable spec realizable. It is asked with `Realizability`.
    MissingAssumptions,
    /// A walk through the runs. It is asked alone.
    Walk,
    /// How two versions differ in meaning. It is asked alone.
    Diff,
    /// The summary of one output by its values. It is asked alone.
    Modes,
    /// A play of the user against the environment. It is asked alone.
    Contest,
}

/// How far a question, or a whole analysis, has come.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    /// What has been reported is true, but may still be replaced by something better.
    #[default]
    Pending,
    Done,
    GivenUp(Cause),
}

/// Why work was given up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cause {
    Time,
    Memory,
    /// It reached a limit on its effort that is the same on every machine.
    Steps,
    /// Another method found the answer first.
    Overtaken,
    /// The game is won, but the spec [asks for more](crate::Spec::has_further_demands).
    FurtherDemands,
    Cancelled,
    /// The worker could not start, was killed, or met a fault in ltlskel.
    Failed(String),
}

/// All the runs of one method, on one part, that ended in the same way.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LogEntry {
    pub question: Question,
    /// The outputs of the independent part; `None` for the whole spec.
    pub part: Option<Vec<OutputId>>,
    /// `None` for the work on the question as a whole.
    pub method: Option<String>,
    pub status: Status,
    pub runs: u32,
    /// Those of the methods that it called are included.
    pub steps: u64,
    pub time: Duration,
}

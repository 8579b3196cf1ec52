//! The engine's work in words: its progress, and its log for `--verbose` and the editor.

use itertools::Itertools;
use ltlskel_model::{Cause, LogEntry, Question, Spec, Status};

use crate::Answers;
use crate::words::{count, list, name, printable};

/// What the engine does while it works on `question`.
fn activity(question: Question) -> &'static str {
    match question {
        Question::Satisfiability => "deciding satisfiability",
        Question::Diff => "comparing",
        Question::Verdicts => "deciding outputs",
        Question::Skeletons => "building skeletons",
        Question::Verification => "verifying the skeleton",
        Question::Learning => "learning the skeleton",
        Question::Conflict => "looking for conflicts",
        Question::Coverage => "checking `allow open`",
        Question::Future => "looking for future dependence",
        Question::Gaps => "looking for gaps",
        Question::Redundancy => "looking for redundancy",
        Question::Repairs => "looking for quick fixes",
        Question::Realizability => "deciding realizability",
        Question::Fairness => "looking for broken assumptions",
        Question::Choices => "deciding outputs over implementations",
        Question::ImplementationSkeletons => "building skeletons over implementations",
        Question::Synthesis => "synthesising",
        Question::Unreached => "looking for values that never occur",
        Question::WellSeparation => "deciding well-separation",
        Question::Necessity => "looking for unneeded assumptions",
        Question::MissingAssumptions => "looking for missing assumptions",
        Question::Walk => "walking",
        Question::Modes => "summarising modes",
        Question::Contest => "playing against the user",
    }
}

/// What a running analysis is busy with: the first question that it has not ended.
pub fn progress(answers: &Answers) -> String {
    let outputs = answers.spec.outputs.len();
    let decided = outputs - answers.unknown_outputs().count();
    let question = answers.request.awaited(&answers.analysis).min();
    match question.map(|question| (question, answers.analysis.is_answered(question))) {
        Some((Question::Satisfiability | Question::Conflict, true)) => {
            "narrowing down the clashing statements".into()
        }
        Some((Question::Verdicts, _)) if decided > 0 => {
            format!("{decided} of {} decided", count(outputs, "output"))
        }
        Some((Question::Realizability, true)) => {
            "narrowing down the unrealizable guarantees".into()
        }
        Some((Question::Satisfiability | Question::Verdicts, _)) | None => "analysing".into(),
        Some((question, _)) => activity(question).into(),
    }
}

/// ``looking for conflicts: fair simulation on `g`: out of steps after 1.2 ms (2 runs, 30011 steps)``
pub fn log_line(spec: &Spec, entry: &LogEntry) -> String {
    let method = entry.method.as_deref().unwrap_or("in all");
    // Outputs that the engine added for its own use have no names.
    let names = entry.part.iter().flatten().filter_map(|output| spec.outputs.get(output.index()));
    let part = match list(names.map(name)) {
        _ if entry.part.is_none() => String::new(),
        names if names.is_empty() => " on a part without outputs".into(),
        names => format!(" on {names}"),
    };
    format!(
        "{}: {method}{part}: {} after {:.1} ms ({}, {})",
        activity(entry.question),
        outcome(&entry.status),
        entry.time.as_secs_f64() * 1e3,
        count(entry.runs as usize, "run"),
        count(entry.steps as usize, "step"),
    )
}

/// The last line of a log: how the worker ended, and what it left unfinished.
pub fn log_end(answers: &Answers) -> String {
    let unfinished = answers.request.awaited(&answers.analysis).map(activity).join(", ");
    let rest = if unfinished.is_empty() { String::new() } else { format!(", while {unfinished}") };
    format!("analysis: {}{rest}", outcome(&answers.status))
}

fn outcome(status: &Status) -> String {
    match status {
        Status::Pending => "running".into(),
        Status::Done => "done".into(),
        Status::GivenUp(Cause::Time) => "out of time".into(),
        Status::GivenUp(Cause::Memory) => "out of memory".into(),
        Status::GivenUp(Cause::Steps) => "out of steps".into(),
        Status::GivenUp(Cause::Overtaken) => "overtaken".into(),
        Status::GivenUp(Cause::FurtherDemands) => "the spec asks for more".into(),
        Status::GivenUp(Cause::Cancelled) => "cancelled".into(),
        Status::GivenUp(Cause::Failed(cause)) => format!("failed: {}", printable(cause)),
    }
}

//! The messages for an analysis that ended without an answer that matters, or that failed.

use itertools::Itertools;
use ltlskel_model::{Cause, Question, Status};
use ltlskel_render::{Answers, Diagnostic, OutputStatus, Severity};

use crate::View;

pub(super) fn check(view: &View, answers: &Answers) -> Option<Diagnostic> {
    let unanswered = answers.unanswered();
    let message = match (answers.first_shortfall(), &answers.status) {
        _ if answers.is_running() => return None,
        (Some(shortfall), _) => {
            format!("it is unknown whether {}: {shortfall}", whether(answers, &unanswered))
        }
        (None, Status::GivenUp(Cause::Failed(cause))) => format!("the analysis failed: {cause}"),
        (None, _) => return None,
    };
    let (code, severity, help) = match answers.status {
        Status::GivenUp(Cause::Failed(_)) => ("analysis-failed", Severity::Warning, None),
        Status::GivenUp(Cause::Cancelled) => ("unanswered", Severity::Information, None),
        _ if unanswered
            .iter()
            .all(|&it| *answers.analysis.status(it) == Status::GivenUp(Cause::FurtherDemands)) =>
        {
            ("unanswered", Severity::Information, None)
        }
        _ => {
            let help = "a larger `timeout` or `memory` may settle it; the log says what ran out";
            ("unanswered", Severity::Information, Some(help.into()))
        }
    };
    let first =
        answers.unknown_outputs().next().filter(|_| unanswered.contains(&Question::Verdicts));
    let range = first.and_then(|output| view.declaration(output)).unwrap_or(view.anchor());
    Some(Diagnostic { help, ..Diagnostic::new(code, severity, range, message) })
}

/// An output that only implementations fix has no `open-output` warning. If it is unknown whether it
/// deserves a `constant-output` instead, silence would pass for approval.
pub(super) fn constant_outputs(view: &View, answers: &Answers) -> Option<Diagnostic> {
    let is_known = answers.analysis.unreached.as_ref().is_some_and(|it| it.avoidances.is_some());
    let is_asked = answers.request.asks(Question::Unreached) && !answers.spec.has_further_demands;
    if is_known || !is_asked || answers.is_running() {
        return None;
    }
    let is_forced = |&output: &_| answers.status_of(output) == OutputStatus::Forced;
    let forced = answers.spec.output_ids().filter(is_forced).collect_vec();
    let range = view.declaration(*forced.first()?)?;
    let message = format!(
        "it is unknown whether implementations reach all the values that runs allow for {}",
        answers.names(&forced)
    );
    Some(Diagnostic::new("unanswered", Severity::Information, range, message))
}

/// Missing verdicts are told alone, as the other questions build on them.
fn whether(answers: &Answers, unanswered: &[Question]) -> String {
    if unanswered.contains(&Question::Verdicts) {
        let unknown = Vec::from_iter(answers.unknown_outputs());
        return match unknown.len() {
            0 => "the spec is satisfiable".into(),
            1 => format!("{} is fixed or open", answers.names(&unknown)),
            _ => format!("{} are fixed or open", answers.names(&unknown)),
        };
    }
    let coverage = match answers.spec.allows.iter().any(|allow| allow.when.is_some()) {
        true => "each `allow open` covers what it should",
        false => "a monitor, a counter or an `aux` variable has a choice",
    };
    let clauses = [
        (Question::Coverage, coverage),
        (Question::Conflict, "the spec has a conflict"),
        (Question::Future, "an output depends on the future"),
        (Question::Realizability, "the spec is realizable"),
        (Question::WellSeparation, "the spec is well-separated"),
    ];
    let clauses = clauses.iter().filter(|(question, _)| unanswered.contains(question));
    clauses.map(|clause| clause.1).join(", and whether ")
}

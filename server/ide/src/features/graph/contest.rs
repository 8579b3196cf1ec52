//! The course of a play against the environment, and what to say when it is lost.

use std::sync::Arc;

use itertools::Itertools;
use ltlskel_model::{Inquiry, Letter, Loss, Question, Request, StatementId, WantedStep};
use ltlskel_render::Answers;

use super::course::{Course, Step, with_only};
use super::query::Inquire;
use crate::View;

/// The environment must win against `guarantees`. The wishes for outputs in `wanted` are the user's moves.
pub(super) fn course(
    view: &View,
    answers: &Answers,
    wanted: &[WantedStep],
    guarantees: &[StatementId],
    inquire: Inquire,
) -> Course {
    let spec = Arc::new(with_only(&answers.spec, guarantees));
    let moves = wanted.iter().map(|step| step.wishes_for_outputs().collect_vec()).collect_vec();
    let request = Request::of_inquiry(Inquiry::Contest(moves.clone()));
    let found = inquire(Answers::new(spec.clone(), request, answers.budget));
    let is_pending = found.is_running();
    let Some(contest) = &found.analysis.contest else {
        let step = |choices| Step { choices, ..Step::without_values(&spec, Vec::new()) };
        let steps = moves.into_iter().map(step).collect();
        let why =
            found.shortfall(Question::Contest).unwrap_or("these guarantees have no run".into());
        let shortfall = (!is_pending).then_some(why);
        return Course {
            steps,
            is_pending,
            is_provisional: is_pending,
            shortfall,
            ..Course::default()
        };
    };
    let step = |(letter, choices): (&Letter, _)| Step {
        inputs: letter.inputs.clone(),
        values: spec
            .outputs
            .iter()
            .zip(&letter.outputs)
            .map(|(it, &value)| Some(it.ty.single(value)))
            .collect(),
        choices,
    };
    let is_written = |id: &&StatementId| !spec.background.contains(id);
    let lost = contest.lost.iter().filter(is_written).copied().collect_vec();
    let verdict = contest.loss.map(|loss| {
        let (assumed, owed): (Vec<_>, Vec<_>) =
            lost.iter().partition(|&&id| spec.statement(id).is_assumption());
        verdict(view, loss, contest.letters.len() - 1, &owed, &assumed)
    });
    // A play that repeats can still go on in another way.
    let (blocked, warning) = match contest.loss {
        Some(Loss::Repeats(_)) => (None, verdict),
        _ => (verdict, None),
    };
    let steps = contest.letters.iter().zip(moves).map(step).collect();
    Course { steps, blocked, warning, lost, is_pending, ..Course::default() }
}

fn verdict(
    view: &View,
    loss: Loss,
    last: usize,
    owed: &[StatementId],
    assumed: &[StatementId],
) -> String {
    let names = if owed.is_empty() { "a guarantee".into() } else { view.statement_names(owed) };
    let kept = match view.as_written(owed).len() {
        0 | 1 => "cannot be kept",
        2 => "cannot both be kept",
        _ => "cannot all be kept",
    };
    let given = match assumed {
        [] => String::new(),
        _ => format!(", given {}", view.statement_names(assumed)),
    };
    match loss {
        Loss::Broken => format!("You lose: after these values, {names} {kept}{given}."),
        Loss::Cornered => format!("You lose: whatever the outputs are now, {names} {kept}{given}."),
        Loss::Repeats(start) => {
            let steps = if start == last {
                format!("step {last}")
            } else {
                format!("steps {start} to {last}")
            };
            format!(
                "If you repeat {steps} for ever, so does the environment, and you break {names}."
            )
        }
    }
}

//! What `skeleton` and `verify` share when they are asked for a strict skeleton.

use ltlskel_ide::{View, future_error};
use ltlskel_model::{Need, OutputId, Question, Request};
use ltlskel_render::{Answers, commands};

use super::input::Input;
use super::outcome::{Failure, Outcome, report};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strictness {
    Strict,
    Refuted,
    Unknown,
}

impl Strictness {
    /// Of the skeleton that labels `outputs`.
    pub(super) fn of(answers: &Answers, outputs: &[OutputId]) -> Self {
        let analysis = &answers.analysis;
        match (analysis.is_conflict_free(), analysis.is_future_independent(outputs.iter().copied()))
        {
            (Some(true), Some(true)) => Strictness::Strict,
            (Some(false), _) | (_, Some(false)) => Strictness::Refuted,
            _ => Strictness::Unknown,
        }
    }
}

/// Asks whether the skeleton of `outputs` is strict, unless one of `earlier` finds a fault. A conflict
/// is the graver fault, and so is waited for.
pub(super) fn ask(request: &mut Request, outputs: &[OutputId], earlier: &[Question]) {
    request.strict_outputs = Some(outputs.to_vec());
    request.ask(&[Question::Conflict], Need::Required, earlier);
    if !request.asks(Question::Learning) {
        let unless = [earlier, &[Question::Conflict]].concat();
        request.ask(&[Question::Future], Need::Required, &unless);
    }
}

/// Writes the witness that there is no strict skeleton.
pub(super) fn refuse(input: &Input, answers: &Answers, outputs: &[OutputId]) -> Failure {
    if answers.analysis.conflict().is_some() {
        input.report_errors(Some(answers));
    } else {
        let view = View::new(&input.source, Some(answers), None);
        let first = outputs.iter().find_map(|&output| future_error(&view, output));
        report(&input.file, input.source.text(), first.as_slice());
    }
    Outcome::Finding.because(commands::not_strict(&input.file))
}

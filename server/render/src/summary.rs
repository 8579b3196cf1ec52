//! A whole spec in a few figures and one line: the editor's status, and the tally of `check`.

use itertools::Itertools;
use ltlskel_model::{Question, Realizability};
use serde::{Deserialize, Serialize};

use crate::words::count;
use crate::{Answers, OutputStatus};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Analysing,
    /// Every output has its verdict.
    Done,
    /// The analysis ended without them.
    Incomplete,
    /// The text has errors, or is unsatisfiable.
    #[default]
    Error,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    pub state: Phase,
    /// Open outputs that no `allow open` covers.
    pub open: usize,
    pub allowed: usize,
    /// Outputs that need no warning as they follow others. The field is left out where there are none.
    #[serde(skip_serializing_if = "is_zero")]
    pub following: usize,
    pub fixed: usize,
    /// Outputs that are open over runs, but fixed in every implementation.
    pub forced: usize,
    pub unknown: usize,
    /// The size of the whole skeleton, if it was found.
    pub states: Option<usize>,
    pub stale: bool,
    /// `3 states · 2 outputs open`
    pub text: String,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

impl Summary {
    /// `current` are the answers about the text as it is. If there are `stale` ones, about an
    /// earlier text, the figures come from those.
    pub fn new(current: Option<&Answers>, stale: Option<&Answers>) -> Summary {
        let Some(answers) = stale.or(current) else {
            return Summary { text: "the spec has errors".into(), ..Summary::default() };
        };
        let state = match current.filter(|it| it.analysis.unsat_core().is_none()) {
            Some(answers) if answers.is_running() => Phase::Analysing,
            Some(answers) if answers.has_all_verdicts() => Phase::Done,
            Some(_) => Phase::Incomplete,
            None => Phase::Error,
        };
        let number = |status| {
            answers.spec.output_ids().filter(|&it| answers.status_of(it) == status).count()
        };
        let summary = Summary {
            state,
            open: number(OutputStatus::Open),
            allowed: number(OutputStatus::Allowed),
            fixed: number(OutputStatus::Fixed),
            following: number(OutputStatus::Following),
            forced: number(OutputStatus::Forced),
            unknown: answers.unknown_outputs().count(),
            states: answers.analysis.skeleton.as_ref().map(|skeleton| skeleton.states.len()),
            stale: stale.is_some(),
            text: String::new(),
        };
        Summary { text: summary.headline(answers), ..summary }
    }

    /// The numbers of outputs that are not 0, each with its words.
    fn counts(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let counts = [
            (self.fixed, "fixed"),
            (self.open, "open"),
            (self.following, "following others"),
            (self.allowed, "allowed open"),
            (self.forced, "fixed in every implementation"),
            (self.unknown, "unknown"),
        ];
        counts.into_iter().filter(|&(number, _)| number > 0)
    }

    fn headline(&self, answers: &Answers) -> String {
        let (analysis, has_ended) = (&answers.analysis, !answers.is_running());
        let mut parts: Vec<String> = Vec::new();
        if analysis.unsat_core().is_some() {
            parts.push("unsatisfiable".into());
        } else {
            let unrealizable = analysis.unrealizable_core().map(|_| "unrealizable".into());
            parts.extend(analysis.conflict().map(|_| "conflict".into()).or(unrealizable));
            parts.extend(self.states.map(|states| count(states, "state")));
            for (number, status) in self.counts() {
                match status {
                    "fixed" if self.counts().count() == 1 => parts.push("all outputs fixed".into()),
                    "fixed" => {}
                    "unknown" if !has_ended => {}
                    _ => parts.push(format!("{} {status}", count(number, "output"))),
                }
            }
            if has_ended && self.states.is_none() {
                parts.push("whole skeleton not found".into());
            }
            if has_ended && self.unknown == 0 && analysis.is_realizable().is_none() {
                parts.push("realizability unknown".into());
            }
        }
        parts.extend(self.stale.then(|| "stale".into()));
        parts.extend((self.state == Phase::Analysing).then(|| "analysing…".into()));
        parts.join(" · ")
    }
}

/// The line with which `check` sums up a file: `1 output fixed, 2 open`. The absence of a conflict
/// or of future dependence is told only if the user `chose_questions`.
pub fn tally(answers: Option<&Answers>, chose_questions: bool) -> String {
    let summary = Summary::new(answers, None);
    let Some(Answers { spec, analysis, request, .. }) = answers else { return summary.text };
    let separation =
        analysis.is_well_separated().filter(|_| request.requires(Question::WellSeparation));
    let separation = separation.map(|it| if it { "well-separated" } else { "not well-separated" });
    if summary.state == Phase::Error {
        // A spec without runs may still have an implementation.
        return summary.text
            + &separation.map(|it| format!("; {it}")).unwrap_or_default()
            + match analysis.realizability {
                Some(Realizability::Realizable { is_fair: Some(false) }) => {
                    "; realizable only by breaking the assumptions"
                }
                Some(Realizability::Realizable { .. }) => {
                    "; realizable only because the assumptions fail"
                }
                _ => "",
            };
    }
    let mut counts = summary.counts().enumerate().map(|(place, (number, status))| match place {
        0 => format!("{} {status}", count(number, "output")),
        _ => format!("{number} {status}"),
    });
    let outputs = if spec.outputs.is_empty() { "no outputs".into() } else { counts.join(", ") };
    let conflict = analysis.is_conflict_free().filter(|&free| chose_questions || !free);
    let future = analysis.is_future_independent(spec.output_ids());
    let future = future.filter(|_| chose_questions && request.asks(Question::Future));
    let is_required = request.requires(Question::Realizability);
    let mut clauses = Vec::from_iter(request.asks(Question::Verdicts).then_some(&*outputs));
    clauses.extend(conflict.map(|free| if free { "no conflict" } else { "a conflict" }));
    clauses
        .extend(future.map(|free| if free { "no future dependence" } else { "future dependence" }));
    clauses.extend(match analysis.is_realizable() {
        Some(true) => is_required.then_some("realizable"),
        Some(false) => (is_required || conflict != Some(false)).then_some("unrealizable"),
        None => (!chose_questions).then_some("realizability unknown"),
    });
    clauses.extend(separation);
    if clauses.is_empty() { "unknown".into() } else { clauses.join("; ") }
}

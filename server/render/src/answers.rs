//! One analysis as the views see it: the answers so far, and how it ended.

use std::sync::Arc;
use std::time::Duration;

use ltlskel_model::{
    Allowance, Analysis, Cause, ClaimId, OutputAdvice, OutputId, Question, Request, Spec, Standing,
    Status, Verdict, Witness,
};

use crate::words::{list, name};

/// What one analysis may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub time: Duration,
    pub memory_mib: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Budget { time: Duration::from_secs(10), memory_mib: 2048 }
    }
}

impl Budget {
    /// Checks a time that the user gave. More than a year is a year, which any clock can add.
    pub fn seconds(number: Option<f64>) -> Result<Duration, &'static str> {
        let seconds = number.filter(|&n| n > 0.0).ok_or("expected a positive number of seconds")?;
        Ok(Duration::from_secs_f64(seconds.min(365.0 * 86_400.0)))
    }

    /// Checks an amount of memory that the user gave. More than a PiB is a PiB.
    pub fn mebibytes(number: Option<u64>) -> Result<usize, &'static str> {
        let mebibytes =
            number.filter(|&n| n > 0).ok_or("expected a positive whole number of MiB")?;
        Ok(mebibytes.min(1 << 30) as usize)
    }
}

#[derive(Clone, Debug)]
pub struct Answers {
    pub spec: Arc<Spec>,
    pub request: Request,
    pub analysis: Analysis,
    pub budget: Budget,
    /// The status of the worker, which can be done though some questions were given up.
    pub status: Status,
}

/// What is known of one output. The order is that of how much attention it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OutputStatus {
    Fixed,
    /// Open over runs, but fixed in every implementation.
    Forced,
    /// Open only because other outputs are, and auxiliary or else with those accepted.
    Following,
    Unknown,
    /// Open, but only where an `allow open` accepts it.
    Allowed,
    Open,
}

impl Answers {
    pub fn new(spec: Arc<Spec>, request: Request, budget: Budget) -> Self {
        let analysis = Analysis::new(spec.outputs.len());
        Answers { spec, request, analysis, budget, status: Status::Pending }
    }

    pub fn is_running(&self) -> bool {
        self.status == Status::Pending
    }

    /// The required questions that have no answer.
    pub fn unanswered(&self) -> Vec<Question> {
        self.request.unanswered(&self.analysis).collect()
    }

    pub fn has_verdicts_to_show(&self) -> bool {
        self.has_all_verdicts() || self.analysis.verdicts.iter().any(Option::is_some)
    }

    /// Whether no verdict is missing. An unsatisfiable spec has none to wait for.
    pub fn has_all_verdicts(&self) -> bool {
        self.analysis.satisfiability.is_some() && self.unknown_outputs().next().is_none()
    }

    /// Whether the warnings on open outputs can be shown without waiting for more.
    pub fn are_warnings_complete(&self) -> bool {
        let awaits = |question| self.request.awaited(&self.analysis).any(|it| it == question);
        !awaits(Question::Verdicts) && !awaits(Question::Coverage) && !awaits(Question::Gaps)
    }

    pub fn unknown_outputs(&self) -> impl Iterator<Item = OutputId> {
        let satisfiable = self.analysis.unsat_core().is_none();
        self.spec.output_ids().filter(move |output| satisfiable && self.verdict(*output).is_none())
    }

    pub fn verdict(&self, output: OutputId) -> Option<&Verdict> {
        self.analysis.verdicts[output.index()].as_ref()
    }

    pub fn open_outputs(&self) -> impl Iterator<Item = (OutputId, &Witness)> {
        self.spec.output_ids().filter_map(|output| Some((output, self.verdict(output)?.witness()?)))
    }

    /// The verdict of `output` on the steps that no `allow open` covers. To accept a choice is to
    /// accept what follows from it.
    fn uncovered(&self, output: OutputId) -> Option<&Verdict> {
        let OutputAdvice { follows: roots, is_accepted, .. } = self.analysis.advice.of(output);
        if *is_accepted || (!roots.is_empty() && roots.iter().all(|&root| self.is_allowed(root))) {
            return Some(&Verdict::Fixed);
        }
        match self.spec.allowance(output) {
            Allowance::Never if self.is_auxiliary(output) => {
                self.analysis.advice.of(output).uncovered.as_ref()
            }
            Allowance::Never => self.verdict(output),
            Allowance::Always => Some(&Verdict::Fixed),
            Allowance::When if self.are_choices_allowed(output) => Some(&Verdict::Fixed),
            Allowance::When => self.analysis.advice.of(output).uncovered.as_ref(),
        }
    }

    /// The outputs that are known to be open where no `allow open` covers it.
    pub fn unaccepted_outputs(&self) -> impl Iterator<Item = (OutputId, &Witness)> {
        let outputs = self.open_outputs().map(|(output, _)| output);
        outputs.filter_map(|output| Some((output, self.uncovered(output)?.witness()?)))
    }

    pub fn status_of(&self, output: OutputId) -> OutputStatus {
        match self.verdict(output) {
            None => OutputStatus::Unknown,
            Some(Verdict::Fixed) => OutputStatus::Fixed,
            _ if self.verdict_over_implementations(output) == Some(&Verdict::Fixed) => {
                OutputStatus::Forced
            }
            _ if self.is_following(output) => OutputStatus::Following,
            _ if self.is_allowed(output) => OutputStatus::Allowed,
            _ => OutputStatus::Open,
        }
    }

    /// Whether this open output is known to need no warning, as the author accepts it or it follows others.
    pub fn is_allowed(&self, output: OutputId) -> bool {
        self.uncovered(output) == Some(&Verdict::Fixed)
    }

    pub fn is_auxiliary(&self, output: OutputId) -> bool {
        self.spec.output(output).standing == Standing::Auxiliary
    }

    /// Whether this output needs no warning because it has no choice of its own.
    pub fn is_following(&self, output: OutputId) -> bool {
        self.is_allowed(output) && self.spec.allowance(output) == Allowance::Never
    }

    pub fn verdict_over_implementations(&self, output: OutputId) -> Option<&Verdict> {
        self.analysis.over_implementations.as_ref()?.verdicts[output.index()].as_ref()
    }

    /// Whether `allow open … when …` covers every step at which an implementation has a choice.
    pub fn are_choices_allowed(&self, output: OutputId) -> bool {
        let over = self.analysis.over_implementations.as_ref();
        over.is_some_and(|over| over.advice.of(output).uncovered == Some(Verdict::Fixed))
    }

    /// Whether an `assert` or a `possible` holds; `None` where that is unknown.
    pub fn holds(&self, claim: ClaimId) -> Option<bool> {
        Some(self.spec.claim(claim).holds(self.analysis.claims.get(&claim)?))
    }

    /// Whether an unsat core or a conflict already explains why there is no implementation.
    pub fn has_simpler_error(&self) -> bool {
        self.analysis.unsat_core().is_some() || self.analysis.conflict().is_some()
    }

    /// `` `a` and `b` ``
    pub fn names(&self, outputs: &[OutputId]) -> String {
        list(outputs.iter().map(|&output| self.name(output)))
    }

    /// `` `a` ``
    pub fn name(&self, output: OutputId) -> String {
        name(self.spec.output(output))
    }

    /// The [`shortfall`](Self::shortfall) of the first required question that has no answer.
    pub fn first_shortfall(&self) -> Option<String> {
        self.unanswered().into_iter().find_map(|question| self.shortfall(question))
    }

    /// Why an answer to `question` is missing for good, as a clause; `None` while it may still come.
    pub fn shortfall(&self, question: Question) -> Option<String> {
        let (seconds, memory) = (self.budget.time.as_secs_f64(), self.budget.memory_mib);
        let cause = match (self.analysis.status(question), &self.status) {
            (Status::GivenUp(cause), _) | (Status::Pending, Status::GivenUp(cause)) => cause,
            _ => return None,
        };
        Some(match cause {
            Cause::Time => format!("the analysis ran past its budget of {seconds} s"),
            Cause::Memory => format!("the analysis ran past its budget of {memory} MiB"),
            Cause::Steps | Cause::Overtaken => "the analysis reached its limit on effort".into(),
            Cause::FurtherDemands => "the assumptions and guarantees can be kept, but a warning names a part of the spec that is not analysed".into(),
            Cause::Cancelled => "the analysis was cancelled".into(),
            Cause::Failed(cause) => format!("the analysis failed: {cause}"),
        })
    }
}

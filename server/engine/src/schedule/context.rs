//! What every method is handed: the job's settings, and the ways to answer and to log.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use ltlskel_bdd::budget::{self, Stopped};
use ltlskel_model::{Event, LogEntry, OutputId, Question};

use super::log::{Log, status};
use super::methods::Method;
use super::tuning::Tuning;
use crate::{Memo, Report};

/// After a run this long the log is flushed, so that little of it is lost if the worker is killed.
const LONG_RUN: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) tuning: Tuning,
    /// For the BDDs of each thread.
    pub(crate) memory_mib: usize,
    pub(super) memo: &'a Memo,
    pub(super) log: &'a Log,
    pub(super) report: &'a (dyn Fn(Report) + Sync),
    pub(super) listener: &'a (dyn Fn(Event) + Sync),
    /// What the log says is being worked on.
    pub(super) question: Question,
    pub(super) part: Option<&'a [OutputId]>,
    /// Why some of the question's answer was left out, once that has happened.
    pub(super) shortfall: &'a OnceLock<Stopped>,
}

impl<'a> Context<'a> {
    /// For a BDD store that lives beside those of the two cores. It takes half of the room that is
    /// left for the answers.
    pub(crate) fn for_third_store(self) -> Self {
        Context { memory_mib: self.memory_mib / 2, ..self }
    }

    /// For work on the independent part with these outputs.
    pub(crate) fn on_part(self, outputs: &'a [OutputId]) -> Self {
        Context { part: Some(outputs), ..self }
    }

    /// For work whose answers go to `listener`, as they are not yet those of the job.
    pub(crate) fn answering_to(self, listener: &'a (dyn Fn(Event) + Sync)) -> Self {
        Context { listener, ..self }
    }

    /// For work whose own `shortfall` need not be that of the question.
    pub(crate) fn noting_to(self, shortfall: &'a OnceLock<Stopped>) -> Self {
        Context { shortfall, ..self }
    }

    pub(crate) fn answer(self, event: Event) {
        (self.listener)(event);
    }

    /// Notes that some of the answer is missing, if `outcome` says so. The work goes on, but the
    /// question will end as given up.
    pub(crate) fn or_leave_out<T>(self, outcome: Result<T, Stopped>) -> Option<T> {
        outcome.inspect_err(|&why| _ = self.shortfall.set(why)).ok()
    }

    pub(crate) fn outcome(self) -> Result<(), Stopped> {
        self.shortfall.get().map_or(Ok(()), |&why| Err(why))
    }

    /// Reports that `question` has ended, after its log.
    pub(crate) fn end(self, question: Question, outcome: Result<(), Stopped>) {
        self.flush_log(question);
        self.answer(Event::Ended(question, status(outcome)));
    }

    /// Runs `work` with no limit of its own, and logs it under `method`, or else as the question's.
    pub(super) fn logged<T>(self, method: Option<&Method>, work: impl FnOnce() -> T) -> T {
        let (start, steps) = (Instant::now(), budget::steps());
        // The guard also runs where a limit unwinds the stack, and then has no outcome.
        let mut outcome = scopeguard::guard(None, |outcome: Option<Result<(), Stopped>>| {
            self.log.add(LogEntry {
                question: self.question,
                part: self.part.map(<[OutputId]>::to_vec),
                method: method.map(|method| method.name.to_owned()),
                status: status(outcome.unwrap_or(Err(budget::last_stop()))),
                runs: 1,
                steps: budget::steps() - steps,
                time: start.elapsed(),
            });
            if start.elapsed() >= LONG_RUN {
                self.flush_log(self.question);
            }
        });
        let result = work();
        *outcome = Some(if method.is_some() { Ok(()) } else { self.outcome() });
        result
    }

    fn flush_log(self, question: Question) {
        let entries = self.log.take(question);
        if !entries.is_empty() {
            (self.report)(Report::Log(entries));
        }
    }
}

//! Records which method ran on which part, for how long, and why it stopped.
//!
//! A method may get thousands of turns, so runs that end alike are summed until the log is flushed.

use ltlskel_bdd::budget::Stopped;
use ltlskel_model::{Cause, LogEntry, Question, Status};
use parking_lot::Mutex;

#[derive(Default)]
pub(crate) struct Log(Mutex<Vec<LogEntry>>);

impl Log {
    pub(super) fn add(&self, entry: LogEntry) {
        let mut entries = self.0.lock();
        let is_alike = |other: &&mut LogEntry| {
            (other.question, &other.method, &other.part, &other.status)
                == (entry.question, &entry.method, &entry.part, &entry.status)
        };
        match entries.iter_mut().rfind(is_alike) {
            Some(sum) => {
                sum.runs += entry.runs;
                sum.steps += entry.steps;
                sum.time += entry.time;
            }
            None => entries.push(entry),
        }
    }

    /// Removes and returns the entries about `question`.
    pub(super) fn take(&self, question: Question) -> Vec<LogEntry> {
        self.0.lock().extract_if(.., |entry| entry.question == question).collect()
    }
}

pub(super) fn status(outcome: Result<(), Stopped>) -> Status {
    match outcome {
        Ok(()) => Status::Done,
        Err(Stopped::Time) => Status::GivenUp(Cause::Time),
        Err(Stopped::Steps) => Status::GivenUp(Cause::Steps),
        Err(Stopped::Memory) => Status::GivenUp(Cause::Memory),
        Err(Stopped::Signal) => Status::GivenUp(Cause::Overtaken),
    }
}

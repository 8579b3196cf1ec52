//! The parent's side. It uses a plain thread, so that the command line needs no async runtime.

use std::io::{self, BufReader, Read};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use ltlskel_engine::{Job, Memo, Report};
use ltlskel_model::{Cause, Spec, Status};
use ltlskel_render::{Answers, Budget};

use super::wire::{self, Frame};

/// The hidden subcommand that makes this binary a worker.
pub(crate) const SUBCOMMAND: &str = "worker";

/// When to kill a worker. It gets a moment past its budget to hand in its last answers.
pub(crate) fn lifetime(budget: Budget) -> Duration {
    budget.time + (budget.time / 10).min(Duration::from_millis(100))
}

/// The job that finds `answers`.
pub(crate) fn job(answers: &Answers, memo: Memo) -> Job {
    let Budget { time, memory_mib } = answers.budget;
    let (spec, request) = (Spec::clone(&answers.spec), answers.request.clone());
    Job { spec, request, time, memory_mib, memo }
}

pub(crate) enum Message {
    /// With its size on the wire.
    Report(Report, usize),
    /// No report on this job follows.
    Ended(Status),
    /// The process no longer exists. This is the last message.
    Gone,
}

/// A running analysis. Dropping it kills the process, and does not wait for it.
pub(crate) struct Worker {
    child: Arc<Mutex<Child>>,
    reader: Option<JoinHandle<()>>,
}

impl Worker {
    /// `listen` is called on another thread. Keeping the deadline is up to the caller.
    pub(crate) fn start(
        answers: &Answers,
        memo: Memo,
        listen: impl Fn(Message) + Send + 'static,
    ) -> Result<Worker, Status> {
        Self::start_on([job(answers, memo)], listen)
    }

    /// One process for all `jobs`, each of which has an end of its own. It stops after one that fails.
    pub(crate) fn start_on(
        jobs: impl IntoIterator<Item = Job> + Send + 'static,
        listen: impl Fn(Message) + Send + 'static,
    ) -> Result<Worker, Status> {
        Self::spawn(jobs, listen)
            .map_err(|error| failed(format!("no worker could be started: {error}")))
    }

    fn spawn(
        jobs: impl IntoIterator<Item = Job> + Send + 'static,
        listen: impl Fn(Message) + Send + 'static,
    ) -> io::Result<Worker> {
        let mut child = Command::new(executable()?)
            .arg(SUBCOMMAND)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            // A stack overflow or a failed allocation is told there alone, as the process aborts.
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut stdin, stdout), stderr) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        let (mut stdout, child) = (BufReader::new(stdout), Arc::new(Mutex::new(child)));
        let shared = child.clone();
        let reader = thread::Builder::new().spawn(move || {
            let mut is_silent = false;
            for job in jobs {
                // If this fails the worker is dead, which its exit status tells below.
                _ = wire::write(&mut stdin, &job);
                drop(job);
                let Some(status) = relay(&mut stdout, &listen) else {
                    is_silent = true;
                    break;
                };
                listen(Message::Ended(status.clone()));
                if status != Status::Done {
                    break;
                }
            }
            drop(stdin);
            let exit = shared.lock().ok().and_then(|mut child| child.wait().ok());
            if is_silent {
                let exit = exit.map(|exit| format!(" ({exit})")).unwrap_or_default();
                let cause = format!("the worker process ended{exit}{}", last_words(stderr));
                listen(Message::Ended(failed(cause)));
            }
            listen(Message::Gone);
        })?;
        Ok(Worker { child, reader: Some(reader) })
    }

    pub(crate) fn kill(&self) {
        // The lock is held only to reap a process that is already ending.
        if let Ok(mut child) = self.child.try_lock() {
            _ = child.kill();
        }
    }

    /// Kills the process and waits until it is gone.
    pub(crate) fn reap(mut self) {
        self.kill();
        if let Some(reader) = self.reader.take() {
            _ = reader.join();
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.kill();
    }
}

fn failed(cause: String) -> Status {
    Status::GivenUp(Cause::Failed(cause))
}

/// Passes the worker's reports on. Returns how it ended, if it said so.
fn relay(mut pipe: impl Read, listen: &impl Fn(Message)) -> Option<Status> {
    let mut panic = None;
    loop {
        match wire::read(&mut pipe) {
            Ok((Frame::Report(report), size)) => listen(Message::Report(report, size)),
            // The engine's other threads may still have answers.
            Ok((Frame::Panicked(message), _)) => panic = panic.or(Some(failed(message))),
            Ok((Frame::Finished, _)) => return panic.or(Some(Status::Done)),
            Ok((Frame::OutOfMemory, _)) => return panic.or(Some(Status::GivenUp(Cause::Memory))),
            Err(_) => return panic,
        }
    }
}

/// What a dead worker wrote to its standard error, on one line after a colon.
fn last_words(stderr: impl Read) -> String {
    const MAX_BYTES: u64 = 400;
    let text = io::read_to_string(stderr.take(MAX_BYTES)).unwrap_or_default();
    let words = Vec::from_iter(text.split_whitespace()).join(" ");
    if words.is_empty() { words } else { format!(": {words}") }
}

fn executable() -> io::Result<PathBuf> {
    let path = std::env::current_exe()?;
    // After an upgrade the running binary has lost its name, but Linux still knows it.
    Ok(if cfg!(target_os = "linux") && !path.exists() { "/proc/self/exe".into() } else { path })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_told_however_the_worker_then_ends() {
        for last in [None, Some(Frame::Finished), Some(Frame::OutOfMemory)] {
            let frames =
                [Frame::Panicked("index 3 is out of range".into())].into_iter().chain(last);
            let mut bytes = Vec::new();
            frames.for_each(|frame| wire::write(&mut bytes, &frame).unwrap());
            assert_eq!(relay(&bytes[..], &|_| ()), Some(failed("index 3 is out of range".into())));
        }
        assert_eq!(
            last_words(&b"\nthread 'x' has\noverflowed\n"[..]),
            ": thread 'x' has overflowed"
        );
    }
}

//! A worker for one kind of the view's inquiries.
//!
//! It lives from one inquiry to the next, so that a step of a walk need not build the automaton again.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use ltlskel_engine::{Job, Memo, Report};
use ltlskel_model::{Analysis, Cause, Question, Status};
use ltlskel_render::Answers;
use parking_lot::{Condvar, Mutex};

use crate::worker::{self, Message, Worker};

/// How long a caller waits for the final answers, before it gets those so far.
const PATIENCE: Duration = Duration::from_millis(150);
/// A worker that is asked nothing for so long ends, to free its memory.
const IDLE: Duration = Duration::from_secs(120);

#[derive(Default)]
pub(super) struct Inquirer(Mutex<Option<Running>>);

struct Running {
    /// Dropping it kills the process.
    worker: Worker,
    jobs: Sender<Job>,
    latest: Arc<Latest>,
    deadline: Instant,
    is_on_first_job: bool,
}

/// The answers to the latest job, which the worker's thread adds to.
struct Latest {
    answers: Mutex<Answers>,
    ended: Condvar,
}

impl Inquirer {
    /// Returns the `blank` answers as far as they can be filled in within a moment. While they are
    /// still running, the caller asks again.
    pub(super) fn ask(&self, blank: Answers) -> Answers {
        let mut slot = self.0.lock();
        let mut running = match slot.take().filter(|it| it.can_answer(&blank)) {
            Some(running) => running,
            None => match Running::start(&blank) {
                Ok(running) => running,
                Err(status) => return Answers { status, ..blank },
            },
        };
        let mut answers = running.wait();
        if answers.request.inquiry != blank.request.inquiry && !running.is_hopeless(&answers) {
            // The worker first finishes the earlier inquiry, as that leaves what this one needs.
            if answers.is_running() {
                answers = blank;
            } else if answers.status == Status::Done && running.submit(&blank) {
                answers = running.wait();
            } else {
                // The worker is gone, and the next call starts another.
                return blank;
            }
        }
        *slot = Some(running);
        answers
    }

    pub(super) fn stop(&self) {
        if let Some(Running { worker, jobs, .. }) = self.0.lock().take() {
            // The worker's thread waits for more jobs until their sender is gone.
            drop(jobs);
            worker.reap();
        }
    }
}

impl Running {
    fn start(blank: &Answers) -> Result<Running, Status> {
        let latest = Arc::new(Latest { answers: Mutex::new(blank.clone()), ended: Condvar::new() });
        let (jobs, queue) = mpsc::channel();
        _ = jobs.send(worker::job(blank, Memo::default()));
        let shared = latest.clone();
        let queue = std::iter::from_fn(move || queue.recv_timeout(IDLE).ok());
        let worker = Worker::start_on(queue, move |message| shared.receive(message))?;
        Ok(Running { worker, jobs, latest, deadline: deadline(blank), is_on_first_job: true })
    }

    /// A worker that failed on one inquiry stays only to say so.
    fn can_answer(&self, blank: &Answers) -> bool {
        let latest = self.latest.answers.lock();
        let has_failed = matches!(latest.status, Status::GivenUp(_));
        (&latest.spec, latest.budget) == (&blank.spec, blank.budget)
            && latest.request.questions().eq(blank.request.questions())
            && (!has_failed
                || self.is_hopeless(&latest)
                || latest.request.inquiry == blank.request.inquiry)
    }

    /// Whether the first walk or contest ran out of budget. Nearly all its work is on the spec, so any other would too.
    fn is_hopeless(&self, latest: &Answers) -> bool {
        let is_spent = |it: &Status| matches!(it, Status::GivenUp(Cause::Time | Cause::Memory));
        let is_unanswered = |it| is_spent(&latest.status) || is_spent(latest.analysis.status(it));
        let Analysis { walk, contest, .. } = &latest.analysis;
        self.is_on_first_job
            && (walk.is_none() && contest.is_none())
            && latest.request.questions().any(|it| it != Question::Modes && is_unanswered(it))
    }

    /// Tells whether the worker is still there to take the job.
    fn submit(&mut self, blank: &Answers) -> bool {
        *self.latest.answers.lock() = blank.clone();
        (self.deadline, self.is_on_first_job) = (deadline(blank), false);
        self.jobs.send(worker::job(blank, Memo::default())).is_ok()
    }

    fn wait(&self) -> Answers {
        let mut answers = self.latest.answers.lock();
        self.latest.ended.wait_while_for(&mut answers, |it| it.is_running(), PATIENCE);
        if answers.is_running() && Instant::now() >= self.deadline {
            answers.status = Status::GivenUp(Cause::Time);
            self.worker.kill();
        }
        answers.clone()
    }
}

fn deadline(blank: &Answers) -> Instant {
    Instant::now() + worker::lifetime(blank.budget)
}

impl Latest {
    fn receive(&self, message: Message) {
        let mut answers = self.answers.lock();
        match message {
            Message::Report(Report::Answer(event), _) => answers.analysis.apply(event),
            Message::Ended(status) if answers.is_running() => {
                answers.status = status;
                self.ended.notify_all();
            }
            Message::Report(..) | Message::Ended(_) | Message::Gone => {}
        }
    }
}

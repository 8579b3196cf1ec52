//! Decides which documents have a worker.
//!
//! After every event it compares the running jobs with what the documents need, kills the jobs
//! that nobody wants, and starts the most urgent ones. A job keeps its core until its process is
//! gone, so there are never more processes than cores.

mod running;

use std::cmp::Reverse;
use std::sync::Arc;

use tokio::sync::mpsc::{self, UnboundedSender};
use tokio::time::Instant;
use tower_lsp::lsp_types::Url;

use self::running::{JobId, Running};
use super::state::{State, wait};
use crate::worker::Message;

/// A document that lacks answers.
struct Pending {
    uri: Url,
    /// The file being edited comes first, and then the most recently opened or edited.
    urgency: (bool, Instant),
    start_at: Instant,
}

struct Scheduler {
    state: Arc<State>,
    cores: usize,
    jobs: Vec<Running>,
    messages: UnboundedSender<(JobId, Message)>,
    next_job: JobId,
}

pub(super) async fn run(state: Arc<State>) {
    let (messages, mut inbox) = mpsc::unbounded_channel();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut scheduler =
        Scheduler { state: state.clone(), cores, jobs: Vec::new(), messages, next_job: 0 };
    while !state.is_stopped() {
        let alarm = scheduler.reconcile();
        tokio::select! {
            Some((job, message)) = inbox.recv() => scheduler.receive(job, message),
            () = wait(&state.wake_scheduler, alarm) => {}
        }
        while let Ok((job, message)) = inbox.try_recv() {
            scheduler.receive(job, message);
        }
    }
    scheduler.jobs.into_iter().for_each(|job| job.worker.reap());
}

impl Scheduler {
    fn receive(&mut self, id: JobId, message: Message) {
        let Some(index) = self.jobs.iter().position(|job| job.id == id) else { return };
        match message {
            Message::Report(report, size) => self.jobs[index].report(&self.state, report, size),
            Message::Ended(end) => self.jobs[index].stop(&self.state, Some(end)),
            Message::Gone => _ = self.jobs.swap_remove(index),
        }
    }

    /// Returns when it needs to look again, if nothing else happens.
    fn reconcile(&mut self) -> Option<Instant> {
        let mut alarms: Vec<_> =
            self.jobs.iter_mut().filter_map(|job| job.tend(&self.state)).collect();
        let edited = self.state.last_edited();
        let mut pending = self.state.collect(|uri, document| {
            let urgency = (edited.as_ref() == Some(uri), document.touched);
            document.pending().map(|_| Pending {
                urgency,
                uri: uri.clone(),
                start_at: document.start_at,
            })
        });
        pending.sort_by_key(|entry| Reverse(entry.urgency));
        self.make_room(&pending);
        for Pending { uri, start_at, .. } in pending.into_iter().take(self.cores) {
            if start_at > Instant::now() {
                alarms.push(start_at);
            } else if !self.is_running(&uri) && self.jobs.len() < self.cores {
                alarms.extend(self.start(uri));
            }
        }
        alarms.into_iter().min()
    }

    /// A hopeless file in the background must not hold up the one just edited, or just opened.
    fn make_room(&mut self, pending: &[Pending]) {
        let (front, back) = pending.split_at(pending.len().min(self.cores).min(2));
        let full = self.jobs.len() >= self.cores && self.jobs.iter().all(|job| job.active);
        if !full || front.iter().all(|entry| self.is_running(&entry.uri)) {
            return;
        }
        let job_of = |entry: &Pending| self.jobs.iter().position(|job| job.uri == entry.uri);
        if let Some(least_urgent) = back.iter().rev().find_map(job_of) {
            self.jobs[least_urgent].stop(&self.state, None);
        }
    }

    fn is_running(&self, uri: &Url) -> bool {
        self.jobs.iter().any(|job| job.active && job.uri == *uri)
    }

    fn start(&mut self, uri: Url) -> Option<Instant> {
        let (id, messages) = (self.next_job, self.messages.clone());
        self.next_job += 1;
        let listen = move |message| _ = messages.send((id, message));
        let mut job = Running::start(&self.state, id, uri, listen)?;
        let alarm = job.tend(&self.state);
        self.jobs.push(job);
        alarm
    }
}

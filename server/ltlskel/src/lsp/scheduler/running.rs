//! One worker's life, from the server's side.

use std::time::Duration;

use ltlskel_engine::{Memo, Report};
use ltlskel_model::{Cause, LogEntry, Status};
use ltlskel_render::Answers;
use ltlskel_render::log::{log_end, log_line, progress};
use tokio::time::Instant;
use tower_lsp::lsp_types::{MessageType, Url};

use crate::lsp::document::{Document, Revision};
use crate::lsp::progress::Progress;
use crate::lsp::state::State;
use crate::lsp::to_proto;
use crate::worker::{self, Message, Worker};

/// Work that ends sooner shows no progress bar.
const PROGRESS_AFTER: Duration = Duration::from_millis(400);
/// Interrupted jobs add to a document's memo, up to this many bytes on the wire.
const MAX_MEMO: usize = 1 << 20;

pub(super) type JobId = u64;

pub(super) struct Running {
    pub(super) id: JobId,
    pub(super) uri: Url,
    revision: Revision,
    pub(super) worker: Worker,
    /// False once it is only waiting for the process to go.
    pub(super) active: bool,
    started: Instant,
    deadline: Instant,
    progress: Option<Progress>,
    /// What this job has reported, with sizes on the wire.
    memo: (Memo, usize),
    answers_size: usize,
    log: Vec<LogEntry>,
}

impl Running {
    /// `None` where the document needs no worker after all, or cannot have one.
    pub(super) fn start(
        state: &State,
        id: JobId,
        uri: Url,
        listen: impl Fn(Message) + Send + 'static,
    ) -> Option<Running> {
        let launch = |document: &mut Document| {
            let answers = document.pending()?.clone();
            // Another document may have asked the same in the meantime.
            if let Some(cached) = state.with_cache(|cache| cache.get(&answers.spec)) {
                document.update(|answers| *answers = Answers::clone(&cached));
                return None;
            }
            let worker = Worker::start(&answers, document.memo.0.clone(), listen)
                .map_err(|status| document.update(|answers| answers.status = status));
            Some((worker.ok()?, document.revision, answers.budget))
        };
        let Some((worker, revision, budget)) = state.with(&uri, launch).flatten() else {
            state.wake();
            return None;
        };
        let started = Instant::now();
        Some(Running {
            id,
            uri,
            revision,
            worker,
            active: true,
            started,
            deadline: started + worker::lifetime(budget),
            progress: None,
            memo: Default::default(),
            answers_size: 0,
            log: Vec::new(),
        })
    }

    /// Runs `action` on the document, provided that it still waits for this job.
    fn with_document<T>(
        &self,
        state: &State,
        action: impl FnOnce(&mut Document) -> T,
    ) -> Option<T> {
        let wanted = |document: &Document| {
            document.revision == self.revision && document.pending().is_some()
        };
        state.with(&self.uri, |document| {
            (self.active && wanted(document)).then(|| action(document))
        })?
    }

    /// Stops the job if it is unwanted or late. Returns when it next needs attention.
    pub(super) fn tend(&mut self, state: &State) -> Option<Instant> {
        let Some(answers) =
            self.with_document(state, |document| document.pending().cloned()).flatten()
        else {
            self.stop(state, None);
            return None;
        };
        let (now, progress_at) = (Instant::now(), self.started + PROGRESS_AFTER);
        if now >= self.deadline {
            self.stop(state, Some(Status::GivenUp(Cause::Time)));
            return None;
        }
        if now < progress_at {
            return Some(progress_at.min(self.deadline));
        }
        if state.session().supports("/window/workDoneProgress") {
            let begin = || Progress::begin(state.client.clone(), self.id, self.revision, &self.uri);
            self.progress.get_or_insert_with(begin).report(progress(&answers));
        }
        Some(self.deadline)
    }

    pub(super) fn report(&mut self, state: &State, report: Report, size: usize) {
        match report {
            Report::Answer(event) => {
                self.answers_size += size;
                self.with_document(state, |document| document.update(|a| a.analysis.apply(event)));
                state.wake_publisher.notify_one();
            }
            Report::Log(entries) => self.log.extend(entries),
            Report::Memo(memo) => {
                self.memo.0.merge(memo);
                self.memo.1 += size;
            }
        }
    }

    /// With no `end`, a document that still needs answers gets another worker later.
    pub(super) fn stop(&mut self, state: &State, end: Option<Status>) {
        if !self.active {
            return;
        }
        self.worker.kill();
        self.progress = None;
        self.hand_over_memo(state, end == Some(Status::Done));
        if let Some(end) = end {
            let repeatable = !matches!(end, Status::GivenUp(Cause::Failed(_)));
            let answers =
                self.with_document(state, |document| document.update(|it| it.status = end));
            if let Some(answers) = answers.flatten() {
                self.send_log(state, &answers);
                if repeatable {
                    state.with_cache(|cache| cache.insert(answers, self.answers_size));
                }
            }
            state.wake_publisher.notify_one();
        }
        self.active = false;
    }

    /// One message for each analysis that ends. One that an edit overtakes says nothing.
    fn send_log(&self, state: &State, answers: &Answers) {
        let mut lines = vec![format!("Analysis of {}:", to_proto::file_name(&self.uri))];
        lines.extend(self.log.iter().map(|entry| log_line(&answers.spec, entry)));
        lines.push(log_end(answers));
        let client = state.client.clone();
        tokio::spawn(async move { client.log_message(MessageType::LOG, lines.join("\n  ")).await });
    }

    fn hand_over_memo(&mut self, state: &State, finished: bool) {
        let (memo, size) = std::mem::take(&mut self.memo);
        state.with(&self.uri, |document| {
            if finished || (size > 0 && document.memo.1 > MAX_MEMO) {
                document.memo = Default::default();
            }
            document.memo.0.merge(memo);
            document.memo.1 += size;
        });
    }
}

//! One open file: its text, and the answers that belong to it.
//!
//! Invariant: `current` is about the spec that the text means now, and is `None` while the text
//! has errors. A worker's reports reach it only through the `revision` that they were asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use ltlskel_engine::Memo;
use ltlskel_hir::Options;
use ltlskel_ide::{Source, View, editor_request};
use ltlskel_model::Status;
use ltlskel_render::{Answers, Budget};
use tokio::time::Instant;
use tower_lsp::lsp_types::TextDocumentContentChangeEvent;

use super::cache::Cache;
use super::text::Text;

/// Long enough to take a burst of edits as one. A worker is too cheap to wait for a pause in typing.
const DEBOUNCE: Duration = Duration::from_millis(15);
/// How long diagnostics wait for the analysis to end, so that a quick one shows in one piece.
const PATIENCE: Duration = Duration::from_millis(70);
/// How long they still wait once the warnings are complete.
const LAST_CALL: Duration = Duration::from_millis(8);

/// Names one question put to the engine. No two are equal, even in different documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Revision(pub(super) u64);

impl Revision {
    fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Revision(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

pub(super) struct Document {
    now: Snapshot,
    /// Set while the source lags behind the text, which it can go on doing only after a panic.
    torn: bool,
    pub(super) revision: Revision,
    /// The results of independent components, and their size on the wire.
    pub(super) memo: (Memo, usize),
    pub(super) touched: Instant,
    /// No worker starts before this.
    pub(super) start_at: Instant,
    /// When the client is next due an update.
    pub(super) publish_at: Option<Instant>,
}

/// A document at one moment. It borrows nothing, so it may be held across an `await`.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub(super) text: Text,
    pub(super) version: i32,
    pub(super) source: Arc<Source>,
    current: Option<Arc<Answers>>,
    /// The last answers that had verdicts, to show until there are new ones.
    previous: Option<Arc<Answers>>,
}

impl Snapshot {
    pub(super) fn view(&self) -> View<'_> {
        View::new(&self.source, self.current.as_deref(), self.previous.as_deref())
    }
}

impl Document {
    /// Call [`follow_text`](Self::follow_text) next.
    pub(super) fn new(text: Text, version: i32, source: Source) -> Self {
        let now = Instant::now();
        Document {
            now: Snapshot {
                text,
                version,
                source: Arc::new(source),
                current: None,
                previous: None,
            },
            torn: false,
            revision: Revision::fresh(),
            memo: Default::default(),
            touched: now,
            start_at: now,
            publish_at: None,
        }
    }

    pub(super) fn snapshot(&self) -> &Snapshot {
        &self.now
    }

    /// Call [`follow_text`](Self::follow_text) next.
    pub(super) fn edit(&mut self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let edits: Vec<_> =
            changes.iter().map(|c| (self.now.text.replace(c.range, &c.text), &*c.text)).collect();
        self.now.version = version;
        self.touched = Instant::now();
        self.start_at = self.touched + DEBOUNCE;
        if std::mem::replace(&mut self.torn, true) {
            self.now.source = Arc::new(self.now.source.with_text(self.now.text.contents()));
        } else {
            Arc::make_mut(&mut self.now.source).edit(&edits);
        }
        self.torn = false;
    }

    /// Tells whether that changed anything. If so, call [`follow_text`](Self::follow_text) next.
    pub(super) fn set_options(&mut self, options: Options) -> bool {
        let differ = *self.now.source.options() != options;
        if differ {
            Arc::make_mut(&mut self.now.source).set_options(options);
        }
        differ
    }

    /// Restores the invariant after a change of the text.
    pub(super) fn follow_text(&mut self, cache: &mut Cache, budget: Budget) {
        if self.now.source.spec() != self.now.current.as_ref().map(|answers| &answers.spec) {
            self.ask_again(cache, budget);
        }
        self.publish_soon();
    }

    /// Drops the current answers, and takes the cached ones or waits for new ones.
    pub(super) fn ask_again(&mut self, cache: &mut Cache, budget: Budget) {
        self.now.previous = self
            .now
            .current
            .take()
            .filter(|old| old.has_verdicts_to_show())
            .or(self.now.previous.take());
        self.revision = Revision::fresh();
        self.now.current = self.now.source.spec().map(|spec| {
            cache.get(spec).unwrap_or_else(|| {
                Arc::new(Answers::new(spec.clone(), editor_request(spec), budget))
            })
        });
        self.publish_soon();
    }

    /// The answers so far, where a worker is still needed for the rest.
    pub(super) fn pending(&self) -> Option<&Arc<Answers>> {
        self.now.current.as_ref().filter(|answers| answers.is_running())
    }

    pub(super) fn status(&self) -> Option<&Status> {
        Some(&self.now.current.as_ref()?.status)
    }

    /// Changes the current answers, and returns them.
    pub(super) fn update(&mut self, change: impl FnOnce(&mut Answers)) -> Option<Arc<Answers>> {
        let answers = Arc::make_mut(self.now.current.as_mut()?);
        let were_complete = answers.are_warnings_complete();
        change(answers);
        if !were_complete && answers.are_warnings_complete() {
            self.publish_within(LAST_CALL);
        }
        self.publish_soon();
        self.now.current.clone()
    }

    pub(super) fn publish_soon(&mut self) {
        self.publish_within(if self.pending().is_some() { PATIENCE } else { Duration::ZERO });
    }

    fn publish_within(&mut self, delay: Duration) {
        let due = Instant::now() + delay;
        self.publish_at = Some(self.publish_at.map_or(due, |earlier| earlier.min(due)));
    }
}

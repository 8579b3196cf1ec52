//! What the handlers and the background tasks share.
//!
//! No function here is `async` and none hands out a guard, so no lock is held across an `await`.
//! The locks are not poisoned, so a panic in one handler does not disable the others.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use ltlskel_hir::Options;
use ltlskel_ide::Source;
use ltlskel_model::{Cause, Status};
use ltlskel_syntax::Dialect;
use parking_lot::Mutex;
use tokio::sync::{Notify, watch};
use tokio::time::Instant;
use tower_lsp::Client;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::cache::Cache;
use super::document::{Document, Snapshot};
use super::inquirer::Inquirer;
use super::open_files::OpenFiles;
use super::resource::Resource;
use super::session::Session;
use super::settings::Settings;
use super::skeleton_files::SkeletonFiles;
use super::text::Text;
use super::{imports, parts, twin};

pub(super) struct State {
    pub(super) client: Client,
    /// Signalled when the client's process has ended.
    pub(super) client_gone: Notify,
    pub(super) session: OnceLock<Session>,
    pub(super) shutdown_requested: AtomicBool,
    pub(super) skeleton_files: tokio::sync::Mutex<SkeletonFiles>,
    /// Signalled when the client has been told of a change.
    pub(super) published: watch::Sender<()>,
    pub(super) wake_publisher: Notify,
    pub(super) wake_scheduler: Notify,
    /// The workers for the view's walk, and for its summary of an output.
    pub(super) walker: Inquirer,
    pub(super) summariser: Inquirer,
    documents: DashMap<Url, Document>,
    /// Closed documents whose diagnostics are yet to be cleared.
    closed: Mutex<Vec<Url>>,
    last_edited: Mutex<Option<Url>>,
    open_files: Mutex<OpenFiles>,
    cache: Mutex<Cache>,
    settings: Mutex<Settings>,
    stopped: AtomicBool,
}

/// Waits for `wake`, but no longer than until `deadline`.
pub(super) async fn wait(wake: &Notify, deadline: Option<Instant>) {
    match deadline {
        Some(deadline) => _ = tokio::time::timeout_at(deadline, wake.notified()).await,
        None => wake.notified().await,
    }
}

impl State {
    pub(super) fn new(client: Client) -> Self {
        State {
            client,
            client_gone: Notify::new(),
            session: OnceLock::new(),
            shutdown_requested: AtomicBool::new(false),
            skeleton_files: Default::default(),
            published: watch::Sender::new(()),
            wake_publisher: Notify::new(),
            wake_scheduler: Notify::new(),
            walker: Inquirer::default(),
            summariser: Inquirer::default(),
            documents: DashMap::new(),
            closed: Default::default(),
            last_edited: Default::default(),
            open_files: Default::default(),
            cache: Default::default(),
            settings: Default::default(),
            stopped: AtomicBool::new(false),
        }
    }

    /// Before `initialize`, the client supports nothing.
    pub(super) fn session(&self) -> &Session {
        static UNINITIALIZED: Session = Session(serde_json::Value::Null);
        self.session.get().unwrap_or(&UNINITIALIZED)
    }

    pub(super) fn settings(&self) -> Settings {
        self.settings.lock().clone()
    }

    pub(super) fn configure(&self, settings: Settings) {
        let (old, budget) = (self.settings(), settings.budget);
        if old == settings {
            return;
        }
        *self.settings.lock() = settings;
        if old.budget != budget {
            *self.cache.lock() = Cache::default();
        }
        for mut document in self.documents.iter_mut() {
            if old.budget != budget {
                document.ask_again(&mut self.cache.lock(), budget);
            }
            document.publish_soon();
        }
        self.reread(|_, _| true);
    }

    pub(super) fn text(&self, text: &str) -> Text {
        Text::new(text, self.session().encoding())
    }

    /// How to read `text`: the settings, and the other files that it needs.
    pub(super) fn options(&self, uri: &Url, dialect: Dialect, text: &str) -> Options {
        let mut options = Options { tlsf_values: !twin::is_twin(uri), ..self.settings().reading };
        let open = self.open_files.lock();
        match dialect {
            Dialect::Ltl | Dialect::Tlsf => options.part = parts::text_beside(&open, uri),
            Dialect::Spectra => options.imports = imports::load(&open, uri, text),
        }
        options
    }

    /// Tells whether the settings, or the other files that the document needs, had changed.
    fn update_options(&self, uri: &Url, document: &mut Document) -> bool {
        let source = &document.snapshot().source;
        document.set_options(self.options(uri, source.dialect(), source.text()))
    }

    /// Reads the `chosen` documents again, if the settings or a file that they need have changed.
    pub(super) fn reread(&self, chosen: impl Fn(&Url, &Source) -> bool) {
        for mut entry in self.documents.iter_mut() {
            let (uri, document) = entry.pair_mut();
            if chosen(uri, &document.snapshot().source) && self.update_options(uri, document) {
                document.follow_text(&mut self.cache.lock(), self.settings().budget);
            }
        }
        self.wake();
    }

    /// Reads those documents again that have one of `files` as their `.part` file or as an import.
    pub(super) fn reread_users_of(&self, files: &[&Url]) {
        self.reread(|spec, source| {
            let imports = &source.options().imports;
            files
                .iter()
                .any(|it| parts::is_beside(it, spec) || imports::includes(imports, spec, it))
        });
    }

    pub(super) fn change_open_file(&self, uri: &Url, change: impl FnOnce(&mut OpenFiles)) {
        change(&mut self.open_files.lock());
        self.reread_users_of(&[uri]);
    }

    /// The URI and the version of the `.part` file of `spec`, if that is open.
    pub(super) fn open_part_beside(&self, spec: &Url) -> Option<(Url, i32)> {
        parts::open_beside(&self.open_files.lock(), spec).map(|it| (it.uri.clone(), it.version))
    }

    /// The URI of the file that `spec` imports from `path`.
    pub(super) fn imported_uri(&self, spec: &Url, path: &Path) -> Option<Url> {
        imports::uri(&self.open_files.lock(), spec, path)
    }

    /// A document that is not kept, and so not analysed.
    pub(super) fn read(&self, uri: &Url, version: i32, text: String, language: &str) -> Document {
        let dialect = match language {
            "tlsf" => Dialect::Tlsf,
            "spectra" => Dialect::Spectra,
            _ => Dialect::detect(Path::new(&Resource::of(uri).file_name()), &text),
        };
        let options = self.options(uri, dialect, &text);
        Document::new(self.text(&text), version, Source::new(text, dialect, options))
    }

    pub(super) fn open(&self, uri: Url, version: i32, text: String, language: &str) {
        let mut document = self.read(&uri, version, text, language);
        document.follow_text(&mut self.cache.lock(), self.settings().budget);
        self.closed.lock().retain(|closed| *closed != uri);
        self.documents.remove(&twin::uri(&uri));
        self.documents.insert(uri, document);
        self.wake();
    }

    pub(super) fn edit(&self, uri: Url, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        self.with(&uri, |document| {
            document.edit(version, changes);
            // The edit may have changed an `import`, and not every client reports changes on disk.
            self.update_options(&uri, document);
            document.follow_text(&mut self.cache.lock(), self.settings().budget);
        });
        self.with(&twin::uri(&uri), |twin| {
            twin.edit(version, changes);
            twin.follow_text(&mut self.cache.lock(), self.settings().budget);
        });
        *self.last_edited.lock() = Some(uri);
        self.wake();
    }

    /// Tries once more where the analysis ended through no fault of the spec.
    pub(super) fn retry(&self, uri: &Url) {
        self.with(uri, |document| {
            if let Some(Status::GivenUp(Cause::Cancelled | Cause::Failed(_))) = document.status() {
                document.ask_again(&mut self.cache.lock(), self.settings().budget);
            }
        });
        self.wake();
    }

    pub(super) fn close(&self, uri: Url) {
        self.documents.remove(&twin::uri(&uri));
        if self.documents.remove(&uri).is_some() {
            self.closed.lock().push(uri);
        }
        self.wake();
    }

    /// Ends all analyses, for good.
    pub(super) fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
        self.stop_inquirers();
        self.published.send_replace(());
        self.wake();
    }

    /// It may have to wait a moment for an inquiry. The next one starts its worker again.
    pub(super) fn stop_inquirers(&self) {
        self.walker.stop();
        self.summariser.stop();
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    pub(super) fn wake(&self) {
        self.wake_scheduler.notify_one();
        self.wake_publisher.notify_one();
    }

    pub(super) fn snapshot(&self, uri: &Url) -> Option<Snapshot> {
        self.with(uri, |document| document.snapshot().clone())
    }

    /// The snapshot of the document's [`twin`], which is opened if need be; `None` if it needs none.
    pub(super) fn twin(&self, uri: &Url) -> Option<Snapshot> {
        let (original, twin) = (self.snapshot(uri)?, twin::uri(uri));
        if !self.documents.contains_key(&twin) && twin::is_needed(&original.source) {
            self.open(twin.clone(), original.version, original.text.contents(), "tlsf");
        }
        self.snapshot(&twin)
    }

    /// `action` must not reach for a document itself.
    pub(super) fn with<T>(&self, uri: &Url, action: impl FnOnce(&mut Document) -> T) -> Option<T> {
        self.documents.get_mut(uri).map(|mut document| action(&mut document))
    }

    /// What `pick` makes of each document. It must not reach for a document itself.
    pub(super) fn collect<T>(&self, pick: impl Fn(&Url, &Document) -> Option<T>) -> Vec<T> {
        self.documents.iter().filter_map(|entry| pick(entry.key(), entry.value())).collect()
    }

    pub(super) fn with_cache<T>(&self, action: impl FnOnce(&mut Cache) -> T) -> T {
        action(&mut self.cache.lock())
    }

    pub(super) fn take_closed(&self) -> Vec<Url> {
        std::mem::take(&mut self.closed.lock())
    }

    pub(super) fn last_edited(&self) -> Option<Url> {
        self.last_edited.lock().clone()
    }
}

/// Updates the skeleton files whenever diagnostics are published, until the server stops.
pub(super) async fn keep_skeleton_files_current(state: Arc<State>) {
    let mut published = state.published.subscribe();
    while published.changed().await.is_ok() && !state.is_stopped() {
        state
            .skeleton_files
            .lock()
            .await
            .update(|spec| state.twin(spec).or_else(|| state.snapshot(spec)))
            .await;
    }
}

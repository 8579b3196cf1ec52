//! Tells the client what has changed.
//!
//! Each message is made from one snapshot and carries that snapshot's version. One task sends them
//! all, so they arrive in order, and a slow client gets fewer of them rather than a queue.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use ltlskel_ide::{OPEN_OUTPUT, UNSPLIT_IMPLICATION};
use ltlskel_render::summary::Summary;
use ltlskel_render::{Diagnostic, Severity};
use serde::{Deserialize, Serialize};
use tokio::spawn;
use tokio::time::Instant;
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::notification::Notification;

use super::state::{State, wait};
use super::{to_proto, twin};

/// How long a refresh waits for the client to finish the one before.
const REFRESH_PATIENCE: Duration = Duration::from_millis(250);

/// One document in a few figures, for a status bar.
#[derive(Serialize, Deserialize)]
struct Status {
    uri: Url,
    version: i32,
    #[serde(flatten)]
    summary: Summary,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "ltlskel/status";
}

pub(super) async fn run(state: Arc<State>) {
    loop {
        for uri in state.take_closed() {
            state.client.publish_diagnostics(uri, Vec::new(), None).await;
            state.published.send_replace(());
        }
        let due = state.collect(|uri, document| Some((document.publish_at?, uri.clone())));
        match due.into_iter().min() {
            Some((at, uri)) if at <= Instant::now() => publish(&state, uri).await,
            next => wait(&state.wake_publisher, next.map(|(at, _)| at)).await,
        }
    }
}

async fn publish(state: &State, uri: Url) {
    state.with(&uri, |document| document.publish_at = None);
    if twin::is_twin(&uri) {
        return state.published.send_replace(());
    }
    let Some(snapshot) = state.snapshot(&uri) else { return };
    let (session, severity) = (state.session(), state.settings().open_output_severity);
    let make = || {
        let all = ltlskel_ide::diagnostics(&snapshot.view()).into_iter();
        let shown = all.filter_map(|it| with_severity(it, severity));
        let shown = shown.map(|it| ltlskel_ide::with_named_places(&snapshot.view(), it));
        let diagnostics = shown.map(|it| to_proto::diagnostic(it, &uri, &snapshot.text, session));
        (diagnostics.collect(), snapshot.view().summary())
    };
    if let Ok((diagnostics, summary)) = catch_unwind(AssertUnwindSafe(make)) {
        let (version, wants_status) = (snapshot.version, session.options()["status"] == true);
        // A client that asks for `ltlskel/status` matches it to the diagnostics by version.
        let support = session.capability("/textDocument/publishDiagnostics/versionSupport");
        let sent_version = support.as_bool().unwrap_or(wants_status).then_some(version);
        state.client.publish_diagnostics(uri.clone(), diagnostics, sent_version).await;
        if wants_status {
            state.client.send_notification::<Status>(Status { uri, version, summary }).await;
        }
    }
    state.published.send_replace(());
}

/// Applies the setting `openOutputSeverity`, for which `None` means off.
fn with_severity(mut diagnostic: Diagnostic, severity: Option<Severity>) -> Option<Diagnostic> {
    let is_about_openness = [OPEN_OUTPUT, UNSPLIT_IMPLICATION].contains(&diagnostic.code);
    if is_about_openness && diagnostic.severity == Severity::Warning {
        diagnostic.severity = severity?;
    }
    (diagnostic.code != OPEN_OUTPUT || severity.is_some()).then_some(diagnostic)
}

/// Asks the client to fetch anew what shows answers: lenses, semantic tokens and inlay hints.
pub(super) async fn refresh_views(state: Arc<State>) {
    let mut published = state.published.subscribe();
    while published.changed().await.is_ok() && !state.is_stopped() {
        let client = |view: &str| {
            let path = format!("/workspace/{view}/refreshSupport");
            state.session().supports(&path).then(|| state.client.clone())
        };
        // tower-lsp panics if a response finds its request dropped, so each request has a task.
        let requests = [
            client("codeLens").map(|it| spawn(async move { it.code_lens_refresh().await })),
            client("semanticTokens")
                .map(|it| spawn(async move { it.semantic_tokens_refresh().await })),
            client("inlayHint").map(|it| spawn(async move { it.inlay_hint_refresh().await })),
        ];
        let deadline = Instant::now() + REFRESH_PATIENCE;
        for request in requests.into_iter().flatten() {
            _ = tokio::time::timeout_at(deadline, request).await;
        }
    }
}

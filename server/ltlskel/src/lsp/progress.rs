//! A progress bar in the client for one long analysis.

use ltlskel_model::{Cause, Status};
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress as ProgressNotification;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, Url, WorkDoneProgress,
    WorkDoneProgressBegin, WorkDoneProgressCreateParams, WorkDoneProgressEnd,
    WorkDoneProgressReport,
};

use super::document::Revision;
use super::state::State;
use super::to_proto;

/// The bar goes when this is dropped.
pub(super) struct Progress(watch::Sender<String>);

impl Progress {
    pub(super) fn begin(client: Client, job: u64, revision: Revision, uri: &Url) -> Self {
        let (sender, messages) = watch::channel(String::new());
        let title = format!("Analysing {}", to_proto::file_name(uri));
        let token = ProgressToken::String(format!("{job} {} {uri}", revision.0));
        tokio::spawn(show(client, token, title, messages));
        Progress(sender)
    }

    pub(super) fn report(&self, message: String) {
        self.0.send_if_modified(|shown| std::mem::replace(shown, message) != *shown);
    }
}

async fn show(
    client: Client,
    token: ProgressToken,
    title: String,
    mut messages: watch::Receiver<String>,
) {
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |progress| {
        let params =
            ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(progress) };
        client.send_notification::<ProgressNotification>(params)
    };
    let (message, cancellable) = (Some(messages.borrow_and_update().clone()), Some(true));
    let begin = WorkDoneProgressBegin { title, cancellable, message, percentage: None };
    send(WorkDoneProgress::Begin(begin)).await;
    while messages.changed().await.is_ok() {
        let message = Some(messages.borrow_and_update().clone());
        let report = WorkDoneProgressReport { cancellable, message, percentage: None };
        send(WorkDoneProgress::Report(report)).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}

/// The user pressed the bar's cancel button. A token names its document and revision, so a late
/// cancel cannot hit the analysis of a newer text.
pub(super) fn cancel(state: &State, token: &ProgressToken) {
    let ProgressToken::String(token) = token else { return };
    let mut parts = token.splitn(3, ' ').skip(1);
    let (Some(revision), Some(Ok(uri))) = (parts.next(), parts.next().map(Url::parse)) else {
        return;
    };
    state.with(&uri, |document| {
        if document.revision.0.to_string() == revision && document.pending().is_some() {
            document.update(|answers| answers.status = Status::GivenUp(Cause::Cancelled));
        }
    });
    state.wake();
}

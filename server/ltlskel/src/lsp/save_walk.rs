//! The request `ltlskel/saveWalk`: adds a walk of the stepper to the text, as a `possible`.

use std::sync::Arc;

use ltlskel_ide::WalkToSave;
use serde::Deserialize;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextEdit, Url};

use super::state::State;
use super::to_proto::{self, file_name, request_failed};

#[derive(Deserialize)]
pub(super) struct Params {
    uri: Url,
    #[serde(flatten)]
    walk: WalkToSave,
}

/// The edits, which the client applies unless the text has changed meanwhile.
pub(super) async fn handle(
    state: Arc<State>,
    Params { uri, walk }: Params,
) -> Result<Vec<TextEdit>> {
    let closed = || request_failed(format!("{} is not open.", file_name(&uri)));
    let snapshot = state.snapshot(&uri).ok_or_else(closed)?;
    // Each turn waits a moment for the worker, whose budget ends the loop.
    let task = tokio::task::spawn_blocking(move || {
        while !state.is_stopped() {
            let saved = ltlskel_ide::save_walk(&snapshot.view(), &walk, &|it| state.walker.ask(it));
            let failed = |why| request_failed(format!("The walk was not saved: {why}."));
            if let Some(edit) = saved.map_err(failed)? {
                return Ok(to_proto::edits(&[edit], &snapshot.text));
            }
        }
        Err(Error::request_cancelled())
    });
    task.await.map_err(|_| Error::internal_error())?
}

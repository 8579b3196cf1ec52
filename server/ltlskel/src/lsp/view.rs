//! The request `ltlskel/view`: what a client draws in its view.

use std::sync::Arc;

use ltlskel_ide::{Graph, GraphQuery};
use ltlskel_model::Question;
use ltlskel_render::Answers;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Range, Url};

use super::state::State;
use super::to_proto::{file_name, request_failed};

#[derive(Deserialize)]
pub(super) struct Params {
    uri: Url,
    #[serde(flatten)]
    query: GraphQuery,
}

#[derive(Serialize)]
pub(super) struct Response {
    #[serde(flatten)]
    graph: Graph,
    marks: Vec<Range>,
}

pub(super) async fn handle(state: Arc<State>, Params { uri, query }: Params) -> Result<Response> {
    let closed = || request_failed(format!("{} is not open.", file_name(&uri)));
    let snapshot = state.snapshot(&uri).ok_or_else(closed)?;
    // It waits for workers, and a large skeleton takes long enough to search to hold up a hover.
    let task = tokio::task::spawn_blocking(move || {
        let inquire = |blank: Answers| match blank.request.asks(Question::Modes) {
            true => state.summariser.ask(blank),
            false => state.walker.ask(blank),
        };
        let graph = ltlskel_ide::graph(&snapshot.view(), &query, &inquire);
        let marks = graph.marks().iter().map(|&range| snapshot.text.range(range)).collect();
        Response { graph, marks }
    });
    task.await.map_err(|_| Error::internal_error())
}

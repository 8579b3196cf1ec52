//! Makes sure that every request gets a response, and that no handler can end the server.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::{Context, Poll};

use serde::Deserialize;
use serde_json::json;
use tower::Service;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::{ExitedError, LspService};

use super::backend::Backend;
use super::frames::REJECTED;
use super::session::Session;

pub(super) struct Guard(pub(super) LspService<Backend>);

impl Guard {
    /// Reads the parameters of `initialize`, and leaves none that tower-lsp could refuse.
    fn begin_session(&self, request: Request) -> Request {
        let params = request.params().filter(|params| params.get("capabilities").is_some());
        let (Some(id), Some(params)) = (request.id(), params) else { return request };
        self.0.inner().state.session.get_or_init(|| Session(params.clone()));
        Request::build("initialize").id(id.clone()).params(json!({"capabilities": {}})).finish()
    }
}

impl Service<Request> for Guard {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = Pin<Box<dyn Future<Output = Result<Option<Response>, ExitedError>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let id = request.id().cloned();
        let refuse = move |error| id.clone().map(|id| Response::from_error(id, error));
        if request.method() == REJECTED {
            let error = request.params().and_then(|params| Error::deserialize(params).ok());
            return Box::pin(std::future::ready(Ok(error.and_then(refuse))));
        }
        if request.method() == "initialize" {
            request = self.begin_session(request);
        }
        let mut handler = self.0.call(request);
        Box::pin(poll_fn(move |context| {
            match catch_unwind(AssertUnwindSafe(|| handler.as_mut().poll(context))) {
                // tower-lsp drops unknown `$/` requests, though only notifications may be ignored.
                Ok(Poll::Ready(Ok(None))) => Poll::Ready(Ok(refuse(Error::method_not_found()))),
                Ok(poll) => poll,
                Err(_) => Poll::Ready(Ok(refuse(Error::internal_error()))),
            }
        }))
    }
}

//! `textDocument/codeAction`: the fixes of the diagnostics that touch a range.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command,
    OptionalVersionedTextDocumentIdentifier, TextEdit, Url, WorkspaceEdit,
};

use super::session::{FixForm, Session};
use super::state::State;
use super::to_proto::{self, request_failed};

/// Applies a fix for a client that cannot take an edit in a code action.
pub(super) const COMMAND: &str = "ltlskel.applyFix";

/// One fix for one version of a document. It is also the argument of [`COMMAND`].
#[derive(Serialize, Deserialize)]
struct VersionedFix {
    uri: Url,
    version: i32,
    edits: Vec<TextEdit>,
}

impl VersionedFix {
    fn into_edit(self, session: &Session) -> WorkspaceEdit {
        let document = OptionalVersionedTextDocumentIdentifier::new(self.uri, self.version);
        to_proto::workspace_edit(vec![(document, self.edits)], session)
    }
}

pub(super) fn handle(state: &State, params: CodeActionParams) -> Option<Vec<CodeActionOrCommand>> {
    let session = state.session();
    if session.fixes() == FixForm::Unsupported {
        return Some(Vec::new());
    }
    let is_ours =
        |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_ours)) {
        return None;
    }
    let uri = &params.text_document.uri;
    let snapshot = state.snapshot(uri)?;
    let (text, mut actions) = (&snapshot.text, Vec::new());
    let asked = text.span(params.range);
    for mut diagnostic in ltlskel_ide::diagnostics_at(&snapshot.view(), asked) {
        let fixes = std::mem::take(&mut diagnostic.fixes);
        let diagnostic = ltlskel_ide::with_named_places(&snapshot.view(), diagnostic);
        let diagnostic = to_proto::diagnostic(diagnostic, uri, text, session);
        for fix in fixes {
            let edits = to_proto::edits(&fix.edits, text);
            let versioned = VersionedFix { uri: uri.clone(), version: snapshot.version, edits };
            actions.push(if session.fixes() == FixForm::Command {
                Command::new(fix.title, COMMAND.into(), Some(vec![json!(versioned)])).into()
            } else {
                CodeActionOrCommand::CodeAction(CodeAction {
                    title: fix.title,
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![diagnostic.clone()]),
                    edit: Some(versioned.into_edit(session)),
                    ..CodeAction::default()
                })
            });
        }
    }
    Some(actions)
}

/// Runs [`COMMAND`].
pub(super) async fn apply(state: &State, arguments: &[Value]) -> Result<()> {
    let session = state.session();
    let fix = VersionedFix::deserialize(arguments.first().unwrap_or(&Value::Null))
        .map_err(|error| Error::invalid_params(format!("expected a quick fix: {error}")))?;
    if state.snapshot(&fix.uri).map(|snapshot| snapshot.version) != Some(fix.version) {
        return Err(request_failed("the text has changed since the fix was offered"));
    }
    // tower-lsp panics if a cancelled handler was awaiting the client, so a task does that.
    let (client, edit) = (state.client.clone(), fix.into_edit(session));
    let request = tokio::spawn(async move { client.apply_edit(edit).await });
    let response = request.await.map_err(|_| Error::internal_error())??;
    if response.applied {
        return Ok(());
    }
    let reason = response.failure_reason.unwrap_or_else(|| "it gave no reason".into());
    Err(request_failed(format!("the editor did not apply the fix: {reason}")))
}

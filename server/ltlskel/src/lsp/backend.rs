//! The protocol's methods, each of which calls a feature of `ltlskel_ide` and converts its result.
//!
//! tower-lsp starts handlers in order but runs them side by side, so one that changes a document
//! does so before its first `await`.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use ltlskel_hir::Side;
use ltlskel_ide as ide;
use ltlskel_syntax::{FormatError, TextSize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::capabilities::server_capabilities;
use super::pair::Pair;
use super::session::FixForm;
use super::settings::Settings;
use super::state::State;
use super::to_proto::{self, file_name, request_failed};
use super::{
    client_process, code_action, configuration, imports, parts, progress, save_walk,
    semantic_tokens, show_skeleton, twin, view,
};

pub(super) struct Backend {
    pub(super) state: Arc<State>,
}

pub(super) fn service() -> (LspService<Backend>, ClientSocket) {
    let service = LspService::build(|client| Backend { state: Arc::new(State::new(client)) })
        .custom_method("ltlskel/view", Backend::view)
        .custom_method("ltlskel/saveWalk", Backend::save_walk)
        .custom_method("ltlskel/imports", Backend::imports)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress);
    #[cfg(debug_assertions)]
    let service = service.custom_method("ltlskel/debug/panic", Backend::panic);
    service.finish()
}

impl Backend {
    async fn view(&self, params: view::Params) -> Result<view::Response> {
        view::handle(self.state.clone(), params).await
    }

    async fn save_walk(&self, params: save_walk::Params) -> Result<Vec<TextEdit>> {
        save_walk::handle(self.state.clone(), params).await
    }

    /// The files on disk that a spec imports, or tries to, for the client to watch.
    async fn imports(
        &self,
        TextDocumentIdentifier { uri }: TextDocumentIdentifier,
    ) -> Result<Vec<Url>> {
        let Some(snapshot) = self.state.snapshot(&uri) else { return Ok(Vec::new()) };
        let paths = snapshot.source.options().imports.paths();
        Ok(paths.filter_map(|path| imports::uri_on_disk(&uri, path)).collect())
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        progress::cancel(&self.state, &params.token);
    }

    /// Lets the tests see that a fault in a handler does not end the server.
    #[cfg(debug_assertions)]
    async fn panic(&self) -> Result<()> {
        panic!("as requested");
    }

    fn imported_definition(
        &self,
        at: &TextDocumentPositionParams,
        pair: &Pair,
    ) -> Option<Location> {
        let source = &pair.snapshot.source;
        let (path, range) = ide::imported_definition(source, pair.text().offset(at.position))?;
        let text = self.state.text(source.options().imports.text(path)?);
        Some(Location::new(
            self.state.imported_uri(&at.text_document.uri, path)?,
            text.range(range),
        ))
    }

    fn rename_target(&self, at: &TextDocumentPositionParams) -> Result<(Pair, TextSize)> {
        let missing = || format!("found no spec for {}", file_name(&at.text_document.uri));
        Pair::at(&self.state, at).ok_or_else(|| request_failed(missing()))
    }

    fn format(&self, uri: &Url, within: Option<Range>) -> Result<Option<Vec<TextEdit>>> {
        let Some(snapshot) = self.state.snapshot(uri) else { return Ok(None) };
        let mut edits = match ide::format(&snapshot.source) {
            Ok(edits) => edits,
            // Formatting on save must not nag, and any errors are on the screen already.
            Err(FormatError::Syntax | FormatError::NoFormatter) => return Ok(None),
            Err(error) => return Err(request_failed(format!("cannot format the file: {error}"))),
        };
        if let Some(within) = within.map(|range| snapshot.text.span(range)) {
            edits.retain(|edit| within.contains_inclusive(edit.range.end()));
        }
        Ok(Some(to_proto::edits(&edits, &snapshot.text)))
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    /// The [`Guard`](super::guard::Guard) has read the parameters.
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        let session = self.state.session.get();
        let session = session.ok_or_else(|| Error::invalid_params("expected an object"))?;
        if let Some(id) = session.0["processId"].as_u64().and_then(|id| id.try_into().ok()) {
            client_process::watch(self.state.clone(), id);
        }
        configuration::apply(&self.state, session.options());
        let server_info =
            ServerInfo { name: "ltlskel".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult {
            capabilities: server_capabilities(session),
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::fetch(&self.state);
        configuration::register_watchers(&self.state);
    }

    async fn shutdown(&self) -> Result<()> {
        self.state.shutdown_requested.store(true, Ordering::Relaxed);
        self.state.stop();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if Settings::are_in(&params.settings) {
            configuration::apply(&self.state, &params.settings);
        } else {
            // Our settings stay, but the user may have meant one of them and given a wrong value.
            configuration::complain(&self.state, Settings::default().read(&params.settings));
            configuration::fetch(&self.state);
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let document = params.text_document;
        let (uri, text) = (&document.uri, self.state.text(&document.text));
        self.state.change_open_file(uri, |files| files.open(uri, document.version, text));
        if document.language_id != "ltlpart" && !parts::is_part(uri) {
            self.state.open(document.uri, document.version, document.text, &document.language_id);
        }
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let changes = &params.content_changes;
        self.state.change_open_file(&uri, |files| files.edit(&uri, version, changes));
        if !parts::is_part(&uri) {
            self.state.edit(uri, version, changes);
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let uri = &params.text_document.uri;
        self.state.reread(|spec, _| spec == uri);
        self.state.reread_users_of(&[uri]);
        self.state.retry(uri);
        self.state.retry(&twin::uri(uri));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.state.change_open_file(&uri, |files| files.close(&uri));
        self.state.close(uri);
        let state = self.state.clone();
        tokio::task::spawn_blocking(move || state.stop_inquirers());
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.state.reread_users_of(&Vec::from_iter(params.changes.iter().map(|it| &it.uri)));
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        Ok(code_action::handle(&self.state, params))
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let Some(snapshot) = self.state.snapshot(&at.text_document.uri) else { return Ok(None) };
        let hover = ide::hover(&snapshot.view(), snapshot.text.offset(at.position));
        Ok(hover.map(|it| to_proto::hover(it, &snapshot.text, self.state.session())))
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let uri = &params.text_document.uri;
        Ok(self
            .state
            .snapshot(uri)
            .map(|snapshot| show_skeleton::lenses(&snapshot, uri, self.state.session())))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let (at, session) = (params.text_document_position, self.state.session());
        let Some(snapshot) = self.state.snapshot(&at.text_document.uri) else { return Ok(None) };
        let found = ide::completions(&snapshot.source, snapshot.text.offset(at.position));
        Ok(found
            .map(|(span, items)| to_proto::completions(items, snapshot.text.range(span), session)))
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let at = &params.text_document_position_params;
        let Some((pair, offset)) = Pair::at(&self.state, at) else { return Ok(None) };
        let found = ide::definition(&pair.snapshot.source, pair.side, offset);
        let found = found.map(|it| pair.location(it));
        Ok(found.or_else(|| self.imported_definition(at, &pair)).map(Into::into))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let at = &params.text_document_position;
        let Some((pair, offset)) = Pair::at(&self.state, at) else { return Ok(None) };
        let found = ide::references(&pair.snapshot.source, pair.side, offset).into_iter();
        let wanted = found.filter(|it| params.context.include_declaration || !it.declares);
        let mut locations: Vec<_> = wanted.map(|it| pair.location(it)).collect();
        if params.context.include_declaration {
            locations.extend(self.imported_definition(at, &pair));
        }
        Ok(Some(locations))
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        use DocumentHighlightKind as Kind;
        let at = &params.text_document_position_params;
        let Some((pair, offset)) = Pair::at(&self.state, at) else { return Ok(None) };
        let found = ide::references(&pair.snapshot.source, pair.side, offset).into_iter();
        let highlights = found.filter(|it| it.side == pair.side).map(|it| DocumentHighlight {
            range: pair.text().range(it.range),
            kind: Some(if it.declares { Kind::WRITE } else { Kind::READ }),
        });
        Ok(Some(highlights.collect()))
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let (pair, offset) = self.rename_target(&params)?;
        let found = ide::prepare_rename(&pair.snapshot.source, pair.side, offset);
        let (mention, symbol) = found.map_err(request_failed)?;
        let (range, placeholder) = (pair.text().range(mention.range), symbol.name.clone());
        Ok(Some(PrepareRenameResponse::RangeWithPlaceholder { range, placeholder }))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (pair, offset) = self.rename_target(&params.text_document_position)?;
        let renaming = ide::rename(&pair.snapshot.source, pair.side, offset, &params.new_name);
        let renaming = renaming.map_err(request_failed)?;
        let sides = [(Side::Spec, renaming.spec), (Side::Part, renaming.part)];
        let changes = sides.into_iter().filter(|it| !it.1.is_empty()).map(|(side, edits)| {
            let (document, text) = pair.file(side);
            (document.clone(), to_proto::edits(&edits, text))
        });
        Ok(Some(to_proto::workspace_edit(changes.collect(), self.state.session())))
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let uri = &params.text_document.uri;
        let Some(pair) = Pair::of(&self.state, uri) else { return Ok(None) };
        let items = ide::outline(&pair.snapshot.source, pair.side);
        Ok(Some(to_proto::outline(items, uri, pair.text(), self.state.session())))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        let snapshot = self.state.snapshot(&params.text_document.uri);
        Ok(snapshot.map(|it| to_proto::folds(ide::folds(&it.source), self.state.session())))
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let Some(snapshot) = self.state.snapshot(&params.text_document.uri) else {
            return Ok(None);
        };
        let offsets: Vec<_> = params.positions.iter().map(|&it| snapshot.text.offset(it)).collect();
        let chains = ide::selections(&snapshot.source, &offsets);
        Ok(chains.iter().map(|chain| to_proto::selection(chain, &snapshot.text)).collect())
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        Ok(semantic_tokens::handle(&self.state, &params.text_document.uri, None).map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let uri = &params.text_document.uri;
        Ok(semantic_tokens::handle(&self.state, uri, Some(params.range)).map(Into::into))
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let Some(pair) = Pair::of(&self.state, &params.text_document.uri) else { return Ok(None) };
        let within = pair.text().span(params.range);
        let hints = ide::hints(&pair.snapshot.view(), pair.side).into_iter();
        let hints = hints.filter(|it| within.contains_inclusive(it.offset));
        Ok(Some(hints.map(|it| to_proto::inlay_hint(it, pair.text())).collect()))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, None)
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, Some(params.range))
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        match params.command.as_str() {
            super::diff::COMMAND => {
                super::diff::handle(&self.state, &params.arguments).await.map(Some)
            }
            show_skeleton::COMMAND => {
                show_skeleton::handle(&self.state, &params.arguments).await.map(Some)
            }
            code_action::COMMAND if self.state.session().fixes() == FixForm::Command => {
                code_action::apply(&self.state, &params.arguments).await.map(|()| None)
            }
            unknown => Err(Error::invalid_params(format!("unknown command {unknown}"))),
        }
    }
}

//! What the server offers a client, given what that client can do.

use tower_lsp::lsp_types::{
    CodeActionKind, CodeActionOptions, CodeLensOptions, CompletionOptions, ExecuteCommandOptions,
    OneOf, PositionEncodingKind, RenameOptions, ServerCapabilities, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};

use super::session::{FixForm, Session};
use super::text::Encoding;
use super::{code_action, semantic_tokens, show_skeleton};

/// The protocol allows the options of rename and of code actions only for a client that has
/// declared the matching capability.
pub(super) fn server_capabilities(session: &Session) -> ServerCapabilities {
    let rename = if session.supports("/textDocument/rename/prepareSupport") {
        OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })
    } else {
        OneOf::Left(true)
    };
    let mut commands = vec![show_skeleton::COMMAND.to_owned()];
    let code_actions = match session.fixes() {
        FixForm::Literal => {
            let code_action_kinds = Some(vec![CodeActionKind::QUICKFIX]);
            CodeActionOptions { code_action_kinds, ..Default::default() }.into()
        }
        FixForm::Command => {
            commands.push(code_action::COMMAND.to_owned());
            true.into()
        }
        FixForm::Unsupported => false.into(),
    };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    commands.push(super::diff::COMMAND.to_owned());
    ServerCapabilities {
        position_encoding: Some(match session.encoding() {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens::options(session).into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(code_actions),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        execute_command_provider: Some(ExecuteCommandOptions { commands, ..Default::default() }),
        ..Default::default()
    }
}

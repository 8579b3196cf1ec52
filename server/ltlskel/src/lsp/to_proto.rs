//! From the plain data of `ltlskel_ide` to the protocol's types.

use std::cmp::Reverse;

use ltlskel_hir::SymbolKind;
use ltlskel_ide::{Completion, CompletionKind, Fold, Hint, Hover, OutlineItem, OutlineKind};
use ltlskel_render::{Diagnostic, Severity};
use ltlskel_syntax::{TextEdit, TextRange};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types as lsp;

use super::plain_text;
use super::resource::Resource;
use super::session::Session;
use super::text::Text;

/// How many related places a message lists, for a client that cannot show them by themselves.
const MAX_RELATED_LINES: usize = 8;

pub(super) fn diagnostic(
    diagnostic: Diagnostic,
    uri: &lsp::Url,
    text: &Text,
    session: &Session,
) -> lsp::Diagnostic {
    let mut message = diagnostic.full_message();
    let place = |(span, message)| lsp::DiagnosticRelatedInformation {
        location: lsp::Location::new(uri.clone(), text.range(span)),
        message,
    };
    let mut related: Vec<_> = diagnostic.other_places().cloned().map(place).collect();
    if !session.supports("/textDocument/publishDiagnostics/relatedInformation") {
        message += &related_as_lines(&std::mem::take(&mut related));
    }
    lsp::Diagnostic {
        range: text.range(diagnostic.range),
        severity: Some(severity(diagnostic.severity)),
        code: Some(lsp::NumberOrString::String(diagnostic.code.into())),
        source: Some("ltlskel".into()),
        message,
        related_information: Some(related).filter(|places| !places.is_empty()),
        ..Default::default()
    }
}

fn related_as_lines(related: &[lsp::DiagnosticRelatedInformation]) -> String {
    let mut lines = String::new();
    for place in related.iter().take(MAX_RELATED_LINES) {
        lines += &format!("\nline {}: {}", place.location.range.start.line + 1, place.message);
    }
    if related.len() > MAX_RELATED_LINES {
        lines += &format!("\nand {} more", related.len() - MAX_RELATED_LINES);
    }
    lines
}

/// With versions where the client takes them, so that it can refuse an edit of an older text.
pub(super) fn workspace_edit(
    files: Vec<(lsp::OptionalVersionedTextDocumentIdentifier, Vec<lsp::TextEdit>)>,
    session: &Session,
) -> lsp::WorkspaceEdit {
    if !session.supports("/workspace/workspaceEdit/documentChanges") {
        let changes = files.into_iter().map(|(document, edits)| (document.uri, edits));
        return lsp::WorkspaceEdit::new(changes.collect());
    }
    let changes = files.into_iter().map(|(text_document, edits)| lsp::TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
    });
    let document_changes = Some(lsp::DocumentChanges::Edits(changes.collect()));
    lsp::WorkspaceEdit { document_changes, ..Default::default() }
}

pub(super) fn edits(edits: &[TextEdit], text: &Text) -> Vec<lsp::TextEdit> {
    edits.iter().map(|it| lsp::TextEdit::new(text.range(it.range), it.text.clone())).collect()
}

fn severity(severity: Severity) -> lsp::DiagnosticSeverity {
    match severity {
        Severity::Error => lsp::DiagnosticSeverity::ERROR,
        Severity::Warning => lsp::DiagnosticSeverity::WARNING,
        Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
        Severity::Hint => lsp::DiagnosticSeverity::HINT,
    }
}

fn markup(markdown: String, is_rendered: bool) -> lsp::MarkupContent {
    let (kind, value) = match is_rendered {
        true => (lsp::MarkupKind::Markdown, markdown),
        false => (lsp::MarkupKind::PlainText, plain_text::from_markdown(&markdown)),
    };
    lsp::MarkupContent { kind, value }
}

pub(super) fn hover(hover: Hover, text: &Text, session: &Session) -> lsp::Hover {
    let contents =
        markup(hover.markdown, session.prefers_markdown("/textDocument/hover/contentFormat"));
    lsp::Hover {
        contents: lsp::HoverContents::Markup(contents),
        range: Some(text.range(hover.range)),
    }
}

pub(super) fn completions(
    items: Vec<Completion>,
    replaced: lsp::Range,
    session: &Session,
) -> lsp::CompletionResponse {
    let known = session.kinds("/textDocument/completion/completionItemKind/valueSet");
    let is_rendered =
        session.prefers_markdown("/textDocument/completion/completionItem/documentationFormat");
    let documentation = |help: String| match is_rendered {
        true => lsp::Documentation::MarkupContent(markup(help, true)),
        false => lsp::Documentation::String(markup(help, false).value),
    };
    let items = items.into_iter().enumerate().map(|(rank, item)| lsp::CompletionItem {
        text_edit: Some(lsp::TextEdit::new(replaced, item.text.clone()).into()),
        // Without this, Neovim takes an item with an edit to be filtered already.
        filter_text: Some(item.text.clone()),
        label: item.text,
        kind: completion_kinds(item.kind).iter().copied().find(|it| known.contains(it)),
        detail: Some(item.detail).filter(|it| !it.is_empty()),
        documentation: Some(item.help).filter(|it| !it.is_empty()).map(documentation),
        sort_text: Some(format!("{rank:07}")),
        ..Default::default()
    });
    Vec::from_iter(items).into()
}

/// The best kind first, and then one that older clients know.
fn completion_kinds(kind: CompletionKind) -> &'static [lsp::CompletionItemKind] {
    use lsp::CompletionItemKind as Item;
    match kind {
        CompletionKind::Keyword => &[Item::KEYWORD],
        CompletionKind::Operator => &[Item::OPERATOR, Item::KEYWORD],
        CompletionKind::Symbol(SymbolKind::Input) => &[Item::EVENT, Item::VARIABLE],
        CompletionKind::Symbol(SymbolKind::Parameter) => &[Item::CONSTANT, Item::VALUE],
        CompletionKind::Symbol(SymbolKind::Definition) => &[Item::FUNCTION],
        CompletionKind::Symbol(SymbolKind::Enumeration) => &[Item::ENUM],
        CompletionKind::Symbol(SymbolKind::EnumerationValue) => &[Item::ENUM_MEMBER, Item::VALUE],
        CompletionKind::Symbol(_) => &[Item::VARIABLE],
    }
}

pub(super) fn inlay_hint(hint: Hint, text: &Text) -> lsp::InlayHint {
    lsp::InlayHint {
        position: text.position(hint.offset),
        label: hint.label.into(),
        kind: None,
        text_edits: None,
        tooltip: Some(hint.tooltip.into()),
        padding_left: Some(true),
        padding_right: None,
        data: None,
    }
}

pub(super) fn folds(mut folds: Vec<Fold>, session: &Session) -> Vec<lsp::FoldingRange> {
    if let Some(limit) = session.capability("/textDocument/foldingRange/rangeLimit").as_u64() {
        // The longest folds are the most useful ones.
        folds.sort_by_key(|fold| Reverse(fold.last - fold.first));
        folds.truncate(limit.try_into().unwrap_or(usize::MAX));
        folds.sort_by_key(|fold| fold.first);
    }
    let kinds = session.list::<String>("/textDocument/foldingRange/foldingRangeKind/valueSet");
    let knows_comments = kinds.is_none_or(|all| all.iter().any(|it| it == "comment"));
    let ranges = folds.iter().map(|fold| lsp::FoldingRange {
        start_line: fold.first as u32,
        end_line: fold.last as u32,
        kind: (fold.is_comment && knows_comments).then_some(lsp::FoldingRangeKind::Comment),
        ..Default::default()
    });
    ranges.collect()
}

/// `chain` has the innermost range first.
pub(super) fn selection(chain: &[TextRange], text: &Text) -> Option<lsp::SelectionRange> {
    chain.iter().rfold(None, |parent, &range| {
        Some(lsp::SelectionRange { range: text.range(range), parent: parent.map(Box::new) })
    })
}

pub(super) fn outline(
    items: Vec<OutlineItem>,
    uri: &lsp::Url,
    text: &Text,
    session: &Session,
) -> lsp::DocumentSymbolResponse {
    let tree =
        symbols(items, text, &session.kinds("/textDocument/documentSymbol/symbolKind/valueSet"));
    if session.supports("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return tree.into();
    }
    let mut list = Vec::new();
    flatten(tree, None, uri, &mut list);
    list.into()
}

#[expect(deprecated, reason = "the field cannot be left out")]
fn symbols(
    items: Vec<OutlineItem>,
    text: &Text,
    known: &[lsp::SymbolKind],
) -> Vec<lsp::DocumentSymbol> {
    let symbol = |item: OutlineItem| lsp::DocumentSymbol {
        name: item.title,
        detail: (!item.detail.is_empty()).then(|| item.detail.into()),
        kind: symbol_kind(item.kind, known),
        tags: None,
        deprecated: None,
        range: text.range(item.range),
        selection_range: text.range(item.focus),
        children: Some(symbols(item.children, text, known)).filter(|it| !it.is_empty()),
    };
    items.into_iter().map(symbol).collect()
}

#[expect(deprecated, reason = "the field cannot be left out")]
fn flatten(
    tree: Vec<lsp::DocumentSymbol>,
    container: Option<&str>,
    uri: &lsp::Url,
    list: &mut Vec<lsp::SymbolInformation>,
) {
    for symbol in tree {
        list.push(lsp::SymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            tags: None,
            deprecated: None,
            location: lsp::Location::new(uri.clone(), symbol.range),
            container_name: container.map(str::to_owned),
        });
        flatten(symbol.children.unwrap_or_default(), Some(&symbol.name), uri, list);
    }
}

/// The best of the kinds that the client knows.
fn symbol_kind(kind: OutlineKind, known: &[lsp::SymbolKind]) -> lsp::SymbolKind {
    use lsp::SymbolKind as Kind;
    let fitting: &[Kind] = match kind {
        OutlineKind::Group => &[Kind::NAMESPACE],
        OutlineKind::Statement => &[Kind::PROPERTY],
        OutlineKind::Symbol(SymbolKind::Input) => &[Kind::EVENT],
        OutlineKind::Symbol(SymbolKind::Parameter) => &[Kind::CONSTANT],
        OutlineKind::Symbol(SymbolKind::Definition) => &[Kind::FUNCTION],
        OutlineKind::Symbol(SymbolKind::Enumeration) => &[Kind::ENUM],
        OutlineKind::Symbol(SymbolKind::EnumerationValue) => &[Kind::ENUM_MEMBER, Kind::CONSTANT],
        OutlineKind::Symbol(_) => &[],
    };
    let mut choices = fitting.iter().chain(&[Kind::VARIABLE]).chain(known);
    choices.find(|it| known.contains(it)).copied().unwrap_or(Kind::VARIABLE)
}

/// The protocol's `RequestFailed`: the request was in order, but cannot be met.
pub(super) fn request_failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

/// The last part of `uri`, as the user knows it.
pub(super) fn file_name(uri: &lsp::Url) -> String {
    Resource::of(uri).file_name()
}

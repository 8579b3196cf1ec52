//! `textDocument/semanticTokens/full` and `range`
//!
//! The types are the protocol's own, so that every theme has a colour for them. What is ours, such
//! as `open`, is a modifier. The modifiers are sent whatever the client lists: VS Code and Neovim
//! list only the protocol's own, and yet let a theme colour any.

use ltlskel_hir::SymbolKind;
use ltlskel_ide::NameToken;
use ltlskel_render::OutputStatus;
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokens, SemanticTokensFullOptions,
    SemanticTokensLegend, SemanticTokensOptions, Url,
};

use super::pair::Pair;
use super::session::Session;
use super::state::State;

const TYPES: [(SymbolKind, &str); 8] = [
    (SymbolKind::Input, "parameter"),
    (SymbolKind::Output, "variable"),
    (SymbolKind::Label, "method"),
    (SymbolKind::Parameter, "macro"),
    (SymbolKind::Definition, "function"),
    (SymbolKind::Enumeration, "enum"),
    (SymbolKind::EnumerationValue, "enumMember"),
    (SymbolKind::Variable, "typeParameter"),
];

type Applies = fn(&NameToken) -> bool;

const MODIFIERS: [(&str, Applies); 6] = [
    ("declaration", |it| it.declares),
    ("input", |it| it.kind == SymbolKind::Input),
    ("output", |it| it.kind == SymbolKind::Output),
    ("open", |it| {
        matches!(it.status, OutputStatus::Open | OutputStatus::Allowed | OutputStatus::Following)
    }),
    ("fixed", |it| matches!(it.status, OutputStatus::Fixed | OutputStatus::Forced)),
    ("allowed", |it| matches!(it.status, OutputStatus::Allowed | OutputStatus::Following)),
];

/// The types that the client knows. A name of any other type gets no token.
fn known_types(session: &Session) -> Vec<(SymbolKind, &'static str)> {
    let listed =
        session.list::<String>("/textDocument/semanticTokens/tokenTypes").unwrap_or_default();
    let is_known = |name| listed.is_empty() || listed.iter().any(|it| it == name);
    TYPES.into_iter().filter(|&(_, name)| is_known(name)).collect()
}

pub(super) fn options(session: &Session) -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: known_types(session).into_iter().map(|it| it.1.into()).collect(),
        token_modifiers: MODIFIERS.map(|it| it.0.into()).into(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    SemanticTokensOptions { legend, full, range: Some(true), ..Default::default() }
}

pub(super) fn handle(state: &State, uri: &Url, within: Option<Range>) -> Option<SemanticTokens> {
    let pair = Pair::of(state, uri)?;
    let within = within.map(|range| pair.text().span(range));
    let mut tokens = ltlskel_ide::name_tokens(&pair.snapshot.view(), pair.side);
    tokens.retain(|it| within.is_none_or(|range| range.intersect(it.range).is_some()));
    let types = known_types(state.session());
    let mut last = Position::default();
    let data = tokens.iter().filter_map(|token| {
        let token_type = types.iter().position(|it| it.0 == token.kind)? as u32;
        let Range { start, end } = pair.text().range(token.range);
        let before = std::mem::replace(&mut last, start);
        let column = if before.line == start.line { before.character } else { 0 };
        let modifiers = MODIFIERS.iter().rfold(0, |bits, it| bits << 1 | u32::from(it.1(token)));
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - column,
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: modifiers,
        })
    });
    Some(SemanticTokens { result_id: None, data: data.collect() })
}

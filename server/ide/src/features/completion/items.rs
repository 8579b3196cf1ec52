//! Completions for words, for the names in scope, and for the values of a signal.

use itertools::Itertools;
use ltlskel_hir::{SignalSource, Symbol, SymbolKind};
use ltlskel_model::Type;
use ltlskel_render::words::{code, first_words};
use ltlskel_syntax::{Code, Dialect, Kind, TextRange, meant_name, spellings};

use super::context::Context;
use super::words::{self, Word};
use crate::Source;
use crate::features::declaration::{as_written, noun};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Keyword,
    Operator,
    Symbol(SymbolKind),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    /// A few words.
    pub detail: String,
    /// Markdown; may be empty.
    pub help: String,
}

pub(super) fn word(
    &(text, detail, help): &Word,
    kind: CompletionKind,
    dialect: Dialect,
) -> Completion {
    let help = match words::OTHER_SPELLINGS.iter().find(|it| it.0 == text) {
        Some((_, others)) if dialect == Dialect::Ltl => format!("{help}\n\nAlso written {others}."),
        _ => help.to_owned(),
    };
    Completion { text: text.into(), kind, detail: detail.into(), help }
}

/// The innermost variables come first, and hide other symbols of their name.
pub(super) fn names(
    source: &Source,
    context: &Context,
    wanted: impl Fn(&Symbol) -> bool,
) -> Vec<Completion> {
    let list = &source.symbols().list;
    let variables = list.iter().rev().filter(|it| it.scope.is_some_and(|it| context.is_in(it)));
    let visible = variables.chain(list.iter().filter(|it| it.scope.is_none()));
    let offered = visible.filter(|it| wanted(it)).unique_by(|it| &it.name);
    offered.map(|symbol| name(source, symbol)).collect()
}

/// The values of the signal whose name is at `range`, and then those of `names` that may have its
/// type. `None` if that is not a signal with a type.
pub(super) fn comparable(
    source: &Source,
    range: TextRange,
    names: Vec<Completion>,
) -> Option<Vec<Completion>> {
    /// The numbers of a wider range are quicker to type than to choose.
    const MAX_NUMBERS: u32 = 16;
    let signal_named = |name: &str| {
        let has_name = |it: &&SignalSource| {
            it.declaration.is_some_and(|it| meant_name(&source.text()[it]) == meant_name(name))
        };
        source.reading().map.signals().map(|it| it.1).find(has_name)
    };
    let signal = signal_named(&source.text()[range]).filter(|it| it.ty != Type::Boolean)?;
    let is_range = matches!(signal.ty, Type::Range { .. });
    let mut items = Vec::new();
    if !is_range || signal.ty.last().0 < MAX_NUMBERS {
        items.extend(signal.ty.all().values().map(|value| Completion {
            text: match source.dialect() {
                Dialect::Spectra => signal.ty.name_of(value),
                Dialect::Ltl | Dialect::Tlsf => as_typed(signal.ty.show(value)),
            },
            kind: CompletionKind::Symbol(SymbolKind::EnumerationValue),
            detail: format!("value of {}", first_words(&source.text()[range], 40)),
            help: String::new(),
        }));
    }
    let fits = |item: &Completion| match item.kind {
        CompletionKind::Symbol(SymbolKind::Input | SymbolKind::Output) => signal_named(&item.text)
            .is_some_and(|other| {
                other.ty == signal.ty || (is_range && matches!(other.ty, Type::Range { .. }))
            }),
        CompletionKind::Symbol(SymbolKind::EnumerationValue) => false,
        CompletionKind::Symbol(SymbolKind::Parameter) => is_range,
        _ => true,
    };
    items.extend(names.into_iter().filter(fits));
    Some(items)
}

/// After `=`, a value such as `G` needs no quotes.
fn as_typed(value: String) -> String {
    match value.as_bytes() {
        &[b'"', letter @ b'A'..=b'Z', b'"'] => char::from(letter).to_string(),
        _ => value,
    }
}

fn name(source: &Source, symbol: &Symbol) -> Completion {
    let spelling =
        spellings(&symbol.name, source.dialect(), source.document.syntax()).into_iter().next();
    let written = symbol.extent.map(|it| &source.text()[it]);
    let says_more = |text: &&str| meant_name(text) != symbol.name;
    Completion {
        text: spelling.unwrap_or_else(|| symbol.name.clone()),
        kind: CompletionKind::Symbol(symbol.kind),
        detail: noun(symbol).into(),
        help: match &symbol.declaration {
            Some(declaration) if declaration.kind != Kind::Enumeration => as_written(declaration),
            _ => {
                written.filter(says_more).map_or_else(String::new, |it| code(&first_words(it, 200)))
            }
        },
    }
}

/// The names that formulas use and nothing declares.
pub(super) fn undeclared(source: &Source, kind: SymbolKind) -> Vec<Completion> {
    let problems = source.reading().problems.iter().filter(|it| it.code == Code::UndeclaredSignal);
    let words = problems.map(|it| &source.text()[it.range]).unique();
    let completion = |text: &str| Completion {
        text: text.into(),
        kind: CompletionKind::Symbol(kind),
        detail: "used, but not declared".into(),
        help: String::new(),
    };
    words.map(completion).collect()
}

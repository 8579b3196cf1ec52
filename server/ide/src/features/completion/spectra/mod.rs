//! The completions of Spectra.

mod wanted;
mod words;

use ltlskel_hir::{Symbol, SymbolKind};
use ltlskel_syntax::{Dialect, Kind};

use self::wanted::{Wanted, wanted};
use super::context::Context;
use super::items::{Completion, CompletionKind, comparable, names, word};
use super::words::Word;
use crate::Source;

pub(super) fn completions(source: &Source, context: &Context) -> Vec<Completion> {
    let of = |kind, list: &[Word]| -> Vec<_> {
        list.iter().map(|it| word(it, kind, Dialect::Spectra)).collect()
    };
    let keywords = |list| of(CompletionKind::Keyword, list);
    let declared_by = |kind| names(source, context, |it| it.is_declared_by(kind));
    let values = || names(source, context, is_operand);
    let operands = || [values(), of(CompletionKind::Operator, words::PREFIX)].concat();
    let constraint = || [keywords(words::MODALITIES), operands()].concat();
    match wanted(source, context) {
        Wanted::Nothing => Vec::new(),
        Wanted::Keywords(list) => keywords(list),
        Wanted::Constraint => {
            [constraint(), declared_by(Kind::Pattern), keywords(words::TRIGGER)].concat()
        }
        Wanted::InBlock(list) => [keywords(list), constraint()].concat(),
        Wanted::Operand => operands(),
        Wanted::Operator => of(CompletionKind::Operator, words::INFIX),
        Wanted::Type => [keywords(words::TYPES), declared_by(Kind::TypeDefinition)].concat(),
        Wanted::Constant => declared_by(Kind::Definition),
        Wanted::Regex => declared_by(Kind::RegexDefinition),
        Wanted::ValueOf(name) => {
            let others =
                names(source, context, |it| is_operand(it) && !it.is_declared_by(Kind::Predicate));
            comparable(source, name, others).unwrap_or_else(operands)
        }
        Wanted::ListedValueOf(name) => {
            let listed = || names(source, context, |it| it.kind == SymbolKind::EnumerationValue);
            comparable(source, name, Vec::new()).unwrap_or_else(listed)
        }
    }
}

pub(super) fn is_operand(symbol: &Symbol) -> bool {
    !matches!(symbol.kind, SymbolKind::Label | SymbolKind::Enumeration)
        && !symbol.is_declared_by(Kind::Pattern)
        && !symbol.is_declared_by(Kind::RegexDefinition)
}

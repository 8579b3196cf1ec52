//! Completion: the names, keywords and operators that may stand at the cursor.

mod claim;
mod context;
mod items;
mod spectra;
mod words;

use ltlskel_hir::SymbolKind;
use ltlskel_syntax::{Dialect, TextRange, TextSize};

use self::context::{Context, Wanted};
pub use self::items::{Completion, CompletionKind};
use self::items::{comparable, names, undeclared, word};
use self::words::Word;
use crate::Source;

/// What a completion replaces, and the completions, the likeliest first.
pub fn completions(source: &Source, offset: TextSize) -> Option<(TextRange, Vec<Completion>)> {
    let Some(context) = Context::at(source, offset) else {
        return claim::completions(source, offset);
    };
    let mut items = match source.dialect() {
        Dialect::Ltl | Dialect::Tlsf => in_ltl_or_tlsf(source, &context),
        Dialect::Spectra => spectra::completions(source, &context),
    };
    // A word that is complete as it stands comes first, so that accepting the first changes nothing.
    let typed = &source.text()[context.replaced];
    items.sort_by_key(|item| item.text != typed);
    Some((context.replaced, items))
}

fn in_ltl_or_tlsf(source: &Source, context: &Context) -> Vec<Completion> {
    let dialect = source.dialect();
    let of = |kind, lists: &[&[Word]]| -> Vec<_> {
        lists.iter().copied().flatten().map(|it| word(it, kind, dialect)).collect()
    };
    let keywords = |list| of(CompletionKind::Keyword, &[list]);
    let operators = |lists: &[&[Word]]| of(CompletionKind::Operator, lists);
    let names = |wanted: fn(SymbolKind) -> bool| names(source, context, |it| wanted(it.kind));
    let values = || names(|it| !matches!(it, SymbolKind::Label | SymbolKind::Enumeration));
    let own_prefix = if dialect == Dialect::Ltl { words::LTL_PREFIX } else { &[] };
    let quantifiers = if dialect == Dialect::Ltl { words::QUANTIFIERS } else { &[] };
    let operands = || {
        [values(), operators(&[words::FUTURE_PREFIX, words::PREFIX, own_prefix, quantifiers])]
            .concat()
    };
    let comparisons = if source.document.is_typed() { words::COMPARISONS } else { &[] };
    let constants = || names(|it| matches!(it, SymbolKind::Parameter | SymbolKind::Variable));
    match (context.wanted(source), dialect) {
        (Wanted::Nothing, _) => Vec::new(),
        (Wanted::Keywords(list), _) => keywords(list),
        (Wanted::Statement, _) => [operands(), keywords(words::STATEMENTS)].concat(),
        (Wanted::Operand, Dialect::Tlsf) => [operands(), operators(&[words::TLSF_PREFIX])].concat(),
        (Wanted::Operand, _) => operands(),
        (Wanted::Operator, Dialect::Ltl) => operators(&[
            words::FUTURE_INFIX,
            words::LTL_FUTURE_INFIX,
            words::INFIX,
            words::LTL_INFIX,
            comparisons,
        ]),
        (Wanted::Operator, _) => operators(&[words::FUTURE_INFIX, words::INFIX, words::TLSF_INFIX]),
        (Wanted::PastOperand, _) => [
            names(|it| {
                matches!(it, SymbolKind::Input | SymbolKind::Definition | SymbolKind::Parameter)
            }),
            operators(&[words::PREFIX, own_prefix]),
        ]
        .concat(),
        (Wanted::PastOperator, _) => operators(&[words::INFIX, words::LTL_INFIX, comparisons]),
        (Wanted::Output, _) => names(|it| it == SymbolKind::Output),
        (Wanted::Signal, _) => names(|it| matches!(it, SymbolKind::Input | SymbolKind::Output)),
        (Wanted::Enumeration, _) => names(|it| it == SymbolKind::Enumeration),
        (Wanted::Type, _) => {
            [names(|it| it == SymbolKind::Enumeration), constants(), keywords(words::BOOL)].concat()
        }
        (Wanted::Constant, _) => constants(),
        (Wanted::ValueOf(name), _) => comparable(source, name, values()).unwrap_or_else(operands),
        (Wanted::NewSignal(kind), _) => undeclared(source, kind),
    }
}

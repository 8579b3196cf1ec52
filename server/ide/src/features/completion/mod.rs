//! Completion: the names, keywords and operators that may stand at the cursor.

mod context;
mod words;

use itertools::Itertools;
use ltlskel_hir::{SignalSource, Symbol, SymbolKind};
use ltlskel_model::Type;
use ltlskel_render::words::{code, first_words, noun};
use ltlskel_syntax::{Code, Dialect, TextRange, TextSize, meant_name, spellings};

use self::context::{Context, Wanted};
use self::words::Word;
use crate::Source;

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

/// What a completion replaces, and the completions, the likeliest first.
pub fn completions(source: &Source, offset: TextSize) -> Option<(TextRange, Vec<Completion>)> {
    let context = Context::at(source, offset)?;
    let dialect = source.dialect();
    let of = |kind, lists: &[&[Word]]| -> Vec<_> {
        lists.iter().copied().flatten().map(|it| word(it, kind, dialect)).collect()
    };
    let keywords = |list| of(CompletionKind::Keyword, &[list]);
    let operators = |lists: &[&[Word]]| of(CompletionKind::Operator, lists);
    let names = |wanted: fn(SymbolKind) -> bool| names(source, &context, wanted);
    let values = || names(|it| !matches!(it, SymbolKind::Label | SymbolKind::Enumeration));
    let own_prefix = if dialect == Dialect::Ltl { words::LTL_PREFIX } else { &[] };
    let quantifiers = if dialect == Dialect::Ltl { words::QUANTIFIERS } else { &[] };
    let operands = || {
        [values(), operators(&[words::FUTURE_PREFIX, words::PREFIX, own_prefix, quantifiers])]
            .concat()
    };
    let comparisons = if source.document.is_typed() { words::COMPARISONS } else { &[] };
    let constants = || names(|it| matches!(it, SymbolKind::Parameter | SymbolKind::Variable));
    let mut items = match (context.wanted, dialect) {
        (Wanted::Nothing, _) => Vec::new(),
        (Wanted::Keywords(list), _) => keywords(list),
        (Wanted::Statement, _) => [operands(), keywords(words::STATEMENTS)].concat(),
        (Wanted::Operand, Dialect::Ltl | Dialect::Spectra) => operands(),
        (Wanted::Operand, Dialect::Tlsf) => [operands(), operators(&[words::TLSF_PREFIX])].concat(),
        (Wanted::Operator, Dialect::Ltl | Dialect::Spectra) => operators(&[
            words::FUTURE_INFIX,
            words::LTL_FUTURE_INFIX,
            words::INFIX,
            words::LTL_INFIX,
            comparisons,
        ]),
        (Wanted::Operator, Dialect::Tlsf) => {
            operators(&[words::FUTURE_INFIX, words::INFIX, words::TLSF_INFIX])
        }
        (Wanted::PastOperand, _) => [
            names(|it| {
                matches!(it, SymbolKind::Input | SymbolKind::Definition | SymbolKind::Parameter)
            }),
            operators(&[words::PREFIX, own_prefix]),
        ]
        .concat(),
        (Wanted::PastOperator, _) => operators(&[words::INFIX, words::LTL_INFIX, comparisons]),
        (Wanted::Output, _) => names(|it| it == SymbolKind::Output),
        (Wanted::Enumeration, _) => names(|it| it == SymbolKind::Enumeration),
        (Wanted::Type, _) => {
            [names(|it| it == SymbolKind::Enumeration), constants(), keywords(words::BOOL)].concat()
        }
        (Wanted::Constant, _) => constants(),
        (Wanted::ValueOf(name), _) => comparable(source, name, values()).unwrap_or_else(operands),
        (Wanted::NewSignal(kind), _) => undeclared(source, kind),
    };
    // A word that is complete as it stands comes first, so that accepting the first changes nothing.
    let typed = &source.text()[context.replaced];
    items.sort_by_key(|item| item.text != typed);
    Some((context.replaced, items))
}

fn word(&(text, detail, help): &Word, kind: CompletionKind, dialect: Dialect) -> Completion {
    let help = match words::OTHER_SPELLINGS.iter().find(|it| it.0 == text) {
        Some((_, others)) if dialect == Dialect::Ltl => format!("{help}\n\nAlso written {others}."),
        _ => help.to_owned(),
    };
    Completion { text: text.into(), kind, detail: detail.into(), help }
}

/// The innermost variables come first, and hide other symbols of their name.
fn names(source: &Source, context: &Context, wanted: fn(SymbolKind) -> bool) -> Vec<Completion> {
    let list = &source.symbols().list;
    let variables = list.iter().rev().filter(|it| it.scope.is_some_and(|it| context.is_in(it)));
    let visible = variables.chain(list.iter().filter(|it| it.scope.is_none()));
    let offered = visible.filter(|it| wanted(it.kind)).unique_by(|it| &it.name);
    offered.map(|symbol| name(source, symbol)).collect()
}

/// The values of the signal whose name is at `range`, and then those of `names` that may have its
/// type. `None` if that is not a signal with a type.
fn comparable(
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
            text: as_typed(signal.ty.show(value)),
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
    let declaration = symbol.extent.map(|it| &source.text()[it]);
    let says_more = |text: &&str| meant_name(text) != symbol.name;
    Completion {
        text: spelling.unwrap_or_else(|| symbol.name.clone()),
        kind: CompletionKind::Symbol(symbol.kind),
        detail: noun(symbol.kind).into(),
        help: declaration
            .filter(says_more)
            .map_or_else(String::new, |it| code(&first_words(it, 200))),
    }
}

/// The names that formulas use and nothing declares.
fn undeclared(source: &Source, kind: SymbolKind) -> Vec<Completion> {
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

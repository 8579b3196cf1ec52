//! Hovers: on a signal its type and status, on another name its definition, and on a formula how it was read.

mod assumption;
mod definition;
mod formula;
mod output;
mod runs;
mod spectra;

use ltlskel_hir::{Side, Symbol};
use ltlskel_model::Signal;
use ltlskel_render::words::name;
use ltlskel_syntax::{Dialect, TextRange, TextSize};

use crate::View;
use crate::features::declaration::noun;

/// The elements of an array or a bus share one name, and so one hover.
const MAX_SIGNALS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

pub fn hover(view: &View, offset: TextSize) -> Option<Hover> {
    let (range, markdown) = signals(view, offset)
        .or_else(|| definition::hover(view.source, offset))
        .or_else(|| statement(view, offset))?;
    Some(Hover { range, markdown })
}

/// How the part of a statement at `offset` was read, and for an assumption, whether it is needed.
fn statement(view: &View, offset: TextSize) -> Option<(TextRange, String)> {
    let reading = match view.source.dialect() {
        Dialect::Ltl | Dialect::Tlsf => formula::hover(view, offset),
        Dialect::Spectra => spectra::hover(view.source, offset),
    };
    match (reading, assumption::hover(view, offset)) {
        (Some((range, reading)), Some((_, necessity))) => {
            Some((range, format!("{reading}\n\n---\n\n{necessity}")))
        }
        (reading, necessity) => reading.or(necessity),
    }
}

fn signals(view: &View, offset: TextSize) -> Option<(TextRange, String)> {
    let symbol = spectra_symbol(view, offset);
    let mut found: Vec<_> = view.map().signals_at(offset).collect();
    if found.is_empty() && symbol.is_some() {
        found = by_declaration(view, offset)?;
    }
    let range = found.first()?.1;
    let describe = |&(signal, _): &(Signal, TextRange)| {
        let variable = view.map().signal(signal).variable();
        let written = name(&variable);
        match signal {
            Signal::Input(_) => format!("input {written}: the environment sets it"),
            Signal::Output(_) => {
                let title = format!("{} {written}", symbol.map_or("output", noun));
                output::describe(view, &title, &variable.name)
            }
        }
    };
    let mut parts: Vec<_> = found.iter().take(MAX_SIGNALS).map(describe).collect();
    if found.len() > MAX_SIGNALS {
        parts.push(format!("and {} more", found.len() - MAX_SIGNALS));
    }
    let first = view.map().signal(found[0].0);
    match view.source.dialect() {
        Dialect::Ltl | Dialect::Tlsf => parts.extend(definition::type_of(first)),
        Dialect::Spectra => {
            parts.extend(symbol.map(|it| definition::declaration_of(view.source, it, first)));
        }
    }
    Some((range, parts.join("\n\n---\n\n")))
}

/// The global name of Spectra at `offset`.
fn spectra_symbol<'a>(view: &View<'a>, offset: TextSize) -> Option<&'a Symbol> {
    let symbols = (view.source.dialect() == Dialect::Spectra).then(|| view.source.symbols())?;
    Some(&symbols.list[symbols.at(Side::Spec, offset)?.symbol])
        .filter(|it| it.declaration.is_some())
}

/// The signals of the name at `offset`, where the source map lacks this mention: in a definition
/// that nothing uses, and in a text with errors.
fn by_declaration(view: &View, offset: TextSize) -> Option<Vec<(Signal, TextRange)>> {
    let symbols = view.source.symbols();
    let mention = symbols.at(Side::Spec, offset)?;
    let declared = symbols.mentions_of(mention.symbol).find(|it| it.declares)?;
    let signals = view.map().signals_at(declared.range.start());
    Some(signals.map(|(signal, _)| (signal, mention.range)).collect())
}

//! The hover on a parameter, type, value or definition, and the line that gives a signal's type.

use ltlskel_hir::{Side, SignalSource, Symbol, SymbolKind};
use ltlskel_model::Type;
use ltlskel_render::words::{clip, code};
use ltlskel_syntax::{Dialect, Kind, TextRange, TextSize};

use crate::Source;
use crate::features::declaration::{MAX_SHOWN, as_written, excerpt_block};

/// The declaration as it is written.
pub(super) fn hover(source: &Source, offset: TextSize) -> Option<(TextRange, String)> {
    let symbols = source.symbols();
    let mention = symbols.at(Side::Spec, offset)?;
    let symbol = &symbols.list[mention.symbol];
    // Several enumerations of the text may list one value.
    let is_own_value = symbol.kind == SymbolKind::EnumerationValue && symbol.extent.is_some();
    if let Some(declaration) = symbol.declaration.as_ref().filter(|_| !is_own_value) {
        return Some((mention.range, as_written(declaration)));
    }
    let places: Vec<TextRange> = match symbol.kind {
        SymbolKind::Parameter | SymbolKind::Definition | SymbolKind::Enumeration => {
            vec![symbol.extent?]
        }
        SymbolKind::EnumerationValue | SymbolKind::Variable => {
            let declarations = symbols.mentions_of(mention.symbol).filter(|it| it.declares);
            declarations.filter_map(|it| holder(source, it.range)).take(4).collect()
        }
        SymbolKind::Input | SymbolKind::Output | SymbolKind::Label => return None,
    };
    let written = places.iter().map(|&it| source.text()[it].trim_end_matches(';'));
    let mut markdown = excerpt_block(source.dialect(), &[&Vec::from_iter(written).join("\n")]);
    let given = source.options().params.iter().rfind(|it| it.0 == symbol.name);
    if let Some((_, value)) = given.filter(|_| symbol.kind == SymbolKind::Parameter) {
        markdown += &format!("\n\nThe setting `params` makes it {value}.");
    }
    (!places.is_empty()).then_some((mention.range, markdown))
}

/// The type, signal, variable or definition whose text declares the name at `range`.
fn holder(source: &Source, range: TextRange) -> Option<TextRange> {
    let elements = source.document.elements();
    let is_holder = |kind| match kind {
        Kind::TypeDefinition
        | Kind::Declaration
        | Kind::Binder
        | Kind::Bound
        | Kind::Definition => true,
        _ => kind == Kind::Enumeration && source.dialect() == Dialect::Tlsf,
    };
    let token = elements.tokens_in(range).next()?;
    elements.ancestors(token).find(|it| is_holder(it.kind)).map(|it| it.range)
}

/// A sentence on the type of a signal that is not a Boolean.
pub(super) fn type_of(signal: &SignalSource) -> Option<String> {
    let values = code(&clip(&signal.ty.written(), MAX_SHOWN));
    match &signal.type_name {
        _ if signal.ty == Type::Boolean => None,
        Some(name) => Some(format!("Its type is {}: {values}.", code(name))),
        None => Some(format!("Its type is {values}.")),
    }
}

/// The declaration of a Spectra variable, and that of its type if that has a name.
pub(super) fn declaration_of(source: &Source, symbol: &Symbol, signal: &SignalSource) -> String {
    let is_its_type = |it: &&Symbol| {
        it.kind == SymbolKind::Enumeration && Some(&it.name) == signal.type_name.as_ref()
    };
    let ty = source.symbols().list.iter().find(is_its_type);
    let declarations = [symbol].into_iter().chain(ty).filter_map(|it| it.declaration.as_ref());
    Vec::from_iter(declarations.map(as_written)).join("\n\n")
}

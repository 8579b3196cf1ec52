//! The symbols of a Spectra text.

use ltlskel_syntax::tree::{Kind, View};

use super::nodes::{children_of, declared_name, global_enumerations, label, local_names};
use crate::scopes::Resolver;
use crate::symbols::{SymbolKind, Symbols};

pub(crate) fn symbols(top: &[View]) -> Symbols {
    let mut resolver = Resolver::default();
    for &node in top {
        if let Some(name) = declared_name(node) {
            resolver.add_global(name, symbol_kind(node), node.range);
        }
        for value in global_enumerations(node).flat_map(|it| children_of(it, Kind::Name)) {
            resolver.add_global(value, SymbolKind::EnumerationValue, value.range);
        }
    }
    for &node in top {
        if let Some(name) = label(node).filter(|_| node.kind() != Kind::Module) {
            let symbol = resolver.symbols.add(name.text(), SymbolKind::Label, Some(node.range));
            resolver.symbols.mention(symbol, name.range, true);
        }
        resolver.resolve_with(node, local_names(node));
    }
    resolver.symbols.sorted()
}

fn symbol_kind(node: View) -> SymbolKind {
    match node.kind() {
        Kind::Inputs => SymbolKind::Input,
        Kind::Outputs | Kind::Auxiliary | Kind::Monitor | Kind::Counter => SymbolKind::Output,
        Kind::TypeDefinition => SymbolKind::Enumeration,
        _ => SymbolKind::Definition,
    }
}

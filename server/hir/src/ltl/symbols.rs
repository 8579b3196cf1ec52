//! The symbols of an `.ltl` text: what the reader found, and the names that errors hid from it.

use ltlskel_model::Signal;
use ltlskel_syntax::ast::names_until;
use ltlskel_syntax::tree::{Kind, View, unquote};
use rowan::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::declarations::{declared_items, direction};
use super::definitions::is_definition;
use super::names::splits;
use crate::scopes::Resolver;
use crate::signals::Direction;
use crate::symbols::{Mention, Side, SymbolKind, Symbols};
use crate::{SourceMap, part};

pub(crate) fn symbols(statements: &[View], map: &SourceMap, part_text: Option<&str>) -> Symbols {
    let (mut resolver, mut by_name) = (Resolver::default(), FxHashMap::default());
    for &statement in statements {
        add_globals(statement, &mut resolver);
    }
    let symbols = &mut resolver.symbols;
    for (signal, source) in map.signals().filter(|it| it.1.element.is_none()) {
        let is_input = matches!(signal, Signal::Input(_));
        let kind = if is_input { SymbolKind::Input } else { SymbolKind::Output };
        let symbol = symbols.add(&source.name, kind, source.declaration);
        by_name.insert(source.name.as_str(), symbol);
        if let Some(declaration) = source.declaration {
            symbols.mention(symbol, declaration, true);
        }
        source.uses.iter().for_each(|&range| symbols.mention(symbol, range, false));
    }
    for &statement in statements {
        if let Some(label) = statement.child(Kind::Label).and_then(|it| it.children().next()) {
            let symbol = resolver.symbols.add(
                &unquote(label.text()),
                SymbolKind::Label,
                Some(statement.range),
            );
            resolver.symbols.mention(symbol, label.range, true);
        }
        if !matches!(statement.kind(), Kind::Unit | Kind::GroupOrder | Kind::Timing) {
            resolver.resolve(statement, statement.kind() == Kind::Definition);
        }
        let declares = direction(statement).is_some();
        for word in std::mem::take(&mut resolver.unresolved) {
            let text = word.text();
            let found =
                splits(text).find_map(|at| Some((at, *by_name.get(&*unquote(&text[at..]))?)));
            if let Some((at, symbol)) = found {
                let start = word.range.start() + TextSize::of(&text[..at]);
                resolver.symbols.mention(symbol, TextRange::new(start, word.range.end()), declares);
            }
        }
    }
    let mut symbols = resolver.symbols;
    let is_in_use = map.signals().any(|it| it.1.part_declaration.is_some());
    for (name, range) in part_text.filter(|_| is_in_use).into_iter().flat_map(part::names) {
        let declared = |&symbol| Mention { side: Side::Part, range, symbol, declares: true };
        symbols.mentions.extend(by_name.get(name).map(declared));
    }
    symbols.sorted()
}

/// Adds all that a statement declares, but for single signals, which the reader has found.
fn add_globals<'a>(statement: View<'a>, resolver: &mut Resolver<'a>) {
    let mut holders = Vec::new();
    if let Some(direction) = direction(statement) {
        let kind =
            if direction == Direction::Input { SymbolKind::Input } else { SymbolKind::Output };
        for item in declared_items(statement).filter(|it| it.kind() == Kind::Declaration) {
            if let Some(name) =
                item.children().next().filter(|_| item.child(Kind::LeftBracket).is_some())
            {
                resolver.add_global(name, kind, item.range);
            }
            holders.push(item);
        }
    } else if is_definition(statement)
        && let Some(name) = names_until(statement, Kind::Equals).next()
    {
        let kind = match statement.kind() {
            Kind::Parameter => SymbolKind::Parameter,
            Kind::TypeDefinition => SymbolKind::Enumeration,
            _ => SymbolKind::Definition,
        };
        resolver.add_global(name, kind, statement.range);
        holders.extend(statement.child(Kind::Case));
    }
    for enumeration in holders.into_iter().filter_map(|it| it.child(Kind::Enumeration)) {
        for value in names_until(enumeration, Kind::RightBrace) {
            resolver.add_global(value, SymbolKind::EnumerationValue, value.range);
        }
    }
}

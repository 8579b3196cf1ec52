//! Go to definition, references and highlights.

use std::path::Path;

use ltlskel_hir::{Mention, Side};
use ltlskel_syntax::{TextRange, TextSize};

use crate::Source;

/// Every mention of the name at `offset`, in the spec and in its `.part` file.
pub fn references(source: &Source, side: Side, offset: TextSize) -> Vec<Mention> {
    let symbols = source.symbols();
    symbols.at(side, offset).map_or_else(Vec::new, |it| symbols.mentions_of(it.symbol).collect())
}

/// Where the name at `offset` is declared. A signal that is declared nowhere has its first use,
/// and an imported name has an [`imported_definition`] instead.
pub fn definition(source: &Source, side: Side, offset: TextSize) -> Option<Mention> {
    let first = references(source, side, offset).into_iter().min_by_key(|it| !it.declares);
    first.filter(|it| it.declares || source.symbols().list[it.symbol].import().is_none())
}

/// Where an imported file declares the name at `offset`. On the path in an `import`, it is the start
/// of that file.
pub fn imported_definition(source: &Source, offset: TextSize) -> Option<(&Path, TextRange)> {
    let symbols = source.symbols();
    if let Some((_, path)) = symbols.imports.iter().find(|it| it.0.contains_inclusive(offset)) {
        return Some((path, TextRange::default()));
    }
    let import = symbols.list[symbols.at(Side::Spec, offset)?.symbol].import()?;
    Some((&import.path, import.range))
}

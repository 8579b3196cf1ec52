//! Selection ranges: from a name out through its subformulas to the whole text.

use ltlskel_hir::Side;
use ltlskel_syntax::{Element, Elements, Kind, TextRange, TextSize};

use crate::Source;

/// The protocol nests one range in the next, and clients read that by recursion. So of a longer
/// chain, only so many of the innermost and of the outermost are kept.
const INNER: usize = 56;
const OUTER: usize = 8;

/// For each offset, growing ranges around it; at least one.
pub fn selections(source: &Source, offsets: &[TextSize]) -> Vec<Vec<TextRange>> {
    let elements = source.document.elements();
    let around = |&offset: &TextSize| {
        let name = source.symbols().at(Side::Spec, offset).map(|it| it.range);
        let token = token_at(&elements, name.map_or(offset, TextRange::start));
        let nodes = token.into_iter().flat_map(|it| elements.ancestors(it));
        let nodes = nodes.filter(|it| it.kind != Kind::Blank).map(|it| it.range);
        let whole = TextRange::up_to(TextSize::of(source.text()));
        let mut ranges: Vec<_> = name.into_iter().chain(nodes).chain([whole]).collect();
        ranges.dedup();
        if ranges.len() > INNER + OUTER {
            ranges.drain(INNER..ranges.len() - OUTER);
        }
        ranges
    };
    offsets.iter().map(around).collect()
}

/// The token after `offset`, unless that is blank and another ends there.
fn token_at(elements: &Elements, offset: TextSize) -> Option<Element> {
    let mut tokens = elements.tokens_before(offset + TextSize::new(1));
    let after = tokens.next()?;
    let is_edge = after.kind == Kind::Blank && after.range.start() == offset;
    tokens.next().filter(|_| is_edge).or(Some(after))
}

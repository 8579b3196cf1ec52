//! Document symbols: the units, sections, names and statements of a text, nested as they are.

use std::cmp::Reverse;

use ltlskel_hir::{Side, SymbolKind};
use ltlskel_model::quote_name;
use ltlskel_render::words::{first_words, printable};
use ltlskel_syntax::ast::title;
use ltlskel_syntax::directive::directives;
use ltlskel_syntax::spectra::words;
use ltlskel_syntax::tree::View;
use ltlskel_syntax::{Dialect, Element, Elements, Kind, TextRange};

use crate::Source;
use crate::features::declaration::noun;

const MAX_TITLE: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    /// A TLSF section or an Acacia unit.
    Group,
    Statement,
    Symbol(SymbolKind),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineItem {
    /// Never blank.
    pub title: String,
    pub detail: &'static str,
    pub kind: OutlineKind,
    pub range: TextRange,
    /// The part of `range` to put the cursor on.
    pub focus: TextRange,
    pub children: Vec<OutlineItem>,
}

fn item(title: String, detail: &'static str, kind: OutlineKind, range: TextRange) -> OutlineItem {
    OutlineItem { title, detail, kind, range, focus: range, children: Vec::new() }
}

pub fn outline(source: &Source, side: Side) -> Vec<OutlineItem> {
    let mut items = match (side, source.dialect()) {
        (Side::Part, _) => Vec::new(),
        (Side::Spec, Dialect::Spectra) => {
            let nodes = source.document.top_level().into_iter();
            nodes.filter_map(|node| spectra_statement(node, source.text())).collect()
        }
        (Side::Spec, _) => structure(source),
    };
    if side == Side::Spec && source.dialect() != Dialect::Ltl {
        items.extend(claims_in_comments(source));
    }
    for (mention, symbol) in source.symbols().on(side) {
        if !mention.declares || matches!(symbol.kind, SymbolKind::Label | SymbolKind::Variable) {
            continue;
        }
        let title = match source.dialect() {
            Dialect::Ltl => printable(&quote_name(&symbol.name)),
            Dialect::Tlsf | Dialect::Spectra => symbol.name.clone(),
        };
        let detail = noun(symbol);
        let range = symbol.extent.filter(|it| it.contains_range(mention.range));
        let kind = OutlineKind::Symbol(symbol.kind);
        let found = item(title, detail, kind, range.unwrap_or(mention.range));
        items.push(OutlineItem { focus: mention.range, ..found });
    }
    nest(items)
}

/// Each Acacia unit's heading, and its range up to the next.
pub(crate) fn units(elements: &Elements) -> Vec<(Element, TextRange)> {
    let mut units = Vec::new();
    for node in elements.iter().filter(|it| !it.is_token) {
        match (node.kind, units.last_mut()) {
            (Kind::Unit, _) => units.push((node, node.range)),
            (Kind::Assumption | Kind::Guarantee | Kind::Allow | Kind::Claim, Some((_, range))) => {
                *range = range.cover(node.range);
            }
            _ => {}
        }
    }
    units
}

fn structure(source: &Source) -> Vec<OutlineItem> {
    let (text, elements) = (source.text(), source.document.elements());
    let units = units(&elements).into_iter().map(|(heading, range)| {
        let title = first_words(&text[heading.range], MAX_TITLE);
        OutlineItem { focus: heading.range, ..item(title, "", OutlineKind::Group, range) }
    });
    let others = elements.iter().filter_map(|node| {
        let (detail, kind) = match node.kind {
            Kind::Section => ("", OutlineKind::Group),
            Kind::Assumption => ("assumption", OutlineKind::Statement),
            Kind::Guarantee => ("guarantee", OutlineKind::Statement),
            Kind::Claim => ("claim", OutlineKind::Statement),
            Kind::Allow | Kind::Entry => ("", OutlineKind::Statement),
            _ => return None,
        };
        let focus = name(node, &elements).unwrap_or(node.range);
        let title = first_words(&text[focus], MAX_TITLE);
        (!title.trim().is_empty())
            .then(|| OutlineItem { focus, ..item(title, detail, kind, node.range) })
    });
    units.chain(others).collect()
}

/// The item for a declaration of Spectra that declares no symbol, even if it is broken.
fn spectra_statement(node: View, text: &str) -> Option<OutlineItem> {
    let detail = match words::declaration(title(node))? {
        Kind::Import => "import",
        Kind::Assumption => "assumption",
        Kind::Guarantee => "guarantee",
        Kind::Weight => "weight",
        _ => return None,
    };
    let name = node.child(Kind::Label).or(node.child(Kind::Quoted));
    let focus = name.or(node.child(Kind::Entry)).unwrap_or(node).range;
    let title = first_words(&text[focus], MAX_TITLE);
    Some(OutlineItem { focus, ..item(title, detail, OutlineKind::Statement, node.range) })
}

fn claims_in_comments(source: &Source) -> Vec<OutlineItem> {
    let comments = directives(source.text(), source.dialect());
    let claims =
        comments.iter().filter(|it| it.kind == Kind::Claim).filter_map(|it| it.node().ok());
    let claim = |node: View| {
        let focus =
            node.child(Kind::Label).and_then(|it| it.child(Kind::Name)).unwrap_or(node).range;
        let title = first_words(&source.text()[focus], MAX_TITLE);
        OutlineItem { focus, ..item(title, "claim", OutlineKind::Statement, node.range) }
    };
    claims.map(claim).collect()
}

/// A section's keyword, or a statement's label.
fn name(node: Element, elements: &Elements) -> Option<TextRange> {
    let is_name = |&token: &Element| {
        node.kind == Kind::Section
            || elements.parent(token).is_some_and(|it| it.kind == Kind::Label)
    };
    elements.tokens_in(node.range).take(3).find(is_name).map(|it| it.range)
}

fn nest(mut items: Vec<OutlineItem>) -> Vec<OutlineItem> {
    items.sort_by_key(|it| (it.range.start(), Reverse(it.range.end())));
    let mut top = Vec::new();
    for item in items {
        let holds = |outer: &OutlineItem| {
            // A value goes under the type or the signal whose declaration lists it.
            let is_value = item.kind == OutlineKind::Symbol(SymbolKind::EnumerationValue);
            (outer.kind == OutlineKind::Group || is_value) && outer.range.contains_range(item.range)
        };
        let mut siblings: &mut Vec<OutlineItem> = &mut top;
        while siblings.last().is_some_and(holds) {
            let last = siblings.len() - 1;
            siblings = &mut siblings[last].children;
        }
        siblings.push(item);
    }
    top
}

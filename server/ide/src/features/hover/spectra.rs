//! The hover on a constraint or an expression of Spectra: how it was parsed, and when it must hold.
//!
//! It is made from the tree, since the spec's formulas hold much that the author did not write.

use ltlskel_hir::Side;
use ltlskel_syntax::ast::{expressions, is_expression, sign, title, without_parentheses};
use ltlskel_syntax::spectra::words::{self, Modality};
use ltlskel_syntax::tree::View;
use ltlskel_syntax::{Dialect, Kind, TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::Source;
use crate::features::declaration::excerpt_block;

pub(super) fn hover(source: &Source, offset: TextSize) -> Option<(TextRange, String)> {
    let is_here = |node: &View| node.range.contains(offset);
    let declaration = source.document.top_level().into_iter().find(is_here)?;
    let path: Vec<View> =
        std::iter::successors(Some(declaration), |it| it.children().find(is_here)).collect();
    if path.iter().any(|it| matches!(it.kind(), Kind::Error | Kind::Type)) {
        return None;
    }
    let is_shown = |it: &&View| !it.is_token() && (is_expression(**it) || it.kind() == Kind::Entry);
    let is_constraint = matches!(declaration.kind(), Kind::Assumption | Kind::Guarantee);
    let whole = declaration.child(Kind::Entry).filter(|_| is_constraint);
    let node = path.iter().rfind(is_shown).copied().or(whole)?;
    let mut markdown = excerpt_block(Dialect::Spectra, &[&parenthesized(node)]);
    if let Some(when) = when(source, node) {
        let subject = match declaration.kind() {
            Kind::Assumption => "Assumption: this",
            Kind::Guarantee => "Guarantee: this",
            _ => "This",
        };
        markdown += &format!("\n\n{subject} holds {when}.");
    }
    let range = if node.range.contains(offset) { node.range } else { declaration.range };
    Some((range, markdown))
}

/// When a constraint must hold. A pattern or a regular expression says that by itself.
fn when(source: &Source, entry: View) -> Option<&'static str> {
    let body = expressions(entry).next().filter(|_| entry.kind() == Kind::Entry)?;
    let symbols = source.symbols();
    let first = symbols.at(Side::Spec, without_parentheses(body).range.start());
    if first.is_some_and(|it| symbols.list[it.symbol].is_declared_by(Kind::Pattern)) {
        return None;
    }
    Some(match words::modality(title(entry)).unwrap_or(Modality::Initial) {
        Modality::Initial => "at step 0 only",
        Modality::Transition | Modality::Always => "at every step",
        Modality::Justice => "infinitely often",
    })
}

/// `root` on one line and without comments, with parentheses wherever precedence decides.
fn parenthesized(root: View) -> String {
    let (mut text, mut end) = (String::new(), root.range.start());
    // How many added parentheses open before, and close after, the token at each place.
    let mut opening: FxHashMap<TextSize, usize> = FxHashMap::default();
    let mut closing: FxHashMap<TextSize, usize> = FxHashMap::default();
    for node in root.descendants() {
        for operand in node.children().filter(|&it| needs_parentheses(it, node)) {
            *opening.entry(operand.range.start()).or_default() += 1;
            *closing.entry(operand.range.end()).or_default() += 1;
        }
        if node.is_token() {
            if end < node.range.start() {
                text.push(' ');
            }
            end = node.range.end();
            text += &"(".repeat(opening.remove(&node.range.start()).unwrap_or(0));
            text += node.text();
            text += &")".repeat(closing.remove(&end).unwrap_or(0));
        }
    }
    text
}

fn needs_parentheses(operand: View, parent: View) -> bool {
    match (parent.kind(), operand.kind()) {
        (Kind::Binary, Kind::Binary) => {
            let is_associative = matches!(sign(parent), Kind::And | Kind::Or | Kind::Plus);
            !is_associative || sign(operand) != sign(parent)
        }
        // `!a = b` is `(!a) = b`, which is easily misread.
        (Kind::Binary, Kind::Prefix) => sign(operand) == Kind::Not && sign(parent).is_comparison(),
        (Kind::Binary, Kind::Quantifier) | (Kind::Quantifier, Kind::Binary) => true,
        _ => false,
    }
}

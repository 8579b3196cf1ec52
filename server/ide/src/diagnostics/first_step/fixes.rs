//! The quick fixes of a rule that applies at step 0 alone.

use ltlskel_model::{BinaryOp, FormulaId, Node, Slip, Spec, UnaryOp};
use ltlskel_syntax::{Dialect, Fix, TextEdit, TextRange, TextSize};

use super::shape::is_historically;
use super::suspects::Suspect;
use crate::View;
use crate::diagnostics::acceptance;

/// The word for "at every step".
pub(super) fn always(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Spectra { "alw" } else { "G" }
}

pub(super) fn fixes(view: &View, spec: &Spec, suspect: &Suspect) -> Vec<Fix> {
    let dialect = view.source.dialect();
    let mut fixes = Vec::from_iter(at_every_step(view, spec, suspect));
    let start = view.map().statement(suspect.statement).formula.start();
    let marked = vec![TextEdit::insert(start, "ini ")];
    if dialect == Dialect::Spectra && read_back(view, suspect, &marked).is_some() {
        fixes.push(Fix { title: "Mark it as an initial condition: ini".into(), edits: marked });
    }
    let accept = |&signal| {
        acceptance::fix(view, "Accept that it applies at step 0 only", Slip::Initial, signal)
    };
    fixes.extend(suspect.signals.last().and_then(accept));
    fixes
}

/// The fix that puts each part under `G`, in the first spelling that reads back as meant.
fn at_every_step(view: &View, spec: &Spec, suspect: &Suspect) -> Option<Fix> {
    let (text, dialect) = (view.source.text(), view.source.dialect());
    let places = suspect.places(view, spec)?;
    let edits = |word: &str, place: TextRange| {
        let is_past = |&part: &FormulaId| {
            is_historically(spec, part)
                && view.map().place_in(suspect.statement, part) == Some(place)
        };
        let written = ["HISTORICALLY", "H"].into_iter().find(|it| text[place].starts_with(it));
        let gap = if dialect == Dialect::Spectra { " " } else { "" };
        match written.filter(|_| suspect.parts.iter().any(is_past)) {
            Some(past) => {
                let gap = if text[place][past.len()..].starts_with(' ') { "" } else { gap };
                let past = TextRange::at(place.start(), TextSize::of(past));
                vec![TextEdit::replace(past, format!("{word}{gap}"))]
            }
            None if dialect == Dialect::Spectra || is_enclosed(&text[place]) => {
                vec![TextEdit::insert(place.start(), format!("{word}{gap}"))]
            }
            None if is_enclosed_by(text, place) => {
                vec![TextEdit::insert(place.start() - TextSize::of('('), word)]
            }
            None => vec![
                TextEdit::insert(place.start(), format!("{word}(")),
                TextEdit::insert(place.end(), ")"),
            ],
        }
    };
    // Spectra's keyword is for the whole statement.
    if dialect == Dialect::Spectra && !suspect.is_whole(spec) {
        return None;
    }
    let before = invariants(spec, spec.statement(suspect.statement).formula);
    [always(dialect), "[]"].into_iter().find_map(|word| {
        let edits = Vec::from_iter(places.iter().flat_map(|&place| edits(word, place)));
        let title = format!("Apply it at every step, with `{word}`");
        (read_back(view, suspect, &edits)? >= before + places.len()).then_some(Fix { title, edits })
    })
}

/// Whether `text` is in one pair of parentheses.
fn is_enclosed(text: &str) -> bool {
    let mut depth = 0_isize;
    let closes = |c| {
        depth += isize::from(c == '(') - isize::from(c == ')');
        depth == 0
    };
    text.starts_with('(') && text.find(closes) == Some(text.len() - 1)
}

fn is_enclosed_by(text: &str, place: TextRange) -> bool {
    text[..place.start().into()].ends_with('(') && text[place.end().into()..].starts_with(')')
}

/// How many conjuncts of the statement start with `G` after `edits`; `None` if they break the text.
fn read_back(view: &View, suspect: &Suspect, edits: &[TextEdit]) -> Option<usize> {
    let edited = view.source.with_text(TextEdit::apply(edits, view.source.text()));
    let spec = edited.spec().filter(|it| it.statements.len() == view.map().statements.len())?;
    Some(invariants(spec, spec.statement(suspect.statement).formula))
}

fn invariants(spec: &Spec, formula: FormulaId) -> usize {
    let conjuncts = spec.formulas.operands_of(BinaryOp::And, formula).into_iter();
    conjuncts
        .filter(|&it| matches!(spec.formulas.node(it), Node::Unary(UnaryOp::Globally, _)))
        .count()
}

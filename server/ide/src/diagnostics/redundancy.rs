//! Guarantees that add nothing to the other statements.

use ltlskel_model::Redundancy;
use ltlskel_render::words::list;
use ltlskel_render::{Diagnostic, Severity};
use ltlskel_syntax::{Fix, TextRange};

use crate::View;

pub(super) const REDUNDANT_GUARANTEE: &str = "redundant-guarantee";

/// `None` for a statement that is only a part of what stands at its place, as with a Spectra pattern.
pub(super) fn diagnostic(view: &View, redundancy: &Redundancy) -> Option<Diagnostic> {
    let range = |id| view.map().statement(id).range;
    let place = range(redundancy.statement);
    if view.map().statements.iter().filter(|it| it.range == place).count() > 1 {
        return None;
    }
    let reasons = view.as_written(&redundancy.given);
    let subject = view.statement_name(redundancy.statement);
    let given = list(reasons.iter().map(|&id| view.statement_name(id)));
    let message = match (redundancy.untriggered, given.is_empty()) {
        (true, true) => format!("the trigger of {subject} can never occur"),
        (true, false) => format!("the trigger of {subject} can never occur, given {given}"),
        (false, true) => format!("{subject} always holds, so it requires nothing"),
        (false, false) => format!("{subject} adds nothing: it follows from {given}"),
    };
    let (code, severity, remark) = match redundancy.untriggered {
        true => ("never-triggered", Severity::Information, "rules it out"),
        false => (REDUNDANT_GUARANTEE, Severity::Hint, "implies it"),
    };
    let remark = match (redundancy.minimal, reasons.len()) {
        (_, 1) => remark,
        (true, _) => "part of the reason",
        (false, _) => "may be part of the reason",
    };
    let related = reasons.iter().map(|&id| (range(id), remark.into())).collect();
    Some(Diagnostic { related, ..Diagnostic::new(code, severity, place, message) })
}

/// Turns the guarantee at `place` into an `assert`, which goes on checking that it follows from the rest.
pub(super) fn as_assert(view: &View, place: TextRange) -> Option<Fix> {
    let source = view.source;
    let statement =
        source.spec()?.guarantees().find(|&id| view.map().statement(id).range == place)?;
    let edit = source.document.turn_into_assert(source.options(), source.reading(), statement)?;
    Some(Fix { title: "Turn it into an `assert`".into(), edits: vec![edit] })
}

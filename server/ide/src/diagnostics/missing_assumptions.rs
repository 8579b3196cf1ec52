//! The assumptions that would repair an unrealizable spec or a conflict, as quick fixes and as help.

use itertools::Itertools;
use ltlskel_hir::WrittenAssumptions;
use ltlskel_render::Diagnostic;
use ltlskel_render::words::{count, printable};
use ltlskel_syntax::Fix;

use crate::View;

fn is_repairable(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, "unrealizable" | "conflict")
}

/// The repairs that can be written into the text, the weakest first. Each takes a reading of the text.
pub fn missing_assumptions(view: &View) -> Vec<WrittenAssumptions> {
    let (source, answers) = (view.source, view.current());
    let repairs = answers.iter().flat_map(|it| &it.analysis.missing_assumptions);
    repairs
        .filter_map(|it| source.document.assume(source.options(), source.reading(), it))
        .collect()
}

/// Gives each error among `diagnostics` that they repair a quick fix for each repair.
pub(super) fn add_fixes(view: &View, diagnostics: &mut [Diagnostic]) {
    if !diagnostics.iter().any(is_repairable) {
        return;
    }
    let fix = |repair: WrittenAssumptions| {
        let statements = printable(&repair.statements.join(" "));
        Fix { title: format!("Make the spec realizable: {statements}"), edits: repair.edits }
    };
    let fixes = missing_assumptions(view).into_iter().map(fix).collect_vec();
    for error in diagnostics.iter_mut().filter(|it| is_repairable(it)) {
        error.fixes.extend(fixes.iter().cloned());
    }
}

/// Makes `repair` the help of the first error among `diagnostics` that it repairs.
pub fn suggest_assumptions(repair: &WrittenAssumptions, diagnostics: &mut [Diagnostic]) {
    let Some(error) = diagnostics.iter_mut().find(|it| is_repairable(it)) else { return };
    let these = match repair.statements.len() {
        1 => "this assumption".to_owned(),
        several => format!("these {}", count(several, "assumption")),
    };
    let lines = repair.statements.iter().map(|it| format!("\n  {}", printable(it))).join("");
    error.help =
        Some(format!("weaken a guarantee, or add {these} to make the spec realizable:{lines}"));
}

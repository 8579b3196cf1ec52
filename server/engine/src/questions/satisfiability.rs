//! Whether some statements have a run, and a minimal unsat core of a spec that has none.

use ltlskel_bdd::budget;
use ltlskel_model::{Event, Satisfiability, Spec, StatementId, UnsatCore};

use super::clash;
use super::verdicts::{Findings, Progress, Runs, Verdicts, Wanted};
use crate::minimal_subset::minimal_subset;
use crate::schedule::portfolio::find_verdicts;
use crate::schedule::{Context, Turn};

/// Where a part has no run, reports its statements as a first unsat core.
pub(crate) fn report_no_run(runs: &Runs, context: Context) {
    if let Some(statements) = statements_without_run(runs) {
        report(UnsatCore { statements, minimal: false, clash: None }, context);
    }
}

/// Where a part has no run, reports ever smaller unsat cores, down to a minimal one.
pub(crate) fn unsat_core(spec: &Spec, runs: &Runs, context: Context) {
    let Some(suspects) = statements_without_run(runs) else { return };
    let core =
        |ids: &[StatementId], minimal| UnsatCore { statements: ids.to_vec(), minimal, clash: None };
    let mut subset = spec.clone();
    let mut is_unsatisfiable = |ids: &[StatementId]| {
        subset.statements = ids.iter().map(|&id| *spec.statement(id)).collect();
        !is_satisfiable(&subset, context)
    };
    // Contradictory assumptions are the deeper fault: they make any guarantee vacuous.
    let assumptions = Vec::from_iter(spec.assumptions());
    let suspects = if is_unsatisfiable(&assumptions) { assumptions } else { suspects };
    let ids = minimal_subset(suspects, is_unsatisfiable, |ids| report(core(ids, false), context));
    report(core(&ids, true), context);
    let clash = clash::in_every_word(spec, &ids, context);
    report(UnsatCore { clash, ..core(&ids, true) }, context);
}

fn statements_without_run(runs: &Runs) -> Option<Vec<StatementId>> {
    let shape = runs.known.iter().position(|known| known.has_run == Some(false))?;
    Some(runs.shapes[shape].parts[0].statements())
}

fn report(core: UnsatCore, context: Context) {
    context.answer(Event::Satisfiability(Satisfiability::Unsatisfiable(core)));
}

/// It gives up where that cannot be found out.
fn is_satisfiable(spec: &Spec, context: Context) -> bool {
    let mut known = Verdicts::unknown(spec.outputs.len());
    let findings = Findings::new(&mut known, Wanted::default(), &|_, _| ());
    _ = find_verdicts(spec, Turn::Quick, &findings, &mut None, context);
    if findings.progress() != Progress::Complete
        && let Err(why) = find_verdicts(spec, Turn::Share(1), &findings, &mut None, context)
    {
        budget::pass_on(why);
    }
    drop(findings);
    known.has_run == Some(true)
}

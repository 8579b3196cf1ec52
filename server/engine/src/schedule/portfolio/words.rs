//! The search for a word that tells two versions apart.

use ltlskel_model::{FormulaId, Formulas, Letter, Role, Spec, Statement, Trace};

use super::lassos::{lasso_by_bdds, quick_lasso, race_for_lasso};
use crate::automata::tableau::Tableau;
use crate::questions::verdicts::bmc;
use crate::schedule::Context;
use crate::schedule::methods::{EDITED_STATEMENTS, FIRST_DIFFERENCE};

/// A word over the signals of `joint` that satisfies all `roots`. They imply `core`, which is far smaller,
/// and is tried alone before the long search, as it mostly has no word if they have none.
pub(crate) fn find_word(
    joint: &Spec,
    formulas: &Formulas,
    roots: &[FormulaId],
    core: &[FormulaId],
    context: Context,
) -> Option<Trace<Letter>> {
    let spec_of = |roots: &[FormulaId]| {
        let (inputs, outputs) = (joint.inputs.clone(), joint.outputs.clone());
        let mut spec = Spec { inputs, outputs, ..Spec::default() };
        let all = &mut formulas.clone();
        let root = all.all(roots.iter().copied());
        let formula = spec.formulas.import(all, root, |signal| signal);
        spec.statements.push(Statement { role: Role::Assumption, formula });
        spec
    };
    let whole = spec_of(roots);
    let by_bmc = || bmc::lasso(&Tableau::of_runs(&whole, context.tuning));
    if let Ok(word) = context.run(&FIRST_DIFFERENCE, by_bmc) {
        return word.map(Trace::rolled_up);
    }
    let has_none = || lasso_by_bdds(&spec_of(core), context).is_none();
    if !core.is_empty() && context.run(&EDITED_STATEMENTS, has_none) == Ok(true) {
        return None;
    }
    let word = quick_lasso(&whole, context).unwrap_or_else(|_| race_for_lasso(&whole, context));
    word.map(Trace::rolled_up)
}

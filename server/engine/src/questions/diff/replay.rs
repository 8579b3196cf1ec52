//! Says which statements reject a lasso, and when.

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{Difference, FormulaId, Letter, Prefix, Rejection, Spec, Trace, Truth};

use super::searches::{Goal, Search};

/// `word` with the goals that reject it, if it is such a word as `search` looks for.
pub(super) fn difference(spec: &Spec, search: &Search, word: &Trace<Letter>) -> Option<Difference> {
    let goals = search.goals.iter().chain(&search.excuses).map(|it| it.formula);
    let truths = word.truths(&spec.formulas, search.given.iter().copied().chain(goals));
    budget::spend((truths.len() * (1 + word.iter().count() / 8)) as u64);
    let broken = |goals: &[Goal]| {
        let rejection = |goal: &Goal| Rejection {
            by: goal.owner,
            step: breaking_step(spec, goal.formula, word),
        };
        let found = goals.iter().filter(|goal| !truths[&goal.formula]).map(rejection);
        found.sorted_by_key(|it| it.step.unwrap_or(usize::MAX)).unique_by(|it| it.by).collect_vec()
    };
    let (rejections, excuse) = (broken(&search.goals), broken(&search.excuses).first().copied());
    let is_found = !rejections.is_empty() && search.given.iter().all(|it| truths[it]);
    is_found.then(|| Difference { word: word.clone(), rejections, excuse })
}

/// The first step, within two turns of the cycle, after which `formula` is seen to be false.
fn breaking_step(spec: &Spec, formula: FormulaId, word: &Trace<Letter>) -> Option<usize> {
    let signals = spec.formulas.signals(formula);
    let values = |step| signals.iter().map(|&it| (it, word.at(step).value(it))).collect();
    let steps = (0..word.steps.len() + 2 * word.cycle.len()).collect_vec();
    let may_hold = |&last: &usize| {
        let prefix = Prefix((0..=last).map(values).collect());
        prefix.evaluate(&spec.formulas, [formula])[&formula][0] != Truth::False
    };
    steps.get(steps.partition_point(may_hold)).copied()
}

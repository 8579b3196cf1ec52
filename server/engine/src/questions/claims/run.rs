//! The shortest way to show a lasso.

use ltlskel_model::{Formula, Letter, Prefix, Spec, Trace};

/// The start of `lasso` if one is enough to satisfy `goal`, and else the same word in fewer steps. The
/// hidden outputs are left out.
pub(super) fn shown(spec: &Spec, mut lasso: Trace<Letter>, goal: &Formula) -> Trace<Letter> {
    let outputs = spec.shown_outputs().count();
    lasso.iter_mut().for_each(|letter| letter.outputs.truncate(outputs));
    let longest = lasso.steps.len() + 2 * lasso.cycle.len() + goal.formulas.next_depth(goal.root);
    let start = |length: usize| (0..length).map(|step| lasso.at(step));
    let lengths = Vec::from_iter(1..=longest);
    let too_short = lengths.partition_point(|&it| !Prefix::of_letters(start(it)).satisfies(goal));
    match lengths.get(too_short) {
        Some(&length) => Trace::finite(start(length).cloned().collect()),
        None => lasso.rolled_up(),
    }
}

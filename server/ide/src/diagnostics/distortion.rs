//! The outputs whose warnings a conflict distorts, and which are held back until it is mended.
//!
//! The inputs of a conflict have no runs. So an output that statements tie to it seems to be open in
//! other places than the author will find afterwards, or seems to depend on the future.

use std::collections::BTreeSet;

use ltlskel_model::{Conflict, OutputId, Question, Signal, Spec};
use ltlskel_render::Answers;

/// The outputs that are tied to some conflict. There are none unless verdicts were asked for.
pub(super) fn distorted(answers: &Answers) -> BTreeSet<OutputId> {
    let conflicts = answers.analysis.all_conflicts();
    let conflicts = conflicts.filter(|_| answers.request.asks(Question::Verdicts));
    conflicts.flat_map(|it| tied_outputs(&answers.spec, it)).collect()
}

/// The outputs whose warnings are held back, and that no conflict has told of yet.
pub(super) struct HeldBack<'a> {
    answers: &'a Answers,
    untold: BTreeSet<OutputId>,
}

impl<'a> HeldBack<'a> {
    pub(super) fn new(answers: &'a Answers) -> Self {
        let mut untold = distorted(answers);
        let open = BTreeSet::from_iter(answers.unaccepted_outputs().map(|it| it.0));
        untold.retain(|output| open.contains(output));
        HeldBack { answers, untold }
    }

    /// What the message of `conflict` says of them.
    pub(super) fn note(&mut self, conflict: &Conflict) -> Option<String> {
        let mut outputs = Vec::from_iter(tied_outputs(&self.answers.spec, conflict));
        outputs.retain(|output| self.untold.remove(output));
        let names = self.answers.names(&outputs);
        match outputs.len() {
            0 => None,
            1 => {
                Some(format!("the warning that {names} is open is held back until this is mended"))
            }
            _ => Some(format!(
                "the warnings that {names} are open are held back until this is mended"
            )),
        }
    }
}

/// The outputs of `conflict`, those that share a rule with one of them, and so on.
fn tied_outputs(spec: &Spec, conflict: &Conflict) -> BTreeSet<OutputId> {
    let outputs = |formula| {
        spec.formulas.signals(formula).into_iter().filter_map(|signal| match signal {
            Signal::Output(output) => Some(output),
            Signal::Input(_) => None,
        })
    };
    let clashing = conflict.statements.iter().map(|&id| spec.statement(id).formula);
    let mut tied: BTreeSet<OutputId> = clashing.flat_map(outputs).collect();
    let rules = spec.statements.iter().flat_map(|it| spec.formulas.rules(it.formula));
    let mut apart: Vec<Vec<OutputId>> = rules
        .map(|rule| rule.premises.into_iter().chain([rule.effect]).flat_map(outputs).collect())
        .collect();
    loop {
        let before = apart.len();
        apart.retain(|together| {
            let is_tied = together.iter().any(|output| tied.contains(output));
            if is_tied {
                tied.extend(together);
            }
            !is_tied
        });
        if apart.len() == before {
            return tied;
        }
    }
}

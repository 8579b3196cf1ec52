//! Which open outputs get a warning, and which of them stands for each of the others.

use std::collections::BTreeMap;

use ltlskel_model::{OutputId, Question, Witness};
use ltlskel_render::gap::Missing;
use ltlskel_render::{Answers, OutputStatus};
use rustc_hash::FxHashMap;

use crate::View;
use crate::diagnostics::{distortion, first_step, implication};

/// An output with a warning.
pub(super) struct Cause<'a> {
    pub(super) output: OutputId,
    pub(super) witness: &'a Witness,
    /// The outputs that have only a hint because of this warning.
    pub(super) minors: Vec<(OutputId, Minor)>,
}

impl Cause<'_> {
    pub(super) fn minors_that_are(&self, wanted: Minor) -> Vec<OutputId> {
        self.minors.iter().filter(|it| it.1 == wanted).map(|it| it.0).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Minor {
    /// It is in the same gap.
    Together,
    /// It is in a gap that a repair of this one closes too.
    Consequence,
    /// It is an element of the same array, and its headline differs only in numbers.
    Alike,
    /// It has no choice of its own.
    Follower,
}

/// In the order of the outputs.
pub(super) fn find<'a>(view: &View, answers: &'a Answers) -> Vec<Cause<'a>> {
    let unwanted = unwanted(view, answers);
    let advice = |output| answers.analysis.advice.of(output);
    // The output that stands for a gap is the first of it that the author has not accepted.
    let speaker = |output: OutputId| match advice(output).gap.as_deref() {
        Some(gap) => gap.outputs().find(|it| unwanted.contains_key(it)),
        None => unwanted.contains_key(&output).then_some(output),
    };
    let mut superiors: BTreeMap<OutputId, (OutputId, Minor)> = BTreeMap::new();
    let mut first_alike = FxHashMap::default();
    for (&output, &witness) in &unwanted {
        let gap = advice(output).gap.as_deref();
        let superior = if let Some(other) = speaker(output).filter(|&it| it != output) {
            Some((other, Minor::Together))
        } else if let Some(other) = gap.and_then(|gap| speaker(gap.consequence_of?)) {
            Some((other, Minor::Consequence))
        } else if let Some(root) =
            advice(output).follows.iter().find_map(|&it| speaker(it)).filter(|_| gap.is_none())
        {
            Some((root, Minor::Follower))
        } else if answers.spec.output(output).element.is_some() {
            let headline = Missing::new(answers, output, witness).headline();
            let shape =
                (view.declaration(output), headline.replace(|c: char| c.is_ascii_digit(), ""));
            Some((*first_alike.entry(shape).or_insert(output), Minor::Alike))
                .filter(|it| it.0 != output)
        } else {
            None
        };
        superiors.extend(superior.map(|it| (output, it)));
    }
    let warned = unwanted.iter().filter(|it| !superiors.contains_key(it.0));
    let mut causes: BTreeMap<OutputId, Cause> = warned
        .map(|(&output, &witness)| (output, Cause { output, witness, minors: Vec::new() }))
        .collect();
    for (&output, &(mut superior, mut minor)) in &superiors {
        while let Some(&(higher, why)) = superiors.get(&superior) {
            superior = higher;
            minor = if minor == Minor::Follower { minor } else { why };
        }
        causes.entry(superior).and_modify(|cause| cause.minors.push((output, minor)));
    }
    causes.into_values().collect()
}

/// The open outputs that the author has not accepted, and that no other message accounts for.
fn unwanted<'a>(view: &View, answers: &'a Answers) -> BTreeMap<OutputId, &'a Witness> {
    let mut explained = implication::explained(answers);
    explained.extend(first_step::explained(view));
    explained.extend(distortion::distorted(answers));
    // Future dependence is told in this warning, so it stands even where only that was asked.
    let is_wanted = |output| {
        answers.request.asks(Question::Verdicts) || answers.analysis.dependence(output).is_some()
    };
    let stands = |output| {
        is_wanted(output)
            && !explained.contains(&output)
            && answers.status_of(output) != OutputStatus::Forced
    };
    answers.unaccepted_outputs().filter(|&(output, _)| stands(output)).collect()
}

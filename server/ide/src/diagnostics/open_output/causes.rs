//! Which open outputs get a warning, and which of them stands for each of the others.

use std::collections::BTreeMap;

use ltlskel_model::{OutputId, Question, Witness};
use ltlskel_render::gap::Missing;
use ltlskel_render::{Answers, OutputStatus};
use rustc_hash::FxHashMap;

use crate::View;
use crate::diagnostics::{distortion, first_step, implication};

/// An output with a warning.
pub(super) struct Warned<'a> {
    pub(super) output: OutputId,
    pub(super) witness: &'a Witness,
    /// The outputs that have only a hint because of this warning.
    pub(super) others: Vec<(OutputId, Relation)>,
}

impl Warned<'_> {
    pub(super) fn those_that_are(&self, wanted: Relation) -> Vec<OutputId> {
        self.others.iter().filter(|it| it.1 == wanted).map(|it| it.0).collect()
    }
}

/// Why an output shares the warning of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    /// It is in the same gap.
    Together,
    /// It is in a gap that a repair of this one closes too.
    Consequence,
    /// It is an element of the same array, and its headline differs only in indices.
    Alike,
    /// It has no choice of its own.
    Follower,
}

/// In the order of the outputs.
pub(super) fn find<'a>(view: &View, answers: &'a Answers) -> Vec<Warned<'a>> {
    let unwanted = unwanted(view, answers);
    let advice = |output| answers.analysis.advice.of(output);
    // The output that stands for a gap is the first of it that the author has not accepted.
    let first_unwanted = |output: OutputId| match advice(output).gap.as_deref() {
        Some(gap) => gap.outputs().find(|it| unwanted.contains_key(it)),
        None => unwanted.contains_key(&output).then_some(output),
    };
    let mut represented: BTreeMap<OutputId, (OutputId, Relation)> = BTreeMap::new();
    let mut first_alike = FxHashMap::default();
    for (&output, &witness) in &unwanted {
        let gap = advice(output).gap.as_deref();
        let representative = if let Some(other) = first_unwanted(output).filter(|&it| it != output)
        {
            Some((other, Relation::Together))
        } else if let Some(other) = gap.and_then(|gap| first_unwanted(gap.consequence_of?)) {
            Some((other, Relation::Consequence))
        } else if let Some(root) = advice(output)
            .follows
            .iter()
            .find_map(|&it| first_unwanted(it))
            .filter(|_| gap.is_none())
        {
            Some((root, Relation::Follower))
        } else if answers.spec.output(output).element.is_some() {
            let headline = Missing::new(answers, output, witness).headline();
            let shape = (view.declaration(output), without_indices(&headline));
            Some((*first_alike.entry(shape).or_insert(output), Relation::Alike))
                .filter(|it| it.0 != output)
        } else {
            None
        };
        represented.extend(representative.map(|it| (output, it)));
    }
    let warned = unwanted.iter().filter(|it| !represented.contains_key(it.0));
    let mut causes: BTreeMap<OutputId, Warned> = warned
        .map(|(&output, &witness)| (output, Warned { output, witness, others: Vec::new() }))
        .collect();
    for (&output, &(mut representative, mut relation)) in &represented {
        while let Some(&(higher, why)) = represented.get(&representative) {
            representative = higher;
            relation = if relation == Relation::Follower { relation } else { why };
        }
        causes.entry(representative).and_modify(|cause| cause.others.push((output, relation)));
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

/// `text` with `g[]` for each `g[7]`.
fn without_indices(text: &str) -> String {
    text.split_inclusive('[')
        .enumerate()
        .map(|(at, piece)| if at == 0 { piece } else { piece.trim_start_matches(char::is_numeric) })
        .collect()
}

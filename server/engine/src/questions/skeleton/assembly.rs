//! Puts the skeletons of the whole spec together from those of its parts.
//!
//! A history that another part has no run on gets no edge. So an output's own skeleton is its part's
//! times the other parts' *domains*: their skeletons without labels. Most domains are trivial.

use std::collections::BTreeSet;
use std::sync::Arc;

use ltlskel_model::{
    Condition, Event, Excerpt, OutputId, Skeleton, Spec, Verdict, WantedSkeletons, Witness,
};
use rustc_hash::FxHashMap;

use super::product::{Factor, product};
use crate::decompose::{Part, Shape};
use crate::questions::verdicts::Runs;
use crate::schedule::methods::PRODUCT;
use crate::schedule::{Context, Table};

/// By shape, and by the outputs that they label.
const SKELETONS: Table<(Spec, Vec<OutputId>), Skeleton> = Table::new("skeletons");

pub(crate) struct Assembly<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) shapes: &'a [Shape],
    /// `None` over implementations, where there is no memo and there are no excerpts.
    runs: Option<&'a Runs>,
    wants_excerpts: bool,
    /// For each shape, its skeletons by the outputs that they label.
    found: Vec<FxHashMap<Vec<OutputId>, Skeleton>>,
    /// What is wanted and has not been reported.
    lacks_own: BTreeSet<OutputId>,
    lacks_whole: bool,
}

impl<'a> Assembly<'a> {
    pub(crate) fn new(spec: &'a Spec, shapes: &'a [Shape], wanted: &WantedSkeletons) -> Self {
        Assembly {
            spec,
            shapes,
            runs: None,
            wants_excerpts: wanted.excerpts,
            found: vec![FxHashMap::default(); shapes.len()],
            lacks_own: wanted.own.iter().copied().collect(),
            lacks_whole: wanted.whole,
        }
    }

    /// The spec must have a run. It starts with what the memo holds.
    pub(super) fn over_runs(
        spec: &'a Spec,
        wanted: &WantedSkeletons,
        runs: &'a Runs,
        context: Context,
    ) -> Self {
        let mut assembly =
            Assembly { runs: Some(runs), ..Assembly::new(spec, &runs.shapes, wanted) };
        assembly.lacks_own.retain(|&output| !wanted.only_open || runs.is_open(output));
        for (index, shape) in runs.shapes.iter().enumerate() {
            let mut key = (shape.spec.clone(), Vec::new());
            for outputs in assembly.missing(index) {
                key.1 = outputs;
                if let Some(skeleton) = SKELETONS.recall(&key, context) {
                    assembly.found[index].insert(key.1.clone(), skeleton);
                }
            }
        }
        assembly
    }

    /// The skeletons of a shape that are needed and not found, each by the outputs that it labels.
    pub(crate) fn missing(&self, shape: usize) -> Vec<Vec<OutputId>> {
        let Shape { spec, parts } = &self.shapes[shape];
        let mut wanted: Vec<Vec<OutputId>> = Vec::new();
        for Part { embedding, is_total } in parts {
            let own =
                spec.output_ids().filter(|&own| self.lacks_own.contains(&embedding.output(own)));
            let own = Vec::from_iter(own);
            if !is_total && own.len() < self.lacks_own.len() {
                wanted.push(Vec::new());
            }
            wanted.extend(own.into_iter().map(|own| vec![own]));
        }
        wanted.extend(self.lacks_whole.then(|| spec.shown_outputs().collect()));
        wanted.sort_by_key(|outputs| (outputs.len(), outputs.first().copied()));
        wanted.dedup();
        wanted.retain(|outputs| !self.found[shape].contains_key(outputs));
        wanted
    }

    pub(crate) fn add(&mut self, shape: usize, skeleton: Skeleton, context: Context) {
        let outputs = skeleton.outputs.clone();
        if self.runs.is_some() {
            SKELETONS.remember(
                &(self.shapes[shape].spec.clone(), outputs.clone()),
                &skeleton,
                context,
            );
        }
        self.found[shape].insert(outputs, skeleton);
        // A lone part's skeletons go out as they are found, in case the rest never are.
        if self.parts().nth(1).is_none() {
            self.publish(context);
        }
    }

    /// Each with the index of its shape.
    fn parts(&self) -> impl Iterator<Item = (usize, &'a Part)> + use<'a> {
        let shapes = self.shapes.iter().enumerate();
        shapes.flat_map(|(index, shape)| shape.parts.iter().map(move |part| (index, part)))
    }

    fn factor(&self, shape: usize, part: &'a Part, outputs: &[OutputId]) -> Option<Factor<'_>> {
        Some(Factor { skeleton: self.found[shape].get(outputs)?, embedding: &part.embedding })
    }

    /// The parts that may rule out a history, each with its domain if that is known.
    fn domains(&self) -> Vec<(&'a Part, Option<Factor<'_>>)> {
        let is_trivial = |Factor { skeleton, .. }: Factor| {
            skeleton.states.len() == 1 && skeleton.conditions == [Condition::Constant(true)]
        };
        let binding = self.parts().filter(|(_, part)| !part.is_total);
        let domains = binding.map(|(shape, part)| (part, self.factor(shape, part, &[])));
        domains.filter(|(_, domain)| !domain.is_some_and(is_trivial)).collect()
    }

    /// Reports each wanted skeleton whose factors are all found.
    pub(crate) fn publish(&mut self, context: Context) {
        let mut reported = Vec::new();
        let report = |factors: Vec<Factor>, event: &dyn Fn(Arc<Skeleton>) -> Event| {
            if let Some(built) = context.attempt(&PRODUCT, || product(self.spec, &factors, context))
            {
                context.answer(event(Arc::new(built)));
            }
        };
        let domains = self.domains();
        for (shape, part) in self.parts() {
            for own in self.shapes[shape].spec.output_ids() {
                let output = part.embedding.output(own);
                let others = domains.iter().filter(|it| !std::ptr::eq(it.0, part)).map(|it| it.1);
                if self.lacks_own.contains(&output)
                    && let Some(factors) =
                        [self.factor(shape, part, &[own])].into_iter().chain(others).collect()
                {
                    report(factors, &|skeleton| Event::OwnSkeleton(output, skeleton));
                    reported.push(output);
                }
            }
        }
        let whole = |(shape, part): (usize, &'a Part)| {
            self.factor(shape, part, &Vec::from_iter(self.shapes[shape].spec.shown_outputs()))
        };
        if self.lacks_whole
            && let Some(factors) = self.parts().map(whole).collect()
        {
            report(factors, &Event::Skeleton);
            self.lacks_whole = false;
        }
        self.lacks_own.retain(|output| !reported.contains(output));
    }

    /// Reports the excerpt that `make` gives for each open output of a shape that lacks its skeleton.
    ///
    /// An excerpt shows its part's edges alone, so it is exact only if no other part limits them.
    pub(crate) fn publish_excerpts(
        &self,
        index: usize,
        context: Context,
        mut make: impl FnMut(OutputId, &Witness) -> Option<Excerpt>,
    ) {
        let Some(runs) = self.runs.filter(|_| self.wants_excerpts) else { return };
        let (shape, missing, domains) = (&self.shapes[index], self.missing(index), self.domains());
        for (own, verdict) in shape.spec.output_ids().zip(&runs.known[index].outputs) {
            let witness = verdict
                .as_ref()
                .and_then(Verdict::witness)
                .filter(|_| missing.contains(&vec![own]));
            let Some(found) = witness.and_then(|witness| make(own, witness)) else { continue };
            for part in &shape.parts {
                if domains.iter().all(|other| std::ptr::eq(other.0, part)) {
                    let excerpt =
                        Excerpt { part: part.embedding.skeleton(&found.part), ..found.clone() };
                    context.answer(Event::Excerpt(part.embedding.output(own), Arc::new(excerpt)));
                }
            }
        }
    }
}

//! A spec in parts, with what is known about its runs. The later questions start from this.

use std::sync::atomic::{AtomicBool, Ordering};

use ltlskel_bdd::budget::Stopped;
use ltlskel_model::{OutputId, Spec, Verdict};

use super::findings::Verdicts;
use crate::decompose::Shape;

pub(crate) struct Runs {
    pub(crate) shapes: Vec<Shape>,
    /// One for each shape.
    pub(crate) known: Vec<Verdicts>,
    /// Why some wanted verdict is missing, if one is.
    pub(crate) outcome: Result<(), Stopped>,
    /// For each output of the whole spec, its shape and its id there.
    places: Vec<(usize, OutputId)>,
    /// For each output, whether `allow open … when …` has been found to cover all its open steps.
    covered: Vec<AtomicBool>,
}

impl Runs {
    pub(super) fn new(spec: &Spec, shapes: Vec<Shape>, known: Vec<Verdicts>) -> Self {
        let mut places = vec![(0, OutputId(0)); spec.outputs.len()];
        for (index, shape) in shapes.iter().enumerate() {
            for part in &shape.parts {
                for own in shape.spec.output_ids() {
                    places[part.embedding.output(own).index()] = (index, own);
                }
            }
        }
        Runs {
            shapes,
            known,
            outcome: Ok(()),
            places,
            covered: spec.output_ids().map(|_| false.into()).collect(),
        }
    }

    /// Whether the whole spec has a run; `None` where that is unknown.
    pub(crate) fn exist(&self) -> Option<bool> {
        if self.known.iter().any(|known| known.has_run == Some(false)) {
            return Some(false);
        }
        self.known.iter().all(|known| known.has_run.is_some()).then_some(true)
    }

    /// Its witness is over the signals of the output's part.
    pub(crate) fn verdict(&self, output: OutputId) -> Option<&Verdict> {
        let (shape, own) = self.places[output.index()];
        self.known[shape].outputs[own.index()].as_ref()
    }

    /// The outputs of the part that `output` is in.
    pub(crate) fn part_of(&self, output: OutputId) -> &[OutputId] {
        let mut parts = self.shapes[self.places[output.index()].0].parts.iter();
        let own = parts.find(|part| part.embedding.outputs.binary_search(&output).is_ok());
        &own.expect("every output is in a part").embedding.outputs
    }

    pub(crate) fn has_all_verdicts(&self, shape: &Shape) -> bool {
        shape.spec.shown_outputs().all(|own| self.verdict(shape.outputs()[own.index()]).is_some())
    }

    /// Whether the output is known to be open.
    pub(crate) fn is_open(&self, output: OutputId) -> bool {
        self.exist() == Some(true) && matches!(self.verdict(output), Some(Verdict::Open(_)))
    }

    /// Whether the output is known to be fixed. With no runs, none disagree.
    pub(crate) fn is_fixed(&self, output: OutputId) -> bool {
        self.exist() == Some(false) || self.verdict(output) == Some(&Verdict::Fixed)
    }

    /// Why the verdict of one of `outputs` was given up, if it was.
    pub(crate) fn require_verdicts(
        &self,
        mut outputs: impl Iterator<Item = OutputId>,
    ) -> Result<(), Stopped> {
        if outputs.all(|it| self.is_open(it) || self.is_fixed(it)) { Ok(()) } else { self.outcome }
    }

    pub(crate) fn set_covered(&self, output: OutputId) {
        self.covered[output.index()].store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_covered(&self, output: OutputId) -> bool {
        self.covered[output.index()].load(Ordering::Relaxed)
    }
}

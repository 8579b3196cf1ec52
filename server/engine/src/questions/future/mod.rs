//! Each output's future dependence, for the whole spec.
//!
//! A part's inputs are either free or its own, so an output depends on the future in the whole spec
//! exactly as it does in its part.

mod dependence;

use ltlskel_bdd::{budget, start_afresh};
use ltlskel_model::{Event, Future, OutputId, Question, Request, Spec, Standing};

pub(crate) use dependence::Futures;

use super::verdicts::Runs;
use crate::automata::machine::SubsetConstruction;
use crate::automata::symbolic::Automaton;
use crate::decompose::Shape;
use crate::schedule::{Context, Table};

const FUTURES: Table<Spec, Vec<Future>> = Table::new("futures");

pub(crate) struct FutureSearch<'a> {
    request: &'a Request,
    runs: &'a Runs,
    /// For each output, the answer that nothing will replace.
    settled: Vec<Option<Future>>,
}

impl<'a> FutureSearch<'a> {
    pub(crate) fn new(spec: &Spec, request: &'a Request, runs: &'a Runs) -> Self {
        FutureSearch { request, runs, settled: vec![None; spec.outputs.len()] }
    }

    pub(crate) fn answer(&mut self, context: Context) {
        let runs = self.runs;
        for shape in &runs.shapes {
            for own in shape.spec.output_ids().filter(|&own| !is_searched(runs, shape, own)) {
                self.report(shape, own, &Future::Independent, context);
            }
        }
        context
            .in_turns(&runs.shapes, |shape| self.search(shape, context.on_part(shape.outputs())));
    }

    /// The outputs share what the search learns, and that shapes their witnesses. So a search that
    /// was stopped starts again with all of them.
    fn search(&mut self, shape: &Shape, context: Context) {
        let spec = &shape.spec;
        if self.settled_of(shape).is_some() {
            return;
        }
        if let Some(futures) = FUTURES.recall(spec, context) {
            for (own, future) in spec.output_ids().zip(futures) {
                self.report(shape, own, &future, context);
            }
            return;
        }
        start_afresh();
        let automaton = Automaton::of_runs(spec, context);
        let mut subsets = SubsetConstruction::new(&automaton, spec.timing, Vec::new(), context);
        let open =
            Vec::from_iter(spec.output_ids().filter(|&own| is_searched(self.runs, shape, own)));
        let report = &mut |own, future| self.report(shape, own, &future, context);
        Futures::new(&automaton, spec.timing, context).search(&mut subsets, &open, report);
        let futures = self.settled_of(shape).unwrap_or_else(|| budget::give_up());
        // Which outputs were searched must not depend on how far the verdicts got.
        if self.runs.has_all_verdicts(shape) {
            FUTURES.remember(spec, &futures, context);
        }
    }

    fn settled_of(&self, shape: &Shape) -> Option<Vec<Future>> {
        shape.outputs().iter().map(|output| self.settled[output.index()].clone()).collect()
    }

    /// `future` is over the signals of the shape, and is kept so.
    fn report(&mut self, shape: &Shape, own: OutputId, future: &Future, context: Context) {
        for part in &shape.parts {
            let output = part.embedding.output(own);
            if self.settled[output.index()].is_none() {
                context.answer(Event::Future(output, part.embedding.future(future)));
                self.settled[output.index()] = Some(future.clone()).filter(Future::is_final);
            }
        }
        if *future != Future::Independent {
            context.answer(Event::Answered(Question::Future));
        }
        if let Some(outputs) = &self.request.strict_outputs {
            let mut answers = outputs.iter().map(|output| &self.settled[output.index()]);
            let first_other = answers.find(|answer| **answer != Some(Future::Independent));
            if first_other.is_none_or(Option::is_some) {
                context.end(Question::Future, Ok(()));
            }
        }
    }
}

/// A fixed output does not depend on the future, and nobody asks whether a hidden one does.
fn is_searched(runs: &Runs, shape: &Shape, own: OutputId) -> bool {
    shape.spec.output(own).standing != Standing::Hidden
        && !runs.is_fixed(shape.outputs()[own.index()])
}

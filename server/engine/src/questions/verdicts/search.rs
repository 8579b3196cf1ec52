//! Satisfiability and verdicts for the whole spec, from those of its parts.
//!
//! A verdict stands once every part is known to have a run. Its witness needs inputs that suit the
//! other parts too, so each part that may rule out inputs supplies the start of one of its runs.

use std::collections::BTreeMap;

use ltlskel_bdd::budget::Stopped;
use ltlskel_model::{
    Event, OutputId, Question, Satisfiability, Spec, Status, Valuation, Value, Verdict,
};

use super::findings::{Findings, Progress, Verdicts, Wanted};
use super::runs::Runs;
use crate::automata::symbolic::Automaton;
use crate::decompose::{Shape, split};
use crate::schedule::limits::USUAL_HISTORY;
use crate::schedule::portfolio::find_verdicts;
use crate::schedule::{Context, Table, Turn, share_time};

const VERDICTS: Table<Spec, Verdicts> = Table::new("verdicts");

pub(crate) struct VerdictSearch {
    pub(crate) runs: Runs,
    /// Where there is one shape, its automaton if that was built on the way.
    pub(crate) automaton: Option<Automaton>,
    /// The wanted outputs whose final verdicts have not been reported.
    pending: BTreeMap<OutputId, Reported>,
    inputs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reported {
    Nothing,
    ProvisionalWitness,
}

impl VerdictSearch {
    /// Reports that `spec` has a run, if it has, and the verdicts of `outputs`, which are in rising order.
    pub(crate) fn run(spec: &Spec, outputs: &[OutputId], context: Context) -> Self {
        let shapes = split(spec, context);
        let known = shapes.iter().map(|Shape { spec, .. }| {
            VERDICTS.recall(spec, context).unwrap_or(Verdicts::unknown(spec.outputs.len()))
        });
        let known = known.collect();
        let mut search = VerdictSearch {
            runs: Runs::new(spec, shapes, known),
            automaton: None,
            pending: outputs.iter().map(|&output| (output, Reported::Nothing)).collect(),
            inputs: spec.inputs.len(),
        };
        let history = if search.is_lone() || outputs.is_empty() { 0 } else { USUAL_HISTORY };
        search.quick_pass(history, context);
        if !search.is_lone() {
            // The easy parts' verdicts wait for a run of each hard part, but not for its verdicts.
            search.full_pass(&[], history, context);
        }
        search.full_pass(outputs, history, context);
        let witnesses = search.pending.keys().filter_map(|&it| search.runs.verdict(it)?.witness());
        let longest = witnesses.map(|witness| witness.inputs.len()).max().unwrap_or(0);
        if history > 0 && longest > history {
            search.quick_pass(longest, context);
            search.full_pass(&[], longest, context);
        }
        if search.runs.exist().is_some() && search.pending.is_empty() {
            search.runs.outcome = Ok(());
        }
        search
    }

    /// Whether each wanted output has a verdict, be it with a provisional witness.
    pub(crate) fn is_answered(&self) -> bool {
        self.pending.values().all(|&reported| reported == Reported::ProvisionalWitness)
    }

    fn is_lone(&self) -> bool {
        matches!(&self.runs.shapes[..], [shape] if shape.parts.len() == 1)
    }

    /// Tries each shape briefly, for its pending verdicts and `history` steps of a run.
    fn quick_pass(&mut self, history: usize, context: Context) {
        let pending = Vec::from_iter(self.pending.keys().copied());
        for shape in 0..self.runs.shapes.len() {
            _ = self.turn(shape, &pending, history, Turn::Quick, context);
        }
        self.publish(context);
    }

    /// Shares the time among the shapes that lack a verdict of `outputs`, or `history` steps of a run.
    fn full_pass(&mut self, outputs: &[OutputId], history: usize, context: Context) {
        let mut lacking = Vec::from_iter(0..self.runs.shapes.len());
        lacking.retain(|&shape| self.progress(shape, outputs, history) != Progress::Complete);
        let unfinished = share_time(lacking, |&mut shape, turn| {
            let outcome = self.turn(shape, outputs, history, turn, context);
            self.publish(context);
            // Better witnesses have had their time, and get no further turn.
            if self.progress(shape, outputs, history) == Progress::Answered {
                self.runs.outcome = outcome.and(self.runs.outcome);
                return Ok(());
            }
            outcome
        });
        if let Some(&(_, why)) = unfinished.first() {
            self.runs.outcome = Err(why);
        }
    }

    fn progress(&mut self, shape: usize, outputs: &[OutputId], history: usize) -> Progress {
        let wanted = Wanted::of(&self.runs.shapes[shape], outputs, history);
        Findings::new(&mut self.runs.known[shape], wanted, &|_, _| ()).progress()
    }

    fn turn(
        &mut self,
        index: usize,
        outputs: &[OutputId],
        history: usize,
        turn: Turn,
        context: Context,
    ) -> Result<(), Stopped> {
        // One part without a run settles it, and the unsat core must not wait for the hard ones.
        if self.runs.exist() == Some(false) {
            return Ok(());
        }
        let is_lone = self.is_lone();
        let (shape, known) = (&self.runs.shapes[index], &mut self.runs.known[index]);
        // A lone part's verdicts go out as they are found, in case the rest never are.
        let on_verdict = |own: OutputId, verdict: &Verdict| {
            if is_lone {
                let embedding = &shape.parts[0].embedding;
                announce_run(context);
                context
                    .answer(Event::Verdict(embedding.output(own), embedding.verdict(verdict, &[])));
            }
        };
        let findings = Findings::new(known, Wanted::of(shape, outputs, history), &on_verdict);
        if findings.progress() == Progress::Complete {
            return Ok(());
        }
        let (mut built, context) = (None, context.on_part(shape.outputs()));
        let outcome = find_verdicts(&shape.spec, turn, &findings, &mut built, context);
        drop(findings);
        // Of several parts without a run, the one to report is the first that a fresh job finds.
        if known.has_run == Some(true) {
            VERDICTS.remember(&shape.spec, known, context);
        }
        if self.runs.shapes.len() == 1 && built.is_some() {
            self.automaton = built;
        }
        outcome
    }

    /// Reports the verdicts that stand, and whose witnesses the other parts have enough inputs for.
    fn publish(&mut self, context: Context) {
        if self.runs.exist() != Some(true) {
            return;
        }
        announce_run(context);
        let background = self.background();
        for (shape, known) in self.runs.shapes.iter().zip(&self.runs.known) {
            for (own, verdict) in shape.spec.output_ids().zip(&known.outputs) {
                let Some(verdict) = verdict else { continue };
                let steps = verdict.witness().map_or(0, |witness| witness.inputs.len());
                if background.as_ref().is_some_and(|inputs| inputs.len() < steps) {
                    continue;
                }
                for embedding in shape.parts.iter().map(|part| &part.embedding) {
                    let output = embedding.output(own);
                    if let Some(reported) = self.pending.get_mut(&output) {
                        let inputs = background.as_deref().unwrap_or_default();
                        context.answer(Event::Verdict(output, embedding.verdict(verdict, inputs)));
                        *reported = Reported::ProvisionalWitness;
                    }
                    if verdict.is_final() {
                        self.pending.remove(&output);
                    }
                }
            }
        }
    }

    /// Inputs that every part has a run with, for as many steps as are known; `None` where any do.
    fn background(&self) -> Option<Vec<Valuation>> {
        let mut binding = Vec::new();
        for (shape, known) in self.runs.shapes.iter().zip(&self.runs.known) {
            let parts = shape.parts.iter().filter(|part| !part.is_total && !self.is_lone());
            binding.extend(parts.map(|part| (&part.embedding, &known.history)));
        }
        let length = binding.iter().map(|(_, history)| history.len()).min()?;
        let mut background = vec![vec![Value(0); self.inputs]; length];
        for (embedding, history) in binding {
            for (inputs, own) in background.iter_mut().zip(history) {
                embedding.overlay(inputs, own);
            }
        }
        Some(background)
    }
}

fn announce_run(context: Context) {
    context.answer(Event::Satisfiability(Satisfiability::Satisfiable));
    context.answer(Event::Ended(Question::Satisfiability, Status::Done));
}

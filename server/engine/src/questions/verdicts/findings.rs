//! What the methods that race for the verdicts of one part have found so far.

use std::sync::OnceLock;

use ltlskel_model::{OutputId, Valuation, Verdict};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::decompose::Shape;

/// What is known about one part.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Verdicts {
    pub(crate) has_run: Option<bool>,
    /// The least first inputs of a run.
    pub(crate) history: Vec<Valuation>,
    pub(crate) outputs: Vec<Option<Verdict>>,
}

impl Verdicts {
    pub(crate) fn unknown(outputs: usize) -> Self {
        Verdicts { has_run: None, history: Vec::new(), outputs: vec![None; outputs] }
    }
}

/// What to find out beyond whether there is a run.
#[derive(Default)]
pub(crate) struct Wanted {
    pub(crate) outputs: Vec<OutputId>,
    /// The least length of [`Verdicts::history`].
    pub(crate) history: usize,
}

impl Wanted {
    /// What `shape` must supply of these outputs of the whole spec, in rising order, and of a history.
    pub(super) fn of(shape: &Shape, outputs: &[OutputId], history: usize) -> Self {
        let is_wanted = |&own: &OutputId| {
            shape.parts.iter().any(|it| outputs.binary_search(&it.embedding.output(own)).is_ok())
        };
        let history = if shape.parts.iter().all(|part| part.is_total) { 0 } else { history };
        Wanted { outputs: shape.spec.output_ids().filter(is_wanted).collect(), history }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Unanswered,
    /// Only canonical witnesses are missing.
    Answered,
    Complete,
}

pub(crate) struct Findings<'a> {
    known: Mutex<&'a mut Verdicts>,
    wanted: Wanted,
    on_verdict: &'a (dyn Fn(OutputId, &Verdict) + Sync),
    watcher: OnceLock<Box<dyn Fn(Progress) + Send + Sync>>,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(
        known: &'a mut Verdicts,
        wanted: Wanted,
        on_verdict: &'a (dyn Fn(OutputId, &Verdict) + Sync),
    ) -> Self {
        Findings { known: Mutex::new(known), wanted, on_verdict, watcher: OnceLock::new() }
    }

    /// Tells `watcher` the progress, now and after each finding.
    pub(crate) fn watch(&self, watcher: impl Fn(Progress) + Send + Sync + 'static) {
        self.watcher.get_or_init(|| Box::new(watcher));
        self.tell_watcher();
    }

    fn tell_watcher(&self) {
        if let Some(watcher) = self.watcher.get() {
            watcher(self.progress());
        }
    }

    /// How long a history is needed; `None` where there is one, or no run at all.
    pub(crate) fn missing_history(&self) -> Option<usize> {
        let known = self.known.lock();
        let is_short = known.history.len() < self.wanted.history;
        known.has_run.is_none_or(|has_run| has_run && is_short).then_some(self.wanted.history)
    }

    /// The wanted outputs that lack a verdict or its canonical witness.
    pub(crate) fn unsettled(&self) -> Vec<OutputId> {
        let known = self.known.lock();
        let is_final =
            |it: &OutputId| known.outputs[it.index()].as_ref().is_some_and(Verdict::is_final);
        let wanted = if known.has_run == Some(false) { &[] } else { &self.wanted.outputs[..] };
        wanted.iter().copied().filter(|output| !is_final(output)).collect()
    }

    /// The outputs that have no canonical witness, the fixed ones among them.
    pub(crate) fn not_open(&self) -> Vec<OutputId> {
        let known = self.known.lock();
        let is_open = |&index: &usize| matches!(&known.outputs[index], Some(Verdict::Open(it)) if it.is_canonical);
        (0..known.outputs.len()).filter(|index| !is_open(index)).map(OutputId::new).collect()
    }

    pub(crate) fn progress(&self) -> Progress {
        let (lacks_history, unsettled) = (self.missing_history().is_some(), self.unsettled());
        if lacks_history
            || unsettled.iter().any(|it| self.known.lock().outputs[it.index()].is_none())
        {
            Progress::Unanswered
        } else if unsettled.is_empty() {
            Progress::Complete
        } else {
            Progress::Answered
        }
    }

    /// Records the first inputs of a run, or with `None` that there is no run.
    pub(crate) fn set_history(&self, history: Option<Vec<Valuation>>) {
        let mut known = self.known.lock();
        known.has_run = Some(history.is_some());
        known.history = history.unwrap_or_default();
        drop(known);
        self.tell_watcher();
    }

    /// The part must be known to have a run.
    pub(crate) fn settle(&self, output: OutputId, verdict: Verdict) {
        let mut known = self.known.lock();
        if !known.outputs[output.index()].as_ref().is_some_and(Verdict::is_final) {
            (self.on_verdict)(output, &verdict);
            known.outputs[output.index()] = Some(verdict);
        }
        drop(known);
        self.tell_watcher();
    }
}

//! What `diff` says, as text and as JSON.

mod differences;
mod json;
mod outputs;
mod signals;
mod text;

use ltlskel_hir::SourceMap;
use ltlskel_model::{Diff, Relation, Side, Signal, SignalChange, Spec, Versions};

use crate::Answers;

/// One of the two texts that are compared.
#[derive(Clone, Copy)]
pub struct Edition<'a> {
    /// The name of its file, or other words for it.
    pub title: &'a str,
    pub text: &'a str,
    pub map: &'a SourceMap,
    pub spec: &'a Spec,
}

pub struct Report<'a> {
    /// The old one comes first.
    pub editions: [Edition<'a>; 2],
    pub versions: &'a Versions,
    /// They are about the joint spec.
    pub answers: &'a Answers,
    pub diff: &'a Diff,
}

impl Report<'_> {
    /// Whether the versions mean the same; `None` where that is unknown. A signal that one version lacks
    /// and the other leaves free makes no difference.
    pub fn is_same(&self) -> Option<bool> {
        let Diff { runs, contract, .. } = self.diff;
        if runs.differ() || contract.differ() || self.is_other_game() {
            return Some(false);
        }
        let are_same = [runs, contract].iter().all(|it| it.relation() == Some(Relation::Same));
        (are_same && !self.has_uncompared_parts()).then_some(true)
    }

    /// Whether the same formulas would ask something else of an implementation.
    fn is_other_game(&self) -> bool {
        let is_redeclared =
            |it: &SignalChange| it.old.is_some() && it.new.is_some() && self.is_split(it);
        self.versions.timing_change().is_some()
            || self.versions.changes.iter().any(|it| it.is_turned() || is_redeclared(it))
    }

    /// Whether the types of a signal are so unlike that each version's counts as a signal of its own.
    fn is_split(&self, change: &SignalChange) -> bool {
        change.old.is_some()
            && !self.versions.of(Side::Old).declarations.contains_key(&change.signal)
    }

    fn has_uncompared_parts(&self) -> bool {
        let [old, new] = self.editions;
        old.text != new.text && (old.spec.has_further_demands || new.spec.has_further_demands)
    }

    fn joint(&self) -> &Spec {
        &self.answers.spec
    }

    fn is_computed(&self, signal: Signal) -> bool {
        matches!(signal, Signal::Output(output) if self.diff.computed.contains(&output))
    }
}

fn side_name(side: Side) -> &'static str {
    match side {
        Side::Old => "old",
        Side::New => "new",
    }
}

fn indented(text: &str, width: usize) -> String {
    text.lines().map(|line| format!("{:width$}{line}\n", "")).collect()
}

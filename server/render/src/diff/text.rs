//! The report for people: the verdict, and then a paragraph for each kind of finding.

use itertools::Itertools;
use ltlskel_model::{Inclusion, Inclusions, Question, Relation, Side};

use super::{Report, side_name};
use crate::words::printable;

impl Report<'_> {
    pub fn text(&self) -> String {
        let [old, new] = self.editions.map(|it| printable(it.title));
        let mut head = format!("--- {old}\n+++ {new}\n{}\n", self.headline());
        if self.is_same() != Some(true) {
            head += &format!("  runs:     {}\n", self.verdict(&self.diff.runs, RUNS));
            head += &format!("  contract: {}\n", self.verdict(&self.diff.contract, CONTRACT));
        }
        for note in self.notes() {
            head += &format!("  note: {note}\n");
        }
        let mut paragraphs = vec![head, self.signals()];
        paragraphs.extend(self.differences());
        paragraphs.push(self.outputs());
        paragraphs.iter().filter(|it| !it.is_empty()).join("\n")
    }

    fn headline(&self) -> &'static str {
        match (self.is_same(), self.diff.runs.relation()) {
            (Some(true), _) => "The two versions mean the same.",
            (None, _) => "It is unknown whether the two versions mean the same.",
            (_, Some(Relation::Stronger)) => "The new version is stronger: it has fewer runs.",
            (_, Some(Relation::Weaker)) => "The new version is weaker: it has more runs.",
            (_, Some(Relation::Incomparable)) => "The new version is neither stronger nor weaker.",
            (_, Some(Relation::Same)) => "The runs are the same, but the system has another task.",
            (_, None) => "The two versions differ.",
        }
    }

    fn verdict(
        &self,
        inclusions: &Inclusions,
        [stronger, weaker, incomparable]: [&str; 3],
    ) -> String {
        let known = match inclusions.relation() {
            Some(Relation::Same) => return "same".into(),
            Some(Relation::Stronger) => return format!("stronger ({stronger})"),
            Some(Relation::Weaker) => return format!("weaker ({weaker})"),
            Some(Relation::Incomparable) => return format!("incomparable ({incomparable})"),
            None => match &inclusions.0 {
                [Inclusion::Fails(_), _] => "stronger or incomparable",
                [_, Inclusion::Fails(_)] => "weaker or incomparable",
                [Inclusion::Holds, _] => "the same or weaker",
                [_, Inclusion::Holds] => "the same or stronger",
                _ => "",
            },
        };
        let cause = match inclusions.0.contains(&Inclusion::Unknown) {
            true => self
                .answers
                .shortfall(Question::Diff)
                .unwrap_or_else(|| "the analysis ended".into()),
            false => "the state of a pattern was not found to follow from the signals".into(),
        };
        let known = if known.is_empty() { String::new() } else { format!(", but {known}") };
        format!("unknown{known} ({cause})")
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for side in Side::BOTH.into_iter().filter(|it| self.diff.lacks_runs[it.index()]) {
            notes.push(format!(
                "the {} version has no runs at all, as its statements contradict each other",
                side_name(side)
            ));
        }
        if let Some([old, new]) = self.versions.timing_change() {
            notes.push(format!("the timing was {}, and is now {}", old.name(), new.name()));
        }
        if self.has_uncompared_parts() {
            notes.push(
                "a part of the spec that is not analysed, such as a weight, is not compared either"
                    .into(),
            );
        }
        notes
    }
}

/// What stronger, weaker and incomparable mean.
const RUNS: [&str; 3] = [
    "some are gone, and none is new",
    "some are new, and none is gone",
    "some are gone, and some are new",
];
const CONTRACT: [&str; 3] = [
    "it asks more of the system",
    "it asks less of the system",
    "it asks more of the system in some cases, and less in others",
];

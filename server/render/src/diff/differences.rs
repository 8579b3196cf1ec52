//! A paragraph for each word that only one version allows, with the statement that rejects it.

use itertools::Itertools;
use ltlskel_model::{Difference, Play, Rejecter, Rejection, Side, Signal, Standing, Trace};

use super::{Report, indented, side_name};
use crate::Lines;
use crate::trace::play_table;
use crate::words::{code, first_words, list, name};

const MAX_QUOTE_WIDTH: usize = 200;

impl Report<'_> {
    pub(super) fn differences(&self) -> Vec<String> {
        let mut paragraphs = Vec::new();
        for side in Side::BOTH {
            let title = format!("A run that only the {} version has", side_name(side));
            let found = self.diff.runs.of(side).differences();
            paragraphs.extend(found.iter().map(|it| self.difference(&title, side, it)));
        }
        for side in Side::BOTH {
            let title = format!("A behaviour that only the {} contract allows", side_name(side));
            let runs = self.diff.runs.of(side).differences();
            let is_new = |it: &&Difference| runs.iter().all(|run| run.word != it.word);
            let found = self.diff.contract.of(side).differences().iter().filter(is_new);
            paragraphs.extend(found.map(|it| self.difference(&title, side, it)));
        }
        paragraphs
    }

    /// `side` is the version that allows the word.
    fn difference(&self, title: &str, side: Side, difference: &Difference) -> String {
        let Difference { word, rejections, excuse } = difference;
        let (first, other) = (rejections[0], side.other());
        let mut text = format!("{title}:\n");
        text += &self.breach("it breaks", other, first);
        let mut signals = self.signals_of(other, first.by);
        let mut last = first.step;
        if let Some(excuse) = *excuse {
            let lead = format!("the {} contract excuses that, since it breaks", side_name(side));
            text += &self.breach(&lead, side, excuse);
            signals.extend(self.signals_of(side, excuse.by));
            last = last.zip(excuse.step).map(|(one, other)| one.max(other));
        }
        let trace = match last {
            Some(last) => Trace::finite((0..=last).map(|step| word.at(step).clone()).collect()),
            None => word.clone(),
        };
        let play =
            Play { trace, signals: signals.into_iter().unique().collect(), is_cornered: false };
        text += &indented(&play_table(self.joint(), &play, &[]).unwrap_or_default(), 4);
        let by_line =
            rejections[1..].iter().map(|it| it.by).sorted_by_key(|&by| self.line(other, by));
        let places = by_line.map(|by| self.place(other, by)).dedup();
        let places = list(places.filter(|it| *it != self.place(other, first.by)));
        if !places.is_empty() {
            text += &format!("  it also breaks {places}\n");
        }
        text
    }

    /// The lines that name a statement of `side`, say when it is broken, and quote it.
    fn breach(&self, lead: &str, side: Side, Rejection { by, step }: Rejection) -> String {
        let when = step.map(|step| format!(", at step {step}")).unwrap_or_default();
        let what = match by {
            Rejecter::Type(_) => {
                format!("{} in the {} version", self.place(side, by), side_name(side))
            }
            Rejecter::Statement(id) => {
                let edition = self.editions[side.index()];
                // The state of an assumed pattern is kept by a guarantee that the author did not write.
                let is_assumed = edition.spec.statement(id).is_assumption()
                    || edition.spec.background.contains(&id);
                let role = if is_assumed { "assumption" } else { "guarantee" };
                let line = self.line(side, by).unwrap_or_default();
                let source = edition.map.statement(id);
                let named =
                    source.name.as_ref().map(|it| format!(" {}", code(it))).unwrap_or_default();
                let quote = first_words(&edition.text[source.formula], MAX_QUOTE_WIDTH);
                return format!(
                    "  {lead} the {} {role}{named} on line {line}{when}:\n    | {quote}\n",
                    side_name(side)
                );
            }
        };
        format!("  {lead} {what}{when}:\n")
    }

    fn place(&self, side: Side, by: Rejecter) -> String {
        match by {
            Rejecter::Type(signal) => {
                format!("the type of {}", name(self.joint().variable(signal)))
            }
            Rejecter::Statement(_) => format!("line {}", self.line(side, by).unwrap_or_default()),
        }
    }

    fn line(&self, side: Side, by: Rejecter) -> Option<usize> {
        let (edition, Rejecter::Statement(id)) = (self.editions[side.index()], by) else {
            return None;
        };
        Some(Lines::new(edition.text).of(edition.map.statement(id).range.start()) + 1)
    }

    /// The use of a pattern is two statements at one place, and only one of them reads its arguments.
    fn signals_of(&self, side: Side, by: Rejecter) -> Vec<Signal> {
        let id = match by {
            Rejecter::Type(signal) => return vec![signal],
            Rejecter::Statement(id) => id,
        };
        let (joint, map) = (self.joint(), self.editions[side.index()].map);
        let statements = self.versions.of(side).statements.iter().zip(&map.statements);
        let at_place = statements.filter(|it| it.1.range == map.statement(id).range);
        let read = at_place.flat_map(|it| joint.formulas.signals(it.0.formula));
        read.filter(|&it| joint.variable(it).standing != Standing::Hidden).collect()
    }
}

//! The paragraph on the outputs whose labels changed.

use itertools::Itertools;
use ltlskel_model::{Cube, LabelDiff, OutputId, Signal, Trace, ValueSet};

use super::{Report, indented};
use crate::trace::{Cell, input_rows, table};
use crate::values::alternatives;
use crate::words::{count, list, name};

/// Past so many changed outputs, the histories are left out. JSON has them all.
const MAX_TABLES: usize = 3;

/// What the edit did to an output at one history.
pub(super) fn kind([old, new]: &[ValueSet; 2]) -> &'static str {
    let common = old.intersection(new);
    match (old.is_open(), new.is_open()) {
        (false, true) => "opened",
        (true, false) => "fixed",
        _ if common == *old => "widened",
        _ if common == *new => "narrowed",
        _ => "changed",
    }
}

impl Report<'_> {
    pub(super) fn outputs(&self) -> String {
        let outputs = self.versions.common_outputs(self.joint());
        if outputs.is_empty()
            || self.is_same() == Some(true)
            || self.diff.lacks_runs.contains(&true)
        {
            return String::new();
        }
        if self.versions.has_turned_signal() {
            return "Outputs are not compared, as the versions differ in what is an input.\n"
                .into();
        }
        let (mut changed, mut same, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
        for output in outputs {
            match self.diff.labels.get(&output) {
                Some(LabelDiff::Changed { essence, values, .. }) => {
                    changed.push((output, essence, values))
                }
                Some(LabelDiff::Same) => same.push(output),
                Some(&LabelDiff::SameFor(steps)) => unknown.push((output, steps)),
                None => unknown.push((output, 0)),
            }
        }
        changed.sort_by_key(|it| it.1.len());
        let mut text = String::new();
        for (rank, (output, history, values)) in changed.into_iter().enumerate() {
            text += &self.change(output, history, values, rank < MAX_TABLES);
        }
        if !same.is_empty() {
            text += &format!("unchanged: {}\n", self.answers.names(&same));
        }
        if let Some(steps) = unknown.iter().map(|it| it.1).min() {
            let names = list(unknown.iter().map(|it| self.answers.name(it.0)));
            text += &match steps {
                0 => format!("unknown: {names}\n"),
                _ => format!("unchanged for {}, and then unknown: {names}\n", count(steps, "step")),
            };
        }
        format!("Outputs, on the inputs that both versions allow:\n{}", indented(&text, 2))
    }

    fn change(
        &self,
        output: OutputId,
        history: &[Cube],
        values: &[ValueSet; 2],
        has_table: bool,
    ) -> String {
        let (variable, step) = (self.joint().output(output), history.len() - 1);
        let [old, new] = values.each_ref().map(|it| alternatives(&variable.ty, it));
        let [was, is] = [(0, "could be", "was"), (1, "may now be", "is now")]
            .map(|(side, open, fixed)| if values[side].is_open() { open } else { fixed });
        let sentence = format!(
            "{}: at step {step}, {} {was} {old}, and {is} {new}",
            kind(values),
            name(variable)
        );
        let mut rows = input_rows(&Trace::finite(history.to_vec()), &[]);
        if rows.is_empty() {
            return sentence + ", whatever the inputs\n";
        }
        if !has_table {
            return sentence + ", on some inputs\n";
        }
        let cells =
            std::iter::repeat_n(Cell::Blank, step).chain([Cell::Mark("here")]).collect_vec();
        rows.push((Signal::Output(output), cells));
        format!("{sentence}, on these inputs:\n{}", indented(&table(self.joint(), &rows), 2))
    }
}

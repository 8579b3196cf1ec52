//! The history that leads to a choice, as a table.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_model::{
    Case, Formula, FormulaId, OutputId, Prefix, Signal, Spec, Type, Value, Witness,
};

use crate::trace::{Cell, Row};
use crate::words::count;

/// A table has at most so many rows for inputs that the situation does not name.
const MAX_UNNAMED_ROWS: usize = 6;

/// It has at most so many rows for the open outputs.
const MAX_OPEN_ROWS: usize = 4;

pub(super) struct Example<'a> {
    pub(super) spec: &'a Spec,
    pub(super) steps: &'a Prefix,
    /// Those that are open at the last step.
    pub(super) outputs: &'a [OutputId],
    /// The case that holds there, if one is known.
    pub(super) case: Option<&'a Case>,
    /// Whether the outputs are the bits of one mode.
    pub(super) is_mode: bool,
}

pub struct Rows {
    /// Those of the outputs that have the choice.
    pub open: Vec<Row>,
    pub others: Vec<Row>,
    /// How many more inputs lead there.
    left_out: usize,
    /// Whether the situation names each of `others`.
    are_all_named: bool,
}

impl Example<'_> {
    /// The example, with the rows that matter. It is a caption and a table in this `layout`, or `None`
    /// where it would show nothing but a `?`.
    pub(super) fn table(&self, layout: fn(&Spec, &[Row]) -> String) -> Option<(String, String)> {
        let Rows { others, open, left_out, are_all_named } = self.rows();
        // At step 0, a situation that names every row says all that the table would.
        if self.steps.0.len() == 1 && are_all_named {
            return None;
        }
        let caption = match left_out {
            0 => "example:".into(),
            more => format!("example, without {}:", count(more, "more input")),
        };
        Some((caption, layout(self.spec, &[others, open].concat())))
    }

    /// The rows that matter are those of the signals that the situation names, and of the inputs that
    /// lead there. An example has the least values that it can, so those are the Booleans that are true
    /// and the others that change.
    pub(super) fn rows(&self) -> Rows {
        let (spec, last) = (self.spec, self.steps.0.len() - 1);
        let mut named = BTreeSet::new();
        if let Some(case) = self.case {
            named.extend(written_signals(spec, &case.now).into_iter().map(|it| (it, last)));
            named.extend(
                written_signals(spec, &case.before)
                    .into_iter()
                    .map(|it| (it, last.saturating_sub(1))),
            );
        }
        let values = |signal| (0..=last).map(move |step| self.steps.value(signal, step));
        let leads_there = |signal: Signal, step: usize| match (signal, &spec.variable(signal).ty) {
            (Signal::Output(_), _) => false,
            (_, Type::Boolean) => self.steps.value(signal, step) == Some(Value::TRUE),
            _ if self.case.is_none() => values(signal).any(|it| it > Some(Value(0))),
            _ => step < last && !values(signal).take(last).all_equal(),
        };
        let cell = |signal: Signal, step: usize, unknown: Cell| {
            self.steps
                .value(signal, step)
                .map_or(unknown, |it| Cell::Values(spec.variable(signal).ty.single(it)))
        };
        let is_named = |signal| named.iter().any(|it| it.0 == signal);
        let mut signals = self
            .steps
            .0
            .iter()
            .flat_map(|step| step.keys().copied())
            .sorted()
            .dedup()
            .collect_vec();
        signals
            .retain(|&it| !matches!(it, Signal::Output(output) if self.outputs.contains(&output)));
        signals.retain(|&it| is_named(it) || (0..=last).any(|step| leads_there(it, step)));
        let left_out = signals
            .iter()
            .copied()
            .filter(|&it| !is_named(it))
            .skip(MAX_UNNAMED_ROWS)
            .collect_vec();
        let mut rows = Vec::new();
        for &signal in signals.iter().filter(|it| !left_out.contains(it)) {
            let matters = |step| named.contains(&(signal, step)) || leads_there(signal, step);
            let cells = (0..=last).map(|step| {
                if matters(step) { cell(signal, step, Cell::Blank) } else { Cell::Blank }
            });
            rows.push((signal, cells.collect_vec()));
        }
        // The bits of a mode that are never true would only be rows of zeros.
        let is_shown =
            |&bit: &Signal| !self.is_mode || last == 0 || values(bit).contains(&Some(Value::TRUE));
        let open = self.outputs.iter().map(|&it| Signal::Output(it)).filter(is_shown);
        let row =
            |signal| (signal, (0..=last).map(|it| cell(signal, it, Cell::Mark("?"))).collect());
        Rows {
            open: open.take(MAX_OPEN_ROWS).map(row).collect(),
            others: rows,
            left_out: left_out.len(),
            are_all_named: signals.into_iter().all(is_named),
        }
    }
}

/// The signals that stand in `formula` as a message has it: outside the author's definitions.
fn written_signals(spec: &Spec, formula: &Formula) -> Vec<Signal> {
    let definitions = spec.phrases_in(formula).into_iter().filter(|it| !it.is_comparison);
    let definitions = definitions.map(|it| it.formula).collect_vec();
    let is_plain =
        |&word: &FormulaId| !definitions.contains(&word) && !formula.formulas.node(word).is_past();
    spec.words(formula)
        .into_iter()
        .filter(is_plain)
        .flat_map(|it| formula.formulas.signals(it))
        .collect()
}

/// The values that the two runs of `witness` share.
pub(super) fn common_part(witness: &Witness) -> Prefix {
    let inputs = witness.relevant_inputs.iter().map(|&it| Signal::Input(it));
    let signals = inputs.chain(witness.outputs.iter().map(|&it| Signal::Output(it))).collect_vec();
    let step = |step: usize| {
        let shared = signals.iter().filter_map(|&signal| {
            let [first, second] =
                witness.runs.each_ref().map(|run| witness.value(&run[step], signal));
            Some((signal, first.filter(|_| first == second)?))
        });
        shared.collect()
    };
    Prefix((0..=witness.step()).map(step).collect())
}

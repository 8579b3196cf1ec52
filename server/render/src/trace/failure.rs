//! The histories on which statements fail, as tables: that of a clash, the inputs of a conflict, and
//! a play that the environment wins.

use std::collections::BTreeMap;

use itertools::Itertools;
use ltlskel_model::{Clash, Cube, Play, Signal, Spec, Trace};
use ltlskel_syntax::print_conjunction;

use super::layout::span;
use super::table::{Cell, Row, table};
use crate::words::{code, count, fits_headline};

/// Past the first number of signals in a play or a conflict, those that never change lose their rows.
/// Past the second, others do too. JSON has them all.
const FEW_ROWS: usize = 5;
const MAX_ROWS: usize = 12;

/// What leads to `clash`, and where it is. `None` where it has no signal to show.
pub fn clash_table(spec: &Spec, clash: &Clash) -> Option<String> {
    let rows = clash_rows(clash);
    (!rows.is_empty()).then(|| table(spec, &rows))
}

pub fn clash_rows(clash: &Clash) -> Vec<Row> {
    let facts = clash.history.iter().chain(&clash.situation).chain(&clash.guess);
    let values = facts.map(|it| (it.signal, it.step, Cell::Values(it.values.clone())));
    let contested = clash.signals.iter().filter(|_| clash.guess.is_empty());
    let marks = contested.map(|&signal| (signal, clash.step, Cell::Mark("clash")));
    rows(values.chain(marks))
}

/// The values that `inputs` give to the signals that are `wanted`. `None` where they give none.
pub fn inputs_table(spec: &Spec, inputs: &Trace<Cube>, wanted: &[Signal]) -> Option<String> {
    whole_trace(spec, inputs, input_rows(inputs, wanted), &[])
}

pub fn input_rows(inputs: &Trace<Cube>, wanted: &[Signal]) -> Vec<Row> {
    let cells = inputs.iter().enumerate().flat_map(|(step, cube)| {
        cube.iter()
            .map(move |(input, values)| (Signal::Input(*input), step, Cell::Values(values.clone())))
    });
    let mut rows = rows(cells);
    // Where the statements read none of them, it is the assumptions that they matter to.
    if rows.iter().any(|row| wanted.contains(&row.0)) {
        rows.retain(|row| wanted.contains(&row.0));
    }
    rows
}

/// The moves of both players. The `foremost` signals are the last to be left out.
pub fn play_table(spec: &Spec, play: &Play, foremost: &[Signal]) -> Option<String> {
    whole_trace(spec, &play.trace, play_rows(spec, play), foremost)
}

pub fn play_rows(spec: &Spec, play: &Play) -> Vec<Row> {
    let (length, mut cells) = (play.trace.iter().count(), Vec::new());
    for (step, letter) in play.trace.iter().enumerate() {
        let is_unanswered = play.is_cornered && step + 1 == length;
        for &signal in &play.signals {
            let values = spec.variable(signal).ty.single(letter.value(signal));
            // A type with one value leaves nothing to set.
            if !values.is_all() && (matches!(signal, Signal::Input(_)) || !is_unanswered) {
                cells.push((signal, step, Cell::Values(values)));
            }
        }
    }
    rows(cells)
}

/// Inputs, then outputs. A later cell replaces an earlier one at its place.
fn rows(cells: impl IntoIterator<Item = (Signal, usize, Cell)>) -> Vec<Row> {
    let mut rows: BTreeMap<Signal, Vec<Cell>> = BTreeMap::new();
    for (signal, step, cell) in cells {
        let row = rows.entry(signal).or_default();
        row.resize(row.len().max(step + 1), Cell::Blank);
        row[step] = cell;
    }
    rows.into_iter().collect()
}

/// The table of `rows` with a column for each step of `trace`, and lines on what it does not show.
fn whole_trace<T>(
    spec: &Spec,
    trace: &Trace<T>,
    mut rows: Vec<Row>,
    foremost: &[Signal],
) -> Option<String> {
    let length = trace.iter().count();
    for (_, cells) in &mut rows {
        cells.resize(length, Cell::Blank);
    }
    // A signal that never changes needs no row of its own.
    let is_steady =
        |(signal, cells): &mut Row| !foremost.contains(signal) && cells.iter().all_equal();
    let is_crowded = rows.len() > FEW_ROWS && length > 1 && !rows.iter_mut().all(is_steady);
    let steady = rows.extract_if(.., |row| is_crowded && is_steady(row)).collect_vec();
    rows.sort_by_key(|(signal, _)| !foremost.contains(signal));
    let mut left_out = rows.split_off(rows.len().min(MAX_ROWS)).len();
    rows.sort_by_key(|row| row.0);
    let mut lines = vec![(!rows.is_empty()).then(|| table(spec, &rows))?];
    let literals = steady.iter().filter_map(|(signal, cells)| match &cells[0] {
        Cell::Values(values) => Some((*signal, values.clone())),
        Cell::Blank | Cell::Mark(_) => None,
    });
    let throughout =
        format!("{} throughout", code(&print_conjunction(spec, &literals.collect_vec())));
    if !steady.is_empty() && fits_headline(&throughout) {
        lines.push(throughout);
    } else {
        left_out += steady.len();
    }
    if left_out > 0 {
        lines.push(format!("{} not shown", count(left_out, "more signal")));
    }
    lines.extend(repetition(trace));
    Some(lines.join("\n"))
}

/// `steps 1 to 2 repeat for ever`, unless `trace` is finite.
pub fn repetition<T>(trace: &Trace<T>) -> Option<String> {
    let (start, length) = (trace.steps.len(), trace.iter().count());
    let verb = if start + 1 == length { "repeats" } else { "repeat" };
    (!trace.is_finite()).then(|| format!("{} {verb} for ever", span(start, length - 1)))
}

//! A history as a table, with a column for each step and a row for each signal that matters.

use itertools::Itertools;
use ltlskel_model::{Signal, Spec, Type, ValueSet};
use unicode_width::UnicodeWidthStr;

use crate::values::short_set;
use crate::words::printable;

/// Of a longer history the middle is left out.
const MAX_COLUMNS: usize = 8;
const FIRST_COLUMNS: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    /// The value does not matter.
    Blank,
    Values(ValueSet),
    /// `?`, or another sign for the place that the message is about.
    Mark(&'static str),
}

/// Lines of plain text whose columns are aligned. Each row has a cell for each step from 0 on.
pub fn table(spec: &Spec, rows: &[(Signal, Vec<Cell>)]) -> String {
    let steps = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let mut columns = (0..steps).map(Some).collect_vec();
    if steps > MAX_COLUMNS {
        columns.splice(FIRST_COLUMNS..steps + FIRST_COLUMNS + 1 - MAX_COLUMNS, [None]);
    }
    let line = |head: String, cell: &dyn Fn(usize) -> String| {
        let cells = columns.iter().map(|step| step.map_or("..".into(), cell));
        [head].into_iter().chain(cells).collect_vec()
    };
    let mut lines = vec![line("step".into(), &|step| step.to_string())];
    for (signal, cells) in rows {
        let variable = spec.variable(*signal);
        let cell = |step: usize| printable(&show(&variable.ty, cells.get(step)));
        lines.push(line(printable(&variable.spoken()), &cell));
    }
    let width = |column: usize| lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
    let widths = (0..=columns.len()).map(width).collect_vec();
    let padded =
        |(text, width): (&String, &usize)| text.clone() + &" ".repeat(width - text.width());
    let joined = |line: &Vec<String>| line.iter().zip(&widths).map(padded).join("  ");
    lines.iter().map(|line| joined(line).trim_end().to_owned()).join("\n")
}

fn show(ty: &Type, cell: Option<&Cell>) -> String {
    match cell {
        None | Some(Cell::Blank) => String::new(),
        Some(Cell::Mark(sign)) => (*sign).into(),
        Some(Cell::Values(values)) => match (ty, values.only()) {
            (Type::Boolean, Some(value)) => value.0.to_string(),
            _ => short_set(ty, values),
        },
    }
}

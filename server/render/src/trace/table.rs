//! A history as a table, with a column for each step and a row for each signal that matters.

use itertools::Itertools;
use ltlskel_model::{Signal, Spec, Type, ValueSet};
use unicode_width::UnicodeWidthStr;

use crate::values::short_set;
use crate::words::{code, printable};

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

/// A signal with a cell for each step from 0 on.
pub type Row = (Signal, Vec<Cell>);

/// Lines of plain text whose columns are aligned.
pub fn table(spec: &Spec, rows: &[Row]) -> String {
    let lines = grid(spec, rows);
    let width = |column: usize| lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
    let widths = (0..lines[0].len()).map(width).collect_vec();
    let padded =
        |(text, width): (&String, &usize)| text.clone() + &" ".repeat(width - text.width());
    let joined = |line: &Vec<String>| line.iter().zip(&widths).map(padded).join("  ");
    lines.iter().map(|line| joined(line).trim_end().to_owned()).join("\n")
}

/// The same in Markdown.
pub fn markdown_table(spec: &Spec, rows: &[Row]) -> String {
    // VS Code pads code spans, but not cells.
    let cell = |text: &String| match text.as_str() {
        "" => String::new(),
        "?" => "**`?`**".into(),
        _ => code(text).replace('|', "\\|"),
    };
    let grid = grid(spec, rows);
    let line = |line: &Vec<String>| format!("| {} |", line.iter().map(cell).join(" | "));
    let mut lines = grid.iter().map(line).collect_vec();
    lines.insert(1, format!("| :-- |{}", " :-: |".repeat(grid[0].len() - 1)));
    lines.join("\n")
}

/// The text of each cell, with a line for the steps and a column for the names.
fn grid(spec: &Spec, rows: &[Row]) -> Vec<Vec<String>> {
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
    lines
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

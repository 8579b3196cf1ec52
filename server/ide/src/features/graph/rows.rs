//! The rows of the timing diagram, in the order in which they matter.

use std::ops::Range;

use itertools::Itertools;
use ltlskel_model::{Formula, Prefix, Signal, Spec, Truth, Type, Value, ValueSet};
use ltlskel_render::{trace, values};
use ltlskel_syntax::print_apart;
use serde::Serialize;
use serde_json::Value as Json;

use super::course::{Course, Step};
use super::walk::shown;
use crate::features::story::Story;

/// So few rows beside those of a story are not worth folding.
const FEW_ROWS: usize = 2;
/// Of more values, the user types one.
const MAX_OPTIONS: u64 = 64;

#[derive(Debug, Serialize)]
pub(super) struct Row {
    /// Empty for a definition.
    name: String,
    title: String,
    role: &'static str,
    /// Whether the story does without it.
    folded: bool,
    /// The value at the current step, if the user can set that.
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Json>,
    cells: Vec<Cell>,
}

#[derive(Debug, Default, Serialize)]
struct Cell {
    /// That of a label, or `clash`, or `none` where no value is known.
    kind: &'static str,
    /// The value or the set of values, for a signal that is not Boolean, unless that is all of several.
    #[serde(skip_serializing_if = "Option::is_none")]
    shown: Option<String>,
    /// The values that the user can choose from. It is empty where they are too many to list.
    #[serde(skip_serializing_if = "Option::is_none")]
    options: Option<Vec<Json>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    chosen: bool,
    /// Whether the story's message leaves it out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    faint: bool,
}

impl Cell {
    fn of(ty: &Type, values: &ValueSet) -> Cell {
        let shown = shown(ty, values).filter(|_| !(values.is_open() && values.is_all()));
        Cell { kind: values::kind(ty, values), shown, ..Cell::default() }
    }

    fn of_kind(kind: &'static str) -> Cell {
        Cell { kind, ..Cell::default() }
    }
}

pub(super) struct Rows<'a> {
    pub(super) spec: &'a Spec,
    pub(super) course: &'a Course,
    /// The steps that get a column.
    pub(super) columns: Range<usize>,
    pub(super) story: Option<&'a Story>,
    /// Whether the course is the story's own. Its table then fills in what the course lacks.
    pub(super) follows_story: bool,
    pub(super) offers_choices: bool,
    pub(super) is_contest: bool,
}

impl Rows<'_> {
    pub(super) fn all(&self) -> Vec<Row> {
        let Some(story) = self.story else {
            return self.spec.signals().map(|it| self.of_signal(it, false)).collect();
        };
        let told = story.rows.iter().map(|row| row.0).collect_vec();
        let others = self.spec.signals().filter(|it| !told.contains(it)).collect_vec();
        let definitions = story.definitions.iter().map(|it| &it.0).collect_vec();
        let definitions = definitions.into_iter().map(|it| self.of_definition(story, it));
        let mut rows = told.iter().map(|&it| self.of_signal(it, false)).collect_vec();
        rows.extend(definitions.unique_by(|row| row.title.clone()));
        rows.extend(others.iter().map(|&it| self.of_signal(it, others.len() > FEW_ROWS)));
        rows
    }

    fn of_signal(&self, signal: Signal, folded: bool) -> Row {
        let variable = self.spec.variable(signal);
        let story = self.story.filter(|_| self.follows_story);
        let told =
            story.and_then(|it| it.rows.iter().find(|row| row.0 == signal)).map(|row| &row.1);
        let cell = |step: usize| {
            let walked = self.course.steps.get(step).and_then(|it| self.walked(it, signal));
            match (told.and_then(|cells| cells.get(step)), walked) {
                (Some(trace::Cell::Mark("?")), None) => Cell::of_kind("open"),
                (Some(trace::Cell::Mark("?")), Some(cell)) => cell,
                (Some(trace::Cell::Mark(_)), _) => Cell::of_kind("clash"),
                (Some(trace::Cell::Values(values)), None) => {
                    let kind =
                        if values.is_open() { "fixed" } else { values::kind(&variable.ty, values) };
                    Cell { kind, ..Cell::of(&variable.ty, values) }
                }
                (Some(trace::Cell::Values(_)), Some(cell)) => cell,
                (_, Some(cell)) => Cell { faint: told.is_some_and(|it| !it.is_empty()), ..cell },
                (_, None) => Cell::of_kind("none"),
            }
        };
        Row {
            name: variable.name.clone(),
            title: variable.element.clone().unwrap_or_else(|| variable.name.clone()),
            role: if matches!(signal, Signal::Input(_)) { "input" } else { "output" },
            folded,
            value: self.settable(signal).map(|value| values::to_json(&variable.ty, value)),
            cells: self.columns.clone().map(cell).collect(),
        }
    }

    fn settable(&self, signal: Signal) -> Option<Value> {
        let current = self.course.steps.last()?;
        match signal {
            Signal::Input(input) if !self.is_contest => current.inputs.get(input.index()).copied(),
            Signal::Output(output) if self.is_contest => current.value(output),
            _ => None,
        }
    }

    fn walked(&self, step: &Step, signal: Signal) -> Option<Cell> {
        let ty = &self.spec.variable(signal).ty;
        let output = match signal {
            Signal::Input(input) => {
                return Some(Cell::of(ty, &ty.single(*step.inputs.get(input.index())?)));
            }
            Signal::Output(output) => output,
        };
        let (all, choice) = (step.values[output.index()].as_ref()?, step.choice(output));
        let listed = all.values().take(if all.len() <= MAX_OPTIONS { usize::MAX } else { 0 });
        let options = listed.map(|value| values::to_json(ty, value));
        Some(Cell {
            options: (self.offers_choices && all.is_open()).then(|| options.collect()),
            chosen: choice.is_some(),
            ..Cell::of(ty, &choice.map_or_else(|| all.clone(), |value| ty.single(value)))
        })
    }

    fn of_definition(&self, story: &Story, definition: &Formula) -> Row {
        let known = |step: &Step| {
            let inputs = self.spec.input_ids().map(Signal::Input).zip(step.inputs.iter().copied());
            let output = |it| step.value(it).map(|value: Value| (Signal::Output(it), value));
            inputs.chain(self.spec.output_ids().filter_map(output)).collect()
        };
        let prefix = Prefix(self.course.steps.iter().map(known).collect());
        let truths = &prefix.evaluate(&definition.formulas, [definition.root])[&definition.root];
        let cell = |step: usize| {
            let kind = match truths.get(step) {
                Some(Truth::True) => "true",
                Some(Truth::False) => "false",
                Some(Truth::Unknown) | None => "none",
            };
            let matters = story.definitions.iter().any(|it| (&it.0, it.1) == (definition, step));
            Cell { faint: self.follows_story && !matters, ..Cell::of_kind(kind) }
        };
        Row {
            name: String::new(),
            title: print_apart(self.spec, definition),
            role: "definition",
            folded: false,
            value: None,
            cells: self.columns.clone().map(cell).collect(),
        }
    }
}

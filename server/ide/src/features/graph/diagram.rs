//! The stepper's timing diagram, with the sentences around it and the statements that these name.

use ltlskel_model::{OutputId, Signal, Spec, StatementId};
use ltlskel_render::words::{capitalised, name, said_of};
use ltlskel_render::{Over, values};
use ltlskel_syntax::TextRange;
use serde::Serialize;

use super::course::{Course, Step};
use super::query::NamedStep;
use super::rows::{Row, Rows};
use crate::View;
use crate::features::story::Story;

/// A longer walk shows only its end.
const MAX_COLUMNS: usize = 64;
/// The most remarks on statements that stand under a story's headline.
const MAX_POINTERS: usize = 4;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Diagram {
    /// The walk as it came out, for the client to build on. The last is the current step.
    steps: Vec<NamedStep>,
    /// The step of the first column. A story may have columns past the current step.
    first_column: usize,
    rows: Vec<Row>,
    /// Those of the story.
    headline: Option<String>,
    remarks: Vec<String>,
    /// Each is about the mark at the same place in the list, unless a value is pointed at.
    pointers: Vec<String>,
    /// Why no run has the inputs of the current step, if none has.
    blocked: Option<String>,
    /// What forces the value that is pointed at, why there are no values, or how a contest will be lost.
    explanation: Option<String>,
    /// Whether the values are still to come.
    provisional: bool,
    /// Whether the user sets the outputs, and not the inputs.
    contest: bool,
    #[serde(skip)]
    pub(super) marks: Vec<TextRange>,
}

/// What a diagram is drawn of.
pub(super) struct Subject<'a> {
    pub(super) spec: &'a Spec,
    pub(super) course: &'a Course,
    pub(super) story: Option<&'a Story>,
    /// Whether the course is the story's own.
    pub(super) follows_story: bool,
    pub(super) pointed_at: Option<(usize, OutputId)>,
    pub(super) over: Over,
}

impl Diagram {
    pub(super) fn of(view: &View, subject: &Subject) -> Diagram {
        let Subject { spec, course, story, follows_story, pointed_at, over } = *subject;
        let told = story.filter(|_| follows_story);
        let lengths = told.iter().flat_map(|it| &it.rows).map(|row| row.1.len());
        let end = lengths.fold(course.steps.len(), usize::max);
        let columns = end.saturating_sub(MAX_COLUMNS)..end;
        let is_contest = story.is_some_and(|it| it.is_contest);
        let offers_choices = over == Over::Runs && course.shortfall.is_none();
        let rows = Rows { spec, course, columns, story, follows_story, offers_choices, is_contest };
        // Stale answers are about other statements than the text has.
        let known = |ids: &'_ Option<Vec<StatementId>>| ids.clone().filter(|_| !view.is_stale());
        let (obstacle, reason) = (known(&course.obstacle), known(&course.reason));
        let marks = match reason
            .as_ref()
            .or(is_contest.then_some(&course.lost))
            .or(obstacle.as_ref().filter(|_| told.is_none()))
        {
            Some(ids) => ids.iter().map(|&id| view.map().statement(id).range).collect(),
            None => told.map(places).unwrap_or_default(),
        };
        let unknown = course.shortfall.as_ref().map(|cause| {
            format!("Values that are not shown are unknown, and none can be chosen: {cause}.")
        });
        let forced = pointed_at
            .filter(|_| !is_contest)
            .and_then(|cell| forced(view, subject, cell, reason.as_deref()));
        Diagram {
            steps: course.steps.iter().map(|step| named(spec, step, over)).collect(),
            first_column: rows.columns.start,
            rows: rows.all(),
            headline: story.map(|it| headline(it, follows_story)),
            remarks: story.map(|it| remarks(view, it, follows_story)).unwrap_or_default(),
            pointers: told.map(|it| pointers(view, it)).unwrap_or_default(),
            blocked: obstacle.map(|ids| ruled_out(view, subject, &ids)).or(course.blocked.clone()),
            explanation: unknown.or(forced).or(course.warning.clone()),
            provisional: course.is_provisional,
            contest: is_contest,
            marks,
        }
    }
}

fn named(spec: &Spec, step: &Step, over: Over) -> NamedStep {
    let pair = |(signal, value)| {
        let variable = spec.variable(signal);
        (variable.name.clone(), values::to_json(&variable.ty, value))
    };
    let inputs = spec.input_ids().map(Signal::Input).zip(step.inputs.iter().copied());
    // The choices of synthesis are not the user's.
    let choices = step.choices.iter().filter(|_| over == Over::Runs);
    let choices = choices.map(|&(output, value)| (Signal::Output(output), value));
    NamedStep { inputs: inputs.map(pair).collect(), wishes: choices.map(pair).collect() }
}

/// What a headline says of its example need not hold of another walk.
fn headline(story: &Story, follows_story: bool) -> String {
    match follows_story || story.is_contest {
        true => capitalised(&story.message.message),
        false => format!("You have left this example: {}", story.message.message),
    }
}

/// The parts of statements that the story's message points to.
fn places(story: &Story) -> Vec<TextRange> {
    let own = story.message.label.as_ref().map(|_| story.message.range);
    story.message.related.iter().map(|it| it.0).chain(own).collect()
}

/// Once the user has changed the walk, only what holds of any walk is left.
fn remarks(view: &View, story: &Story, follows_story: bool) -> Vec<String> {
    let mut remarks = Vec::new();
    if follows_story {
        remarks.extend(story.message.notes.iter().map(|it| format!("{}.", capitalised(it))));
    }
    let heeded = story.guarantees.as_ref().map(|ids| view.statement_names(ids));
    remarks.extend(heeded.map(|it| format!("This walk heeds the assumptions, and only {it}.")));
    remarks
}

/// A sentence for each of the first of its [`places`]. A clash has none, as its headline says as much.
fn pointers(view: &View, story: &Story) -> Vec<String> {
    let sentence = |(place, remark): &(TextRange, String)| {
        let line = view.source.lines().of(place.start()) + 1;
        let named = view.name_around(*place).map(|name| format!("{name} on line {line}"));
        said_of(&named.unwrap_or_else(|| format!("Line {line}")), remark)
    };
    let related = story.message.related.iter().filter(|_| story.message.label.is_none());
    related.take(MAX_POINTERS).map(sentence).collect()
}

fn ruled_out(
    view: &View,
    Subject { spec, course, .. }: &Subject,
    obstacle: &[StatementId],
) -> String {
    let has_choices = course.steps.last().is_some_and(|it| !it.choices.is_empty());
    let these = if has_choices { "these inputs and choices" } else { "these inputs" };
    let is_assumed = |id: &StatementId| spec.statement(*id).is_assumption();
    let (assumed, owed): (Vec<_>, Vec<_>) =
        obstacle.iter().filter(|id| !spec.background.contains(id)).partition(|id| is_assumed(id));
    let assumptions = match view.as_written(&assumed).len() {
        1 => format!("the assumption {}", view.statement_names(&assumed)),
        _ => format!("the assumptions {}", view.statement_names(&assumed)),
    };
    match (assumed.is_empty(), owed.is_empty()) {
        (true, true) => "No run has these inputs here.".into(),
        (false, true) => format!("{} break {assumptions}.", capitalised(these)),
        (true, false) => {
            format!("On {these}, no run from here keeps {}.", view.statement_names(&owed))
        }
        (false, false) => {
            format!(
                "On {these}, no run from here keeps {}, given {assumptions}.",
                view.statement_names(&owed)
            )
        }
    }
}

/// `None` where the cell has no forced value.
fn forced(
    view: &View,
    Subject { spec, course, over, .. }: &Subject,
    (step, output): (usize, OutputId),
    reason: Option<&[StatementId]>,
) -> Option<String> {
    let value = course.steps.get(step)?.values[output.index()].as_ref()?.only()?;
    let output = spec.output(output);
    let fact =
        format!("At step {step}, {} is {}", name(output), values::in_words(&output.ty, value));
    match reason {
        Some([]) => Some(format!("{fact}, its only value.")),
        Some(ids) => Some(format!("{fact}, by {}.", view.statement_names(ids))),
        None if course.is_pending || view.is_stale() || *over == Over::Implementations => None,
        None => Some(format!("{fact}. Which statements force it was not found within the limit.")),
    }
}

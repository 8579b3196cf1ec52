//! The picture of one output by its values, with the walk marked in it.

use ltlskel_model::{Inquiry, Modes, OutputId, Question, Request, Satisfiability};
use ltlskel_render::Answers;
use ltlskel_render::export::ModesPicture;
use ltlskel_render::words::count;
use serde::Serialize;

use super::course::{Course, Step};
use super::query::Inquire;

#[derive(Debug, Serialize)]
pub(super) struct Summary {
    /// How many values it has.
    size: String,
    dot: String,
    /// The ids of the nodes and edges that the walk has passed, and of the node that it ends in.
    walked: Vec<String>,
    current: Option<String>,
}

/// Whether `output` has few enough values for a summary.
pub(super) fn is_offered(answers: &Answers, output: OutputId) -> bool {
    answers.spec.output(output).ty.all().len() <= Modes::MAX_VALUES
}

/// The summary as far as it is known, a note on it, and whether more is to come.
pub(super) fn of(
    answers: &Answers,
    output: OutputId,
    course: &Course,
    inquire: Inquire,
) -> (Option<Summary>, String, bool) {
    let name = answers.name(output);
    if answers.analysis.satisfiability != Some(Satisfiability::Satisfiable) {
        return (None, "A summary appears once the spec is known to have a run.".into(), false);
    }
    let request = Request::of_inquiry(Inquiry::Modes(output));
    let found = inquire(Answers::new(answers.spec.clone(), request, answers.budget));
    // The picture would be laid out anew for each label that is found.
    let Some(summary) = found.analysis.modes.as_ref().filter(|_| !found.is_running()) else {
        let note = match found.shortfall(Question::Modes) {
            Some(cause) => format!("The summary of {name} is unknown: {cause}."),
            None => format!("The summary of {name} is still being computed."),
        };
        return (None, note, found.is_running());
    };
    let picture = ModesPicture { spec: &answers.spec, summary };
    let size = count(summary.modes.len(), "value");
    let (walked, current) = marks(&picture, course);
    let rest = match summary.transitions.iter().all(|it| it.is_exact) {
        true => "Where no edge applies, the value stays.",
        false => "An edge with `e.g.` or `sometimes` also applies in cases that it does not name.",
    };
    let note = format!("A summary of {name}, which leaves out all other state. {rest}");
    (Some(Summary { size, dot: picture.dot(), walked, current }), note, false)
}

/// What the walk has passed since the mode was last unknown, and where it ends.
fn marks(picture: &ModesPicture, course: &Course) -> (Vec<String>, Option<String>) {
    let Modes { modes, transitions } = picture.summary;
    let mode_of = |step: &Step| modes.iter().position(|it| step.value(it.0) == Some(it.1));
    let has_choice = |step: &Step| {
        modes.iter().any(|it| step.values[it.0.index()].as_ref().is_some_and(|it| it.is_open()))
    };
    let (mut walked, mut current) = (Vec::new(), None);
    // `Some(None)` is the start, and `None` a mode that is not known.
    let mut from = Some(None);
    for step in &course.steps {
        let (to, is_choice) = (mode_of(step), has_choice(step));
        let taken = transitions.iter().position(|it| {
            let leads_there = if is_choice { it.to.len() > 1 } else { it.to == to.as_slice() };
            Some(it.from) == from && leads_there
        });
        let edge = taken.map(|at| picture.drawn_as(at));
        walked.extend(current.take().into_iter().chain(edge.map(|at| format!("t{at}"))));
        current = to.map(|mode| format!("m{mode}")).or(edge.map(|at| format!("q{at}")));
        from = to.map(Some);
    }
    (walked, current)
}

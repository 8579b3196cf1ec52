//! The view: everything that a client needs in order to draw one moment of it.
//!
//! The view's place is a walk: inputs, and values chosen for open outputs. Choosing a state stands for the
//! shortest walk that reaches it. A walk means the same in every version of the spec, which a state's
//! number does not. Its `course` is drawn as a `diagram`, and marked in a `scene` or a `summary`.

mod contest;
mod course;
mod details;
mod diagram;
mod neighbourhood;
mod query;
mod rows;
mod scene;
mod summary;
mod walk;

use ltlskel_model::{Analysis, OutputId, Spec, StateId, Type, Variable, WantedStep};
use ltlskel_render::export::has_papers_size;
use ltlskel_render::values::types_to_json;
use ltlskel_render::{Answers, Machine, Over};
use ltlskel_syntax::TextRange;
use serde::Serialize;
use serde_json::{Map, Value as Json};

use self::course::{Course, Wanted, walk_through};
use self::diagram::{Diagram, Subject};
pub use self::query::{GraphQuery, Inquire};
use self::query::{PictureKind, step_with};
use self::scene::Scene;
use self::summary::Summary;
use self::walk::SkeletonWalk;
use crate::View;
use crate::features::story::{self, Story, StoryName};

#[derive(Debug, Default, Serialize)]
pub struct Graph {
    /// Whether better answers may follow without another edit.
    busy: bool,
    /// Whether asking again at once may give more, which no status will tell.
    pending: bool,
    /// Whether all this belongs to an earlier version of the text.
    stale: bool,
    /// Why the picture is missing, or is only a part.
    notes: Vec<String>,
    outputs: Vec<Output>,
    /// The types of the signals that are not Boolean, as in the JSON form of a skeleton.
    #[serde(skip_serializing_if = "Map::is_empty")]
    types: Map<String, Json>,
    /// How a formula writes each signal whose name differs from that, such as `r[0]` for `r_0`.
    #[serde(skip_serializing_if = "Map::is_empty")]
    written: Map<String, Json>,
    stories: Vec<StoryName>,
    diagram: Option<Diagram>,
    /// Which picture this is, and of which output if it is of one.
    picture: PictureKind,
    output: Option<String>,
    scene: Option<Scene>,
    summary: Option<Summary>,
}

#[derive(Debug, Serialize)]
struct Output {
    name: String,
    /// Whether it is known to be open.
    open: bool,
    /// Whether it has a summary.
    summarised: bool,
}

impl Graph {
    /// The places in the text that the diagram speaks of.
    pub fn marks(&self) -> &[TextRange] {
        self.diagram.as_ref().map_or(&[], |diagram| &diagram.marks)
    }
}

pub fn graph(view: &View, query: &GraphQuery, inquire: Inquire) -> Graph {
    let Some(answers) = view.answers() else {
        let notes = vec!["The skeleton appears when the spec has no errors.".into()];
        return Graph { notes, ..Graph::default() };
    };
    let (spec, blank) = (&*answers.spec, Analysis::new(answers.spec.outputs.len()));
    let analysis = match query.over {
        Over::Runs => &answers.analysis,
        Over::Implementations => answers.analysis.over_implementations.as_deref().unwrap_or(&blank),
    };
    let story = query.story.as_ref().and_then(|name| name.find(view));
    let (picture, filter) = picture(view, answers, query, story.as_ref());
    let (machine, note) = scene::machine(view, answers, analysis, filter, query.over);
    let mut graph = Graph {
        picture,
        output: filter.map(|it| spec.output(it).name.clone()),
        ..outline(view, answers, analysis)
    };

    let told = story.as_ref().filter(|_| !query.edited);
    let steps =
        told.map_or_else(|| wanted_steps(view, spec, query, machine), |it| it.steps.clone());
    let steps = if steps.is_empty() { vec![WantedStep::default()] } else { steps };
    let pointed_at = query.pointed_at.as_ref().and_then(|it| Some((it.0, view.output(&it.1)?)));
    let contested =
        story.as_ref().filter(|it| it.is_contest).and_then(|it| it.guarantees.as_deref());
    let (course, walk) = match (query.over, machine, contested) {
        (.., Some(guarantees)) => {
            (Some(contest::course(view, answers, &steps, guarantees, inquire)), None)
        }
        (Over::Implementations, Some(machine), None) => {
            let walk = synthesised_walk(answers, &machine, &steps, &mut graph.notes);
            (Some(Course::through(&machine, &walk)), Some(walk))
        }
        (Over::Implementations, None, None) => (None, None),
        (Over::Runs, ..) if answers.analysis.unsat_core().is_some() => {
            (told.map(|_| Course::without_inputs(spec, steps.len())), None)
        }
        (Over::Runs, ..) => {
            let guarantees = story.as_ref().and_then(|it| it.guarantees.as_deref());
            let fullest = Machine::best(spec, analysis, filter).filter(|_| machine.is_some());
            let wanted = Wanted { steps, pointed_at, guarantees };
            let course = Course::over_runs(answers, wanted, fullest.as_ref(), inquire);
            let walk = machine.map(|machine| SkeletonWalk::follow(&machine, course.inputs()));
            (Some(course), walk)
        }
    };
    if let Some(course) = &course {
        let (story, follows_story, over) = (story.as_ref(), told.is_some(), query.over);
        let subject = Subject { spec, course, story, follows_story, pointed_at, over };
        graph.diagram = Some(Diagram::of(view, &subject));
        graph.pending = course.is_pending;
    }

    // The pictures are about the runs of the whole spec, which a contest does not keep to.
    if contested.is_some() {
        return graph;
    }
    if let (PictureKind::Summary, Some(output), Some(course)) = (picture, filter, &course) {
        let (summary, note, is_pending) = summary::of(answers, output, course, inquire);
        graph.summary = summary;
        graph.notes.push(note);
        graph.pending |= is_pending;
    } else {
        graph.notes.extend(note);
        let scene = |(machine, walk)| Scene::of(view, &machine, walk, query.all, &mut graph.notes);
        graph.scene = machine.zip(walk).map(scene);
    }
    graph
}

/// What does not depend on the walk or the picture.
fn outline(view: &View, answers: &Answers, analysis: &Analysis) -> Graph {
    let spec = &answers.spec;
    let output = |id| Output {
        name: spec.output(id).name.clone(),
        open: analysis.is_open(id),
        summarised: summary::is_offered(answers, id),
    };
    let signals = spec.inputs.iter().chain(&spec.outputs);
    let written = |signal: &Variable| {
        let element = signal.element.clone().filter(|element| *element != signal.name)?;
        Some((signal.name.clone(), element.into()))
    };
    let has_errors = view.current().is_none();
    let errors = "The text has errors. This is its last version without any.";
    Graph {
        busy: view.is_analysing(),
        stale: view.is_stale(),
        notes: Vec::from_iter(has_errors.then(|| errors.into())),
        outputs: spec.output_ids().map(output).collect(),
        types: types_to_json(signals.clone()),
        written: signals.filter_map(written).collect(),
        stories: story::names(view),
        ..Graph::default()
    }
}

/// The picture that was asked for. Otherwise, beyond the paper's size, a story gets that of its output.
fn picture(
    view: &View,
    answers: &Answers,
    query: &GraphQuery,
    story: Option<&Story>,
) -> (PictureKind, Option<OutputId>) {
    let spec = &answers.spec;
    let asked = query.output.as_deref().and_then(|name| view.output(name));
    let subject = story.and_then(Story::subject);
    let is_offered =
        |&output: &OutputId| query.over == Over::Runs && summary::is_offered(answers, output);
    let (output, summarised) = match query.picture {
        Some(PictureKind::Skeleton) => (asked, None),
        Some(PictureKind::Summary) => {
            let is_mode = |&it: &OutputId| matches!(spec.output(it).ty, Type::Enumeration(_));
            let others = subject.into_iter().chain(spec.output_ids().filter(is_mode));
            (asked, asked.into_iter().chain(others).chain(spec.output_ids()).find(is_offered))
        }
        None if has_papers_size(spec) || story.is_none() => (asked, None),
        None => (subject, subject.filter(is_offered)),
    };
    summarised.map_or((PictureKind::Skeleton, output), |it| (PictureKind::Summary, Some(it)))
}

/// The walk of a query that follows no story. It may be empty.
fn wanted_steps(
    view: &View,
    spec: &Spec,
    query: &GraphQuery,
    machine: Option<Machine>,
) -> Vec<WantedStep> {
    if !query.steps.is_empty() {
        return query.steps.iter().map(|step| step.resolve(spec)).collect();
    }
    if !query.history.is_empty() {
        return query.history.iter().map(|it| step_with(spec, &it.resolve(spec))).collect();
    }
    let Some(machine) = machine else { return Vec::new() };
    let focus = query.focus.as_deref().and_then(|name| view.output(name));
    let state = query.state.filter(|state| state.index() < machine.skeleton.states.len());
    let goal = state.or_else(|| machine.skeleton.open_states(focus?).next());
    let walk = SkeletonWalk::to_state(&machine, goal.unwrap_or(StateId(0)), focus);
    walk.steps.iter().map(|step| step_with(spec, &step.valuation)).collect()
}

/// A walk through `machine`, which is over implementations, with the choices of one of them.
fn synthesised_walk(
    answers: &Answers,
    machine: &Machine,
    steps: &[WantedStep],
    notes: &mut Vec<String>,
) -> SkeletonWalk {
    let mut walk = walk_through(machine, steps);
    match &answers.analysis.implementation {
        Some(found) => walk.add_choices(machine, &found.machine),
        None if answers.is_running() => {}
        None => {
            notes.push(
                "No small implementation was found, so the walk shows no chosen values.".into(),
            );
        }
    }
    walk
}

//! The graph view: everything that a client needs in order to draw one moment of it.
//!
//! The view's place is an input history. Choosing a state stands for the shortest history that
//! reaches it, and a step makes the history longer. A history means the same in every skeleton of
//! every version of the spec, which a state's number does not.

mod details;
mod neighbourhood;
mod walk;

use ltlskel_model::{Analysis, OutputId, Question, StateId, Variable};
use ltlskel_render::export::paper_dot;
use ltlskel_render::values::types_to_json;
use ltlskel_render::words::{count, name};
use ltlskel_render::{Machine, MachineKind, Over};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use crate::View;
use details::Details;
use neighbourhood::{is_drawable, is_readable, neighbourhood};
use walk::{Inputs, Walk};

/// Where to look. Names and numbers that the spec no longer has are ignored.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct GraphQuery {
    /// Show this output's own skeleton.
    output: Option<String>,
    /// The inputs of each step. The last step is the current one.
    #[serde(default)]
    history: Vec<Inputs>,
    /// Without a history: go to this state by a shortest path.
    state: Option<StateId>,
    /// Without a history: end on inputs that leave this output open, by default at its nearest `?`.
    focus: Option<String>,
    /// Draw all of the skeleton even if that is hard to read.
    #[serde(default)]
    all: bool,
    #[serde(default)]
    over: Over,
}

#[derive(Debug, Default, Serialize)]
pub struct Graph {
    /// Whether better answers may follow without another edit.
    busy: bool,
    /// Whether the scene belongs to an earlier version of the text.
    stale: bool,
    /// Why the scene is missing, or is only a part.
    notes: Vec<String>,
    outputs: Vec<Output>,
    /// The types of the signals that are not Boolean, as in the JSON form of a skeleton.
    #[serde(skip_serializing_if = "Map::is_empty")]
    types: Map<String, Json>,
    /// How a formula writes each signal whose name differs from that, such as `r[0]` for `r_0`.
    #[serde(skip_serializing_if = "Map::is_empty")]
    written: Map<String, Json>,
    scene: Option<Scene>,
}

#[derive(Debug, Serialize)]
struct Output {
    name: String,
    /// Whether it is known to be open.
    open: bool,
}

#[derive(Debug, Serialize)]
struct Scene {
    summary: String,
    dot: String,
    /// Whether [`GraphQuery::all`] makes a difference.
    expandable: bool,
    details: Details,
    walk: Walk,
}

pub fn graph(view: &View, query: &GraphQuery) -> Graph {
    let Some(answers) = view.answers() else {
        let notes = vec!["The skeleton appears when the spec has no errors.".into()];
        return Graph { notes, ..Graph::default() };
    };
    let (spec, blank) = (&*answers.spec, Analysis::new(answers.spec.outputs.len()));
    let over_implementations = answers.analysis.over_implementations.as_deref().unwrap_or(&blank);
    let (analysis, question) = match query.over {
        Over::Runs => (&answers.analysis, Question::Skeletons),
        Over::Implementations => (over_implementations, Question::ImplementationSkeletons),
    };
    let mut notes = Vec::new();
    if view.current().is_none() {
        notes.push("The text has errors. This is its last version without any.".into());
    }
    let missing = match answers.shortfall(question) {
        Some(cause) => format!("is unknown: {cause}"),
        None if view.is_analysing() => "is still being computed".into(),
        None => "was not found".into(),
    };
    let filter = query.output.as_deref().and_then(|name| view.output(name));
    let mut scene = None;
    let own = filter.and_then(|output| Machine::own(spec, analysis, output));
    match own
        .or_else(|| Machine::best(spec, analysis, filter))
        .map(|machine| Machine { over: query.over, ..machine })
    {
        _ if answers.analysis.unsat_core().is_some() => {
            notes.push("The spec is unsatisfiable, so its skeleton has no states.".into());
        }
        None if query.over == Over::Runs => notes.push(format!("The skeleton {missing}.")),
        None if answers.analysis.is_realizable() == Some(false) => {
            notes.push("The spec is unrealizable: it has no implementations to compare.".into());
        }
        None => notes.push(format!("The skeleton over implementations {missing}.")),
        Some(machine) if machine.skeleton.states.is_empty() => notes.extend(machine.caveat()),
        Some(machine) => {
            notes.extend(fallback_note(&machine, analysis, filter, &missing));
            let drawn = scene.insert(Scene::of(view, &machine, query, &mut notes));
            match &answers.analysis.implementation {
                _ if query.over == Over::Runs => {}
                Some(found) => drawn.walk.add_choices(&machine, &found.machine),
                None if answers.is_running() => {}
                None => notes.push(
                    "No small implementation was found, so the walk shows no chosen values.".into(),
                ),
            }
        }
    }
    let output = |id| Output { name: spec.output(id).name.clone(), open: analysis.is_open(id) };
    let outputs = spec.output_ids().map(output).collect();
    let signals = spec.inputs.iter().chain(&spec.outputs);
    let written = |signal: &Variable| {
        let element = signal.element.clone().filter(|element| *element != signal.name)?;
        Some((signal.name.clone(), element.into()))
    };
    let (types, written) = (types_to_json(signals.clone()), signals.filter_map(written).collect());
    Graph {
        busy: view.is_analysing(),
        stale: view.is_stale(),
        notes,
        outputs,
        types,
        written,
        scene,
    }
}

fn fallback_note(
    machine: &Machine,
    analysis: &Analysis,
    filter: Option<OutputId>,
    missing: &str,
) -> Option<String> {
    let own = |output: OutputId| format!("own skeleton of {}", name(machine.spec.output(output)));
    let shown = machine.skeleton.outputs.first().copied();
    match machine.kind {
        MachineKind::Whole => {
            Some(format!("The {} {missing}. This is the whole skeleton.", own(filter?)))
        }
        MachineKind::Own if analysis.skeleton.is_some() => None,
        MachineKind::Own => {
            Some(format!("The whole skeleton {missing}. This is the {}.", own(shown?)))
        }
        MachineKind::Excerpt => machine.caveat(),
    }
}

impl Scene {
    fn of(view: &View, machine: &Machine, query: &GraphQuery, notes: &mut Vec<String>) -> Scene {
        let skeleton = machine.skeleton;
        let walk = if query.history.is_empty() {
            let focus = query.focus.as_deref().and_then(|name| view.output(name));
            let state = query.state.filter(|state| state.index() < skeleton.states.len());
            let goal = state.or_else(|| skeleton.open_states(focus?).next());
            Walk::to_state(machine, goal.unwrap_or(StateId(0)), focus)
        } else {
            Walk::along(machine, &query.history)
        };
        let readable = is_readable(machine);
        let expandable = !readable && is_drawable(skeleton);
        let whole = readable || (expandable && query.all);
        let part =
            (!whole).then(|| neighbourhood(machine, &walk.states(), walk.current(), walk.next));
        if let Some(part) = &part {
            let (centre, shown, all) = (walk.current().0, part.states.len(), skeleton.states.len());
            let size = match shown < all {
                true => format!("{shown} of {all} states"),
                false => "all states, but not all edges".to_owned(),
            };
            notes.push(format!(
                "Too large to read whole. This is the neighbourhood of s{centre}: {size}."
            ));
        }
        Scene {
            summary: summary(machine),
            dot: paper_dot(machine, part.as_ref()),
            expandable,
            details: Details::of(view, machine, &walk),
            walk,
        }
    }
}

fn summary(machine: &Machine) -> String {
    let states = &machine.skeleton.states;
    let size = count(states.len(), "state");
    let open = states.iter().filter(|state| state.labels.iter().any(|l| l.is_open())).count();
    match (machine.kind, open) {
        (MachineKind::Excerpt, _) => format!("a part with {size}"),
        (_, 0) => format!("{size}, none with ?"),
        _ => format!("{size}, {open} with ?"),
    }
}

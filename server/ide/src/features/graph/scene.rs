//! The picture of a skeleton: which machine it is, which part of it, and the walk through it.

use ltlskel_model::{Analysis, OutputId, Question};
use ltlskel_render::export::{has_papers_size, paper_dot};
use ltlskel_render::words::{count, name};
use ltlskel_render::{Answers, Machine, MachineKind, Over};
use serde::Serialize;

use super::details::Details;
use super::neighbourhood::{is_drawable, is_readable, neighbourhood};
use super::walk::SkeletonWalk;
use crate::View;

#[derive(Debug, Serialize)]
pub(super) struct Scene {
    summary: String,
    dot: String,
    /// Whether it has the paper's notation.
    paper: bool,
    /// Whether drawing all of it makes a difference.
    expandable: bool,
    details: Details,
    walk: SkeletonWalk,
}

/// The machine to show, if there is one with states, and what the reader must know about that.
pub(super) fn machine<'a>(
    view: &View,
    answers: &'a Answers,
    analysis: &'a Analysis,
    filter: Option<OutputId>,
    over: Over,
) -> (Option<Machine<'a>>, Option<String>) {
    let question = match over {
        Over::Runs => Question::Skeletons,
        Over::Implementations => Question::ImplementationSkeletons,
    };
    let missing = match answers.shortfall(question) {
        Some(cause) => format!("is unknown: {cause}"),
        None if view.is_analysing() => "is still being computed".into(),
        None => "was not found".into(),
    };
    let own = filter.and_then(|output| Machine::own(&answers.spec, analysis, output));
    let best = own.or_else(|| Machine::best(&answers.spec, analysis, filter));
    let note = match best.map(|machine| Machine { over, ..machine }) {
        _ if answers.analysis.unsat_core().is_some() => {
            "The spec is unsatisfiable, so its skeleton has no states.".into()
        }
        None if over == Over::Runs => format!("The skeleton {missing}."),
        None if answers.analysis.is_realizable() == Some(false) => {
            "The spec is unrealizable: it has no implementations to compare.".into()
        }
        None => format!("The skeleton over implementations {missing}."),
        Some(machine) if machine.skeleton.states.is_empty() => return (None, machine.caveat()),
        Some(machine) => {
            return (Some(machine), fallback_note(&machine, analysis, filter, &missing));
        }
    };
    (None, Some(note))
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
    /// With `all`, it draws the whole skeleton even if that is hard to read.
    pub(super) fn of(
        view: &View,
        machine: &Machine,
        walk: SkeletonWalk,
        all: bool,
        notes: &mut Vec<String>,
    ) -> Scene {
        let skeleton = machine.skeleton;
        let readable = is_readable(machine);
        let expandable = !readable && is_drawable(skeleton);
        let whole = readable || (expandable && all);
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
            paper: has_papers_size(machine.spec),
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

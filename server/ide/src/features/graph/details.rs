//! What the view says about the chosen state: its values, and the inputs that reach it.

use itertools::Itertools;
use ltlskel_model::{ConditionId, Label, OutputId, StateId, ValueSet};
use ltlskel_render::words::clip;
use ltlskel_render::{Machine, values};
use serde::Serialize;

use super::walk::{SkeletonWalk, shown};
use crate::View;
use crate::features::reasons;

const MAX_CASES: usize = 16;
const MAX_ARRIVALS: usize = 8;
const MAX_CONDITION_WIDTH: usize = 400;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Details {
    state: StateId,
    outputs: Vec<Output>,
    /// The conditions along a shortest path from the initial state.
    #[serde(rename = "way")]
    path: Vec<Stretch>,
    arrivals: Vec<Arrival>,
    /// How many arrivals are left out.
    more_arrivals: usize,
}

#[derive(Debug, Serialize)]
struct Output {
    name: String,
    cases: Vec<Case>,
    /// How many cases are left out.
    #[serde(rename = "moreCases", skip_serializing_if = "Option::is_none")]
    more_cases: Option<usize>,
}

#[derive(Debug, Serialize)]
struct Case {
    value: &'static str,
    /// The value or the set of values, for an output that is not Boolean.
    #[serde(skip_serializing_if = "Option::is_none")]
    shown: Option<String>,
    /// `None` where the value does not depend on the current inputs.
    when: Option<String>,
    /// The statements that fix it, with their names between backticks.
    by: Option<String>,
}

/// Steps in a row with the same condition.
#[derive(Debug, Serialize)]
struct Stretch {
    when: String,
    steps: usize,
}

#[derive(Debug, Serialize)]
struct Arrival {
    from: StateId,
    when: String,
}

impl Details {
    pub(super) fn of(view: &View, machine: &Machine, walk: &SkeletonWalk) -> Details {
        let (skeleton, state, history) = (machine.skeleton, walk.current(), walk.history());
        let labelled = |(&id, label): (&OutputId, &Label)| {
            let output = machine.spec.output(id);
            let case = |(set, when): &(ValueSet, ConditionId)| Case {
                value: values::kind(&output.ty, set),
                shown: shown(&output.ty, set),
                when: label.constant().is_none().then(|| show(machine, *when)),
                by: set.only().and_then(|value| reasons::after(view, id, &history, value)),
            };
            Output {
                name: output.name.clone(),
                cases: label.0.iter().take(MAX_CASES).map(case).collect(),
                more_cases: label.0.len().checked_sub(MAX_CASES).filter(|&more| more > 0),
            }
        };
        let outputs =
            skeleton.outputs.iter().zip(&skeleton.state(state).labels).map(labelled).collect();

        let path = skeleton.path_to(state).unwrap_or_default();
        let stretches = path.iter().map(|(_, edge)| edge.when).dedup_with_count();
        let path = stretches.map(|(steps, when)| Stretch { when: show(machine, when), steps });

        let mut sources = skeleton.state_ids().filter_map(|from| {
            let edge = skeleton.state(from).edges.iter().find(|edge| edge.to == state)?;
            Some((from, edge.when))
        });
        let listed = sources.by_ref().take(MAX_ARRIVALS);
        let arrivals = listed.map(|(from, when)| Arrival { from, when: show(machine, when) });
        let arrivals = arrivals.collect();
        Details { state, outputs, path: path.collect(), arrivals, more_arrivals: sources.count() }
    }
}

fn show(machine: &Machine, condition: ConditionId) -> String {
    clip(&machine.say(condition), MAX_CONDITION_WIDTH)
}

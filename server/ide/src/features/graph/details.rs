//! What the view says about the chosen state: its values, and the inputs that reach it.

use itertools::Itertools;
use ltlskel_model::{ConditionId, Label, OutputId, StateId};
use ltlskel_render::words::clip;
use ltlskel_render::{Machine, value_name};
use serde::Serialize;

use super::walk::Walk;
use crate::View;
use crate::features::reasons;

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
}

#[derive(Debug, Serialize)]
struct Case {
    value: &'static str,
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
    pub(super) fn of(view: &View, machine: &Machine, walk: &Walk) -> Details {
        let (skeleton, state, history) = (machine.skeleton, walk.current(), walk.history());
        let labelled = |(&id, label): (&OutputId, &Label)| {
            let case = |&(value, when)| Case {
                value: value_name(value),
                when: label.constant().is_none().then(|| show(machine, when)),
                by: reasons::after(view, id, &history, value),
            };
            let name = machine.spec.outputs[id.index()].clone();
            Output { name, cases: label.0.iter().map(case).collect() }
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
    clip(&machine.show(condition), MAX_CONDITION_WIDTH)
}

//! An input history, followed through a skeleton.

use ltlskel_model::{Edge, OutputId, Skeleton, StateId, Valuation, Value};
use ltlskel_render::sat::satisfy;
use ltlskel_render::{Machine, Over, value_name};
use rustc_hash::FxHashMap;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub(super) struct Walk {
    inputs: Vec<String>,
    outputs: Vec<String>,
    /// Never empty. The last step is the current one, and only it can be blocked.
    steps: Vec<Step>,
    /// Where the current inputs lead.
    pub(super) next: Option<StateId>,
    /// Why they lead nowhere.
    blocked: Option<&'static str>,
}

#[derive(Debug, Serialize)]
struct Step {
    state: StateId,
    inputs: Valuation,
    /// `None` where the inputs have no edge, since the labels mean nothing there.
    values: Option<Vec<&'static str>>,
    /// For each output, the value that an implementation gives it where the spec forces none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    chosen: Vec<Option<bool>>,
}

impl Walk {
    /// Follows `history`, which is not empty, up to the first step that has no edge.
    pub(super) fn along(machine: &Machine, history: &[Vec<String>]) -> Walk {
        let inputs = &machine.spec.inputs;
        let valuation = |high: &Vec<String>| inputs.iter().map(|i| high.contains(i)).collect();
        Self::follow(machine, history.iter().map(valuation))
    }

    /// A shortest walk to `goal`, which ends on inputs that show a `?` if there is one: that of
    /// `focus`, or else of any output.
    pub(super) fn to_state(machine: &Machine, goal: StateId, focus: Option<OutputId>) -> Walk {
        let (skeleton, inputs) = (machine.skeleton, machine.spec.inputs.len());
        let mut solved = FxHashMap::default();
        let take = |(_, edge): (StateId, Edge)| {
            let solve = || satisfy(&[skeleton.condition(edge.when)], inputs);
            solved.entry(edge.when).or_insert_with(solve).clone()
        };
        let path = skeleton.path_to(goal).unwrap_or_default().into_iter().map_while(take);
        let last = last_inputs(skeleton, goal, focus, inputs);
        Self::follow(machine, path.chain([last]))
    }

    fn follow(machine: &Machine, history: impl Iterator<Item = Valuation>) -> Walk {
        let skeleton = machine.skeleton;
        let mut walk = Walk {
            inputs: machine.spec.inputs.clone(),
            outputs: machine.output_names().map(str::to_owned).collect(),
            steps: Vec::new(),
            next: Some(StateId(0)),
            blocked: None,
        };
        for inputs in history {
            let Some(state) = walk.next else { break };
            walk.next = skeleton.successor(state, &inputs);
            let value = |&output| skeleton.value(state, output, &inputs).map(value_name);
            let values = walk.next.and_then(|_| skeleton.outputs.iter().map(value).collect());
            walk.steps.push(Step { state, inputs, values, chosen: Vec::new() });
        }
        walk.blocked = walk.next.is_none().then(|| match machine.cut.contains(&walk.current()) {
            true => "Where these inputs lead is unknown: the part that was found ends here.",
            false if machine.over == Over::Implementations => {
                "No implementation has a run with these inputs: they break an assumption."
            }
            false => {
                "No run has these inputs here: they break an assumption or lead to a conflict."
            }
        });
        walk
    }

    /// Runs `implementation` beside a walk through `skeleton`, which is over implementations.
    pub(super) fn add_choices(&mut self, skeleton: &Skeleton, implementation: &Skeleton) {
        let mut at = Some(StateId(0));
        for step in self.steps.iter_mut().filter(|step| step.values.is_some()) {
            let Some(state) = at else { return };
            let choice = |&output| {
                let value = implementation.value(state, output, &step.inputs);
                let is_forced = skeleton.value(step.state, output, &step.inputs) == value;
                (!is_forced).then_some(value == Some(Value::True))
            };
            step.chosen = skeleton.outputs.iter().map(choice).collect();
            at = implementation.successor(state, &step.inputs);
        }
    }

    pub(super) fn states(&self) -> Vec<StateId> {
        self.steps.iter().map(|step| step.state).collect()
    }

    /// The inputs of the steps before the current one.
    pub(super) fn history(&self) -> Vec<Valuation> {
        self.steps.iter().rev().skip(1).rev().map(|step| step.inputs.clone()).collect()
    }

    pub(super) fn current(&self) -> StateId {
        self.steps.last().map_or(StateId(0), |step| step.state)
    }
}

/// Inputs that take an edge from `state`, and leave an output open there if any do.
fn last_inputs(
    skeleton: &Skeleton,
    state: StateId,
    focus: Option<OutputId>,
    inputs: usize,
) -> Valuation {
    let edges = skeleton.state(state).edges.iter().map(|edge| skeleton.condition(edge.when));
    let outputs = focus.iter().chain(&skeleton.outputs);
    let mut open = outputs.filter_map(|&output| skeleton.label(state, output)?.when(Value::Open));
    let open = open.next().map(|when| skeleton.condition(when));
    let on_edge = |edge| satisfy(&Vec::from_iter(open.into_iter().chain([edge])), inputs);
    edges.into_iter().find_map(on_edge).unwrap_or_else(|| vec![false; inputs])
}

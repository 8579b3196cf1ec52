//! An input history, followed through a skeleton.

use ltlskel_model::{
    Edge, OutputId, Skeleton, StateId, Type, Valuation, Value, ValueSet, Variable,
};
use ltlskel_render::sat::satisfy;
use ltlskel_render::{Machine, Over, values};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value as Json;

#[derive(Debug, Serialize)]
pub(super) struct SkeletonWalk {
    inputs: Vec<String>,
    outputs: Vec<String>,
    /// Never empty. The last step is the current one, and only it can be blocked.
    pub(super) steps: Vec<Step>,
    /// Where the current inputs lead.
    pub(super) next: Option<StateId>,
    /// Why they lead nowhere.
    pub(super) blocked: Option<&'static str>,
}

#[derive(Debug, Serialize)]
pub(super) struct Step {
    pub(super) state: StateId,
    #[serde(skip)]
    pub(super) valuation: Valuation,
    /// `valuation` in Booleans, numbers and names.
    inputs: Vec<Json>,
    /// The kind of each output's label. It is `None` where the inputs have no edge, since the labels
    /// mean nothing there.
    values: Option<Vec<&'static str>>,
    /// The value or the set of values of each output that is not Boolean.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shown: Vec<Option<String>>,
    /// For each output, the value that an implementation gives it where the spec forces none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) chosen: Vec<Option<Json>>,
}

/// `None` for a Boolean, whose label a client draws from its kind.
pub(super) fn shown(ty: &Type, set: &ValueSet) -> Option<String> {
    (*ty != Type::Boolean).then(|| values::short_set(ty, set))
}

impl Step {
    fn new(machine: &Machine, state: StateId, valuation: Valuation, has_edge: bool) -> Step {
        let Machine { spec, skeleton, .. } = *machine;
        let label =
            |&output| Some((&spec.output(output).ty, skeleton.values(state, output, &valuation)?));
        let labels: Option<Vec<_>> =
            has_edge.then(|| skeleton.outputs.iter().map(label).collect()).flatten();
        let shown = Vec::from_iter(labels.iter().flatten().map(|&(ty, set)| shown(ty, set)));
        Step {
            state,
            inputs: spec
                .inputs
                .iter()
                .zip(&valuation)
                .map(|(it, &value)| values::to_json(&it.ty, value))
                .collect(),
            values: labels.map(|all| all.iter().map(|&(ty, set)| values::kind(ty, set)).collect()),
            shown: if shown.iter().any(Option::is_some) { shown } else { Vec::new() },
            chosen: Vec::new(),
            valuation,
        }
    }
}

impl SkeletonWalk {
    /// A shortest walk to `goal`, which ends on inputs that show a `?` if there is one: that of
    /// `focus`, or else of any output.
    pub(super) fn to_state(
        machine: &Machine,
        goal: StateId,
        focus: Option<OutputId>,
    ) -> SkeletonWalk {
        let (skeleton, inputs) = (machine.skeleton, &machine.spec.inputs);
        let mut solved = FxHashMap::default();
        let take = |(_, edge): (StateId, Edge)| {
            let solve = || satisfy(&[skeleton.condition(edge.when)], inputs);
            solved.entry(edge.when).or_insert_with(solve).clone()
        };
        let path = skeleton.path_to(goal).unwrap_or_default().into_iter().map_while(take);
        let last = last_inputs(skeleton, goal, focus, inputs);
        Self::follow(machine, path.chain([last]))
    }

    /// Follows `history`, which is not empty, up to the first step that has no edge.
    pub(super) fn follow(
        machine: &Machine,
        history: impl Iterator<Item = Valuation>,
    ) -> SkeletonWalk {
        let skeleton = machine.skeleton;
        let mut walk = SkeletonWalk {
            inputs: machine.spec.inputs.iter().map(|it| it.name.clone()).collect(),
            outputs: machine.outputs().map(|it| it.name.clone()).collect(),
            steps: Vec::new(),
            next: Some(StateId(0)),
            blocked: None,
        };
        for inputs in history {
            let Some(state) = walk.next else { break };
            walk.next = skeleton.successor(state, &inputs);
            walk.steps.push(Step::new(machine, state, inputs, walk.next.is_some()));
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

    /// Runs `implementation` beside a walk through `machine`, which is over implementations.
    pub(super) fn add_choices(&mut self, machine: &Machine, implementation: &Skeleton) {
        let mut at = Some(StateId(0));
        for step in self.steps.iter_mut().filter(|step| step.values.is_some()) {
            let Some(state) = at else { return };
            let choice = |&output| {
                machine
                    .skeleton
                    .values(step.state, output, &step.valuation)
                    .filter(|it| it.is_open())?;
                let value = implementation.values(state, output, &step.valuation)?.only()?;
                Some(values::to_json(&machine.spec.output(output).ty, value))
            };
            step.chosen = machine.skeleton.outputs.iter().map(choice).collect();
            at = implementation.successor(state, &step.valuation);
        }
    }

    pub(super) fn states(&self) -> Vec<StateId> {
        self.steps.iter().map(|step| step.state).collect()
    }

    /// The inputs of the steps before the current one.
    pub(super) fn history(&self) -> Vec<Valuation> {
        self.steps.iter().rev().skip(1).rev().map(|step| step.valuation.clone()).collect()
    }

    pub(super) fn current(&self) -> StateId {
        self.steps.last().map_or(StateId(0), |step| step.state)
    }
}

/// Inputs that take an edge from `state`, and leave an output open there if any do.
pub(super) fn last_inputs(
    skeleton: &Skeleton,
    state: StateId,
    focus: Option<OutputId>,
    inputs: &[Variable],
) -> Valuation {
    let edges = skeleton.state(state).edges.iter().map(|edge| skeleton.condition(edge.when));
    let outputs = focus.iter().chain(&skeleton.outputs);
    let mut open = outputs.filter_map(|&output| skeleton.label(state, output)?.open_cases().next());
    let open = open.next().map(|case| skeleton.condition(case.1));
    let on_edge = |edge| satisfy(&Vec::from_iter(open.into_iter().chain([edge])), inputs);
    edges.into_iter().find_map(on_edge).unwrap_or_else(|| vec![Value(0); inputs.len()])
}

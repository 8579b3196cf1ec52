//! The course of the stepper's walk: its inputs and its values, from the best source that has them.
//!
//! That is the engine, which also follows choices. Until it answers, and over implementations, a skeleton
//! stands in.

use std::sync::Arc;

use ltlskel_model::{
    Inquiry, OutputId, Question, Request, Role, Spec, StatementId, Valuation, Value, ValueSet,
    WalkStep, WantedStep,
};
use ltlskel_render::{Answers, Machine, Over, values};

use super::query::Inquire;
use super::walk::{SkeletonWalk, last_inputs};
use crate::features::story::likely_inputs;

#[derive(Default)]
pub(super) struct Course {
    /// Never empty. The last is the current step.
    pub(super) steps: Vec<Step>,
    /// Why no run has the inputs of the last step, if none has.
    pub(super) blocked: Option<String>,
    /// See the fields of [`ltlskel_model::Walk`].
    pub(super) obstacle: Option<Vec<StatementId>>,
    pub(super) reason: Option<Vec<StatementId>>,
    /// In a contest: how it is lost if it goes on like this, and the statements that are lost.
    pub(super) warning: Option<String>,
    pub(super) lost: Vec<StatementId>,
    /// Whether the engine is still at work, and whether it has yet to give the values.
    pub(super) is_pending: bool,
    pub(super) is_provisional: bool,
    /// Why the engine gave no values, if it never will.
    pub(super) shortfall: Option<String>,
}

pub(super) struct Step {
    /// Empty where they are not known.
    pub(super) inputs: Valuation,
    /// For each output, `None` where its values are not known. A chosen one has those it was chosen from.
    pub(super) values: Vec<Option<ValueSet>>,
    pub(super) choices: Vec<(OutputId, Value)>,
}

impl Step {
    pub(super) fn without_values(spec: &Spec, inputs: Valuation) -> Step {
        Step { inputs, values: vec![None; spec.outputs.len()], choices: Vec::new() }
    }

    pub(super) fn choice(&self, output: OutputId) -> Option<Value> {
        self.choices.iter().find(|it| it.0 == output).map(|it| it.1)
    }

    /// The one value that `output` has here, whether it is forced or chosen.
    pub(super) fn value(&self, output: OutputId) -> Option<Value> {
        let values = self.values[output.index()].as_ref()?;
        self.choice(output).or(values.only())
    }
}

/// What the course is to be.
pub(super) struct Wanted<'a> {
    /// Never empty.
    pub(super) steps: Vec<WantedStep>,
    pub(super) pointed_at: Option<(usize, OutputId)>,
    /// The guarantees that count, if not all do.
    pub(super) guarantees: Option<&'a [StatementId]>,
}

impl Course {
    /// `machine` is the fullest skeleton that there is.
    pub(super) fn over_runs(
        answers: &Answers,
        wanted: Wanted,
        machine: Option<&Machine>,
        inquire: Inquire,
    ) -> Course {
        let Wanted { steps, pointed_at, guarantees } = wanted;
        let spec =
            guarantees.map_or(answers.spec.clone(), |it| Arc::new(with_only(&answers.spec, it)));
        let request = Request::of_inquiry(Inquiry::Walk { steps: steps.clone(), pointed_at });
        let found = inquire(Answers::new(spec.clone(), request, answers.budget));
        let is_pending = found.is_running();
        let Some(walk) = found.analysis.walk.clone() else {
            let has_choices = steps.iter().any(|it| it.wishes_for_outputs().next().is_some());
            let course = match machine.filter(|_| guarantees.is_none() && !has_choices) {
                Some(machine) => Course::through(machine, &walk_through(machine, &steps)),
                None => Course::without_values(&spec, &steps),
            };
            let shortfall = found.shortfall(Question::Walk);
            return Course { is_pending, is_provisional: is_pending, shortfall, ..course };
        };
        let step = |step: WalkStep| Step {
            values: (0..spec.outputs.len()).map(|it| step.values.get(it).cloned()).collect(),
            inputs: step.inputs,
            choices: step.choices,
        };
        Course {
            blocked: walk.blocked.is_some().then(|| "No run has these inputs here.".into()),
            steps: walk.steps.into_iter().chain(walk.blocked).map(step).collect(),
            obstacle: walk.obstacle,
            reason: walk.reason,
            is_pending,
            ..Course::default()
        }
    }

    /// Over implementations, its choices are those that the walk has from synthesis.
    pub(super) fn through(machine: &Machine, walk: &SkeletonWalk) -> Course {
        let Machine { spec, skeleton, .. } = *machine;
        let mut course = Course { blocked: walk.blocked.map(String::from), ..Course::default() };
        for walked in &walk.steps {
            let mut step = Step::without_values(spec, walked.valuation.clone());
            if skeleton.edge(walked.state, &step.inputs).is_some() {
                for &output in &skeleton.outputs {
                    let values = skeleton.values(walked.state, output, &step.inputs);
                    step.values[output.index()] = values.cloned();
                }
            }
            if machine.over == Over::Implementations {
                let choice = |(&output, chosen): (&OutputId, &Option<_>)| {
                    Some((output, values::from_json(&spec.output(output).ty, chosen.as_ref()?)?))
                };
                step.choices =
                    skeleton.outputs.iter().zip(&walked.chosen).filter_map(choice).collect();
            }
            course.steps.push(step);
        }
        course
    }

    /// For a spec without runs, of whose steps nothing is known.
    pub(super) fn without_inputs(spec: &Spec, steps: usize) -> Course {
        let steps = (0..steps).map(|_| Step::without_values(spec, Vec::new())).collect();
        Course { steps, blocked: Some("The spec has no run.".into()), ..Course::default() }
    }

    /// Its choices are the wishes, so that a client which builds on it loses none.
    fn without_values(spec: &Spec, wanted: &[WantedStep]) -> Course {
        let step = |wanted: &WantedStep| Step {
            choices: wanted.wishes_for_outputs().collect(),
            ..Step::without_values(spec, likely_inputs(spec, wanted))
        };
        Course { steps: wanted.iter().map(step).collect(), ..Course::default() }
    }

    pub(super) fn inputs(&self) -> impl Iterator<Item = Valuation> {
        self.steps.iter().map(|step| step.inputs.clone())
    }
}

/// The walk through `machine` that comes closest to `wanted`. A last step that only has wishes gets inputs
/// that can be taken.
pub(super) fn walk_through(machine: &Machine, wanted: &[WantedStep]) -> SkeletonWalk {
    let mut history = Vec::from_iter(wanted.iter().map(|it| likely_inputs(machine.spec, it)));
    let walk = SkeletonWalk::follow(machine, history.iter().cloned());
    let last = walk.steps.len() - 1;
    if walk.next.is_some() || !wanted[last].inputs.is_empty() {
        return walk;
    }
    history[last] = last_inputs(machine.skeleton, walk.current(), None, &machine.spec.inputs);
    SkeletonWalk::follow(machine, history.into_iter())
}

/// `spec` in which all other guarantees say nothing. The statements keep their ids.
pub(super) fn with_only(spec: &Spec, guarantees: &[StatementId]) -> Spec {
    let mut smaller = spec.clone();
    let nothing = smaller.formulas.constant(true);
    for id in
        spec.guarantees().filter(|id| !guarantees.contains(id) && !spec.background.contains(id))
    {
        let statement = &mut smaller.statements[id.index()];
        statement.formula = nothing;
        if let Role::Guarantee { promise, .. } = &mut statement.role {
            *promise = nothing;
        }
    }
    smaller
}

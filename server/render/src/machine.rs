//! The machine that a view shows: the whole skeleton, or the best that was found in its place.

use itertools::Itertools;
use ltlskel_model::{
    Analysis, ConditionId, Label, OutputId, Skeleton, Spec, StateId, Type, ValueSet, Variable,
};
use serde::{Deserialize, Serialize};

use crate::phrasing::in_phrases;
use crate::values;
use crate::words::name;

/// Which machine a state's number belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MachineKind {
    /// The skeleton with all outputs.
    Whole,
    /// One output's own skeleton.
    Own,
    /// The part around one output's nearest `?`.
    Excerpt,
}

/// Which histories a skeleton compares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Over {
    #[default]
    Runs,
    Implementations,
}

/// A skeleton, with the spec that names its signals.
#[derive(Clone, Copy)]
pub struct Machine<'a> {
    pub spec: &'a Spec,
    pub skeleton: &'a Skeleton,
    pub kind: MachineKind,
    pub over: Over,
    /// The states that have more edges than `skeleton` holds.
    pub cut: &'a [StateId],
}

impl<'a> Machine<'a> {
    /// A complete machine over runs.
    pub fn new(spec: &'a Spec, skeleton: &'a Skeleton, kind: MachineKind) -> Self {
        Machine { spec, skeleton, kind, over: Over::Runs, cut: &[] }
    }

    /// The machine of this kind, if it was found. All but the whole skeleton need an output.
    pub fn of_kind(
        spec: &'a Spec,
        analysis: &'a Analysis,
        kind: MachineKind,
        output: Option<OutputId>,
    ) -> Option<Self> {
        let (skeleton, cut): (&Skeleton, &[StateId]) = match kind {
            MachineKind::Whole => (analysis.skeleton.as_ref()?, &[]),
            MachineKind::Own => (analysis.own_skeletons[output?.index()].as_ref()?, &[]),
            MachineKind::Excerpt => {
                let excerpt = analysis.excerpts[output?.index()].as_ref()?;
                (&excerpt.part, &excerpt.cut)
            }
        };
        Some(Machine { cut, ..Machine::new(spec, skeleton, kind) })
    }

    pub fn own(spec: &'a Spec, analysis: &'a Analysis, output: OutputId) -> Option<Self> {
        Self::of_kind(spec, analysis, MachineKind::Own, Some(output))
    }

    /// The best that was found of `output` alone: its own skeleton, or else its excerpt. With no
    /// output given, it is that of the first output that has one, and open outputs come first.
    pub fn of_output(
        spec: &'a Spec,
        analysis: &'a Analysis,
        output: Option<OutputId>,
    ) -> Option<Self> {
        let excerpt = |it| Self::of_kind(spec, analysis, MachineKind::Excerpt, Some(it));
        let of = |it| Self::own(spec, analysis, it).or_else(|| excerpt(it));
        let open = spec.output_ids().filter(|&it| analysis.is_open(it));
        output.map_or_else(|| open.chain(spec.output_ids()).find_map(of), of)
    }

    /// The whole skeleton, or else the best that was found of `output`.
    pub fn best(spec: &'a Spec, analysis: &'a Analysis, output: Option<OutputId>) -> Option<Self> {
        let whole = Self::of_kind(spec, analysis, MachineKind::Whole, None);
        whole.or_else(|| Self::of_output(spec, analysis, output))
    }

    /// What the reader must know where this is not the whole skeleton of a satisfiable spec.
    pub fn caveat(&self) -> Option<String> {
        if self.skeleton.states.is_empty() {
            return Some(match self.over {
                Over::Runs => "No states: the spec is unsatisfiable.".into(),
                Over::Implementations => "No states: no implementation produces a run.".into(),
            });
        }
        let output = self.outputs().next().map(name).unwrap_or_default();
        let limitation = match self.kind {
            MachineKind::Whole => None,
            MachineKind::Own => {
                Some(format!("The own skeleton of {output}: the other outputs are left out."))
            }
            MachineKind::Excerpt => Some(format!(
                "Only the part around the nearest ? of {output}: no skeleton was found within the \
                 budget. A state's value is that for the inputs on its edges."
            )),
        };
        let over = (self.over == Over::Implementations)
            .then(|| "The skeleton over implementations.".into());
        over.into_iter().chain(limitation).reduce(|a, b| format!("{a} {b}"))
    }

    /// The outputs that it labels.
    pub fn outputs(&self) -> impl Iterator<Item = &'a Variable> + use<'a> {
        let spec = self.spec;
        self.skeleton.outputs.iter().map(|&output| spec.output(output))
    }

    /// A condition as a message has it.
    pub fn say(&self, condition: ConditionId) -> String {
        in_phrases(self.spec, self.skeleton.condition(condition))
    }

    /// A condition as a saved skeleton has it.
    pub fn show(&self, condition: ConditionId) -> String {
        self.skeleton.condition(condition).show(&self.spec.inputs)
    }

    /// `?`, or `1 when r, ? when !r`; `-` in a state without edges.
    pub(crate) fn show_label(&self, ty: &Type, label: &Label) -> String {
        let case = |(values, when): &(ValueSet, ConditionId)| {
            format!("{} when {}", values::label(ty, values), self.show(*when))
        };
        match &label.0[..] {
            [] => "-".into(),
            [(values, _)] => values::label(ty, values),
            cases => cases.iter().map(case).join(", "),
        }
    }
}

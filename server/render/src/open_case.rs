//! A history after which an output is open, with the values that it may have there.

use ltlskel_model::{
    OutputId, Signal, Skeleton, Spec, StateId, Type, Valuation, ValueSet, Witness,
};

use crate::trace::Situation;
use crate::{Answers, Machine, values};

/// A situation in which an output is open, with its values there.
pub struct OpenCase {
    pub situation: Situation,
    pub values: ValueSet,
    /// Whether `values` are known to be all that it may have.
    is_exact: bool,
}

impl OpenCase {
    /// The first case in which `output` is open in `state`.
    pub fn of_state(
        spec: &Spec,
        skeleton: &Skeleton,
        state: StateId,
        output: OutputId,
    ) -> Option<Self> {
        let (values, when) = skeleton.label(state, output)?.open_cases().next()?;
        let situation = Situation::of_state(spec, skeleton, state, *when);
        Some(OpenCase { situation, values: values.clone(), is_exact: true })
    }

    /// The values come from a skeleton or an excerpt, or else from the witness's two runs.
    pub(crate) fn of_witness(answers: &Answers, output: OutputId, witness: &Witness) -> Self {
        let (spec, step) = (&answers.spec, witness.step());
        let own = answers.analysis.own_skeletons[output.index()].as_deref();
        let along = own.and_then(|own| Situation::along(spec, own, output, witness));
        let situation = along.unwrap_or_else(|| Situation::of_witness(spec, witness));
        let labelled = Machine::best(spec, &answers.analysis, Some(output)).and_then(|machine| {
            let (skeleton, now) = (machine.skeleton, &witness.inputs[step]);
            let advance = |state, inputs: &Valuation| skeleton.successor(state, inputs);
            let state = witness.inputs[..step].iter().try_fold(StateId(0), advance)?;
            // A label means nothing on inputs that have no edge.
            skeleton.edge(state, now).and(skeleton.values(state, output, now))
        });
        if let Some(values) = labelled.filter(|values| values.is_open()) {
            return OpenCase { situation, values: values.clone(), is_exact: true };
        }
        let seen =
            witness.runs.iter().filter_map(|run| witness.value(&run[step], Signal::Output(output)));
        let values = ValueSet::new(seen.map(|value| (value, value)), spec.output(output).ty.last());
        OpenCase { situation, is_exact: values.is_all(), values }
    }

    /// What follows "it may be".
    pub(crate) fn alternatives(&self, ty: &Type) -> String {
        let hedge = if self.is_exact { "" } else { ", for example" };
        format!("{}{hedge}", values::alternatives(ty, &self.values))
    }
}

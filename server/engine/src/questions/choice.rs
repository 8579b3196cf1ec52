//! Tells whether an auxiliary output has a choice of its own.
//!
//! A monitor that watches an open output is open too, and that is no fault of the monitor. It has a
//! choice if it is open even among runs that share the values of the interface's outputs. So those
//! outputs become inputs, and the search for verdicts answers the question.

use ltlskel_model::{
    FormulaId, Formulas, InputId, OutputId, Signal, Spec, Standing, Timing, Witness,
};

/// The move of the interface's outputs, which are the first outputs, to the end of the inputs.
#[derive(Clone, Copy)]
pub(super) struct InterfaceAsInputs {
    inputs: usize,
    moved: usize,
}

impl InterfaceAsInputs {
    pub(super) fn of(spec: &Spec) -> Self {
        let moved = spec.outputs.iter().take_while(|it| it.standing == Standing::Interface).count();
        InterfaceAsInputs { inputs: spec.inputs.len(), moved }
    }

    /// The new id of an output that stays one.
    pub(super) fn output(self, output: OutputId) -> OutputId {
        OutputId::new(output.index() - self.moved)
    }

    fn signal(self, signal: Signal) -> Signal {
        match signal {
            Signal::Output(id) if id.index() < self.moved => {
                Signal::Input(InputId::new(self.inputs + id.index()))
            }
            Signal::Output(id) => Signal::Output(self.output(id)),
            Signal::Input(_) => signal,
        }
    }

    /// `spec` after the move. It has the same runs, and its contract means nothing.
    pub(super) fn spec(self, mut spec: Spec) -> Spec {
        let (mut formulas, mut copies) = (Formulas::default(), Vec::<FormulaId>::new());
        for id in (0..spec.formulas.len()).map(FormulaId::new) {
            let node = spec.formulas.node(id).with_signal(|signal| self.signal(signal));
            copies.push(formulas.add(node.with_operands(|operand| copies[operand.index()])));
        }
        spec.allows.clear();
        spec.replace_formulas(formulas, &copies);
        spec.inputs.extend(spec.outputs.drain(..self.moved));
        Spec { timing: Timing::Mealy, ..spec }
    }

    /// A witness for the spec after the move, as one for the spec before it.
    pub(super) fn witness(self, witness: &Witness) -> Witness {
        let mut witness = witness.clone();
        let first_moved = witness.relevant_inputs.partition_point(|it| it.index() < self.inputs);
        let moved = witness.relevant_inputs.split_off(first_moved);
        for letter in witness.runs.iter_mut().flatten() {
            letter.outputs.splice(..0, moved.iter().map(|it| letter.inputs[it.index()]));
            letter.inputs.truncate(self.inputs);
        }
        let before = moved.iter().map(|it| it.index() - self.inputs);
        let after = witness.outputs.iter().map(|it| it.index() + self.moved);
        witness.outputs = before.chain(after).map(OutputId::new).collect();
        witness
    }
}

//! The slots, rules and fairness conditions of a tableau.

use ltlskel_model::{InputId, OutputId, Signal};
use rustc_hash::FxHashSet;

use super::circuit::{Circuit, Gate, Pin, Wire};
use crate::automata::coding::Coding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlotKind {
    /// Setting it only ever forbids steps.
    Obligation,
    /// The value that a signal takes at this step or a fixed later one, guessed ahead.
    Prophecy(Signal),
    /// The value that a bit had a fixed number of steps ago. Most Booleans are kept as `Memory` instead.
    Echo(Signal),
    /// Any other function of the previous step.
    Memory,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) kind: SlotKind,
    /// `None` where initial states have either value.
    pub(crate) initial: Option<bool>,
}

pub(crate) struct Tableau {
    pub(crate) coding: Coding,
    /// How many bits the inputs have, and how many the outputs.
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    pub(crate) circuit: Circuit,
    pub(crate) slots: Vec<Slot>,
    pub(crate) rules: Vec<Wire>,
    pub(crate) fairness: Vec<Wire>,
}

impl Tableau {
    /// With no slots and no rules.
    pub(crate) fn blank(coding: Coding) -> Tableau {
        let [inputs, outputs] =
            [&coding.inputs, &coding.outputs].map(|codes| codes.last().map_or(0, |it| it.bits.end));
        let (slots, rules, fairness) = Default::default();
        Tableau { coding, inputs, outputs, circuit: Circuit::new(), slots, rules, fairness }
    }

    /// The bits of the inputs, and then those of the outputs.
    pub(crate) fn signals(&self) -> impl Iterator<Item = Signal> {
        let inputs = (0..self.inputs).map(InputId::new).map(Signal::Input);
        inputs.chain((0..self.outputs).map(OutputId::new).map(Signal::Output))
    }

    /// The kind of a slot that stores `wire` for the next step.
    pub(crate) fn kind_to_store(&self, wire: Wire) -> SlotKind {
        match self.circuit.gates()[wire.gate()] {
            Gate::Pin(Pin::Signal(bit)) if self.coding.places.contains_key(&bit) => {
                SlotKind::Echo(bit)
            }
            Gate::Pin(Pin::Current(slot))
                if matches!(self.slots[slot.0].kind, SlotKind::Echo(_)) =>
            {
                self.slots[slot.0].kind
            }
            _ => SlotKind::Memory,
        }
    }

    /// Drops rules and fairness conditions that are repeated, or always true.
    pub(crate) fn drop_repeats(&mut self) {
        for wires in [&mut self.rules, &mut self.fairness] {
            let mut seen = FxHashSet::from_iter([Wire::TRUE]);
            wires.retain(|&wire| seen.insert(wire));
        }
    }
}

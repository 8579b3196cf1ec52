//! Boolean circuits over one step: the form that both BDDs and SAT clauses are made from.

use std::ops::Not;

use ltlskel_bdd::budget;
use ltlskel_model::Signal;
use rustc_hash::FxHashSet;

use crate::automata::tables::Numbering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SlotId(pub(crate) usize);

/// What a step reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pin {
    Signal(Signal),
    Current(SlotId),
    Next(SlotId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    Pin(Pin),
    All(Vec<Wire>),
}

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wire(u32);

impl Wire {
    pub(crate) const TRUE: Wire = Wire(0);
    pub(crate) const FALSE: Wire = Wire(1);

    pub(crate) fn gate(self) -> usize {
        (self.0 / 2) as usize
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// The wire itself for `true`, its negation for `false`.
    pub(crate) fn is(self, value: bool) -> Wire {
        if value { self } else { !self }
    }
}

impl Not for Wire {
    type Output = Wire;
    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

/// Equal gates are one, and a gate's operands come before it.
pub(crate) struct Circuit {
    gates: Numbering<Gate>,
}

impl Circuit {
    pub(super) fn new() -> Self {
        Circuit { gates: Numbering::from_iter([Gate::All(Vec::new())]) }
    }

    pub(crate) fn gates(&self) -> &Numbering<Gate> {
        &self.gates
    }

    /// The signals and slots that `wires` read.
    pub(crate) fn pins(&self, wires: impl IntoIterator<Item = Wire>) -> Vec<Pin> {
        let (mut pending, mut seen, mut pins) =
            (Vec::from_iter(wires), FxHashSet::default(), Vec::new());
        while let Some(wire) = pending.pop() {
            budget::spend(1);
            match &self.gates[wire.gate()] {
                _ if !seen.insert(wire.gate()) => {}
                Gate::All(parts) => pending.extend(parts),
                Gate::Pin(pin) => pins.push(*pin),
            }
        }
        pins
    }

    fn add(&mut self, gate: Gate) -> Wire {
        Wire(self.gates.insert_full(gate).0 as u32 * 2)
    }

    pub(crate) fn pin(&mut self, pin: Pin) -> Wire {
        self.add(Gate::Pin(pin))
    }

    pub(crate) fn all(&mut self, mut wires: Vec<Wire>) -> Wire {
        wires.retain(|&wire| wire != Wire::TRUE);
        wires.sort_unstable();
        wires.dedup();
        match wires[..] {
            [Wire::FALSE, ..] => Wire::FALSE,
            [only] => only,
            _ if wires.windows(2).any(|pair| pair[0] == !pair[1]) => Wire::FALSE,
            _ => self.add(Gate::All(wires)),
        }
    }

    pub(super) fn any(&mut self, wires: Vec<Wire>) -> Wire {
        !self.all(wires.into_iter().map(Not::not).collect())
    }

    /// The expansion law of `U` and `S`. `neighbour` is the same term one step later or earlier.
    pub(crate) fn unfold(&mut self, keep: Wire, goal: Wire, neighbour: Wire) -> Wire {
        let goes_on = self.all(vec![keep, neighbour]);
        self.any(vec![goal, goes_on])
    }
}

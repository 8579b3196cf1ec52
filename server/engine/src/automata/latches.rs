//! A circuit with latches, all of which start false.

use ltlskel_bdd::budget;
use ltlskel_model::Signal;
use rustc_hash::FxHashMap;

use crate::automata::coding::Coding;
use crate::automata::tableau::{Gate, Junction, Pin, Slot, SlotId, SlotKind, Tableau, Wire};

/// A latch that watches more rules than this goes to the top of the variable order.
const FEW_RULES: usize = 2;

pub(crate) struct Latches {
    /// Its slots are the latches. Its rules only tell the variable order what belongs together.
    pub(crate) tableau: Tableau,
    /// For each slot, its value in the next step.
    pub(crate) next: Vec<Wire>,
    /// The latches that go to the top of the variable order, as most functions depend on them.
    pub(crate) leading: Vec<SlotId>,
    delays: FxHashMap<Wire, Wire>,
    holds: FxHashMap<[Wire; 2], Wire>,
    flags: FxHashMap<Wire, Wire>,
}

impl Latches {
    pub(crate) fn new(coding: Coding) -> Self {
        let tableau = Tableau::blank(coding);
        // A wire that is never true needs no latch.
        let [delays, flags] = [(); 2].map(|()| [(Wire::FALSE, Wire::FALSE)].into_iter().collect());
        let holds = FxHashMap::default();
        Latches { tableau, next: Vec::new(), leading: Vec::new(), delays, holds, flags }
    }

    pub(crate) fn signal(&mut self, signal: Signal) -> Wire {
        self.tableau.circuit.pin(Pin::Signal(signal))
    }

    pub(crate) fn all(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        budget::spend(1);
        self.tableau.circuit.all(wires.into_iter().collect())
    }

    pub(crate) fn any(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        !self.all(wires.into_iter().map(|wire| !wire))
    }

    pub(crate) fn join(&mut self, junction: Junction, wires: Vec<Wire>) -> Wire {
        if junction == Junction::And { self.all(wires) } else { self.any(wires) }
    }

    /// A new latch with its present value. It stays false until it is given a [`feed`](Self::feed).
    pub(crate) fn add(&mut self) -> (SlotId, Wire) {
        budget::spend(8);
        let slot = SlotId(self.next.len());
        self.tableau.slots.push(Slot { kind: SlotKind::Memory, initial: Some(false) });
        self.next.push(Wire::FALSE);
        (slot, self.tableau.circuit.pin(Pin::Current(slot)))
    }

    pub(crate) fn feed(&mut self, slot: SlotId, wire: Wire) {
        self.next[slot.0] = wire;
        let next = self.tableau.circuit.pin(Pin::Next(slot));
        let rules = [self.any([!next, wire]), self.any([next, !wire])];
        self.tableau.rules.extend(rules);
    }

    /// Whether `wire` was true one step ago.
    pub(crate) fn delay(&mut self, wire: Wire) -> Wire {
        if let Some(&known) = self.delays.get(&wire) {
            return known;
        }
        let (slot, delayed) = self.add();
        self.tableau.slots[slot.0].kind = self.tableau.kind_to_store(wire);
        self.feed(slot, wire);
        if wire == Wire::TRUE {
            self.leading.push(slot);
        }
        self.delays.insert(wire, delayed);
        delayed
    }

    /// The latch with the value that `bit` had one step ago. Variable orders keep it beside the bit.
    pub(crate) fn echo(&mut self, bit: Signal) -> Wire {
        let now = self.signal(bit);
        let before = self.delay(now);
        if let Gate::Pin(Pin::Current(slot)) = self.tableau.circuit.gates()[before.gate()] {
            self.tableau.slots[slot.0].kind = SlotKind::Echo(bit);
        }
        before
    }

    /// True at step 0 alone.
    pub(crate) fn first_step(&mut self) -> Wire {
        !self.since_step(1)
    }

    /// True from this step on.
    pub(crate) fn since_step(&mut self, step: u32) -> Wire {
        (0..step).fold(Wire::TRUE, |wire, _| self.delay(wire))
    }

    /// True from each step with `set` up to and including the first with `release`.
    pub(crate) fn hold(&mut self, set: Wire, release: Wire) -> Wire {
        if set == Wire::TRUE || (release == Wire::FALSE && set == self.first_step()) {
            return Wire::TRUE;
        }
        if let Some(&known) = self.holds.get(&[set, release]) {
            return known;
        }
        let (slot, kept) = self.add();
        let held = self.any([set, kept]);
        let stays = self.all([held, !release]);
        self.feed(slot, stays);
        self.holds.insert([set, release], held);
        held
    }

    /// Whether `wire` was true at an earlier step.
    pub(crate) fn ever(&mut self, wire: Wire) -> Wire {
        if let Some(&known) = self.flags.get(&wire) {
            return known;
        }
        let (slot, seen) = self.add();
        let next = self.any([seen, wire]);
        let rules = self.conjuncts(!wire);
        if rules.len() > FEW_RULES {
            self.next[slot.0] = next;
            self.leading.push(slot);
            self.tableau.rules.extend(rules);
        } else {
            self.feed(slot, next);
        }
        self.flags.insert(wire, seen);
        seen
    }

    fn conjuncts(&self, wire: Wire) -> Vec<Wire> {
        budget::spend(1);
        match &self.tableau.circuit.gates()[wire.gate()] {
            Gate::All(parts) if !wire.is_negated() => {
                parts.iter().flat_map(|&part| self.conjuncts(part)).collect()
            }
            _ => vec![wire],
        }
    }
}

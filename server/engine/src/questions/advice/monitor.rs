//! Formulas about the present and the past as BDDs, and the values that they take along a machine.
//!
//! Each pin of their circuit gets its variable when it is first needed, which keeps the variables
//! of one signal together.

use std::collections::VecDeque;

use ltlskel_bdd::{Bdd, Manager, Var, VarSet, budget};
use ltlskel_model::{FormulaId, Type};

use crate::automata::coding::{Coding, Encoded};
use crate::automata::machine::Machine;
use crate::automata::past::PastCompiler;
use crate::automata::symbolic::{Encoding, Field};
use crate::automata::tableau::{Gate, Pin, SlotId};
use crate::schedule::Context;

pub(super) struct PastMonitor<'a> {
    encoded: &'a Encoded<'a>,
    past: PastCompiler<'a>,
    pub(super) encoding: Encoding,
}

impl<'a> PastMonitor<'a> {
    pub(super) fn new(coding: Coding, encoded: &'a Encoded<'a>, context: Context) -> Self {
        let past = PastCompiler::new(coding, &encoded.formulas, context.tuning.rewriting);
        PastMonitor { encoded, past, encoding: Encoding::blank(&[], context) }
    }

    /// The truth at a step of `formula`, which must not look ahead, over the signals and latches.
    pub(super) fn value(&mut self, formula: FormulaId) -> Bdd {
        let known = self.past.latches.tableau.circuit.gates().len();
        let term = self.past.normaliser.now(self.encoded.of(formula), true);
        let wire = self.past.value(term, 0);
        let tableau = &self.past.latches.tableau;
        for gate in &tableau.circuit.gates()[known..] {
            if let Gate::Pin(pin) = *gate {
                self.encoding.vars.insert(pin, self.encoding.manager.add_var());
            }
        }
        self.encoding.functions(tableau, &[wire]).remove(0)
    }

    /// For an input of a machine that shows `bits`. Each is a bit of a signal or `Y` of one, and so
    /// one variable.
    pub(super) fn field(&mut self, bits: &[FormulaId], ty: &Type) -> Field {
        Field::new(bits.iter().map(|&bit| self.value(bit).support()[0]).collect(), ty)
    }

    /// The variables of the signals, and of the present values of the latches.
    pub(super) fn present(&self) -> VarSet {
        let present = self.encoding.vars.iter().filter(|(pin, _)| !matches!(pin, Pin::Next(_)));
        self.encoding.manager.var_set(present.map(|(_, &var)| var))
    }

    /// For each node of `machine`, the values of the latches with which some history reaches it.
    pub(super) fn reach(&self, machine: &Machine) -> Vec<Bdd> {
        let (manager, latches) = (&self.encoding.manager, &self.past.latches);
        let [current, next]: [Vec<Var>; 2] = [Pin::Current, Pin::Next].map(|pin| {
            (0..latches.next.len()).map(|slot| self.encoding.vars[&pin(SlotId(slot))]).collect()
        });
        let stored = self.encoding.functions(&latches.tableau, &latches.next);
        let step = manager.all(next.iter().zip(&stored).map(|(&var, it)| manager.var(var).iff(it)));
        let start = manager.cube(current.iter().map(|&var| (var, false)));
        let (back, hidden) = (manager.renaming(next.into_iter().zip(current)), self.present());
        propagate(manager, machine, start, |set, when| {
            (set & when).and_exists(&step, &hidden).rename(&back)
        })
    }
}

/// A forward data-flow analysis: the least set for each node, given `start` at node 0. `along`
/// takes a node's set across an edge with some condition.
pub(super) fn propagate(
    manager: &Manager,
    machine: &Machine,
    start: Bdd,
    mut along: impl FnMut(&Bdd, &Bdd) -> Bdd,
) -> Vec<Bdd> {
    let mut sets = vec![manager.constant(false); machine.nodes.len()];
    let mut queue = VecDeque::new();
    let mut arriving = vec![(0, start)];
    loop {
        for (node, set) in arriving {
            if !set.is_within(&sets[node]) {
                sets[node] |= &set;
                if !queue.contains(&node) {
                    queue.push_back(node);
                }
            }
        }
        let Some(node) = queue.pop_front() else { return sets };
        budget::spend(queue.len() as u64);
        let edges = machine.nodes[node].edges.iter();
        arriving = edges.map(|(when, to)| (*to, along(&sets[node], when))).collect();
    }
}

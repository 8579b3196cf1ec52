//! A tableau's circuit as BDDs, under one variable order.

use ltlskel_bdd::{Bdd, Manager, Var};
use ltlskel_model::Signal;
use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::field::Field;
use super::order::{Item, Order, arrange};
use super::relation::cluster;
use crate::automata::coding::{Code, Coding};
use crate::automata::tableau::{Gate, Pin, Tableau, Wire};
use crate::schedule::Context;

/// The fields are those of [`Automaton`](super::Automaton).
#[derive(Clone)]
pub(crate) struct Encoding {
    pub(crate) manager: Manager,
    pub(crate) vars: FxHashMap<Pin, Var>,
    pub(super) twins: FxHashMap<Var, Var>,
    pub(crate) clusters: Vec<Bdd>,
    pub(super) fairness: Vec<Bdd>,
}

impl Encoding {
    pub(crate) fn new(tableau: &Tableau, order: Order, context: Context) -> Self {
        let blank = Encoding::blank(&arrange(tableau, order), context);
        let mut rules = blank.functions(tableau, &[&tableau.rules[..], &tableau.fairness].concat());
        let fairness = rules.split_off(tableau.rules.len());
        Encoding { clusters: cluster(rules, context.tuning.cluster_size), fairness, ..blank }
    }

    /// Variables in this order, and no rules yet.
    pub(crate) fn blank(items: &[Item], context: Context) -> Self {
        let manager = Manager::new(context.memory_mib);
        let (vars, twins) = allocate(&manager, items);
        Encoding { manager, vars, twins, clusters: Vec::new(), fairness: Vec::new() }
    }

    pub(crate) fn functions(&self, tableau: &Tableau, wires: &[Wire]) -> Vec<Bdd> {
        let mut done = FxHashMap::default();
        wires.iter().map(|&wire| self.function(tableau, wire, &mut done)).collect()
    }

    /// `done` has the function of each gate that has been met.
    fn function(&self, tableau: &Tableau, wire: Wire, done: &mut FxHashMap<usize, Bdd>) -> Bdd {
        if !done.contains_key(&wire.gate()) {
            let function = match &tableau.circuit.gates()[wire.gate()] {
                Gate::Pin(pin) => self.manager.var(self.vars[pin]),
                Gate::All(parts) => {
                    self.manager.all(parts.iter().map(|&part| self.function(tableau, part, done)))
                }
            };
            done.insert(wire.gate(), function);
        }
        let function = &done[&wire.gate()];
        if wire.is_negated() { !function } else { function.clone() }
    }

    pub(crate) fn alphabet(&self, tableau: &Tableau) -> Alphabet {
        let vars = Vec::from_iter(tableau.signals().map(|bit| self.vars[&Pin::Signal(bit)]));
        let (inputs, outputs) = vars.split_at(tableau.inputs);
        let fields = |codes: &[Code], vars: &[Var]| {
            codes
                .iter()
                .map(|code| Field::new(vars[code.bits.clone()].to_vec(), &code.ty))
                .collect()
        };
        let Coding { inputs: input_codes, outputs: output_codes, .. } = &tableau.coding;
        Alphabet::new(
            self.manager.clone(),
            fields(input_codes, inputs),
            fields(output_codes, outputs),
        )
    }

    /// The nodes of the transition relation, which foretell well how hard the rest will be. Each
    /// further cluster stands for a conjunction that grew too large.
    pub(crate) fn weight(&self) -> usize {
        self.clusters.iter().map(Bdd::size).sum::<usize>() * self.clusters.len()
    }
}

/// A variable for each pin, and the twins.
fn allocate(manager: &Manager, items: &[Item]) -> (FxHashMap<Pin, Var>, FxHashMap<Var, Var>) {
    let (mut vars, mut twins) = (FxHashMap::default(), FxHashMap::default());
    for &item in items {
        let pins = match item {
            Item::Signal(signal) => vec![Pin::Signal(signal)],
            Item::Slot(slot) => vec![Pin::Current(slot), Pin::Next(slot)],
        };
        for pin in pins {
            let var = manager.add_var();
            vars.insert(pin, var);
            if !matches!(pin, Pin::Signal(Signal::Input(_))) {
                twins.insert(var, manager.add_var());
            }
        }
    }
    (vars, twins)
}

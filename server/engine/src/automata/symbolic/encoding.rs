//! A tableau's circuit as BDDs, under one variable order.

use ltlskel_bdd::{Bdd, Manager, Var};
use ltlskel_model::Signal;
use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::field::Field;
use super::order::{Item, Layout, arrange};
use super::relation::{cluster, cluster_and_reorder};
use crate::automata::coding::{Code, Coding};
use crate::automata::tableau::{Gate, Pin, SlotKind, Tableau, Wire};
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
    pub(crate) fn new(tableau: &Tableau, layout: Layout, context: Context) -> Self {
        let items = arrange(tableau, layout.order());
        let blank = Encoding::laid_out(tableau, &items, layout, context);
        let mut rules = blank.functions(tableau, &[&tableau.rules[..], &tableau.fairness].concat());
        let fairness = rules.split_off(tableau.rules.len());
        let limit = context.tuning.cluster_size;
        let clusters = match layout {
            Layout::Fixed(_) => cluster(rules, limit),
            Layout::Sifted(_) => cluster_and_reorder(&blank.manager, rules, limit),
        };
        Encoding { clusters, fairness, ..blank }
    }

    /// Variables for `items`, and no rules yet. Sifting keeps a bit beside its first copy.
    pub(crate) fn laid_out(
        tableau: &Tableau,
        items: &[Item],
        layout: Layout,
        context: Context,
    ) -> Self {
        if let Layout::Fixed(_) = layout {
            return Encoding::blank(items, context);
        }
        let is_copy = |item: &Item| match item {
            Item::Slot(slot) => {
                matches!(tableau.slots[slot.0].kind, SlotKind::Prophecy(_) | SlotKind::Echo(_))
            }
            Item::Signal(_) => false,
        };
        let width = |block: &[Item]| -> usize {
            block.iter().flat_map(|&it| pins(it)).map(|pin| 1 + usize::from(has_twin(pin))).sum()
        };
        let blocks = items.chunk_by(|a, b| matches!(a, Item::Signal(_)) && is_copy(b)).map(width);
        Encoding::allocate(Manager::reordering(context.memory_mib, blocks), items)
    }

    /// Variables without twins for these pairs of pins, which sifting keeps together. No rules yet.
    pub(crate) fn of_pairs(pairs: &[[Pin; 2]], context: Context) -> Self {
        let manager = Manager::reordering(context.memory_mib, vec![2; pairs.len()]);
        let vars = pairs.iter().flatten().map(|&pin| (pin, manager.add_var())).collect();
        Encoding { vars, ..Encoding::allocate(manager, &[]) }
    }

    /// Variables in this order, and no rules yet.
    pub(crate) fn blank(items: &[Item], context: Context) -> Self {
        Encoding::allocate(Manager::new(context.memory_mib), items)
    }

    /// A variable for each pin, and the twins.
    fn allocate(manager: Manager, items: &[Item]) -> Self {
        let (mut vars, mut twins) = (FxHashMap::default(), FxHashMap::default());
        for pin in items.iter().flat_map(|&item| pins(item)) {
            let var = manager.add_var();
            vars.insert(pin, var);
            if has_twin(pin) {
                twins.insert(var, manager.add_var());
            }
        }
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

fn pins(item: Item) -> Vec<Pin> {
    match item {
        Item::Signal(signal) => vec![Pin::Signal(signal)],
        Item::Slot(slot) => vec![Pin::Current(slot), Pin::Next(slot)],
    }
}

fn has_twin(pin: Pin) -> bool {
    !matches!(pin, Pin::Signal(Signal::Input(_)))
}

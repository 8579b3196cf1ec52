//! The conditions of a GR(1) contract as BDDs, in an order that improves as the work goes on.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Manager, Renaming, Var, VarSet};
use ltlskel_model::{Signal, StatementId};

use super::circuit::Gr1Circuit;
use crate::automata::symbolic::{
    Alphabet, Encoding, Field, Image, Item, Order, arrange, cluster, cluster_and_reorder,
};
use crate::automata::tableau::{Pin, SlotId, SlotKind, Wire};
use crate::schedule::Context;

/// The variables of a GR(1) contract. The games on all its sets of guarantees share their order.
pub(crate) struct Gr1Game {
    pub(super) circuit: Gr1Circuit,
    pub(super) alphabet: Alphabet,
    encoding: Encoding,
    latches: Vec<SlotId>,
    cluster_size: usize,
    pub(super) to_next: Renaming,
    pub(super) to_current: Renaming,
    /// The outputs and the latches: all of a position but its inputs.
    pub(super) answer_set: VarSet,
}

/// The game on one set of guarantees.
pub(super) struct Board<'a> {
    pub(super) game: &'a Gr1Game,
    /// Each hides one player's next signals, where that player keeps to their relation. The latches
    /// go with the system.
    pub(super) by_environment: Image,
    pub(super) by_system: Image,
    /// The first positions that satisfy θe, and those that the system may choose.
    pub(super) assumed_openings: Bdd,
    pub(super) openings: Bdd,
    /// Je and Js. Neither is empty.
    pub(super) assumptions: Vec<Bdd>,
    pub(super) guarantees: Vec<Bdd>,
}

impl Board<'_> {
    /// From now on the environment keeps only the assumptions that `keep` accepts. The circuit must
    /// tell them apart.
    pub(super) fn assume(&mut self, keep: impl Fn(StatementId) -> bool) {
        let game = self.game;
        let kept = game.circuit.assumptions.iter().filter(|it| keep(it.0));
        let kept = kept.map(|it| &it.1).collect_vec();
        let mut parts = game.functions(kept.iter().flat_map(|it| &it.transitions).copied());
        parts.extend(game.next_is_canonical(&game.alphabet.input_fields));
        let clusters = cluster(parts, game.cluster_size);
        self.by_environment = Image::new(game.manager(), &clusters, &game.next_signals().0, &[]);
        self.assumed_openings = game.openings(kept.iter().map(|it| it.initial));
        self.assumptions = game.justice(kept.iter().flat_map(|it| it.justice.clone()).collect());
    }
}

impl Gr1Game {
    pub(crate) fn new(circuit: Gr1Circuit, context: Context) -> Gr1Game {
        let tableau = &circuit.latches.tableau;
        let is_latch = |slot: &SlotId| !matches!(tableau.slots[slot.0].kind, SlotKind::Prophecy(_));
        let pins = |item| match item {
            Item::Signal(bit) => Some([Pin::Signal(bit), Pin::Next(circuit.prophecies[&bit])]),
            Item::Slot(slot) => is_latch(&slot).then_some([Pin::Current(slot), Pin::Next(slot)]),
        };
        let pairs = arrange(tableau, Order::Clustered).into_iter().filter_map(pins).collect_vec();
        let encoding = Encoding::of_pairs(&pairs, context);
        let (alphabet, vars) = (encoding.alphabet(tableau), &encoding.vars);
        let latches = (0..tableau.slots.len()).map(SlotId).filter(is_latch).collect_vec();
        let answers = latches.iter().map(|&slot| vars[&Pin::Current(slot)]);
        Gr1Game {
            to_next: encoding.manager.renaming(pairs.iter().map(|[a, b]| (vars[a], vars[b]))),
            to_current: encoding.manager.renaming(pairs.iter().map(|[a, b]| (vars[b], vars[a]))),
            answer_set: encoding.manager.var_set(answers.chain(alphabet.outputs.iter().copied())),
            cluster_size: context.tuning.cluster_size,
            alphabet,
            latches,
            encoding,
            circuit,
        }
    }

    pub(super) fn manager(&self) -> &Manager {
        &self.encoding.manager
    }

    /// The variables of `answer_set`, the outputs first.
    pub(super) fn answer_vars(&self) -> Vec<Var> {
        let latches = self.latches.iter().map(|&slot| self.encoding.vars[&Pin::Current(slot)]);
        self.alphabet.outputs.iter().copied().chain(latches).collect()
    }

    /// The game in which the system owes only the guarantees that `keep` accepts.
    pub(super) fn board(&self, keep: impl Fn(StatementId) -> bool) -> Board<'_> {
        let (manager, environment) = (self.manager(), &self.circuit.environment);
        let kept = self.circuit.guarantees.iter().filter(|it| keep(it.0));
        let guarantees = kept.map(|it| &it.1).collect_vec();
        let assumed = cluster_and_reorder(manager, self.environment_relation(), self.cluster_size);
        let by_system =
            self.answers(guarantees.iter().flat_map(|it| &it.transitions).copied(), None);
        Board {
            game: self,
            by_environment: Image::new(manager, &assumed, &self.next_signals().0, &[]),
            by_system,
            assumed_openings: self.openings([environment.initial]),
            openings: self.openings(guarantees.iter().map(|it| it.initial)),
            assumptions: self.justice(environment.justice.clone()),
            guarantees: self.justice(guarantees.iter().flat_map(|it| it.justice.clone()).collect()),
        }
    }

    /// The goals that `wires` stand for. With none, the one goal is always met.
    fn justice(&self, wires: Vec<Wire>) -> Vec<Bdd> {
        match wires.is_empty() {
            true => vec![self.manager().constant(true)],
            false => self.functions(wires).into_iter().unique().collect(),
        }
    }

    /// The image that hides the next outputs and latches, where the system keeps to `rules` and to
    /// the relation `more`.
    pub(super) fn answers(
        &self,
        rules: impl IntoIterator<Item = Wire>,
        more: Option<Bdd>,
    ) -> Image {
        let (manager, (_, mut hidden)) = (self.manager(), self.next_signals());
        hidden.extend(self.latches.iter().map(|&slot| self.encoding.vars[&Pin::Next(slot)]));
        let parts = self.system_relation(rules, more);
        Image::new(manager, &cluster_and_reorder(manager, parts, self.cluster_size), &hidden, &[])
    }

    /// The image that leads from positions to the next ones, over the next variables, where both
    /// players keep to their relations. The system's is that of the guarantees that `keep` accepts.
    pub(super) fn successors(&self, keep: impl Fn(StatementId) -> bool) -> Image {
        let (manager, alphabet) = (self.manager(), &self.alphabet);
        let kept = self.circuit.guarantees.iter().filter(|it| keep(it.0));
        let mut parts = self.system_relation(kept.flat_map(|it| &it.1.transitions).copied(), None);
        parts.extend(self.environment_relation());
        let mut hidden = [&alphabet.inputs[..], &alphabet.outputs].concat();
        hidden.extend(self.latches.iter().map(|&slot| self.encoding.vars[&Pin::Current(slot)]));
        Image::new(manager, &cluster(parts, self.cluster_size), &hidden, &[])
    }

    /// The conjuncts of ρe.
    pub(super) fn environment_relation(&self) -> Vec<Bdd> {
        let mut parts = self.functions(self.circuit.environment.transitions.iter().copied());
        parts.extend(self.next_is_canonical(&self.alphabet.input_fields));
        parts
    }

    /// The conjuncts of `rules` and `more`, and those that set the latches.
    pub(super) fn system_relation(
        &self,
        rules: impl IntoIterator<Item = Wire>,
        more: Option<Bdd>,
    ) -> Vec<Bdd> {
        let mut parts = self.functions(rules);
        parts.extend(more);
        parts.extend(self.next_is_canonical(&self.alphabet.output_fields));
        let feeds = self.functions(self.latches.iter().map(|it| self.circuit.latches.next[it.0]));
        for (&slot, feed) in self.latches.iter().zip(feeds) {
            let next = self.encoding.vars[&Pin::Next(slot)];
            parts.push(self.manager().var(next).iff(&feed));
        }
        parts
    }

    /// The first positions in which `conditions` hold.
    pub(super) fn openings(&self, conditions: impl IntoIterator<Item = Wire>) -> Bdd {
        let clear = |&slot: &SlotId| (self.encoding.vars[&Pin::Current(slot)], false);
        let at_start = self.manager().cube(self.latches.iter().map(clear));
        let conditions = self.functions(conditions).into_iter().map(|it| it.restrict(&at_start));
        &(&self.manager().all(conditions) & &self.canonical_outputs()) & &at_start
    }

    pub(super) fn latch_vars(&self) -> impl Iterator<Item = Var> {
        self.latches.iter().map(|&slot| self.encoding.vars[&Pin::Current(slot)])
    }

    pub(super) fn canonical_outputs(&self) -> Bdd {
        let (manager, fields) = (self.manager(), &self.alphabet.output_fields);
        manager.all(fields.iter().filter_map(|field| field.canonical(manager)))
    }

    fn next_is_canonical(&self, fields: &[Field]) -> Vec<Bdd> {
        let canonical = fields.iter().filter_map(|field| field.canonical(self.manager()));
        canonical.map(|now| now.rename(&self.to_next)).collect()
    }

    pub(super) fn functions(&self, wires: impl IntoIterator<Item = Wire>) -> Vec<Bdd> {
        self.encoding.functions(&self.circuit.latches.tableau, &Vec::from_iter(wires))
    }

    /// The variables of the next inputs, and those of the next outputs.
    pub(super) fn next_signals(&self) -> (Vec<Var>, Vec<Var>) {
        let next = |bit: Signal| self.encoding.vars[&Pin::Next(self.circuit.prophecies[&bit])];
        let tableau = &self.circuit.latches.tableau;
        let mut inputs = tableau.signals().map(next).collect_vec();
        let outputs = inputs.split_off(tableau.inputs);
        (inputs, outputs)
    }
}

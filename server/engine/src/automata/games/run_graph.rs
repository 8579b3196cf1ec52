//! The starts of all runs, as the paths of a deterministic symbolic machine.
//!
//! Its state is a function of the history, and holds the values of the step before. A *move* is a
//! state with a letter. So a claim about all histories that end in a certain way, such as that an
//! output has a choice after each, is a claim about a set of moves, and needs no subset construction.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Manager, Renaming, Var, VarSet, budget};
use ltlskel_model::{BinaryOp, FormulaId, Formulas, Letter, Node, Signal, Spec, UnaryOp, ValueSet};
use rustc_hash::FxHashMap;

use super::arena::{Arena, Player};
use super::monitor::runs::RunMonitor;
use super::zielonka::Zielonka;
use crate::automata::symbolic::{
    Alphabet, Field, Image, Layout, cluster, cluster_and_reorder, fixpoint,
};
use crate::automata::tableau::{Pin, SlotId};
use crate::schedule::Context;
use crate::schedule::portfolio::{OrderPolicy, with_some_layout};

/// The step that a move makes, or the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Time {
    Before,
    Now,
}

pub(crate) struct RunGraph {
    arena: Arena,
    /// The states after step 0. At step 0, what is said of the step before means nothing.
    pub(crate) started: Bdd,
    /// The latches that hold each signal's value of the step before.
    echoes: FxHashMap<Signal, Field>,
    watched: FxHashMap<(FormulaId, Time), Bdd>,
    /// How the latches that are not echoes get their next values.
    updates: Vec<Bdd>,
    /// From a letter and those next values to the state that they make.
    to_state: Renaming,
    pub(crate) letter_set: VarSet,
}

/// The starts of the runs of a spec.
pub(crate) struct Prefixes {
    /// The moves that some run makes.
    pub(crate) moves: Bdd,
    /// The states that are first reached after 0, 1, … steps.
    rings: Vec<Bdd>,
}

impl Prefixes {
    /// As if runs made no other moves than those of `moves`.
    pub(crate) fn within(&self, moves: &Bdd) -> Prefixes {
        Prefixes { moves: &self.moves & moves, rings: self.rings.clone() }
    }

    /// Those of `moves` that can be made after the fewest steps.
    pub(crate) fn earliest(&self, moves: &Bdd) -> Bdd {
        self.rings
            .iter()
            .find(|ring| ring.meets(moves))
            .map_or_else(|| moves.clone(), |ring| ring & moves)
    }
}

impl RunGraph {
    /// [`function`](Self::function) will know those formulas about the past that are `watched`.
    pub(crate) fn new(spec: &Spec, watched: &[FormulaId], context: Context) -> (Self, Prefixes) {
        let runs = RunMonitor::new(spec, watched, context);
        let tableau = &runs.monitor.latches.tableau;
        with_some_layout(tableau, OrderPolicy::FixedThenSifted, context, |layout| {
            let graph = RunGraph::laid_out(spec, &runs, watched, layout, context);
            let (manager, alphabet) = (graph.manager(), graph.alphabet());
            let mut rules = graph.arena.encoding.functions(tableau, &runs.invariants);
            let fields = alphabet.input_fields.iter().chain(&alphabet.output_fields);
            rules.extend(fields.filter_map(|field| field.canonical(manager)));
            let rules = match layout {
                Layout::Fixed(_) => cluster(rules, context.tuning.cluster_size),
                Layout::Sifted(_) => {
                    cluster_and_reorder(manager, rules, context.tuning.cluster_size)
                }
            };
            let prefixes = graph.prefixes(&rules);
            (graph, prefixes)
        })
    }

    fn laid_out(
        spec: &Spec,
        runs: &RunMonitor,
        watched: &[FormulaId],
        layout: Layout,
        context: Context,
    ) -> Self {
        let arena = Arena::new(&runs.monitor, layout, context);
        let (manager, alphabet) = (arena.manager(), &arena.alphabet);
        let functions =
            |wires: &[_]| arena.encoding.functions(&runs.monitor.latches.tableau, wires);
        let bits = [&alphabet.inputs[..], &alphabet.outputs].concat();
        let latches = functions(&runs.echoes).into_iter().map(|latch| latch.support()[0]);
        let mut stored: FxHashMap<Var, Var> = bits.iter().copied().zip(latches).collect();
        let echo = |(signal, field): (Signal, &Field)| {
            let vars = field.vars.iter().map(|bit| stored[bit]).collect();
            (signal, Field { vars, ..field.clone() })
        };
        let fields = alphabet.input_fields.iter().chain(&alphabet.output_fields);
        let echoes = spec.signals().zip(fields).map(echo).collect();
        let mut updates = Vec::new();
        for (slot, (latch, next)) in arena.latches.iter().zip(&arena.next).enumerate() {
            if !stored.values().contains(latch) {
                let later = arena.encoding.vars[&Pin::Next(SlotId(slot))];
                updates.push(manager.var(later).iff(next));
                stored.insert(later, *latch);
            }
        }
        let times = watched.iter().copied().cartesian_product([Time::Now, Time::Before]);
        RunGraph {
            started: functions(&[runs.started]).remove(0),
            echoes,
            watched: times.zip(functions(runs.watched.as_flattened())).collect(),
            updates: cluster(updates, context.tuning.cluster_size),
            to_state: manager.renaming(stored),
            letter_set: manager.var_set(bits),
            arena,
        }
    }

    pub(crate) fn manager(&self) -> &Manager {
        self.arena.manager()
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.arena.alphabet
    }

    pub(crate) fn field(&self, signal: Signal, time: Time) -> &Field {
        match time {
            Time::Before => &self.echoes[&signal],
            Time::Now => self.alphabet().field(signal),
        }
    }

    /// The starts of those runs that make only moves which satisfy all `rules`.
    pub(crate) fn prefixes(&self, rules: &[Bdd]) -> Prefixes {
        let (arena, manager) = (&self.arena, self.manager());
        let rings = self.rings(rules);
        let reached = manager.any(rings.iter().cloned());
        let safe = rules.iter().fold(reached, |moves, rule| &moves & rule);
        let into = |moves: &Bdd, states: &Bdd| moves & &arena.entering(states);
        let endless = fixpoint(safe.clone(), |moves| into(moves, &moves.exists(&self.letter_set)));
        let solution = Zielonka::new(arena, &arena.solitaire(), 0).solve(&endless);
        let moves = into(&endless, solution.won(Player::System));
        if moves == safe {
            return Prefixes { moves, rings };
        }
        let rings = self.rings(std::slice::from_ref(&moves));
        Prefixes { moves: &moves & &manager.any(rings.iter().cloned()), rings }
    }

    /// A breadth-first search along the moves that satisfy all `rules`.
    fn rings(&self, rules: &[Bdd]) -> Vec<Bdd> {
        let relation = [rules, &self.updates].concat();
        let image = Image::new(self.manager(), &relation, &self.arena.latches, &[]);
        let (mut ring, mut rings) = (self.arena.initial.clone(), Vec::new());
        let mut reached = ring.clone();
        while !ring.is_false() {
            let fresh = &image.of(&ring).rename(&self.to_state) - &reached;
            reached |= &fresh;
            rings.push(std::mem::replace(&mut ring, fresh));
        }
        rings
    }

    /// The least of the shortest histories after which a move of `goal` can be made, and the state
    /// that it leads to. `goal` must be some of the moves of `prefixes`.
    pub(crate) fn path_to(&self, prefixes: &Prefixes, goal: &Bdd) -> (Vec<Letter>, Bdd) {
        let (arena, alphabet) = (&self.arena, self.alphabet());
        let mut targets = goal.exists(&self.letter_set);
        let earlier = prefixes.rings.iter().take_while(|ring| !ring.meets(&targets)).collect_vec();
        let mut ways = Vec::new();
        for ring in earlier.into_iter().rev() {
            let way = &(ring & &arena.entering(&targets)) & &prefixes.moves;
            targets = way.exists(&self.letter_set);
            ways.push(way);
        }
        let (mut state, mut history) = (arena.initial.clone(), Vec::new());
        for way in ways.iter().rev() {
            let letters = way.restrict(&state);
            let inputs = alphabet.least_inputs(&letters);
            let outputs = alphabet.least_outputs(&(&letters & &alphabet.input_cube(&inputs)));
            let made = &(&state & &alphabet.input_cube(&inputs)) & &alphabet.output_cube(&outputs);
            state = arena.state(arena.next.iter().map(|next| next.meets(&made)));
            history.push(Letter { inputs, outputs });
        }
        (history, state)
    }

    /// The moves at which `formula` holds at `time`. It is `None` where the formula looks beyond
    /// `Time::Now`, or has a part about the past that is not watched.
    pub(crate) fn function(
        &self,
        formulas: &Formulas,
        formula: FormulaId,
        time: Time,
    ) -> Option<Bdd> {
        self.function_with(formulas, formula, time, &mut FxHashMap::default())
    }

    fn function_with(
        &self,
        formulas: &Formulas,
        formula: FormulaId,
        time: Time,
        done: &mut FxHashMap<(FormulaId, Time), Bdd>,
    ) -> Option<Bdd> {
        if let Some(known) = self.watched.get(&(formula, time)).or(done.get(&(formula, time))) {
            return Some(known.clone());
        }
        budget::spend(1);
        let manager = self.manager();
        let mut of = |operand, time| self.function_with(formulas, operand, time, done);
        let function = match formulas.node(formula) {
            Node::Constant(value) => manager.constant(value),
            Node::Signal(signal) => manager.var(self.field(signal, time).vars[0]),
            Node::Within(signal, low, high) => {
                let field = self.field(signal, time);
                field.is_in(manager, &ValueSet::new([(low, high)], field.last))
            }
            Node::Bit(signal, k) => {
                manager.var(*self.field(signal, time).vars.iter().nth_back(k as usize)?)
            }
            Node::Unary(UnaryOp::Not, a) => !&of(a, time)?,
            Node::Unary(UnaryOp::Next, a) if time == Time::Before => of(a, Time::Now)?,
            Node::Unary(UnaryOp::Yesterday, a) if time == Time::Now => {
                &self.started & &of(a, Time::Before)?
            }
            Node::Binary(BinaryOp::And, a, b) => &of(a, time)? & &of(b, time)?,
            Node::Binary(BinaryOp::Or, a, b) => &of(a, time)? | &of(b, time)?,
            Node::Binary(BinaryOp::Implies, a, b) => of(a, time)?.implies(&of(b, time)?),
            Node::Binary(BinaryOp::Iff, a, b) => of(a, time)?.iff(&of(b, time)?),
            Node::Binary(BinaryOp::Xor, a, b) => !&of(a, time)?.iff(&of(b, time)?),
            Node::Unary(..) | Node::Binary(..) => return None,
        };
        done.insert((formula, time), function.clone());
        Some(function)
    }
}

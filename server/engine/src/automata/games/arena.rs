//! A monitor as BDDs: the board of the game.
//!
//! A *state* gives each latch a value, and a *move* is a state with a letter. One player sets their
//! signals, then the other, and the latches follow.

use ltlskel_bdd::{Bdd, Manager, Renaming, Var, VarSet};
use ltlskel_model::Timing;
use rustc_hash::FxHashMap;

use super::monitor::{Goal, Monitor};
use crate::automata::symbolic::{Alphabet, Encoding, Item, Layout, arrange};
use crate::automata::tableau::{Junction, Pin, SlotId, Wire};
use crate::automata::tables::NumberedMap;
use crate::schedule::Context;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Player {
    System,
    Environment,
}

impl Player {
    pub(super) fn other(self) -> Player {
        match self {
            Player::System => Player::Environment,
            Player::Environment => Player::System,
        }
    }
}

/// Who sets which signals, first and second.
#[derive(Clone)]
pub(super) struct MoveOrder {
    pub(super) players: [Player; 2],
    pub(super) signals: [VarSet; 2],
}

/// When the system wins: a Boolean function of which *colours*, sets of moves, occur only finitely
/// often (an Emerson-Lei condition).
pub(super) struct Objective {
    /// Each with its variable in `wins`, which is true where the colour stops occurring.
    pub(super) colours: NumberedMap<Bdd, Var>,
    pub(super) wins: Bdd,
}

pub(super) struct Arena {
    pub(super) encoding: Encoding,
    pub(super) alphabet: Alphabet,
    pub(super) latches: Vec<Var>,
    /// For each latch, the moves that make it true.
    pub(super) next: Vec<Bdd>,
    pub(super) initial: Bdd,
    /// One for each goal of the monitor.
    pub(super) objectives: Vec<Objective>,
    step: Renaming,
}

impl Arena {
    pub(super) fn new(monitor: &Monitor, layout: Layout, context: Context) -> Arena {
        let (circuit, tableau) = (&monitor.latches, &monitor.latches.tableau);
        let mut items = arrange(tableau, layout.order());
        items.sort_by_key(|item| !matches!(item, Item::Slot(it) if circuit.leading.contains(it)));
        let encoding = Encoding::laid_out(tableau, &items, layout, context);
        let manager = &encoding.manager;
        let latch = |slot| encoding.vars[&Pin::Current(SlotId(slot))];
        let latches: Vec<Var> = (0..circuit.next.len()).map(latch).collect();

        let coloured = monitor.goals.iter().flat_map(Goal::wires);
        let wires: Vec<Wire> = circuit.next.iter().copied().chain(coloured).collect();
        let functions: FxHashMap<Wire, Bdd> =
            wires.iter().copied().zip(encoding.functions(tableau, &wires)).collect();
        let objective = |goal| {
            let mut colours = NumberedMap::default();
            let wins = wins(goal, manager, &functions, &mut colours);
            Objective { colours, wins }
        };
        let objectives = monitor.goals.iter().map(objective).collect();
        let next: Vec<Bdd> = circuit.next.iter().map(|wire| functions[wire].clone()).collect();
        Arena {
            alphabet: encoding.alphabet(tableau),
            initial: manager.cube(latches.iter().map(|&latch| (latch, false))),
            step: manager.substitution(latches.iter().copied().zip(next.iter().cloned())),
            objectives,
            latches,
            next,
            encoding,
        }
    }

    pub(super) fn manager(&self) -> &Manager {
        &self.alphabet.manager
    }

    /// The state in which the latches have these values, as a cube.
    pub(super) fn state(&self, values: impl IntoIterator<Item = bool>) -> Bdd {
        self.manager().cube(self.latches.iter().copied().zip(values))
    }

    /// The moves that lead to one of `states`.
    pub(super) fn entering(&self, states: &Bdd) -> Bdd {
        states.rename(&self.step)
    }

    pub(super) fn turns(&self, timing: Timing) -> MoveOrder {
        let mut turns = MoveOrder {
            players: [Player::Environment, Player::System],
            signals: [self.alphabet.input_set.clone(), self.alphabet.output_set.clone()],
        };
        if timing == Timing::Moore {
            turns.players.reverse();
            turns.signals.reverse();
        }
        turns
    }

    /// The system sets all signals, so it wins wherever some word meets the objective.
    pub(super) fn solitaire(&self) -> MoveOrder {
        MoveOrder { players: [Player::System; 2], ..self.turns(Timing::Mealy) }
    }

    /// Of `moves`, the one with the least values of `signals` for each value of everything else.
    pub(super) fn least(&self, moves: &Bdd, signals: &[Var]) -> Bdd {
        let hidden = self.manager().var_set(signals.iter().copied());
        signals.iter().fold(moves.clone(), |moves, &signal| {
            let low = self.manager().literal(signal, false);
            &moves & &moves.and_exists(&low, &hidden).implies(&low)
        })
    }
}

fn wins(
    goal: &Goal,
    manager: &Manager,
    functions: &FxHashMap<Wire, Bdd>,
    colours: &mut NumberedMap<Bdd, Var>,
) -> Bdd {
    match goal {
        Goal::Join(junction, parts) => {
            let parts = parts.iter().map(|part| wins(part, manager, functions, colours));
            if *junction == Junction::And { manager.all(parts) } else { manager.any(parts) }
        }
        Goal::Often(wire, value) => {
            let moves = &functions[wire];
            if moves.is_true() || moves.is_false() {
                return manager.constant(moves.is_true() == *value);
            }
            manager
                .literal(*colours.entry(moves.clone()).or_insert_with(|| manager.add_var()), !value)
        }
        Goal::Ever(..) | Goal::Settled(_) => unreachable!("a monitor's goals are recurring"),
    }
}

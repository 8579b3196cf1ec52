//! Zielonka's recursive algorithm for Emerson-Lei games, on sets of moves.
//!
//! A *subgame* is a set of moves that never leads out of its own states. If all of its colours
//! recur, one player, the *favourite*, wins. The other must avoid some colours; the minimal such
//! sets give the children in the Zielonka tree. For each child, take out the favourite's attractor
//! to those colours, and solve the rest. What the other player wins there, they win in the whole
//! subgame. If that is nothing for every child, the favourite wins everywhere, by going for each
//! child's colours in turn.
//!
//! A safety game takes one level of this and a GR(1) game two, as their own algorithms do.
//!
//! Zielonka, "Infinite Games on Finitely Coloured Graphs with Applications to Automata on Infinite
//! Trees", 1998. Hausmann, Lehaut and Piterman, "Symbolic Solution of Emerson-Lei Games for
//! Reactive Synthesis".

use std::sync::Arc;

use ltlskel_bdd::Bdd;
use rustc_hash::FxHashMap;

use super::arena::{Arena, MoveOrder, Objective, Player};

/// Where a player can force a move of `target`, or a state of `seed`.
pub(super) struct Attractor {
    pub(super) target: Bdd,
    pub(super) seed: Bdd,
    pub(super) states: Bdd,
    /// The player's choices that get there within 1, 2, … steps. Some may lie outside the subgame.
    pub(super) rings: Vec<Bdd>,
    /// The subgame that is left without it.
    pub(super) rest: Bdd,
}

/// A stage of a strategy: follow the attractor where it applies, and elsewhere the solution of an
/// inner subgame. That subgame contains the seed if there is one, and is otherwise the rest.
pub(super) struct Leg {
    pub(super) attractor: Attractor,
    pub(super) inner: Arc<Solution>,
}

/// States that one player wins. The other can leave them only for an earlier region.
pub(super) struct Region {
    pub(super) player: Player,
    /// The subgame from which it was taken.
    pub(super) moves: Bdd,
    /// Either one leg with a seed, or legs with targets that are visited in turn for ever.
    pub(super) legs: Vec<Leg>,
}

pub(crate) struct Solution {
    won: [Bdd; 2],
    pub(super) regions: Vec<Region>,
}

impl Solution {
    pub(super) fn won(&self, player: Player) -> &Bdd {
        &self.won[player as usize]
    }

    fn add(&mut self, states: &Bdd, region: Region) {
        self.won[region.player as usize] |= states;
        self.regions.push(region);
    }
}

impl MoveOrder {
    /// The attractor of `player` in the subgame `moves`.
    pub(super) fn attract(
        &self,
        arena: &Arena,
        player: Player,
        moves: &Bdd,
        target: &Bdd,
        seed: &Bdd,
    ) -> Attractor {
        // A half is a state with the signals of the first turn.
        let halves = moves.exists(&self.signals[1]);
        let domain = halves.exists(&self.signals[0]);
        // The controllable predecessor for one turn: the positions of `from` in which some choice
        // is good if the turn is the player's, and otherwise every choice.
        let force = |turn: usize, from: &Bdd, choices: &Bdd, good: &Bdd| {
            if self.players[turn] == player {
                choices.and_exists(good, &self.signals[turn])
            } else {
                from - &choices.and_exists(&!good, &self.signals[turn])
            }
        };
        let (mut states, mut rings) = (seed.clone(), Vec::new());
        loop {
            let good = target | &arena.entering(&states);
            let good_halves = force(1, &halves, moves, &good);
            let more = &states | &force(0, &domain, &halves, &good_halves);
            rings.push(if self.players[1] == player { good.clone() } else { good_halves.clone() });
            if more == states {
                let mut rest = &(moves - &states) - &good_halves;
                if self.players[1] != player {
                    rest = &rest - &good;
                }
                let (target, seed) = (target.clone(), seed.clone());
                return Attractor { target, seed, states, rings, rest };
            }
            states = more;
        }
    }
}

impl Arena {
    /// The states from which some word within the subgame `moves` meets an objective.
    pub(super) fn possible(&self, objective: usize, moves: &Bdd) -> Bdd {
        Zielonka::new(self, &self.solitaire(), objective).solve(moves).won(Player::System).clone()
    }
}

pub(super) struct Zielonka<'a> {
    arena: &'a Arena,
    turns: &'a MoveOrder,
    objective: &'a Objective,
    solved: FxHashMap<Bdd, Arc<Solution>>,
}

impl<'a> Zielonka<'a> {
    pub(super) fn new(arena: &'a Arena, turns: &'a MoveOrder, objective: usize) -> Self {
        Zielonka {
            arena,
            turns,
            objective: &arena.objectives[objective],
            solved: FxHashMap::default(),
        }
    }

    /// Who wins each state of the subgame `moves`.
    pub(super) fn solve(&mut self, moves: &Bdd) -> Arc<Solution> {
        if let Some(known) = self.solved.get(moves) {
            return known.clone();
        }
        let solution = Arc::new(self.solve_until(moves, &self.arena.manager().constant(false)));
        self.solved.insert(moves.clone(), solution.clone());
        solution
    }

    /// The same, but it stops as soon as the environment wins one of the `vital` states.
    pub(super) fn solve_until(&mut self, moves: &Bdd, vital: &Bdd) -> Solution {
        let (arena, turns) = (self.arena, self.turns);
        let nothing = arena.manager().constant(false);
        let mut solution = Solution { won: [nothing.clone(), nothing.clone()], regions: vec![] };
        let mut moves = moves.clone();
        while !moves.is_false() {
            let (favourite, children) = self.children(&moves);
            let (player, before, mut legs) = (favourite.other(), moves.clone(), Vec::new());
            for target in children {
                let attractor = turns.attract(arena, favourite, &moves, &target, &nothing);
                let inner = self.solve(&attractor.rest);
                if inner.won(player).is_false() {
                    legs.push(Leg { attractor, inner });
                    continue;
                }
                let attractor = turns.attract(arena, player, &moves, &nothing, inner.won(player));
                let (states, rest) = (attractor.states.clone(), attractor.rest.clone());
                let legs = vec![Leg { attractor, inner }];
                solution.add(&states, Region { player, moves, legs });
                moves = rest;
                if moves.is_false() || solution.won(Player::Environment).meets(vital) {
                    return solution;
                }
            }
            if moves == before {
                let states = moves.exists(&turns.signals[1]).exists(&turns.signals[0]);
                solution.add(&states, Region { player: favourite, moves, legs });
                break;
            }
        }
        solution
    }

    /// The favourite of a subgame, and for each minimal set of colours without which the other
    /// player wins, the moves that have one of them.
    fn children(&self, moves: &Bdd) -> (Player, impl Iterator<Item = Bdd> + use<'a>) {
        let (manager, objective) = (self.arena.manager(), self.objective);
        let (present, absent): (Vec<_>, Vec<_>) =
            objective.colours.iter().partition(|(colour, _)| colour.meets(moves));
        let wins = objective.wins.restrict(&manager.cube(absent.iter().map(|it| (*it.1, true))));
        let (favourite, mut upsets) = match wins.eval(|_| false) {
            true => (Player::System, !&wins),
            false => (Player::Environment, wins),
        };
        let children = std::iter::from_fn(move || {
            // The least valuation is a minimal one.
            let values = upsets.pick()?;
            let dropped = || present.iter().filter(|(_, var)| values[var.index()]);
            upsets = &upsets - &manager.cube(dropped().map(|(_, var)| (**var, true)));
            Some(manager.any(dropped().map(|(colour, _)| (*colour).clone())))
        });
        (favourite, children)
    }
}

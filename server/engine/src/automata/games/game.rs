//! The contract of a spec as a solved game.

use std::cell::OnceCell;

use itertools::{Either, Itertools};
use ltlskel_bdd::Bdd;
use ltlskel_model::{Role, Spec, Timing};

use super::arena::{Arena, MoveOrder, Player};
use super::monitor::{Monitor, Patterns};
use super::zielonka::{Solution, Zielonka};
use crate::schedule::Context;
use crate::schedule::portfolio::{OrderPolicy, with_some_layout};

/// The objectives of a [`Game`], by their place in its arena.
pub(super) const CONTRACT: usize = 0;
pub(super) const ASSUMPTIONS: usize = 1;
pub(super) const RUNS: usize = 2;

/// Whether `spec` has an implementation. It gives up at the limits of the budget in force.
///
/// Calls on similar specs should share their `patterns`.
pub(crate) fn is_realizable(spec: &Spec, patterns: &mut Patterns, context: Context) -> bool {
    let (formulas, contract) = spec.contract();
    let monitor = Monitor::new(spec, &formulas, &[&[contract]], patterns, context);
    Game::solve(monitor, spec.timing, OrderPolicy::Fixed, context).is_won()
}

/// A solved game. Where the environment wins, the solution may leave out other states.
pub(crate) struct Game {
    pub(super) monitor: Monitor,
    pub(super) arena: Arena,
    pub(super) timing: Timing,
    pub(super) turns: MoveOrder,
    pub(super) solution: Solution,
    /// The fair solution, once it has been looked for.
    pub(super) fair: OnceCell<Option<Solution>>,
}

impl Game {
    /// The game of `spec`, with all three objectives.
    pub(crate) fn new(spec: &Spec, patterns: &mut Patterns, context: Context) -> Game {
        Game::under(OrderPolicy::Fixed, spec, patterns, context)
    }

    /// The same under a choice of variable orders. Its strategies depend on the order.
    pub(crate) fn under(
        orders: OrderPolicy,
        spec: &Spec,
        patterns: &mut Patterns,
        context: Context,
    ) -> Game {
        let (mut formulas, contract) = spec.contract();
        let (mut assumed, promised): (Vec<_>, Vec<_>) =
            spec.statements.iter().partition_map(|it| match it.role {
                Role::Assumption => Either::Left(it.formula),
                Role::Guarantee { promise, .. } => Either::Right(promise),
            });
        assumed.extend(spec.bookkeeping.iter().map(|&id| spec.statement(id).formula));
        let [assumed, promised] = [assumed, promised].map(|parts| formulas.all(parts));
        let roots: [&[_]; 3] = [&[contract], &[assumed], &[assumed, promised]];
        let monitor = Monitor::new(spec, &formulas, &roots, patterns, context);
        Game::solve(monitor, spec.timing, orders, context)
    }

    fn solve(monitor: Monitor, timing: Timing, orders: OrderPolicy, context: Context) -> Game {
        let play = |layout| {
            let arena = Arena::new(&monitor, layout, context);
            let turns = arena.turns(timing);
            let solution = Zielonka::new(&arena, &turns, CONTRACT)
                .solve_until(&arena.manager().constant(true), &arena.initial);
            (arena, turns, solution)
        };
        let (arena, turns, solution) =
            with_some_layout(&monitor.latches.tableau, orders, context, play);
        Game { monitor, arena, timing, turns, solution, fair: OnceCell::new() }
    }

    pub(crate) fn is_won(&self) -> bool {
        self.solution.won(Player::System).meets(&self.arena.initial)
    }

    /// The states from which some word within the subgame `moves` meets an objective.
    pub(super) fn possible(&self, objective: usize, moves: &Bdd) -> Bdd {
        self.arena.possible(objective, moves)
    }

    /// The states from which a run starts within the subgame `moves`.
    pub(super) fn live(&self, moves: &Bdd) -> Bdd {
        self.possible(RUNS, moves)
    }

    /// The subgame in which the system never lets the environment win.
    pub(super) fn winning_moves(&self) -> Bdd {
        let (manager, player) = (self.arena.manager(), Player::Environment);
        let (nothing, lost) = (manager.constant(false), self.solution.won(player));
        self.turns.attract(&self.arena, player, &manager.constant(true), &nothing, lost).rest
    }
}

//! Whether the system can win without making the environment break its assumptions.
//!
//! A *foul* is a choice of outputs after which the assumptions cannot hold, where another choice
//! left them a way. A state is *barren* if they could still hold from it, but not on any play of the
//! moves that are left. A system that leaves the environment a way to keep its assumptions avoids
//! both, so if it loses without them, there is no such system.
//!
//! The spec's [bookkeeping](ltlskel_model::Spec::bookkeeping) counts with the assumptions here, so
//! a lie in a monitor is no way to keep them.

use ltlskel_model::Timing;

use super::arena::Player;
use super::game::{ASSUMPTIONS, CONTRACT, Game};
use super::zielonka::{Solution, Zielonka};

impl Game {
    /// A way for the system to win that avoids fouls and barren states; `None` where there is none.
    pub(crate) fn fair_solution(&self) -> Option<&Solution> {
        self.fair.get_or_init(|| self.solve_fairly()).as_ref()
    }

    fn solve_fairly(&self) -> Option<Solution> {
        let (arena, turns, alphabet) = (&self.arena, &self.turns, &self.arena.alphabet);
        let keepable = self.possible(ASSUMPTIONS, &arena.manager().constant(true));
        let mut keeping = arena.entering(&keepable);
        if self.timing == Timing::Moore {
            keeping = keeping.exists(&alphabet.input_set);
        }
        let fouls = &keeping.exists(&alphabet.output_set) - &keeping;
        let mut solver = Zielonka::new(arena, turns, CONTRACT);
        let mut moves = self.winning_moves();
        let mut barren = arena.manager().constant(false);
        loop {
            moves = turns.attract(arena, Player::Environment, &moves, &fouls, &barren).rest;
            let solution = solver.solve_until(&moves, &arena.initial);
            let won = solution.won(Player::System);
            if !won.meets(&arena.initial) {
                return None;
            }
            barren = solution.won(Player::Environment).clone();
            if barren.is_false() {
                barren = &(won & &keepable) - &self.live(&moves);
            }
            if barren.is_false() {
                return Some(solution);
            }
        }
    }
}

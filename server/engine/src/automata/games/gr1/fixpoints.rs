//! The triple fixpoint that solves a GR(1) game.
//!
//! `Z` is the greatest set in which, for each guarantee `Js`, every position is in
//! `μY. ⋁ νX. (Js & cpre Z) | cpre Y | (!Je & cpre X)`, with one disjunct for each assumption `Je`.
//! `Z` always contains the winning region, so the inner sets are kept within it, and the game is lost
//! as soon as the start is.
//!
//! Bloem, Jobstmann, Piterman, Pnueli and Sa'ar, "Synthesis of Reactive(1) Designs", 2012. Firman,
//! Maoz and Ringert, "Performance Heuristics for GR(1) Synthesis and Related Algorithms", 2020.

use ltlskel_bdd::Bdd;
use ltlskel_model::StatementId;

use super::game::{Board, Gr1Game};
use crate::automata::symbolic::fixpoint;

impl Gr1Game {
    /// Whether the system wins if it owes only the guarantees that `keep` accepts.
    pub(crate) fn is_won(&self, keep: impl Fn(StatementId) -> bool) -> bool {
        self.board(keep).narrow(&mut self.manager().constant(true))
    }
}

/// The game on all guarantees, whose solution goes on from where it was stopped.
pub(crate) struct Gr1Solver {
    pub(crate) game: Box<Gr1Game>,
    z: Bdd,
}

impl Gr1Solver {
    pub(crate) fn new(game: Gr1Game) -> Gr1Solver {
        Gr1Solver { z: game.manager().constant(true), game: Box::new(game) }
    }

    pub(crate) fn is_won(&mut self) -> bool {
        self.game.board(|_| true).narrow(&mut self.z)
    }
}

impl Board<'_> {
    /// The positions from which the system wins without leaving `z`; `None` if it cannot start there.
    pub(super) fn winning_region(&self, mut z: Bdd) -> Option<Bdd> {
        self.narrow(&mut z).then_some(z)
    }

    /// Shrinks `z` to those positions, and tells whether the system can start there. Wherever this
    /// is stopped, `z` still contains them.
    fn narrow(&self, z: &mut Bdd) -> bool {
        let (mut can_start, mut unchanged) = (self.remove_dead_ends(z), 0);
        for goal in self.guarantees.iter().cycle() {
            if !can_start || unchanged == self.guarantees.len() {
                break;
            }
            let y = self.reaching(goal, z);
            if y == *z {
                unchanged += 1;
            } else {
                (*z, unchanged) = (y, 0);
                can_start = self.remove_dead_ends(z);
            }
        }
        can_start
    }

    /// The positions from which the system can answer any inputs that ρe allows by a move to `target`.
    pub(super) fn cpre(&self, target: &Bdd) -> Bdd {
        let answered = self.by_system.of(&target.rename(&self.game.to_next));
        !&self.by_environment.of(&!&answered)
    }

    /// Whether the system can answer any first inputs by a position that breaks θe or is in `z`.
    pub(super) fn can_start_in(&self, z: &Bdd) -> bool {
        let answered = |good: &Bdd| self.openings.and_exists(good, &self.game.answer_set);
        let inputs = &answered(&!&self.assumed_openings) | &answered(z);
        self.game.alphabet.canonical_inputs.is_within(&inputs)
    }

    /// Shrinks `z` to its greatest subset in which the system can stay, and tells whether it can
    /// start there.
    fn remove_dead_ends(&self, z: &mut Bdd) -> bool {
        while self.can_start_in(z) {
            let kept = &*z & &self.cpre(z);
            if kept == *z {
                return true;
            }
            *z = kept;
        }
        false
    }

    /// The positions from which the system, without leaving `z`, can force a visit to `goal` or keep
    /// an assumption false for ever. It must be able to stay in `z`, so `cpre Z` need not be computed.
    pub(super) fn reaching(&self, goal: &Bdd, z: &Bdd) -> Bdd {
        let mut y = goal & z;
        loop {
            // Plain attraction is far cheaper than a round through the assumptions.
            y = fixpoint(y, |y| if y == z { y.clone() } else { y | &(z & &self.cpre(y)) });
            let before = y.clone();
            for assumption in &self.assumptions {
                if y == *z {
                    return y;
                }
                let shrink = |x: &Bdd| if *x == y { y.clone() } else { &y | &(x & &self.cpre(x)) };
                y = fixpoint(&y | &(z - assumption), shrink);
            }
            if y == before {
                return y;
            }
        }
    }
}

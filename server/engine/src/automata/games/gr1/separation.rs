//! Whether a Spectra spec is well-separated, as Maoz and Ringert define it ("On Well-Separation of
//! GR(1) Specifications", 2016), for a system that keeps θs and ρs.
//!
//! It is not if θe is false, or if the system wins the game with `Js = false` from a reachable
//! position. That game need not be solved. Its least fixpoint starts from the *dead ends*, where ρe
//! allows no inputs, and the *traps*, where the system can keep one `Je` false for ever. No move
//! leaves the reachable positions, so the fixpoint has none of them unless these sets have one.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{Letter, Signal, Spec, StatementId, Trace};

use super::game::{Board, Gr1Game};
use crate::automata::games::separation::{Weakness, decisive_signals, least_letter};
use crate::automata::symbolic::{Image, fixpoint};

pub(crate) struct Gr1Weakness<'a> {
    spec: &'a Spec,
    board: Board<'a>,
    successors: Image,
    /// The positions that are first reached at step 0, 1, …, as far as the search went.
    layers: Vec<Bdd>,
    failure: Failure,
}

enum Failure {
    /// θe is false.
    NoStart,
    /// The last layer has a dead end.
    DeadEnd,
    /// No dead end is reachable, but a trap for the justice of this assumption is.
    Trap(StatementId),
}

impl<'a> Gr1Weakness<'a> {
    /// `None` where `spec` is well-separated. The circuit of `game` must tell its assumptions apart.
    pub(crate) fn find(spec: &'a Spec, game: &'a Gr1Game) -> Option<Self> {
        let (board, successors) = (game.board(|_| true), game.successors(|_| true));
        let mut found =
            Gr1Weakness { spec, board, successors, layers: Vec::new(), failure: Failure::NoStart };
        if !found.board.can_be_opened() {
            return Some(found);
        }
        let first = &found.board.assumed_openings & &found.board.openings;
        let (dead_ends, everything) = (found.board.dead_ends(), game.manager().constant(true));
        let has_justice = !game.circuit.environment.justice.is_empty();
        if dead_ends.is_false() && !has_justice {
            return None;
        }
        found.layers = found.search(game.alphabet.canonical(&first), &everything, &dead_ends);
        if found.layers.last()?.meets(&dead_ends) {
            return Some(Gr1Weakness { failure: Failure::DeadEnd, ..found });
        }
        let reached = found.reached();
        let (starved, _) = game.circuit.assumptions.iter().find(|(_, assumed)| {
            let justice = game.functions(assumed.justice.iter().copied());
            justice.iter().any(|goal| !found.board.trap(&reached - goal).is_false())
        })?;
        Some(Gr1Weakness { failure: Failure::Trap(*starved), ..found })
    }

    fn reached(&self) -> Bdd {
        self.board.game.manager().any(self.layers.iter().cloned())
    }

    fn after(&self, positions: &Bdd) -> Bdd {
        self.successors.of(positions).rename(&self.board.game.to_current)
    }

    /// The layers of a breadth-first search from `start` inside `within`, up to the first that meets `goal`.
    fn search(&self, start: Bdd, within: &Bdd, goal: &Bdd) -> Vec<Bdd> {
        let (mut frontier, mut layers) = (&start & within, Vec::new());
        let mut unseen = within.clone();
        while !frontier.is_false() {
            layers.push(frontier.clone());
            if frontier.meets(goal) {
                break;
            }
            unseen = &unseen - &frontier;
            frontier = &self.after(&frontier) & &unseen;
        }
        layers
    }

    /// The least letter of `positions`, and one position that has it.
    fn pick(&self, positions: &Bdd) -> (Letter, Bdd) {
        let game = self.board.game;
        let (letter, rest) = least_letter(&game.alphabet, positions);
        let values = rest.pick().expect("there is a position to pick");
        let latches = game.latch_vars().map(|var| (var, values[var.index()]));
        (letter, &rest & &game.manager().cube(latches))
    }

    /// The letters of a path through `layers`, from the first to the nearest that meets `goal`.
    fn path(&self, layers: &[Bdd], goal: &Bdd) -> Vec<Letter> {
        let length = layers.iter().position(|it| it.meets(goal)).map_or(0, |last| last + 1);
        let (mut wanted, mut letters) = (goal.clone(), Vec::new());
        for layer in layers[..length].iter().rev() {
            let (letter, position) = self.pick(&(layer & &wanted));
            wanted = self.board.predecessors(&position);
            letters.push(letter);
        }
        letters.reverse();
        letters
    }

    /// The reachable part of a trap, under the assumptions that the board now has.
    fn reached_trap(&self) -> Option<Bdd> {
        let reached = self.reached();
        let mut traps =
            self.board.assumptions.iter().map(|goal| &self.board.trap(!goal) & &reached);
        traps.find(|trap| !trap.is_false())
    }

    /// A lasso whose cycle lies in `trap`, in which every position must have a successor.
    fn lasso(&self, trap: &Bdd) -> Trace<Letter> {
        let nearest = self.layers.iter().find(|it| it.meets(trap));
        let mut candidates = nearest.expect("the trap is reachable") & trap;
        let mut stride = 1;
        loop {
            let (_, position) = self.pick(&candidates);
            let layers = self.search(self.after(&position), trap, &position);
            if layers.iter().any(|it| it.meets(&position)) {
                let (mut steps, mut cycle) =
                    (self.path(&self.layers, &position), self.path(&layers, &position));
                // Both paths end in `position`, with which the cycle is to start.
                steps.pop();
                cycle.rotate_right(1);
                return Trace { steps, cycle };
            }
            // No path leads back, so each layer is nearer to a cycle. A near one keeps the lasso short.
            candidates =
                layers[..stride.min(layers.len())].last().expect("a trap has no dead end").clone();
            stride = stride.saturating_mul(2);
        }
    }
}

impl Weakness for Gr1Weakness<'_> {
    fn suspects(&self) -> Vec<StatementId> {
        let assumptions = self.board.game.circuit.assumptions.iter();
        let suspects = assumptions.filter(|(id, assumed)| match self.failure {
            Failure::NoStart => assumed.justice.is_empty(),
            Failure::DeadEnd => !assumed.transitions.is_empty(),
            Failure::Trap(starved) => *id == starved || !assumed.transitions.is_empty(),
        });
        suspects.map(|it| it.0).collect()
    }

    fn can_break(&mut self, assumptions: &[StatementId]) -> bool {
        self.board.assume(|id| assumptions.contains(&id));
        match self.failure {
            Failure::NoStart => !self.board.can_be_opened(),
            Failure::DeadEnd => self.layers[self.layers.len() - 1].meets(&self.board.dead_ends()),
            Failure::Trap(_) => self.reached_trap().is_some(),
        }
    }

    fn play(&mut self, assumptions: &[StatementId]) -> (Trace<Letter>, Vec<Signal>) {
        self.board.assume(|id| assumptions.contains(&id));
        let goal = match self.failure {
            Failure::NoStart => return (Trace::default(), Vec::new()),
            Failure::DeadEnd => self.board.dead_ends(),
            Failure::Trap(_) => self.reached_trap().expect("the system can break the assumptions"),
        };
        // In the play, the environment keeps the other assumptions too.
        self.board.assume(|_| true);
        if let Failure::Trap(_) = self.failure {
            return (self.lasso(&goal), Vec::new());
        }
        let game = self.board.game;
        let (last, position) = self.pick(&(&self.layers[self.layers.len() - 1] & &goal));
        let latches = position.exists(&game.alphabet.input_set).exists(&game.alphabet.output_set);
        let canonical = game.alphabet.canonical(&game.canonical_outputs());
        let (signals, escapes) =
            (self.spec.signals().collect_vec(), &(&latches & &canonical) - &goal);
        let decisive = decisive_signals(&game.alphabet, signals, &last, &escapes);
        (Trace::finite(self.path(&self.layers, &position)), decisive)
    }
}

impl Board<'_> {
    fn can_be_opened(&self) -> bool {
        self.assumed_openings.meets(&self.game.alphabet.canonical_inputs)
    }

    fn dead_ends(&self) -> Bdd {
        !&self.by_environment.of(&self.game.manager().constant(true))
    }

    /// The greatest subset of `positions` in which the system can stay.
    fn trap(&self, positions: Bdd) -> Bdd {
        fixpoint(positions, |kept| kept & &self.cpre(kept))
    }

    fn predecessors(&self, positions: &Bdd) -> Bdd {
        self.by_environment.of(&self.by_system.of(&positions.rename(&self.game.to_next)))
    }
}

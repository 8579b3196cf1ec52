//! Where the implementations of a GR(1) contract can go.
//!
//! As in [the general game](crate::automata::games::histories), these are the paths that stay in the
//! winning region, and in positions from which a run goes on.

use ltlskel_model::{StatementId, ValueSet};

use super::game::Gr1Game;

impl Gr1Game {
    /// Whether the game knows all that a run satisfies, as [`Self::reached_values`] needs.
    pub(crate) fn has_all_assumptions(&self) -> bool {
        self.circuit.has_all_assumptions
    }

    /// For each output, its values in the histories that start a run and that some implementation
    /// can produce, where only the guarantees that `keep` accepts count. `None` where there is none.
    pub(crate) fn reached_values(
        &self,
        keep: impl Fn(StatementId) -> bool,
    ) -> Option<Vec<ValueSet>> {
        let (board, everything) = (self.board(&keep), self.manager().constant(true));
        let won = board.winning_region(everything.clone())?;
        let goals = [&board.assumptions[..], &board.guarantees].concat();
        let allowed = &won & &board.recurring(everything, &goals, &board.by_system);

        let first = self.alphabet.canonical(&(&board.assumed_openings & &board.openings));
        let (successors, mut reached) = (self.successors(&keep), &first & &allowed);
        let mut frontier = reached.clone();
        while !frontier.is_false() {
            frontier = &(&successors.of(&frontier).rename(&self.to_current) & &allowed) - &reached;
            reached |= &frontier;
        }
        (!reached.is_false()).then(|| self.alphabet.output_values(&reached))
    }
}

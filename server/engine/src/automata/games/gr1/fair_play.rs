//! Whether the system can win a GR(1) game without making the environment break its assumptions.
//!
//! The definitions are those of [the general game](crate::automata::games::fair_play). Here a foul
//! shows in the position that it leads to, so both fouls and barren positions are taken out of `Z`.

use ltlskel_bdd::Bdd;

use super::game::{Board, Gr1Game};
use crate::automata::symbolic::{Image, fixpoint};

impl Gr1Game {
    /// `None` where the spec has assumptions that the game leaves out, as no guarantee relies on them.
    pub(crate) fn can_be_won_fairly(&self) -> Option<bool> {
        self.circuit.has_all_assumptions.then(|| self.board(|_| true).fair_region().is_some())
    }
}

impl Board<'_> {
    fn fair_region(mut self) -> Option<Bdd> {
        let game = self.game;
        let everything = game.manager().constant(true);
        let keepable = self.recurring(everything, &self.assumptions, &game.answers([]));
        let without_fouls = |keeping: &Bdd| {
            let could_keep =
                keeping.and_exists(&game.canonical_outputs(), &game.alphabet.output_set);
            could_keep.implies(keeping)
        };
        self.openings &= &without_fouls(&(&self.assumed_openings & &keepable));
        let goals = [&self.assumptions[..], &self.guarantees].concat();
        let mut allowed = without_fouls(&keepable);
        loop {
            let won = self.winning_region(allowed)?;
            let hopeful = &won & &keepable;
            let barren = &hopeful - &self.recurring(hopeful.clone(), &goals, &self.by_system);
            if barren.is_false() {
                return Some(won);
            }
            allowed = &won - &barren;
        }
    }

    /// The positions of `within` from which a path in it keeps to ρe and to `answers`, and visits each
    /// of `goals` infinitely often (Emerson and Lei).
    fn recurring(&self, within: Bdd, goals: &[Bdd], answers: &Image) -> Bdd {
        let predecessors =
            |target: &Bdd| self.by_environment.of(&answers.of(&target.rename(&self.game.to_next)));
        fixpoint(within, |fair| {
            let mut fair = fixpoint(fair.clone(), |kept| kept & &predecessors(kept));
            for goal in goals {
                let grow = |reach: &Bdd| match *reach == fair {
                    true => fair.clone(),
                    false => reach | &(&fair & &predecessors(reach)),
                };
                fair = fixpoint(&fair & goal, grow);
            }
            fair
        })
    }
}

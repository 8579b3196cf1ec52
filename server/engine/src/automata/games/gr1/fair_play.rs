//! Whether the system can win a GR(1) game without making the environment break its assumptions.
//!
//! The definitions are those of [the general game](crate::automata::games::fair_play). Fouls are
//! taken out of the system's relation, and barren positions out of `Z`. An answer is *honest* if it
//! keeps the spec's [bookkeeping](ltlskel_model::Spec::bookkeeping). Only honest answers count as
//! ways to keep the assumptions, so a lie in a monitor is none.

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
    pub(super) fn fair_region(mut self) -> Option<Bdd> {
        let game = self.game;
        let everything = game.manager().constant(true);
        let guarantees = &game.circuit.guarantees;
        let bookkeeping = || {
            let own = guarantees.iter().filter(|it| game.circuit.bookkeeping.contains(&it.0));
            own.map(|it| &it.1)
        };
        let honest_answers =
            game.answers(bookkeeping().flat_map(|it| &it.transitions).copied(), None);
        let keepable = self.recurring(everything.clone(), &self.assumptions, &honest_answers);

        let keeping = &self.assumed_openings & &keepable;
        let honest_openings = game.openings(bookkeeping().map(|it| it.initial));
        self.openings &= &honest_openings.and_exists(&keeping, &game.answer_set).implies(&keeping);
        let keeping = keepable.rename(&game.to_next);
        let no_foul = honest_answers.of(&keeping).implies(&keeping);
        let rules = guarantees.iter().flat_map(|it| &it.1.transitions).copied();
        self.by_system = game.answers(rules, Some(no_foul));

        let goals = [&self.assumptions[..], &self.guarantees].concat();
        let mut allowed = everything;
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
    pub(super) fn recurring(&self, within: Bdd, goals: &[Bdd], answers: &Image) -> Bdd {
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

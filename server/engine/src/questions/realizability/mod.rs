//! Whether the spec has an implementation, and whether one can play fair.

mod core;

use ltlskel_model::{Conflicts, Event, Question, Realizability, Request, Satisfiability, Spec};

pub(crate) use self::core::unrealizable_core;
use crate::automata::games::{Game, Patterns};
use crate::schedule::Context;

/// Solves the game of `spec`. If the system wins, this reports all that follows at once.
pub(crate) fn solve(spec: &Spec, request: &Request, context: Context) -> (Game, Patterns) {
    // The strategy follows the variable order, which is chosen by steps.
    ltlskel_bdd::start_afresh();
    let mut patterns = Patterns::default();
    let game = Game::new(spec, &mut patterns, context);
    if game.is_won() {
        context.answer(Event::Realizability(Realizability::Realizable { is_fair: None }));
        // Every play of an implementation is a run, unless it breaks an assumption.
        if !spec.has_assumptions() {
            context.answer(Event::Satisfiability(Satisfiability::Satisfiable));
            context.end(Question::Satisfiability, Ok(()));
        }
        if request.asks(Question::Conflict) {
            context.answer(Event::Conflicts(Conflicts::Free));
            context.end(Question::Conflict, Ok(()));
        }
    }
    (game, patterns)
}

/// The system must win `game`. It has no say in assumptions that read no outputs.
pub(crate) fn fairness(spec: &Spec, game: &Game, context: Context) {
    let is_fair =
        spec.assumptions_about_outputs().next().is_none() || game.fair_solution().is_some();
    context.answer(Event::Realizability(Realizability::Realizable { is_fair: Some(is_fair) }));
}

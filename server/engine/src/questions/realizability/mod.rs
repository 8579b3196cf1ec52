//! Whether the spec has an implementation, and whether one can play fair.

mod core;

use ltlskel_model::{Conflicts, Event, Question, Realizability, Request, Satisfiability, Spec};

use self::core::first_core;
pub(crate) use self::core::unrealizable_core;
use crate::automata::games::{Game, Gr1Game};
use crate::schedule::Context;
use crate::schedule::portfolio::Decided;

/// Reports who wins the game of `spec`. If the system does, this also reports all that follows at once.
pub(crate) fn report_winner(spec: &Spec, request: &Request, game: &Decided, context: Context) {
    if !game.is_won() {
        let core = first_core(spec);
        context.answer(Event::Realizability(Realizability::Unrealizable(core)));
        return context.answer(Event::Answered(Question::Realizability));
    }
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

/// The system must win `game`. It has no say in assumptions that read no outputs.
pub(crate) fn fairness(spec: &Spec, game: &Game, context: Context) {
    let is_fair =
        spec.assumptions_about_outputs().next().is_none() || game.fair_solution().is_some();
    report_fairness(is_fair, context);
}

/// The same by the GR(1) game. It says whether that could tell.
pub(crate) fn gr1_fairness(spec: &Spec, game: &Gr1Game, context: Context) -> bool {
    let is_fair = match spec.assumptions_about_outputs().next() {
        Some(_) => game.can_be_won_fairly(),
        None => Some(true),
    };
    is_fair.inspect(|&is_fair| report_fairness(is_fair, context)).is_some()
}

fn report_fairness(is_fair: bool, context: Context) {
    context.answer(Event::Realizability(Realizability::Realizable { is_fair: Some(is_fair) }));
}

//! An implementation: the system's strategy as a machine.

use std::sync::Arc;

use ltlskel_model::{Event, Question, Spec, Synthesis};

use super::implementations::find_skeletons;
use crate::automata::games::Game;
use crate::schedule::Context;
use crate::schedule::methods::BRIEF_SYNTHESIS;

/// The system must win `game`, which is that of `spec`.
pub(crate) fn answer(spec: &Spec, game: &Game, synthesis: Synthesis, context: Context) {
    let report = |implementation| context.answer(Event::Implementation(Arc::new(implementation)));
    let list = || {
        let machine = game.machine(spec.assumptions_about_outputs().next().is_some(), context);
        let shown = Vec::from_iter(spec.shown_outputs());
        if shown.len() < spec.outputs.len() { machine.minimise(&shown) } else { machine }
    };
    if synthesis == Synthesis::Brief {
        return context.attempt(&BRIEF_SYNTHESIS, || game.unmarked(&list())).map_or((), report);
    }
    let machine = list();
    report(game.unmarked(&machine));
    if synthesis == Synthesis::Marked {
        context.answer(Event::Answered(Question::Synthesis));
        let (automaton, wanted) = (game.histories(context), vec![spec.shown_outputs().collect()]);
        find_skeletons(spec, automaton.as_ref(), wanted, context, &mut |skeleton| {
            report(game.marked(&machine, &skeleton, context));
        });
    }
}

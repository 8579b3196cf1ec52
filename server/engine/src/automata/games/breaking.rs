//! Whether further assumptions let the system make the environment fail where it could not before.

use ltlskel_model::{Assumption, FormulaId, Formulas, Spec, Timing};

use super::arena::{Arena, Player};
use super::monitor::{Monitor, Patterns};
use super::zielonka::Zielonka;
use crate::automata::symbolic::fixpoint;
use crate::schedule::Context;
use crate::schedule::portfolio::{OrderPolicy, with_some_layout};

/// The objectives of the arena, by their places.
const BREAKS_OLD: usize = 0;
const BREAKS_ALL: usize = 1;
const KEEPS_ALL: usize = 2;

/// Whether, after some history, the system can force a breach of `added` alone, or of all
/// assumptions where it could not force one of those of `spec`. It may not lie in the bookkeeping.
pub(crate) fn can_break_more(
    spec: &Spec,
    added: &[Assumption],
    patterns: &mut Patterns,
    context: Context,
) -> bool {
    let mut formulas = spec.formulas.clone();
    let added = Vec::from_iter(added.iter().map(|it| it.copy_to(&mut formulas)));
    let added = formulas.all(added);
    let assumed = formulas.all(spec.assumptions().map(|id| spec.statement(id).formula));
    let mut bases = vec![formulas.constant(true), assumed];
    bases.dedup();
    bases
        .into_iter()
        .any(|old| can_break_beside(spec, &mut formulas, [old, added], patterns, context))
}

fn can_break_beside(
    spec: &Spec,
    formulas: &mut Formulas,
    [old, added]: [FormulaId; 2],
    patterns: &mut Patterns,
    context: Context,
) -> bool {
    let honest = formulas.all(spec.bookkeeping.iter().map(|&id| spec.statement(id).formula));
    let all = formulas.all([old, added]);
    let [not_old, not_all] = [old, all].map(|it| formulas.negation(it));
    let roots: [&[_]; 3] = [&[honest, not_old], &[honest, not_all], &[honest, all]];
    let monitor = Monitor::new(spec, formulas, &roots, patterns, context);
    with_some_layout(&monitor.latches.tableau, OrderPolicy::Fixed, context, |layout| {
        let arena = Arena::new(&monitor, layout, context);
        let (alphabet, anything) = (&arena.alphabet, arena.manager().constant(true));
        let won = |turns, objective| {
            Zielonka::new(&arena, turns, objective).solve(&anything).won(Player::System).clone()
        };
        let (turns, solitaire) = (arena.turns(spec.timing), arena.solitaire());
        let exposed = &won(&turns, BREAKS_ALL) - &won(&turns, BREAKS_OLD);
        let keepable = won(&solitaire, KEEPS_ALL);
        let mut at_risk = &exposed & &keepable;
        if spec.timing == Timing::Mealy {
            // The inputs of a step may be blameless, and the outputs then leave no way on.
            let blameless = arena.entering(&keepable).exists(&alphabet.output_set);
            let fouls = blameless.and_exists(&arena.entering(&exposed), &alphabet.output_set);
            at_risk |= &fouls.exists(&alphabet.input_set);
        }
        let grow = |states: &_| {
            states
                | &arena.entering(states).exists(&alphabet.output_set).exists(&alphabet.input_set)
        };
        fixpoint(at_risk, grow).meets(&arena.initial)
    })
}

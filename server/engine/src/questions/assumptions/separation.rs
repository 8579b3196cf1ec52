//! Whether the spec is well-separated, and if not, a minimal set of assumptions and a play.
//!
//! A Spectra spec is held to Spectra's own definition, which is about the positions of its game. Any
//! other is held to one about histories, which does not depend on how a formula is written.

use std::cell::RefCell;

use itertools::Itertools;
use ltlskel_model::{
    Breach, Event, Notation, Play, Question, Request, Separation, Signal, Spec, Standing,
    StatementId,
};

use crate::automata::games::{Gr1Circuit, Gr1Game, Gr1Weakness, LtlWeakness, Weakness};
use crate::minimal_subset::minimal_subset;
use crate::questions::verdicts::Runs;
use crate::schedule::Context;
use crate::schedule::methods::{
    BREACH_CORE, BREACH_PLAY, BRIEF_SEPARATION, SEPARATION, SEPARATION_ALONE,
};

pub(crate) fn answer(spec: &Spec, request: &Request, runs: Option<&Runs>, context: Context) {
    let report_well_separated = || context.answer(Event::Separation(Separation::WellSeparated));
    // An environment that reads no outputs can follow a run. In Spectra, a dead end counts even so.
    let is_on_its_own =
        spec.notation() != Notation::Spectra && spec.assumptions_about_outputs().next().is_none();
    if !spec.has_assumptions() || (is_on_its_own && runs.and_then(Runs::exist) == Some(true)) {
        return report_well_separated();
    }
    ltlskel_bdd::start_afresh();
    // Guarantees only hold the system back, so what it cannot break without them is safe.
    let unbound = || with_weakness(spec, &spec.bookkeeping, context, |found| found.is_none());
    if context.run(&SEPARATION_ALONE, unbound) == Ok(true) {
        return report_well_separated();
    }
    let is_required = request.requires(Question::WellSeparation);
    let guarantees = if is_on_its_own { Vec::new() } else { spec.guarantees().collect() };
    context.attempt(if is_required { &SEPARATION } else { &BRIEF_SEPARATION }, || {
        with_weakness(spec, &guarantees, context, |found| match found {
            Some(weakness) => explain(spec, weakness, context),
            None => report_well_separated(),
        });
    });
}

/// Gives `then` a weakness of the assumptions, if they have one where the system owes only `guarantees`.
fn with_weakness<T>(
    spec: &Spec,
    guarantees: &[StatementId],
    context: Context,
    then: impl FnOnce(Option<&mut dyn Weakness>) -> T,
) -> T {
    match Gr1Circuit::of_spectra_safety(spec, guarantees, context.tuning) {
        Some(circuit) => {
            let game = Gr1Game::new(circuit, context);
            then(Gr1Weakness::find(spec, &game).as_mut().map(|it| it as _))
        }
        None => then(LtlWeakness::find(spec, guarantees, context).as_mut().map(|it| it as _)),
    }
}

/// Reports the verdict at once, and then the breach.
fn explain(spec: &Spec, weakness: &mut dyn Weakness, context: Context) {
    let report = |breach: &Breach| {
        context.answer(Event::Separation(Separation::Breakable(breach.clone())));
    };
    let assumptions = weakness.suspects();
    let mut breach = Breach { assumptions, minimal: false, play: None, decisive: Vec::new() };
    report(&breach);
    context.answer(Event::Answered(Question::WellSeparation));

    let smallest = RefCell::new(breach.assumptions.clone());
    let shrink = || {
        let keep = |smaller: &[StatementId]| *smallest.borrow_mut() = smaller.to_vec();
        minimal_subset(breach.assumptions.clone(), |some| weakness.can_break(some), keep)
    };
    breach.minimal = context.attempt(&BREACH_CORE, shrink).is_some();
    breach.assumptions = smallest.into_inner();
    report(&breach);

    let play = context.attempt(&BREACH_PLAY, || weakness.play(&breach.assumptions));
    if let Some((trace, decisive)) = play {
        let signals = signals_behind(spec, &breach.assumptions);
        report(&Breach {
            play: Some(Play { signals, trace, is_cornered: false }),
            decisive,
            ..breach
        });
    }
}

/// The signals that `assumptions` read, also through the state of a pattern.
fn signals_behind(spec: &Spec, assumptions: &[StatementId]) -> Vec<Signal> {
    let read = |&id: &StatementId| spec.formulas.signals(spec.statement(id).formula);
    let own = assumptions.iter().flat_map(read).collect_vec();
    let is_own_state = |signal: &Signal| {
        spec.variable(*signal).standing == Standing::Hidden && own.contains(signal)
    };
    let behind = spec.background.iter().map(read).filter(|read| read.iter().any(is_own_state));
    behind.flatten().chain(own.iter().copied()).sorted().dedup().collect()
}

//! Why a spec is unrealizable: a minimal unrealizable core, a play of the environment's
//! counterstrategy, and whether the timing is to blame.
//!
//! Cores are those of Cimatti, Roveri, Schuppan and Tchaltsev, "Diagnostic Information for
//! Realizability", 2008.

use itertools::Itertools;
use ltlskel_bdd::budget::{self, Stopped};
use ltlskel_model::{
    Event, Play, Realizability, Role, Spec, Statement, StatementId, Timing, UnrealizableCore,
};

use crate::automata::games::{Game, Patterns, is_realizable};
use crate::minimal_subset::minimal_subset;
use crate::questions::clash;
use crate::schedule::methods::{CORE_TRIAL, EARLY_PLAY, MEALY_GAME, PLAY};
use crate::schedule::portfolio::Decided;
use crate::schedule::{Context, Rounds};

/// What is known as soon as the game of `spec` is lost.
pub(super) fn first_core(spec: &Spec) -> UnrealizableCore {
    UnrealizableCore {
        statements: spec.guarantees().collect(),
        minimal: false,
        play: None,
        clash: None,
        under_mealy: (spec.timing == Timing::Mealy).then_some(false),
    }
}

/// Reports ever better explanations of why the environment wins `game`, which is that of `spec`.
pub(crate) fn unrealizable_core(
    spec: &Spec,
    game: &Decided,
    patterns: &mut Patterns,
    context: Context,
) {
    let report = |core: &UnrealizableCore| {
        context.answer(Event::Realizability(Realizability::Unrealizable(core.clone())));
    };
    let mut core = first_core(spec);
    if spec.timing == Timing::Moore {
        let mealy = Spec { timing: Timing::Mealy, ..spec.clone() };
        core.under_mealy =
            context.run(&MEALY_GAME, || is_realizable(&mealy, patterns, context)).ok();
        report(&core);
    }

    let background = background(spec, game, patterns, context);
    core.statements.retain(|id| !background.contains(id));
    let guarantees = core.statements.clone();
    let with_background = |ids: &[StatementId]| [ids, background].concat();
    let mut rounds = Rounds::of(&CORE_TRIAL);
    loop {
        let mut undecided = Vec::new();
        let is_lost = |ids: &[StatementId]| {
            let trial = || is_won_with(spec, game, &with_background(ids), patterns, context);
            let is_won = context.run_for(&CORE_TRIAL, rounds.steps, trial);
            undecided.extend(is_won.err());
            is_won == Ok(false)
        };
        let smaller = |ids: &[StatementId]| UnrealizableCore {
            statements: ids.to_vec(),
            play: None,
            clash: None,
            ..core
        };
        let statements =
            minimal_subset(core.statements.clone(), is_lost, |ids| report(&smaller(ids)));
        if statements != core.statements {
            core = smaller(&statements);
        }
        core.minimal = undecided.is_empty();
        report(&core);
        let mut outcome = undecided.first().map_or(Ok(()), |&why| Err(why));
        if core.play.is_none() {
            let part = only(spec, &with_background(&statements));
            let found =
                context.run(if core.minimal { &PLAY } else { &EARLY_PLAY }, || match game {
                    Decided::General(game) if statements == guarantees => play(&part, game),
                    _ => play(&part, &game.game_of_part(&part, patterns, context)),
                });
            outcome = outcome.and(found.map(|play| core.play = Some(play)));
            report(&core);
            if let Some(play) = &core.play {
                core.clash = clash::in_play(spec, &statements, play, context);
                report(&core);
            }
        }
        // Only a trial that lacked steps can fare better in the next round.
        if !undecided.contains(&Stopped::Steps) {
            return outcome.unwrap_or_else(|why| budget::pass_on(why));
        }
        rounds.advance();
    }
}

/// The guarantees that every trial keeps and no core counts. They must not be to blame themselves.
fn background<'a>(
    spec: &'a Spec,
    game: &Decided,
    patterns: &mut Patterns,
    context: Context,
) -> &'a [StatementId] {
    let alone = || is_won_with(spec, game, &spec.background, patterns, context);
    let is_harmless = spec.background.is_empty() || context.run(&CORE_TRIAL, alone) == Ok(true);
    if is_harmless { &spec.background } else { &[] }
}

/// Whether the system wins if it owes only `guarantees`, by the method that decided `game`.
fn is_won_with(
    spec: &Spec,
    game: &Decided,
    guarantees: &[StatementId],
    patterns: &mut Patterns,
    context: Context,
) -> bool {
    match game {
        Decided::General(_) => is_realizable(&only(spec, guarantees), patterns, context),
        Decided::Gr1 { game, .. } => game.is_won(|id| guarantees.contains(&id)),
    }
}

/// `spec` with these guarantees, and the assumptions that they rely on.
fn only(spec: &Spec, core: &[StatementId]) -> Spec {
    let mut part = spec.clone();
    let mut kept = vec![false; spec.statements.len()];
    for &id in core {
        kept[id.index()] = true;
        if let Role::Guarantee { scope, .. } = spec.statement(id).role {
            spec.scopes[scope.index()].iter().for_each(|assumed| kept[assumed.index()] = true);
        }
    }
    let blank = Statement { role: Role::Assumption, formula: part.formulas.constant(true) };
    part.statements.iter_mut().zip(kept).filter(|it| !it.1).for_each(|it| *it.0 = blank);
    part
}

fn play(spec: &Spec, game: &Game) -> Play {
    let guarantees = spec.statements.iter().filter(|statement| !statement.is_assumption());
    let signals = guarantees.flat_map(|statement| spec.formulas.signals(statement.formula));
    game.play_counterstrategy(signals.sorted().dedup().collect())
}

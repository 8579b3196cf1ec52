//! Which game decides a contract, and when to merge the states of a game before listing them.

use ltlskel_bdd::Bdd;
use ltlskel_bdd::budget::{Limit, within};
use ltlskel_model::Spec;

use super::orders::OrderPolicy;
use crate::automata::games::{Game, Gr1Circuit, Gr1Game, Gr1Solver, Patterns};
use crate::schedule::methods::{FEW_LATCHES, GR1_GAME, Method, PLAIN_LISTING, QUICK_GAME};
use crate::schedule::{Context, Shortcut};

/// The game that decided who wins a contract.
pub(crate) enum Decided {
    General(Box<Game>),
    Gr1 { game: Box<Gr1Game>, is_won: bool },
}

impl Decided {
    pub(crate) fn is_won(&self) -> bool {
        match self {
            Decided::General(game) => game.is_won(),
            Decided::Gr1 { is_won, .. } => *is_won,
        }
    }

    /// The orders for further general games on the same spec. Where the GR(1) game had to decide,
    /// the fixed ones have proved poor.
    pub(super) fn orders(&self) -> OrderPolicy {
        match self {
            Decided::General(_) => OrderPolicy::Fixed,
            Decided::Gr1 { .. } => OrderPolicy::FixedThenSifted,
        }
    }

    /// The general game of `part`, which has only some of the statements of the decided spec.
    pub(crate) fn game_of_part(
        &self,
        part: &Spec,
        patterns: &mut Patterns,
        context: Context,
    ) -> Game {
        match self {
            Decided::General(_) => Game::under(self.orders(), part, patterns, context),
            // Either core may get here, so nothing of its earlier work may have a say in the play.
            Decided::Gr1 { .. } => general_game(
                self.orders(),
                part,
                &mut Patterns::default(),
                context.for_third_store(),
            ),
        }
    }

    /// The general game of `spec`, which is solved now if the other decided.
    pub(crate) fn into_general(self, spec: &Spec, context: Context) -> Game {
        let orders = self.orders();
        match self {
            Decided::General(game) => return *game,
            Decided::Gr1 { game, .. } => drop(game),
        }
        general_game(orders, spec, &mut Patterns::default(), context)
    }
}

/// Plays the general game of `spec`, or the GR(1) game where that applies and the other is slow.
pub(crate) fn decide(spec: &Spec, patterns: &mut Patterns, context: Context) -> Decided {
    decide_in_gr1_form(spec, patterns, &mut None, context).unwrap_or_else(|| {
        Decided::General(Box::new(general_game(OrderPolicy::Fixed, spec, patterns, context)))
    })
}

/// The same, but `None` where the GR(1) game does not apply, or lacks memory. If an enclosing limit
/// stops that game, it is left in `unfinished`.
pub(crate) fn decide_in_gr1_form(
    spec: &Spec,
    patterns: &mut Patterns,
    unfinished: &mut Option<Gr1Solver>,
    context: Context,
) -> Option<Decided> {
    if context.tuning.gr1 == Shortcut::Never {
        return None;
    }
    let circuit = Gr1Circuit::of(spec, context.tuning)?;
    let general = || general_game(OrderPolicy::Fixed, spec, patterns, context);
    if context.tuning.gr1 == Shortcut::WhenSlow
        && let Ok(game) = context.run(&QUICK_GAME, general)
    {
        return Some(Decided::General(Box::new(game)));
    }
    let start = || Gr1Solver::new(Gr1Game::new(circuit, context));
    *unfinished = Some(within(Limit::Memory, start).ok()?);
    finish_gr1_game(unfinished, context)
}

/// Goes on with the game in `unfinished`, which stays there only if an enclosing limit stops it.
/// `None` where there is no such game, or it lacks memory.
pub(crate) fn finish_gr1_game(
    unfinished: &mut Option<Gr1Solver>,
    context: Context,
) -> Option<Decided> {
    let solver = unfinished.as_mut()?;
    let outcome = context.run(&GR1_GAME, || solver.is_won());
    let game = unfinished.take()?.game;
    Some(Decided::Gr1 { game, is_won: outcome.ok()? })
}

fn general_game(
    orders: OrderPolicy,
    spec: &Spec,
    patterns: &mut Patterns,
    context: Context,
) -> Game {
    // The strategy follows the variable order, which is chosen by steps.
    ltlskel_bdd::start_afresh();
    Game::under(orders, spec, patterns, context)
}

/// A relation between the states of so many latches, if it is worth finding and found in time.
pub(crate) fn relate_states(
    method: &Method,
    latches: usize,
    context: Context,
    work: impl FnOnce() -> Bdd,
) -> Option<Bdd> {
    match context.tuning.bisimulation {
        Shortcut::Never => None,
        Shortcut::WhenSlow if latches <= FEW_LATCHES => None,
        Shortcut::WhenSlow | Shortcut::First => context.run(method, work).ok(),
    }
}

/// Lists a strategy's states as they are, and only if that takes long, with bisimilar ones merged.
pub(crate) fn list_strategy<T>(
    context: Context,
    plain: impl FnOnce() -> T,
    merged: impl FnOnce() -> T,
) -> T {
    match context.tuning.bisimulation {
        Shortcut::First => merged(),
        _ => context.run(&PLAIN_LISTING, plain).unwrap_or_else(|_| merged()),
    }
}

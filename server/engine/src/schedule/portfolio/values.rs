//! Which game finds the values that implementations give their outputs.

use ltlskel_model::{Role, Spec, StatementId, ValueSet};

use super::games::{Decided, decide};
use super::orders::OrderPolicy;
use crate::automata::games::{Game, Gr1Game, Patterns};
use crate::schedule::{Context, Shortcut};

/// The games of one spec, on any set of its guarantees.
pub(crate) enum ValueSearch {
    /// `whole` is the game on all guarantees, until it has been used.
    General {
        whole: Option<Box<Game>>,
        orders: OrderPolicy,
        patterns: Box<Patterns>,
    },
    Gr1(Box<Gr1Game>),
}

impl ValueSearch {
    pub(crate) fn new(spec: &Spec, context: Context) -> ValueSearch {
        let mut patterns = Box::default();
        let decided = decide(spec, &mut patterns, context);
        let orders = decided.orders();
        match decided {
            Decided::Gr1 { game, is_won } if !is_won || game.has_all_assumptions() => {
                ValueSearch::Gr1(game)
            }
            Decided::Gr1 { .. } => ValueSearch::General { whole: None, orders, patterns },
            Decided::General(game) => ValueSearch::General { whole: Some(game), orders, patterns },
        }
    }

    /// For each output, its values in the histories that start a run and that some implementation
    /// can produce, where only the guarantees that `keep` accepts count. `None` where there is none.
    pub(crate) fn reached(
        &mut self,
        spec: &Spec,
        keep: impl Fn(StatementId) -> bool,
        mut context: Context,
    ) -> Option<Vec<ValueSet>> {
        let (whole, orders, patterns) = match self {
            ValueSearch::Gr1(game) => return game.reached_values(keep),
            ValueSearch::General { whole, orders, patterns } => (whole, *orders, patterns),
        };
        // Merging states pays only where they are listed.
        context.tuning.bisimulation = Shortcut::Never;
        let game = match whole.take().filter(|_| spec.guarantees().all(&keep)) {
            Some(game) => *game,
            None => Game::under(orders, &owing_only(spec, keep), patterns, context),
        };
        if !game.is_won() {
            return None;
        }
        Some(game.histories(context)?.reached_values())
    }
}

fn owing_only(spec: &Spec, keep: impl Fn(StatementId) -> bool) -> Spec {
    let mut part = spec.clone();
    let nothing = part.formulas.constant(true);
    for (id, statement) in spec.statement_ids().zip(&mut part.statements) {
        if let Role::Guarantee { promise, .. } = &mut statement.role
            && !keep(id)
        {
            (*promise, statement.formula) = (nothing, nothing);
        }
    }
    part
}

//! The choice of a BDD variable order. Several fixed orders take turns, or one is improved by sifting.

use ltlskel_bdd::budget::{self, Stopped};
use ltlskel_model::Spec;

use crate::automata::symbolic::{Automaton, Encoding, Layout, Order};
use crate::automata::tableau::Tableau;
use crate::schedule::methods::{BEST_ORDER, OTHER_ORDER, RANKING, SIFTING, USUAL_ORDER};
use crate::schedule::{Context, Rounds, Shortcut};

/// Runs `work` with one variable order for `tableau` after another, the most promising first and
/// with more steps in each round, until one finishes. Which one does is the same on every machine.
pub(crate) fn with_some_order<T>(
    tableau: &Tableau,
    context: Context,
    mut work: impl FnMut(Order) -> T,
) -> T {
    if let Ok(result) = context.run(&USUAL_ORDER, || work(Order::ALL[0])) {
        return result;
    }
    let (mut orders, mut rounds) = (ranked(tableau, context), Rounds::of(&BEST_ORDER));
    while !orders.is_empty() {
        if let Some(result) = round(&mut orders, rounds.steps, context, &mut work) {
            return result;
        }
        rounds.advance();
    }
    budget::give_up()
}

/// Which variable orders some work may get.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OrderPolicy {
    Fixed,
    /// The fixed orders get one round, and then sifting takes over from the best.
    FixedThenSifted,
}

/// [`with_some_order`] for work that can also do with a sifted order.
pub(crate) fn with_some_layout<T>(
    tableau: &Tableau,
    orders: OrderPolicy,
    context: Context,
    mut work: impl FnMut(Layout) -> T,
) -> T {
    let mut fixed = |order| work(Layout::Fixed(order));
    let sifting =
        if orders == OrderPolicy::Fixed { Shortcut::Never } else { context.tuning.sifting };
    let start = match sifting {
        Shortcut::Never => return with_some_order(tableau, context, fixed),
        Shortcut::First => Order::ALL[0],
        Shortcut::WhenSlow => {
            if let Ok(result) = context.run(&USUAL_ORDER, || fixed(Order::ALL[0])) {
                return result;
            }
            let mut orders = ranked(tableau, context);
            let best = orders[0];
            if let Some(result) = round(&mut orders, BEST_ORDER.steps(), context, &mut fixed) {
                return result;
            }
            best
        }
    };
    context.logged(Some(&SIFTING), || work(Layout::Sifted(start)))
}

/// The fixed orders, the most promising first.
fn ranked(tableau: &Tableau, context: Context) -> Vec<Order> {
    let mut orders = Order::ALL.to_vec();
    orders.sort_by_cached_key(|&order| {
        let weight = context
            .run(&RANKING, || Encoding::new(tableau, Layout::Fixed(order), context).weight());
        weight.unwrap_or(usize::MAX)
    });
    orders
}

/// Gives the first of `orders` so many steps, and the others fewer. Those that lack memory drop out.
fn round<T>(
    orders: &mut Vec<Order>,
    steps: u64,
    context: Context,
    work: &mut impl FnMut(Order) -> T,
) -> Option<T> {
    for (rank, order) in std::mem::take(orders).into_iter().enumerate() {
        let outcome = match rank {
            0 => context.run_for(&BEST_ORDER, steps, || work(order)),
            _ => context.run_for(&OTHER_ORDER, steps / 4, || work(order)),
        };
        match outcome {
            Ok(result) => return Some(result),
            Err(Stopped::Steps) => orders.push(order),
            Err(_) => {}
        }
    }
    None
}

impl Automaton {
    /// The automaton of `tableau`, under whichever order works.
    pub(crate) fn build(tableau: &Tableau, context: Context) -> Automaton {
        with_some_order(tableau, context, |order| Automaton::new(tableau, order, context))
    }

    /// The automaton of the runs of `spec`.
    pub(crate) fn of_runs(spec: &Spec, context: Context) -> Automaton {
        Automaton::build(&Tableau::of_runs(spec, context.tuning), context)
    }
}

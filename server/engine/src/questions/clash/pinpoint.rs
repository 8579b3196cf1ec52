//! From a dead end to the few demands and facts that make it one.

use batsat::Lit;
use ltlskel_model::{Clash, Fact, Timing};

use super::needs::with_needs;
use super::search::{DeadEnd, Search};
use crate::automata::weak_unrolling::Unrolling;

/// `None` where the assumptions have a part in the dead end, or the system has only played badly.
pub(super) fn clash(search: &Search, dead_end: &DeadEnd) -> Option<Clash> {
    let DeadEnd { stage, known, example } = dead_end;
    let unrolling = &mut search.unrolling(*stage);
    let all_demands = search.demands();
    let owed = unrolling.demands(&all_demands);
    let (earlier, unknown): (Vec<Fact>, Vec<Fact>) =
        example.iter().cloned().partition(|it| search.chooser.sets(it.signal));
    let [given, chosen, supposed] = [known, &earlier, &unknown].map(|it| unrolling.facts(it));
    if unrolling.allows(&[&owed, &given, &chosen, &supposed]) {
        return None;
    }

    // Inputs that nothing has settled go first, so that the clash does not rest on them by chance.
    let unknown = unrolling.needed_facts(&[&owed, &given, &chosen], &unknown);
    let supposed = unrolling.facts(&unknown);
    let demands = unrolling.needed(&[&given, &chosen, &supposed], &all_demands, &owed);
    let clashing = unrolling.demands(&demands);
    let facts = unrolling.needed_facts(&[&clashing], &[&known[..], &earlier, &unknown].concat());

    let last_step = facts.iter().map(|it| it.step).chain(demands.iter().map(|it| it.from)).max();
    let step = stage.in_view().checked_sub(1).or(last_step)?;
    let (guess, situation): (Vec<Fact>, Vec<Fact>) =
        facts.into_iter().partition(|it| search.chooser.sets(it.signal) && it.step == step);
    let is_moore = search.encoded.spec.timing == Timing::Moore;
    let is_unseen = |it: &Fact| it.step > step || (is_moore && it.step == step);
    if !guess.is_empty() && !situation.iter().any(is_unseen) {
        return None;
    }
    let (history, is_forced) = history(search, dead_end, unrolling, &owed, &situation);
    let clash = Clash {
        step,
        signals: Vec::new(),
        demands,
        situation: Fact::merged(situation),
        guess,
        history,
        is_forced,
        is_partial: false,
    };
    Some(if stage.in_view() > 0 { with_needs(search, unrolling, clash) } else { clash })
}

/// [`Clash::history`] and [`Clash::is_forced`]. `owed` are all demands, in `unrolling`.
fn history(
    search: &Search,
    DeadEnd { stage, known, example }: &DeadEnd,
    unrolling: &mut Unrolling,
    owed: &[Lit],
    situation: &[Fact],
) -> (Vec<Fact>, bool) {
    let (played, inputs): (Vec<Fact>, Vec<Fact>) =
        known.iter().cloned().partition(|it| search.chooser.sets(it.signal));
    let given = unrolling.facts(&inputs);
    let choices = unrolling.needed_facts(&[owed, &given], &[&played[..], example].concat());
    let (shown, others): (Vec<Fact>, Vec<Fact>) =
        inputs.into_iter().partition(|it| situation.contains(it));
    let [chosen, kept] = [&choices, &shown].map(|it| unrolling.facts(it));
    let inputs = [unrolling.needed_facts(&[owed, &chosen, &kept], &others), shown].concat();

    let mut is_forced = choices.is_empty();
    if let Some(stage) = stage.previous().filter(|_| is_forced) {
        let mut before = search.unrolling(stage);
        let (owed, given) = (before.demands(&search.demands()), before.facts(&inputs));
        is_forced = situation.iter().all(|fact| {
            let otherwise = before.fact(&Fact { values: fact.values.complement(), ..*fact });
            !before.allows(&[&owed, &given, &[otherwise]])
        });
    } else {
        is_forced &= situation.iter().all(|fact| inputs.contains(fact));
    }
    (Fact::merged([inputs, choices].concat()), is_forced)
}

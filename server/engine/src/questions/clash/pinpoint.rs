//! From a dead end to the few demands and facts that make it one.

use batsat::Lit;
use itertools::Itertools;
use ltlskel_model::{Clash, Fact, Signal, Timing, ValueSet};

use super::search::{DeadEnd, Search};
use super::unrolling::Unrolling;
use crate::minimal_subset::minimal_subset;
use crate::schedule::limits::MAX_NEEDED_VALUES;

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
    let unknown = needed_facts(unrolling, &[&owed, &given, &chosen], &unknown);
    let supposed = unrolling.facts(&unknown);
    let demands = needed(unrolling, &[&given, &chosen, &supposed], &all_demands, &owed);
    let clashing = unrolling.demands(&demands);
    let facts = needed_facts(unrolling, &[&clashing], &[&known[..], &earlier, &unknown].concat());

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
    let mut clash = Clash {
        step,
        signals: Vec::new(),
        demands,
        situation: merged(situation),
        guess,
        history,
        is_forced,
        is_partial: false,
    };
    if stage.in_view() > 0 {
        clash.signals = contested_signals(search, &clash);
        add_needs(search, unrolling, &mut clash);
    }
    Some(clash)
}

/// A minimal subset of `items`, for which `literals` stand, that cannot hold along with `fixed`.
fn needed<T: Clone>(
    unrolling: &mut Unrolling,
    fixed: &[&[Lit]],
    items: &[T],
    literals: &[Lit],
) -> Vec<T> {
    let fixed = fixed.concat();
    if !unrolling.allows(&[&fixed]) {
        return Vec::new();
    }
    let clashes = |kept: &[usize]| {
        !unrolling.allows(&[&fixed, &kept.iter().map(|&at| literals[at]).collect_vec()])
    };
    let kept = minimal_subset((0..items.len()).collect(), clashes, |_| ());
    kept.into_iter().map(|at| items[at].clone()).collect()
}

fn needed_facts(unrolling: &mut Unrolling, fixed: &[&[Lit]], facts: &[Fact]) -> Vec<Fact> {
    let literals = unrolling.facts(facts);
    needed(unrolling, fixed, facts, &literals)
}

/// In rising order, with one fact for each signal and step.
fn merged(mut facts: Vec<Fact>) -> Vec<Fact> {
    facts.sort();
    facts.dedup_by(|later, kept| {
        let is_same = (later.step, later.signal) == (kept.step, kept.signal);
        if is_same {
            kept.values = kept.values.intersection(&later.values);
        }
        is_same
    });
    facts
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
    let choices = needed_facts(unrolling, &[owed, &given], &[&played[..], example].concat());
    let (shown, others): (Vec<Fact>, Vec<Fact>) =
        inputs.into_iter().partition(|it| situation.contains(it));
    let [chosen, kept] = [&choices, &shown].map(|it| unrolling.facts(it));
    let inputs = [needed_facts(unrolling, &[owed, &chosen, &kept], &others), shown].concat();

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
    (merged([inputs, choices].concat()), is_forced)
}

/// A minimal set of signals whose values at the step of the clash must be in view for it.
fn contested_signals(search: &Search, clash: &Clash) -> Vec<Signal> {
    let clashes = |signals: &[Signal]| {
        let is_in_view = |signal, step: usize| {
            !search.chooser.sets(signal)
                || step < clash.step
                || (step == clash.step && signals.contains(&signal))
        };
        let mut unrolling = Unrolling::new(&search.encoded, search.horizon, is_in_view);
        let demands = unrolling.demands(&clash.demands);
        let [situation, guess] = [&clash.situation, &clash.guess].map(|it| unrolling.facts(it));
        !unrolling.allows(&[&demands, &situation, &guess])
    };
    let signals = search.signals.iter().copied().filter(|&it| search.chooser.sets(it));
    minimal_subset(signals.collect(), clashes, |_| ())
}

/// Sets the needs of the demands, if those explain the clash.
fn add_needs(search: &Search, unrolling: &mut Unrolling, clash: &mut Clash) {
    let spec = search.encoded.spec;
    let situation = unrolling.facts(&clash.situation);
    let (mut needs, mut ties) = (Vec::new(), unrolling.facts(&clash.guess));
    for (at, demand) in clash.demands.iter().enumerate() {
        let (owed, count) = ([unrolling.demand(demand)], needs.len());
        for &signal in &clash.signals {
            let all = Fact { step: clash.step, signal, values: spec.variable(signal).ty.all() };
            let need = possible_values(unrolling, &[&situation[..], &owed].concat(), all);
            if !need.values.is_all() {
                needs.push((at, need));
            }
        }
        if needs.len() == count {
            ties.extend(owed);
        }
    }
    let literals = needs.iter().map(|(_, need)| unrolling.fact(need)).collect_vec();
    let is_impossible = needs.iter().any(|(_, need)| need.values.is_empty());
    if is_impossible || unrolling.allows(&[&situation, &ties, &literals]) {
        return;
    }
    for (at, need) in needed(unrolling, &[&situation, &ties], &needs, &literals) {
        clash.demands[at].needs.push(need);
    }
}

/// `all`, narrowed to the values that `fixed` allows, unless those are too many to list.
fn possible_values(unrolling: &mut Unrolling, fixed: &[Lit], all: Fact) -> Fact {
    let last = all.values.last_of_type();
    let mut found = ValueSet::new([], last);
    for _ in 0..=MAX_NEEDED_VALUES {
        let another = unrolling.fact(&Fact { values: found.complement(), ..all });
        if !unrolling.allows(&[fixed, &[another]]) {
            return Fact { values: found, ..all };
        }
        found = found.union(&ValueSet::single(unrolling.value(all.signal, all.step), last));
    }
    all
}

//! What each demand of a clash needs of the signals at its step.

use batsat::Lit;
use itertools::Itertools;
use ltlskel_model::{Clash, Demand, Fact, FormulaId, Signal, ValueSet};

use super::search::Search;
use crate::automata::weak_unrolling::Unrolling;
use crate::minimal_subset::minimal_subset;
use crate::schedule::limits::MAX_NEEDED_VALUES;

/// `clash` with its signals and its needs, which it has none of yet.
///
/// Where one rule only triggers another within the step, the author sees the clash at the second.
/// So the need of the first becomes a part of the situation.
pub(super) fn with_needs(search: &Search, unrolling: &mut Unrolling, clash: Clash) -> Clash {
    let mut clash = completed(search, unrolling, clash);
    while let Some(at) = clash.demands.iter().position(|it| is_trigger(search, &clash, it)) {
        let mut shorter = clash.clone();
        let triggers = shorter.demands.remove(at).needs;
        let owed = unrolling.demands(&shorter.demands);
        let given = unrolling.facts(&triggers);
        let mut situation = unrolling.needed_facts(&[&owed, &given], &clash.situation);
        shorter
            .history
            .extend(clash.situation.iter().filter(|it| !situation.contains(it)).cloned());
        situation.extend(triggers);
        (shorter.situation, shorter.history) =
            (Fact::merged(situation), Fact::merged(shorter.history));
        shorter = completed(search, unrolling, shorter);
        if !shorter.has_needs() {
            break;
        }
        clash = shorter;
    }
    clash
}

/// Whether the other demands read what `demand` needs in their premises alone.
fn is_trigger(search: &Search, clash: &Clash, demand: &Demand) -> bool {
    let is_read = |formula: FormulaId| {
        let signals = search.encoded.spec.formulas.signals(formula);
        demand.needs.iter().any(|need| signals.contains(&need.signal))
    };
    let mut others = clash.demands.iter().filter(|&other| other != demand);
    let is_unaffected = |other: &Demand| {
        let is_rival =
            other.needs.iter().any(|a| demand.needs.iter().any(|b| a.signal == b.signal));
        !is_rival && !is_read(search.encoded.rule(other).effect)
    };
    clash.guess.is_empty() && !demand.needs.is_empty() && others.all(is_unaffected)
}

fn completed(search: &Search, unrolling: &mut Unrolling, mut clash: Clash) -> Clash {
    for demand in &mut clash.demands {
        demand.needs.clear();
    }
    clash.signals = contested_signals(search, &clash);
    add_needs(search, unrolling, &mut clash);
    if clash.has_needs() {
        let needs = clash.demands.iter().flat_map(|it| &it.needs);
        clash.signals = needs.map(|it| it.signal).sorted().dedup().collect();
    }
    clash
}

/// A minimal set of signals whose values at the step of the clash must be in view for it.
fn contested_signals(search: &Search, clash: &Clash) -> Vec<Signal> {
    let clashes = |signals: &[Signal]| {
        let is_in_view = |signal, step: usize| {
            let is_given =
                |it: &Fact| (it.signal, it.step) == (signal, step) && !it.values.is_open();
            !search.chooser.sets(signal)
                || step < clash.step
                || (step == clash.step && signals.contains(&signal))
                || clash.situation.iter().any(is_given)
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
    for (at, need) in unrolling.needed(&[&situation, &ties], &needs, &literals) {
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

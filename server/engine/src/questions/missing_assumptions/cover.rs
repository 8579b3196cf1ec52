//! A cheap set of candidates that rules out all known strategies: weighted set cover, by branch and
//! bound over the most promising few.

use itertools::Itertools;
use ltlskel_bdd::budget;
use rustc_hash::FxHashMap;

use crate::schedule::limits::{MAX_ADDED_ASSUMPTIONS, MAX_COVER_BRANCHES};

/// Bit `k` stands for the `k`-th strategy that the environment has won by.
pub(super) type Strategies = u128;

/// A candidate, by its place among all, and what it rules out at this cost.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) candidate: usize,
    pub(super) ruled_out: Strategies,
    pub(super) cost: u32,
}

/// The candidates of a few offers that rule out all of `wanted` together.
pub(super) fn cheapest(
    offers: impl Iterator<Item = Offer>,
    wanted: Strategies,
) -> Option<Vec<usize>> {
    // Of offers that rule out the same, only the cheapest counts.
    let mut best: FxHashMap<Strategies, Offer> = FxHashMap::default();
    for offer in offers.filter(|it| it.ruled_out != 0) {
        let kept = best.entry(offer.ruled_out).or_insert(offer);
        if offer.cost < kept.cost {
            *kept = offer;
        }
    }
    let offers = best.into_values().sorted_by_key(|it| (it.cost, it.candidate)).collect_vec();
    let found = below(&offers, wanted, MAX_ADDED_ASSUMPTIONS, u32::MAX)?;
    Some(found.iter().map(|it| it.candidate).sorted().dedup().collect())
}

/// At most `count` of `offers`, which rise in cost, for less than `bound` in all.
fn below(offers: &[Offer], wanted: Strategies, count: usize, mut bound: u32) -> Option<Vec<Offer>> {
    let affordable = &offers[..offers.partition_point(|it| it.cost < bound)];
    budget::spend(affordable.len() as u64 / 16);
    let mut best = affordable.iter().find(|it| wanted & !it.ruled_out == 0).map(|&it| vec![it]);
    if count == 1 {
        return best;
    }
    bound = best.as_ref().map_or(bound, |it| it[0].cost);
    // One offer of a cover rules out at least an equal share.
    let gain = |offer: &Offer| (offer.ruled_out & wanted).count_ones();
    let is_promising = |it: &&Offer| {
        gain(it) * count as u32 >= wanted.count_ones() && it.cost + offers[0].cost < bound
    };
    let promising = affordable.iter().filter(is_promising);
    let by_worth = |a: &&Offer, b: &&Offer| (gain(b) * a.cost).cmp(&(gain(a) * b.cost));
    for &first in promising.sorted_by(by_worth).take(MAX_COVER_BRANCHES) {
        let rest =
            below(offers, wanted & !first.ruled_out, count - 1, bound.saturating_sub(first.cost));
        if let Some(mut cover) = rest {
            cover.push(first);
            bound = cover.iter().map(|it| it.cost).sum();
            best = Some(cover);
        }
    }
    best
}

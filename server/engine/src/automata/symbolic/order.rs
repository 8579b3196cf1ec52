//! Variable orders, guessed from the shape of the circuit.
//!
//! No one guess suits every spec, so there are several, and the caller tries them in turn. In all of
//! them, the bits of signals that meet in a circuit stay together and are interleaved by significance,
//! which keeps the BDDs of sums and comparisons linear in the number of bits.

use std::cmp::Reverse;

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::Signal;

use crate::automata::tableau::{Gate, Pin, SlotId, SlotKind, Tableau, Wire};
use crate::automata::tables::{NumberedMap, Numbering};
use crate::schedule::limits::FORCE_ROUNDS;

/// What takes one place in the order. A slot's current and next variables stay together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Signal(Signal),
    Slot(SlotId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Items that share small rules are drawn together (Aloul, Markov and Sakallah, "FORCE: A Fast
    /// and Easy-to-Implement Variable-Ordering Heuristic", 2003).
    Clustered,
    /// Items that many rules read come first, each of the others where the spec first needs it.
    HubsFirst,
    /// As the spec first needs them.
    Written,
}

impl Order {
    pub(crate) const ALL: [Order; 3] = [Order::Clustered, Order::HubsFirst, Order::Written];
}

/// A variable order, and whether it stays as it is.
#[derive(Clone, Copy)]
pub(crate) enum Layout {
    Fixed(Order),
    /// Sifting improves it as the BDDs grow.
    Sifted(Order),
}

impl Layout {
    pub(crate) fn order(self) -> Order {
        let (Layout::Fixed(order) | Layout::Sifted(order)) = self;
        order
    }
}

/// Every signal and slot of `tableau`, first to last.
pub(crate) fn arrange(tableau: &Tableau, order: Order) -> Vec<Item> {
    let graph = Graph::new(tableau);
    let mut rank: Vec<f64> = (0..graph.groups.len()).map(|group| group as f64).collect();
    match order {
        Order::Written => {}
        Order::Clustered => force(&graph.edges, &mut rank),
        Order::HubsFirst => hubs_first(&graph.edges, &mut rank),
    }
    let interleave = |group: usize| {
        graph.groups[group].iter().copied().sorted_by_key(|&item| {
            let bit = bit_of(tableau, item)?;
            Some((Reverse(tableau.coding.places.get(&bit)?.significance), bit))
        })
    };
    sorted(&rank).into_iter().flat_map(interleave).collect()
}

/// The bit that `item` is, or is a copy of.
fn bit_of(tableau: &Tableau, item: Item) -> Option<Signal> {
    match item {
        Item::Signal(bit) => Some(bit),
        Item::Slot(slot) => match tableau.slots[slot.0].kind {
            SlotKind::Prophecy(bit) | SlotKind::Echo(bit) => Some(bit),
            SlotKind::Obligation | SlotKind::Memory => None,
        },
    }
}

/// What the items of a group have in common.
#[derive(PartialEq, Eq, Hash)]
enum Group {
    /// A slot, or a Boolean signal with its copies.
    Item(Item),
    /// A [`Place::class`](crate::automata::coding::Place::class).
    Class(usize),
}

/// Groups of items that stay adjacent, and the sets of groups that one rule reads.
struct Graph {
    groups: NumberedMap<Group, Numbering<Item>>,
    edges: Vec<Vec<usize>>,
}

impl Graph {
    fn new(tableau: &Tableau) -> Graph {
        let mut groups: NumberedMap<Group, Numbering<Item>> = NumberedMap::default();
        let mut group_of = |pin: Pin| {
            let item = match pin {
                Pin::Signal(signal) => Item::Signal(signal),
                Pin::Current(slot) | Pin::Next(slot) => Item::Slot(slot),
            };
            // The copies of a bit sit right after it.
            let bit = bit_of(tableau, item);
            let leader = bit.map_or(item, Item::Signal);
            let place = bit.and_then(|bit| tableau.coding.places.get(&bit));
            let entry =
                groups.entry(place.map_or(Group::Item(leader), |it| Group::Class(it.class)));
            let group = entry.index();
            entry.or_default().extend([leader, item]);
            group
        };
        for gate in tableau.circuit.gates() {
            if let Gate::Pin(pin) = *gate {
                group_of(pin);
            }
        }
        for signal in tableau.signals() {
            group_of(Pin::Signal(signal));
        }
        let edge = |&rule: &Wire| -> Vec<usize> {
            tableau.circuit.pins([rule]).into_iter().map(&mut group_of).sorted().dedup().collect()
        };
        let edges = tableau.rules.iter().chain(&tableau.fairness).map(edge);
        let edges = edges.filter(|edge| edge.len() > 1).unique().collect();
        Graph { groups, edges }
    }
}

fn sorted(rank: &[f64]) -> Vec<usize> {
    (0..rank.len()).sorted_by(|&a, &b| rank[a].total_cmp(&rank[b])).collect()
}

/// Moves each group to the mean of its rules' centres, again and again.
fn force(edges: &[Vec<usize>], rank: &mut [f64]) {
    for _ in 0..FORCE_ROUNDS {
        let mut pulls: Vec<(f64, f64)> = rank.iter().map(|&at| (at * 1e-6, 1e-6)).collect();
        for edge in edges {
            budget::spend(1);
            let size = edge.len() as f64;
            let centre = edge.iter().map(|&group| rank[group]).sum::<f64>() / size;
            for &group in edge {
                pulls[group].0 += centre / size;
                pulls[group].1 += 1.0 / size;
            }
        }
        let wanted: Vec<f64> = pulls.iter().map(|(sum, weight)| sum / weight).collect();
        for (place, group) in sorted(&wanted).into_iter().enumerate() {
            rank[group] = place as f64;
        }
    }
}

/// A hub, such as a multiplexer's selector, decides what the rest means: it belongs above them all.
fn hubs_first(edges: &[Vec<usize>], rank: &mut [f64]) {
    let mut degree = vec![0_usize; rank.len()];
    for &group in edges.iter().flatten() {
        degree[group] += 1;
    }
    let usual = degree.iter().copied().sorted().nth(degree.len() / 2).unwrap_or(0);
    let is_hub = |group: usize| degree[group] > 2 * usual.max(1);
    let without_hubs =
        |edge: &Vec<usize>| edge.iter().copied().filter(|&group| !is_hub(group)).collect();
    let rest: Vec<Vec<usize>> =
        edges.iter().map(without_hubs).filter(|edge: &Vec<usize>| edge.len() > 1).collect();
    force(&rest, rank);
    let count = rank.len() as f64;
    for group in (0..rank.len()).filter(|&group| is_hub(group)) {
        rank[group] = group as f64 - count;
    }
}

//! A skeleton whose conditions are still BDDs: the form in which it is minimised and numbered.
//!
//! Moore's minimisation starts with one block for each label, and splits blocks by where their
//! edges lead until none splits (Moore, "Gedanken-Experiments on Sequential Machines", 1956). Nodes
//! that are in different blocks always differ on some history.

use std::hash::Hash;

use itertools::Itertools;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Edge, Label, OutputId, Skeleton, State, StateId, Timing};

use super::condition::Conditions;
use super::label::Possible;
use crate::automata::symbolic::Alphabet;
use crate::automata::tables::{Numbering, Room};
use crate::schedule::Context;

/// An edge of a product, with its condition and its share of the copies made of it.
pub(crate) const BYTES_PER_PRODUCT_EDGE: usize = 400;

#[derive(Clone, Default)]
pub(crate) struct Node {
    pub(crate) labels: Vec<Possible>,
    /// Disjoint conditions, none of them false, each with the index of its successor.
    pub(crate) edges: Vec<(Bdd, usize)>,
}

impl Node {
    /// The inputs that have an edge.
    pub(crate) fn domain(&self, alphabet: &Alphabet) -> Bdd {
        alphabet.manager.any(self.edges.iter().map(|(when, _)| when.clone()))
    }
}

/// Node 0 is initial, and all nodes can be reached from it.
pub(crate) struct Machine {
    pub(crate) outputs: Vec<OutputId>,
    pub(crate) nodes: Vec<Node>,
}

impl Machine {
    /// The minimal machine for `nodes`, with one output for each of their labels.
    pub(crate) fn minimal(nodes: Vec<Node>) -> Machine {
        let outputs = Vec::from_iter((0..nodes[0].labels.len()).map(OutputId::new));
        Machine { outputs: outputs.clone(), nodes }.minimise(&outputs)
    }

    /// The inverse of [`Machine::export`].
    pub(crate) fn import(skeleton: &Skeleton, alphabet: &Alphabet) -> Machine {
        let manager = &alphabet.manager;
        let functions: Vec<Bdd> =
            skeleton.conditions.iter().map(|condition| alphabet.function(condition)).collect();
        let node = |state: &State| {
            let edge = |edge: &Edge| (functions[edge.when.index()].clone(), edge.to.index());
            let node = Node { labels: Vec::new(), edges: state.edges.iter().map(edge).collect() };
            let domain = node.domain(alphabet);
            let possible = |(label, &output): (&Label, &OutputId)| {
                let cases = label.0.iter().map(|(values, when)| (values, &functions[when.index()]));
                Possible::from_cases(
                    &cases.collect_vec(),
                    &domain,
                    alphabet.output(output),
                    manager,
                )
            };
            Node {
                labels: state.labels.iter().zip(&skeleton.outputs).map(possible).collect(),
                ..node
            }
        };
        Machine {
            outputs: skeleton.outputs.clone(),
            nodes: skeleton.states.iter().map(node).collect(),
        }
    }

    /// A machine without nodes behaves as one whose first node has no edges.
    pub(crate) fn node(&self, index: usize) -> Node {
        self.nodes.get(index).cloned().unwrap_or_default()
    }

    /// The minimal machine with the labels of `outputs` alone, which must be among its own.
    pub(crate) fn minimise(&self, outputs: &[OutputId]) -> Machine {
        let columns: Vec<usize> =
            outputs.iter().filter_map(|o| self.outputs.binary_search(o).ok()).collect();
        let labels = |node: &Node| {
            columns.iter().map(|&column| node.labels[column].clone()).collect::<Vec<_>>()
        };
        let (mut block, mut count) = number(self.nodes.iter().map(labels));
        while count < self.nodes.len() {
            let (finer, finer_count) = number(
                self.nodes.iter().zip(&block).map(|(node, &own)| (own, merged(node, &block))),
            );
            if finer_count == count {
                break;
            }
            (block, count) = (finer, finer_count);
        }
        let mut nodes = Vec::with_capacity(count);
        for (node, &own) in self.nodes.iter().zip(&block) {
            if own == nodes.len() {
                nodes.push(Node { labels: labels(node), edges: merged(node, &block) });
            }
        }
        Machine { outputs: outputs.to_vec(), nodes }
    }

    /// As plain data, with short conditions and the canonical numbering: breadth-first, taking each
    /// state's edges in the order of the least inputs that satisfy them.
    pub(crate) fn export(&self, alphabet: &Alphabet, timing: Timing) -> Skeleton {
        self.export_with_order(alphabet, timing).0
    }

    /// The same, with the node that each state came from.
    pub(crate) fn export_with_order(
        &self,
        alphabet: &Alphabet,
        timing: Timing,
    ) -> (Skeleton, Numbering<usize>) {
        let mut conditions = Conditions::new(alphabet);
        let mut order: Numbering<usize> = (0..self.nodes.len().min(1)).collect();
        let mut states = Vec::new();
        while let Some(&index) = order.get_index(states.len()) {
            let node = &self.nodes[index];
            let mut unseen: Vec<_> =
                node.edges.iter().filter(|(_, to)| !order.contains(to)).collect();
            unseen.sort_by_cached_key(|(when, _)| conditions.least(when));
            order.extend(unseen.iter().map(|&&(_, to)| to));
            let id = |node: &usize| StateId::new(order.get_index_of(node).expect("it was added"));
            let edges = node.edges.iter().map(|(when, to)| (id(to), when)).sorted_by_key(|it| it.0);
            let edges =
                edges.map(|(to, when)| Edge { when: conditions.id(when, &!when), to }).collect();
            let labels = node
                .labels
                .iter()
                .map(|possible| label(possible, alphabet, &mut conditions))
                .collect();
            states.push(State { labels, edges });
        }
        let (outputs, conditions) = (self.outputs.clone(), conditions.into_table());
        (Skeleton { timing, outputs, conditions, states }, order)
    }
}

/// The synchronous product: the nodes of `machines` side by side, with all their labels in a row.
/// Some input has an edge only if it has one in each machine. None of them may be empty.
pub(crate) fn product(machines: &[&Machine], alphabet: &Alphabet, context: Context) -> Vec<Node> {
    let mut room = Room::new(context.memory_mib, BYTES_PER_PRODUCT_EDGE);
    let mut tuples = Numbering::from_iter([vec![0; machines.len()]]);
    let mut nodes = Vec::new();
    while let Some(tuple) = tuples.get_index(nodes.len()) {
        let (mut labels, mut steps) =
            (Vec::new(), vec![(alphabet.manager.constant(true), Vec::new())]);
        for node in machines.iter().zip(tuple).map(|(machine, &node)| &machine.nodes[node]) {
            let pairs = steps.iter().cartesian_product(&node.edges);
            let joined =
                pairs.map(|((when, to), edge)| (when & &edge.0, [&to[..], &[edge.1]].concat()));
            steps = joined.filter(|(when, _)| !when.is_false()).collect();
            room.check(steps.len());
            labels.extend_from_slice(&node.labels);
        }
        room.take(steps.len());
        let edges = steps.into_iter().map(|(when, to)| (when, tuples.insert_full(to).0)).collect();
        nodes.push(Node { labels, edges });
    }
    nodes
}

fn label(possible: &Possible, alphabet: &Alphabet, conditions: &mut Conditions) -> Label {
    let domain = possible.domain(&alphabet.manager);
    let cases = possible.cases(alphabet).into_iter();
    Label(cases.map(|(values, when)| (values, conditions.id(&when, &(&domain - &when)))).collect())
}

/// Gives equal keys equal numbers, in order of first occurrence, and counts them.
fn number<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> (Vec<usize>, usize) {
    let mut numbers = Numbering::default();
    let numbered = keys.map(|key| {
        budget::spend(4);
        numbers.insert_full(key).0
    });
    (numbered.collect(), numbers.len())
}

/// The node's edges, one for each block that they lead to.
fn merged(node: &Node, block: &[usize]) -> Vec<(Bdd, usize)> {
    budget::spend(node.edges.len() as u64);
    let edges = node.edges.iter().map(|(when, to)| (when.clone(), block[*to]));
    let join = |a: (Bdd, usize), b: (Bdd, usize)| {
        if a.1 == b.1 { Ok((&a.0 | &b.0, a.1)) } else { Err((a, b)) }
    };
    edges.sorted_by_key(|&(_, to)| to).coalesce(join).collect()
}

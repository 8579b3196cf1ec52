//! The subset construction (Rabin and Scott, "Finite Automata and Their Decision Problems", 1959).
//!
//! A *subset* holds the live states that some run reaches on one input history. It is a BDD over
//! the automaton's next variables, and it decides all labels from there on.

use std::rc::Rc;

use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Cube, OutputId, Timing};
use rustc_hash::FxHashMap;

use super::label::Possible;
use super::transducer::{Machine, Node};
use crate::automata::symbolic::Automaton;
use crate::automata::tables::{Room, SearchTree};
use crate::schedule::Context;

/// An edge or a label, with its share of the tables and of the copies made later.
const BYTES_PER_ENTRY: usize = 160;

/// One step from a subset.
pub(crate) struct Expansion {
    /// The letters that some run reads here.
    pub(crate) letters: Bdd,
    /// Their inputs.
    pub(crate) domain: Bdd,
    /// Each input with the subset that it leads to.
    pub(crate) successors: Bdd,
}

/// Expands subsets, each once.
pub(crate) struct Subsets<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) timing: Timing,
    expansions: FxHashMap<Bdd, Rc<Expansion>>,
    labels: FxHashMap<(Bdd, OutputId), Possible>,
}

impl<'a> Subsets<'a> {
    pub(crate) fn initial(&self) -> Bdd {
        self.automaton.initial.rename(&self.automaton.to_next)
    }

    pub(crate) fn expand(&mut self, subset: &Bdd) -> Rc<Expansion> {
        if let Some(known) = self.expansions.get(subset) {
            return known.clone();
        }
        let automaton = self.automaton;
        let step = automaton.step(&subset.rename(&automaton.to_current));
        let letters = step.exists(&automaton.next_set);
        let [domain, successors] =
            [&letters, &step].map(|f| f.exists(&automaton.alphabet.output_set));
        let expansion = Rc::new(Expansion { letters, domain, successors });
        self.expansions.insert(subset.clone(), expansion.clone());
        expansion
    }

    pub(crate) fn labels(&mut self, expansion: &Expansion, outputs: &[OutputId]) -> Vec<Possible> {
        let (alphabet, timing) = (&self.automaton.alphabet, self.timing);
        let Expansion { letters, domain, .. } = expansion;
        let possible = |output: OutputId| match timing {
            Timing::Mealy => Possible::of_letters(letters, output, alphabet),
            Timing::Moore => Possible::of_letters_unseen(letters, domain, output, alphabet),
        };
        budget::spend(outputs.len() as u64);
        let label = |&output: &OutputId| {
            let entry = self.labels.entry((expansion.letters.clone(), output));
            entry.or_insert_with(|| possible(output)).clone()
        };
        outputs.iter().map(label).collect()
    }
}

/// The machine of all subsets, built as far as it is asked for. Subsets are numbered as they are
/// found, from the initial 0. It can be stopped at any point and resumed.
pub(crate) struct SubsetConstruction<'a> {
    pub(crate) subsets: Subsets<'a>,
    outputs: Vec<OutputId>,
    /// Each subset with the inputs that first led to it.
    pub(crate) found: SearchTree<Bdd, Bdd>,
    nodes: Vec<Option<Rc<Node>>>,
    /// The edges for each [`Expansion::successors`], which many subsets have in common.
    splits: FxHashMap<Bdd, Vec<(Bdd, usize)>>,
    /// All subsets before this one have their nodes.
    complete: usize,
    room: Room,
}

impl<'a> SubsetConstruction<'a> {
    /// Its nodes label `outputs`.
    pub(crate) fn new(
        automaton: &'a Automaton,
        timing: Timing,
        outputs: Vec<OutputId>,
        context: Context,
    ) -> Self {
        let (expansions, labels, nodes, splits) = Default::default();
        let subsets = Subsets { automaton, timing, expansions, labels };
        let found = SearchTree::with_root(subsets.initial());
        let room = Room::new(context.memory_mib, BYTES_PER_ENTRY);
        SubsetConstruction { subsets, outputs, found, nodes, splits, complete: 0, room }
    }

    pub(crate) fn node(&mut self, index: usize) -> Rc<Node> {
        self.nodes.resize(self.found.len(), None);
        if let Some(node) = &self.nodes[index] {
            return node.clone();
        }
        let expansion = self.subsets.expand(self.found.node(index).expect("it has been found"));
        let labels = self.subsets.labels(&expansion, &self.outputs);
        let edges = self.splits.entry(expansion.successors.clone()).or_insert_with(|| {
            let classes = self.subsets.automaton.alphabet.split(&expansion.successors);
            let edge =
                |(when, to): (Bdd, Bdd)| (when.clone(), self.found.reach(Some(index), when, to));
            classes.into_iter().map(edge).collect()
        });
        budget::spend(edges.len() as u64);
        self.room.take(labels.len() + edges.len());
        self.nodes[index].insert(Rc::new(Node { labels, edges: edges.clone() })).clone()
    }

    /// Inputs that lead to a subset: a shortest history, if nodes were asked for in rising order.
    pub(crate) fn history_to(&self, index: usize) -> Vec<Cube> {
        let alphabet = &self.subsets.automaton.alphabet;
        self.found.path_to(index).map(|when| alphabet.prime_implicant(when)).collect()
    }

    /// The whole machine, not minimal. The construction ends with it, as by [`Self::discard`].
    pub(crate) fn finish(&mut self) -> Machine {
        while self.complete < self.found.len() {
            self.node(self.complete);
            self.complete += 1;
        }
        let nodes = self.nodes.drain(..).flatten().map(Rc::unwrap_or_clone).collect();
        self.discard();
        Machine { outputs: self.outputs.clone(), nodes }
    }

    /// Frees the tables. Only `subsets` is of use afterwards.
    pub(crate) fn discard(&mut self) {
        (self.found, self.nodes, self.splits) = Default::default();
    }
}

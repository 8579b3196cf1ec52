//! Safra trees: from the generalised Büchi automaton to a deterministic parity automaton, on demand.
//!
//! This is Safra's determinisation with Piterman's priorities, and a fairness index on each node
//! as in Schewe and Varghese. A node of a Safra tree holds a set of states, and its children hold
//! those that have met the fairness set that it awaits. When they hold all of its states it *flashes*:
//! it loses them, and awaits the next set. A word is accepted exactly if some node lives for ever and
//! flashes infinitely often, so every tree accepts the language of its root's states.
//!
//! Most sets are met by most steps, and each node would count through them at its own phase. So a
//! node whose states all meet several sets in one step *leaps* past them.
//!
//! A step has three stages: [`Determiniser::advance`] takes it for all letters at once,
//! [`classes`] splits the letters, and [`Determiniser::settle`] makes the
//! tree of one class.
//!
//! Safra, "On the Complexity of ω-Automata", 1988. Piterman, "From Nondeterministic Büchi and
//! Streett Automata to Deterministic Parity Automata", 2006. Schewe and Varghese, "Tight Bounds for
//! the Determinisation and Complementation of Generalised Büchi Automata".

use std::cell::RefCell;
use std::ops::Range;

use ltlskel_bdd::{Bdd, Var};
use rustc_hash::FxHashMap;

use super::preorder::Preorder;
use crate::Tuning;
use crate::automata::symbolic::{Automaton, Image};

/// Of a step. A word is accepted if the least that occurs infinitely often is even.
pub(crate) type Priority = u32;

/// The priority of a step in which no node flashes or dies.
const UNEVENTFUL: Priority = Priority::MAX;

/// Its nodes, the oldest first. The tree without nodes accepts nothing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SafraTree(Vec<TreeNode>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct TreeNode {
    /// The root is its own parent.
    parent: usize,
    states: Bdd,
    awaits: usize,
}

impl SafraTree {
    /// The tree that accepts the language of `states`, a set over the next variables.
    pub(crate) fn new(states: &Bdd) -> SafraTree {
        let root = TreeNode { parent: 0, states: states.clone(), awaits: 0 };
        SafraTree(Vec::from_iter((!states.is_false()).then_some(root)))
    }

    pub(crate) fn states(&self) -> Option<&Bdd> {
        self.0.first().map(|root| &root.states)
    }
}

pub(crate) struct Determiniser<'a> {
    automaton: &'a Automaton,
    plain: Image,
    fair: Image,
    /// Under saturation: a step counts as fair if one to a state with fewer obligations is. That
    /// changes no language, and keeps needless obligations from growing the trees.
    saturation: Option<Preorder>,
    /// How many fairness sets a node may pass in one step.
    leap: usize,
    /// By the set of states, and the fairness sets that the step must meet.
    images: RefCell<FxHashMap<(Bdd, Range<usize>), Bdd>>,
}

/// Whether a step keeps track of fairness. Without it, trees are plain subsets.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tracking {
    Subsets,
    #[default]
    Fairness,
}

impl<'a> Determiniser<'a> {
    /// The signals in `hidden` are projected away. The others form the letters.
    pub(crate) fn new(automaton: &'a Automaton, hidden: &[Var], tuning: Tuning) -> Self {
        let (manager, clusters) = (automaton.manager(), &automaton.clusters);
        Determiniser {
            automaton,
            plain: Image::new(manager, clusters, &automaton.current, hidden),
            fair: Image::new(manager, clusters, &[&automaton.current[..], hidden].concat(), &[]),
            saturation: tuning.saturation.then(|| Preorder::by_obligations(automaton)),
            leap: if tuning.leaping { automaton.fairness.len().max(1) } else { 1 },
            images: RefCell::default(),
        }
    }

    /// Each letter with the live states that it leads to from `states`.
    pub(crate) fn successors(&self, states: &Bdd) -> Bdd {
        self.image(states, 0..0)
    }

    /// The same by steps that are in all these fairness sets, whose numbers wrap around.
    fn image(&self, states: &Bdd, fairness: Range<usize>) -> Bdd {
        let key = (states.clone(), fairness.clone());
        if let Some(known) = self.images.borrow().get(&key) {
            return known.clone();
        }
        let automaton = self.automaton;
        let from = states.rename(&automaton.to_current);
        let image = if fairness.is_empty() {
            &self.plain.of(&from) & &automaton.live_next
        } else {
            let sets = fairness.map(|set| &automaton.fairness[set % automaton.fairness.len()]);
            let fair =
                &self.fair.of(&sets.fold(from, |from, set| &from & set)) & &automaton.live_next;
            self.saturation.as_ref().map(|preorder| preorder.of(&fair)).unwrap_or(fair)
        };
        self.images.borrow_mut().insert(key, image.clone());
        image
    }

    /// One step of `tree` that enters only `allowed` states, as functions of the letter.
    ///
    /// For n nodes these are their n sets, the root's first, then those of n new children, and then
    /// for each node whether it passes one fairness set, two, and so on.
    pub(crate) fn advance(&self, tree: &SafraTree, allowed: &Bdd, tracking: Tracking) -> Vec<Bdd> {
        let (automaton, nodes) = (self.automaton, &tree.0);
        let is_tracked = tracking == Tracking::Fairness && !automaton.fairness.is_empty();
        // A state belongs to the oldest child that has it. `free` is what no child has taken yet.
        let (mut sets, mut free): (Vec<Bdd>, Vec<Bdd>) = (Vec::new(), Vec::new());
        for node in nodes {
            let set = &self.successors(&node.states) & free.get(node.parent).unwrap_or(allowed);
            if let Some(rest) = free.get_mut(node.parent) {
                *rest = &*rest - &set;
            }
            free.push(set.clone());
            sets.push(set);
        }
        let (mut children, mut flashes) = (Vec::new(), Vec::new());
        // The letters on which a node, or one above it, flashes.
        let mut cleared: Vec<Bdd> = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let fair = self.image(&node.states, node.awaits..node.awaits + usize::from(is_tracked));
            let waiting = free[index].and_exists(&!&fair, &automaton.next_set);
            let above = cleared.get(node.parent).cloned();
            let above = above.unwrap_or_else(|| automaton.manager().constant(false));
            sets[index] = &sets[index] - &above;
            let flash = &sets[index].exists(&automaton.next_set) - &waiting;
            cleared.push(&above | &flash);
            children.push(&(&free[index] & &fair) - &cleared[index]);
            flashes.push(flash.clone());
            let mut passing = flash;
            for count in 2..=self.leap(tracking) {
                if !passing.is_false() {
                    let fair = self.image(&node.states, node.awaits..node.awaits + count);
                    passing = &passing - &sets[index].and_exists(&!&fair, &automaton.next_set);
                }
                flashes.push(passing.clone());
            }
        }
        [sets, children, flashes].concat()
    }

    fn leap(&self, tracking: Tracking) -> usize {
        if tracking == Tracking::Fairness { self.leap } else { 1 }
    }

    /// The step of `tree` on a letter for which [`advance`](Self::advance) gave `cofactors`.
    pub(crate) fn settle(
        &self,
        tree: &SafraTree,
        cofactors: &[Bdd],
        tracking: Tracking,
    ) -> (SafraTree, Priority) {
        let count = tree.0.len();
        let (sets, children, flashes) =
            (&cofactors[..count], &cofactors[count..2 * count], &cofactors[2 * count..]);
        let period = match tracking {
            Tracking::Subsets => 1,
            Tracking::Fairness => self.automaton.fairness.len().max(1),
        };
        let (mut nodes, mut places, mut priority) = (Vec::new(), Vec::new(), UNEVENTFUL);
        let flashes = flashes.chunks(self.leap(tracking));
        for (index, (node, passes)) in tree.0.iter().zip(flashes).enumerate() {
            places.push(nodes.len());
            let passed = passes.iter().take_while(|passes| passes.is_true()).count();
            let flashed = passed > 0;
            if flashed || sets[index].is_false() {
                priority = priority.min(2 * index as Priority + 1 + Priority::from(flashed));
            }
            if !sets[index].is_false() {
                let awaits = if passed == period { 0 } else { (node.awaits + passed) % period };
                let (parent, states) = (places[node.parent], sets[index].clone());
                nodes.push(TreeNode { parent, states, awaits });
            }
        }
        for (states, &parent) in children.iter().zip(&places).filter(|(set, _)| !set.is_false()) {
            nodes.push(TreeNode { parent, states: states.clone(), awaits: 0 });
        }
        (SafraTree(nodes), priority)
    }
}

/// The classes of the letters in `domain` on which every one of `functions` has one cofactor, each
/// with those cofactors. The functions read the inputs and the next variables.
///
/// Classes are found one at a time, so a caller that stops early does not pay for the rest.
pub(super) fn classes<'a>(
    automaton: &'a Automaton,
    functions: &'a [Bdd],
    mut domain: Bdd,
) -> impl Iterator<Item = (Bdd, Vec<Bdd>)> + 'a {
    let mut agreements: FxHashMap<(Bdd, Bdd), Bdd> = FxHashMap::default();
    std::iter::from_fn(move || {
        let letter = (!domain.is_false()).then(|| automaton.alphabet.pick_input_cube(&domain))?;
        let (mut class, mut cofactors) = (domain.clone(), Vec::new());
        for function in functions {
            let is_constant = function.is_false() || function.is_true();
            let cofactor = if is_constant { function.clone() } else { function.restrict(&letter) };
            if cofactor != *function {
                class &= agreements
                    .entry((function.clone(), cofactor.clone()))
                    .or_insert_with(|| function.iff(&cofactor).forall(&automaton.next_set));
            }
            cofactors.push(cofactor);
        }
        domain = &domain - &class;
        Some((class, cofactors))
    })
}

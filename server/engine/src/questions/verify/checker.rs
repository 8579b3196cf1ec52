//! The model checker: a breadth-first search through a candidate beside the truth.
//!
//! Both are deterministic, so the first pair of nodes that differ ends a shortest counterexample.
//!
//! Finkbeiner and Torfah, "Synthesizing Skeletons for Reactive Systems", 2016.

use std::rc::Rc;

use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Counterexample, Fault, StateId};

use crate::automata::machine::{Machine, Node};
use crate::automata::symbolic::Alphabet;
use crate::automata::tables::SearchTree;

/// `truth` gives the nodes of the spec's skeleton or of its subset construction, which then is
/// built only as far as the search goes.
pub(crate) fn model_check(
    candidate: &Machine,
    truth: &mut dyn FnMut(usize) -> Rc<Node>,
    alphabet: &Alphabet,
) -> Option<Counterexample> {
    let mut pairs: SearchTree<(usize, usize), Bdd> = SearchTree::with_root((0, 0));
    let mut index = 0;
    while let Some(&nodes) = pairs.node(index) {
        let (claimed, actual) = (candidate.node(nodes.0), truth(nodes.1));
        if let Some((fault, inputs)) = difference(candidate, &claimed, &actual, alphabet) {
            let history = pairs.path_to(index).map(|when| alphabet.prime_implicant(when)).collect();
            let (state, now) = (StateId::new(nodes.0), alphabet.prime_implicant(&inputs));
            return Some(Counterexample { history, state, now, fault });
        }
        for (when, to) in &claimed.edges {
            budget::spend(actual.edges.len() as u64);
            for (real, real_to) in &actual.edges {
                let nodes = (*to, *real_to);
                if pairs.number(&nodes).is_none() && when.meets(real) {
                    pairs.reach(Some(index), when & real, nodes);
                }
            }
        }
        index += 1;
    }
    None
}

/// What is wrong with `claimed`, and on which inputs.
fn difference(
    candidate: &Machine,
    claimed: &Node,
    actual: &Node,
    alphabet: &Alphabet,
) -> Option<(Fault, Bdd)> {
    let (has, needs) = (claimed.domain(alphabet), actual.domain(alphabet));
    if !needs.is_within(&has) {
        return Some((Fault::MissingEdge, &needs - &has));
    }
    if has != needs {
        return Some((Fault::ExtraEdge, &has - &needs));
    }
    let labels = claimed.labels.iter().zip(&actual.labels);
    let (&output, (claimed, actual)) =
        candidate.outputs.iter().zip(labels).find(|(_, (claimed, actual))| claimed != actual)?;
    let wrong = claimed.differing(actual, &alphabet.manager);
    let (claimed, when) =
        claimed.cases(alphabet).into_iter().find(|(_, when)| when.meets(&wrong))?;
    let mut cases = actual.map(|function| &(function & &when) & &wrong).cases(alphabet).into_iter();
    let (actual, inputs) = cases.next()?;
    Some((Fault::Label { output, claimed, actual }, inputs))
}

//! The skeleton of a spec, from those of its independent parts.

use itertools::Itertools;
use ltlskel_bdd::Manager;
use ltlskel_model::{Condition, InputId, OutputId, Skeleton, Spec};
use rustc_hash::FxHashSet;

use crate::automata::machine::{self, BYTES_PER_PRODUCT_EDGE, Machine};
use crate::automata::symbolic::{Alphabet, Field};
use crate::automata::tables::Room;
use crate::decompose::Embedding;
use crate::schedule::Context;

/// A part's skeleton.
#[derive(Clone, Copy)]
pub(super) struct Factor<'a> {
    pub(super) skeleton: &'a Skeleton,
    pub(super) embedding: &'a Embedding,
}

/// Runs the factors side by side. None of them may be empty.
pub(super) fn product(spec: &Spec, factors: &[Factor], context: Context) -> Skeleton {
    let lift = |factor: &Factor| factor.embedding.skeleton(factor.skeleton);
    if let [only] = factors {
        return lift(only);
    }
    Room::new(context.memory_mib, BYTES_PER_PRODUCT_EDGE).check(fewest_edges(factors));
    let skeletons = factors.iter().map(lift).collect_vec();
    let alphabet = alphabet_for(spec, &skeletons, context);
    let machines = skeletons.iter().map(|it| Machine::import(it, &alphabet)).collect_vec();
    let mut nodes = machine::product(&machines.iter().collect_vec(), &alphabet, context);
    let labelled = skeletons.iter().flat_map(|skeleton| skeleton.outputs.iter().copied());
    let (outputs, columns): (Vec<OutputId>, Vec<usize>) = labelled.zip(0..).sorted().unzip();
    for node in &mut nodes {
        let domain = node.domain(&alphabet);
        let label = |&column: &usize| node.labels[column].map(|on| on & &domain);
        node.labels = columns.iter().map(label).collect();
    }
    Machine { outputs, ..Machine::minimal(nodes) }.export(&alphabet, spec.timing)
}

/// A lower bound on the two-step paths from the start, from factors that share no input.
fn fewest_edges(factors: &[Factor]) -> usize {
    let mut taken: FxHashSet<InputId> = FxHashSet::default();
    let mut edges = 1_usize;
    for factor in factors {
        if factor.embedding.inputs.iter().all(|input| !taken.contains(input)) {
            taken.extend(&factor.embedding.inputs);
            let skeleton = factor.skeleton;
            let second =
                skeleton.states[0].edges.iter().map(|edge| skeleton.state(edge.to).edges.len());
            edges = edges.saturating_mul(second.sum());
        }
    }
    edges
}

/// Orders the inputs as the conditions first mention them, the longest first. A factored formula
/// names its deciding inputs early, which keeps its BDD small.
fn alphabet_for(spec: &Spec, skeletons: &[Skeleton], context: Context) -> Alphabet {
    let manager = Manager::new(context.memory_mib);
    let fresh = |input: InputId| Field::fresh(&manager, &spec.input(input).ty);
    let mut fields: Vec<Option<Field>> = vec![None; spec.inputs.len()];
    for skeleton in skeletons {
        let mut pending: Vec<&Condition> = skeleton.conditions.iter().collect();
        pending.sort_by_cached_key(|condition| condition.size());
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::Constant(_) => {}
                Condition::Is(input, _) => {
                    _ = fields[input.index()].get_or_insert_with(|| fresh(*input))
                }
                Condition::All(parts) | Condition::Any(parts) => {
                    let (literals, nested): (Vec<_>, Vec<_>) =
                        parts.iter().rev().partition(|part| part.size() == 1);
                    pending.extend(nested.into_iter().chain(literals));
                }
            }
        }
    }
    let inputs = fields
        .into_iter()
        .zip(spec.input_ids())
        .map(|(field, id)| field.unwrap_or_else(|| fresh(id)))
        .collect();
    Alphabet::for_machines(manager, inputs, spec)
}

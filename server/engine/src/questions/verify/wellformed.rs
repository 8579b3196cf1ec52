//! Whether a skeleton that someone wrote is deterministic, and labels every step that it takes.

use ltlskel_bdd::Bdd;
use ltlskel_model::{Flaw, FlawKind, Skeleton, State};

use crate::automata::symbolic::Alphabet;

/// The first flaw. Edges to the same state may overlap, and so may cases with the same value.
pub(crate) fn flaw(skeleton: &Skeleton, alphabet: &Alphabet) -> Option<Flaw> {
    let functions: Vec<Bdd> = skeleton.conditions.iter().map(|c| alphabet.function(c)).collect();
    skeleton.state_ids().find_map(|state| {
        let (kind, inputs) = in_state(skeleton, skeleton.state(state), &functions, alphabet)?;
        Some(Flaw { state, inputs: alphabet.prime_implicant(&inputs), kind })
    })
}

fn in_state(
    skeleton: &Skeleton,
    state: &State,
    functions: &[Bdd],
    alphabet: &Alphabet,
) -> Option<(FlawKind, Bdd)> {
    let edges: Vec<_> =
        state.edges.iter().map(|edge| (edge.to, functions[edge.when.index()].clone())).collect();
    if let Some((first, second, both)) = overlap(&edges, alphabet) {
        return Some((FlawKind::TwoEdges(first, second), both));
    }
    let domain = alphabet.manager.any(edges.into_iter().map(|(_, when)| when));
    skeleton.outputs.iter().zip(&state.labels).find_map(|(&output, label)| {
        let cases =
            label.0.iter().map(|(values, when)| (values, &functions[when.index()] & &domain));
        let cases: Vec<_> = cases.collect();
        if let Some((_, _, both)) = overlap(&cases, alphabet) {
            return Some((FlawKind::TwoValues(output), both));
        }
        let rest = &domain - &alphabet.manager.any(cases.into_iter().map(|(_, when)| when));
        (!rest.is_false()).then_some((FlawKind::NoValue(output), rest))
    })
}

/// Two cases that say different things, and the inputs on which both apply.
fn overlap<T: PartialEq>(cases: &[(T, Bdd)], alphabet: &Alphabet) -> Option<(usize, usize, Bdd)> {
    let mut taken = alphabet.manager.constant(false);
    for (second, (says, when)) in cases.iter().enumerate() {
        let differs = |other: &(T, Bdd)| other.0 != *says && other.1.meets(when);
        if taken.meets(when)
            && let Some(first) = cases[..second].iter().position(differs)
        {
            return Some((first, second, &cases[first].1 & when));
        }
        taken |= when;
    }
    None
}

//! The part of an output's machine along its witness, for when the whole is out of reach.

use ltlskel_bdd::Bdd;
use ltlskel_model::{
    Condition, ConditionId, Edge, Excerpt, Label, OutputId, Skeleton, Spec, State, StateId, Witness,
};

use crate::automata::machine::{Machine, Node, Subsets};
use crate::automata::tables::Numbering;
use crate::schedule::limits::EXCERPT_EDGES;

pub(crate) fn excerpt(subsets: &mut Subsets, output: OutputId, witness: &Witness) -> Excerpt {
    let automaton = subsets.automaton;
    let alphabet = &automaton.alphabet;
    let mut seen = Numbering::from_iter([subsets.initial()]);
    let mut edges: Vec<Vec<(Bdd, usize)>> = vec![Vec::new()];
    let mut at = 0;
    // The witness is a shortest one, so no subset comes up twice on its way.
    for valuation in &witness.inputs {
        let expansion = subsets.expand(&seen[at]);
        let mut left = expansion.domain.clone();
        let mut inputs = valuation.clone();
        while edges[at].len() < EXCERPT_EDGES {
            let subset = expansion.successors.restrict(&alphabet.input_cube(&inputs));
            let when = expansion.successors.iff(&subset).forall(&automaton.next_set);
            left = &left - &when;
            edges[at].push((when, seen.insert_full(subset).0));
            edges.resize(seen.len(), Vec::new());
            if left.is_false() {
                break;
            }
            inputs = alphabet.pick_inputs(&left);
        }
        at = edges[at][0].1;
    }

    let mut shows_all = Vec::new();
    let mut nodes = Vec::new();
    for (subset, edges) in seen.iter().zip(edges) {
        let expansion = subsets.expand(subset);
        let node = Node { labels: subsets.labels(&expansion, &[output]), edges };
        shows_all.push(node.domain(alphabet) == expansion.domain);
        nodes.push(node);
    }
    let (part, order) =
        Machine { outputs: vec![output], nodes }.export_with_order(alphabet, subsets.timing);
    let cut = part.state_ids().filter(|state| !shows_all[order[state.index()]]).collect();
    Excerpt { part, cut }
}

/// The witness alone, as a row of states. It needs no automaton: the witness is a shortest one, so
/// the output is fixed at its earlier steps, to the value that either run has there.
///
/// `None` where the runs show only some values of the type, as the last label might have others too.
pub(crate) fn witness_excerpt(spec: &Spec, output: OutputId, witness: &Witness) -> Option<Excerpt> {
    let ty = &spec.output(output).ty;
    if ty.all().len() > 2 {
        return None;
    }
    let mut conditions = Numbering::from_iter([Condition::Constant(true)]);
    let mut states = Vec::new();
    for (step, letter) in witness.runs[0].iter().enumerate() {
        let value = if step == witness.step() {
            ty.all()
        } else {
            ty.single(letter.outputs[output.index()])
        };
        let literals =
            spec.input_ids().map(|id| (id, spec.input(id).ty.single(letter.inputs[id.index()])));
        let literals = literals
            .filter(|(_, values)| !values.is_all())
            .map(|(id, values)| Condition::Is(id, values));
        let when = conditions.insert_full(Condition::all(literals)).0;
        let edge = Edge { when: ConditionId::new(when), to: StateId::new(step + 1) };
        states
            .push(State { labels: vec![Label(vec![(value, ConditionId(0))])], edges: vec![edge] });
    }
    states.push(State { labels: vec![Label(Vec::new())], edges: Vec::new() });
    let conditions = conditions.into_iter().collect();
    let part = Skeleton { timing: spec.timing, outputs: vec![output], conditions, states };
    Some(Excerpt { cut: part.state_ids().collect(), part })
}

//! Which part of a large skeleton to draw.
//!
//! What makes a picture unreadable is ink: edges, and the words on them. Edges are taken in the
//! order of their use to the reader: the path here, the edges out, the other edges in, and what
//! lies farther ahead. Each starts or ends in a state that is already drawn, so the part is
//! connected, and each kind has a limit, so it stays small however dense the skeleton is.

use ltlskel_model::{Skeleton, StateId};
use ltlskel_render::Machine;
use ltlskel_render::export::{Chain, Subgraph, edges_from};

/// Ink is counted in characters. An edge takes as much as this many, besides its words.
const EDGE_INK: usize = 12;
/// The words on an edge are cut off at about this length.
const MAX_WORDS_INK: usize = 60;
/// A skeleton with no more states, or no more ink, than this is drawn whole.
const WHOLE_STATES: usize = 4;
const WHOLE_INK: usize = 640;
/// So is one with no more states and edges than this, whose labels are cut off where they are long.
const SPARSE_STATES: usize = 10;
const SPARSE_EDGES: usize = 40;
/// Farther states and edges are added only while the part has less than these.
const SUBGRAPH_INK: usize = 340;
const PART_STATES: usize = 12;

const PATH_EDGES: usize = 10;
const OUTGOING_EDGES: usize = 6;
const INCOMING_EDGES: usize = 2;

/// The layout of more edges than this takes too long to offer.
const MAX_EDGES: usize = 160;

/// Whether the whole skeleton can be drawn on request.
pub(super) fn is_drawable(skeleton: &Skeleton) -> bool {
    skeleton.states.iter().map(|state| state.edges.len()).sum::<usize>() <= MAX_EDGES
}

pub(super) fn is_readable(machine: &Machine) -> bool {
    let skeleton = machine.skeleton;
    let edges = || skeleton.state_ids().flat_map(|from| edges_from(skeleton, from));
    skeleton.states.len() <= WHOLE_STATES
        || (skeleton.states.len() <= SPARSE_STATES && edges().count() <= SPARSE_EDGES)
        || is_drawable(skeleton)
            && (Chain::of(machine).is_some() || ink(machine, edges()) <= WHOLE_INK)
}

fn ink(machine: &Machine, edges: impl Iterator<Item = (StateId, StateId)>) -> usize {
    let edges = edges.filter_map(|(from, to)| {
        machine.skeleton.state(from).edges.iter().find(|edge| edge.to == to)
    });
    edges.map(|edge| EDGE_INK + machine.say(edge.when).len().min(MAX_WORDS_INK)).sum()
}

/// The part around `centre`, with the end of the path `walked` there and the edge to `next`.
pub(super) fn neighbourhood(
    machine: &Machine,
    walked: &[StateId],
    centre: StateId,
    next: Option<StateId>,
) -> Subgraph {
    let successors = |from| edges_from(machine.skeleton, from);
    let incoming =
        machine.skeleton.state_ids().flat_map(successors).filter(|edge| edge.1 == centre);
    let has_room = |part: &Subgraph| ink(machine, part.edges.iter().copied()) < SUBGRAPH_INK;

    let mut part = Subgraph::default();
    part.states.insert(centre);
    let path = walked.windows(2).rev().take(PATH_EDGES).map(|pair| (pair[0], pair[1]));
    let mut ahead: Vec<_> = successors(centre).take(OUTGOING_EDGES).collect();
    path.chain(ahead.clone()).chain(incoming.take(INCOMING_EDGES)).for_each(|edge| part.add(edge));

    while !ahead.is_empty() {
        for edge in std::mem::take(&mut ahead).into_iter().flat_map(|edge| successors(edge.1)) {
            if part.states.len() < PART_STATES && !part.states.contains(&edge.1) && has_room(&part)
            {
                part.add(edge);
                ahead.push(edge);
            }
        }
    }
    for edge in part.states.clone().into_iter().flat_map(successors) {
        if part.states.contains(&edge.1) && has_room(&part) {
            part.add(edge);
        }
    }
    // Last, so that setting an input changes nothing else.
    if let Some(next) = next {
        part.add((centre, next));
    }
    part
}

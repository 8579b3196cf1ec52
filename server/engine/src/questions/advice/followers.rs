//! Which outputs are taken to follow others, and which of the others each of them follows.

use ltlskel_model::{BinaryOp, Node, OutputId, Signal, Spec, Standing, UnaryOp};

use crate::automata::symbolic::Automaton;
use crate::minimal_subset::minimal_subset;
use crate::questions::verdicts::self_composition::SelfComposition;

/// Reports each of `followers` with a minimal set of `roots` that determine it: runs with the same
/// inputs that agree on these so far agree on it too. All `roots` together must do so.
pub(super) fn narrow(
    spec: &Spec,
    automaton: &Automaton,
    followers: &[OutputId],
    roots: &[OutputId],
    tell: &mut dyn FnMut(OutputId, Vec<OutputId>),
) {
    let pairs = SelfComposition::new(automaton, spec.timing);
    for &follower in followers {
        let determine = |some: &[OutputId]| {
            !some.is_empty()
                && (&pairs.next_outputs(some) & &pairs.agreement(some))
                    .is_within(&pairs.agreement(&[follower]))
        };
        tell(follower, minimal_subset(roots.to_vec(), determine, |_| ()));
    }
}

/// The order in which outputs are tried as followers, which matters where they determine each
/// other. First come auxiliary ones, then those without `allow open`, then those that stand alone
/// beside `<->` as in a definition, and then those that are mentioned less.
pub(super) fn likely_followers(spec: &Spec, open: &[OutputId]) -> Vec<OutputId> {
    let formulas = &spec.formulas;
    let bare = |mut id| loop {
        match formulas.node(id) {
            Node::Unary(UnaryOp::Not | UnaryOp::Next, inner) => id = inner,
            Node::Signal(Signal::Output(output)) | Node::Bit(Signal::Output(output), _) => {
                return Some(output);
            }
            _ => return None,
        }
    };
    let used = formulas.subformulas(spec.statements.iter().map(|statement| statement.formula));
    let sides = Vec::from_iter(used.into_iter().filter_map(|id| match formulas.node(id) {
        Node::Binary(BinaryOp::Iff, a, b) => Some([bare(a), bare(b)]).filter(|it| it[0] != it[1]),
        _ => None,
    }));
    let mentioned =
        Vec::from_iter(spec.statements.iter().flat_map(|it| formulas.signals(it.formula)));
    let mut order = Vec::from_iter(open.iter().rev().copied());
    order.sort_by_cached_key(|&output| {
        let stands = |side: usize| sides.iter().any(|it| it[side] == Some(output));
        let mentions = mentioned.iter().filter(|&&it| it == Signal::Output(output)).count();
        let is_allowed = spec.allows.iter().any(|allow| allow.output == output);
        (
            spec.output(output).standing == Standing::Interface,
            is_allowed,
            !(stands(0) || stands(1)),
            mentions,
            !stands(0),
        )
    });
    order
}

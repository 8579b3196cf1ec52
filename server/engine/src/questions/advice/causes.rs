//! Tells the outputs that have a choice of their own from those that follow others.
//!
//! Two runs with the same inputs part ways at some step. An output is set aside if they can never
//! first differ in it without also differing in one of those that remain. So runs that agree on
//! the remaining ones, the *roots*, agree on all.

use ltlskel_model::{BinaryOp, Node, OutputId, Signal, Spec, Standing, UnaryOp};

use crate::automata::symbolic::Automaton;
use crate::minimal_subset::minimal_subset;
use crate::questions::verdicts::self_composition::SelfComposition;

/// Reports each follower among `open` twice: at once with all roots, and later with a minimal set
/// of roots that determine it.
pub(super) fn followers(
    spec: &Spec,
    automaton: &Automaton,
    open: &[OutputId],
    tell: &mut dyn FnMut(OutputId, Vec<OutputId>),
) {
    let pairs = SelfComposition::new(automaton, spec.timing);
    let all = Vec::from_iter(spec.output_ids());
    let partings = pairs.next_outputs(&all);
    let (mut roots, mut followers) = (open.to_vec(), Vec::new());
    for output in likely_followers(spec, open) {
        let others = Vec::from_iter(roots.iter().copied().filter(|&other| other != output));
        // Outputs of unknown verdict are not among the roots, so they must not part first either.
        let settled = all.iter().copied().filter(|it| !others.contains(it));
        let agreeing = &partings & &pairs.agreement(&others);
        if !others.is_empty() && agreeing.is_within(&pairs.agreement(&Vec::from_iter(settled))) {
            roots = others;
            followers.push(output);
        }
    }
    for &follower in &followers {
        tell(follower, roots.clone());
    }
    for follower in followers.into_iter().filter(|_| roots.len() > 1) {
        let determine = |some: &[OutputId]| {
            !some.is_empty()
                && (&pairs.next_outputs(some) & &pairs.agreement(some))
                    .is_within(&pairs.agreement(&[follower]))
        };
        tell(follower, minimal_subset(roots.clone(), determine, |_| ()));
    }
}

/// The order in which outputs are tried as followers, which matters where they determine each
/// other. First come those without `allow open`, then auxiliary ones, then those that stand alone beside `<->` as in a
/// definition, and then those that are mentioned less.
fn likely_followers(spec: &Spec, open: &[OutputId]) -> Vec<OutputId> {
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
            is_allowed,
            spec.output(output).standing == Standing::Interface,
            !(stands(0) || stands(1)),
            mentions,
            !stands(0),
        )
    });
    order
}

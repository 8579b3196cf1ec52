//! Tells freedom from a gap: an output that only has to act at some time is often left open on purpose.

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Node, OutputId, Rule, Signal, Spec, Standing, StatementId,
    UnaryOp,
};
use ltlskel_syntax::TextRange;
use rustc_hash::FxHashSet;

use crate::View;

/// Those of `statements` that are the use of a Spectra pattern which waits for something. Such a use is
/// two statements at one place: one waits, and the other mentions the arguments.
pub(super) fn awaiting_patterns(
    view: &View,
    spec: &Spec,
    statements: &[StatementId],
) -> Vec<StatementId> {
    let place = |id| view.map().statement(id).range;
    let is_hidden = |signal| spec.variable(signal).standing == Standing::Hidden;
    let reads_hidden = |&id: &StatementId| {
        spec.formulas.signals(spec.statement(id).formula).into_iter().any(is_hidden)
    };
    if spec.hidden.is_empty() {
        return Vec::new();
    }
    let awaits = |&id: &StatementId| !spec.formulas.awaited(spec.statement(id).formula).is_empty();
    let awaiting: FxHashSet<TextRange> = spec.guarantees().filter(awaits).map(place).collect();
    statements
        .iter()
        .copied()
        .filter(|&id| awaiting.contains(&place(id)))
        .filter(reads_hidden)
        .collect()
}

/// The guarantees among `about` that wait for `outputs`, provided that no rule sets the outputs to
/// what these wait for. Then the spec does not say when to act, and does not try to.
pub(super) fn sole_binders(
    view: &View,
    spec: &Spec,
    outputs: &[OutputId],
    about: &[StatementId],
) -> Vec<StatementId> {
    if view.is_stale() {
        return Vec::new();
    }
    let formulas = &spec.formulas;
    let guarantees =
        about.iter().copied().filter(|&id| !spec.statement(id).is_assumption()).collect_vec();
    let patterns = awaiting_patterns(view, spec, &guarantees);
    let (mut binders, mut wanted, mut set) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for id in guarantees {
        let formula = spec.statement(id).formula;
        let goals = formulas
            .awaited(formula)
            .into_iter()
            .flat_map(|it| literals(formulas, it, outputs))
            .collect_vec();
        if patterns.contains(&id) || !goals.is_empty() {
            binders.push(id);
            wanted.extend(goals);
            continue;
        }
        let has_trigger = |rule: &Rule| {
            !rule.premises.is_empty()
                || matches!(formulas.node(rule.effect), Node::Binary(BinaryOp::Or, ..))
        };
        let rules = formulas
            .rules(formula)
            .into_iter()
            .filter(|rule| rule.is_always && has_trigger(rule))
            .unique_by(|rule| rule.effect);
        set.extend(rules.flat_map(|rule| literals(formulas, rule.effect, outputs)));
    }
    // What a pattern waits for is not written, and is taken to be anything but a Boolean's `false`.
    let is_set = match wanted.is_empty() {
        true => set.iter().any(|&(_, is_positive)| is_positive),
        false => !wanted.is_disjoint(&set),
    };
    if is_set { Vec::new() } else { binders }
}

/// The atoms of `formula` that read `outputs`, each with whether it stands under no negation.
fn literals(
    formulas: &Formulas,
    formula: FormulaId,
    outputs: &[OutputId],
) -> Vec<(FormulaId, bool)> {
    let (mut pending, mut seen, mut found) =
        (vec![(formula, true)], FxHashSet::default(), Vec::new());
    while let Some((id, is_positive)) = pending.pop() {
        match formulas.node(id) {
            _ if !seen.insert((id, is_positive)) => {}
            Node::Unary(UnaryOp::Not, operand) => pending.push((operand, !is_positive)),
            node if matches!(node.signal(), Some(Signal::Output(it)) if outputs.contains(&it)) => {
                found.push((id, is_positive))
            }
            node => pending.extend(node.operands().map(|operand| (operand, is_positive))),
        }
    }
    found
}

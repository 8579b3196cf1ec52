//! The statements that force a value of a walk, or block its last step.
//!
//! Both are statements that no word satisfies along with some facts. The values of the earlier steps
//! are among these, so the statements that only led there are not named.

use itertools::Itertools;
use ltlskel_model::{
    Fact, FormulaId, OutputId, Signal, Spec, StatementId, Timing, UnaryOp, Walk, WalkStep,
};

use crate::automata::symbolic::Automaton;
use crate::automata::tableau::Tableau;
use crate::automata::weak_unrolling::{Encoded, Unrolling};
use crate::minimal_subset::minimal_subset;
use crate::questions::instrument::is_in;
use crate::schedule::Context;
use crate::schedule::limits::CLASH_DISTANCES;
use crate::schedule::methods::{REASON_BY_AUTOMATA, REASON_BY_UNROLLING};

/// See [`Walk::obstacle`]. `blocking` is what was asked of the blocked step.
pub(super) fn obstacle(
    spec: &Spec,
    walk: &Walk,
    blocking: Vec<Fact>,
    context: Context,
) -> Option<Vec<StatementId>> {
    let facts = [history(spec, &walk.steps), blocking].concat();
    let assumed = spec.assumptions().chain(spec.background.iter().copied()).collect_vec();
    let all = spec.statement_ids().collect_vec();
    let mut found = by_unrolling(spec, &assumed, &facts, context)
        .or_else(|| by_unrolling(spec, &all, &facts, context))
        .or_else(|| by_automata(spec, all, &facts, context))?;
    found.sort();
    Some(found)
}

/// See [`Walk::reason`]. It is `None` where the output has several values there, or was chosen.
pub(super) fn of_value(
    spec: &Spec,
    walk: &Walk,
    (step, output): (usize, OutputId),
    context: Context,
) -> Option<Vec<StatementId>> {
    let now = walk.steps.get(step)?;
    let values = now.values.get(output.index()).filter(|it| !it.is_open())?;
    let mut facts = history(spec, &walk.steps[..step]);
    if spec.timing == Timing::Mealy {
        facts.extend(inputs(spec, step, now));
    }
    facts.extend(choices(spec, step, now));
    facts.push(Fact { step, signal: Signal::Output(output), values: values.complement() });
    let all = spec.statement_ids().collect_vec();
    by_unrolling(spec, &all, &facts, context).or_else(|| by_automata(spec, all, &facts, context))
}

/// All that is known of `steps`.
fn history(spec: &Spec, steps: &[WalkStep]) -> Vec<Fact> {
    let mut facts = Vec::new();
    for (step, known) in steps.iter().enumerate() {
        facts.extend(inputs(spec, step, known).chain(choices(spec, step, known)));
        for (output, values) in spec.output_ids().zip(&known.values).filter(|it| !it.1.is_all()) {
            facts.push(Fact { step, signal: Signal::Output(output), values: values.clone() });
        }
    }
    facts
}

fn inputs(spec: &Spec, step: usize, known: &WalkStep) -> impl Iterator<Item = Fact> {
    let values = spec.input_ids().zip(&known.inputs);
    values.map(move |(input, &value)| Fact::is(spec, step, Signal::Input(input), value))
}

fn choices(spec: &Spec, step: usize, known: &WalkStep) -> impl Iterator<Item = Fact> {
    let choices = known.choices.iter();
    choices.map(move |&(output, value)| Fact::is(spec, step, Signal::Output(output), value))
}

/// Some of `statements` that rule out `facts` within a few steps. It is `None` where they do not, as
/// liveness never does.
fn by_unrolling(
    spec: &Spec,
    statements: &[StatementId],
    facts: &[Fact],
    context: Context,
) -> Option<Vec<StatementId>> {
    let length = facts.iter().map(|fact| fact.step + 1).max().unwrap_or(0);
    let search = || {
        let encoded = Encoded::new(spec);
        // What the step itself rules out is the plainer reason.
        [0].into_iter().chain(CLASH_DISTANCES).find_map(|distance| {
            let mut unrolling = Unrolling::new(&encoded, length + distance, |_, _| true);
            let known = unrolling.facts(facts);
            let literals = statements.iter().map(|&id| unrolling.statement(id)).collect_vec();
            let is_ruled_out = !unrolling.allows(&[&known, &literals]);
            is_ruled_out.then(|| unrolling.needed(&[&known], statements, &literals))
        })
    };
    context.run(&REASON_BY_UNROLLING, search).ok().flatten()
}

/// A minimal subset of `statements`, which must rule out `facts`.
fn by_automata(
    spec: &Spec,
    statements: Vec<StatementId>,
    facts: &[Fact],
    context: Context,
) -> Option<Vec<StatementId>> {
    let mut spec = spec.clone();
    let known = as_formula(&mut spec, facts);
    let rule_out = |ids: &[StatementId]| {
        let roots = ids.iter().map(|&id| spec.statement(id).formula).chain([known]).collect_vec();
        let tableau = Tableau::new(&spec, &spec.formulas, &roots, context.tuning);
        Automaton::build(&tableau, context).initial.is_false()
    };
    context.run(&REASON_BY_AUTOMATA, || minimal_subset(statements, rule_out, |_| ())).ok()
}

/// `a & X(b & X c)`
fn as_formula(spec: &mut Spec, facts: &[Fact]) -> FormulaId {
    let last = facts.iter().map(|fact| fact.step).max().unwrap_or(0);
    let mut rest = spec.formulas.constant(true);
    for step in (0..=last).rev() {
        let mut parts = vec![spec.formulas.unary(UnaryOp::Next, rest)];
        for Fact { signal, values, .. } in facts.iter().filter(|fact| fact.step == step) {
            let ty = spec.variable(*signal).ty.clone();
            parts.push(is_in(&mut spec.formulas, *signal, &ty, values));
        }
        rest = spec.formulas.all(parts);
    }
    rest
}

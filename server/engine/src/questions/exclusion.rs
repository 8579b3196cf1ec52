//! The statements that no word satisfies along with some facts about its first steps.

use itertools::Itertools;
use ltlskel_model::{Fact, FormulaId, Spec, StatementId, UnaryOp};

use super::instrument::is_in;
use crate::automata::symbolic::Automaton;
use crate::automata::tableau::Tableau;
use crate::automata::weak_unrolling::{Encoded, Unrolling};
use crate::minimal_subset::minimal_subset;
use crate::schedule::Context;
use crate::schedule::limits::CLASH_DISTANCES;
use crate::schedule::methods::{REASON_BY_AUTOMATA, REASON_BY_UNROLLING};

/// Some statements that rule out `facts`, in rising order. It is `None` where none are found within the limits.
pub(super) fn ruling_out(
    spec: &Spec,
    facts: &[Fact],
    context: Context,
) -> Option<Vec<StatementId>> {
    let all = spec.statement_ids().collect_vec();
    by_unrolling(spec, &all, facts, context).or_else(|| by_automata(spec, all, facts, context))
}

/// Some of `statements` that rule out `facts` within a few steps. It is `None` where they do not, as
/// liveness never does.
pub(super) fn by_unrolling(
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

/// A minimal subset of `statements` that rules out `facts`, if they do.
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
    let search = || rule_out(&statements).then(|| minimal_subset(statements, rule_out, |_| ()));
    context.run(&REASON_BY_AUTOMATA, search).ok().flatten()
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

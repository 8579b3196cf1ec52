//! The order in which repairs are offered.

use itertools::Itertools;
use ltlskel_model::{Assumption, Spec, Variable};

use crate::automata::symbolic::Automaton;
use crate::questions::instrument::require;
use crate::schedule::Context;
use crate::schedule::limits::MAX_OFFERED_ASSUMPTIONS;

/// Each repair comes before those that imply it, and one that implies an earlier one is left out.
///
/// Otherwise one about step 0 comes first, and justice, which forbids no history, before safety.
pub(super) fn weakest_first(
    spec: &Spec,
    repairs: &[Vec<Assumption>],
    context: Context,
) -> Vec<Vec<Assumption>> {
    let row =
        |a: &Vec<_>| repairs.iter().map(|b| a == b || implies(spec, a, b, context)).collect_vec();
    let implies = repairs.iter().map(row).collect_vec();
    let is_new = |&a: &usize| (0..a).all(|b| !implies[a][b]);
    let mut left = (0..repairs.len()).filter(is_new).collect_vec();
    let mut ordered = Vec::new();
    let kinds = |index: usize| repairs[index].iter().map(|it| it.kind).max();
    loop {
        let weakest = left.iter().filter(|&&a| left.iter().all(|&b| a == b || !implies[a][b]));
        let Some(&next) = weakest.min_by_key(|&&it| kinds(it)) else { break };
        ordered.push(repairs[next].clone());
        left.retain(|&it| it != next);
    }
    ordered.truncate(MAX_OFFERED_ASSUMPTIONS);
    ordered
}

fn implies(spec: &Spec, premises: &[Assumption], effects: &[Assumption], context: Context) -> bool {
    let types = |variables: &[Variable]| variables.iter().map(|it| it.ty.clone()).collect_vec();
    let mut trial = Spec::nameless(types(&spec.inputs), types(&spec.outputs));
    let [premise, effect] = [premises, effects].map(|assumptions| {
        let each = assumptions.iter().map(|it| it.copy_to(&mut trial.formulas)).collect_vec();
        trial.formulas.all(each)
    });
    let broken = trial.formulas.negation(effect);
    require(&mut trial, premise);
    require(&mut trial, broken);
    Automaton::of_runs(&trial, context).initial.is_false()
}

//! Guarantees that follow from the other statements: those with whose negation there is no run.

use ltlskel_model::{Advice, FormulaId, Redundancy, Rule, Spec, StatementId, UnaryOp};

use super::automata::automaton;
use crate::minimal_subset::minimal_subset;
use crate::questions::instrument::require;
use crate::schedule::Context;
use crate::schedule::methods::ENTAILMENT;

/// Later guarantees are tried first, and one that is found redundant is no reason for an earlier.
pub(super) fn find(spec: &Spec, context: Context, tell: &mut dyn FnMut(Advice)) {
    let mut kept = Vec::from_iter(spec.statement_ids());
    for statement in kept.clone().into_iter().rev() {
        if spec.statement(statement).is_assumption() {
            continue;
        }
        let given = Vec::from_iter(kept.iter().copied().filter(|&id| id != statement));
        let mut redundancy = Redundancy { statement, given, minimal: false, untriggered: false };
        if holds(spec, &redundancy, context) == Some(true) {
            kept = redundancy.given.clone();
            let untriggered = Redundancy { untriggered: true, ..redundancy.clone() };
            redundancy.untriggered = holds(spec, &untriggered, context) == Some(true);
            tell(Advice::Redundancy(with_fewest_reasons(spec, redundancy, context)));
        }
    }
}

/// `redundancy`, which must hold, without the statements of `given` that it can do without.
pub(super) fn with_fewest_reasons(
    spec: &Spec,
    redundancy: Redundancy,
    context: Context,
) -> Redundancy {
    let mut minimal = true;
    let suffice = |given: &[StatementId]| {
        let answer = holds(spec, &Redundancy { given: given.to_vec(), ..redundancy }, context);
        minimal &= answer.is_some();
        answer == Some(true)
    };
    let given = minimal_subset(redundancy.given.clone(), suffice, |_| ());
    Redundancy { given, minimal, ..redundancy }
}

/// Whether `claim` is true: no run of the given statements breaks the guarantee, or triggers it.
/// `None` where that takes too many steps to find out.
fn holds(spec: &Spec, claim: &Redundancy, context: Context) -> Option<bool> {
    let statements = claim.given.iter().map(|&id| *spec.statement(id)).collect();
    let mut trial = Spec { statements, ..spec.clone() };
    let formula = spec.statement(claim.statement).formula;
    let event = match claim.untriggered {
        true => trigger(&mut trial, formula),
        false => Some(trial.formulas.negation(formula)),
    };
    let Some(event) = event else { return Some(false) };
    require(&mut trial, event);
    context.attempt(&ENTAILMENT, || automaton(&trial, context).initial.is_false())
}

/// `F a` for `G(a -> b)`, and for a conjunction of such rules that one of them is triggered.
fn trigger(spec: &mut Spec, formula: FormulaId) -> Option<FormulaId> {
    let mut triggers = Vec::new();
    for Rule { is_always, premises, .. } in spec.formulas.all_rules(formula)? {
        ltlskel_bdd::budget::spend(1);
        if !is_always || premises.is_empty() {
            return None;
        }
        triggers.push(spec.formulas.all(premises));
    }
    let some = spec.formulas.any(triggers);
    Some(spec.formulas.unary(UnaryOp::Finally, some))
}

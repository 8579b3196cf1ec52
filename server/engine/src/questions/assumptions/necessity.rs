//! Which assumptions are unneeded: the spec stays realizable without them, one at a time.
//!
//! Cimatti, Roveri, Schuppan and Tchaltsev, "Diagnostic Information for Realizability", 2008.

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, Event, FormulaId, Necessity, Node, Notation, Role, Spec, StatementId, UnaryOp,
};

use crate::automata::games::{Gr1Circuit, Gr1Game, Gr1Necessity, Patterns};
use crate::schedule::Context;
use crate::schedule::methods::{ALL_ASSUMPTIONS, NECESSITY, NECESSITY_TRIAL};
use crate::schedule::portfolio::decide;

/// Nothing is said of a spec that is not known to be realizable.
pub(crate) fn answer(spec: &Spec, context: Context) {
    if !spec.has_assumptions() || spec.has_further_demands {
        return;
    }
    ltlskel_bdd::start_afresh();
    context.attempt(&NECESSITY, || match spec.notation() {
        Notation::Spectra => in_spectra(spec, context),
        Notation::Ltl | Notation::Tlsf => in_ltl(spec, context),
    });
}

fn in_spectra(spec: &Spec, context: Context) {
    let Some(circuit) = Gr1Circuit::of_spectra(spec, context.tuning) else { return };
    let game = Gr1Game::new(circuit, context);
    if let Some(mut games) =
        context.attempt(&ALL_ASSUMPTIONS, || Gr1Necessity::new(&game)).flatten()
    {
        try_each(spec, context, |id| Some(games.is_won_without(id)));
    }
}

fn in_ltl(spec: &Spec, context: Context) {
    let mut patterns = Patterns::default();
    let mut is_won = |spec: &Spec| decide(spec, &mut patterns, context).is_won();
    if context.attempt(&ALL_ASSUMPTIONS, || is_won(spec)) == Some(true) {
        try_each(spec, context, |id| Some(is_won(&without(spec, id)?)));
    }
}

fn try_each(
    spec: &Spec,
    context: Context,
    mut is_won_without: impl FnMut(StatementId) -> Option<bool>,
) {
    for id in spec.assumptions() {
        if let Some(is_won) = context.attempt(&NECESSITY_TRIAL, || is_won_without(id)).flatten() {
            let necessity = if is_won { Necessity::Unneeded } else { Necessity::Needed };
            context.answer(Event::Necessity(id, necessity));
        }
    }
}

/// `spec` in which `assumption` says nothing. Under TLSF's strict semantics it also leaves each
/// promise `φ W !ρe`. `None` where it cannot be told whether it is a part of ρe.
fn without(spec: &Spec, assumption: StatementId) -> Option<Spec> {
    let mut smaller = spec.clone();
    smaller.statements[assumption.index()].formula = smaller.formulas.constant(true);
    for statement in &mut smaller.statements {
        let Role::Guarantee { promise, .. } = &mut statement.role else { continue };
        if *promise == statement.formula {
            continue;
        }
        let Node::Binary(BinaryOp::WeakUntil, owed, broken) = spec.formulas.node(*promise) else {
            return None;
        };
        let Node::Unary(UnaryOp::Not, required) = spec.formulas.node(broken) else { return None };
        let required = smaller.formulas.all(conjuncts_without(spec, required, assumption)?);
        let broken = smaller.formulas.unary(UnaryOp::Not, required);
        *promise = smaller.formulas.binary(BinaryOp::WeakUntil, owed, broken);
    }
    Some(smaller)
}

/// The conjuncts of ρe that the other assumptions require. `None` where another one shares a conjunct
/// with `assumption`, since `p` in `REQUIRE` and `G p` in `ASSUME` look alike.
fn conjuncts_without(
    spec: &Spec,
    required: FormulaId,
    assumption: StatementId,
) -> Option<Vec<FormulaId>> {
    let invariants = |id: StatementId| match spec.formulas.node(spec.statement(id).formula) {
        Node::Unary(UnaryOp::Globally, body) => spec.formulas.operands_of(BinaryOp::And, body),
        _ => Vec::new(),
    };
    let mut conjuncts = spec.formulas.operands_of(BinaryOp::And, required);
    let own = invariants(assumption);
    if !own.iter().all(|it| conjuncts.contains(it)) {
        return Some(conjuncts);
    }
    let others = spec.assumptions().filter(|&id| id != assumption).map(invariants).collect_vec();
    if others.iter().flatten().any(|it| own.contains(it)) {
        return None;
    }
    conjuncts.retain(|it| !own.contains(it));
    Some(conjuncts)
}

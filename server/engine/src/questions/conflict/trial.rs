//! Whether one small contract has a conflict.
//!
//! The *premises* are assumptions about the inputs alone. A fresh output, the *switch*, turns the
//! contract on: in `premises & (switch -> contract)`, the inputs with the switch off are those that
//! keep the premises, and with it on those that also have outputs. A conflict is in the difference.

use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{
    BinaryOp, Cube, FormulaId, Formulas, Node, Role, Signal, Spec, StatementId, Trace, UnaryOp,
};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::automata::symbolic::Automaton;
use crate::automata::tableau::Tableau;
use crate::questions::instrument::{fresh_input, fresh_output};
use crate::schedule::Context;
use crate::schedule::methods::{FINITE_HISTORY, LOST_INPUTS_GAME};
use crate::schedule::portfolio::Inclusion;
use crate::schedule::portfolio::with_some_order;

/// Which inputs will do to show a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(super) enum WantedTrace {
    Any,
    /// A shortest finite history, if there is one.
    Finite,
}

/// Inputs that keep the premises of `spec`, its assumptions that are in no scope, and on which no
/// outputs satisfy its contract.
pub(super) fn conflict(spec: &Spec, wanted: WantedTrace, context: Context) -> Option<Trace<Cube>> {
    let (formulas, contract) = spec.contract();
    let is_premise = |id: &StatementId| {
        spec.statement(*id).is_assumption() && !spec.scopes.iter().any(|scope| scope.contains(id))
    };
    let premises = spec.statement_ids().filter(is_premise);
    let mut roots: Vec<FormulaId> = premises.map(|id| spec.statement(id).formula).collect();
    let mut switched = Spec { formulas, ..spec.clone() };
    let (switch, is_on) = fresh_output(&mut switched);
    roots.push(switched.formulas.binary(BinaryOp::Implies, is_on, contract));
    let tableau = Tableau::new(&switched, &switched.formulas, &roots, context.tuning);
    let automaton = Automaton::build(&tableau, context);

    let alphabet = &automaton.alphabet;
    let step = automaton.step(&automaton.initial);
    let [off, on]: [Bdd; 2] = [false, true].map(|value| {
        step.and_exists(&alphabet.output_is(switch, value.into()), &alphabet.output_set)
    });
    let mut inclusion = Inclusion::new(&automaton, context);
    let mut trace = inclusion.difference(&off, &on)?;
    if wanted == WantedTrace::Finite && !trace.is_finite() {
        let finite =
            context.run(&FINITE_HISTORY, || inclusion.finite_difference(&[off, on.clone()]));
        trace = finite.ok().flatten().unwrap_or(trace);
    }
    inclusion.widen(&on, &mut trace, 0);
    Some(trace.tidied())
}

/// Whether some input sequence has a run of `spec` only without its last statement, a guarantee.
pub(crate) fn loses_inputs(spec: &Spec, context: Context) -> bool {
    if context.run(&LOST_INPUTS_GAME, || has_strategy(spec, context)) == Ok(true) {
        return false;
    }
    let mut spec = spec.clone();
    spec.scopes.iter_mut().for_each(Vec::clear);
    spec.statements.iter_mut().rev().skip(1).for_each(|it| it.role = Role::Assumption);
    conflict(&spec, WantedTrace::Any, context).is_some()
}

/// Whether a game shows that every input sequence has a run of `spec`. `false` proves nothing.
///
/// Each largest subformula about the future of the inputs alone becomes a fresh input, so that the
/// player is told its value and need not guess it. That only gives the opponent more freedom.
pub(super) fn has_strategy(spec: &Spec, context: Context) -> bool {
    #[derive(Clone, Copy)]
    struct Rewritten {
        formula: FormulaId,
        reads_outputs: bool,
        is_fresh: bool,
    }
    let roots = || spec.statements.iter().map(|statement| statement.formula);
    let mut told = Spec { formulas: Formulas::default(), ..spec.clone() };
    let mut done: FxHashMap<FormulaId, Rewritten> = FxHashMap::default();
    for id in spec.formulas.subformulas(roots()) {
        budget::spend(1);
        let node = spec.formulas.node(id);
        let reads_outputs = matches!(node.signal(), Some(Signal::Output(_)))
            || node.operands().any(|operand| done[&operand].reads_outputs);
        let looks_ahead =
            node.is_future() || node.operands().any(|operand| done[&operand].is_fresh);
        let is_fresh = looks_ahead && !reads_outputs;
        let formula = match node {
            _ if is_fresh && !matches!(node, Node::Unary(UnaryOp::Not, _)) => {
                fresh_input(&mut told)
            }
            _ => told.formulas.add(node.with_operands(|operand| done[&operand].formula)),
        };
        done.insert(id, Rewritten { formula, reads_outputs, is_fresh });
    }
    let roots: Vec<FormulaId> = roots().map(|root| done[&root].formula).collect();
    let tableau = Tableau::new(&told, &told.formulas, &roots, context.tuning);
    with_some_order(&tableau, context, |order| {
        Automaton::new(&tableau, order, context).has_strategy()
    })
}

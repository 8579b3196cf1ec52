//! The deterministic Büchi automaton of a trigger `cause |=> effect`.
//!
//! It waits for the shortest word that matches the cause. From the next step on it owes the shortest
//! word that matches the effect, and then it waits again. So a cause that comes while an effect is
//! owed asks for nothing. The automaton accepts if it waits infinitely often.

use indexmap::{IndexMap, IndexSet};
use ltlskel_model::{FormulaId, Formulas, Node, UnaryOp, Value, ValueSet};
use ltlskel_syntax::Code;
use ltlskel_syntax::limits::MAX_TRIGGER_STATES;
use ltlskel_syntax::problem::{Outcome, fail};
use rowan::TextRange;

use super::regex::{RegexId, Regexes};
use crate::eval::Store;

/// Each state holds what remains to be matched.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Waiting(RegexId),
    Owing(RegexId),
}

pub(super) struct State {
    pub(super) is_accepting: bool,
    /// Each with its target. Exactly one of the conditions holds at any step.
    pub(super) edges: Vec<(FormulaId, usize)>,
}

/// Some formulas, each with the value that it has at a step.
type Cube = Vec<(FormulaId, bool)>;

/// The states, of which the first is the initial one. `range` is the place of the trigger.
pub(super) fn automaton(
    regexes: &mut Regexes,
    [cause, effect]: [RegexId; 2],
    store: &mut Store,
    range: TextRange,
) -> Outcome<Vec<State>> {
    // An effect that matches the empty word is never owed.
    if regexes.matches_empty(effect) {
        return Ok(vec![State {
            is_accepting: true,
            edges: vec![(store.formulas.constant(true), 0)],
        }]);
    }
    let (mut phases, mut states) = (IndexSet::from([Phase::Waiting(cause)]), Vec::new());
    while let Some(&phase) = phases.get_index(states.len()) {
        if states.len() == MAX_TRIGGER_STATES {
            let message =
                format!("this trigger needs more than the limit of {MAX_TRIGGER_STATES} states");
            return fail(Code::Limit, range, message);
        }
        let (rest, is_owing) = match phase {
            // A cause that matches the empty word has come as soon as it is awaited.
            Phase::Waiting(rest) if regexes.matches_empty(rest) => (effect, true),
            Phase::Waiting(rest) => (rest, false),
            Phase::Owing(rest) => (rest, true),
        };
        let mut conditions: IndexMap<usize, Vec<FormulaId>> = IndexMap::new();
        for (cube, derivative) in derivatives(regexes, rest, store, range)? {
            let next = match (is_owing, regexes.matches_empty(derivative)) {
                (false, false) => Phase::Waiting(derivative),
                (false, true) => Phase::Owing(effect),
                (true, false) => Phase::Owing(derivative),
                (true, true) => Phase::Waiting(cause),
            };
            let literal =
                |(formula, value)| if value { formula } else { store.formulas.negation(formula) };
            let literals: Vec<FormulaId> = cube.into_iter().map(literal).collect();
            conditions
                .entry(phases.insert_full(next).0)
                .or_default()
                .push(store.formulas.all(literals));
        }
        let edges =
            conditions.into_iter().map(|(target, cubes)| (store.formulas.any(cubes), target));
        states.push(State {
            is_accepting: matches!(phase, Phase::Waiting(_)),
            edges: edges.collect(),
        });
    }
    Ok(states)
}

/// Splits all steps into cubes, each of which gives `regex` one derivative.
fn derivatives(
    regexes: &mut Regexes,
    regex: RegexId,
    store: &mut Store,
    range: TextRange,
) -> Outcome<Vec<(Cube, RegexId)>> {
    let (mut found, mut pending) = (Vec::new(), vec![Cube::new()]);
    while let Some(cube) = pending.pop() {
        let derivative =
            regexes.derivative(regex, &|formula| value_in(&cube, formula, &store.formulas));
        store.spend(std::mem::take(&mut regexes.work) + cube.len() * cube.len(), range)?;
        match derivative {
            Ok(derivative) => found.push((cube, derivative)),
            Err(needed) => {
                let (needed, _) = without_negations(needed, &store.formulas);
                pending.extend([true, false].map(|value| [&cube[..], &[(needed, value)]].concat()));
            }
        }
    }
    Ok(found)
}

/// The formula below any `!`, and whether the whole has its value.
fn without_negations(mut formula: FormulaId, formulas: &Formulas) -> (FormulaId, bool) {
    let mut is_positive = true;
    while let Node::Unary(UnaryOp::Not, inner) = formulas.node(formula) {
        (formula, is_positive) = (inner, !is_positive);
    }
    (formula, is_positive)
}

/// The value of `formula`, where `cube` plainly settles it. Formulas are otherwise taken to be
/// independent. That can only add edges that no step takes, and states that no run reaches.
fn value_in(cube: &Cube, formula: FormulaId, formulas: &Formulas) -> Option<bool> {
    let (formula, is_positive) = without_negations(formula, formulas);
    let values = |formula| {
        let (signal, intervals) = formulas.as_membership(formula)?;
        Some((signal, ValueSet::new(intervals, Value(u32::MAX))))
    };
    let excludes = |&(other, holds): &(FormulaId, bool)| {
        let both = values(formula).zip(values(other).filter(|_| holds));
        both.is_some_and(|(a, b)| a.0 == b.0 && a.1.intersection(&b.1).is_empty())
    };
    let value = match (formulas.node(formula), cube.iter().find(|it| it.0 == formula)) {
        (Node::Constant(value), _) | (_, Some(&(_, value))) => value,
        _ if cube.iter().any(excludes) => false,
        _ => return None,
    };
    Some(value == is_positive)
}

//! The values of one step in words. Where many signals are false, only the true ones are named.

use itertools::Itertools;
use ltlskel_model::{Condition, Cube, Signal, Spec, show_literal};

use crate::words::{clip, code, count, list, name};

/// A step with more signals than this is told by those that are true.
const MAX_LITERALS: usize = 6;
/// The same for a witness, whose steps stand in a headline.
pub(super) const MAX_WITNESS_LITERALS: usize = 3;
const MAX_WIDTH: usize = 120;
const MAX_CONDITION_WIDTH: usize = 56;

/// A signal with its value.
pub(super) type Literal = (Signal, bool);

/// `r1 & !r2`
fn conjunction(spec: &Spec, literals: &[Literal]) -> String {
    literals.iter().map(|&(signal, value)| show_literal(spec.name(signal), value)).join(" & ")
}

fn clipped(spec: &Spec, literals: &[Literal]) -> String {
    code(&clip(&conjunction(spec, literals), MAX_WIDTH))
}

fn true_ones(literals: &[Literal]) -> Vec<Literal> {
    literals.iter().copied().filter(|&(_, value)| value).collect()
}

fn literals(cube: &Cube) -> Vec<Literal> {
    cube.iter().map(|&(input, value)| (Signal::Input(input), value)).collect()
}

/// Every value of `cube`, however many there are.
pub fn whole_cube(spec: &Spec, cube: &Cube) -> String {
    if cube.is_empty() { "any inputs".into() } else { code(&conjunction(spec, &literals(cube))) }
}

/// Values for some of the inputs.
pub fn cube(spec: &Spec, cube: &Cube) -> String {
    let all = literals(cube);
    let (high, is_total) = (true_ones(&all), cube.len() == spec.inputs.len());
    match (high.len(), all.len() - high.len()) {
        (0, 0) => "any inputs".into(),
        (_, low) if low < 2 || all.len() <= MAX_LITERALS => clipped(spec, &all),
        (0, _) if is_total => "all inputs false".into(),
        (0, _) => clipped(spec, &all),
        _ if is_total => format!("only {} true", clipped(spec, &high)),
        (_, low) => format!("{} with {} false", clipped(spec, &high), count(low, "other input")),
    }
}

/// The values that one player sets.
pub(super) fn player_move(spec: &Spec, literals: &[Literal]) -> String {
    match &true_ones(literals)[..] {
        _ if literals.len() <= MAX_LITERALS => clipped(spec, literals),
        [] => format!("all {} false", count(literals.len(), "signal")),
        high => format!("only {} true", clipped(spec, high)),
    }
}

/// The inputs of a witness: a few of them, or else all. `None` where there are none.
pub(super) fn witness_inputs(spec: &Spec, literals: &[Literal]) -> Option<String> {
    Some(match &true_ones(literals)[..] {
        _ if literals.is_empty() => return None,
        _ if literals.len() <= MAX_WITNESS_LITERALS => {
            code(&clip(&conjunction(spec, literals), MAX_CONDITION_WIDTH))
        }
        [] => "all inputs false".into(),
        high => format!("only {} true", list(high.iter().map(|it| name(spec.name(it.0))))),
    })
}

/// The condition of an edge; `None` where it is `true`. A long disjunction is given by its shortest
/// case, which leads to the same state.
pub(super) fn condition(spec: &Spec, condition: &Condition) -> Option<String> {
    let shown = match condition {
        Condition::Constant(true) => return None,
        Condition::Any(cases) if condition.size() > MAX_LITERALS => {
            cases.iter().min_by_key(|case| case.size())?
        }
        _ => condition,
    };
    Some(code(&clip(&shown.show(&spec.inputs), MAX_CONDITION_WIDTH)))
}

//! The values of one step in words.
//!
//! Where many Booleans are false, they are counted and not named. A signal of another type is always
//! named, as in `load = 5`.

use std::collections::BTreeMap;

use ltlskel_model::{Condition, Cube, InputId, Signal, Spec, Type, Value, ValueSet};
use ltlskel_syntax::{print_condition, print_conjunction};

use crate::sat::satisfy;
use crate::words::{clip, code, count, list, name};

/// A step with more signals than this does not name those that are false.
const MAX_LITERALS: usize = 6;
/// The same for a witness, whose steps stand in a headline.
pub(super) const MAX_WITNESS_LITERALS: usize = 3;
const MAX_WIDTH: usize = 120;
const MAX_CONDITION_WIDTH: usize = 56;

/// A signal with the values that it may have.
pub(super) type Literal = (Signal, ValueSet);

fn clipped(spec: &Spec, literals: &[Literal]) -> String {
    code(&clip(&print_conjunction(spec, literals), MAX_WIDTH))
}

fn is_boolean(spec: &Spec, (signal, _): &Literal) -> bool {
    spec.variable(*signal).ty == Type::Boolean
}

/// All but the Booleans that are false.
fn notable(spec: &Spec, literals: &[Literal]) -> Vec<Literal> {
    let is_false = |it: &&Literal| is_boolean(spec, it) && it.1.contains(Value::FALSE);
    literals.iter().filter(|it| !is_false(it)).cloned().collect()
}

fn literals(cube: &Cube) -> Vec<Literal> {
    cube.iter().map(|(input, values)| (Signal::Input(*input), values.clone())).collect()
}

/// Every value of `cube`, however many there are.
pub fn whole_cube(spec: &Spec, cube: &Cube) -> String {
    if cube.is_empty() {
        "any inputs".into()
    } else {
        code(&print_conjunction(spec, &literals(cube)))
    }
}

/// Values for some of the inputs.
pub fn cube(spec: &Spec, cube: &Cube) -> String {
    let all = literals(cube);
    let named = notable(spec, &all);
    let is_total = all.len() == spec.inputs.len() && all.iter().all(|it| is_boolean(spec, it));
    match (named.len(), all.len() - named.len()) {
        (0, 0) => "any inputs".into(),
        (_, others) if others < 2 || all.len() <= MAX_LITERALS => clipped(spec, &all),
        (0, _) if is_total => "all inputs false".into(),
        (0, _) => clipped(spec, &all),
        _ if is_total => format!("only {} true", clipped(spec, &named)),
        (_, others) => {
            format!("{} with {} false", clipped(spec, &named), count(others, "other input"))
        }
    }
}

/// The inputs of a witness: some of them, or all of a spec that has only Boolean ones. `None` where
/// there are none.
pub(super) fn witness_inputs(spec: &Spec, inputs: &Cube) -> Option<String> {
    let literals = &literals(inputs);
    Some(match &notable(spec, literals)[..] {
        _ if literals.is_empty() => return None,
        _ if !has_only_boolean_inputs(spec) => cube(spec, inputs),
        _ if literals.len() <= MAX_WITNESS_LITERALS => {
            code(&clip(&print_conjunction(spec, literals), MAX_CONDITION_WIDTH))
        }
        [] => "all inputs false".into(),
        high => format!("only {} true", list(high.iter().map(|it| name(spec.variable(it.0))))),
    })
}

pub(super) fn has_only_boolean_inputs(spec: &Spec) -> bool {
    spec.inputs.iter().all(|input| input.ty == Type::Boolean)
}

/// The condition of an edge; `None` where it is `true`. A long disjunction is given by its shortest
/// case, which leads to the same state.
pub(super) fn condition(spec: &Spec, condition: &Condition) -> Option<String> {
    condition_within(spec, condition, &Condition::Constant(true))
}

/// The same for a condition that means nothing outside `domain`, as that of a label does.
pub(super) fn condition_within(
    spec: &Spec,
    condition: &Condition,
    domain: &Condition,
) -> Option<String> {
    let shown = match condition {
        Condition::Constant(true) => return None,
        Condition::Any(cases) if condition.size() > MAX_LITERALS => {
            cases.iter().min_by_key(|case| case.size())?
        }
        _ => condition,
    };
    let text = print_condition(spec, shown);
    // The elements of an array, or the cases of `a < b`, soon fill the width. Cutting them off would
    // hide the inputs after them, so one way to satisfy the condition is given in full.
    if text.len() > MAX_CONDITION_WIDTH && spec.is_typed() {
        for wanted in [shown, condition] {
            if let Some(example) = satisfy(&[wanted, domain], &spec.inputs) {
                return Some(cube(spec, &implicant(wanted, &example)));
            }
        }
    }
    Some(code(&clip(&text, MAX_CONDITION_WIDTH)))
}

/// A conjunction that `example` satisfies, and that implies `condition`, which holds for `example`.
fn implicant(condition: &Condition, example: &[Value]) -> Cube {
    let mut literals: BTreeMap<InputId, ValueSet> = BTreeMap::new();
    let mut pending = vec![condition];
    while let Some(part) = pending.pop() {
        match part {
            Condition::Constant(_) => {}
            Condition::Is(input, values) => {
                let allowed = literals.entry(*input).or_insert_with(|| values.clone());
                *allowed = allowed.intersection(values);
            }
            Condition::All(parts) => pending.extend(parts),
            Condition::Any(cases) => {
                let holding = cases.iter().filter(|case| case.holds(example));
                pending.extend(holding.min_by_key(|case| case.size()));
            }
        }
    }
    literals.into_iter().filter(|(_, values)| !values.is_all()).collect()
}

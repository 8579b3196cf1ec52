//! By which statements an output is fixed, in words.

use ltlskel_model::{OutputId, Reasons, StateId, StatementId, Valuation, Value};
use ltlskel_render::trace::Situation;
use ltlskel_render::values;

use crate::View;

const MAX_CASES: usize = 4;

/// Statements have no names in a text that they are not from, so stale answers give none.
fn of<'a>(view: &View<'a>, output: OutputId) -> Option<&'a Reasons> {
    view.current().filter(|_| !view.is_stale())?.analysis.advice.of(output).reasons.as_ref()
}

/// For a hover: the set that fixes `output` wherever it is fixed, and those of the nearest cases.
pub(crate) fn paragraph(view: &View, output: OutputId, is_open: bool) -> Option<String> {
    let (reasons, spec) = (of(view, output)?, &view.current()?.spec);
    let mut cases: Vec<(Value, &[StatementId], StateId)> = Vec::new();
    for (state, sets) in reasons.skeleton.state_ids().zip(&reasons.states) {
        for (value, set) in sets {
            if cases.len() <= MAX_CASES && !cases.iter().any(|it| (it.0, it.1) == (*value, set)) {
                cases.push((*value, set, state));
            }
        }
    }
    let lead = if is_open { "Elsewhere it is" } else { "It is" };
    let lead = format!("{lead} fixed by {}", view.statement_names(&reasons.overall));
    if cases.iter().all(|case| case.1 == reasons.overall) {
        return Some(lead + ".");
    }
    cases.truncate(MAX_CASES);
    let ty = &spec.output(output).ty;
    let mut edges = reasons.skeleton.states.iter().flat_map(|it| &it.edges);
    let returns_to_start = edges.any(|it| it.to == StateId(0));
    let line = |&(value, set, state): &(Value, &[StatementId], StateId)| {
        let when = reasons.skeleton.label(state, output)?.when(&ty.single(value))?;
        let first = Situation::of_state(spec, &reasons.skeleton, state, when).in_full();
        // A set serves every step at which the skeleton is in its state. Step 0 alone may need less.
        let steps = match state == StateId(0) && returns_to_start && set.len() > 1 {
            true => format!("which between them fix it {first} and at later steps like it"),
            false => format!("first {first}"),
        };
        Some(format!(
            "\n- {} by {}, {steps}",
            values::in_words(ty, value),
            view.statement_names(set)
        ))
    };
    Some(format!("{lead}:\n{}", String::from_iter(cases.iter().filter_map(line))))
}

/// The statements that give `output` this value after `history`, where they are known.
pub(crate) fn after(
    view: &View,
    output: OutputId,
    history: &[Valuation],
    value: Value,
) -> Option<String> {
    let reasons = of(view, output)?;
    let step = |state, inputs: &Valuation| reasons.skeleton.successor(state, inputs);
    let sets = &reasons.states[history.iter().try_fold(StateId(0), step)?.index()];
    sets.iter().find(|it| it.0 == value).map(|(_, statements)| view.statement_names(statements))
}

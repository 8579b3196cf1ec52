//! The statements that force a value of a walk, or block its last step.
//!
//! Both are statements that no word satisfies along with some facts. The values of the earlier steps
//! are among these, so the statements that only led there are not named.

use itertools::Itertools;
use ltlskel_model::{Fact, OutputId, Signal, Spec, StatementId, Timing, Walk, WalkStep};

use crate::questions::exclusion::{by_unrolling, ruling_out};
use crate::schedule::Context;

/// See [`Walk::obstacle`]. `blocking` is what was asked of the blocked step.
pub(super) fn obstacle(
    spec: &Spec,
    walk: &Walk,
    blocking: Vec<Fact>,
    context: Context,
) -> Option<Vec<StatementId>> {
    let facts = [history(spec, &walk.steps), blocking].concat();
    let assumed = spec.assumptions().chain(spec.background.iter().copied()).sorted().collect_vec();
    by_unrolling(spec, &assumed, &facts, context).or_else(|| ruling_out(spec, &facts, context))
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
    ruling_out(spec, &facts, context)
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

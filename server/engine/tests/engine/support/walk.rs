//! The starts of runs, step by step, judged by nothing but the satisfiability of pinned specs.

use fastrand::Rng;
use ltlskel_model::{
    Formula, Letter, OutputId, Prefix, Signal, Spec, Timing, Trace, UnaryOp, Valuation,
};

use super::evaluate::{holds, valuations};
use super::is_satisfiable;
use super::replay::pin;

/// The spec whose runs have the values of `prefix`.
pub(crate) fn pinned_to(spec: &Spec, prefix: &Prefix) -> Spec {
    let mut pinned = spec.clone();
    for (step, values) in prefix.0.iter().enumerate() {
        for (&signal, &value) in values {
            pin(&mut pinned, signal, step, &spec.variable(signal).ty.single(value));
        }
    }
    pinned
}

pub(crate) fn as_prefix(spec: &Spec, word: &[Letter]) -> Prefix {
    Prefix(
        word.iter()
            .map(|letter| spec.signals().map(|it| (it, letter.value(it))).collect())
            .collect(),
    )
}

/// How many values `output` has in the runs that start with `word` and then have `inputs`.
fn values_after(
    spec: &Spec,
    word: &[Letter],
    inputs: Option<&Valuation>,
    output: OutputId,
) -> usize {
    let mut prefix = as_prefix(spec, word);
    prefix
        .0
        .push(inputs.into_iter().flat_map(|it| spec.signals().zip(it.iter().copied())).collect());
    let can_be = |&value: &_| {
        let mut prefix = prefix.clone();
        prefix.0[word.len()].insert(Signal::Output(output), value);
        is_satisfiable(&pinned_to(spec, &prefix))
    };
    spec.output(output).ty.all().values().filter(can_be).count()
}

/// Whether `output` has a choice at the last step of `word`.
pub(crate) fn has_choice(spec: &Spec, word: &[Letter], output: OutputId) -> bool {
    let (last, before) = word.split_last().unwrap();
    values_after(spec, before, (spec.timing == Timing::Mealy).then_some(&last.inputs), output) > 1
}

/// Whether a run starts with `word` and then has `inputs`.
pub(crate) fn can_go_on(spec: &Spec, word: &[Letter], inputs: &Valuation) -> bool {
    let mut prefix = as_prefix(spec, word);
    prefix.0.push(spec.signals().zip(inputs.iter().copied()).collect());
    is_satisfiable(&pinned_to(spec, &prefix))
}

/// The start of a random run. The spec must have one.
pub(crate) fn random_start(rng: &mut Rng, spec: &Spec, length: usize) -> Vec<Letter> {
    let mut word = Vec::new();
    for _ in 0..length {
        let [mut inputs, mut outputs] = [&spec.inputs, &spec.outputs].map(|it| valuations(it));
        rng.shuffle(&mut inputs);
        rng.shuffle(&mut outputs);
        let inputs = inputs.into_iter().find(|it| can_go_on(spec, &word, it)).unwrap();
        let mut letters =
            outputs.into_iter().map(|outputs| Letter { inputs: inputs.clone(), outputs });
        let fits = |letter: &Letter| {
            is_satisfiable(&pinned_to(
                spec,
                &as_prefix(spec, &[&word[..], std::slice::from_ref(letter)].concat()),
            ))
        };
        word.push(letters.find(fits).unwrap());
    }
    word
}

/// Whether `formula`, which does not look ahead, holds at the last step of `word`.
pub(crate) fn holds_at_end(formula: &Formula, word: &[Letter]) -> bool {
    let mut formulas = formula.formulas.clone();
    let root = (1..word.len()).fold(formula.root, |it, _| formulas.unary(UnaryOp::Next, it));
    holds(&formulas, root, &Trace { cycle: vec![word[0].clone()], steps: word.to_vec() })
}

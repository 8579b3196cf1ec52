//! Labels and witnesses, held against the evaluator on every short lasso.

use std::collections::{BTreeMap, BTreeSet};

use ltlskel_model::{
    Analysis, Letter, OutputId, Signal, Spec, Timing, Trace, Valuation, ValueSet, Verdict,
};

use crate::support::evaluate::{is_run, words};
use crate::support::replay::pin;
use crate::support::{analyse, is_satisfiable, label_after, parse, random};

/// The steps whose labels are compared.
const STEPS: usize = 2;

/// For each input history, the outputs that runs end it with.
type Seen = BTreeMap<Vec<Valuation>, BTreeSet<Valuation>>;

/// Adds the runs that are lassos of exactly `length` letters.
fn add_runs(spec: &Spec, length: usize, steps: usize, seen: &mut Seen) {
    for values in words(&[&spec.inputs[..], &spec.outputs].concat(), length) {
        let letter = |values: &Valuation| {
            let (inputs, outputs) = values.split_at(spec.inputs.len());
            Letter { inputs: inputs.to_vec(), outputs: outputs.to_vec() }
        };
        let letters: Vec<Letter> = values.iter().map(letter).collect();
        for start in 0..length {
            let word = Trace { steps: letters[..start].to_vec(), cycle: letters[start..].to_vec() };
            if is_run(spec, &word) {
                for step in 0..steps {
                    let history = (0..=step).map(|at| word.at(at).inputs.clone()).collect();
                    seen.entry(history).or_default().insert(word.at(step).outputs.clone());
                }
            }
        }
    }
}

fn label_of_runs(
    spec: &Spec,
    seen: &Seen,
    history: &[Valuation],
    output: OutputId,
) -> Option<ValueSet> {
    seen.get(history)?;
    let counted = history.len() - usize::from(spec.timing == Timing::Moore);
    let alike = seen.iter().filter(|(other, _)| {
        other.len() == history.len() && other[..counted] == history[..counted]
    });
    let values = alike.flat_map(|(_, ends)| ends).map(|end| end[output.index()]);
    Some(ValueSet::new(values.map(|it| (it, it)), spec.output(output).ty.last()))
}

fn first_difference(spec: &Spec, analysis: &Analysis, seen: &Seen) -> Option<String> {
    for history in (1..=STEPS).flat_map(|length| words(&spec.inputs, length)) {
        for output in spec.output_ids() {
            let (ours, theirs) = (
                label_after(analysis.skeleton.as_ref().unwrap(), output, &history),
                label_of_runs(spec, seen, &history, output),
            );
            if ours != theirs {
                return Some(format!(
                    "{output:?} after {history:?}: {ours:?}, but the runs say {theirs:?}"
                ));
            }
        }
    }
    None
}

/// Lassos of four letters are always tried. A value that only a longer one has gets more.
fn check_labels(text: &str, longest: usize) {
    let spec = parse(text);
    let (analysis, mut seen) = (analyse(&spec), Seen::new());
    (1..4).for_each(|length| add_runs(&spec, length, STEPS, &mut seen));
    let agrees = (4..=longest).any(|length| {
        add_runs(&spec, length, STEPS, &mut seen);
        first_difference(&spec, &analysis, &seen).is_none()
    });
    assert!(agrees, "{}\n{text}", first_difference(&spec, &analysis, &seen).unwrap());
}

#[test]
fn labels_agree_with_the_evaluator_on_one_output() {
    (0..200).for_each(|seed| check_labels(&random::spec(seed, &["a"], &["p"]), 7));
}

#[test]
fn labels_agree_with_the_evaluator_on_two_outputs() {
    (0..12).for_each(|seed| check_labels(&random::spec(seed, &["a"], &["p", "q"]), 5));
}

#[test]
fn labels_agree_with_the_evaluator_on_a_range() {
    (0..24).for_each(|seed| check_labels(&random::small_typed(seed), 6));
}

/// Each verdict agrees with the skeleton, and each witness is a shortest one.
pub(crate) fn check_verdicts(spec: &Spec, analysis: &Analysis, text: &str) {
    let skeleton = analysis.skeleton.as_ref().unwrap();
    for output in spec.output_ids().filter(|_| analysis.unsat_core().is_none()) {
        let nearest =
            skeleton.open_states(output).next().map(|state| skeleton.path_to(state).unwrap().len());
        match analysis.verdicts[output.index()].as_ref().unwrap() {
            Verdict::Fixed => assert_eq!(nearest, None, "{text}"),
            Verdict::Open(witness) => {
                assert_eq!(nearest, Some(witness.step()), "{text}");
                let label = label_after(skeleton, output, &witness.inputs).unwrap();
                let [low, high] = witness.runs.each_ref().map(|run| {
                    witness.value(&run[witness.step()], Signal::Output(output)).unwrap()
                });
                assert!(low < high && label.contains(low) && label.contains(high), "{text}");
                let counted = witness.step() + usize::from(spec.timing == Timing::Mealy);
                for run in &witness.runs {
                    assert!(
                        run[..counted]
                            .iter()
                            .map(|letter| &letter.inputs)
                            .eq(&witness.inputs[..counted]),
                        "{text}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_runs_of_a_witness_go_on_to_satisfy_the_spec() {
    for (_, text) in random::specs(0..150) {
        let spec = parse(&text);
        for verdict in analyse(&spec).verdicts.into_iter().flatten() {
            let Verdict::Open(witness) = verdict else { continue };
            for run in &witness.runs {
                let mut pinned = spec.clone();
                for (step, letter) in run.iter().enumerate() {
                    for signal in spec.signals() {
                        let Some(value) = witness.value(letter, signal) else { continue };
                        pin(&mut pinned, signal, step, &spec.variable(signal).ty.single(value));
                    }
                }
                assert!(is_satisfiable(&pinned), "{run:?}\n{text}");
            }
        }
    }
}

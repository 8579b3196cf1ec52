//! The model checker, on right skeletons and on damaged ones.

use std::sync::Arc;

use fastrand::Rng;
use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_model::{
    Condition, ConditionId, Counterexample, Fault, Label, OutputId, Question, Skeleton, Spec,
    StateId, Trace, Valuation, Value, ValueSet, Verification,
};

use crate::support::evaluate::words;
use crate::support::replay::instance;
use crate::support::{analyse, asking, finished, label_after, parse, random, run};

/// By subsets and by the spec's skeleton.
fn verify(spec: &Spec, skeleton: &Skeleton) -> [Verification; 2] {
    let mut job = asking(spec, &[Question::Verification]);
    job.request.candidate = Some(Arc::new(skeleton.clone()));
    let by_skeleton = Tuning { verifying_by_skeleton: Shortcut::First, ..Tuning::ALL };
    [(Tuning::PLAIN, "check against subsets"), (by_skeleton, "check against the skeleton")].map(
        |(tuning, method)| {
            let (analysis, _, log) = run(&job, tuning);
            let verification = analysis.verification.unwrap();
            assert!(
                matches!(verification, Verification::Malformed(_)) || finished(&log, method) == 1
            );
            verification
        },
    )
}

/// Two copies of each state, with every edge leading into the second.
fn doubled(skeleton: &Skeleton) -> Skeleton {
    let (mut doubled, size) = (skeleton.clone(), skeleton.states.len() as u32);
    doubled.states.iter_mut().flat_map(|state| &mut state.edges).for_each(|edge| edge.to.0 += size);
    doubled.states.extend_from_within(..);
    doubled
}

fn damage(rng: &mut Rng, spec: &Spec, skeleton: &mut Skeleton) {
    let (always, size) = (ConditionId::new(skeleton.conditions.len()), skeleton.states.len());
    skeleton.conditions.push(Condition::Constant(true));
    let state = &mut skeleton.states[rng.usize(..size)];
    let mut any_label = |last: Value| {
        let ends = [(); 2].map(|()| Value(rng.u32(..=last.0)));
        Label(vec![(ValueSet::new(ends.map(|it| (it, it)), last), always)])
    };
    let labels = Vec::from_iter(spec.outputs.iter().map(|it| any_label(it.ty.last())));
    match rng.usize(..4) {
        0 => state.labels[0] = labels[0].clone(),
        1 => state.edges[0].to = StateId::new(rng.usize(..size)),
        2 => _ = state.edges.pop(),
        _ => {
            state.labels = labels;
            state.edges.truncate(1);
            state.edges[0].when = always;
        }
    }
}

/// The labels of the last step; `None` where some step has no edge.
fn labels(skeleton: &Skeleton, inputs: &[Valuation]) -> Option<Vec<ValueSet>> {
    skeleton.outputs.iter().map(|&output| label_after(skeleton, output, inputs)).collect()
}

fn agree(spec: &Spec, a: &Skeleton, b: &Skeleton, steps: usize) -> bool {
    words(&spec.inputs, steps).iter().all(|inputs| {
        (1..=steps).all(|length| labels(a, &inputs[..length]) == labels(b, &inputs[..length]))
    })
}

fn replay(spec: &Spec, truth: &Skeleton, given: &Skeleton, found: &Counterexample) -> bool {
    let steps = [&found.history[..], std::slice::from_ref(&found.now)].concat();
    let course = Trace { steps, cycle: vec![Vec::new()] };
    let inputs = instance(&mut Rng::with_seed(0), spec, &course).steps;
    let is_as_said = match (found.fault.clone(), labels(given, &inputs), labels(truth, &inputs)) {
        (Fault::MissingEdge, None, Some(_)) | (Fault::ExtraEdge, Some(_), None) => true,
        (Fault::Label { output, claimed, actual }, Some(given), Some(truth)) => {
            claimed != actual && given[output.index()] == claimed && truth[output.index()] == actual
        }
        _ => false,
    };
    is_as_said && agree(spec, truth, given, found.history.len().min(5))
}

#[test]
fn right_skeletons_pass_and_wrong_ones_get_a_shortest_counterexample() {
    let mut caught = 0;
    for (seed, text) in random::specs(0..80) {
        let spec = parse(&text);
        let analysis = analyse(&spec);
        let (truth, own) =
            (analysis.skeleton.unwrap(), &analysis.own_skeletons[OutputId(1).index()]);
        let mut given = doubled(&truth);
        for right in [&given, own.as_ref().unwrap()] {
            assert_eq!(
                verify(&spec, right),
                [Verification::Correct, Verification::Correct],
                "{text}"
            );
        }
        if given.states.is_empty() {
            continue;
        }
        damage(&mut Rng::with_seed(seed), &spec, &mut given);
        for verification in verify(&spec, &given) {
            match verification {
                Verification::Wrong(found) => {
                    assert!(replay(&spec, &truth, &given, &found), "{found:?}\n{text}");
                    caught += 1;
                }
                Verification::Correct => assert!(agree(&spec, &truth, &given, 4), "{text}"),
                Verification::Malformed(flaw) => panic!("{flaw:?}\n{text}"),
            }
        }
    }
    assert!(caught > 30, "{caught}");
}

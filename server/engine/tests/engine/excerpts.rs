//! What stands in for an own skeleton that is not found.

use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_model::{Excerpt, OutputId, Question, Skeleton, Spec, StateId};

use crate::support::evaluate::valuations;
use crate::support::{asking, job, parse, random, run};

/// Every step that the excerpt can take, the skeleton takes with the same value.
fn check(spec: &Spec, output: OutputId, excerpt: &Excerpt, own: &Skeleton) {
    let part = &excerpt.part;
    assert!(part.open_states(output).next().is_some());
    let mut pairs = vec![(StateId(0), StateId(0))];
    let mut index = 0;
    while let Some(&(ours, theirs)) = pairs.get(index) {
        for inputs in valuations(&spec.inputs) {
            let next = own.successor(theirs, &inputs);
            let Some(to) = part.successor(ours, &inputs) else {
                assert!(next.is_none() || excerpt.cut.contains(&ours));
                continue;
            };
            assert_eq!(part.values(ours, output, &inputs), own.values(theirs, output, &inputs));
            pairs.extend(Some((to, next.unwrap())).filter(|pair| !pairs.contains(pair)));
        }
        index += 1;
    }
}

/// With the verdicts in the memo, no automaton is at hand when the skeletons are begun.
#[test]
fn the_witness_stands_in_until_there_is_an_automaton() {
    let mut checked = 0;
    for (_, text) in random::specs(0..100) {
        let mut job = job(&parse(&text));
        job.memo = run(&asking(&job.spec, &[Question::Verdicts]), Tuning::PLAIN).1;
        job.request.skeletons.excerpts = true;
        let analysis = run(&job, Tuning::PLAIN).0;
        for output in job.spec.output_ids() {
            if let Some(excerpt) = &analysis.excerpts[output.index()] {
                check(
                    &job.spec,
                    output,
                    excerpt,
                    analysis.own_skeletons[output.index()].as_ref().unwrap(),
                );
                checked += 1;
            }
        }
    }
    assert!(checked >= 50);
}

/// The skeleton has thousands of states, which is more than a quick turn can list.
#[test]
fn a_skeleton_that_takes_long_is_preceded_by_an_excerpt() {
    let spec = parse("inputs r\noutputs g\n!g & X !g & G(r -> X[14] g)");
    let mut job = job(&spec);
    job.request.skeletons.excerpts = true;
    let analysis = run(&job, Tuning { abstraction_refinement: Shortcut::Never, ..Tuning::ALL }).0;
    let excerpt = analysis.excerpts[0].as_ref().unwrap();
    assert_eq!(excerpt.part.state(StateId(0)).edges.len(), 2);
    check(&spec, OutputId(0), excerpt, analysis.own_skeletons[0].as_ref().unwrap());
}

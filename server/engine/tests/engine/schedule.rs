//! Every question ends, as done or with its cause, and the log says what ran.

use std::time::Duration;

use ltlskel_engine::{Job, Tuning};
use ltlskel_model::{Cause, OutputId, Question, Status};

use crate::support::{asking, attempt, finished, parse, run};

#[test]
fn with_no_time_each_question_is_given_up_for_that() {
    let questions = [Question::Verdicts, Question::Future, Question::Realizability];
    let job = Job {
        time: Duration::ZERO,
        ..asking(&parse("inputs r; outputs g; G(r -> g)"), &questions)
    };
    let analysis = attempt(&job, Tuning::ALL).0;
    for question in job.request.questions() {
        assert_eq!(*analysis.status(question), Status::GivenUp(Cause::Time));
    }
    assert!(job.request.unanswered(&analysis).eq(questions));
}

/// The whole skeleton needs an edge for each of 2⁶⁴ inputs, which no memory holds.
#[test]
fn a_question_that_lacks_memory_leaves_the_others_their_answers() {
    let pairs = String::from_iter(
        (0..64).map(|i| format!("inputs r{i}; outputs g{i}; G(r{i} -> X g{i})\n")),
    );
    let job =
        asking(&parse(&pairs), &[Question::Verdicts, Question::Skeletons, Question::Conflict]);
    let (analysis, _, log) = attempt(&job, Tuning::ALL);
    let lacks_memory = Status::GivenUp(Cause::Memory);
    assert_eq!(*analysis.status(Question::Skeletons), lacks_memory);
    assert!(job.request.unanswered(&analysis).eq([Question::Skeletons]));
    assert!(analysis.own_skeletons.iter().all(Option::is_some));
    let culprit = log.iter().find(|entry| entry.status == lacks_memory).unwrap();
    assert_eq!(culprit.method.as_deref(), Some("product of the parts"));
}

#[test]
fn the_log_names_the_part_of_each_method() {
    let job =
        asking(&parse("inputs a, b; outputs p, q; G(a -> p); G(b -> F q)"), &[Question::Verdicts]);
    let (method, log) = ("first turn of self-composition", run(&job, Tuning::ALL).2);
    let parts = log.iter().filter(|entry| entry.method.as_deref() == Some(method));
    assert!(parts.map(|entry| entry.part.clone().unwrap()).eq([[OutputId(0)], [OutputId(1)]]));
    assert_eq!(finished(&log, method), 2);
}

/// The label depends on the input 16 steps before, so its own skeleton has 2¹⁶ states.
#[test]
fn advice_that_reaches_its_limit_is_given_up_for_that() {
    let spec = parse(&format!("inputs r; outputs g; G(r -> {}g)", "X ".repeat(16)));
    let job = asking(&spec, &[Question::Verdicts, Question::Explanations]);
    let analysis = attempt(&job, Tuning::ALL).0;
    assert_eq!(*analysis.status(Question::Verdicts), Status::Done);
    assert_eq!(*analysis.status(Question::Explanations), Status::GivenUp(Cause::Steps));
}

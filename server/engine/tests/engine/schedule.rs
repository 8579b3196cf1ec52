//! Every question ends, as done or with its cause, and the log says what ran.

use std::time::Duration;

use ltlskel_engine::{Job, Tuning};
use ltlskel_model::{Cause, LogEntry, OutputId, Question, Status, WantedSkeletons};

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
    let job = asking(&spec, &[Question::Verdicts, Question::Repairs]);
    let analysis = attempt(&job, Tuning::ALL).0;
    assert_eq!(*analysis.status(Question::Verdicts), Status::Done);
    assert_eq!(*analysis.status(Question::Repairs), Status::GivenUp(Cause::Steps));
}

/// A guarantee on `output` that no BDD of a few MiB holds under any order, and that is easy for a SAT
/// solver: its premise is 200 random clauses over 100 inputs of its own.
fn too_large_for_bdds(output: &str) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut literal = || format!("{}{output}{}", if rng.bool() { "!" } else { "" }, rng.u32(..100));
    let clauses = (0..200).map(|_| format!("({} | {} | {})", literal(), literal(), literal()));
    let inputs = Vec::from_iter((0..100).map(|index| format!("{output}{index}"))).join(", ");
    format!("inputs {inputs}\nG({} -> {output})\n", Vec::from_iter(clauses).join(" & "))
}

fn with_little_memory(text: &str, questions: &[Question]) -> Job {
    Job { memory_mib: 3, ..asking(&parse(text), questions) }
}

#[test]
fn advice_that_lacks_memory_is_given_up_for_that_also_with_a_memo() {
    let text = format!("outputs g\n{}", too_large_for_bdds("g"));
    let mut job = with_little_memory(&text, &[Question::Verdicts, Question::Gaps]);
    for _ in 0..2 {
        let (analysis, memo, _) = attempt(&job, Tuning::ALL);
        assert_eq!(*analysis.status(Question::Verdicts), Status::Done);
        assert_eq!(*analysis.status(Question::Gaps), Status::GivenUp(Cause::Memory));
        job.memo = memo;
    }
}

/// Only BDDs can show that `g` is fixed, as finite paths give it both values.
#[test]
fn a_question_that_skips_an_output_without_a_verdict_is_given_up() {
    let text = format!(
        "outputs g, h\n{}G(g -> G h & F !h)\nallow open g when h0",
        too_large_for_bdds("h")
    );
    let questions = [Question::Verdicts, Question::Coverage, Question::Skeletons];
    let mut job = with_little_memory(&text, &questions);
    job.request.skeletons =
        WantedSkeletons { own: vec![OutputId(0)], only_open: true, ..Default::default() };
    let analysis = attempt(&job, Tuning::ALL).0;
    assert_eq!(*analysis.status(Question::Satisfiability), Status::Done);
    assert_eq!(analysis.verdicts[0], None);
    for question in questions {
        assert_eq!(*analysis.status(question), Status::GivenUp(Cause::Memory), "{question:?}");
    }
}

/// The SAT solver finds `g` open, but cannot tell whether `r` may be false in its witness. It settles
/// `k`, which takes the other part out of the race.
#[test]
fn a_part_gets_one_quick_turn_and_one_turn_for_better_witnesses() {
    let text = format!(
        "inputs r; outputs g, k\n{}{}assume !r -> G r & F !r | F(G g0 & F !g0)",
        too_large_for_bdds("g"),
        too_large_for_bdds("k")
    );
    let (analysis, _, log) =
        attempt(&with_little_memory(&text, &[Question::Verdicts]), Tuning::ALL);
    let is_final = analysis.verdicts.iter().map(|it| it.as_ref().unwrap().is_final());
    assert_eq!(Vec::from_iter(is_final), [false, true]);
    let runs = |method: &str| -> u32 {
        let is_wanted = |it: &&LogEntry| {
            it.method.as_deref() == Some(method) && it.part == Some(vec![OutputId(0)])
        };
        log.iter().filter(is_wanted).map(|entry| entry.runs).sum()
    };
    assert_eq!(runs("first turn of self-composition"), 1);
    // One is for a run, and one for the verdict.
    assert_eq!(runs("bounded model checking"), 2);
}

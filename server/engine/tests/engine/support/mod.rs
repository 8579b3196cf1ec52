pub(crate) mod evaluate;
pub(crate) mod random;
pub(crate) mod replay;
pub(crate) mod walk;

use std::fmt::Write;
use std::sync::Mutex;
use std::time::Duration;

use ltlskel_engine::{Job, Memo, Report, Tuning};
use ltlskel_hir::{Options, read};
use ltlskel_model::{
    Analysis, LogEntry, OutputId, Question, Request, Skeleton, Spec, StateId, Status, Type,
    Valuation, ValueSet,
};
use ltlskel_syntax::Dialect;

pub(crate) fn parse(text: &str) -> Spec {
    let reading = read(text, Dialect::detect("-".as_ref(), text), &Options::default());
    Spec::clone(&reading.spec.unwrap_or_else(|| panic!("{:?} in\n{text}", reading.problems)))
}

/// Verdicts and all skeletons.
pub(crate) fn job(spec: &Spec) -> Job {
    asking(spec, &[Question::Verdicts, Question::Skeletons])
}

/// With more time than any test needs. Where skeletons are asked for, all are wanted.
pub(crate) fn asking(spec: &Spec, questions: &[Question]) -> Job {
    let mut request = Request::new(questions);
    (request.skeletons.own, request.skeletons.whole) = (spec.output_ids().collect(), true);
    let time = Duration::from_secs(600);
    Job { spec: spec.clone(), request, time, memory_mib: 1024, memo: Memo::default() }
}

/// The answers, the memo and the log. Some questions may have been given up.
pub(crate) fn attempt(job: &Job, tuning: Tuning) -> (Analysis, Memo, Vec<LogEntry>) {
    let results = Mutex::new((Analysis::new(job.spec.outputs.len()), Memo::default(), Vec::new()));
    ltlskel_engine::analyse(job, tuning, &|report| match report {
        Report::Answer(event) => results.lock().unwrap().0.apply(event),
        Report::Memo(memo) => results.lock().unwrap().1.merge(memo),
        Report::Log(entries) => results.lock().unwrap().2.extend(entries),
    });
    results.into_inner().unwrap()
}

/// Every question must be done, so that no test passes by comparing two missing answers.
pub(crate) fn run(job: &Job, tuning: Tuning) -> (Analysis, Memo, Vec<LogEntry>) {
    let results = attempt(job, tuning);
    for question in job.request.questions() {
        assert_eq!(*results.0.status(question), Status::Done, "{question:?} of {:?}", job.spec);
    }
    results
}

/// How often the log has `method` run to its end.
pub(crate) fn finished(log: &[LogEntry], method: &str) -> u32 {
    let is_wanted =
        |it: &&LogEntry| it.method.as_deref() == Some(method) && it.status == Status::Done;
    log.iter().filter(is_wanted).map(|entry| entry.runs).sum()
}

/// The steps that the questions took, which differ wherever an optimisation changed the work.
pub(crate) fn steps(log: &[LogEntry]) -> u64 {
    log.iter().filter(|entry| entry.method.is_none()).map(|entry| entry.steps).sum()
}

pub(crate) fn analyse(spec: &Spec) -> Analysis {
    run(&job(spec), Tuning::ALL).0
}

/// One line a state: `s0: g1=0 g2=?; !r1 -> s1, r1 -> s2`.
pub(crate) fn show(spec: &Spec, skeleton: &Skeleton) -> String {
    let condition = |id| skeleton.condition(id).show(&spec.inputs);
    let mut text = String::new();
    for (index, state) in skeleton.states.iter().enumerate() {
        write!(text, "s{index}:").unwrap();
        for (output, label) in skeleton.outputs.iter().zip(&state.labels) {
            for (values, when) in &label.0 {
                let variable = spec.output(*output);
                let value = match (&variable.ty, values.only()) {
                    (Type::Boolean, Some(value)) => value.0.to_string(),
                    (Type::Boolean, None) => "?".to_owned(),
                    (ty, Some(value)) => ty.show(value),
                    (ty, None) => ty.show_set(values),
                };
                write!(text, " {}={value}", variable.name).unwrap();
                if label.constant().is_none() {
                    write!(text, " [{}]", condition(*when)).unwrap();
                }
            }
        }
        let edges: Vec<_> = state
            .edges
            .iter()
            .map(|edge| format!("{} -> s{}", condition(edge.when), edge.to.0))
            .collect();
        writeln!(text, "; {}", edges.join(", ")).unwrap();
    }
    text
}

pub(crate) fn check_skeleton(text: &str, expected: expect_test::Expect) {
    let spec = parse(text);
    expected.assert_eq(&show(&spec, &analyse(&spec).skeleton.unwrap()));
}

pub(crate) fn is_satisfiable(spec: &Spec) -> bool {
    let job = asking(spec, &[]);
    run(&job, Tuning::PLAIN).0.satisfiability.unwrap() == ltlskel_model::Satisfiability::Satisfiable
}

/// The label at the last step of `history`; `None` where no run has it.
pub(crate) fn label_after(
    skeleton: &Skeleton,
    output: OutputId,
    history: &[Valuation],
) -> Option<ValueSet> {
    skeleton.states.first()?;
    let (now, before) = history.split_last()?;
    let state = before.iter().try_fold(StateId(0), |state, it| skeleton.successor(state, it))?;
    skeleton.successor(state, now)?;
    skeleton.values(state, output, now).cloned()
}

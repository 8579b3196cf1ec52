//! The same spec gets the same answers: by any method, in any order, and after any edits.

use fastrand::Rng;
use ltlskel_engine::{Job, Memo, Shortcut, Tuning};
use ltlskel_model::{Analysis, OutputId, Question, Spec, Timing, Valuation, Value, Verdict};

use crate::support::evaluate::words;
use crate::support::{asking, job, label_after, parse, random, run};

fn everything(spec: &Spec) -> Job {
    use Question::*;
    let over_runs = [Verdicts, Skeletons, Conflict, Future, Gaps, Redundancy, Repairs];
    asking(
        spec,
        &[&over_runs[..], &[Realizability, Fairness, Choices, ImplementationSkeletons]].concat(),
    )
}

/// Of the histories of this length after which `output` is open, the least from the last step back.
fn least_history(
    spec: &Spec,
    analysis: &Analysis,
    output: OutputId,
    length: usize,
) -> Vec<Valuation> {
    let own = analysis.own_skeletons[output.index()].as_ref().unwrap();
    let is_open =
        |history: &Vec<Valuation>| label_after(own, output, history).is_some_and(|it| it.is_open());
    let histories = words(&spec.inputs, length).into_iter();
    let shared = length - usize::from(own.timing == Timing::Moore);
    let reversed =
        |history: &Vec<Valuation>| Vec::from_iter(history[..shared].iter().rev().cloned());
    histories.filter(is_open).min_by_key(reversed).unwrap()[..shared].to_vec()
}

#[test]
fn every_method_finds_the_least_witness() {
    let mut with_true_inputs = 0;
    let boolean = (0..300).map(|seed| random::spec(seed, &["a", "b"], &["p", "q"]) + "!p & !q\n");
    for text in boolean.chain((0..100).map(|seed| random::typed(seed) + "p = 0 & q = lo\n")) {
        let job = job(&parse(&text));
        let plain = run(&job, Tuning::PLAIN).0;
        let by_sat = run(&job, Tuning { bmc: Shortcut::First, ..Tuning::PLAIN }).0;
        assert_eq!(plain.verdicts, by_sat.verdicts, "{text}");
        let in_parts = run(&job, Tuning { bmc: Shortcut::First, ..Tuning::ALL }).0;
        for output in job.spec.output_ids() {
            let Some(Verdict::Open(witness)) = &plain.verdicts[output.index()] else { continue };
            let least = least_history(&job.spec, &plain, output, witness.inputs.len());
            assert!(witness.is_canonical && witness.inputs.starts_with(&least), "{text}");
            let lifted = in_parts.verdicts[output.index()].as_ref().unwrap().witness().unwrap();
            assert!(lifted.is_canonical, "{text}");
            for (found, least) in lifted.inputs.iter().zip(&least) {
                let mut relevant = lifted.relevant_inputs.iter().map(|input| input.index());
                assert!(relevant.all(|input| found[input] == least[input]), "{text}");
            }
            with_true_inputs += usize::from(least.concat().contains(&Value::TRUE));
        }
    }
    assert!(with_true_inputs >= 20, "{with_true_inputs}");
}

#[test]
fn the_order_of_statements_changes_no_witness() {
    for seed in 0..150 {
        let text = random::spec(seed, &["a", "b", "c"], &["p", "q"]);
        let mut lines = Vec::from_iter(text.lines());
        lines[2..].reverse();
        let verdicts = |text: &str| run(&job(&parse(text)), Tuning::ALL).0.verdicts;
        assert_eq!(verdicts(&text), verdicts(&lines.join("\n")), "{text}");
    }
}

/// Analyses each text with the memo of all before it, and without any.
fn check_edits(texts: &[String]) -> Vec<Analysis> {
    let (mut memo, mut all) = (Memo::default(), Vec::new());
    for text in texts {
        let fresh = everything(&parse(text));
        let (edited, more, _) = run(&Job { memo: memo.clone(), ..fresh.clone() }, Tuning::ALL);
        assert_eq!(edited, run(&fresh, Tuning::ALL).0, "{text}\nafter\n{}", texts.join("\n"));
        memo.merge(more);
        all.push(edited);
    }
    all
}

#[test]
fn a_contradiction_elsewhere_leaves_no_trace_in_the_memo() {
    let spec = |rules| format!("inputs req, on\noutputs ack, lamp\nG(on & X req -> ack)\n{rules}");
    let answers = check_edits(&[spec("G lamp; F !lamp"), spec("G lamp")]);
    assert!(answers[0].unsat_core().is_some());
    assert!(answers[1].dependence(OutputId(0)).is_some());
}

#[test]
fn edits_through_unsatisfiable_specs_give_what_a_fresh_analysis_does() {
    let mut unsatisfiable = 0;
    for seed in 0..15 {
        let rng = &mut Rng::with_seed(seed);
        let halves = [
            random::spec(seed, &["a", "b"], &["p"]),
            random::spec(seed + 100, &["c"], &["q", "r"]).replace("timing moore\n", ""),
        ];
        let extras = ["q & !q", "G !p; F p", "G(X a -> p)", "G(c -> q) & G(c -> !q)", "G(a -> r)"];
        let mut present = [false; 5];
        let texts = Vec::from_iter((0..6).map(|_| {
            present[..2].fill(false);
            present[rng.usize(..5)] ^= true;
            let extras = extras.iter().zip(present).filter(|it| it.1);
            halves.concat() + &String::from_iter(extras.map(|it| format!("{}\n", it.0)))
        }));
        unsatisfiable += check_edits(&texts).iter().filter(|it| it.unsat_core().is_some()).count();
    }
    assert!((12..70).contains(&unsatisfiable), "{unsatisfiable}");
}

#[test]
fn the_lack_of_runs_is_reported_before_any_question_counts_as_answered() {
    use ltlskel_engine::{Report, analyse};

    let spec = parse("inputs r\noutputs g\nG g\nF !g");
    let analysis = std::sync::Mutex::new(Analysis::new(1));
    let states = std::sync::Mutex::new(Vec::new());
    analyse(&asking(&spec, &[Question::Verdicts]), Tuning::ALL, &|report| {
        if let Report::Answer(event) = report {
            let mut analysis = analysis.lock().unwrap();
            analysis.apply(event);
            let answered = [Question::Satisfiability, Question::Verdicts];
            if answered.iter().any(|&it| analysis.is_answered(it)) {
                states.lock().unwrap().push(analysis.unsat_core().is_some());
            }
        }
    });
    let has_core = states.into_inner().unwrap();
    assert!(!has_core.is_empty() && !has_core.contains(&false), "{has_core:?}");
}

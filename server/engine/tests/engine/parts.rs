//! Independent parts, and the memo of their results.

use std::collections::BTreeSet;

use expect_test::expect;
use ltlskel_engine::{Job, Tuning};
use ltlskel_model::{OutputId, Question};

use crate::labels::check_verdicts;
use crate::support::{analyse, asking, job, parse, random, run, show};

#[test]
fn a_hundred_pairs_get_their_own_skeletons() {
    let pair = |i| format!("inputs r{i}\noutputs g{i}\nG(r{i} & !reset -> X g{i})\n");
    let spec = parse(&format!(
        "inputs reset\nassume G F !reset\n{}",
        (0..100).map(pair).collect::<String>()
    ));
    let mut job = job(&spec);
    job.request.skeletons.whole = false;
    let analysis = run(&job, Tuning::ALL).0;
    assert!(analysis.verdicts.iter().all(Option::is_some));
    expect![[r#"
        s0: g99=?; reset | !r99 -> s0, !reset & r99 -> s1
        s1: g99=1; reset | !r99 -> s0, !reset & r99 -> s1
    "#]]
    .assert_eq(&show(&spec, analysis.own_skeletons[99].as_ref().unwrap()));
}

#[test]
fn a_conflict_in_one_group_fixes_an_output_of_another() {
    let spec = parse("inputs r\noutputs g, h\nG(r -> g & !g)\nG(!r -> h)");
    assert_eq!(analyse(&spec).verdicts[1], Some(ltlskel_model::Verdict::Fixed));
}

#[test]
fn a_long_witness_respects_the_assumptions_of_other_parts() {
    let text = "inputs r, tick\noutputs g\nassume tick & G(tick xor X tick)\nG[0:7] !g";
    let spec = parse(text);
    check_verdicts(&spec, &analyse(&spec), text);
}

#[test]
fn the_memo_of_another_version_changes_no_answer() {
    for seed in 0..60 {
        let before = random::spec(seed, &["a", "b"], &["p", "q", "r"]);
        let after = format!(
            "{before}inputs c\noutputs s\nG(c -> X s)\n{}",
            ["", "G(a -> q)"][seed as usize % 2]
        );
        let mut second = job(&parse(&after));
        let fresh = run(&second, Tuning::ALL).0;
        second.memo = run(&job(&parse(&before)), Tuning::ALL).1;
        assert_eq!(run(&second, Tuning::ALL).0, fresh, "{after}");
    }
}

#[test]
fn an_edit_recomputes_only_the_part_that_it_touches() {
    let spec =
        |rule| parse(&format!("inputs r, a; outputs g, h; G(X X g <-> r); G(X r -> g); {rule}"));
    let questions = [Question::Verdicts, Question::Skeletons, Question::Future, Question::Gaps];
    let parts_worked_on = |job: &Job| {
        let parts = run(job, Tuning::ALL).2.into_iter().filter_map(|entry| entry.part);
        BTreeSet::from_iter(parts.flatten())
    };
    let second = asking(&spec("G(a <-> h)"), &questions);
    assert_eq!(parts_worked_on(&second), [OutputId(0), OutputId(1)].into());
    let memo = run(&asking(&spec("G(a -> h)"), &questions), Tuning::ALL).1;
    assert_eq!(parts_worked_on(&Job { memo, ..second }), [OutputId(1)].into());
}

#[test]
fn parts_that_share_an_assumption_give_the_answers_of_the_whole() {
    for seed in 0..100 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut text = format!(
            "inputs a, b, c\noutputs p, q, r\nassume G({})\n",
            random::formula(rng, &["a", "b"], 2)
        );
        for (inputs, output) in [(["a", "c"], "p"), (["b", "b"], "q"), (["c", "c"], "r")] {
            let (cause, effect) =
                (random::formula(rng, &inputs, 1), random::formula(rng, &[output], 1));
            text += &format!("G({cause} -> {effect})\n");
        }
        let job = job(&parse(&text));
        let (whole, apart) = (run(&job, Tuning::PLAIN).0, run(&job, Tuning::ALL).0);
        assert_eq!(
            (&whole.skeleton, &whole.own_skeletons),
            (&apart.skeleton, &apart.own_skeletons),
            "{text}"
        );
        check_verdicts(&job.spec, &apart, &text);
    }
}

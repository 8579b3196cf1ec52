//! What is particular to signals with types. The random tests of each question have typed specs too.

use expect_test::expect;
use ltlskel_engine::Tuning;
use ltlskel_model::{Analysis, OutputId, Question, ScopeId, Signal, Spec, UnaryOp, Value, Verdict};

use crate::support::{asking, check_skeleton, parse, random, run, steps};

#[test]
fn a_label_is_a_set_of_values() {
    check_skeleton(
        "inputs load: 0..9\noutputs mode: {idle, moving, halted}
        G(load > 5 -> mode != moving)\nG(load = 9 -> X mode = halted)",
        expect![[r#"
            s0: mode={idle, halted} [load > 5] mode={idle, moving, halted} [load < 6]; load < 9 -> s0, load = 9 -> s1
            s1: mode=halted; load < 9 -> s0, load = 9 -> s1
        "#]],
    );
}

/// Both sets leave both bits open.
#[test]
fn states_that_differ_only_in_their_sets_stay_apart() {
    check_skeleton(
        "inputs r\noutputs n: 0..3\nn in {0, 3} & X G(n in {1, 2})",
        expect![[r#"
        s0: n={0, 3}; true -> s1
        s1: n={1, 2}; true -> s1
    "#]],
    );
}

/// `top` has two codes for its last value, and `one` has no bits.
#[test]
fn two_codes_of_one_value_leave_nothing_open() {
    check_skeleton(
        "inputs r: 7..7\noutputs top: 0..2, one: 5..5\nG(top > 1)",
        expect![[r#"
        s0: top=2 one=5; true -> s0
    "#]],
    );
}

#[test]
fn arithmetic_does_not_wrap() {
    check_skeleton(
        "inputs up\noutputs n: 0..2\nn = 0 & G(up -> n' = n + 1) & G(!up -> n' = n)",
        expect![[r#"
            s0: n=0; !up -> s0, up -> s1
            s1: n=1; !up -> s1, up -> s2
            s2: n=2; !up -> s2
        "#]],
    );
}

/// The typed spec over ranges that fill their bits, where each player is told to keep to its type.
fn with_types_as_statements(text: &str) -> Spec {
    let wide = text.replace("0..4", "0..7").replace("0..2", "0..3").replace("hi}", "hi, none}");
    let (narrow, mut spec) = (parse(text), parse(&format!("{wide}assume G(a < 3)\n")));
    // The system keeps to its types whatever the environment does.
    let scope = ScopeId::new(spec.scopes.len());
    spec.scopes.push(Vec::new());
    for output in narrow.output_ids() {
        let (signal, last) = (Signal::Output(output), narrow.output(output).ty.last());
        let fits = spec.formulas.add(ltlskel_model::Node::Within(signal, Value(0), last));
        let always = spec.formulas.unary(UnaryOp::Globally, fits);
        spec.add_guarantee(scope, always);
    }
    spec
}

#[test]
fn no_invalid_code_helps_either_player() {
    let gist = |spec: &Spec| {
        let job = asking(spec, &[Question::Conflict, Question::Realizability]);
        let analysis = run(&job, Tuning::ALL).0;
        (analysis.is_realizable().unwrap(), analysis.is_conflict_free().unwrap())
    };
    let mut outcomes = [0; 2];
    for text in (0..80).map(random::typed) {
        let found = gist(&parse(&text));
        assert_eq!(found, gist(&with_types_as_statements(&text)), "{text}");
        outcomes[usize::from(found.0)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 15), "{outcomes:?}");
    // With a fourth value, the environment would win the first and the system the second.
    assert_eq!(gist(&parse("inputs a: 0..2; outputs p: 0..2; G(p = a)")), (true, true));
    let escape = "inputs a; outputs p: 0..2; assume G(p = 0 | p = 1 | p = 2); false";
    assert_eq!(gist(&parse(escape)), (false, false));
}

/// The answers, and the steps that they took.
fn ask(text: &str, questions: &[Question]) -> (Analysis, u64) {
    let tuning = Tuning { bmc: ltlskel_engine::Shortcut::Never, ..Tuning::ALL };
    let (analysis, _, log) = run(&asking(&parse(text), questions), tuning);
    (analysis, steps(&log))
}

/// Listing the values, or not interleaving the bits, would take a thousand times the work.
#[test]
fn the_work_on_a_sum_grows_with_its_bits_and_not_with_its_values() {
    let work = |last: u32| {
        let text = format!(
            "inputs x: 0..{last}, y: 0..{last}\noutputs sum: 0..{}, less: 0..{last}
            G(sum = x + y)\nG(x < y -> less > x & less <= y)",
            2 * last
        );
        let (analysis, steps) = ask(
            &text,
            &[Question::Verdicts, Question::Conflict, Question::Future, Question::Realizability],
        );
        assert_eq!(analysis.verdicts[0], Some(Verdict::Fixed));
        assert!(analysis.verdicts[1].as_ref().unwrap().witness().is_some());
        assert_eq!(analysis.is_future_independent([OutputId(1)]), Some(true));
        assert_eq!(analysis.is_realizable(), Some(true));
        steps
    };
    let (narrow, wide) = (work(1000), work(1_000_000));
    assert!(wide < 50 * narrow, "{narrow} and {wide}");
}

#[test]
fn a_game_on_a_wide_register_has_a_latch_for_each_bit() {
    let work = |last: u32| {
        let text = format!(
            "inputs step: 0..{last}\noutputs n: 0..{last}\nG(n + step <= {last} -> n' = n + step)"
        );
        let (analysis, steps) = ask(&text, &[Question::Realizability]);
        assert_eq!(analysis.is_realizable(), Some(true));
        steps
    };
    let (narrow, wide) = (work(1000), work(1_000_000));
    assert!(wide < 50 * narrow, "{narrow} and {wide}");
}

#[test]
fn a_deep_counter_is_open_at_its_top() {
    let text = "inputs push\noutputs level: 0..256\nlevel = 0
        G(push & level < 256 -> level' = level + 1)\nG(!push -> level' = level)";
    let verdict = ask(text, &[Question::Verdicts]).0.verdicts[0].clone().unwrap();
    assert_eq!(verdict.witness().unwrap().step(), 257);
}

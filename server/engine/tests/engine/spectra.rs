//! Spectra's game, its counters, and its hidden and auxiliary outputs.

use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_hir::{Options, read, to_formula, to_ltl, to_tlsf};
use ltlskel_model::{
    Analysis, Cause, Letter, OutputId, Question, Realizability, Spec, Status, Trace, Verdict,
};
use ltlskel_syntax::Dialect;

use crate::support::evaluate::{holds, words};
use crate::support::{analyse, asking, attempt, parse, run, show};

const ANSWERED: &str = "pattern answered(p, s) { var boolean owing; !owing;
    alw next(owing) <-> (owing | p) & !s; alwEv !owing; }";

fn spectra(body: &str) -> Spec {
    parse(&format!("spec T env boolean a; env boolean b; sys boolean x; {ANSWERED} {body}"))
}

fn ask(spec: &Spec, questions: &[Question]) -> Analysis {
    run(&asking(spec, questions), Tuning::ALL).0
}

fn is_realizable(body: &str) -> bool {
    ask(&spectra(body), &[Question::Realizability]).is_realizable().unwrap()
}

fn skeleton(spec: &Spec) -> String {
    show(spec, &analyse(spec).skeleton.unwrap())
}

#[test]
fn safety_is_owed_until_the_environment_breaks_its_own() {
    assert!(is_realizable("asm alw !a; gar alw !a;"));
    assert!(is_realizable("asm G !a; gar G !a;"));
    // The environment breaks `G !a` only when it leaves the step at which `a` holds.
    assert!(!is_realizable("asm G !a; gar alw !a;"));
    assert!(!is_realizable("asm !a; asm G !a; gar alw !a;"));
    // Failing the environment's justice later does not excuse a broken invariant now.
    assert!(is_realizable("asm GF x; gar GF false;"));
    assert!(!is_realizable("asm GF x & a; gar alw !b;"));
}

#[test]
fn a_counter_overflows_as_it_is_told() {
    let counting = |rules: &str| {
        let spec = spectra(&format!("counter c(1..3) {{ c = 2; {rules} }} gar alw x <-> c = 3;"));
        let analysis = analyse(&spec);
        analysis
            .unsat_core()
            .is_none()
            .then(|| show(&spec, analysis.own_skeletons[1].as_ref().unwrap()))
    };
    let counted = |text: &str| {
        Some(skeleton(&parse(&format!("inputs a, b\noutputs c: 1..3\nc = 2 & G({text})"))))
    };
    assert_eq!(counting("inc: true;"), None);
    assert_eq!(counting("inc: true; overflow: keep;"), counted("c' = 3"));
    assert_eq!(counting("inc: true; overflow: modulo;"), counted("c' = c % 3 + 1"));
    assert_eq!(counting("dec: true; underflow: modulo;"), counted("c' = (c + 1) % 3 + 1"));
    assert_eq!(counting("dec: a; underflow: keep;"), counted("(a -> c' = 1) & (!a -> c' = c)"));
    assert_eq!(
        counting("inc: a; reset: b; overflow: keep;"),
        counted("(a -> c' = c + 1 | c = 3 & c' = 3) & (b -> c' = 1) & (!a & !b -> c' = c)")
    );
}

#[test]
fn the_extremes_and_entries_of_arrays_are_exact() {
    let spec = |rule: &str| {
        parse(&format!(
            "spec T type Sign = {{LOW, HIGH}}; env Int(1..3)[2] v; env Int(0..2) i; sys Int(0..9) y; sys Sign s; \
        define cost[3] := {{7, v[0], 2}}; sign[3] := {{HIGH, LOW, HIGH}}; gar alw {rule};"
        ))
    };
    for (short, long) in [
        ("y = v.min", "y <= v[0] & y <= v[1] & (y = v[0] | y = v[1])"),
        ("y = v.max", "y >= v[0] & y >= v[1] & (y = v[0] | y = v[1])"),
        ("y = 5 % v[0]", "(v[0] = 1 -> y = 0) & (v[0] = 2 -> y = 1) & (v[0] = 3 -> y = 2)"),
        ("y = v.prod", "y = v[0] * v[1]"),
        ("y = cost[i]", "(i = 0 -> y = 7) & (i = 1 -> y = v[0]) & (i = 2 -> y = 2)"),
        ("s = sign[i]", "s = LOW <-> i = 1"),
    ] {
        assert_eq!(skeleton(&spec(short)), skeleton(&spec(long)), "{short}");
    }
}

#[test]
fn no_answer_shows_the_state_of_a_pattern() {
    use Question::*;
    let spec = spectra("asm answered(x, b); gar answered(a, x); gar G x -> next(!x);");
    let twin = parse("inputs a, b\noutputs x\nassume G(x -> F b)\nG(a -> F x) & G(x -> X !x)");
    assert_eq!(skeleton(&spec), skeleton(&twin));
    let all = [
        Verdicts,
        Skeletons,
        Conflict,
        Future,
        Gaps,
        Redundancy,
        Repairs,
        Realizability,
        Fairness,
        Choices,
        ImplementationSkeletons,
        Synthesis,
    ];
    let analysis = attempt(&asking(&spec, &all), Tuning::ALL).0;
    let (only, witness) =
        ([OutputId(0)], analysis.verdicts[0].as_ref().unwrap().witness().unwrap());
    assert_eq!(witness.outputs, only);
    assert!(witness.runs.iter().flatten().all(|letter| letter.outputs.len() == 1));
    assert_eq!(analysis.implementation.unwrap().machine.outputs, only);
    assert_eq!(analysis.over_implementations.unwrap().skeleton.unwrap().outputs, only);
}

#[test]
fn a_core_does_not_blame_the_pattern_of_an_assumption() {
    let spec = spectra("asm answered(a, b); gar alw !x; gar GF x;");
    let analysis = ask(&spec, &[Question::Conflict]);
    let ids = |ids: &[ltlskel_model::StatementId]| Vec::from_iter(ids.iter().map(|it| it.index()));
    assert_eq!(ids(&analysis.conflict().unwrap().statements), [2, 3]);
    let analysis = ask(&spec, &[Question::Realizability]);
    assert_eq!(ids(&analysis.unrealizable_core().unwrap().statements), [2, 3]);
}

/// The first step at which the first auxiliary output has a choice that no comment accepts.
fn first_choice(body: &str) -> Option<usize> {
    let analysis = ask(&spectra(body), &[Question::Verdicts, Question::Coverage]);
    assert!(analysis.is_open(OutputId(1)));
    let verdict = analysis.advice.of(OutputId(1)).uncovered.clone().unwrap();
    let Verdict::Open(witness) = verdict else { return None };
    let [first, second] = witness.runs.each_ref().map(|run| &run[witness.step()].outputs);
    assert_eq!(witness.outputs, [OutputId(0), OutputId(1)]);
    assert!(first[0] == second[0] && first[1] < second[1]);
    Some(witness.step())
}

#[test]
fn a_monitor_has_a_choice_only_beyond_what_it_watches() {
    assert_eq!(first_choice("monitor boolean m { !m; G next(m) <-> x; } gar GF m;"), None);
    assert_eq!(first_choice("monitor boolean m { alw m <-> x; } gar GF m;"), None);
    let loose = "monitor boolean m { !m; G x & a -> next(m); G !a -> !next(m); } gar GF m;";
    assert_eq!(first_choice(loose), Some(1));
    assert_eq!(first_choice(&format!("{loose}\n// ltlskel: allow open m when PREV(a)")), None);
    assert_eq!(
        first_choice(&format!("{loose}\n// ltlskel: allow open m when !PREV(PREV(true))")),
        Some(2)
    );
}

#[test]
fn weights_leave_a_win_unknown_and_a_loss_a_loss() {
    let questions = [Question::Verdicts, Question::Realizability, Question::Synthesis];
    let won =
        attempt(&asking(&spectra("weight -1 x; gar alw x <-> a;"), &questions), Tuning::ALL).0;
    assert_eq!(won.verdicts, [Some(Verdict::Fixed)]);
    assert_eq!((won.is_realizable(), won.implementation.is_some()), (None, false));
    assert!(!won.is_answered(Question::Realizability));
    assert_eq!(*won.status(Question::Realizability), Status::GivenUp(Cause::FurtherDemands));
    let lost = ask(&spectra("weight -1 x; gar G x <-> next(a);"), &questions);
    assert!(matches!(lost.realizability, Some(Realizability::Unrealizable(_))));
}

/// Each text is compared with the spec itself, on every short lasso.
#[test]
fn each_conversion_keeps_the_contract() {
    for body in [
        "asm !a; asm alw a | b; asm G a -> next(!a); asm GF b; gar ini a -> x; gar alw x | b; gar G x -> next(!x); gar GF x;",
        "asm G a -> x; gar ini a -> x; gar ini b; gar G next(x) <-> b;",
        "asm alw a; gar ini x; gar GF !x;",
        "asm alw a; gar GF !x;",
    ] {
        let text = format!("spec T env boolean a; env boolean b; sys boolean x; {body}");
        let reading = read(&text, Dialect::Spectra, &Options::default());
        let spec = reading.spec.unwrap();
        let formula =
            format!("inputs a, b\noutputs x\n{}", to_formula(&spec).unwrap().result.formula);
        let texts = [
            to_ltl(&spec, &reading.map).unwrap(),
            to_tlsf(&spec, &Default::default(), "", None).unwrap().result,
            formula,
        ];
        let contracts = texts.each_ref().map(|text| parse(text).contract());
        let (formulas, contract) = spec.contract();
        for values in words(&[&spec.inputs[..], &spec.outputs].concat(), 3) {
            let letter =
                |it: &Vec<_>| Letter { inputs: it[..2].to_vec(), outputs: it[2..].to_vec() };
            let letters = Vec::from_iter(values.iter().map(letter));
            for start in 1..3 {
                let word =
                    Trace { steps: letters[..start].to_vec(), cycle: letters[start..].to_vec() };
                for (text, (own, root)) in texts.iter().zip(&contracts) {
                    assert_eq!(
                        holds(own, *root, &word),
                        holds(&formulas, contract, &word),
                        "{text}\n{word:?}"
                    );
                }
            }
        }
    }
}

/// Whether the system, which must win, can do so fairly. Both games must agree.
fn is_fair(body: &str) -> bool {
    let job = asking(&spectra(body), &[Question::Realizability, Question::Fairness]);
    let [classic, general] = [Shortcut::First, Shortcut::Never]
        .map(|gr1| run(&job, Tuning { gr1, ..Tuning::ALL }).0.realizability);
    assert_eq!(classic, general, "{body}");
    match classic {
        Some(Realizability::Realizable { is_fair: Some(is_fair) }) => is_fair,
        other => panic!("{other:?} for {body}"),
    }
}

#[test]
fn the_system_need_not_lie_in_a_monitor_to_save_an_assumption() {
    for assumption in [
        "asm trig true* [a] |=> [b];",
        "asm G regexp([a]);",
        "monitor boolean m { !m; G next(m) = a; } asm G m -> !a;",
        "monitor boolean m { alw m = a; } asm G m -> !b;",
        "counter c(0..3) { c = 0; inc: a; reset: !a; overflow: keep; } asm G c < 3;",
    ] {
        assert!(is_fair(&format!("{assumption} gar alw x;")), "{assumption}");
    }
    for monitor in ["alw m = x;", "!m; G next(m) = x;"] {
        assert!(!is_fair(&format!("monitor boolean m {{ {monitor} }} asm G !m; gar alw x;")));
    }
}

#[test]
fn a_demand_in_a_monitor_or_counter_does_not_excuse_a_broken_assumption() {
    let counter = "counter c(0..2) { c = 0; inc: a; overflow: false; }";
    let monitor = "asm G next(a) = a; monitor boolean m { alw m = !a; GF m; }";
    for body in [
        format!("{counter} asm G !x; gar G c <= 2;"),
        format!("{counter} asm G !x | (c = 1 & b);"),
        format!("{monitor} asm GF x; gar G m | a;"),
        format!("{monitor} asm GF x | m;"),
        "monitor boolean m { G a -> next(m); G b -> !next(m); } asm G !x; gar GF m | !m;".into(),
    ] {
        assert!(!is_fair(&body), "{body}");
    }
    // Here it is the environment that must keep the rules from failing.
    assert!(is_fair(&format!("{counter} asm G c = 2 -> !a;")));
    assert!(is_fair(
        "monitor boolean m { !m; G a -> next(m); G b | !a -> !next(m); }
         asm G !(a & b); asm G m -> !a;"
    ));
}

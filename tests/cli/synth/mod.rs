//! `synth`, with every machine read back and model-checked.

mod model_check;
mod read;

use std::collections::BTreeMap;
use std::time::Duration;

use expect_test::expect;
use ltlskel_hir::Options;
use ltlskel_model::Spec;
use ltlskel_syntax::Dialect;

use crate::support::{ARBITER, PATIENCE, hopeless, random, root, run};
use model_check::is_implementation;

const FORMATS: [&str; 2] = ["hoa", "aiger"];

fn parse(text: &str) -> Spec {
    Spec::clone(&ltlskel_hir::read(text, Dialect::Ltl, &Options::default()).spec.unwrap())
}

/// Whether `text` is realizable.
fn check(text: &str) -> bool {
    FORMATS.into_iter().all(|format| {
        let printed = run(&format!("synth - --format {format} --timeout 100"), text);
        assert!(printed.status < 2, "{text}{}", printed.stderr);
        let is_right = || is_implementation(&parse(text), format, &printed.stdout, PATIENCE);
        assert!(printed.status == 1 || is_right() == Some(true), "{text}{}", printed.stdout);
        printed.status == 0
    })
}

#[test]
fn machines_for_random_specs_keep_the_contract() {
    let specs = (0..200).map(|seed| random::spec(seed, &["a", "b"], &["p", "q"]));
    assert!(specs.filter(|text| check(text)).count() > 50);
}

#[test]
fn machines_for_random_typed_specs_keep_the_contract() {
    assert!((0..80).map(random::typed).filter(|text| check(text)).count() > 20);
}

#[test]
fn a_machine_with_many_cases_in_a_label_keeps_the_contract() {
    assert!(check("inputs n: 0..69, r; outputs k: 1..70, g; G(k = n + 1); G(g <-> r & n > 9)"));
}

#[test]
fn a_machine_takes_every_code_of_an_input_and_emits_the_first_of_an_output() {
    let typed = "inputs n: 0..4; outputs k: 1..5; G(k = n + 1)";
    let in_bits = parse(
        "inputs n_b2, n_b1, n_b0; outputs k_b2, k_b1, k_b0
         G(k_b2 <-> n_b2); G(k_b1 <-> n_b1 & !n_b2); G(k_b0 <-> n_b0 & !n_b2)",
    );
    for format in FORMATS {
        let machine = run(&format!("synth - --format {format}"), typed).stdout;
        assert_eq!(
            is_implementation(&in_bits, format, &machine, PATIENCE),
            Some(true),
            "{machine}"
        );
    }
}

#[test]
fn machines_that_need_memory_keep_the_contract() {
    for rules in [
        "G F p; G F q; G !(p & q)",
        "assume G F a; assume G F b; G F p; G F q; G(p -> a & !q); G(q -> b)",
        "(G F a & G F b) <-> G F p",
        "(F G a | F G b) <-> F G p",
        "(G F a -> G F p) & (G F b -> G F q) & (G F p -> G F a) & G !(p & q)",
        "timing moore; G(a -> F p); G(b -> F q); G !(p & q); G(p -> X(!p W a))",
        "assume G(p -> X !a); G(a -> F p)",
        "assume G F p; G(q <-> X a)",
        "assume G !a; G !a",
    ] {
        assert!(check(&format!("inputs a, b; outputs p, q; {rules}\n")), "{rules}");
    }
    assert!(check("") && check("outputs p; p; G(p <-> X !p)"));
}

#[test]
fn the_model_check_refuses_wrong_machines() {
    let echo = "inputs r; outputs g; G(r <-> g)";
    for format in FORMATS {
        let text = run(&format!("synth - --format {format}"), echo).stdout;
        let judge = |spec: &str| is_implementation(&parse(spec), format, &text, PATIENCE).unwrap();
        assert!(judge(echo) && !judge(&format!("{echo}; G F g")));
        assert!(!judge(&format!("{echo}; timing moore")));
    }
    let text = run("synth -", echo).stdout;
    let partial = text.replace("\n[", "\n[0 & ");
    assert_eq!(is_implementation(&parse(echo), "hoa", &partial, PATIENCE), Some(false));
}

/// `LTLSKEL_SPECS=FOLDER cargo test --release --test cli in_a_folder -- --ignored --nocapture`
#[test]
#[ignore = "it needs a folder of specs"]
fn machines_for_the_specs_in_a_folder_keep_their_contracts() {
    let folder = root().join(std::env::var("LTLSKEL_SPECS").unwrap_or("examples".into()));
    let seconds = std::env::var("LTLSKEL_SECONDS").map_or(10.0, |it| it.parse().unwrap());
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "ltl" || it == "tlsf"));
    paths.sort();
    let mut tally: BTreeMap<&str, usize> = BTreeMap::new();
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let reading = ltlskel_hir::read(&text, Dialect::detect(&path, &text), &Options::default());
        let judge = |format| {
            let printed = run(&format!("synth - --format {format} --timeout {seconds}"), &text);
            let time = Duration::from_secs_f64(seconds);
            match (&reading.spec, printed.status) {
                (None, _) => "unreadable",
                (Some(spec), 0) => match is_implementation(spec, format, &printed.stdout, time) {
                    Some(true) => "checked",
                    Some(false) => "WRONG",
                    None => "synthesised, but not checked in time",
                },
                (_, 1) => "unrealizable",
                (_, 3) => "not synthesised in time",
                _ => panic!("{}", printed.stderr),
            }
        };
        let outcome =
            FORMATS.into_iter().map(judge).find(|&it| it != "checked").unwrap_or("checked");
        println!("{}: {outcome}", path.display());
        *tally.entry(outcome).or_default() += 1;
    }
    println!("{tally:#?}");
    assert!(tally.contains_key("checked") && !tally.contains_key("WRONG"));
}

#[test]
fn aiger_has_the_specs_signals_and_latches_that_start_at_zero() {
    let printed = run("synth - --format aiger", "inputs r; outputs g; !g; G(r <-> X g)");
    expect![[r#"
        aag 2 1 1 1 0
        2
        4 2
        4
        i0 r
        o0 g
    "#]]
    .assert_eq(&printed.stdout);
}

#[test]
fn dot_marks_forced_and_chosen_values() {
    let printed = run("synth - --format dot", "inputs r; outputs g, h, k; G(r -> g); G(X r -> h)");
    expect![[r##"
        digraph implementation {
          graph [rankdir=LR, fontname=Helvetica, fontsize=11]
          node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica, fontsize=12]
          edge [fontname=Helvetica, fontsize=11, arrowsize=0.8]
          label="forced: every implementation gives this value\nchosen: synthesis picked one of several"
          s0 [id=s0, label="s0\ng = 1 (forced) when r\ng = 0 (chosen) when !r\nh = 1 (forced)\nk = 0 (chosen)", class=chosen, fillcolor="#ffe9b3"]
          start [id=start, shape=point, width=0.01, style=invis]
          start -> s0 [id=initial]
          s0 -> s0 [id="e0-0", label="true"]
        }
    "##]].assert_eq(&printed.stdout);
}

#[test]
fn without_an_implementation_nothing_is_printed() {
    let lost = run("synth -", "inputs r; outputs g; G(g <-> X r)");
    assert_eq!((lost.status, &*lost.stdout), (1, ""));
    assert!(lost.stderr.starts_with("error[unrealizable]"), "{}", lost.stderr);
    let unknown = run("synth - --timeout 0.3", &hopeless());
    assert_eq!((unknown.status, &*unknown.stdout), (3, ""));
    assert_eq!(run("synth -", ARBITER).stderr, "");
}

#[test]
fn a_machine_that_breaks_assumptions_comes_with_a_warning() {
    let printed = run("synth -", "inputs r; outputs g; assume G !g; G(r -> g)");
    assert_eq!(printed.status, 0);
    assert!(printed.stderr.starts_with("warning[breaks-assumptions]"), "{}", printed.stderr);
}

#[test]
fn each_edge_is_a_condition_on_inputs_and_values_for_outputs() {
    let printed = run("synth -", "inputs dark; outputs lamp; G(lamp <-> dark)").stdout;
    assert!(printed.ends_with("[0 & 1] 0\n[!0 & !1] 0\n--END--\n"), "{printed}");
}

#[test]
fn it_says_of_the_assumptions_what_check_does() {
    for (rules, code) in [
        ("assume G F a; assume F G !a; G(a -> p)", "error[unsatisfiable-assumptions]"),
        ("assume G F (a & p); G !p", "error[unsatisfiable]"),
        ("assume G !p; G(a -> p)", "warning[breaks-assumptions]"),
    ] {
        let text = format!("inputs a; outputs p; {rules}\n");
        let (synth, check) = (run("synth -", &text), run("check - --only realizability", &text));
        assert!(synth.status == 0 && synth.stdout.starts_with("HOA: v1"), "{text}");
        assert!(synth.stderr.starts_with(code), "{}", synth.stderr);
        assert!(check.stdout.starts_with(&synth.stderr), "{}{}", check.stdout, synth.stderr);
    }
}

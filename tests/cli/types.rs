//! Enumerations, ranges and arrays in every command.

use expect_test::expect;
use serde_json::json;

use crate::support::{BUSES, Run, run};

const LEVELS: &str = "inputs r, n: 0..3\noutputs m: {lo, mid, hi}, k: 0..200, g\n\
    G(m = mid <-> !(r & n in 1..2))\nG(r -> k = 5)\n";
const CRANE: &str = "inputs go, load: 1..8\noutputs mode: {idle, moving, halted}\n\
    start: mode = idle\nrest: G(!go -> X mode = idle)\n\
    work: G(go & load <= 5 -> X mode = moving)\nheavy: G(go & load > 5 -> X mode != moving)\n";

fn verify(spec: &str, skeleton: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("spec.ltl");
    std::fs::write(&path, spec).unwrap();
    run(&format!("verify {} -", path.display()), skeleton)
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

#[test]
fn an_open_mode_has_one_warning_that_names_its_values() {
    expect![[r#"
        warning[open-output]: nothing decides `mode` after a step with `go & load > 5`
         --> -:2:9
          |
        2 | outputs mode: {idle, moving, halted}
          |         ^^^^ it may then be `idle` or `halted`
        3 | start: mode = idle
        4 | rest: G(!go -> X mode = idle)
          |         --- does not apply: `go` is true
        5 | work: G(go & load <= 5 -> X mode = moving)
          |              --------- does not apply: `load` is `6`
        6 | heavy: G(go & load > 5 -> X mode != moving)
          |        ------------------------------------ applies, but leaves a choice
          |
          = note: example:
                  step  0     1
                  go    1
                  load  6
                  mode  idle  ?
          = help: if that is intended, write `allow open mode when Y(go & load > 5)`

        -: 1 output open
    "#]]
    .assert_eq(&run("check -", CRANE).stdout);
}

#[test]
fn a_comparison_of_signals_stays_one() {
    let headline = |spec: &str| first_line(&run("check -", spec).stdout).to_owned();
    let signals = "inputs temp: 0..30, target: 5..20, window\noutputs heat\n";
    expect![
        "warning[open-output]: nothing decides `heat` after a step with `!window & temp = target`"
    ]
    .assert_eq(&headline(&format!("{signals}!heat & G(window | temp != target -> X !heat)")));
    let assumed = "assume G(temp + target > 25)\nG(window | temp != target -> !heat)";
    expect!["warning[open-output]: nothing decides `heat` when `!window & temp = target`"]
        .assert_eq(&headline(&format!("{signals}{assumed}")));
}

#[test]
fn without_a_skeleton_two_values_are_given_as_examples() {
    let report = run("check - --only outputs", LEVELS).stdout;
    let headlines = report.lines().filter(|line| line.starts_with("warning"));
    expect![[r#"
        warning[open-output]: `g` is never constrained: no statement mentions it
        warning[open-output]: `m` is not determined at step 0
        warning[open-output]: `k` is not determined at step 0"#]]
    .assert_eq(&Vec::from_iter(headlines).join("\n"));
}

#[test]
fn a_witness_in_json_has_numbers_and_names() {
    let spec =
        "inputs n: -2..5, e: {a, b}, c[2]; outputs x[1]; G(!(n = -1 & e = b & c[1]) -> x[0])";
    let report = run("check - --format json", spec).json();
    assert_eq!(report["version"], 1);
    assert_eq!(
        report["outputs"]["x[0]"]["inputs"],
        json!([{"n": -1, "e": "b", "c[0]": false, "c[1]": true}])
    );
}

#[test]
fn conflicts_plays_and_future_dependence_are_told_in_values() {
    let told = |rules: &str, command: &str| {
        let spec = format!("inputs n: 0..7; outputs m: {{a, b, c}}; {rules}");
        let printed = run(command, &spec);
        let text = printed.stdout + &printed.stderr;
        let lines =
            text.lines().filter(|line| line.starts_with("error") || line.contains("= note"));
        String::from_iter(lines.map(|line| format!("{}\n", line.trim())))
    };
    expect![[r#"
        error[conflict]: `G(n > 4 -> m = a)` needs `m = a` and `G(n > 5 -> m = b)` needs `m = b` at step 0, when `n > 5`
        = note: nothing rules out such inputs, so the spec has no implementation
        = note: the warning that `m` is open is held back until this is mended
    "#]]
    .assert_eq(&told("G(n > 4 -> m = a); G(n > 5 -> m = b)", "check -"));
    expect![[r#"
        error[unrealizable]: line 1 needs `m = b` at step 0, if `n = 3` follows, but the system cannot see that in time
        = note: the environment wins whatever the system does, for example:
    "#]].assert_eq(&told("G(m = b <-> X n = 3)", "check - --only realizability"));
    expect![[r#"
        error[future-dependence]: `m` depends on the future: at step 0, it cannot be `b` if the inputs go on with `n > 5`
        = note: other inputs allow that value, so any skeleton has a value too many or too few there, and none is strict
        error: - has no strict skeleton
    "#]].assert_eq(&told("G(X n > 5 -> m != b)", "skeleton - --strict"));
    let report =
        run("check - --format json", "inputs n: 0..7; outputs m: {a, b, c}; G(X n > 5 -> m != b)");
    let future = &report.json()["outputs"]["m"]["future"];
    assert_eq!((&future["excluded"], &future["later"]["steps"]), (&json!("b"), &json!([{"n": 6}])));
}

#[test]
fn the_text_form_and_json_have_version_2() {
    expect![[r#"
        skeleton 2
        timing mealy
        inputs r, n: 0..3
        outputs m: {lo, mid, hi}, k: 0..200, g

        state s0  // initial
          m = mid when !r | n in {0, 3}, ? {lo, hi} when r & n in 1..2
          k = 5 when r, ? 0..200 when !r
          g = ?
          goto s0
    "#]]
    .assert_eq(&run("skeleton -", LEVELS).stdout);
    expect![[r#"
        {"version":2,"timing":"mealy","inputs":["r","n"],"outputs":["m"],"types":{"n":{"min":0,"max":3},"m":["lo","mid","hi"]},"states":[
          {"outputs":{"m":[{"values":["mid"],"when":"!r | n in {0, 3}"},{"values":["lo","hi"],"when":"r & n in 1..2"}]},"edges":[{"when":"true","to":0}]}]}
    "#]].assert_eq(&run("skeleton - --format json --output m", LEVELS).stdout);
    let boolean = run("skeleton - --format json --output g", LEVELS).json();
    assert_eq!(
        boolean["states"][0]["outputs"]["g"],
        json!([{"values": [false, true], "when": "true"}])
    );
}

#[test]
fn pictures_and_hoa_show_sets_of_values() {
    let spec = "inputs n: 0..2; outputs m: {a, b, c}; G(m = a <-> n < 2)";
    for format in ["dot", "svg"] {
        let picture = run(&format!("skeleton - --format {format}"), spec).stdout;
        assert!(picture.contains("m = a when n ") && picture.contains("? {b, c}"), "{picture}");
    }
    expect![[r#"
        HOA: v1
        States: 1
        Start: 0
        AP: 4 "n_b1" "n_b0" "m_b1" "m_b0"
        controllable-AP: 2 3
        acc-name: all
        Acceptance: 0 t
        properties: trans-labels explicit-labels state-acc deterministic
        --BODY--
        State: 0 "m = a when n < 2, ? {b, c} when n = 2"
        [!0 & !2 & !3] 0
        [0 & ((!2 & 3) | 2)] 0
        --END--
    "#]]
    .assert_eq(&run("skeleton - --format hoa", spec).stdout);
    expect![[r#"
        HOA: v1
        States: 1
        Start: 0
        AP: 4 "n_b1" "n_b0" "k_b1" "k_b0"
        controllable-AP: 2 3
        acc-name: all
        Acceptance: 0 t
        properties: trans-labels explicit-labels state-acc deterministic
        --BODY--
        State: 0 "k = 1 when n = 0, 2 when n = 1, 3 when n = 2"
        [!0 & !1 & !2 & !3] 0
        [!0 & 1 & !2 & 3] 0
        [0 & 2 & !3] 0
        --END--
    "#]]
    .assert_eq(
        &run("synth - --format hoa", "inputs n: 0..2; outputs k: 1..3; G(k = n + 1)").stdout,
    );
}

#[test]
fn verify_says_which_values_are_wrong() {
    let saved = run("skeleton -", CRANE).stdout;
    let complaint = |old: &str, new: &str| {
        assert!(saved.contains(old), "{saved}");
        let result = verify(CRANE, &saved.replace(old, new));
        assert_eq!(result.status, 1, "{}", result.stderr);
        format!("{}\n", first_line(&result.stderr))
    };
    let open = "? {idle, halted}";
    let complaints = [
        complaint(open, "idle"),
        complaint(open, "? {idle, moving, halted}"),
        complaint("mode = moving", "mode = ? {moving, halted}"),
    ];
    expect![[r#"
        error[wrongly-fixed]: `mode` is wrongly fixed to `idle` at step 1 after `go & load > 5`: the spec lets it be `idle` or `halted`
        error[wrongly-open]: `mode` is wrongly labelled `? {idle, moving, halted}` at step 1 after `go & load > 5`: the spec lets it be `idle` or `halted`
        error[wrongly-open]: `mode` is wrongly labelled `? {moving, halted}` at step 1 after `go & load < 6`: the spec makes it `moving`
    "#]].assert_eq(&complaints.concat());
}

#[test]
fn saved_skeletons_of_random_specs_verify() {
    let mut with_states = 0;
    for seed in 0..60 {
        let spec = crate::support::random::typed(seed);
        for format in ["text", "json"] {
            let saved = run(&format!("skeleton - --format {format} --timeout 100"), &spec);
            let result = verify(&spec, &saved.stdout);
            assert_eq!(result.status, 0, "{spec}{}{}", saved.stdout, result.stderr);
            with_states += usize::from(saved.status == 0);
        }
    }
    assert!(with_states > 60, "{with_states}");
}

#[test]
fn a_wide_range_is_never_listed_but_in_json() {
    let spec = "inputs r; outputs k: 0..65535; G(r -> k > 9)";
    for command in ["check -", "skeleton -", "skeleton - --format svg", "skeleton - --format hoa"] {
        let printed = run(command, spec).stdout;
        assert!(printed.contains("0..65535") && printed.len() < 3000, "{printed}");
    }
    let listed = run("skeleton - --format json", spec).json();
    assert_eq!(listed["states"][0]["outputs"]["k"][0]["values"].as_array().unwrap().len(), 65536);
    let refused = run("skeleton - --format json", "outputs k: 0..4000000000");
    assert_eq!((refused.status, &*refused.stdout), (2, ""));
    assert!(refused.stderr.contains("`--format text` writes them as ranges"), "{}", refused.stderr);
}

#[test]
fn parameters_and_elements_are_named_on_the_command_line() {
    let spec = "param N = 2; inputs r[N]; outputs g[N]; forall i in 0..N-1: G(r[i] -> g[i])";
    expect![[r#"
        skeleton 2
        // The own skeleton of `g[2]`: the other outputs are left out.
        timing mealy
        inputs r[0], r[1], r[2]
        outputs g[2]

        state s0  // initial
          g[2] = 1 when r[2], ? when !r[2]
          goto s0
    "#]]
    .assert_eq(&run("skeleton - --param N=3 --output g[2]", spec).stdout);
    let refused = run("skeleton - --output g[2]", spec);
    assert_eq!(refused.stderr, "error: `g[2]` is not an output; the spec has g[0], g[1]\n");
}

#[test]
fn tlsf_has_values_for_people_and_bits_for_programs() {
    for command in
        ["check -", "skeleton - --format dot", "skeleton - --format svg", "synth - --format dot"]
    {
        let printed = run(command, BUSES).stdout;
        assert!(printed.contains("a = INCR") && printed.contains("r[1]"), "{command}: {printed}");
        assert!(!printed.contains("a_0"), "{command}: {printed}");
    }
    for command in [
        "check - --format json",
        "skeleton -",
        "skeleton - --format json",
        "skeleton - --format hoa",
        "synth - --format aiger",
        "convert - --format formula",
    ] {
        let printed = run(command, BUSES).stdout;
        assert!(printed.contains("a_0") && printed.contains("r_1"), "{command}: {printed}");
        assert!(!printed.contains("INCR"), "{command}: {printed}");
    }
    let by_bit = run("skeleton - --format dot --output b_1", BUSES).stdout;
    assert_eq!(by_bit, run("skeleton - --format dot --output b", BUSES).stdout);
    assert!(by_bit.contains("b = ? {SINGLE, INCR}"), "{by_bit}");
}

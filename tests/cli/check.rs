use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{ARBITER, hopeless, pairs, run};

#[test]
fn diagnostics_look_like_rustcs() {
    let checked = run("check -", ARBITER);
    assert_eq!((checked.status, &*checked.stderr), (0, ""));
    expect![[r#"
        warning[open-output]: nothing decides `g1` and `g2` after a step with `!r1`
         --> -:2:9
          |
        2 | outputs g1, g2
          |         ^^ `g1` may then be true or false
        ...
        5 | serve: G(r1 -> X g1)
          |          -- does not apply: `r1` is false
          |
          = note: example:
                  step  0  1
                  r1    0
                  g1    0  ?
                  g2    0  ?
          = help: if that is intended, write `allow open g1, g2 when Y !r1`

        -: 2 outputs open
    "#]]
    .assert_eq(&checked.stdout);
}

#[test]
fn json_gives_each_outputs_status_and_witness() {
    let spec = "inputs r\noutputs /* é */ g, h\n!g & G(r -> X g)\nG h\n";
    let report = run("check - --format json", spec).json();
    assert_eq!(
        (&report["version"], &report["file"], report.get("realizable")),
        (&json!(1), &json!("-"), Some(&Value::Bool(true)))
    );
    let outputs = json!({"g": {"status": "open", "step": 1, "inputs": [{"r": false}, {"r": false}]}, "h": {"status": "fixed"}});
    let mut explained = outputs.clone();
    explained["g"]["group"] = json!(["g"]);
    explained["g"]["situation"] = json!({"when": "Y !r", "exact": true});
    assert_eq!(report["outputs"], explained);
    let diagnostic = &report["diagnostics"][0];
    let fields = ["code", "severity", "line", "column"].map(|field| diagnostic[field].clone());
    assert_eq!(json!(fields), json!(["open-output", "warning", 2, 17]));
    assert_eq!(run("check - --format json --only outputs", spec).json()["outputs"], outputs);
}

#[test]
fn allow_open_quiets_the_warning_but_not_the_status() {
    assert_eq!(run("check - --deny warnings", ARBITER).status, 1);
    let allowed =
        run("check - --deny warnings --format json", &format!("{ARBITER}allow open g1, g2"));
    assert_eq!((allowed.status, &allowed.json()["diagnostics"]), (0, &json!([])));
    assert_eq!(allowed.json()["outputs"]["g2"]["status"], "open");
}

#[test]
fn errors_in_the_spec_are_status_1_without_open_outputs() {
    let (none, fixed) = (json!({}), json!({"g": {"status": "fixed"}}));
    for (spec, code, outputs) in [
        ("outputs g\nG(g &)", "syntax", &none),
        ("outputs g\nG h", "undeclared-signal", &none),
        ("outputs g\nG g\nF !g", "unsatisfiable", &fixed),
        ("inputs r\noutputs g\nassume G r & F !r", "unsatisfiable-assumptions", &fixed),
    ] {
        let checked = run("check - --format json --only outputs", spec);
        let report = checked.json();
        assert_eq!(
            (checked.status, &report["outputs"], &report["diagnostics"][0]["code"]),
            (1, outputs, &json!(code))
        );
    }
}

#[test]
fn an_unanswered_question_is_status_3_and_unknown() {
    for budget in ["--timeout 0.2", "--timeout 1000 --memory 1"] {
        let checked = run(&format!("check - --format json {budget}"), &hopeless());
        let report = checked.json();
        assert_eq!(
            (checked.status, &report["outputs"]["late"]),
            (3, &json!({"status": "unknown"}))
        );
        assert_eq!(report["diagnostics"].as_array().unwrap().len(), 1);
    }
}

#[test]
fn an_unreadable_file_is_status_2_and_the_others_are_still_checked() {
    let checked =
        run("check --format json examples/arbiter-1.ltl missing.ltl examples/arbiter-2.ltl", "");
    assert_eq!((checked.status, checked.stdout.lines().count()), (2, 2));
    assert!(checked.stderr.starts_with("error: cannot read missing.ltl: "));
}

#[test]
fn wrong_usage_is_status_2() {
    for line in [
        "",
        "check",
        "check - --timeout 0",
        "check - --timeout NaN",
        "check - --memory 1.5",
        "check - --only all",
        "check - --timing late",
    ] {
        let refused = run(line, ARBITER);
        assert_eq!((refused.status, &*refused.stdout), (2, ""), "{line}");
    }
    assert_eq!(run("check - --timeout 1e300 --memory 18446744073709551615", ARBITER).status, 0);
}

#[test]
fn the_timing_option_overrides_the_file() {
    let status = |options| {
        run(
            &format!("check - --format json {options}"),
            "timing mealy; inputs r; outputs g; G(g <-> r)",
        )
        .json()["outputs"]["g"]["status"]
            .take()
    };
    assert_eq!((status(""), status("--timing moore")), (json!("fixed"), json!("open")));
}

#[test]
fn a_hundred_warnings_stay_short() {
    let checked = run("check - --timeout 1000", &pairs(100));
    assert_eq!(checked.stdout.matches("warning[open-output]").count(), 100);
    assert!(checked.stdout.lines().count() < 350);
    assert!(checked.stdout.ends_with("-: 100 outputs open\n"));
}

#[test]
fn every_line_ending_gives_the_same_report() {
    let clean = run("check -", ARBITER).stdout;
    for ending in ["\r\n", "\r"] {
        assert_eq!(run("check -", &ARBITER.replace('\n', ending)).stdout, clean);
    }
}

#[test]
fn an_allow_accepts_only_the_steps_that_it_covers() {
    let status = |allows: &str| {
        let spec = format!("inputs r; outputs g; G(r -> X g); {allows}");
        ["", "--only outputs"]
            .map(|only| run(&format!("check - --deny warnings {only}"), &spec).status)
    };
    assert_eq!(status("allow open g when !Y r"), [0, 0]);
    assert_eq!(status("allow open g when Y !r; allow open g when !Y true"), [0, 0]);
    assert_eq!(status("allow open g when Y !r"), [1, 1]);
    assert_eq!(status("allow open g; allow open g when Y r"), [1, 1]);
}

#[test]
fn an_allow_that_cannot_be_judged_is_unanswered() {
    // `g` is open at step 0, and again only when the counter is full.
    let spec = hopeless() + "outputs g\nX G(g -> late)\nallow open g when !Y true\n";
    let checked = run("check - --deny warnings --only outputs --timeout 1", &spec);
    assert_eq!(checked.status, 3, "{}", checked.stdout);
}

#[test]
fn a_follower_is_only_named() {
    let spec = "outputs a, b, c, d, copy; G F a; G F b; G F c; G F d; G(copy <-> !d)";
    let printed = run("check -", spec).stdout;
    assert_eq!(printed.matches("[open-output]").count(), 4, "{printed}");
    assert!(printed.contains("`copy` follows, and has no choice of its own"), "{printed}");
}

#[test]
fn standard_input_is_not_read_twice() {
    for command in ["check - -", "fmt --check - -"] {
        let refused = run(command, ARBITER);
        assert_eq!((refused.status, &*refused.stdout), (2, ""));
        assert!(refused.stderr.contains("only once"), "{}", refused.stderr);
    }
}

#[test]
fn verbose_says_what_ran_and_why_it_stopped() {
    let (quiet, verbose) = (run("check -", ARBITER), run("check - --verbose", ARBITER));
    assert_eq!((&verbose.stdout, &*quiet.stderr), (&quiet.stdout, ""));
    let line = "-: deciding outputs: first turn of self-composition on `g1` and `g2`: done after ";
    assert!(verbose.stderr.contains(line), "{}", verbose.stderr);
    assert!(verbose.stderr.ends_with("-: analysis: done\n"), "{}", verbose.stderr);

    let log = run("check - --only outputs --timeout 3 --verbose", &hopeless()).stderr;
    let stopped =
        |line: &str| line.contains(": bounded model checking on ") && line.contains("out of time");
    // On a busy machine the worker is killed before it can say so.
    assert!(log.lines().any(stopped) || log.contains("analysis: out of time, while "), "{log}");
}

#[test]
fn a_finished_spec_takes_one_line_unless_hints_are_asked_for() {
    let spec = "inputs r\noutputs g\necho: G(g <-> r)\nserve: G(r -> g)\n";
    assert_eq!(run("check -", spec).stdout, "-: 1 output fixed\n");
    assert!(run("check - --hints", spec).stdout.starts_with("help[redundant-guarantee]: `serve`"));
    let report = run("check - --format json", spec).json();
    assert_eq!(report["diagnostics"][0]["code"], "redundant-guarantee");
}

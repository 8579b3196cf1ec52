use expect_test::expect;
use serde_json::json;

use crate::support::{ARBITER, run};

const ORACLE: &str =
    "inputs r\noutputs g, h\nG F h\nearly: G(X r -> g)\nthrifty: G(g -> X r)\nallow open g, h\n";
const LOOKAHEAD: &str = "inputs r\noutputs g\nG(X r -> g)\n";

/// Tier 1 is quick, but the environment wins only when a 36-bit counter is full.
fn distant_defeat() -> String {
    let bits: Vec<_> = (0..36).map(|i| format!("b{i}")).collect();
    let mut text = format!("inputs r\noutputs g, {}\n", bits.join(", "));
    for (i, bit) in bits.iter().enumerate() {
        let carry = if i == 0 { "true".into() } else { bits[..i].join(" & ") };
        text += &format!("!{bit} & G(X {bit} <-> ({bit} xor ({carry})))\n");
    }
    text + &format!("G({} -> (g <-> X r))\n", bits.join(" & "))
}

#[test]
fn a_missing_assumption_is_the_help_and_is_in_json() {
    let spec = "inputs r, ready\noutputs g\nserve: G(r -> F g)\nwait: G(g -> ready)\n";
    let printed = run("check -", spec);
    assert_eq!(printed.status, 1);
    let help = "  = help: weaken a guarantee, or add this assumption to make the spec realizable:\n            \
                assume fair_ready: G F ready\n";
    assert!(printed.stdout.contains(help), "{}", printed.stdout);
    let statement = "assume fair_ready: G F ready";
    let insertion = json!({"line": 2, "column": 10, "text": format!("\n{statement}")});
    assert_eq!(
        run("check - --format json", spec).json()["missing_assumptions"],
        json!([{"assumptions": [statement], "insertions": [insertion]}])
    );
    assert!(
        run("check - --only realizability --format json", spec)
            .json()
            .get("missing_assumptions")
            .is_none()
    );
}

#[test]
fn an_unrealizable_spec_gets_a_core_and_a_play() {
    let printed = run("check -", ORACLE);
    assert_eq!(printed.status, 1);
    expect![[r#"
        error[unrealizable]: `early` needs `g` at step 0, if `r` follows, but the system cannot see that in time
         --> -:4:17
          |
        4 | early: G(X r -> g)
          |                 ^ this needs `g` at step 0
          |
          = note: the environment wins whatever the system does, for example:
                  step  0  1
                  r        1
                  g     0
          |
         ::: -:5:1
          |
        5 | thrifty: G(g -> X r)
          | -------------------- leads there, or blocks a way out
          |
          = help: weaken a guarantee, or add this assumption to make the spec realizable:
                    assume step_r: G(!g -> X !r)

        -: 2 outputs allowed open; unrealizable
    "#]].assert_eq(&printed.stdout);
    let report = run("check - --only realizability --format json", ORACLE).json();
    let step = |r| json!({"r": r, "g": false, "h": false});
    let expected = json!({
        "core": [{"line": 4, "column": 1}, {"line": 5, "column": 1}],
        "minimal": true,
        "play": {"steps": [step(false), step(true)], "cycle": []},
        "realizable_under_mealy": false,
    });
    assert_eq!((&report["realizable"], &report["unrealizable"]), (&json!(false), &expected));
}

#[test]
fn a_realizable_spec_is_called_so_only_on_request() {
    assert_eq!(run("check - --only realizability", ARBITER).stdout, "-: realizable\n");
    assert_eq!(run("check - --format json", ARBITER).json()["realizable"], true);
    assert!(!run("check -", ARBITER).stdout.contains("realiz"));
}

#[test]
fn an_output_that_implementations_keep_constant_fails_until_it_is_accepted() {
    let warned = run("check - --deny warnings", LOOKAHEAD);
    assert!(warned.stdout.starts_with("warning[constant-output]"), "{}", warned.stdout);
    assert!(!warned.stdout.contains("open-output"), "{}", warned.stdout);
    assert_eq!(warned.status, 1);
    let printed = run("check - --deny warnings", &format!("{LOOKAHEAD}\nallow constant g\n"));
    assert_eq!(printed.stdout, "-: 1 output fixed in every implementation\n");
    assert_eq!(printed.status, 0);
    let output = &run("check - --format json", LOOKAHEAD).json()["outputs"]["g"];
    assert_eq!(
        (&output["status"], &output["fixed_over_implementations"]),
        (&json!("open"), &json!(true))
    );
}

#[test]
fn an_unknown_realizability_counts_only_where_it_is_asked_for() {
    let asked = run("check - --only realizability --format json --timeout 0.5", &distant_defeat());
    assert_eq!((asked.status, &asked.json()["realizable"]), (3, &json!(null)));
    let message = asked.json()["diagnostics"][0]["message"].to_string();
    assert!(message.contains("unknown whether the spec is realizable"), "{message}");
}

#[test]
fn the_skeleton_over_implementations_is_printed_where_there_is_one() {
    let printed = run("skeleton - --over implementations", LOOKAHEAD);
    expect![[r#"
        skeleton 1
        // The skeleton over implementations.
        timing mealy
        inputs r
        outputs g

        state s0  // initial
          g = 1
          goto s0
    "#]]
    .assert_eq(&printed.stdout);
    let own = run("skeleton - --over implementations --output g2 --format json", ARBITER).json();
    assert_eq!(own["states"].as_array().unwrap().len(), 2);
    let refused = run("skeleton - --over implementations", ORACLE);
    assert_eq!((refused.status, &*refused.stdout), (1, ""));
    assert!(refused.stderr.starts_with("error[unrealizable]"), "{}", refused.stderr);
    assert_eq!(run("skeleton - --over implementations --strict", ARBITER).status, 2);
}

#[test]
fn histories_may_end_where_an_assumption_must_be_broken() {
    let late = "inputs r; outputs g, h; assume X !g; X(h <-> X r)";
    let at_once = "inputs r; outputs g, h; assume !g; h <-> X r";
    for format in ["text", "json", "dot", "svg", "hoa"] {
        let line = format!("skeleton - --over implementations --format {format}");
        assert_eq!([late, at_once].map(|spec| run(&line, spec).status), [0, 1], "{format}");
    }
    expect![[r#"
        skeleton 1
        // The skeleton over implementations.
        timing mealy
        inputs r
        outputs g, h

        state s0  // initial
          g = ?
          h = ?
          goto s1

        state s1  // at step 1
          g = -
          h = -
    "#]]
    .assert_eq(&run("skeleton - --over implementations", late).stdout);
}

#[test]
fn a_spec_without_runs_may_still_be_realizable() {
    for (rules, verdict) in [
        ("assume G F (a & p); G !p", "realizable only by breaking the assumptions"),
        ("assume G a & F !a; G p", "realizable only because the assumptions fail"),
    ] {
        let printed = run("check - --only realizability", &format!("inputs a; outputs p; {rules}"));
        assert_eq!(printed.status, 1);
        assert!(
            printed.stdout.ends_with(&format!("-: unsatisfiable; {verdict}\n")),
            "{}",
            printed.stdout
        );
    }
}

#[test]
fn well_separation_is_information_and_a_field_of_json() {
    const BREAKABLE: &str = "inputs r\noutputs g\nassume G(g -> !r)\n";
    let separated = format!("{BREAKABLE}G(g <-> !r)\n");
    for (text, is_separated, tally) in
        [(BREAKABLE, false, "-: not well-separated\n"), (&separated, true, "-: well-separated\n")]
    {
        let printed = run("check - --only well-separation --deny warnings", text);
        assert_eq!(printed.status, 0);
        assert!(printed.stdout.ends_with(tally), "{}", printed.stdout);
        assert_eq!(printed.stdout.starts_with("note[not-well-separated]"), !is_separated);
        assert_eq!(run("check - --format json", text).json()["well_separated"], is_separated);
    }
    let unasked = run("check - --only outputs --format json", BREAKABLE).json();
    assert_eq!(unasked.get("well_separated"), Some(&json!(null)));
}

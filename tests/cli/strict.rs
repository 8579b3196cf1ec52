//! Conflicts and future dependence: in `check`, `skeleton --strict` and `--engine learn`.

use expect_test::expect;
use serde_json::json;

use crate::support::{ARBITER, hopeless, run};

pub(crate) const CONFLICT: &str = "inputs r1, r2\noutputs g1, g2\nstart: !g1\n\
    serve1: G(r1 -> X g1)\nserve2: G(r2 -> X g2)\nmutex: G(!g1 | !g2)\n";
pub(crate) const CLAIRVOYANT: &str = "inputs r\noutputs g\nG(X r -> g)\n";

#[test]
fn a_conflict_is_an_error_that_comes_first() {
    let checked = run("check - --format json", CONFLICT);
    let (report, diagnostics) = (checked.json(), &checked.json()["diagnostics"]);
    assert_eq!((checked.status, &report["conflict_free"]), (1, &json!(false)));
    assert_eq!(report["conflict"], json!({"steps": [{"r1": true, "r2": true}], "cycle": []}));
    assert_eq!((&diagnostics[0]["code"], diagnostics.get(1)), (&json!("conflict"), None));
    assert_eq!(report["outputs"]["g1"]["status"], "open");
    expect![[r#"
        error[conflict]: `serve1` needs `g1` and `serve2` needs `g2` at step 1, after `r1 & r2`
         --> -:5:17
          |
        4 | serve1: G(r1 -> X g1)
          |                 ---- this needs `g1` at step 1
        5 | serve2: G(r2 -> X g2)
          |                 ^^^^ this needs `g2` at step 1
          |
          = note: this leads there:
                  step  0  1
                  r1    1
                  r2    1
                  g1       clash
                  g2       clash
          = note: nothing rules out such inputs, so the spec has no implementation
          |
         ::: -:6:10
          |
        6 | mutex: G(!g1 | !g2)
          |          --------- rules out having both
          |
          = help: weaken a guarantee, or add an assumption that excludes these inputs

        -: a conflict
    "#]]
    .assert_eq(&run("check - --only conflict", CONFLICT).stdout);
}

#[test]
fn future_dependence_is_no_error() {
    let checked = run("check - --only future --format json", CLAIRVOYANT);
    let report = checked.json();
    assert_eq!(checked.status, 0);
    assert_eq!(
        [&report["future_independent"], &report["conflict_free"]],
        [&json!(false), &json!(null)]
    );
    let later = json!({"steps": [{"r": true}], "cycle": []});
    assert_eq!(
        report["outputs"]["g"]["future"],
        json!({"value": true, "history": [], "now": {}, "later": later, "only_current_input": false})
    );
    let clean = run("check - --only conflict,future", "inputs r\noutputs g\nG(g <-> r)");
    assert_eq!(clean.stdout, "-: no conflict; no future dependence\n");
}

#[test]
fn asking_only_about_the_future_warns_only_of_that() {
    let open = run("check - --only future --deny warnings", ARBITER);
    assert_eq!((open.status, &*open.stdout), (0, "-: no future dependence\n"));
    let dependent = run("check - --only future --deny warnings", CLAIRVOYANT);
    assert_eq!(dependent.status, 1);
    assert!(dependent.stdout.contains("depends on the future"), "{}", dependent.stdout);
}

#[test]
fn a_strict_skeleton_is_the_same_by_either_engine() {
    for options in ["", "--output g2", "--timing moore --format json"] {
        let plain = run(&format!("skeleton - {options}"), ARBITER).stdout;
        for how in ["--strict", "--engine learn"] {
            let strict = run(&format!("skeleton - {options} {how}"), ARBITER);
            assert_eq!((strict.status, &strict.stdout, &*strict.stderr), (0, &plain, ""));
        }
    }
}

#[test]
fn without_a_strict_skeleton_there_is_a_witness() {
    for how in ["--strict", "--engine learn"] {
        for (spec, witness) in [
            (CONFLICT, "`serve1` needs `g1` and `serve2` needs `g2` at step 1, after `r1 & r2`"),
            (CLAIRVOYANT, "at step 0, it must be true if the inputs go on with `r`"),
            ("timing moore\ninputs r\noutputs g\nG(r -> g)", "depends"),
            ("inputs r\noutputs g\ng <-> G F r", "for ever"),
            ("outputs g\ng & !g", "unsatisfiable"),
        ] {
            let refused = run(&format!("skeleton - {how}"), spec);
            assert_eq!((refused.status, &*refused.stdout), (1, ""), "{spec}");
            assert!(refused.stderr.contains(witness), "{}", refused.stderr);
        }
        let late = run(&format!("skeleton - {how} --timeout 0.2"), &hopeless());
        assert_eq!((late.status, &*late.stdout), (3, ""));
    }
    expect![[r#"
        error[future-dependence]: `g` depends on the future: at step 0, it must be true if the inputs go on with `r`
         --> -:2:9
          |
        2 | outputs g
          |         ^
          |
          = note: other inputs allow the other value, so any skeleton is wrongly open or wrongly fixed there, and none is strict

        error: - has no strict skeleton
    "#]].assert_eq(&run("skeleton - --strict", CLAIRVOYANT).stderr);
}

#[test]
fn stats_count_the_learners_queries() {
    expect![[r#"
        note: queries: 14 membership, 3 label, 3 equivalence
    "#]]
    .assert_eq(&run("skeleton - --engine learn --stats", ARBITER).stderr);
    assert_eq!(run("skeleton - --stats", ARBITER).status, 2);
}

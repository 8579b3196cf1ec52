use serde_json::json;

use crate::support::{ARBITER, hopeless, run};

#[test]
fn json_is_the_documented_form() {
    let printed = run("skeleton - --format json", "inputs r\noutputs g\nG(r -> g)");
    let state = json!({"outputs": {"g": {"true": "r", "open": "!r"}}, "edges": [{"when": "true", "to": 0}]});
    assert_eq!(printed.status, 0);
    assert_eq!(
        printed.json(),
        json!({"version": 1, "timing": "mealy", "inputs": ["r"], "outputs": ["g"], "states": [state]})
    );
}

#[test]
fn each_format_is_printed_for_a_skeleton_and_for_none() {
    for (format, start) in [
        ("text", "skeleton 1\n"),
        ("json", "{"),
        ("dot", "digraph"),
        ("svg", "<svg"),
        ("hoa", "HOA: v1\n"),
    ] {
        for (spec, status) in [(ARBITER, 0), ("", 0), ("outputs g\ng & !g", 1)] {
            let printed = run(&format!("skeleton - --format {format}"), spec);
            assert_eq!(printed.status, status, "{format}: {}", printed.stderr);
            assert!(printed.stdout.starts_with(start), "{}", printed.stdout);
        }
    }
}

#[test]
fn an_outputs_own_skeleton_is_smaller() {
    let own = run("skeleton - --format json --output g2", ARBITER).json();
    assert_eq!((&own["outputs"], own["states"].as_array().unwrap().len()), (&json!(["g2"]), 2));
    let refused = run("skeleton - --output r1", ARBITER);
    assert_eq!(
        (refused.status, &*refused.stderr),
        (2, "error: `r1` is not an output; the spec has g1, g2\n")
    );
}

#[test]
fn an_unsatisfiable_spec_has_no_states_and_says_why() {
    let printed = run("skeleton - --format json", "outputs g\non: G g\noff: F !g");
    assert_eq!((printed.status, &printed.json()["states"]), (1, &json!([])));
    assert!(printed.stderr.contains("`off` needs `!g` eventually, which `on` rules out"));
}

#[test]
fn nothing_is_printed_for_a_broken_spec_or_past_the_budget() {
    let broken = run("skeleton -", "outputs g\nG(");
    assert_eq!((broken.status, &*broken.stdout), (1, ""));
    assert!(broken.stderr.starts_with("error[syntax]"));
    let late = run("skeleton - --timeout 0.2", &hopeless());
    assert_eq!((late.status, &*late.stdout), (3, ""));
    assert!(late.stderr.contains("0.2 s"));
}

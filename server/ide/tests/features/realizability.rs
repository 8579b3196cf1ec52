//! Realizability in diagnostics, hovers, lenses and the graph view.

use expect_test::{Expect, expect};
use ltlskel_ide::{diagnostics, graph, hover, lenses};
use ltlskel_render::Severity;
use serde_json::{Value, json};

use crate::Fixture;

const LOOKAHEAD: &str = "inputs r\noutputs g\nG(X r -> g)\n";

fn check(rules: &str, expected: Expect) {
    let fixture = Fixture::new(&format!("inputs r\noutputs g\nallow open g\n{rules}"));
    let mut found = diagnostics(&fixture.view());
    found.retain(|it| it.severity <= Severity::Warning && it.code != "unused-allow");
    let show = found.iter().map(|it| {
        format!("{} on `{}`: {}\n", it.code, &fixture.source.text()[it.range], it.full_message())
    });
    expected.assert_eq(&show.collect::<String>());
}

fn hover_on_g(fixture: &Fixture) -> String {
    let offset = fixture.source.text().find("s g").unwrap() as u32 + 2;
    hover(&fixture.view(), offset.into()).unwrap().markdown
}

fn view(fixture: &Fixture, query: Value) -> Value {
    serde_json::to_value(graph(
        &fixture.view(),
        &serde_json::from_value(query).unwrap(),
        &crate::answered,
    ))
    .unwrap()
}

#[test]
fn a_play_that_never_ends() {
    check(
        "G F g <-> F G r",
        expect![[r#"
            unrealizable on `G F g <-> F G r`: no implementation keeps line 4
            the environment wins whatever the system does, for example:
            step  0  1
            r     0  1
            g     0  0
            step 1 repeats for ever
        "#]],
    );
}

#[test]
fn a_spec_that_mealy_would_mend() {
    check(
        "timing moore\necho: G(g <-> r)",
        expect![[r#"
            unrealizable on `g <-> r`: `echo` needs `g` at step 0, when `r`, but the system cannot see that in time
            this needs `g` at step 0
            the environment wins whatever the system does, for example:
            step  0
            r     1
            g     0
            it would be realizable under `timing mealy`, where outputs see the current inputs
        "#]],
    );
}

#[test]
fn a_conflict_is_not_reported_twice() {
    check(
        "G(r -> g)\nG !g",
        expect![[r#"
            conflict on `!g`: line 4 needs `g` and line 5 needs `!g` at step 0, when `r`
            this needs `!g` at step 0
            nothing rules out such inputs, so the spec has no implementation
        "#]],
    );
}

#[test]
fn winning_by_breaking_an_assumption() {
    check(
        "assume G F !r\nassume calm: G !g\nG(r -> g)",
        expect![[r#"
            breaks-assumptions on `assume calm: G !g`: the spec is realizable only by making the environment break its assumptions
            on some inputs, every implementation sets its outputs so that the assumptions can no longer hold, and then owes nothing
        "#]],
    );
}

#[test]
fn a_warning_stands_until_it_is_withdrawn() {
    let early = Fixture::new(LOOKAHEAD).before_realizability();
    let codes: Vec<_> = diagnostics(&early.view()).iter().map(|it| it.code).collect();
    assert_eq!(codes, ["open-output"]);
    assert!(early.answers.unanswered().is_empty(), "an unknown realizability is not missed");
    assert_eq!(early.view().summary().text, "1 state · 1 output open · realizability unknown");
    assert!(hover_on_g(&early).contains("Whether an implementation has that choice is unknown"));

    let late = Fixture::new(LOOKAHEAD);
    let codes: Vec<_> = diagnostics(&late.view()).iter().map(|it| it.code).collect();
    assert_eq!(codes, ["constant-output"]);
    let titles: Vec<_> = lenses(&late.view()).into_iter().map(|lens| lens.title).collect();
    expect![[r#"
        [
            "1 state · 1 output fixed in every implementation",
        ]
    "#]]
    .assert_debug_eq(&titles);
    expect![[r#"
        output `g` is **open** at every step: no input history determines its value.

        It depends on the future: at step 0, it must be true if the inputs go on with `r`.

        **No implementation has that choice**, so there is no warning. The runs that differ in it count on inputs yet to come, which the environment need not supply. In every implementation, it is always true."#]].assert_eq(&hover_on_g(&late));
}

#[test]
fn a_choice_that_is_allowed_wherever_it_is_real_gets_no_warning() {
    let warnings = |when: &str| {
        let text = format!("inputs r, c\noutputs g\nG(c & X r -> g)\nallow open g when {when}\n");
        let fixture = Fixture::new(&text);
        let found =
            diagnostics(&fixture.view()).iter().filter(|it| it.code == "open-output").count();
        (found, hover_on_g(&fixture).contains("Outside the condition"))
    };
    assert_eq!(["!c", "!c & r", "true"].map(warnings), [(0, true), (1, false), (0, false)]);
}

#[test]
fn the_hover_tells_where_an_implementation_first_has_a_choice() {
    let text = hover_on_g(&Fixture::new("inputs r\noutputs g\nX r -> g\n"));
    assert!(text.contains("An implementation first has a choice at step 1"), "{text}");
}

#[test]
fn the_walk_over_implementations_marks_chosen_values() {
    let fixture = Fixture::new("inputs r\noutputs g, h\nG(X r -> g)\nG(r -> h)\n");
    let steps = |over: &str| {
        let query = json!({"over": over, "history": [["r"], []]});
        let steps = view(&fixture, query)["scene"]["walk"]["steps"].take();
        json!([0, 1].map(|step| [&steps[step]["values"], &steps[step]["chosen"]]))
    };
    assert_eq!(steps("runs"), json!([[["open", "true"], null], [["open", "open"], null]]));
    let marked = json!([[["true", "true"], [null, null]], [["true", "open"], [null, false]]]);
    assert_eq!(steps("implementations"), marked);
}

#[test]
fn the_view_says_why_there_is_no_skeleton_over_implementations() {
    let notes = |fixture: Fixture| {
        let mut shown = view(&fixture, json!({"over": "implementations"}));
        assert_eq!(shown["scene"], Value::Null);
        shown["notes"][0].take()
    };
    let text = |rules| format!("inputs r; outputs g, h; {rules}");
    expect![[r#"
        [
            String("The spec is unrealizable: it has no implementations to compare."),
            String("No states: no implementation produces a run."),
            String("The skeleton over implementations is unknown: the analysis ran past its budget of 10 s."),
        ]
    "#]].assert_debug_eq(&[
        notes(Fixture::new(&text("G(g <-> X r)"))),
        notes(Fixture::new(&text("assume !g; h <-> X r"))),
        notes(Fixture::new(LOOKAHEAD).before_realizability()),
    ]);
}

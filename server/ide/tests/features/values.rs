//! Hovers, lenses, fixes and the graph for signals that are not Boolean.

use expect_test::expect;
use ltlskel_ide::{diagnostics, diagnostics_at, graph, hover, lenses};
use ltlskel_syntax::{TextEdit, TextRange, TextSize};
use serde_json::{Value, json};

use crate::{Fixture, random, source_at};

const CRANE: &str = "inputs go, load: 1..8\noutputs mode: {idle, moving, halted}\n\
    start: mode = idle\nrest: G(!go -> X mode = idle)\n\
    work: G(go & load <= 5 -> X mode = moving)\nheavy: G(go & load > 5 -> X mode != moving)\n";

fn hovered(input: &str) -> String {
    let (source, _, offset) = source_at(input);
    hover(&Fixture::of(source).view(), offset).unwrap().markdown
}

fn messages(fixture: &Fixture) -> String {
    diagnostics(&fixture.view()).iter().map(|it| it.message.clone() + "\n").collect()
}

fn ask(fixture: &Fixture, query: Value) -> Value {
    json!(graph(&fixture.view(), &serde_json::from_value(query).unwrap(), &crate::answered))
}

#[test]
fn each_kind_of_warning_names_the_values() {
    let fixture = Fixture::new(
        "inputs r; outputs free: 0..9, held: {a, b, c}, wide: 0..999, gaps: -3..40, some: 0..3
         G(held' = held) & held != b; G(wide <= 200); G(gaps = -3 | gaps > 10) & X gaps < 20
         G(r -> some = 0) & G(some < 2)",
    );
    expect![[r#"
        `free` is never constrained: no statement mentions it
        `held` has no initial value
        nothing decides `wide` at any step
        nothing decides `gaps` at any step
        nothing decides `some` when `!r`
        no run ever sets `held` to `b`
        no run ever sets `some` to `2` or `3`
    "#]]
    .assert_eq(&messages(&fixture));
}

#[test]
fn the_values_are_examples_until_a_skeleton_is_found() {
    let fixture = Fixture::new("inputs n: 0..3; outputs k: 0..9; G(n < 3 -> k = 0)");
    expect![[r#"
        nothing decides `k` when `n = 3`
    "#]]
    .assert_eq(&messages(&fixture));
    expect![[r#"
        `k` is not determined at step 0
    "#]]
    .assert_eq(&messages(&fixture.without_skeletons()));
}

#[test]
fn the_hover_on_an_output_has_values_in_its_table() {
    expect![[r#"
        output `mode` is **open**: nothing decides `mode` after a step with `go & load > 5`.

        | `step` | `0` | `1` |
        | :-- | :-: | :-: |
        | `go` | `1` |  |
        | `load` | `6` |  |
        | `mode` | `idle` | **`?`** |

        It may then be `idle` or `halted`.

        Elsewhere it is fixed by `start`, `rest` and `work`:

        - `idle` by `start` and `rest`, which between them fix it at step 0 and at later steps like it
        - `moving` by `work`, first at step 1 after `go & load < 6`

        ---

        Its type is `{idle, moving, halted}`."#]].assert_eq(&hovered(&CRANE.replace("outputs mode", "outputs mo$0de")));
}

#[test]
fn the_hover_on_a_fixed_output_gives_its_cases() {
    let lead = |rules: &str| {
        let text = hovered(&format!("inputs n: 0..9; outputs $0k: 0..9; {rules}"));
        text.lines().next().unwrap().to_owned() + "\n"
    };
    let leads = ["G(k = 4)", "G(n > 5 -> k = 1) & G(n <= 5 -> k = 2)", "G(k = n)"].map(lead);
    expect![[r#"
        output `k` is **fixed**: it is always `4`.
        output `k` is **fixed**: it is `1` when `n > 5`, `2` when `n < 6`.
        output `k` is **fixed**: the current inputs determine its value.
    "#]]
    .assert_eq(&leads.concat());
}

#[test]
fn the_hover_on_a_formula_never_shows_a_circuit_or_a_long_expansion() {
    let of = |rule: &str| {
        hovered(&format!("inputs n: 0..9, c[40]; outputs k: 0..9, g; $0rule: {rule}")) + "\n"
    };
    let rules = ["G(n > 5 -> X k in {1, 4})", "G(k' = n + 1)", "forall i in 0..39: G(c[i] -> F g)"];
    expect![[r#"
        ```ltl
        G(n > 5 -> X(k in {1, 4}))
        ```

        Guarantee: whenever `n > 5` holds, at the next step `k in {1, 4}` holds.
        ```ltl
        rule: G(k' = n + 1)
        ```

        Shown as written.
        ```ltl
        rule: forall i in 0..39: G(c[i] -> F g)
        ```

        Shown as written.
    "#]]
    .assert_eq(&rules.map(of).concat());
}

#[test]
fn a_lens_gives_the_situation() {
    let titles =
        |text| Vec::from_iter(lenses(&Fixture::new(text).view()).into_iter().map(|it| it.title));
    assert_eq!(titles(CRANE)[1], "mode ? after go & load > 5");
    assert_eq!(titles("outputs k[1]: 0..99; G(k[0] > 9)")[1], "k[0] ? always");
}

#[test]
fn each_fix_of_an_open_mode_ends_its_warning() {
    let fixture = Fixture::new(CRANE);
    let found = diagnostics_at(&fixture.view(), TextRange::up_to(TextSize::of(CRANE)));
    let mut titles = String::new();
    for fix in &found[0].fixes {
        let fixed = Fixture::new(&TextEdit::apply(&fix.edits, CRANE));
        assert!(!messages(&fixed).contains("`mode` is not determined"), "{}", fix.title);
        titles += &format!("{}\n", fix.title);
    }
    expect![[r#"
        Go to `halted`: to_halted: G(go & load > 5 -> X(mode = halted))
        Accept `mode` as open in this situation: allow open mode when Y(go & load > 5)
        Accept `mode` as open at any step: allow open mode
    "#]]
    .assert_eq(&titles);
}

#[test]
fn an_allow_of_an_array_is_unused_only_if_no_element_needs_it() {
    let fixed = |allow: &str, rules: &str| {
        let text = format!("outputs g[2], h\n{rules}\nallow open {allow}\n");
        let fixture = Fixture::new(&text);
        let found = diagnostics(&fixture.view()).into_iter().filter(|it| it.code == "unused-allow");
        let after =
            |edits| TextEdit::apply(edits, &text).lines().nth(2).unwrap_or_default().to_owned();
        let found = Vec::from_iter(found);
        Vec::from_iter(
            found.iter().map(|it| format!("{} => {}", it.message, after(&it.fixes[0].edits))),
        )
        .join("\n")
    };
    assert_eq!(fixed("g, h", "G g[0]"), "");
    expect!["this `allow open` covers nothing: each element of `g` is fixed at every step => allow open h"].assert_eq(&fixed("g, h", "G(g[0] & g[1])"));
    expect![
        "this `allow open` covers nothing: `g[0]` is fixed at every step => allow open g[1], h"
    ]
    .assert_eq(&fixed("g[0], g[1], h", "G g[0]"));
}

#[test]
fn the_walk_takes_and_gives_numbers_and_names() {
    let fixture = Fixture::new(CRANE);
    let history =
        json!([{"go": true, "load": 3}, {"go": true, "load": 8}, {"load": 99, "gone": "x"}]);
    let graph = ask(&fixture, json!({"history": history}));
    assert_eq!(
        graph["types"],
        json!({"load": {"min": 1, "max": 8}, "mode": ["idle", "moving", "halted"]})
    );
    let steps = graph["scene"]["walk"]["steps"].as_array().unwrap();
    expect![[r#"
        {"state":0,"inputs":[true,3],"values":["fixed"],"shown":["idle"]}
        {"state":1,"inputs":[true,8],"values":["fixed"],"shown":["moving"]}
        {"state":2,"inputs":[false,1],"values":["open"],"shown":["{idle, halted}"]}
    "#]]
    .assert_eq(&String::from_iter(steps.iter().map(|step| format!("{step}\n"))));
    expect![[r#"[{"name":"mode","cases":[{"value":"open","shown":"{idle, halted}","when":null,"by":null}]}]"#]].assert_eq(&graph["scene"]["details"]["outputs"].to_string());
    let dot = graph["scene"]["dot"].as_str().unwrap();
    assert!(dot.contains("mode = moving") && dot.contains("load &gt; 5"), "{dot}");
}

#[test]
fn a_walk_to_a_question_mark_has_the_least_inputs_that_lead_there() {
    let fixture = Fixture::new(CRANE);
    let steps = |query| ask(&fixture, query)["scene"]["walk"]["steps"].take();
    assert_eq!(steps(json!({"focus": "mode"}))[0]["inputs"], json!([true, 6]));
    assert_eq!(
        steps(json!({"focus": "mode", "over": "implementations"}))[1]["chosen"],
        json!(["idle"])
    );
    assert_eq!(steps(json!({"history": [["go", "load"]]}))[0]["inputs"], json!([true, 1]));
}

#[test]
fn a_label_with_many_cases_is_cut_short_in_the_graph() {
    let graph = ask(&Fixture::new("inputs n: 0..255; outputs k: 0..255; G(k = n)"), json!({}));
    assert_eq!(graph["scene"]["details"]["outputs"][0]["moreCases"], 240);
    assert!(graph.to_string().len() < 6000, "{graph}");
}

#[test]
fn on_random_specs_each_lens_leads_to_a_step_at_which_its_output_is_open() {
    let mut followed = 0;
    for seed in 0..40 {
        let fixture = Fixture::new(&random::typed(seed));
        for lens in lenses(&fixture.view()).into_iter().skip(1) {
            let (Some(output), state) = (lens.target.output, lens.target.state) else { continue };
            let scene = ask(&fixture, json!({"focus": output, "state": state}))["scene"].take();
            let last = scene["walk"]["steps"].as_array().unwrap().last().unwrap();
            let column = usize::from(output == "q");
            assert_eq!(
                (&last["state"], &last["values"][column]),
                (&json!(state), &json!("open")),
                "{seed}"
            );
            let rows = ask(&fixture, json!({"story": lens.target.story}))["diagram"]["rows"].take();
            let ends =
                rows.as_array().unwrap().iter().filter_map(|it| it["cells"].as_array()?.last());
            let options = ends.take(2).filter_map(|cell| cell["options"].as_array());
            assert!(options.into_iter().any(|it| it.len() > 1), "{seed}: {rows}");
            followed += 1;
        }
    }
    assert!(followed >= 30, "{followed}");
}

#[test]
fn the_name_of_a_value_stays_text() {
    let text =
        r#"inputs e: {"<b>", "a|`b"}; outputs $0m: {"<b>", "a|`b", c}; G(e = "<b>" -> X m = c)"#;
    let later = hovered(&format!(r#"{text}; m = "a|`b"; G(e != "<b>" -> X m != c)"#));
    assert!(later.contains(r#"| `m` | `` a\|`b `` | **`?`** |"#), "{later}");
    let graph = ask(&Fixture::new(text), json!({"history": [{"e": "<b>"}]}));
    let dot = graph["scene"]["dot"].as_str().unwrap();
    assert!(dot.contains("&lt;b&gt;") && !dot.contains("<b>"), "{dot}");
    assert_eq!(graph["scene"]["walk"]["steps"][0]["inputs"], json!(["<b>"]));
}

#[test]
fn only_an_output_that_liveness_binds_is_said_to_be_bound_by_it() {
    let notes = |rule| {
        diagnostics(&Fixture::new(&format!("outputs k: 0..3; {rule}")).view())[0].notes.join("; ")
    };
    assert!(notes("G F k = 2").starts_with("here only liveness binds it, by `G F k = 2`"));
    assert_eq!(notes("G k < 3"), "");
}

#[test]
fn false_elements_of_an_array_do_not_crowd_out_a_number() {
    let fixture =
        Fixture::new("inputs a[8], n: 0..3; outputs g; g & G(!(count(a) = 0 & n = 2) -> X g)");
    assert!(
        messages(&fixture).contains("after a step with `count(a) = 0 & n = 2`"),
        "{}",
        messages(&fixture)
    );
}

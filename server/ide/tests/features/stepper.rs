//! The stepper's diagram, the stories that open in it, and summaries.

use expect_test::{Expect, expect};
use ltlskel_model::{Cause, Status};
use ltlskel_render::Answers;
use serde_json::{Value, json};

use crate::graph::ask;
use crate::{ARBITER, Fixture};

const PUMP: &str = include_str!("../../../../examples/pump.ltl");

/// The sentences, and a line for each row that is not folded. A choice is in parentheses.
fn shown(graph: &Value) -> String {
    let diagram = &graph["diagram"];
    let list = |name: &str| diagram[name].as_array().unwrap().iter();
    let cell = |cell: &Value| {
        let text = cell["shown"].as_str().or(cell["kind"].as_str()).unwrap();
        let text = if cell["kind"] == "open" { "?" } else { text };
        if cell["chosen"] == true { format!(" ({text})") } else { format!(" {text}") }
    };
    let row = |row: &Value| {
        let cells = String::from_iter(row["cells"].as_array().unwrap().iter().map(cell));
        format!("{}:{cells}\n", row["title"].as_str().unwrap())
    };
    let sentence = |it: &Value| Some(format!("{}\n", it.as_str()?));
    let above = [&diagram["headline"]]
        .into_iter()
        .chain(list("remarks"))
        .chain(list("pointers"))
        .filter_map(sentence);
    let below = [&diagram["blocked"], &diagram["explanation"]].into_iter().filter_map(sentence);
    above.chain(list("rows").filter(|it| it["folded"] == false).map(row)).chain(below).collect()
}

fn check(text: &str, query: Value, expected: Expect) {
    expected.assert_eq(&shown(&ask(&Fixture::new(text), query)));
}

/// The story of the last lens.
fn check_lens(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let lens = ltlskel_ide::lenses(&fixture.view()).pop().unwrap();
    let graph = ask(&fixture, json!({"story": lens.target.story.unwrap()}));
    expected.assert_eq(&format!("{}\n{}", lens.title, shown(&graph)));
}

#[test]
fn a_lens_opens_on_its_output_and_the_signals_that_matter() {
    check_lens(
        PUMP,
        expect![[r#"
            mode ? after infusing & calm & request & doses = 3
            Nothing decides `mode` after a step with `mode = infusing & calm & request & doses = 3`
            It may then be `idle`, `infusing`, `bolus` or `alarm`.
            `protect` on line 14 does not apply: `fault` is false
            `halt` on line 15 does not apply: `stop` is false
            `steady` on line 18 does not apply: `request` is true
            `extra` on line 19 does not apply: `doses` is `3`
            mode: idle infusing bolus infusing bolus infusing bolus infusing ?
            start: true false false false false false false false false
            request: false true false true false true false true false
            doses: 0 0 0 1 1 2 2 3 3
            calm: true true true true true true true true true
        "#]],
    );
}

#[test]
fn a_choice_decides_what_follows_it() {
    let text = "inputs r; outputs g, h, k; G(h <-> !g); !k; G(X k <-> g)";
    let steps = json!([{"wishes": [["g", true], ["h", true]]}, {}]);
    check(
        text,
        json!({"steps": steps, "pointedAt": [1, "k"]}),
        expect![[r#"
        r: false false
        g: (true) ?
        h: false ?
        k: false true
        At step 1, `k` is true, by `G(X k <-> g)`.
    "#]],
    );
}

#[test]
fn a_reason_leaves_out_what_only_led_there() {
    let fixture = Fixture::new(PUMP);
    let steps = json!([{"inputs": [["start", true]]}, {"inputs": [["request", true]]}, {}]);
    let query = json!({"steps": steps, "pointedAt": [2, "motor"]});
    let graph = ltlskel_ide::graph(
        &fixture.view(),
        &serde_json::from_value(query).unwrap(),
        &crate::answered,
    );
    let marked =
        Vec::from_iter(graph.marks().iter().map(|&it| PUMP[it].split(':').next().unwrap()));
    assert_eq!(marked, ["drive", "extra"]);
}

#[test]
fn inputs_that_cannot_be_taken_name_the_assumption_and_a_new_step_avoids_them() {
    let text = "inputs r, s; outputs g; assume first: s; assume pulse: G(r -> X !r); G(g <-> r)";
    let on = json!({"inputs": [["r", true]]});
    check(
        text,
        json!({"steps": [on, on]}),
        expect![[r#"
        r: true true
        s: true false
        g: true none
        These inputs break the assumption `pulse`.
    "#]],
    );
    check(
        text,
        json!({"steps": [on, {"wishes": [["r", true], ["s", true]]}]}),
        expect![[r#"
        r: true false
        s: true true
        g: true false
    "#]],
    );
}

#[test]
fn a_conflict_is_walked_up_to_its_clash() {
    check_lens(
        "inputs stop, air; outputs mode: {idle, alarm}\nfirst: mode = idle\n\
         stops: G(stop -> X mode = idle)\nfault: G(air -> X mode = alarm)",
        expect![[r#"
            Step through this clash
            `stops` needs `mode = idle` and `fault` needs `mode = alarm` at step 1, after `stop & air`
            mode: none clash
            stop: true none
            air: true none
            On these inputs, no run from here keeps `stops` and `fault`.
        "#]],
    );
}

#[test]
fn a_lasso_says_what_repeats_and_leaves_out_hidden_outputs() {
    check_lens(
        "import \"lib.spectra\" spec S env boolean r; sys boolean g;\n\
         gar serve: answers(r, g);\ngar calm: alw !(r & g);",
        expect![[r#"
            Step through this clash
            `serve` and `calm` cannot both hold on some inputs
            Step 0 repeats for ever.
            `serve` on line 2: part of the clash
            g: false
            r: true
        "#]],
    );
}

#[test]
fn a_play_heeds_only_the_guarantees_that_it_is_against() {
    check_lens(
        "inputs r; outputs g, h\nguess: G(g <-> X r)\nother: G h",
        expect![[r#"
        Step through this play
        `guess` needs `g` at step 0, if `r` follows, but the system cannot see that in time
        This walk heeds the assumptions, and only `guess`.
        r: false true
        g: (false) none
        h: ? none
        On these inputs, no run from here keeps `guess`.
    "#]],
    );
}

#[test]
fn a_spec_without_runs_shows_the_table_of_its_clash() {
    check_lens(
        "inputs r; outputs g\nup: g\nhold: G(g -> X g)\ndown: X X !g",
        expect![[r#"
        Step through this clash
        `hold` needs `g` and `down` needs `!g` at step 2, after `g`
        g: none true clash
        r: none none none
        The spec has no run.
    "#]],
    );
}

#[test]
fn future_dependence_has_a_story() {
    let story = json!({"kind": "future", "output": "g"});
    let fixture = Fixture::new("inputs r; outputs g; G(X r -> g)");
    let graph = ask(&fixture, json!({"story": story}));
    assert!(graph["stories"].as_array().unwrap().contains(&story));
    expect![[r#"
        `g` is open at step 0, but cannot be false there on these inputs
        g: ? ?
        r: false true
    "#]]
    .assert_eq(&shown(&graph));
}

#[test]
fn the_walk_outlasts_its_story() {
    let story = json!({"kind": "open", "output": "g1"});
    let steps = ask(&Fixture::new(ARBITER), json!({"story": story}))["diagram"]["steps"].clone();
    let mended = format!("{ARBITER}G(!r1 -> X !g1)");
    check(
        &mended,
        json!({"story": story, "steps": steps}),
        expect![[r#"
        r1: false false
        g1: false false
        g2: false ?
    "#]],
    );
}

#[test]
fn without_the_engine_the_skeleton_or_the_story_stands_in_and_says_so() {
    let late = |blank: Answers| Answers { status: Status::GivenUp(Cause::Time), ..blank };
    let look = |fixture: &Fixture, query: Value| {
        let query = serde_json::from_value(query).unwrap();
        shown(&json!(ltlskel_ide::graph(&fixture.view(), &query, &late)))
    };
    let fixture = Fixture::new(ARBITER);
    expect![[r#"
        r1: true false
        g1: false true
        g2: false false
        Values that are not shown are unknown, and none can be chosen: the analysis ran past its budget of 10 s.
    "#]].assert_eq(&look(&fixture, json!({"steps": [{"inputs": [["r1", true]]}, {}]})));
    let story = json!({"story": {"kind": "open", "output": "g2"}});
    expect![[r#"
        `g2` is not determined at step 1
        It may be true or false.
        `mutex` on line 3 does not apply: `g1` is false
        g2: false ?
        r1: false false
        g1: none none
        Values that are not shown are unknown, and none can be chosen: the analysis ran past its budget of 10 s.
    "#]].assert_eq(&look(&fixture.without_skeletons(), story));
}

#[test]
fn a_mode_is_summarised_with_its_situations_and_its_gap() {
    let graph = ask(&Fixture::new(PUMP), json!({"story": {"kind": "open", "output": "mode"}}));
    let lines = graph["summary"]["dot"].as_str().unwrap().lines().skip(5);
    expect![[r#"
        m0 [id=m0, label="idle"]
        m1 [id=m1, label="infusing"]
        m2 [id=m2, label="bolus"]
        m3 [id=m3, label="alarm"]
        start -> m0 [id=t0, label=""]
        m0 -> m1 [id=t1, label=" calm & start "]
        a2 [id=a2, class=any, shape=plaintext, width=0, height=0, label="any other"]
        a2 -> m3 [id=t2, label=" fault "]
        a3 [id=a3, class=any, shape=plaintext, width=0, height=0, label="any other"]
        a3 -> m0 [id=t3, label=" !fault & stop "]
        m1 -> m2 [id=t4, label=" calm & request & doses < 3 "]
        q6 [id=q6, class=open, width=0.4, label="?"]
        m1 -> q6 [id=t6, label=" calm & request & doses = 3 ", class=open]
        m2 -> m1 [id=t8, label=" calm "]
        }
    "#]]
    .assert_eq(&String::from_iter(lines.map(|it| format!("{}\n", it.trim()))));
    assert!(graph["summary"]["current"].as_str().unwrap().starts_with('q'));
    assert!(graph["notes"][0].as_str().unwrap().starts_with("A summary of `mode`"));
}

#[test]
fn a_label_keeps_each_definition_that_is_a_conjunction() {
    let fifo = Fixture::new(include_str!("../../../../examples/fifo.ltl"));
    let graph = ask(&fifo, json!({"picture": "summary", "output": "level"}));
    let dot = graph["summary"]["dot"].as_str().unwrap();
    assert!(dot.contains(" writes & reads "), "{dot}");
}

#[test]
fn a_summary_keeps_names_as_text_and_is_not_offered_for_many_values() {
    let fixture = Fixture::new(r#"outputs "a\"<b>&lt;\\N", n: 0..99; G(n = 0)"#);
    let graph = ask(&fixture, json!({"picture": "summary", "output": "n"}));
    let dot = graph["summary"]["dot"].as_str().unwrap();
    assert!(dot.contains(r#"label="\"a\\\"<b>&amp;lt;\\\\N\"""#), "{dot}");
    assert_eq!(graph["outputs"][1]["summarised"], false);
}

#[test]
fn a_breach_of_the_assumptions_is_followed_as_far_as_runs_go() {
    let head = "inputs r\noutputs g\nallow open g\n";
    check_lens(
        &format!("{head}assume G(!g -> X !r)\nassume G F r\n"),
        expect![[r#"
        Step through this play
        The system can force the environment to break one of lines 4 and 5, here by keeping `!g` for ever
        Step 1 repeats for ever.
        Line 4: part of the breach
        r: false false
        g: (false) (false)
    "#]],
    );
    check_lens(
        &format!("{head}assume G(g -> X !(g & r))\n"),
        expect![[r#"
        Step through this play
        The system can force the environment to break line 4 by a step with `r & g`
        The breach is at step 1, where only the values that runs have are shown.
        r: false true
        g: (true) false
    "#]],
    );
}

#[test]
fn under_moore_a_choice_that_blocks_its_step_stays_in_sight() {
    let steps = json!([{"inputs": [["r", true]], "wishes": [["g", false]]}]);
    check(
        "timing moore; inputs r; outputs g; G(r -> g)",
        json!({"steps": steps}),
        expect![[r#"
        r: true
        g: (false)
        On these inputs and choices, no run from here keeps `G(r -> g)`.
    "#]],
    );
}

#[test]
fn the_environment_answers_each_move_until_a_guarantee_is_lost() {
    let play = |text: &str, moves: Value| {
        let steps =
            Vec::from_iter(moves.as_array().unwrap().iter().map(|it| json!({"wishes": it})));
        shown(&ask(
            &Fixture::new(text),
            json!({"story": {"kind": "contest"}, "edited": true, "steps": steps}),
        ))
    };
    let guess = "inputs r; outputs g, h\nguess: G(g <-> X r)\nother: G h";
    expect![[r#"
        You set the outputs, and the environment answers so as to win
        This walk heeds the assumptions, and only `guess`.
        r: false false
        g: (true) false
        h: false false
        You lose: whatever the outputs are now, `guess` cannot be kept.
    "#]]
    .assert_eq(&play(guess, json!([[["g", true]], [], []])));
    let starve = "inputs r; outputs g\nserve: G(r -> F g)\nwait: G(g -> !r)\nquiet: G(g -> X !g)";
    expect![[r#"
        You set the outputs, and the environment answers so as to win
        This walk heeds the assumptions, and only `serve` and `wait`.
        r: true true true
        g: false false false
        If you repeat step 2 for ever, so does the environment, and you break `serve`.
    "#]]
    .assert_eq(&play(starve, json!([[], [], []])));
    expect![[r#"
        You set the outputs, and the environment answers so as to win
        This walk heeds the assumptions, and only `serve` and `wait`.
        r: true
        g: (true)
        You lose: after these values, `wait` cannot be kept.
    "#]]
    .assert_eq(&play(starve, json!([[["g", true]]])));
}

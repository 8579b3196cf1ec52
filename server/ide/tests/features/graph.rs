use std::collections::BTreeSet;
use std::sync::Arc;

use expect_test::expect;
use ltlskel_hir::Options;
use ltlskel_ide::{Source, View};
use ltlskel_model::{Cause, Excerpt, Question, Skeleton, StateId, Status};
use ltlskel_syntax::Dialect;
use serde_json::{Value, json};

use crate::{ARBITER, Fixture};

const DELAY: &str = "inputs r\noutputs g\nG(r -> X[8] g)\n";

fn ask_view(view: &View, query: Value) -> Value {
    json!(ltlskel_ide::graph(view, &serde_json::from_value(query).unwrap(), &crate::answered))
}

pub(crate) fn ask(fixture: &Fixture, query: Value) -> Value {
    ask_view(&fixture.view(), query)
}

fn steps(graph: &Value) -> &[Value] {
    graph["scene"]["walk"]["steps"].as_array().unwrap()
}

/// A line for each step.
fn walk(graph: &Value) -> String {
    let line = |step: &Value| format!("s{} {} {}\n", step["state"], step["inputs"], step["values"]);
    steps(graph).iter().map(line).collect()
}

fn dot(graph: &Value) -> &str {
    graph["scene"]["dot"].as_str().unwrap()
}

/// The ids of the states and edges that are drawn.
fn drawn(graph: &Value) -> BTreeSet<&str> {
    let rests = dot(graph).split("[id=").skip(1);
    rests.filter_map(|rest| Some(rest.split([',', ']']).next()?.trim_matches('"'))).collect()
}

#[test]
fn a_state_is_shown_with_its_values_and_the_inputs_that_reach_it() {
    let graph = ask(&Fixture::new(ARBITER), json!({"state": 2}));
    expect![[r#"{"state":2,"outputs":[{"name":"g1","cases":[{"value":"true","when":null,"by":"`serve`"}]},{"name":"g2","cases":[{"value":"false","when":null,"by":"`mutex` and `serve`"}]}],"way":[{"when":"r1","steps":1}],"arrivals":[{"from":0,"when":"r1"},{"from":1,"when":"r1"},{"from":2,"when":"r1"}],"moreArrivals":0}"#]].assert_eq(&graph["scene"]["details"].to_string());
    expect![[r#"
        s0 [true] ["false","false"]
        s2 [false] ["true","false"]
    "#]]
    .assert_eq(&walk(&graph));
    assert_eq!(graph["scene"]["summary"], "3 states, 1 with ?");
    assert_eq!(graph["notes"], json!([]));
}

#[test]
fn the_picture_is_in_the_papers_notation() {
    let graph = ask(&Fixture::new("inputs r\noutputs g, h\nG(r -> g) & G !h"), json!({}));
    expect![[r#"
        digraph skeleton {
          graph [bgcolor=transparent, pad=0.1, nodesep=0.3, ranksep=0.2]
          node [shape=circle, fixedsize=shape, margin=0, width=1.39, fontname=Courier, fontsize=14]
          edge [fontname=Courier, fontsize=13, arrowsize=0.75]
          s0 [id=s0, label=<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="3"><TR><TD><I><FONT POINT-SIZE="10">s0</FONT></I></TD></TR><TR><TD><I><O>h</O></I></TD></TR><TR><TD><I>g if r</I></TD></TR><TR><TD><I><B>g<SUP>?</SUP></B> if <O>r</O></I></TD></TR></TABLE>>, class=open]
          start [id=start, shape=point, width=0.01, style=invis]
          start -> s0 [id=initial]
          s0 -> s0 [id="e0-0", label=<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="3"><TR><TD><I>*</I></TD></TR></TABLE>>]
        }
    "#]].assert_eq(dot(&graph));
}

#[test]
fn a_walk_to_an_output_ends_on_inputs_that_leave_it_open() {
    let fixture = Fixture::new("inputs a, b\noutputs g, h\nG(a -> g) & G(!(a & b) -> h)");
    assert_eq!(
        walk(&ask(&fixture, json!({"focus": "g"}))),
        "s0 [false,false] [\"open\",\"true\"]\n"
    );
    assert_eq!(walk(&ask(&fixture, json!({"focus": "h"}))), "s0 [true,true] [\"true\",\"open\"]\n");
}

#[test]
fn a_walk_stops_at_inputs_that_no_run_has() {
    let fixture = Fixture::new("inputs r\noutputs g\nassume G(r -> X !r)\nG(g <-> r)");
    let graph = ask(&fixture, json!({"history": [["r"], ["r"], []]}));
    assert_eq!(walk(&graph), "s0 [true] [\"true\"]\ns1 [true] null\n");
    assert!(graph["scene"]["walk"]["blocked"].as_str().unwrap().starts_with("No run has"));
}

#[test]
fn the_filter_keeps_the_history() {
    let graph = ask(&Fixture::new(ARBITER), json!({"output": "g2", "history": [[], ["r1"], []]}));
    expect![[r#"
        s0 [false] ["false"]
        s1 [true] ["open"]
        s0 [false] ["false"]
    "#]]
    .assert_eq(&walk(&graph));
    assert_eq!(graph["scene"]["walk"]["outputs"], json!(["g2"]));
}

#[test]
fn what_the_spec_no_longer_has_is_ignored() {
    let fixture = Fixture::new(ARBITER);
    let start = ask(&fixture, json!({}));
    assert_eq!(ask(&fixture, json!({"state": 99, "output": "gone", "focus": "gone"})), start);
    assert_eq!(ask(&fixture, json!({"history": [["gone"]]})), start);
}

#[test]
fn every_state_is_reached_by_a_shortest_walk_that_is_drawn() {
    let dense = "inputs a, b, c\noutputs g, h\nG(a xor b -> X[3] g) & G(b & !c | !a & c -> X[3] h)";
    for text in [DELAY, dense] {
        let fixture = Fixture::new(text);
        let skeleton = fixture.answers.analysis.skeleton.clone().unwrap();
        for state in skeleton.state_ids() {
            let graph = ask(&fixture, json!({"state": state}));
            let (steps, drawn) = (steps(&graph), drawn(&graph));
            assert_eq!(steps.len(), skeleton.path_to(state).unwrap().len() + 1);
            assert_eq!(steps[steps.len() - 1]["state"], json!(state));
            let next = &graph["scene"]["walk"]["next"];
            let targets = steps[1..].iter().map(|step| &step["state"]).chain([next]);
            for (step, to) in steps.iter().zip(targets) {
                assert!(drawn.contains(&*format!("e{}-{to}", step["state"])), "{drawn:?}");
            }
            assert!(drawn.len() < 50, "{drawn:?}");
        }
    }
}

#[test]
fn a_large_skeleton_is_shown_in_part_and_says_so() {
    let graph = ask(&Fixture::new(DELAY), json!({"state": 5, "all": true}));
    expect![[r#"["Too large to read whole. This is the neighbourhood of s5: 12 of 256 states."]"#]]
        .assert_eq(&graph["notes"].to_string());
    assert_eq!(graph["scene"]["expandable"], false);
    assert!(dot(&graph).contains(">s5<") && dot(&graph).contains(">s2+<"));
}

#[test]
fn a_dense_skeleton_is_drawn_whole_on_request() {
    let fixture = Fixture::new("inputs a, b\noutputs g, h\nG(a -> X X g) & G(b -> X X h)");
    let edges = |graph: &Value| drawn(graph).iter().filter(|id| id.starts_with('e')).count();
    assert!(edges(&ask(&fixture, json!({}))) < 30);
    let all = ask(&fixture, json!({"all": true}));
    assert_eq!((edges(&all), &all["notes"]), (64, &json!([])));
}

#[test]
fn a_timer_winds_in_rows_and_its_resets_name_their_target() {
    let graph = ask(&Fixture::new("inputs r\noutputs g\nG(r -> G[1..29] g)"), json!({}));
    let states = dot(&graph).lines().filter(|line| line.contains("[id=s") && line.contains("pos="));
    let places: BTreeSet<_> =
        states.filter_map(|line| line.split("pos=").nth(1)?.split('"').nth(1)).collect();
    let rows: BTreeSet<_> = places.iter().filter_map(|place| place.split(',').nth(1)).collect();
    assert_eq!((places.len(), rows.len()), (30, 5));
    assert_eq!(dot(&graph).matches("s1 on r<").count(), 28);
}

#[test]
fn what_stands_in_for_the_whole_skeleton_says_so() {
    let mut fixture = Fixture::new("inputs r\noutputs h, g\nG h & !g & G(r -> X g)");
    let mut notes = String::new();
    let mut look = |fixture: &Fixture| {
        let graph = ask(fixture, json!({"focus": "g"}));
        notes += &format!("{} {}\n", graph["scene"]["walk"]["outputs"], graph["notes"]);
        graph
    };
    fixture.answers.analysis.skeleton = None;
    fixture.answers.analysis.ended.remove(&Question::Skeletons);
    fixture.answers.status = Status::Pending;
    assert_eq!(look(&fixture)["busy"], true);
    fixture.answers.status = Status::GivenUp(Cause::Time);
    look(&fixture);

    let mut part = Skeleton::clone(&fixture.answers.analysis.own_skeletons[1].take().unwrap());
    part.states[1].edges.clear();
    let excerpt = Excerpt { part, cut: vec![StateId(1)] };
    fixture.answers.analysis.excerpts[1] = Some(Arc::new(excerpt));
    let blocked = look(&fixture)["scene"]["walk"]["blocked"].to_string();
    assert!(blocked.contains("unknown"), "{blocked}");

    fixture.answers.analysis.excerpts[1] = None;
    look(&fixture.without_skeletons());
    expect![[r#"
        ["g"] ["The whole skeleton is still being computed. This is the own skeleton of `g`."]
        ["g"] ["The whole skeleton is unknown: the analysis ran past its budget of 10 s. This is the own skeleton of `g`."]
        ["g"] ["Only the part around the nearest ? of `g`: no skeleton was found within the budget. A state's value is that for the inputs on its edges."]
        null ["The skeleton is unknown: the analysis ran past its budget of 10 s."]
    "#]].assert_eq(&notes);
}

#[test]
fn errors_keep_the_last_picture_as_stale() {
    let fixture = Fixture::new(ARBITER);
    let broken = Source::new("G(".into(), Dialect::Ltl, Options::default());
    let stale = ask_view(&View::new(&broken, None, Some(&fixture.answers)), json!({}));
    assert_eq!((&stale["stale"], dot(&stale)), (&json!(true), dot(&ask(&fixture, json!({})))));
    let never = ask_view(&View::new(&broken, None, None), json!({}));
    assert_eq!(never["notes"], json!(["The skeleton appears when the spec has no errors."]));
}

#[test]
fn specs_without_runs_inputs_or_outputs() {
    let graph = ask(&Fixture::new("outputs g\ng & !g"), json!({}));
    assert_eq!(
        graph["notes"],
        json!(["The spec is unsatisfiable, so its skeleton has no states."])
    );
    assert_eq!(walk(&ask(&Fixture::new("outputs g\ng"), json!({}))), "s0 [] [\"true\"]\n");
    assert_eq!(walk(&ask(&Fixture::new("inputs r\nassume r"), json!({}))), "s0 [true] []\n");
}

#[test]
fn names_stay_text() {
    let graph = ask(&Fixture::new(r#"outputs "<B>&lt;\\N"; "<B>&lt;\\N""#), json!({}));
    assert!(dot(&graph).contains(r#""&lt;B&gt;&amp;lt;\\\\N""#), "{}", dot(&graph));
}

/// The words on each state and edge, without their markup.
fn labels(graph: &Value) -> String {
    let label = |line: &str| {
        let words = line.split("label=<").nth(1)?.split('<').filter_map(|it| it.split_once('>'));
        let words =
            words.map(|(tag, text)| if tag == "/TR" { " / " } else { text.trim_end_matches('>') });
        let text = String::from_iter(words).replace("&amp;", "&");
        Some(format!("{}: {}\n", line.split(" [").next()?.trim(), text.rsplit_once(" / ")?.0))
    };
    dot(graph).lines().filter_map(label).collect()
}

#[test]
fn beyond_the_papers_size_states_say_what_tells_them_apart_and_edges_use_definitions() {
    let fixture = Fixture::new(
        "inputs go, air, load: 0..7\noutputs mode: {idle, busy}, motor, lamp, power\n\
         define fault = air | load > 5\nmode = idle & !lamp; G power; G(motor <-> mode = busy)\n\
         G(mode' = busy <-> go & !fault); G(mode = idle -> !lamp)",
    );
    expect![[r#"
        s0: s0 / mode = idle
        s0 -> s0: fault | !go
        s0 -> s1: !fault & go
        s1: s1 / lamp? / mode = busy / motor
        s1 -> s0: fault | !go
        s1 -> s1: !fault & go
    "#]]
    .assert_eq(&labels(&ask(&fixture, json!({}))));
}

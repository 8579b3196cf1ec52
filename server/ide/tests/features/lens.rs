use std::sync::Arc;

use expect_test::{Expect, expect};
use ltlskel_ide::{lenses, skeleton_text};
use ltlskel_model::{Excerpt, Question, Skeleton, StateId};

use crate::{ARBITER, Fixture};

/// Each lens, and the line that it leads to.
fn check(fixture: &Fixture, expected: Expect) {
    let view = fixture.view();
    let follow = |lens: ltlskel_ide::Lens| {
        let goal = lens.target.locate(&view).map(Option::unwrap).map(|place| {
            let form = skeleton_text(&view, place.output.as_deref()).unwrap();
            let line = place.state.map_or(0, |state| form.state_lines[state.index()]);
            form.text.lines().nth(line).unwrap().to_owned()
        });
        format!("{} => {}\n", lens.title, goal.unwrap_or_else(|refusal| refusal))
    };
    expected.assert_eq(&lenses(&view).into_iter().map(follow).collect::<String>());
}

#[test]
fn each_cause_has_one_lens() {
    check(
        &Fixture::new("inputs r\noutputs g\noutputs h\nG(r -> g)\nG[0..5] h\nG(h | X h)"),
        expect![[r#"
            7 states · 2 outputs open => state s0  // initial
            g ? when !r => state s0  // initial
            h ? at step 6 => state s6  // at step 6
        "#]],
    );
}

#[test]
fn a_name_keeps_its_own_backticks() {
    check(
        &Fixture::new("inputs \"`r`\"\noutputs g\nG(\"`r`\" -> g)"),
        expect![[r#"
            1 state · 1 output open => state s0  // initial
            g ? when !"`r`" => state s0  // initial
        "#]],
    );
}

#[test]
fn an_allowed_output_keeps_its_lens() {
    check(
        &Fixture::new("outputs g, h\nallow open g\nG h"),
        expect![[r#"
            1 state · 1 output allowed open => state s0  // initial
            g ? allowed => state s0  // initial
        "#]],
    );
}

#[test]
fn an_unsatisfiable_spec_has_only_the_top_lens() {
    check(
        &Fixture::new("outputs g\ng & !g"),
        expect![[r#"
            unsatisfiable => skeleton 1
            Step through this clash => skeleton 1
        "#]],
    );
}

#[test]
fn lenses_fall_back_on_own_skeletons_excerpts_and_witnesses() {
    let mut fixture = Fixture::new(ARBITER);
    fixture.give_up(&[Question::Skeletons]);
    let analysis = &mut fixture.answers.analysis;
    analysis.skeleton = None;
    let mut part = Skeleton::clone(&analysis.own_skeletons[1].take().unwrap());
    part.states[1].edges.clear();
    analysis.excerpts[1] = Some(Arc::new(Excerpt { part, cut: vec![StateId(1)] }));
    check(
        &fixture,
        expect![[r#"
            2 outputs open · whole skeleton not found => state s1  // after `!r1`
            g1, g2 ? after !r1 => state s1  // after `!r1`
        "#]],
    );
    expect![[r#"
        skeleton 1  // the whole skeleton is unknown: the analysis ran past its budget of 10 s
        // Only the part around the nearest ? of `g2`: no skeleton was found within the budget. A state's value is that for the inputs on its edges.
        partial
        timing mealy
        inputs r1
        outputs g2

        state s0  // initial
          g2 = 0
          goto s0 when r1
          goto s1 when !r1

        state s1  // after `!r1`
          g2 = ?
          // more edges, not shown
    "#]].assert_eq(&skeleton_text(&fixture.view(), Some("g2")).unwrap().text);
    check(
        &Fixture::new(ARBITER).without_skeletons(),
        expect![[r#"
            2 outputs open · whole skeleton not found => the skeleton is unknown: the analysis ran past its budget of 10 s
            g1 ? at step 1 => the skeleton is unknown: the analysis ran past its budget of 10 s
            g2 ? at step 1 => the skeleton is unknown: the analysis ran past its budget of 10 s
        "#]],
    );
}

#[test]
fn the_lenses_of_a_line_fit_beside_the_view() {
    let signals = "inputs door_is_open, emergency_stop, pressure_is_high\n\
        outputs inlet_valve, outlet_valve, heater_relay, cooling_fan, warning_lamp, main_pump\n";
    let rules = "G(door_is_open | emergency_stop -> inlet_valve); G(emergency_stop | pressure_is_high -> outlet_valve)\n\
        G(door_is_open -> heater_relay); G(main_pump <-> inlet_valve)";
    let titles = Vec::from_iter(
        lenses(&Fixture::new(&format!("{signals}{rules}")).view()).into_iter().map(|it| it.title),
    );
    let line = titles[1..].join(" | ");
    assert!(line.chars().count() <= 88, "{line}");
    expect!["inlet_valve ? at step 0 | outlet_valve ? at step 0 | heater_relay ? | 2 more ?"]
        .assert_eq(&line);
}

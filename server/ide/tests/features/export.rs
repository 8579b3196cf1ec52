use expect_test::expect;
use ltlskel_model::Codes;
use ltlskel_render::Machine;
use ltlskel_render::export;

use crate::{ARBITER, Fixture};

const MIXED: &str = "inputs r, c; outputs g, h; G(r -> g); !h & G(X h <-> r & !c); assume G(r | c)";
const MARKUP: &str = r#"inputs "<i>&lt;"; outputs "a\"\\b"; G("<i>&lt;" -> X "a\"\\b")"#;

fn print(text: &str, write: impl Fn(&Machine) -> String) -> String {
    let answers = Fixture::new(text).answers;
    write(&Machine::best(&answers.spec, &answers.analysis, None).unwrap())
}

#[test]
fn text() {
    expect![[r#"
        skeleton 1
        timing mealy
        inputs r, c
        outputs g, h

        state s0  // initial
          g = 1 when r, ? when !r
          h = 0
          goto s0 when c
          goto s1 when r & !c

        state s1  // after `r & !c`
          g = 1 when r, ? when !r
          h = 1
          goto s0 when c
          goto s1 when r & !c
    "#]]
    .assert_eq(&print(MIXED, |machine| export::text(machine).text));
}

#[test]
fn hoa() {
    expect![[r#"
        HOA: v1
        States: 2
        Start: 0
        AP: 4 "r" "c" "g" "h"
        controllable-AP: 2 3
        acc-name: all
        Acceptance: 0 t
        properties: trans-labels explicit-labels state-acc deterministic
        --BODY--
        State: 0 "g = 1 when r, ? when !r; h = 0"
        [1 & 0 & 2 & !3] 0
        [1 & !0 & !3] 0
        [0 & !1 & 2 & !3] 1
        State: 1 "g = 1 when r, ? when !r; h = 1"
        [1 & 0 & 2 & 3] 0
        [1 & !0 & 3] 0
        [0 & !1 & 2 & 3] 1
        --END--
    "#]]
    .assert_eq(&print(MIXED, |machine| export::hoa(machine, Codes::All).text));
}

#[test]
fn dot_keeps_markup_as_text() {
    let dot = print(MARKUP, export::dot);
    assert!(dot.contains(r#"label="\"<i>&amp;lt;\"""#), "{dot}");
}

#[test]
fn svg_draws_every_state_and_edge() {
    let svg = print(ARBITER, export::svg);
    let count = |class: &str| svg.matches(&format!("class=\"{class}")).count();
    assert_eq!((count("state"), count("state open"), count("edge")), (3, 1, 7));
}

#[test]
fn svg_keeps_markup_as_text() {
    let svg = print(MARKUP, export::svg);
    assert!(svg.contains("&lt;i&gt;&amp;lt;") && !svg.contains("<i>"));
}

#[test]
fn svg_of_a_large_skeleton_says_that_it_is_a_part() {
    assert!(
        print("outputs g; G[0..99] g", export::svg)
            .contains("Only the nearest 40 of 101 states are drawn.")
    );
}

#[test]
fn hoa_separates_inputs_from_outputs_unless_that_takes_too_many_edges() {
    let wires = |count: usize| {
        let wire = |i| format!("inputs i{i}\noutputs o{i}\nG(i{i} <-> o{i})\n");
        let text = String::from_iter((0..count).map(wire));
        print(&text, |machine| {
            let hoa = export::hoa(machine, Codes::All);
            let edges = hoa.text.lines().filter(|line| line.starts_with('['));
            format!("{}, {}", Vec::from_iter(edges.take(5)).join(" "), hoa.caveat.is_some())
        })
    };
    assert_eq!(
        wires(2),
        "[0 & 1 & 2 & 3] 0 [0 & !1 & 2 & !3] 0 [!0 & 1 & !2 & 3] 0 [!0 & !1 & !2 & !3] 0, false"
    );
    let joint = wires(15);
    assert!(
        joint.starts_with("[(!0 | 15) & (0 | !15) & ") && joint.ends_with("] 0, true"),
        "{joint}"
    );
}

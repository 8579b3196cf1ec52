use expect_test::{Expect, expect};
use ltlskel_ide::diagnostics;
use ltlskel_model::{Cause, Question, Status};

use crate::{ARBITER, Fixture};

pub(crate) fn check(fixture: Fixture, expected: Expect) {
    let text = fixture.source.text();
    let mut printed = String::new();
    for it in diagnostics(&fixture.view()) {
        printed += &format!(
            "{}[{}]: {}\n",
            it.code,
            &text[it.range],
            it.full_message().replace('\n', "\n  ")
        );
        printed.extend(
            it.other_places().map(|(range, words)| format!("  [{}]: {words}\n", &text[*range])),
        );
    }
    expected.assert_eq(&printed);
}

#[test]
fn open_in_some_states() {
    check(
        Fixture::new(ARBITER),
        expect![[r#"
            open-output[g1]: `g1` is not determined at step 1 after `!r1`: it may be true or false
              it is open whenever `r1` was false one step earlier, and nowhere else
              [mutex: G(!g1 | !g2)]: mentions `g1`
              [start: !g1 & !g2]: mentions `g1`
              [serve: G(r1 -> X g1)]: mentions `g1`
            open-output[g2]: `g2` is not determined at step 1 after `!r1`: it may be true or false
              it is open whenever `r1` was false one step earlier, and nowhere else
              [mutex: G(!g1 | !g2)]: mentions `g2`
              [start: !g1 & !g2]: mentions `g2`
        "#]],
    );
}

#[test]
fn the_three_kinds_in_order_of_urgency() {
    check(
        Fixture::new("inputs r; outputs live, now, free; G(r -> F live); G(r -> now)"),
        expect![[r#"
            open-output[free]: `free` is never constrained: no statement mentions it
            open-output[now]: `now` is not determined at step 0 when `!r`: it may be true or false
              it is open whenever `r` is false, and nowhere else
              [G(r -> now)]: mentions `now`
            open-output[live]: `live` is never fixed: at every step it may be true or false
              it is restricted only over time
              [G(r -> F live)]: mentions `live`
        "#]],
    );
}

#[test]
fn an_allow_quiets_an_output_only_where_its_condition_holds() {
    check(
        Fixture::new("inputs r; outputs a, b; allow open a; allow open b when r; assume G F r"),
        expect![[r#"
            open-output[b]: `b` is not determined at step 0 when `!r`: it may be true or false
              beyond what `allow open` accepts, it is open whenever `r` is false, and nowhere else
        "#]],
    );
}

#[test]
fn a_long_way_stays_short() {
    let spec = "inputs r; outputs g; G(g -> O(Y Y Y Y Y Y Y Y Y (r & Y(!r & Y(r & Y !r)))))";
    check(
        Fixture::new(spec).without_skeletons(),
        expect![[r#"
            open-output[g]: `g` is not determined at step 12 after a history that ends with `r`, then `!r`, then `r`, then `!r` for 8 steps, when `!r`: it may be true or false
              that is the shortest example
              [G(g -> O(Y Y Y Y Y Y Y Y Y (r & Y(!r & Y(r & Y !r)))))]: mentions `g`
        "#]],
    );
    check(
        Fixture::new("outputs g; G[0..99] g"),
        expect![[r#"
            open-output[g]: `g` is not determined at step 100: it may be true or false
              that is the shortest example; it is open in 1 of the 101 states of its own skeleton
              [G[0..99] g]: mentions `g`
        "#]],
    );
    check(
        Fixture::new("inputs r; outputs g; G(g -> r & Y(!r & Y(r & Y(!r & Y(r & Y !r)))))")
            .without_skeletons(),
        expect![[r#"
            open-output[g]: `g` is not determined at step 5 after a history that ends with `r`, then `!r`, then `r`, then `!r`, when `r`: it may be true or false
              that is the shortest example
              [G(g -> r & Y(!r & Y(r & Y(!r & Y(r & Y !r)))))]: mentions `g`
        "#]],
    );
}

#[test]
fn a_witness_over_many_inputs_names_the_true_ones() {
    let inputs: Vec<_> = (0..50).map(|i| format!("r{i}")).collect();
    let spec = format!(
        "inputs {}; outputs g; G(g -> Y(r3 & r7 & !r8 & !r9)); assume G F({})",
        inputs.join(", "),
        inputs.join(" | ")
    );
    check(
        Fixture::new(&spec).without_skeletons(),
        expect![[r#"
            open-output[g]: `g` is not determined at step 1 after only `r3` and `r7` true, with all inputs false: it may be true or false
              that is the shortest example
              [G(g -> Y(r3 & r7 & !r8 & !r9))]: mentions `g`
        "#]],
    );
}

#[test]
fn a_clash_names_a_minimal_set() {
    check(
        Fixture::new("outputs g, h\non: G g\nG F h\nF !g"),
        expect![[r#"
            unsatisfiable[!g]: line 4 needs `!g` eventually, which `on` rules out
              this must hold eventually
              so the spec is unsatisfiable
              [on: G g]: stands in the way
        "#]],
    );
    check(
        Fixture::new("inputs r; outputs g; assume G r & F !r; G g"),
        expect![[r#"
            unsatisfiable-assumptions[assume G r & F !r]: the assumptions are unsatisfiable: line 1 can never hold
              no environment meets them, so the guarantees demand nothing
        "#]],
    );
}

#[test]
fn assumptions_of_two_units_that_clash_leave_the_guarantees_in_force() {
    check(
        Fixture::new(
            "inputs r; outputs g\n[spec_unit a]\nassume r\nG g\n[spec_unit b]\nassume !r\nG F g",
        ),
        expect![[r#"
            unsatisfiable-assumptions[!r]: line 3 needs `r` and line 6 needs `!r` at step 0
              this needs `!r` at step 0
              so the assumptions are unsatisfiable
              no environment meets them, but not every guarantee relies on all of them
              [r]: this needs `r` at step 0
        "#]],
    );
}

#[test]
fn past_the_budget_one_message_joins_what_was_answered() {
    let mut fixture = Fixture::new("outputs a, b, c, d, e, f");
    fixture.answers.analysis.verdicts[1..].fill(None);
    fixture.give_up(&[Question::Verdicts]);
    check(
        fixture,
        expect![[r#"
        open-output[a]: `a` is never constrained: no statement mentions it
        unanswered[b]: it is unknown whether `b`, `c`, `d` and 2 more are fixed or open: the analysis ran past its budget of 10 s
    "#]],
    );
}

#[test]
fn a_failure_is_told_even_where_no_required_answer_is_missing() {
    let mut fixture = Fixture::new("outputs g; G g");
    fixture.answers.status = Status::GivenUp(Cause::Failed("panicked at repair.rs:7".into()));
    check(
        fixture,
        expect![[r#"
        analysis-failed[g]: the analysis failed: panicked at repair.rs:7
    "#]],
    );
}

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
            open-output[g1]: nothing decides `g1` and `g2` after a step with `!r1`
              `g1` may then be true or false
              example:
              step  0  1
              r1    0
              g1    0  ?
              g2    0  ?
              [r1]: does not apply: `r1` is false
            open-output[g2]: `g2` is chosen together with `g1`
              [g1]: the warning is here
        "#]],
    );
}

#[test]
fn the_three_kinds_in_order_of_urgency() {
    check(
        Fixture::new("inputs r; outputs live, now, free; G(r -> F live); G(r -> now)"),
        expect![[r#"
            open-output[free]: `free` is never constrained: no statement mentions it
            open-output[now]: nothing decides `now` when `!r`
              it may then be true or false
              [r]: does not apply: `r` is false
            open-output[live]: nothing decides `live` at any step
              it may then be true or false
              here only liveness binds it, by `G(r -> F live)`; leaving the time open may be intended
              [G(r -> F live)]: does not say at which step
        "#]],
    );
}

#[test]
fn an_allow_quiets_an_output_only_where_its_condition_holds() {
    check(
        Fixture::new("inputs r; outputs a, b; allow open a; allow open b when r; assume G F r"),
        expect![[r#"
            open-output[b]: `b` is not determined at step 0
              it may be true or false
              this is outside the condition of its `allow open`
        "#]],
    );
}

#[test]
fn a_long_way_stays_short() {
    let spec = "inputs r; outputs g; G(g -> O(Y Y Y Y Y Y Y Y Y (r & Y(!r & Y(r & Y !r)))))";
    check(
        Fixture::new(spec).without_skeletons(),
        expect![[r#"
            open-output[g]: `g` is not determined at step 12
              it may be true or false
              example:
              step  0  1  ..  8  9  10  11  12
              r        1  ..
              g     0  0  ..  0  0  0   0   ?
              [O(Y Y Y Y Y Y Y Y Y (r & Y(!r & Y(r & Y !r))))]: does not apply: this part is true
        "#]],
    );
    check(
        Fixture::new("outputs g; G[0..99] g"),
        expect![[r#"
            open-output[g]: nothing decides `g` at step 100 of this example
              in the example, it may be true or false
              example:
              step  0  1  ..  96  97  98  99  100
              g     1  1  ..  1   1   1   1   ?
              [G[0..99] g]: is about the start only
        "#]],
    );
    check(
        Fixture::new("inputs r; outputs g; G(g -> r & Y(!r & Y(r & Y(!r & Y(r & Y !r)))))")
            .without_skeletons(),
        expect![[r#"
            open-output[g]: `g` is not determined at step 5
              it may be true or false
              example:
              step  0  1  2  3  4  5
              r        1     1     1
              g     0  0  0  0  0  ?
              [r]: does not apply: `r` is true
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
            open-output[g]: `g` is not determined at step 1
              it may be true or false
              example:
              step  0  1
              r3    1
              r7    1
              g     0  ?
              [Y(r3 & r7 & !r8 & !r9)]: does not apply: `Y(r3 & r7 & !r8 & !r9)` is true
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

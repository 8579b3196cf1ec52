//! How conflicts and future dependence are worded.

use expect_test::{Expect, expect};
use ltlskel_ide::{diagnostics, hover};
use ltlskel_model::Question;
use ltlskel_syntax::TextSize;

use crate::Fixture;

fn check_first(fixture: &Fixture, expected: Expect) {
    expected.assert_eq(&diagnostics(&fixture.view())[0].full_message());
}

#[test]
fn a_conflict_of_liveness_names_a_lasso() {
    let text = "inputs r\noutputs g\nassume r\noften: G F g\nasked: G(g -> r)";
    check_first(
        &Fixture::new(text),
        expect![[r#"
            `often` needs `g` again and again, which `asked` rules out on some inputs
            this must hold again and again
            for example:
            step  0  1
            r     1  0
            step 1 repeats for ever
            the assumptions allow such inputs, so the spec has no implementation
            the warning that `g` is open is held back until this is mended"#]],
    );
}

#[test]
fn an_open_output_tells_of_the_future() {
    check_first(
        &Fixture::new("inputs a, r\noutputs g\n!g & G(a -> X(X r -> g))"),
        expect![[r#"
            nothing decides `g` after step 0
            it may then be true or false
            `g` depends on the future: at step 1 after `a`, when `!a`, it must be true if the inputs go on with `r`
            example:
            step  0  1
            g     0  ?"#]],
    );
    check_first(
        &Fixture::new("timing moore\ninputs r\noutputs g\nG(r -> g)").before_realizability(),
        expect![[r#"
            nothing decides `g` at any step
            it may then be true or false
            `g` depends only on the current input, which it cannot see under `timing moore`: at step 0 when `r`, it must be true"#]],
    );
}

#[test]
fn so_does_its_hover() {
    let fixture = Fixture::new("outputs g\ninputs r\ng <-> F r");
    let text = hover(&fixture.view(), TextSize::new(8)).unwrap().markdown;
    expect!["It depends on the future: at step 0 when `!r`, it must be true if the inputs go on with `r`."].assert_eq(text.lines().find(|line| line.contains("future")).unwrap());
}

#[test]
fn what_stays_undecided_is_said_once() {
    let mut fixture = Fixture::new("inputs r\noutputs g\nallow open g\nG(r -> F g)");
    fixture.give_up(&[Question::Conflict, Question::Future]);
    fixture.answers.analysis.conflicts = None;
    fixture.answers.analysis.futures.fill(None);
    check_first(
        &fixture,
        expect![
            "it is unknown whether the spec has a conflict, and whether an output depends on the future: the analysis ran past its budget of 10 s"
        ],
    );
}

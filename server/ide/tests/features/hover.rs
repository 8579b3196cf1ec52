use expect_test::{Expect, expect};
use ltlskel_ide::hover;
use ltlskel_syntax::TextSize;

use crate::{ARBITER, Fixture};

pub(crate) fn check(text: &str, expected: Expect) {
    let (before, after) = text.split_once("$0").unwrap();
    let fixture = Fixture::new(&format!("{before}{after}"));
    let hover = hover(&fixture.view(), TextSize::of(before));
    expected.assert_eq(&hover.map(|it| it.markdown + "\n").unwrap_or_default());
}

#[test]
fn an_open_output_shows_two_runs() {
    check(
        &ARBITER.replacen("g2", "$0g2", 1),
        expect![[r#"
            output `g2` is **open**: nothing decides `g2` and `g1` after a step with `!r1`.

            | `step` | `0` | `1` |
            | :-- | :-: | :-: |
            | `r1` | `0` |  |
            | `g2` | `0` | **`?`** |
            | `g1` | `0` | **`?`** |

            `g2` may then be true or false.

            Elsewhere it is fixed by `mutex`, `start` and `serve`:

            - false by `start`, first at step 0
            - false by `mutex` and `serve`, first at step 1 after `r1`
        "#]],
    );
}

#[test]
fn under_moore_the_last_inputs_may_differ() {
    check(
        "timing moore; inputs r; outputs $0g; G(g <-> r)",
        expect![[r#"
            output `g` is **open** at every step: no input history determines its value.

            It depends only on the current input, which it cannot see under `timing moore`: at step 0 when `r`, it must be true.
        "#]],
    );
}

#[test]
fn a_long_run_shows_its_end() {
    check(
        "outputs $0g; G[0..99] g",
        expect![[r#"
            output `g` is **open**: nothing decides `g` at step 100 of this example.

            | `step` | `0` | `1` | `..` | `96` | `97` | `98` | `99` | `100` |
            | :-- | :-: | :-: | :-: | :-: | :-: | :-: | :-: | :-: |
            | `g` | `1` | `1` | `..` | `1` | `1` | `1` | `1` | **`?`** |

            In the example, it may be true or false.

            Elsewhere it is fixed by `G[0..99] g`.
        "#]],
    );
}

#[test]
fn a_fixed_output() {
    check(
        "inputs a, b; outputs g; G($0g <-> a & !b)",
        expect![[r#"
            output `g` is **fixed**: it is true exactly when `a & !b`.

            It is fixed by `G(g <-> a & !b)`.
        "#]],
    );
    check(
        "outputs $0g; G !g",
        expect![[r#"
            output `g` is **fixed**: it is always false.

            It is fixed by `G !g`.
        "#]],
    );
    check(
        "inputs r; outputs $0g; G(g <-> Y r)",
        expect![[r#"
            output `g` is **fixed**: the inputs so far always determine its value.

            It is fixed by `G(g <-> Y r)`.
        "#]],
    );
}

#[test]
fn a_name_full_of_markup_stays_text() {
    check(
        "outputs $0\"a|`<b>*\"; F \"a|`<b>*\"",
        expect![[r#"
            output `` "a|`<b>*" `` is **open** at every step: no input history determines its value.
        "#]],
    );
}

#[test]
fn a_formula_shows_its_parse_and_a_reading() {
    check(
        "inputs r, c; outputs g; $0serve: G(r & !c -> X X g)",
        expect![[r#"
        ```ltl
        G((r & !c) -> X X g)
        ```

        Guarantee: whenever `r & !c` holds, 2 steps later `g` is true.
    "#]],
    );
    check(
        "inputs r; outputs g; $0assume G F !r",
        expect![[r#"
            ```ltl
            G F !r
            ```

            Assumption: infinitely often `r` is false.

            ---

            This assumption is **unneeded**: the spec stays realizable without it.
        "#]],
    );
    check(
        "inputs r, c; outputs g; G(r $0-> g U c & r)",
        expect![[r#"
        ```ltl
        r -> ((g U c) & r)
        ```

        Reads: if `r` is true, then ((`g` is true until `c` is true, which must happen) and `r` is true).
    "#]],
    );
    check(
        "outputs g, h; !g $0& !h",
        expect![[r#"
        ```ltl
        !g & !h
        ```

        Guarantee: at step 0 only, `g` is false and `h` is false.
    "#]],
    );
}

#[test]
fn past_operators_say_how_far_back_they_look() {
    check(
        "inputs a, b; outputs g; $0G(a S b -> Y g)",
        expect![[r#"
        ```ltl
        G((a S b) -> Y g)
        ```

        Guarantee: whenever (now or earlier `b` is true, and at every later step up to now `a` is true), this is not step 0, and one step earlier `g` is true.
    "#]],
    );
}

#[test]
fn a_comment_has_no_hover() {
    check("outputs g // $0g", expect![[r#""#]]);
}

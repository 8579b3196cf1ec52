//! What is said about `.ltl` text that is wrong or doubtful.

use expect_test::expect;
use ltlskel_hir::Options;

use crate::{apply, check, reading, spec};

#[test]
fn each_broken_statement_has_one_error_and_hides_no_other() {
    check(
        "inputs r\noutputs g\nG(r -> F g\nG(r -> ) & g\n  & r\nr g\nr)\nr &\nassume G typo\n\
         timing fast\ninput x\nG & r\nr = 2\nr ? g\nF[3..1] r\nX[1..2] r\n![2] r\n\"open\n/* rest",
        expect![[r#"
            syntax at «(»: this `(` is never closed
              «g»: the statement ends here
            syntax at «)»: expected a formula, found `)`
            syntax at «g»: expected an operator or the end of the statement, found `g`
            syntax at «)»: this `)` has no `(`
              fix: Remove the `)`
            syntax at «&»: expected a formula after `&`
            undeclared-signal at «typo»: `typo` is not declared
              fix: Declare `typo` as an input
              fix: Declare `typo` as an output
            syntax at «fast»: expected `mealy` or `moore`, found `fast`
            syntax at «input»: `input` is not a keyword; did you mean `inputs`?
              fix: Change to `inputs`
            syntax at «G»: expected a formula after `G`
            type-mismatch at «r = 2»: these cannot be compared: `r` is a Boolean, and `2` is a number; if `r` is not a Boolean, declare it, for example as `r: 0..2`
              fix: Declare `r: 0..2`
            syntax at «?»: expected an operator or the end of the statement, found `?`
            syntax at «[3..1]»: the range is empty: no step is within its bounds
            syntax at «[1..2]»: `X` takes one number; for a range, use `F` or `G`
            syntax at «[2]»: only temporal operators take a bound
            syntax at «"»: this quotation is never closed
            syntax at «/*»: this comment is never closed
        "#]],
    );
}

#[test]
fn names_are_checked() {
    check(
        "inputs req, req, both\noutputs grant, both\nm: G(req -> grnat)\nm: other\n\
         timing mealy\ntiming moore",
        expect![[r#"
            duplicate-name at «req»: `req` is declared twice
              «req»: first declared here, as an input
            input-and-output at «both»: `both` is declared as both an input and an output
              «both»: first declared here, as an input
            undeclared-signal at «grnat»: `grnat` is not declared; did you mean `grant`?
              fix: Change to `grant`
              fix: Declare `grnat` as an input
              fix: Declare `grnat` as an output
            duplicate-name at «m»: two statements are named `m`
              «m»: the first is here
            undeclared-signal at «other»: `other` is not declared
              fix: Declare `other` as an input
              fix: Declare `other` as an output
            duplicate-name at «moore»: the timing is already `mealy`
              «mealy»: it is set here
        "#]],
    );
}

#[test]
fn each_fix_of_an_undeclared_name_mends_it() {
    let text = "outputs grant\r\nG grnat";
    let fixes = &reading(text, &Options::default()).problems[0].fixes;
    let fixed: Vec<_> = fixes.iter().map(|fix| apply(text, fix)).collect();
    let expected = [
        "outputs grant\r\nG grant",
        "inputs grnat\r\noutputs grant\r\nG grnat",
        "outputs grant, grnat\r\nG grnat",
    ];
    assert_eq!(fixed, expected);
}

#[test]
fn an_unused_input_is_a_warning() {
    check(
        "inputs r, idle\noutputs g, free\nG(r -> g)",
        expect![[r#"
        unused-input at «idle»: input `idle` is never used
        ["r", "idle"] -> ["g", "free"], mealy
        G(r -> g)
    "#]],
    );
}

#[test]
fn allow_takes_outputs_and_a_condition_on_past_inputs() {
    check(
        "inputs r\noutputs g\nallow open r\nallow open g when r & X r\n\
         allow open g when O(r | g)\nallow open g when Fr\nallow g\nallow open g when r S H r",
        expect![[r#"
            invalid-allow at «r»: `r` is not an output, so it cannot be open
            invalid-allow at «X r»: a `when` condition speaks of the present and the past, but this looks at the future
            invalid-allow at «g»: the condition may read the earlier values of `g`, but not the one that is open
            invalid-allow at «Fr»: a `when` condition speaks of the present and the past, but this looks at the future
            syntax at «g»: expected `open`, `constant` or `initial`, found `g`
        "#]],
    );
}

#[test]
fn a_bad_bound_hides_no_fault_of_a_condition() {
    for condition in ["O[3..1] g", "H[3..1] X r", "GO[3..1] r"] {
        let text = format!("inputs r\noutputs g\nallow open g when {condition}");
        let mut found = crate::codes(&text, &ltlskel_hir::Options::default());
        found.sort_unstable();
        assert_eq!(found, ["invalid-allow", "syntax"], "{condition}");
    }
}

#[test]
fn the_hint_on_an_operand_comes_before_that_on_its_formula() {
    let text = "outputs a, b, c\na U b & c -> a -> b";
    let problems = crate::reading(text, &ltlskel_hir::Options::default()).problems;
    let places = Vec::from_iter(problems.iter().map(|it| &text[it.range]));
    assert_eq!(places, ["a U b & c", "a U b & c -> a -> b"]);
}

#[test]
fn a_signal_named_like_an_operator_never_joins_two_lines_silently() {
    check(
        "outputs Y, S, a\na | Y\nG a\na\nS (a)",
        expect![[r#"
        syntax at «Y»: next to a line break, `Y` could be the signal or the operator: write `"Y"` for the signal, or join the lines
        syntax at «S»: next to a line break, `S` could be the signal or the operator: write `"S"` for the signal, or join the lines
    "#]],
    );
}

#[test]
fn disputed_precedence_gets_a_hint_and_a_fix_that_keeps_the_meaning() {
    let text = "outputs a, b, c\na -> b U c\na W b & b U c\na U b U c\na -> b -> c\n\
                a & b -> c\na | b & c\na -> (b U c)";
    check(
        text,
        expect![[r#"
        precedence at «a -> b U c»: this is read as `a -> (b U c)`, but in TLSF the temporal operator binds loosest
          fix: Add the parentheses
        precedence at «a W b & b U c»: this is read as `(a W b) & (b U c)`, but in TLSF the temporal operator binds loosest
          fix: Add the parentheses
        precedence at «a U b U c»: this is read as `a U (b U c)`, but Spin and NuSMV group from the left
          fix: Add the parentheses
        precedence at «a -> b -> c»: this is read as `a -> (b -> c)`, but Spin groups from the left
          fix: Add the parentheses
        [] -> ["a", "b", "c"], mealy
        a -> (b U c)
        (a W b) & (b U c)
        a U (b U c)
        a -> (b -> c)
        (a & b) -> c
        a | (b & c)
        a -> (b U c)
    "#]],
    );
    let problems = reading(text, &Options::default()).problems;
    for problem in &problems {
        let fixed = apply(text, &problem.fixes[0]);
        assert_eq!(spec(&fixed), spec(text));
        assert_eq!(reading(&fixed, &Options::default()).problems.len(), problems.len() - 1);
    }
}

#[test]
fn a_stray_overline_is_named_and_not_quoted() {
    let reading = reading("inputs a\noutputs g\nG(\u{305}a -> g)", &Options::default());
    let message = &reading.problems[0].message;
    assert!(message.ends_with("found the character U+0305"), "{message}");
}

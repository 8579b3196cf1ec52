//! The messages on conflicts and cores, and what they hold back.

use expect_test::{Expect, expect};
use ltlskel_ide::diagnostics;
use ltlskel_render::words::fits_headline;
use ltlskel_render::{Diagnostic, Severity};

use crate::{Fixture, random};

/// The errors in full, and only the code and the place of the rest.
fn check(text: &str, expected: Expect) {
    let (fixture, mut printed) = (Fixture::new(text), String::new());
    for it in diagnostics(&fixture.view()).iter().filter(|it| it.severity <= Severity::Warning) {
        printed += &format!("{}[{}]", it.code, &text[it.range]);
        if it.severity == Severity::Error {
            printed += &format!(": {}", it.full_message().replace('\n', "\n  "));
            printed.extend(
                it.other_places().map(|(at, words)| format!("\n  [{}]: {words}", &text[*at])),
            );
        }
        printed.push('\n');
    }
    expected.assert_eq(&printed);
}

#[test]
fn the_clash_leads_and_the_background_comes_last() {
    check(
        "inputs go, halt, smoke\noutputs rest, work, siren\ninit: rest
one: G(!(rest & work) & !(rest & siren))\nbegin: G(rest & go -> X work)
end: G(work & halt -> X rest)\nfire: G(work & smoke -> X siren)",
        expect![[r#"
            conflict[X siren]: `end` needs `rest` and `fire` needs `siren` at step 2, after `halt & smoke & work`
              this needs `siren` at step 2
              this leads there:
              step   0  1  2
              go     1
              halt      1
              smoke     1
              rest         clash
              work      1
              siren        clash
              nothing rules out such inputs, so the spec has no implementation
              the warnings that `rest`, `work` and `siren` are open are held back until this is mended
              [X rest]: this needs `rest` at step 2
              [!(rest & siren)]: rules out having both
              [init: rest]: leads there
              [begin: G(rest & go -> X work)]: leads there
        "#]],
    );
}

#[test]
fn two_parts_of_one_statement_clash() {
    check(
        "inputs r\noutputs g\npulse: G(r -> !g & X g)",
        expect![[r#"
        conflict[X g]: `pulse` needs both `!g` and `g` at step 1, when `r`, after `r`
          triggered at step 0, this needs `g` at step 1
          this leads there:
          step  0  1
          r     1  1
          g        clash
          nothing rules out such inputs, so the spec has no implementation
          the warning that `g` is open is held back until this is mended
          [!g]: triggered at step 1, this needs `!g` at step 1
    "#]],
    );
    check(
        "inputs r\noutputs g\nboth: G((g & r -> X g) & (r -> g) & (Y r -> !g))",
        expect![[r#"
        conflict[!g]: `both` needs both `g` and `!g` at step 1, after `r & g`
          triggered at step 1, this needs `!g` at step 1
          this leads there:
          step  0  1
          r     1
          g     1  clash
          nothing rules out such inputs, so the spec has no implementation
          the warning that `g` is open is held back until this is mended
          [X g]: triggered at step 0, this needs `g` at step 1
    "#]],
    );
}

#[test]
fn a_rule_that_only_triggers_another_is_background() {
    check(
        "inputs heat, go\noutputs fault, motor\nsense: G(fault <-> heat)
stop: G(fault -> !motor)\ndrive: G(go -> motor)",
        expect![[r#"
            conflict[motor]: `stop` needs `!motor` and `drive` needs `motor` at step 0, when `go & fault`
              this needs `motor` at step 0
              this leads there:
              step   0
              heat   1
              go     1
              fault  1
              motor  clash
              nothing rules out such inputs, so the spec has no implementation
              the warning that `motor` is open is held back until this is mended
              [!motor]: this needs `!motor` at step 0
              [sense: G(fault <-> heat)]: leads there
        "#]],
    );
}

#[test]
fn arithmetic_is_told_by_values() {
    check(
        "inputs up, hold\noutputs n: 0..7\nn = 2\ninc: G(up & n < 7 -> n' = n + 1)\nkeep: G(hold -> n' = n)",
        expect![[r#"
            conflict[n' = n]: `inc` needs `n = 3` and `keep` needs `n = 2` at step 1, after `up & hold & n = 2`
              this needs `n = 2` at step 1
              this leads there:
              step  0  1
              up    1
              hold  1
              n     2  clash
              nothing rules out such inputs, so the spec has no implementation
              the warning that `n` is open is held back until this is mended
              [n' = n + 1]: this needs `n = 3` at step 1
              [n = 2]: leads there
        "#]],
    );
    check(
        "inputs up, hold\noutputs n: 0..7\nn = 2\ninc: G(up -> n' = n + 1)\nkeep: G(hold -> n' = n)",
        expect![[r#"
            conflict[n' = n + 1]: `inc` leaves no value for `n` at step 8, after `up & n = 7`
              this fails at step 8
              this leads there:
              step  0  1  ..  4  5  6  7  8
              up    1  1  ..  1  1  1  1
              n           ..           7  clash
              nothing rules out such inputs, so the spec has no implementation
              the warning that `n` is open is held back until this is mended
        "#]],
    );
}

#[test]
fn a_guarantee_about_inputs_fails_whatever_the_outputs_are() {
    check(
        "inputs r, s\noutputs g\nG g\nwrong: G(r -> X !s)",
        expect![[r#"
        conflict[X !s]: `wrong` fails at step 1, when `s`, after `r`, whatever the outputs are
          this fails at step 1
          this leads there:
          step  0  1
          r     1
          s        1
          nothing rules out such inputs, so the spec has no implementation
    "#]],
    );
}

#[test]
fn a_choice_of_the_system_makes_the_clash_an_example() {
    check(
        "inputs r\noutputs p, q\na: G(p & r -> X q)\nb: G(!p & r -> X q)\nc: G(Y r -> !q)",
        expect![[r#"
            conflict[!q]: `b` needs `q` and `c` needs `!q` at step 1, after `r & !p`
              this needs `!q` at step 1
              for example:
              step  0  1
              r     1
              p     0
              q        clash
              on some inputs, every choice of outputs fails, so the spec has no implementation
              the warnings that `p` and `q` are open are held back until this is mended
              [X q]: this needs `q` at step 1
              [a: G(p & r -> X q)]: leads there, or blocks a way out
        "#]],
    );
}

#[test]
fn independent_conflicts_come_together_and_other_outputs_keep_their_warnings() {
    check(
        "inputs a, b, c\noutputs p, q, tied, apart\nG(a -> p)\nG(b -> !p)\nG(c -> q)\nG(b -> !q)
G(p -> tied)\nG(a -> apart)",
        expect![[r#"
            conflict[!p]: line 3 needs `p` and line 4 needs `!p` at step 0, when `a & b`
              this needs `!p` at step 0
              nothing rules out such inputs, so the spec has no implementation
              the warnings that `p` and `tied` are open are held back until this is mended
              [p]: this needs `p` at step 0
            conflict[!q]: line 5 needs `q` and line 6 needs `!q` at step 0, when `b & c`
              this needs `!q` at step 0
              nothing rules out such inputs, so the spec has no implementation
              the warning that `q` is open is held back until this is mended
              [q]: this needs `q` at step 0
            open-output[apart]
        "#]],
    );
}

#[test]
fn a_goal_that_is_never_reached_leads_where_no_step_clashes() {
    check(
        "inputs r\noutputs g\nlive: G F g\nonly: G(g -> r)",
        expect![[r#"
        conflict[g]: `live` needs `g` again and again, which `only` rules out on some inputs
          this must hold again and again
          for example:
          step  0
          r     0
          step 0 repeats for ever
          nothing rules out such inputs, so the spec has no implementation
          the warning that `g` is open is held back until this is mended
          [only: G(g -> r)]: stands in the way
    "#]],
    );
    check(
        "inputs r\noutputs g\nserve: G(r -> F g)\nlate: G(g -> X r)",
        expect![[r#"
        conflict[g]: `serve` needs `g` eventually, which cannot be had on some inputs, given `late`
          this must hold eventually
          for example:
          step  0  1  2
          r     0  1  0
          step 2 repeats for ever
          nothing rules out such inputs, so the spec has no implementation
          the warning that `g` is open is held back until this is mended
          [late: G(g -> X r)]: part of the clash
    "#]],
    );
}

fn headline(text: &str) -> String {
    ltlskel_ide::diagnostics(&crate::Fixture::new(text).view()).swap_remove(0).message
}

#[test]
fn a_statement_that_only_fires_the_trigger_is_not_blamed() {
    assert_eq!(
        headline("inputs go, ack; outputs req; ask: G(go -> req); wait: G(req -> F ack)"),
        "`wait` needs `ack` eventually, but the environment need never give it"
    );
}

#[test]
fn a_situation_that_cannot_be_shown_is_still_mentioned() {
    let message = headline(
        "spec S env boolean a; sys boolean x;\n\
         pattern P(p, q) { var boolean s; alw s -> !next(p); alw !s -> q; }\n\
         gar one: P(a, x);\ngar two: alw !x;",
    );
    assert!(message.contains("in some situation"), "{message}");
}

#[test]
fn long_statements_are_called_by_their_lines() {
    check(
        "spec S\nenv boolean theButtonIsPressed;\nenv boolean theDoorIsOpen;\nsys boolean theMotorRuns;
guarantee\n  G theButtonIsPressed -> next(theMotorRuns);\nguarantee\n  G theDoorIsOpen -> next(!theMotorRuns);",
        expect![[r#"
            conflict[next(!theMotorRuns)]: line 6 needs `theMotorRuns` and line 8 needs `!theMotorRuns` at step 1, after `theButtonIsPressed & theDoorIsOpen`
              this needs `!theMotorRuns` at step 1
              this leads there:
              step                0  1
              theButtonIsPressed  1
              theDoorIsOpen       1
              theMotorRuns           clash
              nothing rules out such inputs, so the spec has no implementation
              the warning that `theMotorRuns` is open is held back until this is mended
              [next(theMotorRuns)]: this needs `theMotorRuns` at step 1
        "#]],
    );
}

#[test]
fn the_implications_of_a_big_operator_share_one_warning() {
    let text = "inputs r[2]\noutputs g[2]\nforall i in 0..1: (G F r[i] -> G F g[i])";
    let all = diagnostics(&Fixture::new(text).view());
    let messages = Vec::from_iter(all.iter().map(|it| it.full_message()));
    expect![[r#"
        this implication fixes nothing: while its premise can still fail later, it requires nothing yet
        it leaves `g[0]` and `g[1]` open at every step"#]].assert_eq(&messages.join("\n"));
}

#[test]
fn errors_have_short_headlines_and_no_message_stands_twice() {
    let mut errors = 0;
    for (_, text) in random::specs(0..90) {
        let all = diagnostics(&Fixture::new(&text).view());
        for (at, it) in all.iter().enumerate() {
            let is_same =
                |other: &&Diagnostic| other.range == it.range && other.message == it.message;
            assert_eq!(all[..at].iter().find(is_same), None, "{text}");
            if it.severity == Severity::Error {
                let is_plain = !it.message.contains('…') && !it.message.contains(", then");
                assert!(fits_headline(&it.message) && is_plain, "{}", it.message);
                errors += 1;
            }
        }
    }
    assert!(errors >= 20, "{errors}");
}

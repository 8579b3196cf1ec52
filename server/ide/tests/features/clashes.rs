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
        expect![],
    );
}

#[test]
fn two_parts_of_one_statement_clash() {
    check("inputs r\noutputs g\npulse: G(r -> !g & X g)", expect![]);
    check("inputs r\noutputs g\nboth: G((g & r -> X g) & (r -> g) & (Y r -> !g))", expect![]);
}

#[test]
fn a_rule_that_only_triggers_another_is_background() {
    check(
        "inputs heat, go\noutputs fault, motor\nsense: G(fault <-> heat)
stop: G(fault -> !motor)\ndrive: G(go -> motor)",
        expect![],
    );
}

#[test]
fn arithmetic_is_told_by_values() {
    check(
        "inputs up, hold\noutputs n: 0..7\nn = 2\ninc: G(up -> n' = n + 1)\nkeep: G(hold -> n' = n)",
        expect![],
    );
}

#[test]
fn a_guarantee_about_inputs_fails_whatever_the_outputs_are() {
    check("inputs r, s\noutputs g\nG g\nwrong: G(r -> X !s)", expect![]);
}

#[test]
fn a_choice_of_the_system_makes_the_clash_an_example() {
    check(
        "inputs r\noutputs p, q\na: G(p & r -> X q)\nb: G(!p & r -> X q)\nc: G(Y r -> !q)",
        expect![],
    );
}

#[test]
fn independent_conflicts_come_together_and_other_outputs_keep_their_warnings() {
    check(
        "inputs a, b, c\noutputs p, q, tied, apart\nG(a -> p)\nG(b -> !p)\nG(c -> q)\nG(b -> !q)
G(p -> tied)\nG(a -> apart)",
        expect![],
    );
}

#[test]
fn a_goal_that_is_never_reached_leads_where_no_step_clashes() {
    check("inputs r\noutputs g\nlive: G F g\nonly: G(g -> r)", expect![]);
    check("inputs r\noutputs g\nserve: G(r -> F g)\nlate: G(g -> X r)", expect![]);
}

#[test]
fn long_statements_are_called_by_their_lines() {
    check(
        "spec S\nenv boolean theButtonIsPressed;\nenv boolean theDoorIsOpen;\nsys boolean theMotorRuns;
guarantee\n  G theButtonIsPressed -> next(theMotorRuns);\nguarantee\n  G theDoorIsOpen -> next(!theMotorRuns);",
        expect![],
    );
}

#[test]
fn the_implications_of_a_big_operator_share_one_warning() {
    let text = "inputs r[2]\noutputs g[2]\nforall i in 0..1: (G F r[i] -> G F g[i])";
    let all = diagnostics(&Fixture::new(text).view());
    let messages = Vec::from_iter(all.iter().map(|it| it.full_message()));
    expect![].assert_eq(&messages.join("\n"));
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

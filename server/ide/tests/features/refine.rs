//! Explain, repair, accept.

use expect_test::{Expect, expect};
use ltlskel_hir::Options;
use ltlskel_ide::{Source, diagnostics_at, hover};
use ltlskel_model::{Analysis, Question};
use ltlskel_syntax::{Dialect, Fix, TextRange, TextSize};

use crate::diagnostics::check;
use crate::{ARBITER, Fixture};

const LATCH: &str = "inputs set\noutputs q, copy\nG(X q <-> (q | set))\nG(copy <-> q)\n";

/// The fixes on the first mention of `word`.
fn fixes(fixture: &Fixture, word: &str) -> Vec<Fix> {
    let start = TextSize::try_from(fixture.source.text().find(word).unwrap()).unwrap();
    let found = diagnostics_at(&fixture.view(), TextRange::empty(start));
    found.into_iter().flat_map(|it| it.fixes).collect()
}

fn check_titles(text: &str, word: &str, expected: Expect) {
    let titles = fixes(&Fixture::new(text), word).into_iter().map(|fix| fix.title + "\n");
    expected.assert_eq(&titles.collect::<String>());
}

fn after_first(fixture: &Fixture, word: &str) -> String {
    let (mut text, edit) =
        (fixture.source.text().to_owned(), fixes(fixture, word).remove(0).edits.remove(0));
    text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    text
}

#[test]
fn a_latch_has_one_choice_and_its_copy_has_none() {
    check(
        Fixture::new(LATCH),
        expect![[r#"
            open-output[q]: `q` has no initial value
              it may then be true or false
              `copy` follows, and has no choice of its own
              [G(X q <-> (q | set))]: leaves a choice
              [G(copy <-> q)]: leaves a choice
            open-output[copy]: `copy` has no choice of its own: it follows `q`
              [q]: the warning is here
        "#]],
    );
    check_titles(
        LATCH,
        "q,",
        expect![[r#"
            Give `q` the initial value false: !q
            Give `q` the initial value true (`q` is then always true): q
            Accept `q` as open in this situation: allow open q when !Y true
            Accept `q` as open at any step: allow open q
        "#]],
    );
}

#[test]
fn a_follower_warns_once_its_root_is_accepted() {
    check(Fixture::new(&format!("{LATCH}allow open q")), expect![""]);
}

#[test]
fn situations_in_words() {
    let mut notes = String::new();
    for rule in [
        "G(r -> g)",
        "G(r -> X g)",
        "G(r & c -> X g)",
        "G X g",
        "g",
        "g & X g",
        "G(r -> G g)",
        "G(g -> Y Y r)",
        "G(g -> c & Y r)",
        "G(r -> (g W c))",
        "G X X g & (r -> X g) & g",
        "G(c & Y true -> g) & G(r -> X g)",
        "timing moore; !g & G(r -> X g)",
    ] {
        let fixture = Fixture::new(&format!("inputs r, c; outputs g; {rule}"));
        let found = ltlskel_ide::diagnostics(&fixture.view());
        notes += &format!("{rule}: {}\n", found.last().unwrap().message);
    }
    expect![[r#"
        G(r -> g): nothing decides `g` when `!r`
        G(r -> X g): nothing decides `g` at step 0, or after a step with `!r`
        G(r & c -> X g): nothing decides `g` at step 0, or after a step with `!(r & c)`
        G X g: `g` has no initial value
        g: nothing decides `g` after step 0
        g & X g: nothing decides `g` at step 2 of this example
        G(r -> G g): nothing decides `g` when `!O r`
        G(g -> Y Y r): nothing decides `g` after a step with `Y r`
        G(g -> c & Y r): nothing decides `g` after a step with `r` when `c`
        G(r -> (g W c)): nothing decides `g` after a step with `!g` when `!r | c`, for example
        G X X g & (r -> X g) & g: nothing decides `g` at step 1 of this example
        G(c & Y true -> g) & G(r -> X g): nothing decides `g` at step 0, or after a step with `!r` when `!c`
        timing moore; !g & G(r -> X g): nothing decides `g` after a step with `!r`
    "#]].assert_eq(&notes);
}

#[test]
fn the_arbiter_can_be_repaired_in_three_ways() {
    check_titles(
        ARBITER,
        "g1",
        expect![[r#"
            Make `g1` false and make `g2` true: clear_g1: G(!r1 -> X !g1 & X g2)
            Make `g1` false and make `g2` false (`g2` is then always false): clear_g1: G(!r1 -> X !g1 & X !g2)
            Make `g1` true and make `g2` false (`g2` is then always false): set_g1: G(!r1 -> X g1 & X !g2)
            Make `g1` false: clear_g1: G(!r1 -> X !g1)
            Make `g2` true: set_g2: G(!r1 -> X g2)
            Accept `g1` and `g2` as open in this situation: allow open g1, g2 when Y !r1
            Accept `g1` and `g2` as open at any step: allow open g1, g2
        "#]],
    );
}

#[test]
fn a_choice_that_depends_on_earlier_outputs() {
    let text = "inputs car, timeout\noutputs red\noutputs green, yellow\n\
        G((red | green | yellow) & !(red & green) & !(red & yellow) & !(green & yellow))\n\
        red; G(red & !car -> X red); G(red & car -> X green); G(green & car & !timeout -> X green)\n\
        G(green & timeout -> X yellow); G(yellow -> X red)\n";
    check_titles(
        text,
        "red\n",
        expect![[r#"
            Stay in `green`: G(green & !car & !timeout -> X green)
            Go to `red`: G(green & !car & !timeout -> X red)
            Go to `yellow`: G(green & !car & !timeout -> X yellow)
            Accept `red`, `green` and `yellow` as open in this situation: allow open red, green, yellow when Y(green & !car & !timeout)
            Accept `red`, `green` and `yellow` as open at any step: allow open red, green, yellow
        "#]],
    );
}

#[test]
fn never_granting_is_no_fix_for_liveness() {
    check_titles(
        "inputs r; outputs g; G(r -> F g)",
        "g;",
        expect![[r#"
            Make `g` true (`g` is then always true): G g
            Accept `g` as open at any step: allow open g
        "#]],
    );
}

#[test]
fn no_fix_loses_an_infinite_input_sequence() {
    // Every finite history survives `G(!r -> !g)`, but `G !r` would then have no run.
    check_titles(
        "inputs r; outputs g; G(r -> g); G F g",
        "g;",
        expect![[r#"
            Make `g` true (`g` is then always true): G(!r -> g)
            Accept `g` as open in this situation: allow open g when !r
            Accept `g` as open at any step: allow open g
        "#]],
    );
}

#[test]
fn no_fix_makes_a_realizable_spec_unrealizable() {
    // If `g` never comes, `h` has to foretell `r`. That is no conflict, but nothing implements it.
    check_titles(
        "inputs r; outputs g, h; F g | (h <-> X r)",
        "g,",
        expect![[r#"
            Make `g` true (`g` is then always true): G g
            Accept `g` as open at any step: allow open g
        "#]],
    );
}

#[test]
fn realizability_is_judged_with_the_assumptions_of_each_unit() {
    // `p` can break the first unit's assumption, but the second unit relies on none.
    let text = "inputs a; outputs p, q\n[spec_unit u0]\nassume G(G !a W (!p W q))\nG F(a <-> !q)\n\
                [spec_unit u1]\nG(!q U G q)\n";
    check_titles(
        text,
        "p,",
        expect![[r#"
            Accept `p` as open at any step: allow open p
        "#]],
    );
}

#[test]
fn a_spec_with_a_conflict_gets_fixes_that_add_none() {
    // The warning is held back once the conflict is known.
    let mut fixture = Fixture::new("inputs r, c; outputs g; G(r -> g); G(c -> !g)");
    assert_eq!(fixes(&fixture, "g;"), []);
    fixture.answers.analysis.conflicts = None;
    let titles = String::from_iter(fixes(&fixture, "g;").into_iter().map(|fix| fix.title + "\n"));
    expect![[r#"
        Make `g` false: G(!r & !c -> !g)
        Make `g` true: G(!r & !c -> g)
        Accept `g` as open in this situation: allow open g when !r & !c
        Accept `g` as open at any step: allow open g
    "#]]
    .assert_eq(&titles);
}

#[test]
fn openness_outside_an_allow_has_a_witness_and_fixes_outside_it() {
    let text = "inputs r; outputs g; G(r -> X g); allow open g when !Y true";
    check(
        Fixture::new(text),
        expect![[r#"
            open-output[g]: nothing decides `g` after a step with `!r`
              it may then be true or false
              this is outside the condition of its `allow open`
              example:
              step  0  1
              r     0
              g     0  ?
              [r]: does not apply: `r` is false
        "#]],
    );
    check_titles(
        text,
        "g;",
        expect![[r#"
            Make `g` false: G(!r -> X !g)
            Keep the last value of `g`: G(!r -> (X g <-> g))
            Make `g` true: G(!r -> X g)
            Accept `g` as open in this situation: allow open g when Y !r
            Accept `g` as open at any step: allow open g
        "#]],
    );
}

#[test]
fn an_allow_whose_coverage_is_unknown_quiets_nothing_for_sure() {
    let mut fixture = Fixture::new("inputs r; outputs g; G(r -> g); allow open g when !r");
    assert_eq!(fixture.answers.unanswered(), []);
    fixture.answers.analysis.advice = Analysis::new(1).advice;
    fixture.give_up(&[Question::Coverage]);
    assert_eq!(fixture.answers.unanswered(), [Question::Coverage]);
    check(
        fixture,
        expect![[r#"
        unanswered[g]: it is unknown whether each `allow open` covers what it should: the analysis ran past its budget of 10 s
    "#]],
    );
}

#[test]
fn an_allow_that_covers_nothing_is_flagged_and_can_be_removed() {
    let start = "inputs r\noutputs g, h\nG(r -> g)\nG(h <-> r)\n";
    let fixture = Fixture::new(&format!("{start}allow open h, g\n  allow open g when r;\n"));
    assert_eq!(
        after_first(&fixture, "h, g"),
        format!("{start}allow open g\n  allow open g when r;\n")
    );
    assert_eq!(after_first(&fixture, "when"), format!("{start}allow open h, g\n"));
    check(
        fixture,
        expect![[r#"
        unused-allow[h]: this `allow open` covers nothing: `h` is fixed at every step
        unused-allow[allow open g when r]: this `allow open` covers nothing: `g` is not open at any step where its condition holds
    "#]],
    );
}

#[test]
fn an_unused_input_can_be_removed() {
    for (inputs, rest) in
        [("inputs r, idle\n", "inputs r\n"), ("inputs idle\ninputs r\n", "inputs r\n")]
    {
        let end = "outputs g\nG(g <-> r)\n";
        assert_eq!(
            after_first(&Fixture::new(&format!("{inputs}{end}")), "idle"),
            format!("{rest}{end}")
        );
    }
}

#[test]
fn guarantees_that_add_nothing() {
    let text = "inputs r; outputs g\necho: G(g <-> r)\nG(r -> F g)\nG(g & !r -> X g)\nG(g | !g)\nagain: G(r <-> g)";
    check(
        Fixture::new(text),
        expect![[r#"
        never-triggered[G(g & !r -> X g)]: the trigger of `G(g & !r -> X g)` can never occur, given `echo`
          [echo: G(g <-> r)]: rules it out
        redundant-guarantee[G(r -> F g)]: `G(r -> F g)` adds nothing: it follows from `echo`
          [echo: G(g <-> r)]: implies it
        redundant-guarantee[G(g | !g)]: `G(g | !g)` always holds, so it requires nothing
        redundant-guarantee[again: G(r <-> g)]: `again` adds nothing: it follows from `echo`
          [echo: G(g <-> r)]: implies it
    "#]],
    );
}

#[test]
fn a_guarantee_does_not_follow_from_one_that_is_owed_less_often() {
    let text = "inputs r; outputs g\n[spec_unit a]\nassume G F r\nG g\n[spec_unit b]\nG F g\n";
    check(Fixture::new(text), expect![[""]]);
}

#[test]
fn hover_names_the_statements_that_fix_an_output() {
    let fixture = Fixture::new(ARBITER);
    let markdown =
        hover(&fixture.view(), TextSize::of("inputs r1\noutputs g1, g")).unwrap().markdown;
    let reasons = markdown.split("\n\n").skip_while(|it| !it.starts_with("Elsewhere")).take(2);
    expect![[r#"
        Elsewhere it is fixed by `mutex`, `start` and `serve`:
        - false by `start`, first at step 0
        - false by `mutex` and `serve`, first at step 1 after `r1`"#]]
    .assert_eq(&Vec::from_iter(reasons).join("\n"));
}

#[test]
fn a_fix_is_written_in_the_language_of_its_file() {
    let info = "INFO { SEMANTICS: Mealy }\nMAIN {\n  INPUTS { r[2]; }\n  OUTPUTS { g; }\n";
    let written = |sections: &str| {
        after_first(&Fixture::new(&format!("{info}{sections}}}\n")), "g;")[info.len()..].to_owned()
    };
    expect![[r#"
          ASSERT { r[0] && r[1] -> X g; }
          GUARANTEE {
            !g && G(!(r[0] && r[1]) -> X !g);
          }
        }
    "#]]
    .assert_eq(&written("  ASSERT { r[0] && r[1] -> X g; }\n"));
    expect![[r#"
          GUARANTEE {
            G(r[0] -> g); // why
            G(!r[0] -> !g);
          }
        }
    "#]]
    .assert_eq(&written("  GUARANTEE {\n    G(r[0] -> g); // why\n  }\n"));

    let part = Some(".inputs r\n.outputs g".into());
    let text = "[spec_unit u]\r\nG(r=1 -> g=1); # why\r\ngroup_order = (u);\r\n";
    let source = Source::new(text.into(), Dialect::Ltl, Options { part, ..Options::default() });
    let fixed = after_first(&Fixture::of(source), "g=1");
    assert_eq!(fixed, text.replace("group", "G(!r -> !g);\r\ngroup"));
}

#[test]
fn outputs_tied_to_an_unsplit_implication_share_its_warning() {
    let text = "inputs r; outputs g, idle, other; G(g xor idle) & (G F r -> G(r -> g)); G F other";
    check(
        Fixture::new(text),
        expect![[r#"
            unsplit-implication[(G F r -> G(r -> g))]: this implication fixes nothing: while its premise can still fail later, it requires nothing yet
              it leaves `g` and `idle` open at every step
              [G F r]: the premise
            open-output[other]: nothing decides `other` at any step
              it may then be true or false
              here only liveness binds it, by `G F other`; leaving the time open may be intended
              [G F other]: does not say at which step
        "#]],
    );
}

fn open_warnings(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    let found = ltlskel_ide::diagnostics(&fixture.view()).into_iter();
    found
        .filter(|it| it.severity <= ltlskel_render::Severity::Warning)
        .map(|it| it.message)
        .collect()
}

#[test]
fn a_condition_accepts_a_choice_given_the_outputs_that_are_chosen_first() {
    let tied = "inputs c; outputs a, b; G(!c -> (b <-> a)); allow open a";
    assert_eq!(open_warnings(tied), ["nothing decides `b` when `c`"]);
    assert!(open_warnings(&format!("{tied}; allow open b when c")).is_empty());
    let lamp = "outputs alarm, lamp; G(lamp -> alarm); G F alarm; allow open alarm; allow open lamp when alarm";
    assert!(open_warnings(lamp).is_empty());
}

#[test]
fn a_condition_on_a_follower_does_not_accept_every_choice() {
    let text =
        "outputs mode: {idle, run}, motor; G(motor <-> mode = run); allow open mode when motor";
    assert_eq!(open_warnings(text).len(), 1);
}

#[test]
fn an_accepted_monitor_does_not_excuse_what_it_watches() {
    let text = "spec S env boolean r; sys boolean x; monitor boolean m { G m = x; } gar GF m;\n\
                // ltlskel: allow open m when r\n";
    assert!(open_warnings(text).contains(&"nothing decides `x` at any step".to_owned()));
}

#[test]
fn elements_share_a_warning_only_if_they_are_open_in_the_same_way() {
    let with = |second| {
        open_warnings(&format!(
            "inputs n: 0..9; outputs g[2]; G(n != 1 -> g[0]); G(n != {second} -> g[1])"
        ))
    };
    assert_eq!((with(1).len(), with(7).len()), (1, 2));
}

#[test]
fn a_definition_that_is_dropped_from_a_statement_is_no_premise() {
    let text = "inputs a, b, c; outputs g; define d = b & c; define first(x, y) = x; G(first(a, d) & b & c -> g)";
    assert_eq!(open_warnings(text).len(), 1);
}

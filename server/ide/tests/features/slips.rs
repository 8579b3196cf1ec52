//! `constant-output`, `unused-value` and `first-step-only`, and how they are accepted.

use expect_test::{Expect, expect};
use ltlskel_ide::{Source, View, diagnostics, diagnostics_at};
use ltlskel_model::Question;
use ltlskel_syntax::{Severity, TextEdit, TextRange, TextSize};

use crate::Fixture;
use crate::diagnostics::check;

const HOLD: &str = "inputs go, stop; outputs lamp, run, lock; allow open lock\n\
    start: !run\nshow: G(lamp <-> run)\nserve: G(go & !lock & !stop -> X run)\n\
    G(X run -> run | go & !lock)\nhold: G(!run & X run -> X X run)\nhalt: G(stop -> X !run)\n";

fn tlsf(sections: &str) -> String {
    format!(
        "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }}\n\
         MAIN {{\nINPUTS {{ r; }}\nOUTPUTS {{ g; }}\n{sections}\n}}\n"
    )
}

fn spectra(statements: &str) -> String {
    format!("spec S\nenv boolean r;\nsys boolean g;\n{statements}\n")
}

/// The codes of all that is more than a hint.
fn codes(text: &str) -> Vec<&'static str> {
    let all = diagnostics(&Fixture::new(text).view());
    all.iter().filter(|it| it.severity != Severity::Hint).map(|it| it.code).collect()
}

/// Each fix of the diagnostics with `code`, with the lines that it changes and the codes that it leaves.
fn check_fixes(texts: &[&str], code: &str, expected: Expect) {
    let mut out = String::new();
    for text in texts {
        let all = diagnostics_at(&Fixture::new(text).view(), TextRange::up_to(TextSize::of(*text)));
        for fix in all.iter().filter(|it| it.code == code).flat_map(|it| &it.fixes) {
            let fixed = TextEdit::apply(&fix.edits, text);
            let new =
                Vec::from_iter(fixed.lines().filter(|&it| !text.lines().any(|old| old == it)));
            out += &format!("{}\n  {new:?} {:?}\n", fix.title, codes(&fixed));
        }
    }
    expected.assert_eq(&out);
}

#[test]
fn all_that_one_cause_rules_out_shares_a_warning() {
    check(
        Fixture::new(HOLD),
        expect![[r#"
            constant-output[run]: no implementation ever makes `run` true
              runs allow it, but the environment could then force the system to break one of `start`, `serve`, `G(X run -> run | go & !lock)`, `hold` and `halt`
              so none ever makes `lamp` true, or triggers `serve`, `G(X run -> run | go & !lock)` and `hold`
              [start: !run]: part of the cause
              [serve: G(go & !lock & !stop -> X run)]: part of the cause
              [G(X run -> run | go & !lock)]: part of the cause
              [hold: G(!run & X run -> X X run)]: part of the cause
              [halt: G(stop -> X !run)]: part of the cause
        "#]],
    );
}

#[test]
fn independent_causes_have_a_warning_each() {
    check(
        Fixture::new(
            "inputs r, s; outputs g, m: {off, slow, fast}; G(X r -> g)\n\
             G(m = fast -> X s); allow open m",
        ),
        expect![[r#"
            constant-output[g]: no implementation ever makes `g` false
              runs allow it, but the environment could then force the system to break `G(X r -> g)`
              [G(X r -> g)]: the cause
            constant-output[m]: no implementation ever sets `m` to `fast`
              runs allow it, but the environment could then force the system to break `G(m = fast -> X s)`
              so none ever triggers `G(m = fast -> X s)`
              [G(m = fast -> X s)]: the cause
        "#]],
    );
}

/// The headline, the notes and the help of the first diagnostic.
fn first_message(text: &str) -> String {
    let first = diagnostics(&Fixture::new(text).view()).swap_remove(0);
    format!("{}\n{}", first.full_message(), first.help.as_deref().unwrap_or_default())
}

#[test]
fn accepting_one_dead_output_does_not_hide_another() {
    let pump = "inputs stop; outputs idle, bolus, flush, motor; allow open idle, motor\n\
        rest: G(idle -> !motor); stops: G(stop -> X idle)\n\
        blen: G(bolus -> X X motor); flen: G(flush -> X X X motor)\n";
    let both = first_message(pump);
    assert!(both.contains("for much the same reason, none ever makes `flush` true"), "{both}");
    for (accepted, left) in [("bolus", "`flush` true"), ("flush", "`bolus` true")] {
        let message = first_message(&format!("{pump}allow constant {accepted}"));
        assert!(message.contains(left) && !message.contains(accepted), "{message}");
    }
    assert_eq!(codes(&format!("{pump}allow constant bolus, flush")), [""; 0]);
    let one = "inputs r, s; outputs g, h; G(X r -> g) & G(X s -> !h); allow constant g";
    assert!(first_message(one).starts_with("no implementation ever makes `h` true"));
}

#[test]
fn what_is_avoided_is_reported_before_its_cause() {
    let mut fixture = Fixture::new(HOLD);
    let job = crate::Job {
        spec: (*fixture.answers.spec).clone(),
        request: fixture.answers.request.clone(),
        time: std::time::Duration::from_secs(1000),
        memory_mib: 2048,
        memo: Default::default(),
    };
    let first = std::sync::OnceLock::new();
    ltlskel_engine::analyse(&job, ltlskel_engine::Tuning::ALL, &|report| {
        if let crate::Report::Answer(ltlskel_model::Event::Unreached(unreached)) = report {
            first.get_or_init(|| unreached);
        }
    });
    fixture.give_up(&[Question::Unreached]);
    fixture.answers.analysis.unreached = first.into_inner();
    let shown = diagnostics(&fixture.view());
    let warnings = Vec::from_iter(shown.iter().filter(|it| it.code == "constant-output"));
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].notes[0].ends_with("break a guarantee"), "{:?}", warnings[0]);
}

#[test]
fn one_rule_of_several_is_not_called_by_the_name_of_all() {
    let message = first_message(
        "inputs a, s; outputs g, k; allow open g, k; both: G(g & s -> X a) & G(a -> k)",
    );
    assert!(
        message.starts_with("no implementation ever triggers this rule of `both`"),
        "{message}"
    );
}

#[test]
fn a_possible_initial_condition_does_not_hide_a_gap() {
    let text = "inputs sw, off; outputs lamp; lamp <-> sw; G(sw & !off -> X lamp)";
    assert_eq!(codes(text), ["first-step-only", "open-output"]);
}

#[test]
fn the_help_can_be_followed_as_written() {
    let message = first_message("inputs a; outputs g; late: X(a -> g)");
    assert!(message.starts_with("`late` applies only once"), "{message}");
    assert!(message.contains("write `G(…)` around it"), "{message}");
}

#[test]
fn only_the_symptoms_of_a_missing_alw_are_dropped() {
    let index = "spec S env Int(0..3) i; env boolean a; sys boolean[2] y; gar q: a -> y[i];";
    assert!(codes(index).contains(&"nonstandard-spectra"));
    assert!(!codes(&spectra("asm r -> PREV(g);")).contains(&"nonstandard-spectra"));
}

#[test]
fn a_trigger_can_be_avoided_though_every_value_occurs() {
    check(
        Fixture::new("inputs r, s; outputs g; allow open g; risky: G(g & s -> X r)"),
        expect![[r#"
            constant-output[g & s]: no implementation ever triggers `risky`
              runs allow it, but the environment could then force the system to break `risky`
              [risky: G(g & s -> X r)]: the cause
        "#]],
    );
}

#[test]
fn unused_values_are_mentioned_but_not_those_of_a_wide_range() {
    check(
        Fixture::new(
            "inputs r; outputs m: {a, b, c}, n: 0..7, wide: 0..255\n\
             G(r -> m = a & n = 0 & wide = 0); G(!r -> m = b & n = 1 & wide = 1)",
        ),
        expect![[r#"
            unused-value[m]: no run ever sets `m` to `c`
            unused-value[n]: no run ever sets `n` to any value in `2..7`
        "#]],
    );
}

#[test]
fn an_avoided_value_is_accepted_in_each_language() {
    let (tlsf, spectra) = (tlsf("ASSERT { X r -> g; }"), spectra("gar G next(r) -> g;"));
    let trigger = "inputs r, s; outputs g\nG(g & s -> X r)\nallow open g\n";
    check_fixes(
        &[HOLD, trigger, &tlsf, &spectra],
        "constant-output",
        expect![[r#"
        Accept that this never happens: allow constant run
          ["allow constant run"] []
        Accept that this never happens: allow constant g
          ["allow constant g"] []
        Accept that this never happens: // ltlskel: allow constant g
          ["// ltlskel: allow constant g"] []
        Accept that this never happens: // ltlskel: allow constant g
          ["// ltlskel: allow constant g"] []
    "#]],
    );
}

#[test]
fn a_rule_without_g_takes_the_place_of_the_open_output() {
    check(
        Fixture::new(
            "inputs smoke, r; outputs fan, lamp, g, other\n\
             smoke <-> fan; G(lamp <-> fan); vent: H(Y r -> g)",
        ),
        expect![[r#"
            first-step-only[smoke <-> fan]: this rule applies at step 0 only: it has no `G`
              that may be why `fan` and `lamp` are open
            first-step-only[H(Y r -> g)]: `vent` applies at step 0 only: `H` looks back from there, not ahead
              that may be why `g` is open
            open-output[other]: `other` is never constrained: no statement mentions it
        "#]],
    );
}

#[test]
fn these_lack_their_g() {
    for rules in [
        "r <-> g",
        "start_motor: r -> g",
        "!h; r -> g; n = 0 | r",
        "r -> X g",
        "r -> F g",
        "!r | F g",
        "r -> g U h",
        "g -> X !g",
        "n' = n + 1",
        "n = 0 | r",
        "H !g",
        "g <-> Y r",
        "!(g & h); G(r -> X g)",
        "!g & !h; !(g & h); G(X g <-> r); G(X h <-> !r)",
        "!g & (r -> X g)",
        "r -> g; allow open g",
        "assume r -> X !r",
        "forall i in 0..3: n = i -> X g",
    ] {
        let text = format!("inputs r; outputs g, h, n: 0..3; {rules}");
        assert!(codes(&text).contains(&"first-step-only"), "{rules}");
    }
}

#[test]
fn these_are_meant_as_they_stand() {
    let ltl = [
        "!g",
        "!g & n = 0",
        "!(g | h)",
        "n < 2",
        "G[0..2] !g",
        "X(!g & h)",
        "F[0..3] (g & h)",
        "F g",
        "!g W r",
        "!g U (r & h)",
        "r -> G g",
        "G F r -> G F g",
        "F r -> F g",
        "!Y true -> (r -> g)",
        "!h & (r -> g)",
        "r -> g; G(X g <-> r)",
        "r -> g; G(Y true -> (g <-> Y r))",
        "r -> g; G(r <-> g)",
        "!g; r <-> X g; G(X X g <-> r)",
        "assume !r",
        "init: g <-> r; G(r -> X g)",
        "start: g ^ h",
        "g ^ h; G(r -> X g); G(g ^ h)",
        "g ^ h; G(r -> X g); G(r -> X !h); allow open g, h",
        "n = 0; g | h; g <-> r; G(r -> X g)",
        "g | h; G X (g | h)",
        "g -> X g; X X G(g <-> r)",
        "assume r & X G !r; r -> F g",
    ];
    let ltl = ltl.map(|rules| format!("inputs r; outputs g, h, n: 0..3; {rules}"));
    let others = [
        tlsf("PRESET { r -> g; }"),
        tlsf("INITIALLY { r -> X r; } ASSERT { r -> g; }"),
        spectra("gar ini r -> g;"),
        spectra("gar g <-> r; gar G next(g) <-> r;"),
    ];
    for text in ltl.iter().chain(&others) {
        assert!(!codes(text).contains(&"first-step-only"), "{text}");
    }
}

#[test]
fn spectra_has_one_warning_for_a_next_without_alw() {
    assert_eq!(codes(&spectra("gar !g; gar r <-> next(g);"))[0], "first-step-only");
    assert!(!codes(&spectra("gar !g; gar r <-> next(g);")).contains(&"nonstandard-spectra"));
}

#[test]
fn the_fixes_are_in_the_language_of_the_text() {
    let ltl = ["r <-> g", "same: (r <-> g)", "H(g <-> Y r)", "!g & (X g <-> r)", "H g <-> r"];
    let ltl = ltl.map(|rules| format!("inputs r; outputs g\n{rules}\n"));
    let others =
        [tlsf("GUARANTEE { r <-> g; }"), spectra("gar same: r <-> g;"), spectra("gar H(r <-> g);")];
    let texts = Vec::from_iter(ltl.iter().chain(&others).map(String::as_str));
    check_fixes(
        &texts,
        "first-step-only",
        expect![[r#"
            Apply it at every step, with `G`
              ["G(r <-> g)"] []
            Accept that it applies at step 0 only: allow initial g
              ["allow initial g"] ["open-output"]
            Apply it at every step, with `G`
              ["same: G(r <-> g)"] []
            Accept that it applies at step 0 only: allow initial g
              ["allow initial g"] ["open-output"]
            Apply it at every step, with `G`
              ["G(g <-> Y r)"] []
            Accept that it applies at step 0 only: allow initial g
              ["allow initial g"] ["open-output"]
            Apply it at every step, with `G`
              ["!g & G(X g <-> r)"] []
            Accept that it applies at step 0 only: allow initial g
              ["allow initial g"] ["open-output"]
            Apply it at every step, with `G`
              ["G(H g <-> r)"] ["conflict"]
            Accept that it applies at step 0 only: allow initial g
              ["allow initial g"] ["open-output"]
            Apply it at every step, with `G`
              ["GUARANTEE { G(r <-> g); }"] []
            Accept that it applies at step 0 only: // ltlskel: allow initial g
              ["// ltlskel: allow initial g"] ["open-output"]
            Apply it at every step, with `alw`
              ["gar same: alw r <-> g;"] []
            Mark it as an initial condition: ini
              ["gar same: ini r <-> g;"] ["open-output"]
            Accept that it applies at step 0 only: // ltlskel: allow initial g
              ["// ltlskel: allow initial g"] ["open-output"]
            Apply it at every step, with `alw`
              ["gar alw (r <-> g);"] []
            Mark it as an initial condition: ini
              ["gar ini H(r <-> g);"] ["open-output"]
            Accept that it applies at step 0 only: // ltlskel: allow initial g
              ["// ltlskel: allow initial g"] ["open-output"]
        "#]],
    );
}

#[test]
fn an_acceptance_that_covers_nothing_is_reported_once_that_is_known() {
    let text =
        "inputs r; outputs g, h\nG(X r -> g); G(h <-> r)\nallow constant g, h\nallow initial r\n";
    check_fixes(
        &[text],
        "unused-allow",
        expect![[r#"
        Remove `h` from this `allow constant`
          ["allow constant g"] ["unused-allow"]
        Remove this `allow initial`
          [] ["unused-allow"]
    "#]],
    );
    let mut unknown = Fixture::new(text);
    unknown.give_up(&[Question::Unreached]);
    unknown.answers.analysis.unreached = None;
    check(
        unknown,
        expect![[r#"
        unused-allow[allow initial r]: this `allow initial` covers nothing: `r` is in no rule that seems to lack its `G`
        unanswered[g]: it is unknown whether implementations reach all the values that runs allow for `g`
    "#]],
    );
}

#[test]
fn signals_may_be_named_like_the_new_words() {
    let text =
        "inputs initial; outputs constant\nG(X initial -> constant)\nallow constant constant\n";
    assert_eq!(codes(text), [""; 0]);
    assert_eq!(
        codes(
            "inputs initial; outputs constant\nallow open constant when initial\nG(constant -> initial)"
        ),
        [""; 0]
    );
}

#[test]
fn the_warning_stays_while_an_edit_is_analysed() {
    let before = Fixture::new("inputs r; outputs g; r <-> g");
    let after: Source = before.source.with_text("inputs r; outputs g; !r <-> g".into());
    let shown = diagnostics(&View::new(&after, None, Some(&before.answers)));
    assert_eq!(Vec::from_iter(shown.iter().map(|it| it.code)), ["first-step-only"]);
}

#[test]
fn renaming_reaches_an_acceptance_but_not_its_keyword() {
    let rename = crate::rename::check;
    rename(
        "outputs $0initial; G initial; allow initial initial",
        "g",
        expect!["outputs g; G g; allow initial g"],
    );
    rename(
        "spec S sys boolean $0g; gar g; // ltlskel: allow constant g",
        "h",
        expect!["spec S sys boolean h; gar h; // ltlskel: allow constant h"],
    );
}

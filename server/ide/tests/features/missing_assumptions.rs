//! The quick fixes of an unrealizable spec and of a conflict.

use expect_test::{Expect, expect};
use ltlskel_ide::diagnostics_at;
use ltlskel_syntax::{TextEdit, TextRange, TextSize};

use crate::Fixture;

/// The title of each fix, and the text after the first. Each must make the spec realizable.
fn check(text: &str, expected: Expect) {
    let everywhere = TextRange::up_to(TextSize::of(text));
    let mut errors = diagnostics_at(&Fixture::new(text).view(), everywhere);
    errors.retain(|it| matches!(it.code, "unrealizable" | "conflict"));
    let (fixes, mut out) = (&errors[0].fixes, String::new());
    for fix in fixes {
        let after = Fixture::new(&TextEdit::apply(&fix.edits, text));
        assert_eq!(after.answers.analysis.is_realizable(), Some(true));
        out += &format!("{}\n", fix.title);
    }
    out.extend(fixes.first().map(|fix| TextEdit::apply(&fix.edits, text)));
    expected.assert_eq(&out);
}

#[test]
fn a_conflict_gets_an_invariant_above_the_guarantees_and_their_comment() {
    check(
        "inputs up, down\noutputs motor\n\n// The motor.\nrise: G(up -> motor)\nfall: G(down -> !motor)\n",
        expect![[r#"
            Make the spec realizable: assume safe_up_down: G !(up & down)
            inputs up, down
            outputs motor

            assume safe_up_down: G !(up & down)
            // The motor.
            rise: G(up -> motor)
            fall: G(down -> !motor)
        "#]],
    );
}

#[test]
fn justice_goes_below_the_other_assumptions() {
    check(
        "inputs r, ready\noutputs g\nassume calm: !r // at first\nG(r -> F g)\nG(g -> ready)\n",
        expect![[r#"
            Make the spec realizable: assume fair_ready: G F ready
            inputs r, ready
            outputs g
            assume calm: !r // at first
            assume fair_ready: G F ready
            G(r -> F g)
            G(g -> ready)
        "#]],
    );
}

#[test]
fn a_rule_about_the_next_input_names_values() {
    check(
        "inputs door: {shut, ajar, wide}\noutputs move\nG(door = shut -> X move)\nG(door = wide -> !move)\n",
        expect![[r#"
            Make the spec realizable: assume step_door: G(door = shut -> X(door != wide))
            Make the spec realizable: assume step_door: G(door = shut -> X(door = shut))
            inputs door: {shut, ajar, wide}
            outputs move
            assume step_door: G(door = shut -> X(door != wide))
            G(door = shut -> X move)
            G(door = wide -> !move)
        "#]],
    );
}

#[test]
fn one_fix_adds_two_assumptions_in_spectra() {
    check(
        "spec T\nenv boolean carA;\nenv boolean carB;\nsys boolean greenA;\nsys boolean greenB;\n\
         gar alw !(greenA & greenB);\ngar alwEv carA & greenA;\ngar alwEv carB & greenB;\n",
        expect![[r#"
            Make the spec realizable: asm fair_carA: alwEv carA; asm fair_carB: alwEv carB;
            spec T
            env boolean carA;
            env boolean carB;
            sys boolean greenA;
            sys boolean greenB;
            asm fair_carA: alwEv carA;
            asm fair_carB: alwEv carB;
            gar alw !(greenA & greenB);
            gar alwEv carA & greenA;
            gar alwEv carB & greenB;
        "#]],
    );
}

#[test]
fn tlsf_gets_a_new_section_and_a_new_entry() {
    check(
        "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy,Strict TARGET: Mealy }\nMAIN {\n  \
         INPUTS { r[2]; ready; }\n  OUTPUTS { g; h; }\n  ASSUME {\n    G F r[0];\n  }\n  \
         ASSERT { r[0] -> g; r[1] -> !g; h -> ready; }\n  GUARANTEE { G F h; }\n}\n",
        expect![[r#"
            Make the spec realizable: REQUIRE { !(r[0] && r[1]); } ASSUME { G F ready; }
            INFO { TITLE: "" DESCRIPTION: "" SEMANTICS: Mealy,Strict TARGET: Mealy }
            MAIN {
              INPUTS { r[2]; ready; }
              OUTPUTS { g; h; }
              ASSUME {
                G F r[0];
                G F ready;
              }
              REQUIRE {
                !(r[0] && r[1]);
              }
              ASSERT { r[0] -> g; r[1] -> !g; h -> ready; }
              GUARANTEE { G F h; }
            }
        "#]],
    );
}

#[test]
fn nothing_is_offered_where_only_a_dead_trigger_would_help() {
    check("inputs r\noutputs g\nG(r -> g)\nG(r -> !g)\n", expect![""]);
}

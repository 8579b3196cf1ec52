//! Writing a spec in another language.

use expect_test::expect;
use ltlskel_hir::{ConvertError, Options, to_formula, to_ltl, to_tlsf};

use crate::{contract, reading, spec, tlsf};

fn as_ltl(text: &str) -> String {
    let reading = reading(text, &Options::default());
    to_ltl(&reading.spec.unwrap(), &reading.map).unwrap()
}

const UNITS: &str = "inputs a, b\noutputs g\nassume !a\n[spec_unit x]\nassume GFa\nGFg\n\
                     [spec_unit y]\nassume GFb\nGF!g";

#[test]
fn our_own_language_survives_whole() {
    let text = "inputs \"a b\"\noutputs assume, g\ntiming moore\nassume fair: GF \"a b\"\n\
                guarantee assume U g\nlast: G(g -> Y assume)\nallow open g when O \"a b\"";
    expect![[r#"
        inputs "a b"
        outputs assume, g
        timing moore

        assume fair: G F "a b"
        guarantee assume U g
        last: G(g -> Y assume)
        allow open g when O "a b"
    "#]]
    .assert_eq(&as_ltl(text));
    assert_eq!(spec(&as_ltl(text)), spec(text));
}

#[test]
fn preset_and_strict_semantics_become_a_unit() {
    let main = "INPUTS { r; } OUTPUTS { g; } INITIALLY { !r } PRESET { !g } REQUIRE { r -> X !r } \
                ASSERT { r -> X g } GUARANTEE { G F !g }";
    let text = tlsf("", main).replace("SEMANTICS: Mealy", "SEMANTICS: Mealy,Strict");
    expect![[r#"
        inputs r
        outputs g

        assume !r
        !g
        (r -> X g) W !(r -> X !r)

        [spec_unit u1]
        assume G(r -> X !r)
        G F !g
    "#]]
    .assert_eq(&as_ltl(&text));
    assert_eq!(contract(&spec(&as_ltl(UNITS))), contract(&spec(UNITS)));
}

#[test]
fn units_keep_their_runs_and_contract_in_tlsf() {
    let converted = to_tlsf(&spec(UNITS), &Default::default(), "units", None).unwrap();
    expect![[r#"
        INFO {
          TITLE:       "units"
          DESCRIPTION: "Converted by ltlskel"
          SEMANTICS:   Mealy
          TARGET:      Mealy
        }

        MAIN {
          INPUTS {
            a;
            b;
          }
          OUTPUTS {
            g;
          }
          INITIALLY {
            !a;
          }
          PRESET {
            (G F a) -> (G F g);
            (G F b) -> (G F !g);
          }
          ASSUME {
            G F a;
            G F b;
          }
        }
    "#]]
    .assert_eq(&converted.result);
    assert_eq!(contract(&spec(&converted.result)), "!a -> ((G F a -> G F g) & (G F b -> G F !g))");
    assert!(converted.notes.is_empty());
}

#[test]
fn what_tlsf_lacks_is_rewritten_or_noted() {
    let text =
        "inputs \"a b\", a_b\noutputs MIN\nassume G a_b\n(\"a b\" xor a_b) M Y MIN\nallow open MIN";
    let converted = to_tlsf(&spec(text), &Default::default(), "\"", None).unwrap();
    expect![[r#"
        G a_b -> (Y s_MIN U (!(a_b_2 <-> a_b) & Y s_MIN))
        `allow open` is left out; it only quiets warnings, and is no part of the contract
        past operators are an extension of TLSF 1.1, which not every tool reads
        `a b` is not a name there, and becomes `a_b_2`
        `MIN` is not a name there, and becomes `s_MIN`"#]]
    .assert_eq(&format!("{}\n{}", contract(&spec(&converted.result)), converted.notes.join("\n")));
}

#[test]
fn one_formula_is_the_contract_and_says_what_it_loses() {
    let converted =
        to_formula(&spec("inputs Go\noutputs g\ntiming moore\nassume GF Go\nG(Go -> X g & !g)"));
    expect![[r#"
        Converted {
            result: OneFormula {
                formula: "(G F \"Go\") -> (G(\"Go\" -> ((X g) & !g)))",
                inputs: [
                    "Go",
                ],
                outputs: [
                    "g",
                ],
            },
            notes: [
                "the formula is the same contract, but runs of it may break the assumptions, so it has another skeleton; `--split-implication` reads its premises as assumptions again",
                "a formula cannot say that the timing is `moore`: give ltlsynt `--semantics=moore`",
            ],
        }
    "#]].assert_debug_eq(&converted.unwrap());
    assert_eq!(to_formula(&spec("outputs g\nG Y g")), Err(ConvertError::PastOperators));
}

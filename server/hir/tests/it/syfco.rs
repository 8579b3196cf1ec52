//! TLSF means what it means to syfco, and what syfco refuses gets an error or a warning.

use expect_test::expect;
use ltlskel_hir::{Options, to_tlsf};
use ltlskel_model::Timing;

use crate::{apply, check, codes, formulas, reading, spec, tlsf};

const ENUMS: &str = "enum mode = OFF: 00 ON: 01, 1*; enum side = LEFT: 0* RIGHT: 1*;";

fn text(definitions: &str, formula: &str) -> String {
    tlsf(definitions, &format!("OUTPUTS {{ p; q; bus[2]; }} GUARANTEE {{ {formula} }}"))
}

#[track_caller]
fn assert_means(definitions: &str, formula: &str, meant: &str) {
    let text = text(definitions, formula);
    assert_eq!(codes(&text, &Options::default()), [""; 0], "{text}");
    assert_eq!(formulas(&spec(&text)), [meant]);
}

#[test]
fn comparing_signals_is_an_error_whose_fix_keeps_the_grouping() {
    check(
        &text("", "p == q; p != q"),
        expect![[r#"
        evaluation at «p == q»: `==` cannot compare signals or formulas; write `<->`
          fix: Write `<->`
        evaluation at «p != q»: `!=` cannot compare signals or formulas; write `!(… <-> …)`
          fix: Write `!(… <-> …)`
    "#]],
    );
    for (wrong, meant) in [
        ("p == q", "p <-> q"),
        ("(p EQ q) -> p", "(p <-> q) -> p"),
        ("p && bus[0] == q", "p & (bus_0 <-> q)"),
        ("X p /= true", "X !(p <-> true)"),
        ("same(p, X q)", "p <-> X q"),
    ] {
        let text = text("same(x, y) = x == y;", wrong);
        let problems = reading(&text, &Options::default()).problems;
        assert_eq!(formulas(&spec(&apply(&text, &problems[0].fixes[0]))), [meant]);
    }
}

#[test]
fn no_expression_of_the_wrong_type_has_a_value() {
    for formula in [
        "p == 1",
        "p == {1}",
        "{1} == true",
        "{1} == {p}",
        "p IN {0, 1}",
        "1 IN {p}",
        "bus IN {OFF, ON}",
        "SIZE {1, p} == 2",
        "SIZE ({1} CUP {p}) == 2",
        "SIZE ({1} SETMINUS {p}) == 1",
        "(SUM[i IN {0}] p)",
        "X[(&&[i IN {0}] 2)] p",
        "((+)[i IN {0}] p)",
    ] {
        assert_eq!(codes(&text(ENUMS, formula), &Options::default()), ["evaluation"], "{formula}");
    }
    assert_eq!(codes(&text("", "p -> otherwise"), &Options::default()), ["syntax"]);
}

#[test]
fn what_only_syfco_refuses_keeps_its_value_and_gets_a_warning() {
    for (definitions, formula, meant) in [
        ("", "{1} == {1}", "true"),
        ("", "true != false", "true"),
        (ENUMS, "bus == OFF", "!bus_0 & !bus_1"),
        (ENUMS, "ON == LEFT", "false"),
        ("", "SIZE (CUP[0 <= i < 2] {i}) == 2", "true"),
        ("", "¬p ∧ q", "!p & q"),
        ("unused = typo;", "p", "p"),
        ("f(k) = k > 0 && 3 : q otherwise : p;", "f(0)", "p"),
        ("f(k) = k >= 0 : X p  k == 0 : p;", "f(0)", "X p"),
        ("f(k) = k >= 0 : 2  k == 0 : 1;", "X[f(0)] p", "X X p"),
    ] {
        let text = text(definitions, formula);
        assert_eq!(codes(&text, &Options::default()), ["nonstandard-tlsf"], "{text}");
        assert_eq!(formulas(&spec(&text)), [meant]);
    }
    assert_means("f(k) = k >= 0 : 1  k == 0 : 2;", "X[f(0)] p", "X p");
    assert_means("f(k) = k >= 0 : p  k == 0 : p;", "f(0)", "p");
}

#[test]
fn otherwise_holds_only_if_no_other_guard_does() {
    for guard in ["otherwise", "(otherwise)"] {
        assert_means(&format!("f(k) = {guard} : q  k == 0 : p;"), "f(0) U f(2)", "p U q");
    }
}

#[test]
fn a_guard_stops_once_it_is_decided() {
    for guard in [
        "k != 0 && 6 / k > 1",
        "!(k == 0 || 6 % k == 0)",
        "!(k != 0 -> 6 / k > 1)",
        "SIZE {} > k && MIN {} > 0",
        "&&[0 <= i < 2] (6 / (k + 1 - i) < 0)",
    ] {
        assert_means(&format!("f(k) = {guard} : p otherwise : q;"), "f(0)", "q");
    }
    assert_means("f(k) = k != 0 && 6 / k > 1 : p otherwise : q;", "f(2) U f(6)", "p U q");
    assert_means("f(x) = (x ~ y U _) : y otherwise : x;", "f(p U q)", "p");
}

#[test]
fn bounded_past_is_written_out_as_in_syfco() {
    assert_means("", "Y[n] p", "Y Y p");
    assert_means("", "O[1:2] p", "Y(p | Y p)");
    assert_means("", "H[1:n] p && q", "Y(p & Y p) & q");
    assert_means("", "H[2:1] p", "true");
}

#[test]
fn a_bus_keeps_the_name_of_a_past_operator() {
    let definitions = "f(O, k) = k == 0 : O[0]  k == 1 : O[1];";
    let main = "OUTPUTS { H[2]; } GUARANTEE { H[0] U Y[1] f(H, 1) }";
    assert_eq!(formulas(&spec(&tlsf(definitions, main))), ["H_0 U Y H_1"]);
}

#[test]
fn a_bus_may_be_declared_by_a_range() {
    let main = "OUTPUTS { a[0..n]; b[1 .. 2]; } GUARANTEE { a[2] -> X[SIZEOF b] b[1] }";
    check(
        &tlsf("", main),
        expect![[r#"
        [] -> ["a_0", "a_1", "a_2", "b_1", "b_2"], mealy
        a_2 -> X X b_1
    "#]],
    );
    check(
        &tlsf("", "OUTPUTS { a[2..0]; b[1..2]; } GUARANTEE { b[0] }"),
        expect![[r#"
        evaluation at «2..0»: the range of a bus must rise, as `0..2` does
        evaluation at «b[0]»: index 0 is outside this bus of 2 bits, which starts at 1
    "#]],
    );
}

#[test]
fn a_target_that_differs_from_the_semantics_gets_a_warning() {
    let text = text("", "p").replace("TARGET: Mealy", "TARGET: Moore");
    check(
        &text,
        expect![[r#"
        target-mismatch at «Moore»: `TARGET` is `Moore` but `SEMANTICS` is `Mealy`: the answers follow `SEMANTICS`, so `synth` builds a Mealy machine; `--timing moore` asks for a Moore machine for the same formulas
          fix: Change `TARGET` to `Mealy`
        [] -> ["p", "q", "bus_0", "bus_1"], mealy
        p
    "#]],
    );
    assert_eq!(
        codes(&text, &Options { timing: Some(Timing::Moore), ..Options::default() }),
        [""; 0]
    );
    assert_eq!(codes(&text.replace("Moore", "More"), &Options::default()), ["nonstandard-tlsf"]);
}

#[test]
fn converting_avoids_the_forms_that_syfco_gets_wrong() {
    let text = "outputs a, b, ASSERT\n!a xor b\n!(!a <-> b)\n!(!!a xor b)\na S O b\nASSERT";
    assert_eq!(
        formulas(&spec(&to_tlsf(&spec(text), &Default::default(), "", None).unwrap().result)),
        ["a <-> b", "a <-> b", "a <-> b", "O b", "s_ASSERT"]
    );
}

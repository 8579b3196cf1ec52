//! The typed language: what it reads, how it is formatted, and that older files keep their meaning.

use expect_test::expect;
use ltlskel_hir::{Document, Options, read_skeleton, to_ltl};
use ltlskel_syntax::{Dialect, TextEdit, format};

use crate::{check, check_with, codes, formulas, reading, spec, spec_with, tlsf};

#[test]
fn declarations_come_in_any_order_and_over_several_lines() {
    check(
        "inputs\n  call[N],\n  load: Load,\n  flag: bool\n\
         outputs mode: Mode, lamp: {red,\n green,}, grid[2][1]: -1..N-1\n\
         type Load = 0..2 * N\ntype Mode = {idle, red}\nparam N = 2\n\
         G(call[N-1] & flag & load > 3 -> X mode = red & lamp' != red & grid[1][0] in {-1, 1})",
        expect![[r#"
            ["call[0]", "call[1]", "load: 0..4", "flag"] -> ["mode: {idle, red}", "lamp: {red, green}", "grid[0][0]: -1..1", "grid[1][0]: -1..1"], mealy
            G((call[1] & flag & load = 4) -> (X(mode = red) & X(lamp = green) & grid[1][0] != 0))
        "#]],
    );
}

#[test]
fn comparisons_bind_tighter_than_the_logic() {
    check(
        "inputs a, n: 0..7\noutputs m: {lo, mid, hi}\n\
         X m = lo\n!n = 3 U n in 1..2\nrule: 2 < n + 1\nm in {lo, hi} -> a = 0\n\
         a & forall v in {lo, mid}: m != v | a\nexists i, j in 0..1: i < j & X[i + j] a",
        expect![[r#"
            ["a", "n: 0..7"] -> ["m: {lo, mid, hi}"], mealy
            X(m = lo)
            !(n = 3) U n in 1..2
            n > 1
            m != mid -> !a
            a & ((m != lo | a) & (m != mid | a))
            false | X a | false
        "#]],
    );
}

#[test]
fn operator_letters_may_name_values_and_signals() {
    check(
        "param W = 3\ninputs X: 0..W, Y: 0..W-1\noutputs dir: {N, E, S}, lamp: {G, R}\n\
         G(X = 1 & Y in 1..2 -> X dir = S)\nlamp = G\nX' > W - 1 U lamp = R",
        expect![[r#"
            ["X: 0..3", "Y: 0..2"] -> ["dir: {N, E, \"S\"}", "lamp: {\"G\", \"R\"}"], mealy
            G(("X" = 1 & "Y" > 0) -> X(dir = "S"))
            lamp = "G"
            X("X" = 3) U lamp = "R"
        "#]],
    );
}

#[test]
fn a_parameter_can_be_given() {
    let options = Options { params: vec![("N".into(), 3)], ..Options::default() };
    check_with(
        "param N = 1\noutputs g[N]\nforall i in 0..N-1: i > 0 -> g[i-1]",
        &options,
        expect![[r#"
            [] -> ["g[0]", "g[1]", "g[2]"], mealy
            true & g[0] & g[1]
        "#]],
    );
    check_with(
        "param M = 1\noutputs g",
        &options,
        expect![[r#"
        invalid-option at «»: there is no parameter `N`; the file has `M`
    "#]],
    );
}

#[test]
fn the_new_keywords_still_name_signals() {
    let text = "inputs A, B,\n C D\noutputs E F2 bool\nA\nB U C\nC R (A) = 1\nD\nG(E U D & X F2 -> Y D)\n\
                A: E W A + bool * D\nallow open E, F2 when D";
    let plain = spec(text);
    let keywords = ["type", "param", "define", "in", "forall", "count", "exists"];
    for shift in 0..keywords.len() {
        let names =
            ["A", "B", "C", "D", "E", "F2"].into_iter().zip(keywords.iter().cycle().skip(shift));
        let renamed = spec(&names.fold(text.to_owned(), |text, (old, new)| text.replace(old, new)));
        assert_eq!((&renamed.formulas, &renamed.statements), (&plain.formulas, &plain.statements));
        assert_eq!(renamed.allows, plain.allows);
    }
}

#[test]
fn digits_are_still_constants_where_a_formula_is_wanted() {
    let read = spec("outputs a,\n type in\n(a -> 1)=0 & (1)=0 & a=1 + 0");
    assert_eq!(formulas(&read), ["(!(a -> true) & !true & a) | false"]);
}

#[test]
fn definitions_and_count_need_no_types() {
    let text = "inputs a, b\noutputs g\ndefine any = a + b\nG(any -> g)\nG(count(a, b) <= 1)";
    let read = spec(text);
    assert!(!read.is_typed());
    assert_eq!(formulas(&read)[0], "G((a | b) -> g)");
}

#[test]
fn allow_takes_arrays_elements_and_comparisons() {
    let read =
        spec("inputs n: 0..3\noutputs g[2], h[2], m: {a, b}\nallow open g, h[1], m when n > 1");
    let outputs = read.allows.iter().map(|it| read.output(it.output).name.as_str());
    assert_eq!(outputs.collect::<Vec<_>>(), ["g[0]", "g[1]", "h[1]", "m"]);
    for condition in ["m = a", "n' = 1"] {
        let text = format!("inputs n: 0..3\noutputs m: {{a, b}}\nallow open m when {condition}");
        assert_eq!(codes(&text, &Options::default()), ["invalid-allow"]);
    }
}

#[test]
fn the_new_forms_are_formatted() {
    let text = "param  N=4\ntype Mode={ idle,busy }\ninputs call [ N ] ,load : 0 .. N - 1\noutputs m:Mode,k:-1..3\n\
                define f( a,b )=G (a->F[1 .. N - 1] b)\nG(k '=- k+1&k=0|m in{ idle })\n\
                s:forall i , j in 0..N - 2 :\nf (call[ i + 1 ],count( call )==j)\nallow open m when load>1\n";
    let formatted = TextEdit::apply(
        &format(&Document::open(text, Dialect::Ltl, &Options::default())).unwrap(),
        text,
    );
    expect![[r#"
        param N = 4
        type Mode = {idle, busy}
        inputs  call[N], load: 0..N-1
        outputs m: Mode, k: -1..3
        define f(a, b) = G(a -> F[1..N-1] b)
        G(k' = -k + 1 & k = 0 | m in {idle})
        s: forall i, j in 0..N-2:
          f(call[i+1], count(call) == j)
        allow open m when load > 1
    "#]]
    .assert_eq(&formatted);
    assert_eq!(
        format(&Document::open(formatted, Dialect::Ltl, &Options::default())),
        Ok(Vec::new())
    );
}

#[test]
fn converting_explains_the_bits() {
    let read = reading(
        "inputs n: 1..4, r[1], r_0\noutputs m: {lo, mid, hi}\nG(n > 2 & r[0] | r_0 -> m = hi)",
        &Options::default(),
    );
    expect![[r#"
        // `n` becomes the bits `n_b1 n_b0`, where 00 is `1`, and so on until 11 is `4`
        // `m` becomes the bits `m_b1 m_b0`, where 00 is `lo`, 01 is `mid`, 10 is `hi`, as is every higher code
        inputs n_b1, n_b0, r_0_, r_0
        outputs m_b1, m_b0

        G(((n_b1 & r_0_) | r_0) -> m_b1)
    "#]].assert_eq(&to_ltl(&read.spec.unwrap(), &read.map).unwrap());
}

#[test]
fn expansion_past_the_limits_is_refused() {
    for text in [
        "outputs g[1000][1000]",
        "outputs g: 0..99999999999",
        "outputs g\nforall i in 0..9999999999: g",
        "outputs g: 0..4000000000\ng * g * g > 0",
        "outputs n: 0..99999, g[40000]\nforall i in 0..99: g[n + i]",
    ] {
        assert_eq!(codes(text, &Options::default()), ["limit"], "{text}");
    }
    let wide = "outputs n: 0..65535\ndefine f(x) = x * x % 65521\n";
    let nested = format!("{wide}{}n{} = 1", "f(".repeat(500), ")".repeat(500));
    assert_eq!(codes(&nested, &Options::default()), ["limit"]);
}

#[test]
fn tlsf_can_be_read_in_values() {
    let text = tlsf(
        "enum burst = SINGLE: 00 INCR: 1*;",
        "INPUTS { r[2]; } OUTPUTS { burst b; } ASSERT { r[1] -> b == SINGLE; r[0] -> b[0]; }",
    );
    let options = Options { tlsf_values: true, ..Options::default() };
    check_with(
        &text,
        &options,
        expect![[r#"
        ["r_0", "r_1"] -> ["b: {SINGLE, \"INCR 10\", \"INCR 11\", \"01\"}"], mealy
        G(b != "01")
        G(r[1] -> b = SINGLE)
        G(r[0] -> b in {"INCR 10", "INCR 11"})
    "#]],
    );
    let map = reading(&text, &options).map;
    assert_eq!(
        [map.output_named("b_1"), map.output_named("b")],
        [spec_with(&text, &options).output_named("b"); 2]
    );
    assert!(!spec(&text).is_typed());
}

const TYPED: &str = "inputs r[1], n: -1..3\noutputs m: {lo, mid, hi}, k[1]: 0..9, g";
const TEXT: &str = "skeleton 2\ninputs r[0], n: -1..3\noutputs m: {lo, mid, hi}, k[0]: 0..9, g\nstate s\n\
    m = ? {lo, hi} when r[0] & n in 1..2, mid when !r[0] | n in {-1, 0, 3}\nk[0] = ? {1, 4..6}\ng = ?\ngoto s when n > -1";
const JSON: &str = r#"{"version": 2, "timing": "mealy", "inputs": ["r[0]", "n"], "outputs": ["m", "k[0]", "g"],
"types": {"n": {"min": -1, "max": 3}, "m": ["lo", "mid", "hi"], "k[0]": {"min": 0, "max": 9}},
"states": [{"outputs": {"m": [{"values": ["lo", "hi"], "when": "r[0] & n in {1, 2}"}, {"values": ["mid"], "when": "!(r[0] & n in 1..2)"}],
"k[0]": [{"values": [1, 4, 5, 6], "when": "true"}], "g": [{"values": [false, true], "when": "true"}]},
"edges": [{"when": "n != -1", "to": 0}]}]}"#;

#[test]
fn saved_skeletons_of_version_2() {
    let read = |text: &str| read_skeleton(text, &spec(TYPED), None).map(|it| it.skeleton);
    assert_eq!(read(TEXT).unwrap(), read(JSON).unwrap());
    let edits = [
        (TEXT, "n: -1..3", "n: 0..3"),
        (TEXT, "mid when", "top when"),
        (TEXT, "n > -1", "n"),
        (TEXT, "4..6", "4..16"),
        (JSON, "\"lo\", \"mid\", \"hi\"", "\"lo\", \"hi\""),
        (JSON, "[1, 4, 5, 6]", "[]"),
        (JSON, "\"version\": 2", "\"version\": 1"),
    ];
    let error = |(text, from, to): (&str, _, _)| {
        read(&text.replacen::<&str>(from, to, 1)).unwrap_err().message + "\n"
    };
    expect![[r#"
        `n` has the type `0..3` in the skeleton, but `-1..3` in the spec
        `top` is not a value of `m`, which has the type `{lo, mid, hi}`
        expected a comparison of `n` with a value
        `16` is not a value of `k[0]`, which has the type `0..9`
        `m` has the type `{lo, hi}` in the skeleton, but `{lo, mid, hi}` in the spec
        a case needs at least one value
        `m` is not a Boolean, so its label needs version 2
    "#]]
    .assert_eq(&edits.map(error).concat());
    for text in [TEXT, JSON] {
        for end in 0..text.len() {
            assert!(
                read(&text[..end])
                    .err()
                    .is_none_or(|problem| usize::from(problem.range.end()) <= end)
            );
        }
    }
}

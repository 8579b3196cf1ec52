//! The tables of Spot, Spin and Strix, and the warnings about texts of other tools.

use expect_test::expect;
use fastrand::Rng;
use ltlskel_hir::{Document, Options, to_formula, to_ltl};
use ltlskel_syntax::{Dialect, Syntax, TextEdit, format};

use crate::{apply, check, check_with, codes, formulas, reading, spec, spec_with, tlsf, with_ins};

fn under(syntax: Syntax, options: Options) -> Options {
    Options { syntax: Some(syntax), ..options }
}

fn read_as(formula: &str, syntax: Syntax) -> String {
    let text = format!("outputs a, b, c\n{formula}");
    formulas(&spec_with(&text, &under(syntax, Options::default()))).remove(0)
}

#[test]
fn each_table_groups_as_its_tool_does() {
    for (text, spot, spin, strix) in [
        ("a || b && c", "a | (b & c)", "(a | b) & c", "a | (b & c)"),
        ("a && b -> c", "(a & b) -> c", "(a & b) -> c", "a & (b -> c)"),
        ("a -> b && c", "a -> (b & c)", "(a -> b) & c", "(a -> b) & c"),
        ("a -> b -> c", "a -> (b -> c)", "(a -> b) -> c", "a -> (b -> c)"),
        ("a U b U c", "a U (b U c)", "(a U b) U c", "a U (b U c)"),
        ("a U b -> c", "(a U b) -> c", "(a U b) -> c", "a U (b -> c)"),
        ("a & b ^ c", "(a & b) xor c", "(a & b) xor c", "a & (b xor c)"),
        ("!a U G b | c", "(!a U G b) | c", "(!a U G b) | c", "(!a U G b) | c"),
    ] {
        assert_eq!(Syntax::ALL.map(|it| read_as(text, it)), [spot, spin, strix], "{text}");
    }
}

#[test]
fn each_table_has_its_tools_words() {
    assert_eq!(
        read_as(
            "NOT a AND tt OR (b IMP ff) OR (a BIIMP Gtt) OR (a XOR b) OR (a ==> c)",
            Syntax::Strix
        ),
        "(!a & true) | (b -> false) | (a <-> G true) | (a xor b) | (a -> c)"
    );
    assert_eq!(
        read_as("always (not a implies eventually (b until next c))", Syntax::Spin),
        "G(!a -> F(b U X c))"
    );
    check(
        "outputs a, b\na AND b\nNOT a\nG(a -> tt)\nalways (a)",
        expect![[r#"
            syntax at «AND»: expected an operator or the end of the statement, found `AND`; `AND` is Strix's spelling, which `--syntax strix` or the setting `syntax` reads
            syntax at «a»: expected an operator or the end of the statement, found `a`; `NOT` is Strix's spelling, which `--syntax strix` or the setting `syntax` reads
            undeclared-signal at «tt»: `tt` is not declared; `tt` is Strix's spelling, which `--syntax strix` or the setting `syntax` reads
              fix: Declare `tt` as an input
              fix: Declare `tt` as an output
            undeclared-signal at «always»: `always` is not declared; `always` is Spin's spelling, which `--syntax spin` or the setting `syntax` reads
        "#]],
    );
    let strix = under(Syntax::Strix, Options::default());
    check_with(
        "outputs a, ff\nG \"ff\"",
        &strix,
        expect![[r#"
            syntax at «ff»: `ff` is a keyword in Strix's syntax; as a name, write `"ff"`
        "#]],
    );
}

#[test]
fn a_text_of_another_tool_gets_one_warning_with_both_readings() {
    check(
        "inputs p, q\noutputs x\n[](p || q && x)\n<>(p -> q && x)",
        expect![[r#"
        ambiguous-syntax at «p || q && x»: this is read as `p || (q && x)`, as in Spot, but Spin, ltl2ba and Acacia+ read `(p || q) && x`; choose with `--syntax spot` or `--syntax spin` (in an editor, the setting `syntax`), or add parentheses
          «p -> q && x»: Spin reads this differently too
          fix: Add parentheses throughout the file, for Spot's reading
          fix: Add parentheses throughout the file, for Spin's reading
        ["p", "q"] -> ["x"], mealy
        G(p | (q & x))
        F(p -> (q & x))
    "#]],
    );
    let acacia = Options { part: Some(".inputs p q\n.outputs x".into()), ..Options::default() };
    check_with(
        "G((p=1) + (q=0) * (x=1));",
        &acacia,
        expect![[r#"
        ambiguous-syntax at «(p=1) + (q=0) * (x=1)»: this is read as `(p=1) + ((q=0) * (x=1))`, as in Spot, but Spin, ltl2ba and Acacia+ read `((p=1) + (q=0)) * (x=1)`; choose with `--syntax spot` or `--syntax spin` (in an editor, the setting `syntax`), or add parentheses
          fix: Add parentheses throughout the file, for Spot's reading
          fix: Add parentheses throughout the file, for Spin's reading
        ["p", "q"] -> ["x"], mealy
        G(p | (!q & x))
    "#]],
    );
    check_with(
        "G(p & q -> x)",
        &with_ins("p,q"),
        expect![[r#"
        ambiguous-syntax at «p & q -> x»: this is read as `(p & q) -> x`, as in Spot, but Strix reads `p & (q -> x)`; choose with `--syntax spot` or `--syntax strix` (in an editor, the setting `syntax`), or add parentheses
          fix: Add parentheses throughout the file, for Spot's reading
          fix: Add parentheses throughout the file, for Strix's reading
        ["p", "q"] -> ["x"], mealy
        G((p & q) -> x)
    "#]],
    );
    check_with(
        "G(p -> tt)",
        &with_ins("p"),
        expect![[r#"
        ambiguous-syntax at «tt»: `tt` is read as a signal, as in Spot, but Strix reads `true`; choose with `--syntax spot` or `--syntax strix` (in an editor, the setting `syntax`), or quote it
        ["p"] -> ["tt"], mealy
        G(p -> tt)
    "#]],
    );
    check_with(
        "▢(p ∧ q U x)",
        &with_ins("p,q"),
        expect![[r#"
        ambiguous-syntax at «p ∧ q U x»: this is read as `p ∧ (q U x)`, as in Spot, but syfco reads `(p ∧ q) U x`; add parentheses
          fix: Add parentheses throughout the file, for Spot's reading
          fix: Add parentheses throughout the file, for syfco's reading
        ["p", "q"] -> ["x"], mealy
        G(p & (q U x))
    "#]],
    );
}

#[test]
fn no_warning_comes_where_the_meaning_is_not_in_doubt() {
    let none = Options::default();
    for (text, options) in [
        ("inputs p, q\noutputs x\nG(p & q -> x)\nG(p -> q && x)", &none),
        ("inputs p, q\noutputs x\n[](p && q -> x)\n[](p -> q || x)", &none),
        ("G((p & q) -> x) & G(p | q & x)", &with_ins("p,q")),
        ("□(p ∧ q → x)", &with_ins("p,q")),
        ("G(tt -> x)", &with_ins("tt")),
        ("G(p & q -> x)", &under(Syntax::Spot, with_ins("p,q"))),
        ("[](p || q && x U p U q)", &under(Syntax::Spin, with_ins("p,q"))),
    ] {
        assert_eq!(codes(text, options), [""; 0], "{text}");
    }
}

fn random_text(rng: &mut Rng, signs: &[&str], prefixes: &[&str], depth: u32) -> String {
    let operand = |rng: &mut Rng| {
        let prefix = rng.choice(prefixes).unwrap();
        match depth > 0 && rng.u8(..4) == 0 {
            true => format!("{prefix}({})", random_text(rng, signs, prefixes, depth - 1)),
            false => format!("{prefix}{}", rng.choice(["a", "b", "c"]).unwrap()),
        }
    };
    let first = operand(rng);
    (0..rng.usize(1..5))
        .fold(first, |text, _| format!("{text} {}  {}", rng.choice(signs).unwrap(), operand(rng)))
}

/// No operator here is associative or distributes over another, so groupings that differ in form
/// differ in meaning.
#[test]
fn the_fixes_make_a_reading_hold_under_both_tables() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (rival, signs, start) = match seed % 2 {
            0 => (Syntax::Spin, ["->", "U", "V"], "[]"),
            _ => (Syntax::Strix, ["->", "U", "W"], "G"),
        };
        let text = format!("{start}({})", random_text(&mut rng, &signs, &["", "", "!", "X "], 2));
        let options =
            Options { outs: Some(vec!["a".into(), "b".into(), "c".into()]), ..with_ins("") };
        let read = |text: &str, syntax| formulas(&spec_with(text, &under(syntax, options.clone())));
        let problems = reading(&text, &options).problems;
        let warnings = Vec::from_iter(problems.iter().filter(|it| it.code.doubts_meaning()));
        let differs = read(&text, Syntax::Spot) != read(&text, rival);
        assert_eq!(warnings.len(), usize::from(differs), "{text}");
        for (fix, meant) in warnings.iter().flat_map(|it| &it.fixes).zip([Syntax::Spot, rival]) {
            let fixed = apply(&text, fix);
            assert_eq!(read(&fixed, Syntax::Spot), read(&text, meant), "{fixed}");
            assert_eq!(read(&fixed, rival), read(&text, meant), "{fixed}");
        }
    }
}

#[test]
fn formatting_editing_and_converting_keep_the_meaning_under_each_table() {
    let signs = ["&", "|", "->", "<->", "xor", "U", "W", "R", "M"];
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let formula = random_text(&mut rng, &signs, &["", "", "!", "G ", "X"], 2);
        let text = format!("outputs a, b, c\n{formula}");
        let options = under(Syntax::ALL[seed as usize % 3], Options::default());
        let first = reading(&text, &options);
        let meant = first.spec.as_deref().unwrap();

        let mut document = Document::open(text.clone(), Dialect::Ltl, &Options::default());
        assert_eq!(document.read(&options), first, "{text}");
        document.update(&[], &options);
        let edits = format(&document).unwrap();
        document
            .update(&Vec::from_iter(edits.iter().rev().map(|it| (it.range, &*it.text))), &options);
        assert_eq!(document.text(), TextEdit::apply(&edits, &text));
        assert_eq!(document.read(&options).spec, first.spec, "{text}");

        let one = to_formula(meant).unwrap().result.formula;
        let own = to_ltl(meant, &first.map).unwrap();
        for syntax in Syntax::ALL {
            assert_eq!([read_as(&one, syntax)][..], formulas(meant), "{text}");
            assert_eq!(&spec_with(&own, &under(syntax, Options::default())), meant, "{text}");
        }
    }
}

#[test]
fn a_formula_for_other_tools_quotes_their_words() {
    let text = "outputs ff, tt, tRUE, fAlse, first_match, \"xor\", ffa\n\
                (!ff -> tt) & tRUE & fAlse & first_match & \"xor\" & ffa";
    assert_eq!(
        to_formula(&spec(text)).unwrap().result.formula,
        r#"((!"ff") -> "tt") & "tRUE" & "fAlse" & "first_match" & "xor" & ffa"#
    );
}

#[test]
fn tlsf_has_no_other_table() {
    let (text, spin) = (tlsf("", ""), under(Syntax::Spin, Options::default()));
    assert_eq!(codes(&text, &spin), ["invalid-option"]);
    assert_eq!(codes(&text, &Options { lenient: true, ..spin }), [""; 0]);
}

#[test]
fn a_plus_that_looks_like_a_sum_gets_a_warning() {
    check(
        "outputs p, q, r\nG((p + q + r) = 1)\nG(p + q + r = 1)\nG(p * q = 0)",
        expect![[r#"
        not-arithmetic at «(p + q + r) = 1»: `+` means "or" here, so `(p + q + r) = 1` does not compare a sum
          fix: Write `|` for `+`
        not-arithmetic at «p + q + r = 1»: `+` means "or" here, so `p + q + r = 1` does not compare a sum
          fix: Write `|` for `+`
        not-arithmetic at «p * q = 0»: `*` means "and" here, so `p * q = 0` does not compare a product
          fix: Write `&` for `*`
        [] -> ["p", "q", "r"], mealy
        G(p | q | r)
        G(p | q | r)
        G(p & !q)
    "#]],
    );
    for formula in
        ["(p=1) + (q=1)", "p=1 + q=0", "(p + q) = 0", "(p | q) = 1", "p + q", "p * q = 1"]
    {
        assert_eq!(codes(&format!("outputs p, q\n{formula}"), &Options::default()), [""; 0]);
    }
    assert_eq!(codes("outputs x, y\n(x + y = 1) = 1", &Options::default()), ["not-arithmetic"]);
}

#[test]
fn another_format_gets_one_error_that_names_it() {
    for (text, format) in [
        ("# lift\nENV: up;\nSYS: at [0,3];\nSYSTRANS: [](up -> at' = 1);", "gr1c"),
        ("[INPUT]\nup\n\n[OUTPUT]\nat\n[SYS_TRANS]\n| up at'", "slugs"),
        ("-- inputs first\nMODULE main\nVAR up : boolean;\nLTLSPEC G up", "NuSMV"),
        ("bool up;\nltl safe { [] up }", "Promela"),
    ] {
        for options in [Options::default(), with_ins("up")] {
            let problems = reading(text, &options).problems;
            assert_eq!(codes(text, &options), ["unsupported"], "{text}");
            assert!(problems[0].message.contains(format), "{}", problems[0].message);
        }
    }
    assert_eq!(
        codes("ENV: up;\nSYS: at;\nSYSGOAL: []<>at;", &with_ins("up")),
        ["ambiguous-syntax"]
    );
    assert_eq!(codes("outputs at\nSYS: G typo", &Options::default()), ["undeclared-signal"]);
}

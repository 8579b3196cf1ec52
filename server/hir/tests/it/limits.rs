//! Huge and deep texts: accepted up to the limits on a small stack, and refused past them.

use ltlskel_hir::{ConvertError, Document, Options, to_formula};
use ltlskel_syntax::{Code, Dialect, MAX_BYTES, TextRange};

use crate::{formulas, reading, spec, spec_with, splitting, tlsf, tree_text};

const DEPTH: usize = 20_000;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(before: &str, after: &str, depth: usize) -> String {
    format!("{}a{}", before.repeat(depth), after.repeat(depth))
}

fn in_both_languages(formula: &str) -> [String; 2] {
    [
        format!("outputs a\n{formula}"),
        tlsf("", &format!("OUTPUTS {{ a; }} GUARANTEE {{ {formula} }}")),
    ]
}

#[track_caller]
fn assert_refused(text: &str, options: &Options, why: &str) {
    let problems = reading(text, options).problems;
    let last = problems.last().expect("a refusal");
    assert_eq!(last.code, Code::Limit);
    assert!(last.message.contains(why), "{}", last.message);
}

#[test]
fn the_deepest_formulas_are_read_printed_and_dropped() {
    on_small_stack(|| {
        for (before, after) in
            [("(", ")"), ("!", ""), ("X(a && ", ")"), ("a U ", ""), ("", " && a")]
        {
            for text in in_both_languages(&nested(before, after, DEPTH)) {
                let printed = formulas(&spec(&text)).remove(0);
                assert_eq!(formulas(&spec(&format!("outputs a\n{printed}"))), [printed]);
            }
        }
    });
}

#[test]
fn a_deep_tree_is_walked_and_edited() {
    on_small_stack(|| {
        let mut document =
            Document::open(nested("(", ")", DEPTH), Dialect::Ltl, &Options::default());
        let copy = document.clone();
        document.edit(TextRange::up_to(1.into()), "");
        assert_eq!(tree_text(&document), document.text());
        assert_eq!(copy.elements().iter().filter(|it| !it.is_token).count(), DEPTH + 2);
    });
}

#[test]
fn deep_sets_and_recursion_need_no_stack() {
    on_small_stack(|| {
        let sets = format!("SIZE {} == 1", nested("{", "}", DEPTH));
        let main = format!("OUTPUTS {{ a; }} GUARANTEE {{ {sets}; f(19999) }}");
        let spec = spec(&tlsf("f(k) = k == 0 : a otherwise : X f(k - 1);", &main));
        assert_eq!(formulas(&spec), ["true".to_owned(), nested("X ", "", DEPTH - 1)]);
    });
}

#[test]
fn one_level_more_is_refused() {
    for formula in [nested("(", ")", DEPTH + 1), nested("!", "", DEPTH + 1)] {
        for text in in_both_languages(&formula) {
            assert_refused(&text, &Options::default(), "20000 levels");
            assert_eq!(reading(&text, &Options::default()).problems.len(), 1);
            let document =
                Document::open(&text, Dialect::detect("-".as_ref(), &text), &Options::default());
            assert_eq!(tree_text(&document), text);
        }
    }
}

#[test]
fn the_largest_text_is_read_and_one_byte_more_is_refused() {
    let mut text = "outputs a\nG a //".to_owned();
    text += &" ".repeat(MAX_BYTES - text.len());
    let mut document = Document::open(text, Dialect::Ltl, &Options::default());
    document.edit(TextRange::default(), " ");
    assert_eq!(document.read(&Options::default()).problems[0].code, Code::Limit);
    document.edit(TextRange::up_to(1.into()), "");
    assert!(document.read(&Options::default()).spec.is_some());
}

#[test]
fn huge_bounds_are_refused() {
    for text in in_both_languages("X[1000000000] a") {
        assert_refused(&text, &Options::default(), "20000 steps");
    }
    assert_refused("outputs a\nF[0..99999999999999999999999] a", &Options::default(), "64 bits");
    let many = format!("outputs a\n{}", "X[20000] a\n".repeat(51));
    assert_refused(&many, &Options::default(), "1000000 operators");
}

#[test]
fn endless_recursion_and_huge_parameters_are_refused() {
    let huge = Options { params: vec![("n".to_owned(), 1 << 40)], ..Options::default() };
    for (definitions, main, why) in [
        ("f(k) = X f(k + 1);", "GUARANTEE { f(0) }", "does its recursion end?"),
        ("x = y; y = x;", "GUARANTEE { x }", "does its recursion end?"),
        ("", "OUTPUTS { g[n] }", "100000 signals"),
        ("", "GUARANTEE { &&[0 <= i < n] true }", "is a parameter too large?"),
        ("", "GUARANTEE { 1 IN {0, 1 .. n} }", "is a parameter too large?"),
        ("", "GUARANTEE { n * n > 0 }", "64 bits"),
        ("f(k) = k < 1 : 1 otherwise : f(k / 2) + f(k / 2);", "GUARANTEE { f(n) > 0 }", "steps"),
    ] {
        assert_refused(&tlsf(definitions, main), &huge, why);
    }
}

#[test]
fn a_formula_that_is_huge_only_as_text_is_read_but_not_written() {
    let definitions = "f(x, k) = k == 0 : x otherwise : f(x && x, k - 1);";
    let name = "a".repeat(5000);
    let text = tlsf(
        definitions,
        &format!("OUTPUTS {{ {name}; }} GUARANTEE {{ f(G {name} -> {name}, 99) }}"),
    );
    assert_eq!(to_formula(&spec(&text)), Err(ConvertError::TooLarge));
    assert_refused(&text, &splitting(), "splitting");
}

#[test]
fn a_long_conjunction_splits_into_its_parts() {
    let text = format!("outputs a\nG a -> {}", nested("", " & a", 30_000));
    assert_eq!(spec_with(&text, &splitting()).statements.len(), 30_002);
}

#[test]
fn the_number_of_errors_is_bounded() {
    assert_eq!(reading(&"?\n".repeat(5000), &Options::default()).problems.len(), 100);
}

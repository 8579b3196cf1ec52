//! Quick fixes in the languages where `allow open` is a comment.

use expect_test::{Expect, expect};
use ltlskel_hir::Options;
use ltlskel_ide::{Source, diagnostics, diagnostics_at};
use ltlskel_syntax::{Dialect, TextEdit, TextRange, TextSize};

use crate::Fixture;

fn fixture(text: &str) -> Fixture {
    let options = Options { tlsf_values: true, ..Options::default() };
    Fixture::of(Source::new(text.to_owned(), Dialect::detect("-".as_ref(), text), options))
}

/// Each fix at the first `word`, with the lines that it adds and the diagnostics that it leaves.
fn check(text: &str, word: &str, expected: Expect) {
    let (start, mut out) = (TextSize::new(text.find(word).unwrap() as u32), String::new());
    for fix in diagnostics_at(&fixture(text).view(), TextRange::empty(start))
        .iter()
        .flat_map(|it| &it.fixes)
    {
        let after = fixture(&TextEdit::apply(&fix.edits, text));
        assert_eq!(after.answers.analysis.is_realizable(), Some(true));
        let left = Vec::from_iter(diagnostics(&after.view()).iter().map(|it| it.code));
        out += &format!("{}\n  {:?} {left:?}\n", fix.title, fix.edits[0].text);
    }
    expected.assert_eq(&out);
}

#[test]
fn repairs_are_written_in_spectra() {
    check(
        "spec T\nenv Int(0..5) load;\n  sys {R, U} lamp;\nasm alw load != 5;\n\
         gar alw (load in {0, 2}) -> lamp = R; // light\nasm GF load = 0;\n",
        "lamp",
        expect![[r#"
            Set `lamp` to `U`: gar alw (load in {1, 3, 4}) -> lamp = U;
              "\ngar alw (load in {1, 3, 4}) -> lamp = U;" []
            Accept `lamp` as open in this situation: // ltlskel: allow open lamp when (load in {1, 3, 4})
              "\n  // ltlskel: allow open lamp when (load in {1, 3, 4})" []
            Accept `lamp` as open at any step: // ltlskel: allow open lamp
              "\n  // ltlskel: allow open lamp" []
        "#]],
    );
    check(
        "spec T\nenv boolean a;\nsys boolean x;\ngar G a -> next(x);\n",
        "x;",
        expect![[r#"
            Make `x` false: gar ini !x; gar alw !a -> next(!x);
              "\ngar ini !x; gar alw !a -> next(!x);" []
            Keep the last value of `x` (with an initial value): gar ini !x; gar alw !a -> (next(x) <-> x);
              "\ngar ini !x; gar alw !a -> (next(x) <-> x);" []
            Make `x` true (`x` is then always true): gar ini x; gar alw !a -> next(x);
              "\ngar ini x; gar alw !a -> next(x);" []
            Give `x` the initial value false: gar ini !x;
              "\ngar ini !x;" ["open-output"]
            Give `x` the initial value true: gar ini x;
              "\ngar ini x;" ["open-output"]
            Accept `x` as open in this situation: // ltlskel: allow open x when !PREV(a)
              "\n// ltlskel: allow open x when !PREV(a)" []
            Accept `x` as open at any step: // ltlskel: allow open x
              "\n// ltlskel: allow open x" []
        "#]],
    );
}

#[test]
fn tlsf_accepts_an_output_in_a_comment() {
    check(
        "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }\nMAIN {\n  INPUTS { r[2]; }\n  \
         OUTPUTS { g[1]; }\n  GUARANTEE { G(r[0] || r[1] -> g[0]); }\n}\n",
        "g[1]",
        expect![[r#"
            Make `g[0]` false: G((!r[0] && !r[1]) -> !g[0])
              "\n  G((!r[0] && !r[1]) -> !g[0]);" []
            Make `g[0]` true (`g[0]` is then always true): G((!r[0] && !r[1]) -> g[0])
              "\n  G((!r[0] && !r[1]) -> g[0]);" []
            Accept `g[0]` as open in this situation: // ltlskel: allow open g[0] when !r[0] && !r[1]
              "\n  // ltlskel: allow open g[0] when !r[0] && !r[1]" []
            Accept `g[0]` as open at any step: // ltlskel: allow open g[0]
              "\n  // ltlskel: allow open g[0]" []
        "#]],
    );
}

#[test]
fn a_comment_that_covers_nothing_can_be_removed() {
    let text = "spec T\nsys boolean x;\n// ltlskel: allow open x\ngar alw x;\n";
    let found = diagnostics(&fixture(text).view());
    assert_eq!(found[0].code, "unused-allow");
    assert_eq!(
        TextEdit::apply(&found[0].fixes[0].edits, text),
        "spec T\nsys boolean x;\ngar alw x;\n"
    );
}

#[test]
fn no_repair_is_offered_that_an_existential_guarantee_might_forbid() {
    let text = "spec T\nenv boolean r;\nsys boolean g;\ngar GE g;\ngar alw r -> !g;\n";
    let start = TextSize::new(text.find("g;").unwrap() as u32);
    let found = diagnostics_at(&fixture(text).view(), TextRange::empty(start));
    let titles = Vec::from_iter(found.iter().flat_map(|it| &it.fixes).map(|it| &it.title));
    assert!(titles.len() == 2 && titles.iter().all(|it| it.starts_with("Accept")), "{titles:?}");
}

#[test]
fn a_trigger_that_clashes_with_another_assumption_is_the_fault_of_the_assumptions() {
    let text = "spec T env boolean q; sys boolean g; asm trig [true] |=> [q]; asm G !q; gar G g;";
    assert_eq!(diagnostics(&fixture(text).view())[0].code, "unsatisfiable-assumptions");
}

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
        expect![[""]],
    );
    check("spec T\nenv boolean a;\nsys boolean x;\ngar G a -> next(x);\n", "x;", expect![[""]]);
}

#[test]
fn tlsf_accepts_an_output_in_a_comment() {
    check(
        "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }\nMAIN {\n  INPUTS { r[2]; }\n  \
         OUTPUTS { g[1]; }\n  GUARANTEE { G(r[0] || r[1] -> g[0]); }\n}\n",
        "g[1]",
        expect![[""]],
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

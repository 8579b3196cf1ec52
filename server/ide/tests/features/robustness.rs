//! All the editing features at once, on broken texts and on the deepest ones.

use std::fs;
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use ltlskel_hir::{Imports, Options, Side};
use ltlskel_ide::*;
use ltlskel_syntax::{Dialect, TextEdit, TextSize, decode};

use crate::source_at;

const SPECTRA: &str = "import \"lib.spectra\" spec S type F = Int(0..N); define N := 1; é := c.any;
env boolean[2] c; sys {A, B} m; -- ltlskel: allow open m when é
/** a */ monitor F k { k = 0; G next(k) = k; } counter n(0..3) { inc: é; overflow: keep; }
pattern p(a) { var {S0} s; GF a & s = S0; } predicate q(F i) { c[i] } regexp r := [é]*;
gar g{F j}: alw forall i in F. q(i) -> (m in {A}) | n > k; asm answers(é, c[0]); gar trig r |=> r{2};";

fn check_outline(items: &[OutlineItem]) {
    for item in items {
        assert!(!item.title.trim().is_empty() && item.range.contains_range(item.focus), "{item:?}");
        check_outline(&item.children);
    }
}

/// Checks what the protocol demands of each answer.
fn check(source: &Source, offset: TextSize) {
    let (text, view) = (source.text(), View::new(source, None, None));
    let tokens = name_tokens(&view, Side::Spec);
    assert!(tokens.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{text}");
    assert!(tokens.iter().all(|it| !text[it.range].contains(['\n', '\r'])), "{text}");
    assert!(hints(&view, Side::Spec).is_empty());
    check_outline(&outline(source, Side::Spec));
    assert!(folds(source).iter().all(|it| it.first < it.last));
    let chain = selections(source, &[offset]).remove(0);
    assert!(chain[0].contains_inclusive(offset) && chain.len() <= 64, "{text}");
    assert!(chain.is_sorted_by(|inner, outer| outer.contains_range(*inner)), "{text}");
    if let Some(hover) = hover(&view, offset) {
        assert!(hover.range.contains_inclusive(offset), "{text}");
    }
    if let Some((path, range)) = imported_definition(source, offset) {
        let imported = source.options().imports.text(path);
        assert!(imported.is_none_or(|it| it.get(Range::<usize>::from(range)).is_some()), "{text}");
    }
    if let Some((range, _)) = completions(source, offset) {
        assert!(range.contains_inclusive(offset) && !text[range].contains('\n'), "{text}");
    }
    if let Ok(renaming) = rename(source, Side::Spec, offset, "fresh") {
        assert_eq!(renaming.spec.len(), references(source, Side::Spec, offset).len());
        let renamed = source.with_text(TextEdit::apply(&renaming.spec, text));
        assert!(source.spec().is_none() || renamed.spec().is_some(), "{text}");
    }
    if let Ok(edits) = format(source) {
        assert!(TextEdit::apply(&edits, text).len() <= 32 * text.len());
    }
}

#[test]
fn a_text_may_be_broken_anywhere() {
    let texts = [
        "inputs a, \"é b\"\noutputs g // c\n[spec_unit u]\nm: G(a ->\n F[1..2] GFg=1);\nallow open g when Ya",
        "INFO { TITLE: \"t\" } GLOBAL { PARAMETERS { n = 2; }\nDEFINITIONS { enum e = A: 1*; f(x) = x ~ \
         p U _ : p otherwise : x; } }\nMAIN { INPUTS { e m; } OUTPUTS { g[n]; }\nASSERT { &&[i IN {0}] f(g[i]); } }",
        SPECTRA,
    ];
    let slips = ["", "", "(", ")", "[", "{", "}", ";", "\"", "/*", "\n", "\r", " a ", ":", "😀"];
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let mut text = texts[seed as usize % texts.len()].to_owned();
        for _ in 0..rng.u8(..4) {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..6));
            text.replace_range(start..end, rng.choice(slips).unwrap());
        }
        text.insert_str(text.floor_char_boundary(rng.usize(..=text.len())), "$0");
        let (source, _, offset) = source_at(&text);
        check(&source, offset);
    }
}

fn check_everywhere(source: &Source) {
    let text = source.text();
    for offset in (0..=text.len()).filter(|&it| text.is_char_boundary(it)) {
        check(source, TextSize::new(offset as u32));
    }
}

#[test]
fn spectra_may_have_its_cursor_anywhere_and_end_anywhere() {
    let (source, ..) = source_at(SPECTRA);
    assert!(source.spec().is_some(), "{:?}", source.reading().problems);
    check_everywhere(&source);
    for (end, _) in SPECTRA.char_indices() {
        check(&source.with_text(SPECTRA[..end].to_owned()), TextSize::new(end as u32));
    }
}

#[test]
#[ignore = "needs LTLSKEL_SPECTRA, a list of absolute paths in the form of PATH"]
fn spectra_files_may_have_the_cursor_anywhere() {
    let read = |path: &Path| fs::read(path).map(decode).map_err(|it| it.to_string());
    for path in std::env::split_paths(&std::env::var_os("LTLSKEL_SPECTRA").unwrap()) {
        let text = read(&path).unwrap();
        let options = Options { imports: Imports::load(&path, &text, read), ..Options::default() };
        check_everywhere(&Source::new(text, Dialect::Spectra, options));
    }
}

#[test]
fn depth_needs_no_stack() {
    let test = || {
        let nested = |before: &str, after: &str| {
            format!("{}$0a{}", before.repeat(19_999), after.repeat(19_999))
        };
        let tlsf = |formula| format!("MAIN {{ OUTPUTS {{ a; }} ASSERT {{ {formula} }} }}");
        for text in [
            format!("outputs a\n{}", nested("X(a &\n", "\n)")),
            format!("outputs a\n{}", nested("(", "")),
            tlsf(nested("&&[i IN {0}](", ")")),
            format!("spec S sys boolean a; gar {};", nested("(a &\n", "\n)")),
            format!("spec S sys boolean a; gar {};", nested("(", "")),
        ] {
            let (source, side, offset) = source_at(&text);
            assert!(definition(&source, side, offset).is_some());
            check(&source, offset);
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

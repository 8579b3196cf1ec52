//! What must hold for every text, besides that nothing panics or hangs.

use ltlskel_hir::{Document, Options, Reading, read, to_ltl, to_tlsf};
use ltlskel_syntax::{Dialect, Fix, FormatError, TextEdit, TextRange, format};

/// Reads `text`, and checks its tree, its ranges, its fixes, its layout and its conversions.
pub fn check(text: &str, dialect: Dialect, options: &Options) -> Reading {
    let document = Document::open(text, dialect, options);
    let elements = document.elements();
    let tokens = elements.iter().filter(|it| it.is_token);
    assert_eq!(tokens.map(|it| &text[it.range]).collect::<String>(), text);
    let reading = document.read(options);
    check_ranges(text, &reading);
    let symbols = document.symbols(&reading, options);
    assert!(symbols.mentions.iter().all(|it| it.symbol < symbols.list.len()));
    if dialect != Dialect::Spectra {
        check_format(&document, &reading, options);
    }
    for fix in reading.implications.iter().filter_map(|it| it.fix.as_ref()).take(1) {
        let fixed = read(&apply(text, fix), dialect, options);
        assert!(fixed.spec.is_some(), "the rewrite breaks the text: {:?}", fixed.problems);
    }
    if let Some(spec) = reading.spec.as_ref().filter(|it| it.formulas.len() < 24) {
        let tlsf = to_tlsf(spec, &Default::default(), "", None).map(|it| it.result);
        for (text, dialect) in [(to_ltl(spec, &reading.map), Dialect::Ltl), (tlsf, Dialect::Tlsf)] {
            let Ok(text) = text else { continue };
            let back = read(&text, dialect, &Options::default());
            assert!(back.spec.is_some(), "{text}\ndoes not read back: {:?}", back.problems);
        }
    }
    reading
}

fn check_ranges(text: &str, reading: &Reading) {
    let check =
        |range: TextRange| assert!(text.get(std::ops::Range::<usize>::from(range)).is_some());
    for problem in &reading.problems {
        check(problem.range);
        problem.related.iter().for_each(|it| check(it.0));
        problem.fixes.iter().flat_map(|it| &it.edits).for_each(|it| check(it.range));
    }
    for (_, signal) in reading.map.signals() {
        signal.uses.iter().chain(&signal.declaration).copied().for_each(check);
    }
    reading.map.statements.iter().for_each(|it| check(it.range));
    if let Some(spec) = &reading.spec {
        assert_eq!(spec.statements.len(), reading.map.statements.len());
        assert_eq!(spec.allows.len(), reading.map.allows.len());
    }
}

fn check_format(document: &Document, reading: &Reading, options: &Options) {
    let edits = match format(document) {
        Err(FormatError::Syntax) => return assert!(reading.spec.is_none()),
        other => other.expect("a text that parses can be formatted"),
    };
    let formatted =
        Document::open(TextEdit::apply(&edits, document.text()), document.dialect(), options);
    assert_eq!(format(&formatted), Ok(Vec::new()), "a second pass changes the text");
    if reading.spec.is_some() {
        assert_eq!(formatted.read(options).spec, reading.spec);
    }
}

fn apply(text: &str, fix: &Fix) -> String {
    TextEdit::apply(&fix.edits, text)
}

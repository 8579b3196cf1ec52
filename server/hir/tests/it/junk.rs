//! Junk gets a bounded number of errors and a tree of bounded size.

use fastrand::Rng;
use ltlskel_hir::{Document, Options};
use ltlskel_syntax::{Dialect, TextRange, TextSize, format};

use crate::{codes, spec, with_ins};

fn tree_size(document: &Document) -> usize {
    document.elements().iter().count()
}

#[test]
fn the_tree_of_junk_does_not_grow_with_it() {
    for (start, unit) in [("", "? a\n"), ("", "a ?"), ("", "?;"), ("MAIN { ASSERT {", "? ;")] {
        for dialect in [Dialect::Ltl, Dialect::Tlsf] {
            let [small, large] = [2000, 20_000].map(|count| {
                Document::open(start.to_owned() + &unit.repeat(count), dialect, &Options::default())
            });
            assert!(tree_size(&large) <= tree_size(&small), "{unit:?} as {dialect:?}");
            assert_eq!(crate::tree_text(&large), large.text());
            let reading = large.read(&Options::default());
            assert!(reading.spec.is_none() && (1..=100).contains(&reading.problems.len()));
        }
    }
}

#[test]
fn an_edit_moves_the_place_where_the_parser_gives_up() {
    let mut rng = Rng::with_seed(1);
    let mut document = Document::open("?\na\n".repeat(998), Dialect::Ltl, &Options::default());
    for _ in 0..60 {
        let start = TextSize::new(2 * rng.u32(..1900));
        let (removed, typed) = rng.choice([(0, "?\n?\n"), (8, ""), (2, "a\n")]).unwrap();
        document.edit(TextRange::at(start, removed.into()), typed);
        let full = Document::open(document.text(), Dialect::Ltl, &Options::default());
        assert!(document.elements() == full.elements());
    }
}

#[test]
fn a_large_text_of_undeclared_words_is_refused_unparsed_until_they_are_declared() {
    let word = "w".repeat(200);
    let text = format!("{word}\n").repeat(6000);
    let none = Options::default();
    let mut document = Document::open(&text, Dialect::Ltl, &none);
    assert_eq!((tree_size(&document), codes(&text, &none)), (1, vec!["no-declarations"]));
    assert_eq!(format(&document), Ok(Vec::new()));
    assert_eq!(document.read(&with_ins(&word)).spec.unwrap().statements.len(), 6000);

    let declaration = format!("outputs {word}");
    document.update(&[(TextRange::empty(TextSize::of(&text)), &declaration)], &none);
    assert_eq!(document.read(&none).spec.as_deref(), Some(&spec(&(declaration + "\n" + &text))));
}

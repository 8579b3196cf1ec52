//! Unneeded assumptions, against the realizability of the text without their line.

use fastrand::Rng;
use ltlskel_engine::Tuning;
use ltlskel_model::{Necessity, Question};
use ltlskel_syntax::Dialect;

use crate::gr1::{random_spectra, spec_in};
use crate::support::{asking, random, run};

/// Each line of a text that starts with `keyword` is one assumption. Both answers must come up often.
fn compare(dialect: Dialect, keyword: &str, texts: impl Iterator<Item = String>) {
    let answer =
        |text: &str, question| run(&asking(&spec_in(dialect, text), &[question]), Tuning::ALL).0;
    let is_realizable = |text: &str| answer(text, Question::Realizability).is_realizable().unwrap();
    let mut outcomes = [0; 2];
    for text in texts {
        let found = Vec::from_iter(answer(&text, Question::Necessity).necessities.into_values());
        let (lines, mut expected) = (Vec::from_iter(text.lines()), Vec::new());
        if is_realizable(&text) {
            for place in (0..lines.len()).filter(|&it| lines[it].starts_with(keyword)) {
                let is_won =
                    is_realizable(&[&lines[..place], &lines[place + 1..]].concat().join("\n"));
                expected.push(if is_won { Necessity::Unneeded } else { Necessity::Needed });
                outcomes[usize::from(is_won)] += 1;
            }
        }
        assert_eq!(found, expected, "{text}");
    }
    assert!(outcomes.iter().all(|&count| count >= 8), "{outcomes:?}");
}

#[test]
fn in_spectra() {
    let texts = (0..100).map(|seed| random_spectra(&mut Rng::with_seed(seed)));
    compare(Dialect::Spectra, "asm", texts);
}

#[test]
fn in_ltl() {
    let text = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let [first, second, owed] =
            [(); 3].map(|()| random::formula(rng, &["a", "b", "a", "p"], 1));
        format!("inputs a, b\noutputs p\nassume G({first})\nassume G F({second})\nG({owed})\n")
    };
    compare(Dialect::Ltl, "assume", (0..80).map(text));
}

#[test]
fn in_strict_tlsf() {
    let text = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut literal = || *rng.choice(&["a", "!a", "b", "!b", "p", "!p"]).unwrap();
        let [u, v, w, x, y, z] = [(); 6].map(|()| literal());
        format!(
            "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy,Strict TARGET: Mealy }}\n\
             MAIN {{ INPUTS {{ a; b; }} OUTPUTS {{ p; }} REQUIRE {{\n\
             ({u} -> X a);\n({v} || {w});\n}} ASSUME {{\n(G F {x});\n\
             }} ASSERT {{ {y} -> X {z}; }} GUARANTEE {{ G F (p && b); }} }}"
        )
    };
    compare(Dialect::Tlsf, "(", (0..80).map(text));
}

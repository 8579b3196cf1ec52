//! The GR(1) game, against the general one.

use fastrand::Rng;
use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_hir::{Options, read};
use ltlskel_model::{Question, Realizability, Role, ScopeId, Spec, Timing};
use ltlskel_syntax::Dialect;

use crate::support::{asking, finished, parse, random, run};

/// The answer, on which both games must agree, if the GR(1) game was played.
fn compare(spec: &Spec, text: &str) -> Option<Realizability> {
    let job = asking(spec, &[Question::Realizability, Question::Fairness]);
    let [(general, ..), (classic, _, log)] =
        [Shortcut::Never, Shortcut::First].map(|gr1| run(&job, Tuning { gr1, ..Tuning::ALL }));
    // Which play is shown depends on the game that it is taken from.
    let [general, classic] = [general, classic].map(|analysis| {
        let mut answer = analysis.realizability.unwrap();
        if let Realizability::Unrealizable(core) = &mut answer {
            assert!(core.play.take().is_some(), "{text}");
            core.clash = None;
        }
        answer
    });
    assert_eq!(general, classic, "{text}");
    (finished(&log, "GR(1) game") > 0).then_some(classic)
}

pub(crate) fn spec_in(dialect: Dialect, text: &str) -> Spec {
    let reading = read(text, dialect, &Options::default());
    let spec = reading.spec.unwrap_or_else(|| panic!("{:?} in\n{text}", reading.problems));
    // The games are compared on the contract, whatever else Spectra would ask.
    Spec { has_further_demands: false, ..Spec::clone(&spec) }
}

/// A formula about one step, over `atoms` and their past.
fn condition(rng: &mut Rng, atoms: &[&str], depth: usize) -> String {
    if depth == 0 || rng.usize(..3) == 0 {
        return format!("{}{}", ["", "!"][rng.usize(..2)], rng.choice(atoms).unwrap());
    }
    let [a, b] = [(); 2].map(|()| condition(rng, atoms, depth - 1));
    match rng.usize(..8) {
        0 => format!("{}({a})", rng.choice(["PREV", "PREV", "ONCE", "HISTORICALLY"]).unwrap()),
        _ => format!("({a} {} {b})", rng.choice(["&", "|", "|", "->", "<->", "SINCE"]).unwrap()),
    }
}

/// Both players have a variable with a code that stands for no value.
pub(crate) fn random_spectra(rng: &mut Rng) -> String {
    const INPUTS: &[&str] = &["a", "b", "(n = 2)", "(n > 0)"];
    const OWED: &[&str] = &["p", "p", "q", "(m = 1)", "(m < 2)", "(m = n)"];
    let all = [INPUTS, OWED, &["PREV(next(p) <-> a)"]].concat();
    let mut text = String::from(
        "spec S\nenv boolean a; env boolean b; env Int(0..2) n;\n\
         sys boolean p; sys boolean q; sys Int(0..2) m;\n",
    );
    for (keyword, own, most) in [("asm", INPUTS, 4), ("gar", OWED, 5)] {
        for _ in 0..rng.usize(1..=most) {
            let (any, own) = (condition(rng, &all, 2), condition(rng, own, 1));
            text += &match rng.usize(..9) {
                0 => format!("{keyword} ini {own};\n"),
                1 => format!("{keyword} alw {own};\n"),
                2 => format!("{keyword} {} {any} | {own};\n", ["G", "alw"][rng.usize(..2)]),
                3..6 => format!("{keyword} G {any} -> next({own});\n"),
                _ => format!("{keyword} GF {any};\n"),
            };
        }
    }
    text
}

#[test]
fn it_agrees_on_the_winner_the_core_and_fairness() {
    let mut outcomes = [0; 3];
    for seed in 0..300 {
        let text = random_spectra(&mut Rng::with_seed(seed));
        let answer = compare(&spec_in(Dialect::Spectra, &text), &text);
        outcomes[match answer.unwrap_or_else(|| panic!("not played: {text}")) {
            Realizability::Realizable { is_fair } => usize::from(is_fair.unwrap()),
            Realizability::Unrealizable(_) => 2,
        }] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 15), "{outcomes:?}");
}

/// Each change may take the contract out of the form, and then the GR(1) game must not be played.
#[test]
fn it_is_not_misled_by_a_contract_that_is_nearly_in_its_form() {
    let mut played = [0; 2];
    for seed in 1000..1250 {
        let rng = &mut Rng::with_seed(seed);
        let text = random_spectra(rng);
        let mut spec = spec_in(Dialect::Spectra, &text);
        let assumption = rng.choice(Vec::from_iter(spec.assumptions())).unwrap();
        let guarantee = rng.choice(Vec::from_iter(spec.guarantees())).unwrap();
        let statement = &mut spec.statements[guarantee.index()];
        let Role::Guarantee { scope, promise } = &mut statement.role else { unreachable!() };
        let some_scope = rng.usize(..spec.scopes.len());
        match rng.usize(..9) {
            0 => spec.timing = Timing::Moore,
            1 | 2 => *promise = statement.formula,
            3 | 4 => *scope = ScopeId::new(some_scope),
            5 | 6 => spec.scopes[some_scope].retain(|&id| id != assumption),
            _ => spec.scopes[some_scope] = vec![assumption],
        }
        played[usize::from(compare(&spec, &format!("seed {seed}\n{text}")).is_some())] += 1;
    }
    assert!(played.iter().all(|&count| count >= 40), "{played:?}");
}

#[test]
fn it_is_played_for_other_languages_where_they_have_its_form() {
    let tlsf = |semantics: &str, required: &str| {
        let text = format!(
            "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: {semantics} TARGET: Mealy }}
             MAIN {{ INPUTS {{ r; }} OUTPUTS {{ g; }} INITIALLY {{ !r; }} PRESET {{ !g; }}
             REQUIRE {{ {required}; }} ASSERT {{ g -> r; }} ASSUME {{ G F r; }} GUARANTEE {{ G F g; }} }}"
        );
        compare(&spec_in(Dialect::Tlsf, &text), &text).is_some()
    };
    assert!(tlsf("Mealy,Strict", "g -> X !r"));
    assert!(!tlsf("Mealy", "g -> X !r"));
    assert!(!tlsf("Mealy,Strict", "X g -> X !r"));
    assert!(!tlsf("Mealy,Strict", "g -> X X !r"));
    let played = random::specs(0..150).filter_map(|(_, text)| compare(&parse(&text), &text));
    assert!(played.count() >= 5);
}

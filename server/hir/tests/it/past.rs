//! FRET's forms and Spot's UTF-8, and the names that they must not take away.

use expect_test::expect;
use fastrand::Rng;
use ltlskel_hir::{Document, Options};
use ltlskel_model::Spec;
use ltlskel_syntax::{Dialect, TextEdit, format};

use crate::{check, codes, formulas, reading, spec, spec_with, with_ins};

/// The truth of each formula of the spec at each step of a finite word, for formulas that look only
/// at the past. Bit `i` of a letter is output `i`.
fn past_values(spec: &Spec, word: &[u8]) -> Vec<Vec<bool>> {
    use ltlskel_model::{BinaryOp::*, FormulaId, Node, Signal, UnaryOp::*};
    let mut rows: Vec<Vec<bool>> = Vec::new();
    for letter in word {
        let mut now: Vec<bool> = Vec::new();
        for id in (0..spec.formulas.len()).map(FormulaId::new) {
            let before = |id: FormulaId| rows.last().map(|row| row[id.index()]);
            now.push(match spec.formulas.node(id) {
                Node::Constant(value) => value,
                Node::Signal(Signal::Output(output)) => letter >> output.index() & 1 == 1,
                Node::Unary(Not, a) => !now[a.index()],
                Node::Unary(Yesterday, a) => before(a) == Some(true),
                Node::Unary(Once, a) => now[a.index()] || before(id) == Some(true),
                Node::Binary(And, a, b) => now[a.index()] && now[b.index()],
                Node::Binary(Or, a, b) => now[a.index()] || now[b.index()],
                Node::Binary(Since, a, b) => {
                    now[b.index()] || (now[a.index()] && before(id) == Some(true))
                }
                other => panic!("{other:?} is not supported here"),
            });
        }
        rows.push(now);
    }
    let of = |id: FormulaId| rows.iter().map(|row| row[id.index()]).collect();
    spec.statements.iter().map(|it| of(it.formula)).collect()
}

#[test]
fn past_operators_have_their_textbook_values() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (low, more) = (rng.usize(..3), rng.usize(..3));
        let high = low + more;
        let word: Vec<_> = (0..8).map(|_| rng.u8(..4)).collect();
        let text = format!(
            "outputs a, b\nO[{low},{high}] a\nH[{low}..{high}] a\nY[{low}] a\nZ[{low}] a\nZ a\n\
             a T b\nO[>={low}] a"
        );
        let values = past_values(&spec(&text), &word);
        for step in 0..word.len() {
            let ago = |n: usize| step.checked_sub(n).map(|at| word[at] & 1 == 1);
            let since_a = (0..=step).rfind(|&at| word[at] & 1 == 1).unwrap_or(0);
            let expected = [
                (low..=high).any(|n| ago(n) == Some(true)),
                (low..=high).all(|n| ago(n) != Some(false)),
                ago(low) == Some(true),
                ago(low) != Some(false),
                ago(1) != Some(false),
                word[since_a..=step].iter().all(|it| it & 2 == 2),
                (low..=step).any(|n| ago(n) == Some(true)),
            ];
            assert_eq!(Vec::from_iter(values.iter().map(|it| it[step])), expected, "seed {seed}");
        }
    }
}

#[test]
fn each_form_means_its_plain_twin() {
    for (form, plain) in [
        ("F[<=2] a", "a | X(a | X a)"),
        ("G[<2] a", "a & X a"),
        ("F[=2] a", "X X a"),
        ("G[>1] a", "X X G a"),
        ("F[..1] a", "a | X a"),
        ("F[1 to inf] a", "X F a"),
        ("G(Z\n a T\n b)", "G !(!!Y !a S !b)"),
        ("a & b T a", "a & !(!b S !a)"),
        ("a̅ ∪ b\u{304} ∩ a", "!a | (!b & a)"),
        ("Fa̅", "F !a"),
        ("Ⓧa ∧ Ⓧ(b) ∧ GⓍⓍb ∧ Ⓧ¬a ∧ FⓍ a", "X a & X b & G X X b & X !a & F X a"),
        ("▢(◉a → ▣◈b)", "G(Y a -> H O b)"),
    ] {
        let [form_text, plain_text] = [form, plain].map(|it| format!("outputs a, b\n{it}"));
        assert_eq!(formulas(&spec(&form_text)), formulas(&spec(&plain_text)), "{form}");
    }
    assert_eq!(formulas(&spec_with("□(r→(Ⓧg∨c̅))", &with_ins("r"))), ["G(r -> (X g | !c))"]);
}

#[test]
fn a_statements_name_may_have_hyphens() {
    let text = "outputs a\nREQ-7: a\nassume FSM-001.b : a\ntiming-2a:a &\n a\nG-1: a";
    let names =
        reading(text, &Options::default()).map.statements.into_iter().flat_map(|it| it.name);
    assert_eq!(Vec::from_iter(names), ["REQ-7", "FSM-001.b", "timing-2a", "G-1"]);
    assert_eq!(codes("outputs a\nREQ-7: a\nREQ-7: a", &Options::default()), ["duplicate-name"]);
}

#[test]
fn the_new_forms_are_formatted() {
    let text = "outputs a\nR-1 :Z  F[ <= 2 ] a ̅ T O[1 to 2]a\n";
    let edits = format(&Document::open(text, Dialect::Ltl, &Options::default())).unwrap();
    assert_eq!(TextEdit::apply(&edits, text), "outputs a\nR-1: Z F[<=2] a̅ T O[1 to 2] a\n");
}

#[test]
fn bounds_that_have_no_meaning_are_named() {
    check(
        "outputs a\nF[<0] a\nZ[1..2] a\na U[1,2] a\n![2] a",
        expect![[r#"
        syntax at «[<0]»: the range is empty: no step is within its bounds
        syntax at «[1..2]»: `Y` and `Z` take one number; for a range, use `O` or `H`
        unsupported at «[»: a bound on a binary operator is not supported; for `a U[0..2] b`, write `(a U b) & F[0..2] b`, and likewise with `S` and `O`
        syntax at «[2]»: only temporal operators take a bound
    "#]],
    );
}

/// These texts put the name wherever a new keyword could change how the lines are read.
#[test]
fn a_signal_keeps_the_name_of_a_new_operator() {
    let body = "G N\nG a\nN\n(a)\nN & a\nN\n!N\na\nN U a\na -> N\nN=0\nX N\nN";
    let expected = formulas(&spec(&format!("outputs a, n\n{}", body.replace('N', "n"))));
    for name in ["Z", "T", "tt", "ff", "AND", "NOT", "always", "until", "to", "inf", "Ⓧ", "Ⓧb"]
    {
        let text = body.replace('N', name);
        let part = Options { part: Some(format!(".outputs a {name}")), ..Options::default() };
        let mut specs = vec![
            spec(&format!("outputs a, {name}\n{text}")),
            spec_with(&text, &with_ins(name)),
            spec_with(&text, &part),
        ];
        if name.is_ascii() {
            specs.push(spec_with(&text, &with_ins("a")));
        }
        for mut spec in specs {
            let mut signals = spec.inputs.iter_mut().chain(&mut spec.outputs);
            signals.find(|it| it.name == name).unwrap().name = "n".to_owned();
            assert_eq!(formulas(&spec), expected, "{name}");
        }
    }
}

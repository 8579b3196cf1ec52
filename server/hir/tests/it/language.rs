//! What well-formed `.ltl` text means.

use expect_test::expect;
use ltlskel_hir::Options;
use ltlskel_model::{OutputId, Signal, StatementId};
use ltlskel_syntax::{Parens, TextSize, print_formula};

use crate::{check, formulas, reading, spec};

fn read_as(text: &str) -> Vec<String> {
    formulas(&spec(&format!("outputs a, b, c, d\n{text}")))
}

#[test]
fn statements_come_in_any_order() {
    let text = "start: !g\nguarantee serve: G(r -> X g)\nassume fair: G F !r # why\n\
                outputs g; timing moore; inputs r /* only one */\nallow open g when !Y r";
    check(
        text,
        expect![[r#"
        ["r"] -> ["g"], moore
        !g
        G(r -> X g)
        assume G F !r
    "#]],
    );
    let spec = spec(text);
    let when = print_formula(&spec, spec.allows[0].when.unwrap(), Parens::Minimal, 99);
    assert_eq!((spec.allows[0].output, when.as_str()), (OutputId(0), "!Y r"));
    assert_eq!(spec.scopes, [[StatementId(2)]]);
}

#[test]
fn precedence_is_spots() {
    for (text, meant) in [
        ("a -> b <-> c -> d", "a -> (b <-> (c -> d))"),
        ("a | b xor c & d", "a | (b xor (c & d))"),
        ("a & b U c | d", "(a & (b U c)) | d"),
        ("a U b W c R d M a S b", "a U (b W (c R (d M (a S b))))"),
        ("a xor b xor c", "(a xor b) xor c"),
        ("G a U !b", "G a U !b"),
        ("!a=0 & X b=1", "!!a & X b"),
        ("Y H O a S b", "Y H O a S b"),
    ] {
        assert_eq!(read_as(text), [meant], "{text}");
    }
}

#[test]
fn spellings_of_one_formula_agree() {
    for spellings in [
        &["a & b", "a&&b", "a*b", "a /\\ b", "a∧b"][..],
        &["a | b", "a||b", "a+b", "a \\/ b", "a∨b"],
        &["!a", "~a", "¬a", "a=0"],
        &["a xor b", "a^b", "a ⊕ b"],
        &["a -> !b", "a->(!b)", "a=>!b", "a→¬b", "a ⇒ ¬b", "a --> !b"],
        &["a <-> b", "a<=>b", "a↔b", "a ⟺ b"],
        &["G F X a", "GFXa", "GF X(a)", "[]<>Xa", "□◇○a", "□◊◯a", "𝐆𝐅𝖷a", "GFXa=1"],
        &["G F !a", "GFa=0", "GF!a"],
        &["a R b", "a V b", "a ℛ b"],
        &["a U b", "a𝒰b"],
        &["true", "1", "TRUE", "True", "⊤"],
        &["false", "0", "FALSE"],
        &["X X X a", "X[3] a", "XX[2]a", "X[3!] a", "F[3] a"],
        &["X(a | X(a | X a))", "F[1..3] a", "F[1:3] a"],
        &["a & X a", "G[0:1] a"],
        &["X X F a", "F[2..] a", "F[2:$] a"],
    ] {
        for text in spellings {
            assert_eq!(read_as(text), [spellings[0]], "{text}");
        }
    }
}

#[test]
fn a_line_break_ends_only_a_complete_statement() {
    assert_eq!(read_as("a\n!b\n(c)\n[]d"), ["a", "!b", "c", "G d"]);
    assert_eq!(read_as("a\n& b // more\n\n-> c"), ["(a & b) -> c"]);
    assert_eq!(read_as("a ->\nb\nG\n(c\nU d\n)"), ["a -> b", "G(c U d)"]);
    assert_eq!(read_as("a; b;; c\rd"), ["a", "b", "c", "d"]);
    assert_eq!(
        crate::declared(&spec("inputs\noutputs\n  a,\n  b\n  , c\na").outputs),
        ["a", "b", "c"]
    );
}

#[test]
fn a_declared_name_wins() {
    check(
        "inputs Go, o, FULL, GF\noutputs \"a \\\"b\\\\\", R, Y, open, assume\n\
         Go & Fo & XFULL & GF\nG(Y -> X R) U \"a \\\"b\\\\\"\nopen | assume\nassume -> open",
        expect![[r#"
            ["Go", "o", "FULL", "GF"] -> ["a \"b\\", "R", "Y", "open", "assume"], mealy
            Go & F o & X FULL & GF
            G("Y" -> X "R") U "a \"b\\"
            open | assume
            assume -> open
        "#]],
    );
}

#[test]
fn comments_layout_and_labels_do_not_change_the_spec() {
    let other = "/* x */ inputs r\r\noutputs\tg;\n\nserve:\u{a0}G( (r) // why\n -> F g );";
    assert_eq!(spec("inputs r\noutputs g\nG(r -> F g)"), spec(other));
}

#[test]
fn the_map_leads_back_to_the_text() {
    let text = "inputs r\noutputs g, h\nassume GFr;\nserve: G(r -> X g)\nallow open g, h";
    let reading = reading(text, &Options::default());
    let (map, spec) = (reading.map, reading.spec.unwrap());
    let at = |word: &str| TextSize::new(text.find(word).unwrap() as u32);
    let g = map.signal(Signal::Output(OutputId(0)));
    assert_eq!(g.anchor().start(), at("g, h"));
    assert_eq!(g.uses.len(), 2);
    assert_eq!(map.inputs[0].uses[0].start(), at("r;"));
    assert_eq!(&text[map.statements[0].range], "assume GFr");
    assert_eq!(map.statements[1].name.as_deref(), Some("serve"));
    assert_eq!(&text[map.statements[1].formula], "G(r -> X g)");
    assert_eq!(&text[map.allows[1]], "allow open g, h");
    assert_eq!(map.statement_at(at("X g")), Some(StatementId(1)));
    assert_eq!(map.signals_at(at("g)")).next().unwrap().0, Signal::Output(OutputId(0)));
    let (range, formula) = map.formula_at(at("->")).unwrap();
    assert_eq!(&text[range], "r -> X g");
    assert_eq!(print_formula(&spec, formula, Parens::Full, 99), "r -> (X g)");
    assert_eq!(print_formula(&spec, formula, Parens::Full, 5), "r -> …");
}

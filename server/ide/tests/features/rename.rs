//! Renaming: the texts after it, or why it is refused.

use expect_test::{Expect, expect};
use ltlskel_hir::{Options, Side};
use ltlskel_ide::{prepare_rename, rename};

use crate::{edited, source_at};

#[track_caller]
pub(crate) fn check(input: &str, name: &str, expected: Expect) {
    let (source, side, offset) = source_at(input);
    expected.assert_eq(&match rename(&source, side, offset, name) {
        Err(refusal) => format!("refused: {refusal}"),
        Ok(renaming) => edited(&source, |side, _| {
            let edits = if side == Side::Spec { &renaming.spec } else { &renaming.part };
            edits.iter().map(|it| (it.range, it.text.clone())).collect()
        }),
    });
}

#[test]
fn glued_operators_are_set_apart() {
    check("outputs $0a, Fb; GFa=0 & \"a\" // a", "b", expect!["outputs b, Fb; GF b=0 & b // a"]);
}

#[test]
fn names_are_quoted_where_needed() {
    check("outputs $0a; Xa", "U", expect![[r#"outputs "U"; X "U""#]]);
    check("outputs $0a; a", "say \"hi\"", expect![[r#"outputs "say \"hi\""; "say \"hi\"""#]]);
    check("outputs $0a; a", "\"door.open\"", expect!["outputs door.open; door.open"]);
    check("outputs $0a; a", "assume", expect![[r#"outputs "assume"; "assume""#]]);
    check("outputs $0a; G a", "assume", expect!["outputs assume; G assume"]);
    check(
        "G(r -> $0g)\n--- part\n.inputs r\n",
        "Go",
        expect![[r#"
        G(r -> "Go")
        --- part
        .inputs r
    "#]],
    );
}

#[test]
fn clashes_are_refused() {
    check("inputs r; outputs $0g", "r", expect!["refused: the input `r` exists already"]);
    check("outputs g; $0a: g; b: g", "b", expect!["refused: the statement `b` exists already"]);
    check(
        "outputs a, $0b\nG b\nFa",
        "Fa",
        expect!["refused: the name `Fa` would change what `a` means on line 3"],
    );
    check(
        "outputs $0g; True",
        "True",
        expect!["refused: the name `True` would take over a word that now means something else"],
    );
    check("outputs $0g", " ", expect!["refused: a name must be one line of text"]);
    check("outputs g; $0G g", "h", expect!["refused: there is no declared name here"]);
    check(
        "outputs $0g\n/* never closed\ng",
        "h",
        expect!["refused: the error on line 2 may hide uses of `g`; mend it first"],
    );
}

#[test]
fn statements_and_signals_do_not_clash() {
    check("outputs g; $0a: g", "g", expect!["outputs g; g: g"]);
}

#[test]
fn errors_are_no_obstacle() {
    check(
        "outputs $0grnt; G grant; F(grnt ? Xgrnt",
        "grant",
        expect!["outputs grant; G grant; F(grant ? X grant"],
    );
}

#[test]
fn a_part_file_is_renamed_from_either_side() {
    check(
        "G(r=1 -> F$0g);\n--- part\n.inputs r\n.outputs g\n",
        "ack",
        expect![[r#"
        G(r=1 -> F ack);
        --- part
        .inputs r
        .outputs ack
    "#]],
    );
    check(
        "G(r -> g)\n--- part\n.inputs $0r\n.outputs g\n",
        "r[0]",
        expect![[r#"
        G("r[0]" -> g)
        --- part
        .inputs r[0]
        .outputs g
    "#]],
    );
    check(
        "G(r -> g)\n--- part\n.inputs $0r\n.outputs g\n",
        "a b",
        expect!["refused: a `.part` file cannot hold the name `a b`"],
    );
}

#[test]
fn tlsf_refuses_what_would_be_caught_or_is_no_name() {
    let text = "GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { f(x, y) = x; } } \
        MAIN { OUTPUTS { g[n]; h; } ASSERT { &&[0 <= i < n] g[n - i - 1]; } }";
    let at = |before: &str| text.replacen(before, &format!("{before}$0"), 1);
    check(
        &at("{ n"),
        "size",
        expect![
            "GLOBAL { PARAMETERS { size = 2; } DEFINITIONS { f(x, y) = x; } } MAIN { OUTPUTS { g[size]; h; } ASSERT { &&[0 <= i < size] g[size - i - 1]; } }"
        ],
    );
    check(
        &at("f(x"),
        "i",
        expect![
            "GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { f(i, y) = i; } } MAIN { OUTPUTS { g[n]; h; } ASSERT { &&[0 <= i < n] g[n - i - 1]; } }"
        ],
    );
    check(&at("f(x"), "y", expect!["refused: the variable `y` exists already"]);
    check(&at("{ n"), "i", expect!["refused: the name `i` would change what `n` means on line 1"]);
    check(&at("<= i"), "n", expect!["refused: the name `n` would change what `n` means on line 1"]);
    check(
        &at("; h"),
        "g_0",
        expect!["refused: the name `g_0` would cause an error: `g_0` is declared twice"],
    );
    check(&at("; h"), "AND", expect!["refused: `AND` cannot be a name in TLSF"]);
}

#[test]
fn preparing_gives_the_name_alone_unless_a_setting_holds_it() {
    let (mut source, side, offset) = source_at("GFre$0q -> g");
    source.set_options(Options { outs: Some(vec!["g".into()]), ..Options::default() });
    let (mention, symbol) = prepare_rename(&source, side, offset).unwrap();
    assert_eq!((&source.text()[mention.range], &*symbol.name), ("req", "req"));
    source.set_options(Options { ins: Some(vec!["req".into()]), ..Options::default() });
    assert!(prepare_rename(&source, side, offset).unwrap_err().contains("the setting `ins`"));
}

//! What is offered at the cursor.

use expect_test::{Expect, expect};
use ltlskel_ide::completions;

use crate::source_at;

#[track_caller]
pub(crate) fn check(input: &str, expected: Expect) {
    let (source, _, offset) = source_at(input);
    expected.assert_eq(&completions(&source, offset).map_or("nothing".into(), |(range, items)| {
        let texts: Vec<_> = items.into_iter().map(|it| it.text).collect();
        format!("«{}» {}", &source.text()[range], texts.join(" "))
    }));
}

#[track_caller]
fn check_ltl(statement: &str, expected: Expect) {
    check(&format!("inputs req\noutputs \"a b\"\nname: req\n{statement}"), expected);
}

#[test]
fn operands_and_operators_alternate() {
    check_ltl(
        "as$0",
        expect![[
            r#"«as» req "a b" G F X ! Y O H true false Z forall exists count inputs outputs assume guarantee assert possible allow open param type define timing"#
        ]],
    );
    check_ltl(
        "G(req -> re$0)",
        expect![[r#"«re» req "a b" G F X ! Y O H true false Z forall exists count"#]],
    );
    check_ltl("G $0", expect![[r#"«» req "a b" G F X ! Y O H true false Z forall exists count"#]]);
    check_ltl(
        "F[1..2] \"a$0\"",
        expect![[r#"«"a"» req "a b" G F X ! Y O H true false Z forall exists count"#]],
    );
    check_ltl("G(req $0", expect!["«» U W R M -> <-> S T & | xor"]);
    check_ltl("G(req\n$0)", expect!["«» U W R M -> <-> S T & | xor"]);
}

#[test]
fn each_statement_has_its_own_words() {
    check_ltl("timing $0", expect!["«» mealy moore"]);
    check_ltl("allow $0", expect!["«» open constant initial"]);
    check_ltl("allow open $0", expect![[r#"«» "a b""#]]);
    check_ltl("allow open \"a b\" w$0", expect!["«w» when"]);
    check_ltl("allow open \"a b\" when $0", expect!["«» req ! Y O H true false Z"]);
    check_ltl("allow open \"a b\" when req $0", expect!["«» -> <-> S T & | xor"]);
    check_ltl("G(ack | ack)\noutputs $0", expect!["«» ack"]);
}

#[test]
fn a_new_name_gets_nothing() {
    check_ltl("inputs re$0", expect!["«re» "]);
    check_ltl("outputs a,\n  re$0", expect!["«re» "]);
    check_ltl("assume re$0: req", expect!["«re» "]);
    check_ltl("re$0: req", expect!["«re» "]);
    let global = |body: &str| format!("GLOBAL {{ {body} }} MAIN {{ INPUTS {{ req; }} }}");
    for body in [
        "PARAMETERS { n = 1; re$0 }",
        "DEFINITIONS { f(re$0) = 1; }",
        "DEFINITIONS { f(x, re$0) }",
        "DEFINITIONS { enum re$0 }",
        "DEFINITIONS { enum e = ON: 1 re$0 }",
    ] {
        check(&global(body), expect!["«re» "]);
    }
    let (source, _, offset) = source_at(&global("DEFINITIONS { enum e = ON: 1 f = re$0 }"));
    assert!(completions(&source, offset).unwrap().1.iter().any(|it| it.text == "req"));
    check("MAIN { INPUTS { req; mode re$0 } }", expect!["«re» "]);
}

#[test]
fn a_word_that_is_complete_comes_first() {
    check(
        "inputs req_a, req\nG req$0",
        expect!["«req» req req_a G F X ! Y O H true false Z forall exists count"],
    );
    check("inputs Xa\nG X$0", expect!["«X» X Xa G F ! Y O H true false Z forall exists count"]);
}

#[test]
fn comments_and_numbers_get_nothing() {
    for input in ["// r$0", "/* $0 */", "/* r$0", "X[1$0]", "INFO { TITLE: \"a$0\" } MAIN {}"] {
        check(input, expect!["nothing"]);
    }
}

#[test]
fn tlsf_follows_sections_and_scopes() {
    let global = "GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { enum e = ON: 1; f(x) = x; } }";
    let main = |body: &str| format!("{global} MAIN {{ OUTPUTS {{ g[n]; }} {body} }}");
    check("MAIN { } $0", expect!["«» INFO GLOBAL MAIN"]);
    check("INFO { SEMANTICS: $0 } MAIN { }", expect!["«» Mealy Moore Strict"]);
    check(
        "INFO { TITLE: \"\" T$0 } MAIN { }",
        expect!["«T» TITLE DESCRIPTION SEMANTICS TARGET TAGS"],
    );
    check(
        &main("AS$0"),
        expect!["«AS» INPUTS OUTPUTS INITIALLY PRESET REQUIRE ASSERT ASSUME GUARANTEE"],
    );
    check(&main("INPUTS { $0 }"), expect!["«» e"]);
    check(
        &main("ASSERT { &&[0 <= i < n] g[$0 }"),
        expect![
            "«» i n ON f g G F X ! Y O H true false FORALL EXISTS SUM PROD SIZEOF SIZE MIN MAX otherwise"
        ],
    );
    check(
        &main("ASSERT { &&[0 <= i < n] g[i]; $0 }"),
        expect![
            "«» n ON f g G F X ! Y O H true false FORALL EXISTS SUM PROD SIZEOF SIZE MIN MAX otherwise"
        ],
    );
    check(
        &main("INPUTS { r[$0] }"),
        expect![
            "«» n ON f g r G F X ! Y O H true false FORALL EXISTS SUM PROD SIZEOF SIZE MIN MAX otherwise"
        ],
    );
    check(&main("ASSERT { g[0] $0 }"), expect!["«» U W R -> <-> S T && || IN CUP CAP SETMINUS"]);
    check(
        &main("").replace("= x;", "= $0;"),
        expect![
            "«» x n ON f g G F X ! Y O H true false FORALL EXISTS SUM PROD SIZEOF SIZE MIN MAX otherwise"
        ],
    );
}

#[test]
fn operators_and_definitions_come_with_help() {
    let help = |input: &str, text: &str| {
        let (source, _, offset) = source_at(input);
        let item = completions(&source, offset).unwrap().1.into_iter().find(|it| it.text == text);
        item.map(|it| format!("{}: {}", it.detail, it.help)).unwrap()
    };
    expect![[r#"
        release: `a R b`: `b` holds up to and including the first `a`, or for ever if `a` never comes.

        Also written `V`."#]].assert_eq(&help("outputs g; g $0", "R"));
    let text = "GLOBAL { DEFINITIONS { f(x) =\n  X x; } } MAIN { ASSERT { $0 } }";
    expect!["definition: `f(x) = X x`"].assert_eq(&help(text, "f"));
}

#[track_caller]
fn check_typed(statement: &str, expected: Expect) {
    let header = "param N = 2\ntype Mode = {idle, busy}\ninputs want: Mode, n: 0..2, a\n\
                  outputs mode: Mode, lamp[N]: {R, G}, wide: 0..99\n";
    check(&format!("{header}{statement}"), expected);
}

#[test]
fn a_comparison_gets_the_values_of_its_signal() {
    check_typed("G(mode = $0)", expect!["«» idle busy want mode"]);
    check_typed("G(a -> mode' != b$0", expect!["«b» idle busy want mode"]);
    check_typed("X lamp[n] == G$0", expect!["«G» G R lamp"]);
    check_typed("mode in {idle, $0", expect!["«» idle busy want mode"]);
    check_typed("n = $0", expect!["«» 0 1 2 N n wide"]);
    check_typed("wide = $0", expect!["«» N n wide"]);
    check_typed("define d = mode = $0", expect!["«» idle busy d want mode"]);
    check_typed("allow open mode when want = $0", expect!["«» idle busy want mode"]);
}

#[test]
fn declarations_get_types_and_constants() {
    check_typed("outputs x: $0", expect!["«» Mode N bool"]);
    check_typed("outputs x: M$0", expect!["«M» Mode N bool"]);
    check_typed("outputs x: {on, i$0", expect!["«i» "]);
    check_typed("outputs x: 0..$0", expect!["«» N"]);
    check_typed("outputs x[$0", expect!["«» N"]);
    check_typed("outputs x: Mode, i$0", expect!["«i» "]);
    check_typed("type Kind = $0", expect!["«» Mode Kind N bool"]);
    check_typed("param i$0", expect!["«i» "]);
    check_typed("define f(i$0", expect!["«i» "]);
    check_typed("forall i$0", expect!["«i» "]);
    check_typed("forall i $0", expect!["«» in"]);
    check_typed("forall i in $0", expect!["«» Mode i N bool"]);
    check_typed("forall m in Mode: mode = $0", expect!["«» idle busy m want mode"]);
    check_typed("mode' $0", expect!["«» U W R M -> <-> S T & | xor = != in"]);
}

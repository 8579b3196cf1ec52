//! Definitions and references. `«…»` marks the definition, and `‹…›` each other mention.

use expect_test::{Expect, expect};
use ltlskel_ide::{definition, references};

use crate::{edited, source_at};

#[track_caller]
pub(crate) fn check(input: &str, expected: Expect) {
    let (source, side, offset) = source_at(input);
    let (all, target) = (references(&source, side, offset), definition(&source, side, offset));
    expected.assert_eq(&edited(&source, |side, text| {
        let marked = all.iter().filter(|it| it.side == side).map(|it| match Some(*it) == target {
            true => (it.range, format!("«{}»", &text[it.range])),
            false => (it.range, format!("‹{}›", &text[it.range])),
        });
        marked.collect()
    }));
}

#[test]
fn a_signal_is_found_glued_quoted_and_in_broken_statements() {
    check(
        "inputs a, Fa; outputs g; a: GFg$0 & \"g\" /* g */; G(a ? Xg; allow open g",
        expect![[
            r#"inputs a, Fa; outputs «g»; a: GF‹g› & ‹"g"› /* g */; G(a ? X‹g›; allow open ‹g›"#
        ]],
    );
    check(
        "inputs a$0, Fa; outputs g; a: Ga & GFa; [spec_unit a]",
        expect!["inputs «a», Fa; outputs g; a: G‹a› & GFa; [spec_unit a]"],
    );
}

#[test]
fn a_letter_is_a_signal_only_where_it_is_no_operator() {
    check("outputs R$0; G(R R R)", expect!["outputs «R»; G(‹R› R ‹R›)"]);
}

#[test]
fn a_part_file_is_searched_from_either_side() {
    check(
        "G(r -> $0g)\n--- part\n.inputs r # g\n.outputs g g\n",
        expect![[r#"
        G(r -> ‹g›)
        --- part
        .inputs r # g
        .outputs «g» ‹g›
    "#]],
    );
    check(
        "G(r -> g)\n--- part\n.inputs $0r\n",
        expect![[r#"
        G(‹r› -> g)
        --- part
        .inputs «r»
    "#]],
    );
    check(
        "outputs g\ng\n--- part\n.outputs $0g\n",
        expect![[r#"
        outputs g
        g
        --- part
        .outputs g
    "#]],
    );
}

#[test]
fn a_signal_without_declaration_leads_to_its_first_use() {
    check(
        "g & X $0g\n--- part\n.inputs r\n",
        expect![[r#"
        «g» & X ‹g›
        --- part
        .inputs r
    "#]],
    );
}

#[test]
fn tlsf_variables_have_scopes() {
    let text = "GLOBAL { PARAMETERS { n = 2; } DEFINITIONS {\n\
        f(n, x) = x ~ n U _ : n otherwise : X[n] x;\nunused = n + 1; } }\n\
        MAIN { OUTPUTS { g[n]; } ASSERT { &&[0 <= n < n, 0 <= j < n] g[n] && g[n]; } }\n";
    check(
        &text.replace("{ n =", "{ $0n ="),
        expect![[r#"
        GLOBAL { PARAMETERS { «n» = 2; } DEFINITIONS {
        f(n, x) = x ~ n U _ : n otherwise : X[n] x;
        unused = ‹n› + 1; } }
        MAIN { OUTPUTS { g[‹n›]; } ASSERT { &&[0 <= n < ‹n›, 0 <= j < n] g[n] && g[‹n›]; } }
    "#]],
    );
    check(
        &text.replace("f(n", "f($0n"),
        expect![[r#"
        GLOBAL { PARAMETERS { n = 2; } DEFINITIONS {
        f(«n», x) = x ~ n U _ : n otherwise : X[‹n›] x;
        unused = n + 1; } }
        MAIN { OUTPUTS { g[n]; } ASSERT { &&[0 <= n < n, 0 <= j < n] g[n] && g[n]; } }
    "#]],
    );
    check(
        &text.replace(": n", ": $0n"),
        expect![[r#"
        GLOBAL { PARAMETERS { n = 2; } DEFINITIONS {
        f(n, x) = x ~ «n» U _ : ‹n› otherwise : X[n] x;
        unused = n + 1; } }
        MAIN { OUTPUTS { g[n]; } ASSERT { &&[0 <= n < n, 0 <= j < n] g[n] && g[n]; } }
    "#]],
    );
    check(
        &text.replace("] g[n", "] g[$0n"),
        expect![[r#"
        GLOBAL { PARAMETERS { n = 2; } DEFINITIONS {
        f(n, x) = x ~ n U _ : n otherwise : X[n] x;
        unused = n + 1; } }
        MAIN { OUTPUTS { g[n]; } ASSERT { &&[0 <= «n» < n, 0 <= j < ‹n›] g[‹n›] && g[n]; } }
    "#]],
    );
}

#[test]
fn tlsf_enumerations_and_broken_entries_are_searched() {
    let text = "GLOBAL { DEFINITIONS { enum mode = ON: 1 OFF: 0; f(x) = x == ON && ; } }\n\
        MAIN { INPUTS { mode m; } ASSERT { f(m) ? m == ON; } }\n";
    check(
        &text.replace("{ mode", "{ mo$0de"),
        expect![[r#"
        GLOBAL { DEFINITIONS { enum «mode» = ON: 1 OFF: 0; f(x) = x == ON && ; } }
        MAIN { INPUTS { ‹mode› m; } ASSERT { f(m) ? m == ON; } }
    "#]],
    );
    check(
        &text.replace("= ON:", "= ON$0:"),
        expect![[r#"
        GLOBAL { DEFINITIONS { enum mode = «ON»: 1 OFF: 0; f(x) = x == ‹ON› && ; } }
        MAIN { INPUTS { mode m; } ASSERT { f(m) ? m == ‹ON›; } }
    "#]],
    );
    check(
        &text.replace("f(m)", "$0f(m)"),
        expect![[r#"
        GLOBAL { DEFINITIONS { enum mode = ON: 1 OFF: 0; «f»(x) = x == ON && ; } }
        MAIN { INPUTS { mode m; } ASSERT { ‹f›(m) ? m == ON; } }
    "#]],
    );
    check(
        &text.replace("f(x)", "f($0x)"),
        expect![[r#"
        GLOBAL { DEFINITIONS { enum mode = ON: 1 OFF: 0; f(«x») = ‹x› == ON && ; } }
        MAIN { INPUTS { mode m; } ASSERT { f(m) ? m == ON; } }
    "#]],
    );
}

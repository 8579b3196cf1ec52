//! The outline, folds and selections.

use expect_test::{Expect, expect};
use ltlskel_ide::{OutlineItem, folds, outline, selections};

use crate::source_at;

#[track_caller]
pub(crate) fn check_outline(input: &str, expected: Expect) {
    fn lines(items: &[OutlineItem], indent: &str) -> String {
        let line = |it: &OutlineItem| {
            let children = lines(&it.children, &format!("{indent}  "));
            format!("{}\n{children}", format!("{indent}{}  {}", it.title, it.detail).trim_end())
        };
        items.iter().map(line).collect()
    }
    let (source, side, _) = source_at(input);
    expected.assert_eq(&lines(&outline(&source, side), ""));
}

#[track_caller]
fn check_folds(input: &str, expected: Expect) {
    let lines: Vec<_> = input.lines().collect();
    let folds = folds(&source_at(input).0).into_iter().map(|it| {
        let kind = if it.is_comment { "  (comment)" } else { "" };
        format!("{} … {}{kind}\n", lines[it.first], lines[it.last])
    });
    expected.assert_eq(&folds.collect::<String>());
}

#[track_caller]
fn check_selection(input: &str, expected: Expect) {
    let (source, _, offset) = source_at(input);
    let chain = selections(&source, &[offset]).remove(0);
    expected.assert_eq(
        &chain.iter().map(|&it| format!("«{}»", &source.text()[it])).collect::<String>(),
    );
}

#[test]
fn the_outline_has_signals_statements_and_units() {
    check_outline(
        "inputs r, \" \"\noutputs g\nassume fair: GFr\n[spec_unit u]\nG(r ->\n  g)\nbroken: G(\n\
         allow open g",
        expect![[r#"
            r  input
            " "  input
            g  output
            fair  assumption
            [spec_unit u]
              G(r -> g)  guarantee
              broken  guarantee
              allow open g
        "#]],
    );
    check_outline(
        "r\n--- part\n$0.inputs r\n.outputs g\n",
        expect![[r#"
        r  input
        g  output
    "#]],
    );
}

#[test]
fn the_outline_of_tlsf_follows_its_sections() {
    check_outline(
        "GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { enum e = ON: 1 OFF: 0; f(x) = x +; } }\n\
         MAIN { INPUTS { e m; } OUTPUTS { g[n] } ASSERT { g[0] -> g[1]; } }",
        expect![[r#"
            GLOBAL
              PARAMETERS
                n  parameter
              DEFINITIONS
                e  type
                  ON  enumeration value
                  OFF  enumeration value
                f  definition
            MAIN
              INPUTS
                m  input
              OUTPUTS
                g  output
              ASSERT
                g[0] -> g[1]
        "#]],
    );
}

#[test]
fn statements_brackets_and_comments_fold() {
    check_folds(
        "// one\r\n// two\r\na // beside\r\n// alone\r\n[spec_unit u]\nG(a &\n(b |\nc\n)\n)\n/* x\ny */\nF(\nd",
        expect![[r#"
            // one … // two  (comment)
            [spec_unit u] … d
            G(a & … )
            (b | … c
            /* x … y */  (comment)
            F( … d
        "#]],
    );
    check_folds(
        "MAIN {\nINPUTS {\na;\nb;\n}\nOUTPUTS { g; }\n}",
        expect![[r#"
        MAIN { … }
        INPUTS { … b;
    "#]],
    );
}

#[test]
fn a_selection_grows_by_the_grammar() {
    check_selection(
        "outputs a\nm: G(a | a & GF$0a)",
        expect![[r#"
        «a»«GFa»«a & GFa»«a | a & GFa»«(a | a & GFa)»«G(a | a & GFa)»«m: G(a | a & GFa)»«outputs a
        m: G(a | a & GFa)»"#]],
    );
    check_selection("a & (b$0 | ", expect!["«b»«b |»«(b |»«a & (b |»«a & (b | »"]);
    check_selection(
        "MAIN { ASSERT { g[i$0 + 1]; } }",
        expect!["«i»«i + 1»«g[i + 1]»«ASSERT { g[i + 1]; }»«MAIN { ASSERT { g[i + 1]; } }»"],
    );
    check_selection("$0", expect!["«»"]);
}

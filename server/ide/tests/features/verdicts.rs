//! Semantic tokens and inlay hints.

use expect_test::{Expect, expect};
use ltlskel_hir::{Options, SymbolKind};
use ltlskel_ide::{View, hints, name_tokens};
use ltlskel_model::{Request, Status};
use ltlskel_render::{Answers, Budget};
use ltlskel_syntax::TextRange;

use crate::{Fixture, edited, source_at};

const SPEC: &str = "inputs r\noutputs g, h, k\nm: G(r <-> g) & !h & GFk\nallow open k\n";
const BUS: &str = "GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { f(x) = x; } }\n\
    MAIN { OUTPUTS { g[n]; } ASSERT { f(g[0]); g[1] || SIZEOF g > 0; } }\n";

#[track_caller]
fn check_tokens(view: View, expected: Expect) {
    expected.assert_eq(&edited(view.source, |side, text| {
        let marked = name_tokens(&view, side).into_iter().map(|it| match it.kind {
            SymbolKind::Output => (it.range, format!("{}‹{:?}›", &text[it.range], it.status)),
            kind => (it.range, format!("{}‹{kind:?}›", &text[it.range])),
        });
        marked.collect()
    }));
}

#[track_caller]
fn check_hints(view: View, expected: Expect) {
    expected.assert_eq(&edited(view.source, |side, _| {
        let hints = hints(&view, side).into_iter();
        hints.map(|it| (TextRange::empty(it.offset), format!("‹{}›", it.label))).collect()
    }));
}

#[test]
fn inputs_open_and_fixed_outputs_differ() {
    let fixture = Fixture::new(SPEC);
    check_tokens(
        fixture.view(),
        expect![[r#"
        inputs r‹Input›
        outputs g‹Fixed›, h‹Open›, k‹Allowed›
        m‹Label›: G(r‹Input› <-> g‹Fixed›) & !h‹Open› & GFk‹Allowed›
        allow open k‹Allowed›
    "#]],
    );
    check_hints(
        fixture.view(),
        expect![[r#"
            inputs r
            outputs g‹✓›, h‹?›, k‹?✓›
            m: G(r <-> g) & !h & GFk
            allow open k
        "#]],
    );
}

#[test]
fn a_bit_has_its_own_status_and_a_bus_that_of_all() {
    let fixture = Fixture::new(BUS);
    check_tokens(
        fixture.view(),
        expect![[r#"
        GLOBAL { PARAMETERS { n‹Parameter› = 2; } DEFINITIONS { f‹Definition›(x‹Variable›) = x‹Variable›; } }
        MAIN { OUTPUTS { g‹Open›[n‹Parameter›]; } ASSERT { f‹Definition›(g‹Fixed›[0]); g‹Open›[1] || SIZEOF g‹Open› > 0; } }
    "#]],
    );
    check_hints(
        fixture.view(),
        expect![[r#"
            GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { f(x) = x; } }
            MAIN { OUTPUTS { g[n]‹?›; } ASSERT { f(g[0]); g[1] || SIZEOF g > 0; } }
        "#]],
    );
}

#[test]
fn a_part_file_shows_the_verdicts_of_its_spec() {
    let fixture = Fixture::new("G(r <-> g)\n--- part\n.inputs r\n.outputs g h\n");
    check_tokens(
        fixture.view(),
        expect![[r#"
        G(r‹Input› <-> g‹Fixed›)
        --- part
        .inputs r‹Input›
        .outputs g‹Fixed› h‹Open›
    "#]],
    );
    check_hints(
        fixture.view(),
        expect![[r#"
            G(r <-> g)
            --- part
            .inputs r
            .outputs g‹✓› h‹?›
        "#]],
    );
}

#[test]
fn stale_answers_give_no_colours_and_marked_hints() {
    let (old, (source, ..)) = (Fixture::new(SPEC), source_at("outputs new, h, g\nG(g &\n"));
    let view = View::new(&source, None, Some(&old.answers));
    check_tokens(
        view,
        expect![[r#"
        outputs new‹Unknown›, h‹Unknown›, g‹Unknown›
        G(g‹Unknown› &
    "#]],
    );
    check_hints(
        view,
        expect![[r#"
            outputs new, h‹?*›, g‹✓*›
            G(g &
        "#]],
    );
}

#[test]
fn nothing_is_guessed_without_a_verdict() {
    let (mut source, ..) = source_at(BUS);
    source.set_options(Options { params: vec![("n".into(), 3)], ..Options::default() });
    let mut answers =
        Answers::new(source.spec().unwrap().clone(), Request::new(&[]), Budget::default());
    check_hints(
        View::new(&source, Some(&answers), None),
        expect![[r#"
            GLOBAL { PARAMETERS { n = 2‹→3›; } DEFINITIONS { f(x) = x; } }
            MAIN { OUTPUTS { g[n]; } ASSERT { f(g[0]); g[1] || SIZEOF g > 0; } }
        "#]],
    );
    answers.status = Status::Done;
    check_hints(
        View::new(&source, Some(&answers), None),
        expect![[r#"
            GLOBAL { PARAMETERS { n = 2‹→3›; } DEFINITIONS { f(x) = x; } }
            MAIN { OUTPUTS { g[n]‹…›; } ASSERT { f(g[0]); g[1] || SIZEOF g > 0; } }
        "#]],
    );
    let unsatisfiable = Fixture::new("outputs g; g & !g");
    check_tokens(unsatisfiable.view(), expect!["outputs g‹Unknown›; g‹Unknown› & !g‹Unknown›"]);
    check_hints(unsatisfiable.view(), expect!["outputs g; g & !g"]);
}

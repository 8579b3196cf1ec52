//! `assert` and `possible`, in each language.

use expect_test::{Expect, expect};
use itertools::Itertools;
use ltlskel_hir::Side;
use ltlskel_ide::{
    GraphQuery, completions, diagnostics, diagnostics_at, graph, lenses, outline, rename, save_walk,
};
use ltlskel_model::{Question, Spec};
use ltlskel_syntax::{TextEdit, TextRange, TextSize};
use serde_json::json;

use crate::{Fixture, answered, source_at};

const LTL: &str = "inputs push, lock\noutputs up\nstart: !up\nopens: G(X up <-> push & !lock)\n";
const TLSF: &str = "MAIN { INPUTS { push; lock; } OUTPUTS { up; }\nPRESET { !up; }\nASSERT { X up <-> push && !lock; } }\n";
const SPECTRA: &str = "spec Door\nenv boolean push; env boolean lock; sys boolean up;\ngar start: !up;\ngar opens: alw next(up) <-> push & !lock;\n";

fn results(fixture: &Fixture) -> Vec<Option<bool>> {
    fixture.answers.spec.claim_ids().map(|id| fixture.answers.holds(id)).collect()
}

/// The messages, and then the lenses of the claims.
fn check(fixture: &Fixture, expected: Expect) {
    let messages = diagnostics(&fixture.view())
        .into_iter()
        .map(|it| format!("{}: {}", it.code, it.full_message()));
    let titles = lenses(&fixture.view()).into_iter().skip(1).map(|it| it.title);
    expected.assert_eq(&messages.chain(titles).join("\n"));
}

#[test]
fn failures_have_a_run_or_the_statements_that_rule_them_out() {
    let claims = "assert G(lock -> X !up)\nassert shut: G !up\nassert G F up\npossible F up\n\
                  possible early: up | lock & X up\npossible up & !up\n";
    check(
        &Fixture::new(&format!("{LTL}{claims}")),
        expect![[r#"
            failed-assertion: a run breaks `shut` at step 1
            the run:
            step  0  1
            push  1  1
            up    0  1
            failed-assertion: a run breaks this `assert`
            the run:
            step  0
            up    0
            step 0 repeats for ever
            impossible: no run satisfies `early`: `start` and `opens` rule it out together
            impossible: no run satisfies this `possible`: it contradicts itself
            ✓ holds
            ✗ fails · step through the run
            ✗ fails · step through the run
            ✓ possible · step through the run
            ✗ impossible
            ✗ impossible"#]],
    );
}

#[test]
fn a_claim_without_an_answer_is_unknown() {
    let mut fixture = Fixture::new(&format!("{LTL}assert shut: G !up\n"));
    fixture.give_up(&[Question::Claims]);
    fixture.answers.analysis.claims.clear();
    assert_eq!(fixture.answers.unanswered(), [Question::Claims]);
    check(
        &fixture,
        expect![[r#"
        unanswered: it is unknown whether `shut` holds: the analysis ran past its budget of 10 s
        unknown"#]],
    );
}

#[test]
fn comments_have_claims_in_their_own_notation() {
    let tlsf =
        ["assert safe: G (lock -> X !up)", "assert G F up", "possible X[2] up", "possible up"];
    let spectra = [
        "assert safe: alw push & !lock -> eventually up",
        "assert alwEv up",
        "possible next(next(up));",
        "possible ini up",
    ];
    for (text, claims) in [(TLSF, tlsf), (SPECTRA, spectra)] {
        let comments = claims.map(|it| format!("// ltlskel: {it}\n")).concat();
        let fixture = Fixture::new(&format!("{text}{comments}"));
        assert_eq!(results(&fixture), [true, false, true, false].map(Some), "{text}");
        let items = outline(&fixture.source, Side::Spec);
        assert_eq!(items.iter().find(|it| it.detail == "claim").unwrap().title, "safe");
    }
}

#[test]
fn the_rest_of_the_spec_is_the_same_without_them() {
    let typed = "inputs n: 0..3, idle\noutputs m: 0..3\ndefine big = n > m\nG(m < 2)\n";
    let cases = [
        (typed, "assert G(big | idle | m' = n + 1)\n"),
        (TLSF, "// ltlskel: assert G F (up U lock)\n"),
        (SPECTRA, "// ltlskel: possible eventually PREV(up)\n"),
    ];
    for (text, claim) in cases {
        let [plain, claimed] =
            [text.to_owned(), format!("{text}{claim}")].map(|it| source_at(&it).0);
        let spec = claimed.spec().unwrap();
        assert_eq!(spec.claims.len(), 1);
        assert_eq!(Spec { claims: Vec::new(), ..Spec::clone(spec) }, **plain.spec().unwrap());
        assert_eq!(claimed.reading().problems, plain.reading().problems);
    }
}

#[test]
fn the_keywords_are_still_names() {
    let text = "inputs a,\n assert b\noutputs possible\nassert: G a\npossible: a\nassert\npossible U a\n\
                assert T a\nassert & a\nassert-1: a\npossible=1\n";
    let source = source_at(text).0;
    let spec = source.spec().unwrap();
    assert_eq!((spec.inputs.len(), spec.statements.len(), spec.claims.len()), (3, 8, 0));
}

#[test]
fn a_claim_reads_only_what_the_spec_has() {
    let monitor = "monitor boolean seen { !seen; }\ndefine d := seen;\n// ltlskel: assert alw d\n";
    let texts = [
        "outputs x\nG(a -> x)\nassert G b\n",
        &format!("{LTL}assert(up)\n"),
        &format!("{SPECTRA}{monitor}"),
    ];
    let errors = texts.map(|text| {
        let source = source_at(text).0;
        assert!(source.spec().is_none(), "{text}");
        source.reading().problems.last().unwrap().message.clone()
    });
    expect![[r#"
        `b` is not declared
        `assert` needs a space before its `(`
        a claim cannot read `seen`: no assumption or guarantee mentions it, so it is not part of the spec"#]].assert_eq(&errors.join("\n"));
}

#[test]
fn a_run_opens_in_the_stepper() {
    let fixture = Fixture::new(&format!("{LTL}assert shut: G !up\n"));
    let story = lenses(&fixture.view()).pop().unwrap().target.story;
    let query: GraphQuery = serde_json::from_value(json!({"story": story})).unwrap();
    let diagram = &json!(graph(&fixture.view(), &query, &answered))["diagram"];
    assert_eq!(diagram["headline"], "A run breaks `shut` at step 1");
    assert_eq!(diagram["rows"][0]["cells"], json!([{"kind": "false"}, {"kind": "true"}]));
}

#[test]
fn a_saved_walk_holds() {
    let step = |push: bool| json!({"inputs": [["push", push], ["lock", false]]});
    let walk = json!({"steps": [step(true), step(true), step(false), step(true), step(false)]});
    let lines = [LTL, TLSF, SPECTRA].map(|text| {
        let walk = serde_json::from_value(walk.clone()).unwrap();
        let edit = save_walk(&Fixture::new(text).view(), &walk, &answered).unwrap().unwrap();
        let line = edit.text.clone();
        assert_eq!(results(&Fixture::new(&TextEdit::apply(&[edit], text))), [Some(true)]);
        line
    });
    expect![[r#"
        possible walk: G[0:1](push) & X[3](push & !lock) & X[4](up)
        // ltlskel: possible walk: G[0:1](push) && X[3](push && !lock) && X[4](up)
        // ltlskel: possible walk: push & next(push & next(next(push & !lock & next(up))))
    "#]]
    .assert_eq(&lines.concat());
}

#[test]
fn a_blocked_walk_is_not_saved() {
    let fixture = Fixture::new(&format!("{LTL}assume !push\n"));
    let walk = serde_json::from_value(json!({"steps": [{"inputs": [["push", true]]}]})).unwrap();
    assert_eq!(save_walk(&fixture.view(), &walk, &answered), Err("no run starts with it".into()));
}

#[test]
fn a_redundant_guarantee_becomes_an_assert() {
    let texts = [
        format!("{LTL}guarantee safe: G(lock -> X !up)\n"),
        TLSF.replace("!lock; }", "!lock; lock -> X !up; }"),
        format!("{SPECTRA}gar safe: alw lock // why\n  -> !next(up);\n"),
    ];
    let lines = texts.map(|text| {
        let found =
            diagnostics_at(&Fixture::new(&text).view(), TextRange::up_to(TextSize::of(&*text)));
        let hint = found.iter().find(|it| it.code == "redundant-guarantee").unwrap();
        let edited = TextEdit::apply(&hint.fixes[0].edits, &text);
        assert_eq!(results(&Fixture::new(&edited)), [Some(true)]);
        edited.lines().find(|line| line.contains("assert")).unwrap().to_owned()
    });
    expect![[r#"
        assert safe: G(lock -> X !up)
        ASSERT { X up <-> push && !lock; // ltlskel: assert G (lock -> X !up)
        // ltlskel: assert safe: alw lock -> !next(up)"#]]
    .assert_eq(&lines.join("\n"));
}

#[test]
fn conversion_keeps_them() {
    let text = "inputs n: 0..2\noutputs m: 0..2\nG(m = n)\nassert same: G(m < 2 -> n != 2)\npossible F(m > n)\n";
    let source = source_at(text).0;
    let (spec, map) = (source.spec().unwrap(), &source.reading().map);
    let tlsf = ltlskel_hir::to_tlsf(spec, map, "", None).unwrap().result;
    for converted in [ltlskel_hir::to_ltl(spec, map).unwrap(), tlsf] {
        let fixture = Fixture::new(&converted);
        assert_eq!(results(&fixture), [Some(true), Some(false)], "{converted}");
        assert_eq!(fixture.source.reading().map.claims[0].name.as_deref(), Some("same"));
    }
}

#[test]
fn names_are_completed_and_renamed_in_them() {
    let texts = [
        format!("{LTL}assert $0lock\n"),
        format!("{TLSF}// ltlskel: assert safe: G $0lock\n"),
        format!("{SPECTRA}// ltlskel: assert safe: alw $0lock\n"),
    ];
    for text in texts {
        let (source, side, offset) = source_at(&text.replace("$0lock", "$0"));
        let (_, items) = completions(&source, offset).unwrap();
        assert!(items.iter().any(|it| it.text == "push"), "{text}");
        let source = source_at(&text).0;
        let renaming = rename(&source, side, offset, "bolt").unwrap();
        let renamed = TextEdit::apply(&renaming.spec, source.text());
        assert_eq!(renamed, source.text().replace("lock", "bolt"));
    }
}

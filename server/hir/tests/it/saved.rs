//! Saved skeletons.

use expect_test::{Expect, expect};
use ltlskel_hir::read_skeleton;

use crate::spec;

const SPEC: &str = "inputs req, b\noutputs grant";
const TEXT: &str = "skeleton 1\ntiming mealy\ninputs req, b\noutputs grant
state idle\n  grant = 1 when req, ? when !req\n  goto idle when !(req & !b) | false\n";
const JSON: &str = r#"{"version": 1, "timing": "mealy", "inputs": ["b", "req"], "outputs": ["grant"],
"states": [{"outputs": {"grant": {"true": "req", "open": "!req"}}, "edges": [{"when": "!req | b", "to": 0}]}]}"#;

fn check(text: &str, edits: &[(&str, &str)], expected: Expect) {
    let error = |(from, to): &(&str, &str)| {
        let text = text.replacen(from, to, 1);
        let problem = read_skeleton(&text, &spec(SPEC), None).unwrap_err();
        let place: String = text[problem.range].chars().take(20).collect();
        format!("{} at «{place}»: {}\n", problem.code.name(), problem.message)
    };
    expected.assert_eq(&edits.iter().map(error).collect::<String>());
}

#[test]
fn both_forms_mean_the_same() {
    let read = |text: &str| read_skeleton(text, &spec(SPEC), None).unwrap().skeleton;
    assert_eq!(read(TEXT), read(JSON));
    assert_eq!(read(&TEXT.replace('\n', " // note\r")), read(JSON));
}

#[test]
fn errors_in_the_text_form() {
    let deep = format!("when {}b", "(".repeat(100_000));
    let edits = [
        (TEXT, ""),
        ("skeleton 1", "skeleton 3"),
        ("timing mealy", "timing moore"),
        ("timing mealy", "partial"),
        ("req, b", "req"),
        ("req, b", "req, b, b"),
        ("outputs grant", "outputs grants"),
        ("grant = 1", "grant = 2"),
        ("grant = 1", "grunt = 1"),
        ("  grant = 1 when req, ? when !req\n", ""),
        ("  goto", "  grant = 0\n  goto"),
        ("  goto", "state idle\n  goto"),
        ("goto idle", "goto idel"),
        ("when req", "when grant"),
        ("| false", "-> b"),
        ("!b)", "!b"),
        ("when req", &deep),
    ];
    check(
        TEXT,
        &edits,
        expect![[r#"
            invalid-skeleton at «»: expected `skeleton 1` on the first line, or JSON
            invalid-skeleton at «3»: this ltlskel reads versions 1 and 2, not `3`
            mismatched-skeleton at «moore»: the skeleton's timing is moore, but the spec's is mealy
            invalid-skeleton at «partial»: this is only a part of a skeleton
            mismatched-skeleton at «inputs req»: the spec's input `b` is missing
            invalid-skeleton at «b»: `b` is listed twice
            mismatched-skeleton at «grants»: `grants` is not an output of the spec; did you mean `grant`?
            invalid-skeleton at «2»: expected `1`, `0` or `?`, found `2`
            invalid-skeleton at «grunt»: `grunt` is not an output; did you mean `grant`?
            invalid-skeleton at «idle»: state `idle` has no label for `grant`
            invalid-skeleton at «grant»: `grant` is labelled twice
            invalid-skeleton at «idle»: two states are called `idle`
            invalid-skeleton at «idel»: `idel` is not a state; did you mean `idle`?
            invalid-skeleton at «grant»: `grant` is not an input
            invalid-skeleton at «->»: expected `&`, `|` or the end of the line, found `->`
            invalid-skeleton at «»: expected `&`, `|` or `)`
            limit at «(»: parentheses nest deeper than 250
        "#]],
    );
}

#[test]
fn errors_in_json() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    let edits = [
        (JSON, "[]"),
        ("]}]}", "]}"),
        ("\"version\": 1, ", ""),
        ("\"version\": 1", "\"version\": 1, \"version\": 1"),
        ("[\"b\", \"req\"]", &deep),
        ("\"open\"", "\"maybe\""),
        ("\"!req\"", "\"!req b\""),
        ("\"!req\"", "true"),
        ("\"to\": 0", "\"to\": 1"),
        ("\"to\": 0", "\"to\": -1"),
    ];
    check(
        JSON,
        &edits,
        expect![[r#"
        invalid-skeleton at «[]»: expected an object
        invalid-skeleton at «»: this is not JSON: EOF while parsing a list
        invalid-skeleton at «{"timing": "mealy", »: the field `version` is missing
        invalid-skeleton at «"version"»: `version` is given twice
        invalid-skeleton at «[[[[[[[[[[[[[[[[[[[[»: expected a string
        invalid-skeleton at «"maybe"»: expected `true`, `false` or `open`
        invalid-skeleton at «"!req b"»: expected `&`, `|` or the end of the condition, found `b`
        invalid-skeleton at «true»: expected a string
        invalid-skeleton at «1»: expected a state from 0 to 0
        invalid-skeleton at «-1»: expected a state from 0 to 0
    "#]],
    );
}

#[test]
fn every_prefix_is_read_or_refused_in_place() {
    let spec = spec(SPEC);
    for text in [TEXT, JSON].map(|text| text.replace("false", "\"é\"")) {
        for (end, _) in text.char_indices() {
            if let Err(problem) = read_skeleton(&text[..end], &spec, None) {
                assert!(text[..end].get(std::ops::Range::<usize>::from(problem.range)).is_some());
            }
        }
    }
}

//! The near misses of random controllers, judged by reading their text.

use ltlskel_ide::{OPEN_OUTPUT, diagnostics};
use ltlskel_model::{Prefix, Spec};
use ltlskel_render::Severity;

use crate::{Fixture, random};

/// The signal that a literal such as `!a` or `p != hi` reads, its value at `step`, and whether it holds.
fn judge(spec: &Spec, example: &Prefix, step: usize, literal: &str) -> (String, String, bool) {
    let words = Vec::from_iter(literal.trim_start_matches('!').split(' '));
    let signal = spec.signals().find(|&it| spec.variable(it).name == words[0]).unwrap();
    let value = spec.variable(signal).ty.show(example.value(signal, step).unwrap());
    let holds = match words[..] {
        [_] => (value == "true") != literal.starts_with('!'),
        [_, comparison, wanted] => (value == wanted) == (comparison == "="),
        _ => panic!("{literal}"),
    };
    (words[0].into(), value, holds)
}

#[test]
fn each_marks_a_premise_that_is_false_in_the_example() {
    let mut marks = 0;
    for text in (0..40).map(random::controller) {
        let fixture = Fixture::new(&text);
        let (spec, advice) = (&fixture.answers.spec, &fixture.answers.analysis.advice);
        let mut warnings = diagnostics(&fixture.view());
        warnings.retain(|it| it.code == OPEN_OUTPUT && it.severity == Severity::Warning);
        for warning in warnings {
            let output = spec.output_named(&text[warning.range]).unwrap();
            let example = &advice.of(output).gap.as_ref().expect(&text).example;
            let Some(before) = example.0.len().checked_sub(2) else { continue };
            assert!(!warning.related.is_empty(), "{text}");
            for (range, words) in &warning.related {
                let rest = text[range.end().into()..].lines().next().unwrap();
                assert!(rest.contains("->"), "`{}` is no premise in\n{text}", &text[*range]);
                let (name, value, holds) = judge(spec, example, before, &text[*range]);
                assert!(!holds, "`{}` holds in\n{text}", &text[*range]);
                assert_eq!(words.replace('`', ""), format!("does not apply: {name} is {value}"));
                marks += 1;
            }
        }
    }
    assert!(marks >= 40, "{marks}");
}

/// Arithmetic is a circuit over bits, which no message may show.
#[test]
fn a_situation_on_numbers_is_in_the_authors_words() {
    let mut comparisons = 0;
    for (index, operator) in ["=", "!=", "<", "<=", ">", ">="].into_iter().enumerate() {
        let condition = format!("m {operator} n + 1");
        for (definition, trigger) in
            [(String::new(), &*condition), (format!("define near = {condition}\n"), "near")]
        {
            let rule =
                ["G(b & {} -> g)", "!g & G(b | {} -> X g)"][index % 2].replace("{}", trigger);
            let fixture = Fixture::new(&format!(
                "inputs b, m: 0..5, n: 0..5\noutputs g\n{definition}{rule}\n"
            ));
            let warning = diagnostics(&fixture.view()).remove(0);
            assert!(!warning.full_message().contains("bit "), "{}", warning.full_message());
            comparisons +=
                usize::from(warning.message.contains("n + 1") || warning.message.contains("near"));
        }
    }
    assert_eq!(comparisons, 12);
}

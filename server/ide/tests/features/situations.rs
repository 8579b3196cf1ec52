//! Where no gap is found, an open output's hover has a history. That is read back from its words. On every input history that
//! fits it and that some run has, the output must be open, with the values that the hover names, and
//! no `allow open` may accept it.

#[path = "../../../engine/tests/engine/support/evaluate.rs"]
#[allow(dead_code)]
mod evaluate;

use fastrand::Rng;
use ltlskel_hir::{Options, read};
use ltlskel_ide::editor_request;
use ltlskel_model::{
    Letter, OutputId, Question, Request, Skeleton, Spec, StateId, Trace, Valuation, Value, ValueSet,
};
use ltlskel_render::openness::paragraphs;
use ltlskel_render::{Answers, Budget};
use ltlskel_syntax::Dialect;

use crate::{Fixture, random};

/// A condition for each step of `at step 2 after `a`, then any step, when `b``.
fn conditions(situation: &str) -> Vec<String> {
    let (step, rest) = situation.split_once(' ').unwrap_or((situation, ""));
    let (history, now) = rest.split_once("when ").unwrap_or((rest, "`true`"));
    let mut steps = Vec::new();
    for stretch in
        history.trim_start_matches("after ").trim_end_matches([',', ' ']).split(", then ")
    {
        let count = stretch
            .rsplit('`')
            .next()
            .unwrap()
            .split(' ')
            .find_map(|word| word.parse().ok())
            .unwrap_or(1);
        steps.extend(vec![stretch.split('`').nth(1).unwrap_or("true").to_owned(); count]);
    }
    if history.is_empty() {
        steps = vec!["true".into(); step.parse().unwrap()];
    }
    assert_eq!(steps.len().to_string(), step, "{situation}");
    steps.push(now.trim_matches('`').into());
    steps
}

/// `formula` is over the inputs of `spec`.
fn holds_at_end(spec: &Spec, formula: &str, history: &[Valuation]) -> bool {
    let declare = |input: &ltlskel_model::Variable| match input.is_plain() {
        true => format!("inputs {}\n", input.name),
        false => format!("inputs {}: {}\n", input.name, input.ty.written()),
    };
    let inputs = String::from_iter(spec.inputs.iter().map(declare));
    let text = format!("{inputs}outputs unused\nX[{}]({formula})", history.len() - 1);
    let spec = read(&text, Dialect::Ltl, &Options::default()).spec.unwrap();
    let letter =
        |inputs: &Valuation| Letter { inputs: inputs.clone(), outputs: vec![Value::FALSE] };
    let steps = Vec::from_iter(history.iter().map(letter));
    evaluate::is_run(&spec, &Trace { cycle: vec![steps[0].clone()], steps })
}

/// The histories that fit `conditions` and that some run has, each with its last label.
fn instances(
    spec: &Spec,
    own: &Skeleton,
    conditions: &[String],
) -> Vec<(Vec<Valuation>, ValueSet)> {
    let mut reached = vec![(Vec::new(), None, StateId(0))];
    for condition in conditions {
        let mut letters = evaluate::valuations(&spec.inputs);
        letters.retain(|inputs| holds_at_end(spec, condition, std::slice::from_ref(inputs)));
        let mut longer = Vec::new();
        for (history, _, state) in &reached {
            for inputs in &letters {
                let Some(next) = own.successor(*state, inputs) else { continue };
                let history = [&history[..], std::slice::from_ref(inputs)].concat();
                longer.push((history, own.values(*state, OutputId(0), inputs), next));
            }
        }
        reached = longer;
    }
    reached.into_iter().map(|(history, label, _)| (history, label.unwrap().clone())).collect()
}

/// The values in `true or false`, `` `1` or `2` `` or ``any value in `{0, 2..4}` ``, of a type from 0.
fn named_values(words: &str, last: Value) -> ValueSet {
    if words == "true or false" {
        return ValueSet::all(last);
    }
    let spans = words.split('`').skip(1).step_by(2);
    let items = spans.flat_map(|span| span.trim_matches(['{', '}']).split(", "));
    let value = |number: &str| Value(number.parse().unwrap());
    let ends = items.map(|item| item.split_once("..").unwrap_or((item, item)));
    ValueSet::new(ends.map(|(low, high)| (value(low), value(high))), last)
}

/// The history in the hover on the first output, once it is checked.
fn checked_situation(fixture: &Fixture, own: &Skeleton, allowed: &str) -> Option<String> {
    let (answers, spec, text) = (&fixture.answers, &fixture.answers.spec, fixture.source.text());
    let (output, witness) = answers.unaccepted_outputs().find(|it| it.0 == OutputId(0))?;
    let paragraphs = paragraphs(answers, output, witness, "it");
    let (_, situation) = paragraphs[0].trim_end_matches('.').split_once(", first at step ")?;
    let values = paragraphs.get(1).and_then(|it| it.strip_prefix("It may be "));
    let (values, headline) =
        (values.unwrap_or("true or false").trim_end_matches('.'), &paragraphs[0]);
    let named = named_values(values, spec.outputs[0].ty.last());
    let found = instances(spec, own, &conditions(situation));
    assert!(!found.is_empty() && named.is_open(), "{headline} in\n{text}");
    for (history, label) in found {
        let is_example = values.ends_with("for example") && label.union(&named) == label;
        assert!(
            (label == named || is_example) && !holds_at_end(spec, allowed, &history),
            "{headline}, but not {history:?}, in\n{text}"
        );
    }
    Some(situation.to_owned())
}

/// With the output's own skeleton, and with its witness alone.
fn situations(rules: &str, allowed: &str) -> [Option<String>; 2] {
    let spec = read(rules, Dialect::Ltl, &Options::default()).spec.unwrap();
    let output = &spec.outputs[0].name;
    let allow = if allowed == "false" {
        String::new()
    } else {
        format!("allow open {output} when {allowed}")
    };
    let source = crate::source_at(&format!("{rules}{allow}\n")).0;
    let spec = source.spec().unwrap().clone();
    let mut request = Request::new(&[Question::Verdicts, Question::Skeletons, Question::Coverage]);
    request.skeletons = editor_request(&spec).skeletons;
    let answers = crate::answered(Answers::new(spec, request, Budget::default()));
    let mut fixture = Fixture { source, answers };
    let own = fixture.answers.analysis.own_skeletons[0].clone().unwrap();
    let exact = checked_situation(&fixture, &own, allowed);
    fixture.answers.analysis.own_skeletons.fill(None);
    fixture.answers.analysis.skeleton = None;
    [exact, checked_situation(&fixture, &own, allowed)]
}

#[test]
fn an_input_that_matters_only_through_an_assumption_is_named() {
    let rules = "inputs a, b, c\noutputs x\nassume G(c <-> X a)\nG(X a -> x)\n";
    let [exact, example] = situations(rules, "Y true").map(Option::unwrap);
    assert_eq!([exact, example], ["0 when `!c`", "0 when `!a & !c`"]);
}

#[test]
fn each_hover_names_a_situation_that_leaves_the_output_open() {
    let mut checked = 0;
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = random::spec(seed, &["a", "b", "c"], &["x", "y"]);
        if rng.bool() {
            rules += &format!("assume G({})\n", random::formula(rng, &["a", "b", "c"], 2));
        }
        let allowed = ["false", "false", "!Y true", "c", "!Y !b", "!O a", "!a S !c"];
        checked += situations(&rules, rng.choice(allowed).unwrap()).iter().flatten().count();
    }
    assert!(checked >= 100, "{checked}");
}

#[test]
fn each_hover_names_the_values_of_a_range_in_its_situation() {
    let mut checked = 0;
    for seed in 0..60 {
        let allowed = ["false", "false", "!Y true", "a = 0", "Y(a > 0)", "b"];
        let allowed = Rng::with_seed(seed).choice(allowed).unwrap();
        checked += situations(&random::typed(seed), allowed).iter().flatten().count();
    }
    assert!(checked >= 30, "{checked}");
}

//! The situation in a warning's headline is read back from its words. On every input history that
//! fits it and that some run has, the output must be open, and no `allow open` may accept it.

#[path = "../../../engine/tests/engine/support/evaluate.rs"]
#[allow(dead_code)]
mod evaluate;
#[path = "../../../engine/tests/engine/support/random.rs"]
mod random;

use fastrand::Rng;
use ltlskel_hir::{Options, read};
use ltlskel_ide::diagnostics;
use ltlskel_model::{Letter, OutputId, Skeleton, StateId, Trace, Valuation, Value};
use ltlskel_render::Severity;
use ltlskel_syntax::Dialect;

use crate::Fixture;

const INPUTS: &str = "inputs a, b, c\noutputs unused\n";

/// A condition for each step of `at step 2 after `a`, then any step, when `b``.
fn conditions(situation: &str) -> Vec<String> {
    let (step, rest) = situation.split_once(' ').unwrap_or((situation, ""));
    let (history, now) = rest.split_once("when ").unwrap_or((rest, "`true`"));
    let mut steps = Vec::new();
    for leg in history.trim_start_matches("after ").trim_end_matches([',', ' ']).split(", then ") {
        let count = leg.split(' ').find_map(|word| word.parse().ok()).unwrap_or(1);
        steps.extend(vec![leg.split('`').nth(1).unwrap_or("true").to_owned(); count]);
    }
    if history.is_empty() {
        steps = vec!["true".into(); step.parse().unwrap()];
    }
    assert_eq!(steps.len().to_string(), step, "{situation}");
    steps.push(now.trim_matches('`').into());
    steps
}

fn holds_at_end(formula: &str, history: &[Valuation]) -> bool {
    let text = format!("{INPUTS}X[{}]({formula})", history.len() - 1);
    let spec = read(&text, Dialect::Ltl, &Options::default()).spec.unwrap();
    let letter = |inputs: &Valuation| Letter { inputs: inputs.clone(), outputs: vec![false] };
    let steps = Vec::from_iter(history.iter().map(letter));
    evaluate::is_run(&spec, &Trace { cycle: vec![steps[0].clone()], steps })
}

/// The histories that fit `conditions` and that some run has, each with its last label.
fn instances(own: &Skeleton, conditions: &[String]) -> Vec<(Vec<Valuation>, Option<Value>)> {
    let mut reached = vec![(Vec::new(), None, StateId(0))];
    for condition in conditions {
        let mut letters = evaluate::valuations(3);
        letters.retain(|inputs| holds_at_end(condition, std::slice::from_ref(inputs)));
        let mut longer = Vec::new();
        for (history, _, state) in &reached {
            for inputs in &letters {
                let Some(next) = own.successor(*state, inputs) else { continue };
                let history = [&history[..], std::slice::from_ref(inputs)].concat();
                longer.push((history, own.value(*state, OutputId(0), inputs), next));
            }
        }
        reached = longer;
    }
    reached.into_iter().map(|(history, label, _)| (history, label)).collect()
}

/// The situation in the warning on the first output, once it is checked.
fn checked_situation(fixture: &Fixture, own: &Skeleton, allowed: &str) -> Option<String> {
    let warnings = diagnostics(&fixture.view()).into_iter();
    let situation = warnings.filter(|it| it.severity == Severity::Warning).find_map(|it| {
        let rest = it.message.strip_prefix("`x` is not determined at step ")?;
        Some(rest.split_once(':')?.0.to_owned())
    })?;
    let found = instances(own, &conditions(&situation));
    assert!(!found.is_empty(), "{situation} in\n{}", fixture.source.text());
    for (history, label) in found {
        assert!(
            label == Some(Value::Open) && !holds_at_end(allowed, &history),
            "{situation}, but not {history:?}, in\n{}",
            fixture.source.text()
        );
    }
    Some(situation)
}

/// With the output's own skeleton, and with its witness alone.
fn situations(rules: &str, allowed: &str) -> [Option<String>; 2] {
    let allow =
        if allowed == "false" { String::new() } else { format!("allow open x when {allowed}") };
    let mut fixture = Fixture::new(&format!("{rules}{allow}\n")).before_realizability();
    let own = fixture.answers.analysis.own_skeletons[0].clone().unwrap();
    let exact = checked_situation(&fixture, &own, allowed);
    fixture.answers.analysis.own_skeletons.fill(None);
    [exact, checked_situation(&fixture, &own, allowed)]
}

#[test]
fn an_input_that_matters_only_through_an_assumption_is_named() {
    let rules = "inputs a, b, c\noutputs x\nassume G(c <-> X a)\nG(X a -> x)\n";
    let [exact, example] = situations(rules, "Y true").map(Option::unwrap);
    assert_eq!([exact, example], ["0 when `!c`", "0 when `!a & !c`"]);
}

#[test]
fn each_headline_names_a_situation_that_leaves_the_output_open() {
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

//! Gaps and their acceptance on random specs, against the satisfiability of pinned specs.

use fastrand::Rng;
use ltlskel_engine::Tuning;
use ltlskel_model::{
    Analysis, Case, Formula, Gap, Letter, OutputId, Prefix, Question, Signal, Spec, Trace, Truth,
    UnaryOp, Verdict,
};

use crate::support::evaluate::holds;
use crate::support::replay::any_valuation;
use crate::support::walk::{as_prefix, has_choice, holds_at_end, pinned_to, random_start};
use crate::support::{asking, is_satisfiable, parse, random, run};

const LENGTH: usize = 4;
const P: OutputId = OutputId(0);

/// Specs of any shape and controllers, each with its text and the answers, if it has runs.
fn analysed(
    count: u64,
    more: impl Fn(u64, &str) -> String,
    question: Question,
) -> impl Iterator<Item = (String, Spec, Analysis)> {
    let controllers = (0..count / 3).map(|seed| (seed, random::controller(seed)));
    random::specs(0..count).chain(controllers).filter_map(move |(seed, text)| {
        let text = text.clone() + &more(seed, &text);
        let spec = parse(&text);
        let analysis = run(&asking(&spec, &[Question::Verdicts, question]), Tuning::ALL).0;
        analysis.unsat_core().is_none().then_some((text, spec, analysis))
    })
}

fn gaps<'a>(spec: &Spec, analysis: &'a Analysis) -> Vec<&'a Gap> {
    let own =
        |output| analysis.advice.of(output).gap.as_deref().filter(|it| it.first_output() == output);
    spec.output_ids().filter_map(own).collect()
}

#[test]
fn a_situation_has_a_choice_and_an_exact_one_has_them_all() {
    // How often a situation held, and how often an exact one did not.
    let (rng, mut held, mut failed, mut inexact) = (&mut Rng::with_seed(0), 0, 0, 0);
    for (text, spec, analysis) in analysed(60, |_, _| String::new(), Question::Gaps) {
        let (gaps, word) = (gaps(&spec, &analysis), random_start(rng, &spec, LENGTH));
        for gap in gaps.iter().filter(|gap| !gap.cases.is_empty()) {
            inexact += usize::from(!gap.is_exact);
            for word in (1..=LENGTH).map(|length| &word[..length]) {
                let is_choice = || gap.outputs().any(|it| has_choice(&spec, word, it));
                if holds_at_end(&Case::condition(&gap.cases), word) {
                    assert!(is_choice(), "{gap:?} after {word:?}\n{text}");
                    held += 1;
                } else if gap.is_exact && gaps.len() == 1 {
                    assert!(!is_choice(), "{gap:?} after {word:?}\n{text}");
                    failed += 1;
                }
            }
        }
    }
    assert!(held >= 100 && failed >= 50 && inexact >= 3, "{held}, {failed} and {inexact}");
}

#[test]
fn an_example_starts_runs_with_just_the_values_that_it_lists() {
    let mut examples = 0;
    for (text, spec, analysis) in analysed(60, |_, _| String::new(), Question::Gaps) {
        for output in spec.output_ids().filter(|&it| analysis.is_open(it)) {
            let advice = analysis.advice.of(output);
            assert!(advice.gap.is_some() || !advice.follows.is_empty(), "{output:?} of\n{text}");
        }
        for gap in gaps(&spec, &analysis) {
            for (output, values) in gap.outputs().zip(&gap.values) {
                for value in spec.output(output).ty.all().values() {
                    let mut example = gap.example.clone();
                    example.0.last_mut().unwrap().insert(Signal::Output(output), value);
                    assert_eq!(
                        is_satisfiable(&pinned_to(&spec, &example)),
                        values.contains(value),
                        "{gap:?}\n{text}"
                    );
                }
            }
            assert!(gap.values.iter().any(|it| it.is_open()), "{gap:?}\n{text}");
            examples += 1;
        }
    }
    assert!(examples >= 60, "{examples}");
}

/// A condition over the inputs, the earlier values of `p`, and `q`.
fn condition(rng: &mut Rng, text: &str, depth: usize) -> String {
    let a = if text.contains("a: 0..2") { "(a > 0)" } else { "a" };
    let p = [("p: 0..", "Y(p = 2)"), ("p: {", "Y(p = lo)"), ("", "Y p")];
    let q = [("q: {", "(q = lo)"), ("q: 0..", "(q = 0)"), ("", "q")];
    let [p, q] = [p, q].map(|atoms| atoms.iter().find(|it| text.contains(it.0)).unwrap().1);
    let operand = |rng: &mut Rng| condition(rng, text, depth - 1);
    match rng.usize(..if depth == 0 { 1 } else { 4 }) {
        0 => {
            format!("{}{}", ["", "!"][rng.usize(..2)], rng.choice([a, "b", "true", p, q]).unwrap())
        }
        1 => format!("{}({})", rng.choice(["!", "Y", "Y", "O", "H"]).unwrap(), operand(rng)),
        _ => format!(
            "({} {} {})",
            operand(rng),
            rng.choice(["&", "|", "|", "S"]).unwrap(),
            operand(rng)
        ),
    }
}

#[test]
fn an_allow_leaves_just_the_choices_outside_its_condition() {
    let allow = |seed, text: &str| {
        format!("allow open p when {}\n", condition(&mut Rng::with_seed(seed), text, 2))
    };
    let (rng, mut left, mut covered) = (&mut Rng::with_seed(0), 0, 0);
    for (text, spec, analysis) in
        analysed(120, allow, Question::Coverage).filter(|it| it.2.is_open(P))
    {
        let when = Formula::new(&spec.formulas, spec.allows[0].when.unwrap());
        match analysis.advice.of(P).uncovered.as_ref().expect(&text) {
            Verdict::Open(witness) => {
                // The witness has only the outputs that the condition or the statements tie to `p`.
                let known = |run: &Vec<Letter>| {
                    let values = |letter| {
                        spec.signals()
                            .filter_map(|it| Some((it, witness.value(letter, it)?)))
                            .collect()
                    };
                    Prefix(run.iter().map(values).collect())
                };
                let (runs, step) = (witness.runs.each_ref().map(known), witness.step());
                assert!(runs.iter().all(|run| is_satisfiable(&pinned_to(&spec, run))), "{text}");
                assert_eq!(runs[0].0[..step], runs[1].0[..step], "{text}");
                assert_ne!(
                    runs[0].value(Signal::Output(P), step),
                    runs[1].value(Signal::Output(P), step),
                    "{text}"
                );
                let can_be_outside = |run: &Prefix| {
                    run.evaluate(&when.formulas, [when.root])[&when.root][step] != Truth::True
                };
                assert!(runs.iter().any(can_be_outside), "{text}");
                left += 1;
            }
            Verdict::Fixed => {
                let word = random_start(rng, &spec, LENGTH);
                for word in (1..=LENGTH).map(|length| &word[..length]) {
                    assert!(
                        holds_at_end(&when, word) || !has_choice(&spec, word, P),
                        "{word:?}\n{text}"
                    );
                }
                covered += 1;
            }
        }
    }
    assert!(left >= 40 && covered >= 10, "{left} and {covered}");
}

#[test]
fn what_a_prefix_is_said_to_decide_holds_however_it_goes_on() {
    let (spec, mut decided) = (parse("inputs a, b\noutputs p\n"), 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut stated = parse(&format!(
            "inputs a, b\noutputs p\n{}\n",
            random::formula(rng, &["a", "b", "p"], 3)
        ));
        let mut letters = |count| {
            Vec::from_iter((0..count).map(|_| Letter {
                inputs: any_valuation(rng, &spec.inputs),
                outputs: any_valuation(rng, &spec.outputs),
            }))
        };
        let word = Trace { steps: letters(LENGTH), cycle: letters(2) };
        let mut prefix = as_prefix(&spec, &word.steps);
        prefix.0.iter_mut().for_each(|step| step.retain(|_, _| rng.usize(..5) > 0));
        let mut formula = stated.statements[0].formula;
        for truth in prefix.evaluate(&stated.formulas, [formula]).remove(&formula).unwrap() {
            assert_ne!(truth, (!holds(&stated.formulas, formula, &word)).into(), "seed {seed}");
            decided += usize::from(truth != Truth::Unknown);
            formula = stated.formulas.unary(UnaryOp::Next, formula);
        }
    }
    assert!(decided >= 600, "{decided}");
}

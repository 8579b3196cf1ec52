//! Walks, summaries and contests on random specs, against the satisfiability of pinned specs.

use fastrand::Rng;
use ltlskel_engine::{Job, Tuning};
use ltlskel_model::{
    Analysis, Case, Contest, InputId, Inquiry, Letter, Loss, OutputId, Prefix, Request, Signal,
    Spec, StatementId, Timing, Trace, Value, Walk, WantedStep,
};

use crate::support::evaluate::holds;
use crate::support::replay::{any_valuation, pin};
use crate::support::walk::{as_prefix, has_choice, holds_at_end, pinned_to, random_start};
use crate::support::{asking, is_satisfiable, parse, random, run};

const LENGTH: usize = 3;

fn inquire(spec: &Spec, inquiry: Inquiry) -> Analysis {
    run(&Job { request: Request::of_inquiry(inquiry), ..asking(spec, &[]) }, Tuning::ALL).0
}

fn satisfiable_specs(count: u64) -> impl Iterator<Item = (String, Spec)> {
    let texts =
        random::specs(0..count).map(|it| it.1).chain((0..count / 4).map(random::controller));
    texts.map(|text| (text.clone(), parse(&text))).filter(|it| is_satisfiable(&it.1))
}

/// Most inputs are asked for, and a third of all signals have a wish.
fn random_step(rng: &mut Rng, spec: &Spec) -> WantedStep {
    let inputs = spec.input_ids().zip(any_valuation(rng, &spec.inputs));
    let inputs = inputs.map(|(id, value)| (id, spec.input(id).ty.single(value)));
    let inputs = inputs.filter(|_| rng.usize(..4) > 0).collect();
    let values = [any_valuation(rng, &spec.inputs), any_valuation(rng, &spec.outputs)].concat();
    WantedStep {
        inputs,
        wishes: spec.signals().zip(values).filter(|_| rng.usize(..3) == 0).collect(),
    }
}

/// The inputs and the choices of the first `length` steps.
fn made(spec: &Spec, walk: &Walk, length: usize) -> Prefix {
    let steps = walk.steps[..length].iter().map(|step| {
        let choices = step.choices.iter().map(|&(id, value)| (Signal::Output(id), value));
        spec.signals().zip(step.inputs.iter().copied()).chain(choices).collect()
    });
    Prefix(steps.collect())
}

/// What the values of `output` at `step` are given: all up to it, but for its own and later choices.
fn given(spec: &Spec, walk: &Walk, step: usize, output: OutputId) -> Prefix {
    let mut prefix = made(spec, walk, step + 1);
    for (id, _) in walk.steps[step].choices.iter().skip_while(|it| it.0 != output) {
        prefix.0[step].remove(&Signal::Output(*id));
    }
    prefix.0[step].retain(|it, _| spec.timing == Timing::Mealy || matches!(it, Signal::Output(_)));
    prefix
}

/// `statements` alone, on words with the values of `prefix` and those that the walk shows before `step`.
fn only(
    spec: &Spec,
    statements: &[StatementId],
    walk: &Walk,
    step: usize,
    prefix: &Prefix,
) -> Spec {
    let statements = statements.iter().map(|&id| *spec.statement(id)).collect();
    let mut pinned =
        pinned_to(&Spec { statements, scopes: vec![Vec::new()], ..spec.clone() }, prefix);
    for (earlier, known) in walk.steps[..step].iter().enumerate() {
        for (output, values) in spec.output_ids().zip(&known.values) {
            pin(&mut pinned, Signal::Output(output), earlier, values);
        }
    }
    pinned
}

#[test]
fn a_walk_has_just_the_values_of_runs_and_its_reasons_suffice() {
    let (rng, mut choices, mut reasons, mut blocked) = (&mut Rng::with_seed(0), 0, 0, 0);
    for (text, spec) in satisfiable_specs(48) {
        let steps = Vec::from_iter((0..LENGTH).map(|_| random_step(rng, &spec)));
        let (at, pointed) = (rng.usize(..LENGTH), OutputId::new(rng.usize(..spec.outputs.len())));
        let inquiry = Inquiry::Walk { steps: steps.clone(), pointed_at: Some((at, pointed)) };
        let walk = inquire(&spec, inquiry).walk.unwrap();
        let walked = made(&spec, &walk, walk.steps.len());
        assert!(is_satisfiable(&pinned_to(&spec, &walked)), "{walk:?}\n{text}");
        for (step, (found, wanted)) in walk.steps.iter().zip(&steps).enumerate() {
            assert!(wanted.inputs.iter().all(|(id, it)| it.contains(found.inputs[id.index()])));
            choices += found.choices.len();
            for output in spec.output_ids() {
                for value in spec.output(output).ty.all().values() {
                    let mut prefix = given(&spec, &walk, step, output);
                    prefix.0[step].insert(Signal::Output(output), value);
                    assert_eq!(
                        is_satisfiable(&pinned_to(&spec, &prefix)),
                        found.values[output.index()].contains(value),
                        "{output:?} = {value:?} at {step} of {walk:?}\n{text}"
                    );
                }
            }
        }
        if let Some(values) = walk.steps.get(at).map(|it| &it.values[pointed.index()]) {
            assert_eq!(walk.reason.is_some(), !values.is_open(), "{walk:?}\n{text}");
            if let Some(reason) = &walk.reason {
                let mut otherwise =
                    only(&spec, reason, &walk, at, &given(&spec, &walk, at, pointed));
                pin(&mut otherwise, Signal::Output(pointed), at, &values.complement());
                assert!(!is_satisfiable(&otherwise), "{walk:?}\n{text}");
                reasons += 1;
            }
        }
        assert_eq!(walk.blocked.is_some(), walk.steps.len() < LENGTH);
        if let Some(last) = &walk.blocked {
            let step = walk.steps.len();
            let mut going_on = only(&spec, walk.obstacle.as_ref().unwrap(), &walk, step, &walked);
            for (input, values) in &steps[step].inputs {
                pin(&mut going_on, Signal::Input(*input), step, values);
            }
            for &(output, value) in &last.choices {
                pin(
                    &mut going_on,
                    Signal::Output(output),
                    step,
                    &spec.output(output).ty.single(value),
                );
            }
            assert!(!is_satisfiable(&going_on), "{walk:?}\n{text}");
            blocked += 1;
        }
    }
    assert!(choices >= 20 && reasons >= 8 && blocked >= 3, "{choices}, {reasons} and {blocked}");
}

#[test]
fn a_free_input_gets_the_value_that_a_later_step_needs() {
    let spec = parse("inputs a, b; outputs g; assume G(X b -> a); G g");
    let later = WantedStep { inputs: vec![(InputId(1), true.into())], wishes: vec![] };
    let steps = vec![WantedStep::default(), later];
    let walk = inquire(&spec, Inquiry::Walk { steps, pointed_at: None }).walk.unwrap();
    assert_eq!((walk.blocked, &walk.steps[0].inputs), (None, &vec![Value::TRUE, Value::FALSE]));
}

#[test]
fn a_value_that_only_liveness_forces_has_its_reason() {
    let spec = parse("inputs a; outputs g, h, k; G k; G(g -> X G !h); G F h");
    let (steps, pointed_at) = (vec![WantedStep::default()], Some((0, OutputId(0))));
    let walk = inquire(&spec, Inquiry::Walk { steps, pointed_at }).walk.unwrap();
    assert_eq!(walk.reason, Some(vec![StatementId(1), StatementId(2)]));
}

#[test]
fn each_step_of_a_run_is_one_transition_of_the_summary_or_keeps_the_mode() {
    let (rng, mut forced, mut free, mut kept) = (&mut Rng::with_seed(0), 0, 0, 0);
    for (text, spec) in satisfiable_specs(40) {
        let summary = inquire(&spec, Inquiry::Modes(OutputId(0))).modes.unwrap();
        let word = random_start(rng, &spec, LENGTH);
        let mode = |step: usize| {
            let has = |it: &(OutputId, Value)| word[step].outputs[it.0.index()] == it.1;
            summary.modes.iter().position(has).expect("runs have only the modes that are listed")
        };
        for step in 0..LENGTH {
            let (from, to) = (step.checked_sub(1).map(mode), mode(step));
            let own = Vec::from_iter(summary.transitions.iter().filter(|it| it.from == from));
            let holds = |cases: &[Case]| holds_at_end(&Case::condition(cases), &word[..=step]);
            let applying = Vec::from_iter(own.iter().filter(|it| holds(&it.cases)));
            let context = format!("{summary:?} at {step} of {word:?}\n{text}");
            match applying[..] {
                [] if own.iter().all(|it| it.is_exact) => {
                    assert_eq!(from, Some(to), "{context}");
                    kept += 1;
                }
                [] => {}
                [one] if one.to.len() == 1 => {
                    assert_eq!(one.to, [to], "{context}");
                    forced += 1;
                }
                [one] => {
                    let is_free = |it: &(OutputId, Value)| has_choice(&spec, &word[..=step], it.0);
                    assert!(one.to.contains(&to) && summary.modes.iter().any(is_free), "{context}");
                    free += 1;
                }
                _ => panic!("several transitions apply: {context}"),
            }
        }
    }
    assert!(forced >= 10 && free >= 20 && kept >= 5, "{forced}, {free} and {kept}");
}

#[test]
fn the_environment_beats_any_moves_and_names_what_is_lost() {
    let (rng, mut finite, mut repeating) = (&mut Rng::with_seed(0), 0, 0);
    for (text, spec) in satisfiable_specs(160) {
        let mut outputs = || {
            let all = spec.output_ids().zip(any_valuation(rng, &spec.outputs));
            all.filter(|_| rng.usize(..4) == 0).collect()
        };
        let moves: Vec<Vec<_>> = (0..4).map(|_| outputs()).chain(vec![Vec::new(); 12]).collect();
        let Some(Contest { letters, loss, lost }) =
            inquire(&spec, Inquiry::Contest(moves.clone())).contest
        else {
            continue;
        };
        for (letter, outputs) in letters.iter().zip(&moves) {
            assert!(
                outputs.iter().all(|&(id, value)| letter.outputs[id.index()] == value),
                "{text}"
            );
        }
        match loss.unwrap_or_else(|| panic!("{letters:?}\n{text}")) {
            Loss::Repeats(start) => {
                let word =
                    Trace { steps: letters[..start].to_vec(), cycle: letters[start..].to_vec() };
                let fails =
                    |&id: &StatementId| !holds(&spec.formulas, spec.statement(id).formula, &word);
                let failing = Vec::from_iter(spec.statement_ids().filter(fails));
                assert!(!lost.is_empty() && failing == lost, "{word:?}\n{text}");
                repeating += 1;
            }
            loss => {
                let mut prefix = as_prefix(&spec, &letters);
                let last = prefix.0.last_mut().unwrap();
                last.retain(|it, _| loss == Loss::Broken || matches!(it, Signal::Input(_)));
                assert!(
                    !is_satisfiable(&only(&spec, &lost, &Walk::default(), 0, &prefix)),
                    "{letters:?}\n{text}"
                );
                finite += 1;
            }
        }
    }
    assert!(finite >= 10 && repeating >= 2, "{finite} and {repeating}");
}

#[test]
fn a_lasso_satisfies_what_the_definitions_say() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..500 {
        let text = format!("inputs a; outputs p; {}", random::formula(rng, &["a", "p"], 4));
        let spec = parse(&text);
        let (start, period) = (rng.usize(..3), rng.usize(1..4));
        let mut letter = |_| Letter {
            inputs: any_valuation(rng, &spec.inputs),
            outputs: any_valuation(rng, &spec.outputs),
        };
        let steps = (0..start).map(&mut letter).collect();
        let word = Trace { steps, cycle: (0..period).map(letter).collect() };
        let formula = spec.statements[0].formula;
        assert_eq!(
            word.satisfies(&spec.formulas, formula),
            holds(&spec.formulas, formula, &word),
            "{word:?}\n{text}"
        );
    }
}

//! Realizability, cores, plays and the skeleton over implementations.

use expect_test::expect;
use ltlskel_engine::{Job, Shortcut, Tuning};
use ltlskel_model::{
    Analysis, Question, Realizability, Role, Signal, Skeleton, Spec, StatementId, Timing,
    UnrealizableCore, Verdict,
};

use crate::support::evaluate::holds;
use crate::support::replay::pin;
use crate::support::{asking, finished, is_satisfiable, parse, random, run, show};

fn ask(spec: &Spec, tuning: Tuning) -> Analysis {
    run(&all_about_the_game(spec), tuning).0
}

fn all_about_the_game(spec: &Spec) -> Job {
    use Question::{Choices, Fairness, ImplementationSkeletons};
    asking(spec, &[Question::Realizability, Fairness, Choices, ImplementationSkeletons])
}

fn answer(text: &str) -> Realizability {
    ask(&parse(text), Tuning::ALL).realizability.unwrap()
}

fn defeat(text: &str) -> UnrealizableCore {
    ask(&parse(text), Tuning::ALL).unrealizable_core().expect(text).clone()
}

fn is_realizable(spec: &Spec) -> bool {
    ask(spec, Tuning::ALL).is_realizable().unwrap()
}

#[test]
fn known_answers() {
    for (rules, mealy, moore) in [
        ("G(r <-> g)", true, false),
        ("G(r <-> X g)", true, true),
        ("G(g <-> X r)", false, false),
        ("G(g <-> X Y r)", true, false),
        ("G(X r -> g)", true, true),
        ("g <-> G F r", false, false),
        ("G F g <-> G F r", true, true),
        ("F G g <-> F G r", true, true),
        ("G F g <-> F G r", false, false),
        ("G F g; G(g -> r)", false, false),
        ("assume G F r; G F g; G(g -> r)", true, false),
        ("G(r -> F G g); G(!r -> F !g)", false, false),
        ("assume F G r | G !r; G(r -> F G g); G(!r -> F !g)", true, true),
        ("G(r <-> X[25] g)", true, true),
        ("assume G r; assume F !r; false", true, true),
    ] {
        let spec = parse(&format!("inputs r; outputs g; {rules}"));
        let decide = |timing| {
            let job = asking(&Spec { timing, ..spec.clone() }, &[Question::Realizability]);
            run(&job, Tuning::ALL).0.is_realizable().unwrap()
        };
        assert_eq!([Timing::Mealy, Timing::Moore].map(decide), [mealy, moore], "{rules}");
    }
}

#[test]
fn no_implementation_sees_the_future() {
    let spec = parse("inputs r; outputs g; G(X r -> g)");
    let over = ask(&spec, Tuning::ALL).over_implementations.unwrap();
    expect![[r#"
        s0: g=1; true -> s0
    "#]]
    .assert_eq(&show(&spec, &over.skeleton.unwrap()));
    assert_eq!(over.verdicts, [Some(Verdict::Fixed)]);
}

#[test]
fn the_whole_winning_region_counts_and_not_one_strategy() {
    let spec = parse("inputs r; outputs g; G(r -> F g)");
    let over = ask(&spec, Tuning::ALL).over_implementations.unwrap();
    assert_eq!(show(&spec, &over.skeleton.unwrap()), "s0: g=?; true -> s0\n");
}

#[test]
fn a_core_leaves_out_what_is_not_needed() {
    let found = defeat("inputs r; outputs g, h; G F h; G(X r -> g); G(h -> g); G(g -> X r)");
    assert_eq!((found.statements, found.minimal), (vec![StatementId(1), StatementId(3)], true));
    assert_eq!(found.play.unwrap().trace.steps.len(), 2);
}

#[test]
fn a_defeat_says_whether_the_timing_is_to_blame() {
    assert_eq!(defeat("inputs r; outputs g; timing moore; G(r <-> g)").under_mealy, Some(true));
    assert_eq!(defeat("inputs r; outputs g; timing moore; G(X r <-> g)").under_mealy, Some(false));
}

#[test]
fn winning_only_by_breaking_an_assumption_is_noticed() {
    for (rules, is_fair) in [
        ("assume G F r; G(r -> F g)", true),
        ("assume G(g -> X !r); G(r -> F g)", true),
        ("assume G !g; G(r -> h)", true),
        ("assume G !g; G(r -> g)", false),
        ("assume G F g; G(h <-> X r)", false),
        ("assume G(g -> X r); assume G(g -> X !r); G(h <-> X r)", false),
        ("timing moore; assume G(g -> !r); G(g <-> Y r)", true),
    ] {
        let found = answer(&format!("inputs r; outputs g, h; {rules}"));
        assert_eq!(found, Realizability::Realizable { is_fair: Some(is_fair) }, "{rules}");
    }
}

#[test]
fn monitors_agree_with_one_parity_automaton() {
    let (mut outcomes, mut simulations) = ([0; 2], 0);
    for (seed, text) in random::specs(0..250) {
        let spec = parse(&text);
        let abstraction_refinement = if seed % 2 == 0 { Shortcut::First } else { Shortcut::Never };
        let plain = ask(&spec, Tuning { saturation: true, ..Tuning::PLAIN });
        let bisimulation = if seed % 3 == 0 { Shortcut::Never } else { Shortcut::First };
        let tuning = Tuning { abstraction_refinement, bisimulation, ..Tuning::ALL };
        let (tuned, _, log) = run(&all_about_the_game(&spec), tuning);
        let is_realizable = plain.is_realizable().unwrap();
        assert_eq!(tuned.is_realizable(), Some(is_realizable), "{text}");
        outcomes[usize::from(is_realizable)] += 1;
        simulations += finished(&log, "simulation between states");
        if !is_realizable {
            continue;
        }
        let [plain_over, over] =
            [plain.over_implementations, tuned.over_implementations].map(Option::unwrap);
        assert_eq!(plain.realizability, tuned.realizability, "{text}");
        assert_eq!(plain_over.skeleton, over.skeleton, "{text}");
        assert_eq!(plain_over.own_skeletons, over.own_skeletons, "{text}");
        let skeleton = over.skeleton.unwrap();
        for output in spec.output_ids().filter(|_| !skeleton.states.is_empty()) {
            let is_fixed = over.verdicts[output.index()].as_ref().unwrap() == &Verdict::Fixed;
            assert_eq!(is_fixed, skeleton.open_states(output).next().is_none(), "{text}");
        }
    }
    assert!(
        outcomes.iter().all(|&count| count >= 50) && simulations >= 30,
        "{outcomes:?} {simulations}"
    );
}

#[test]
fn independent_parts_give_the_same_answers_over_implementations() {
    let mut compared = 0;
    for seed in 0..150 {
        let text = random::spec(seed, &["a", "b", "c"], &["p", "q", "r"]);
        let [whole, apart] = [false, true].map(|splitting| {
            let over =
                ask(&parse(&text), Tuning { splitting, ..Tuning::ALL }).over_implementations?;
            let step = |verdict: &Option<Verdict>| match verdict {
                Some(Verdict::Open(witness)) => Some(Some(witness.step())),
                other => other.as_ref().map(|_| None),
            };
            Some((
                Vec::from_iter(over.verdicts.iter().map(step)),
                over.own_skeletons,
                over.skeleton,
            ))
        });
        assert_eq!(whole, apart, "{text}");
        compared += usize::from(whole.is_some());
    }
    assert!(compared > 30);
}

/// `None` where the spec is unrealizable. Also tells how many bisimulations were found.
fn implementation(spec: &Spec, tuning: Tuning) -> (Option<Skeleton>, u32) {
    let (analysis, _, log) =
        run(&asking(spec, &[Question::Realizability, Question::Synthesis]), tuning);
    assert_eq!(analysis.is_realizable(), Some(analysis.implementation.is_some()));
    (analysis.implementation.map(|it| it.machine.clone()), finished(&log, "bisimulation"))
}

#[test]
fn merging_bisimilar_states_changes_no_machine() {
    let mut compared = 0;
    for (_, text) in random::specs(0..150) {
        let spec = parse(&text);
        let [plain, merged] = [Shortcut::Never, Shortcut::First]
            .map(|bisimulation| implementation(&spec, Tuning { bisimulation, ..Tuning::ALL }));
        assert_eq!(plain.0, merged.0, "{text}");
        assert_eq!([plain.1, merged.1], [0, u32::from(merged.0.is_some())], "{text}");
        compared += merged.1;
    }
    assert!(compared >= 30, "{compared}");
}

#[test]
fn a_timer_has_a_state_for_each_tick_and_not_for_each_history() {
    for (rule, labelled, implemented) in [("G[1..40] g", 41, 41), ("F[1..40] g", 1, 41)] {
        let spec = parse(&format!("inputs r; outputs g; G(r -> {rule})"));
        let over = ask(&spec, Tuning::ALL).over_implementations.unwrap();
        assert_eq!(over.skeleton.unwrap().states.len(), labelled);
        assert_eq!(implementation(&spec, Tuning::ALL).0.unwrap().states.len(), implemented);
    }
}

/// `spec` with its assumptions and these guarantees.
fn only(spec: &Spec, guarantees: &[StatementId]) -> Spec {
    let mut part = spec.clone();
    let truth = part.formulas.constant(true);
    for (id, statement) in spec.statement_ids().zip(&mut part.statements) {
        if let Role::Guarantee { promise, .. } = &mut statement.role
            && !guarantees.contains(&id)
        {
            (*promise, statement.formula) = (truth, truth);
        }
    }
    part
}

#[test]
fn cores_are_minimal_and_plays_are_lost() {
    let mut endings = [0; 2];
    for (_, text) in random::specs(0..250) {
        let spec = parse(&text);
        let Some(found) = ask(&spec, Tuning::ALL).unrealizable_core().cloned() else { continue };
        let core = only(&spec, &found.statements);
        assert!(found.minimal && !is_realizable(&core), "{text}");
        for left_out in 0..found.statements.len() {
            let mut fewer = found.statements.clone();
            fewer.remove(left_out);
            assert!(is_realizable(&only(&spec, &fewer)), "{text}");
        }
        let play = found.play.unwrap();
        if !play.trace.is_finite() {
            let (formulas, contract) = core.contract();
            assert!(!holds(&formulas, contract, &play.trace), "{text}");
            endings[0] += 1;
            continue;
        }
        let mut pinned = core.clone();
        for (step, letter) in play.trace.steps.iter().enumerate() {
            let is_free = play.is_cornered && step + 1 == play.trace.steps.len();
            let outputs = spec.output_ids().map(Signal::Output).filter(|_| !is_free);
            for signal in spec.input_ids().map(Signal::Input).chain(outputs) {
                pin(
                    &mut pinned,
                    signal,
                    step,
                    &spec.variable(signal).ty.single(letter.value(signal)),
                );
            }
        }
        assert!(!is_satisfiable(&pinned), "{text}");
        endings[1] += 1;
    }
    assert!(endings.iter().all(|&count| count > 0), "{endings:?}");
}

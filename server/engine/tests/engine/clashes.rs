//! What a clash claims is checked by satisfiability over infinite words, which goes through the tableau
//! and not through the unrolling that found it.

use fastrand::Rng;
use ltlskel_engine::Tuning;
use ltlskel_model::{Analysis, Clash, Demand, Fact, Question, Signal, Spec, StatementId};

use crate::support::replay::{contract, has_run, instance, pin, require};
use crate::support::{asking, parse, random, run};

fn analyse(spec: &Spec) -> Analysis {
    run(&asking(spec, &[Question::Conflict, Question::Realizability]), Tuning::ALL).0
}

/// Rules of the kind that controllers have. They clash far more often than random formulas do.
fn controller(seed: u64) -> String {
    const TRIGGERS: &[&str] =
        &["a", "!a", "b", "!b", "a & b", "p", "!q", "a & p", "Y a", "X b", "n = 2"];
    const EFFECTS: &[&str] = &[
        "p",
        "!p",
        "q",
        "!q",
        "X p",
        "X !p",
        "X X q",
        "X(p | q)",
        "q W b",
        "G[0..1] !q",
        "n' = n + 1",
        "X n = 0",
        "n > 0",
    ];
    const OTHERS: &[&str] =
        &["G !(p & q)", "!p & n = 0", "G(p <-> n = 1)", "assume G !(a & b)", ""];
    let rng = &mut Rng::with_seed(seed);
    let mut text = String::from("inputs a, b\noutputs p, q, n: 0..2\n");
    for _ in 0..rng.usize(2..6) {
        text += &format!(
            "G({} -> ({}))\n",
            rng.choice(TRIGGERS).unwrap(),
            rng.choice(EFFECTS).unwrap()
        );
    }
    text + rng.choice(OTHERS).unwrap()
}

/// Whether some word fits `facts`, meets `demands` and keeps `statements`.
fn is_possible(
    spec: &Spec,
    facts: &[&[Fact]],
    demands: &[&Demand],
    statements: &[StatementId],
) -> bool {
    let mut word = Spec { statements: Vec::new(), scopes: Vec::new(), ..spec.clone() };
    for fact in facts.concat() {
        pin(&mut word, fact.signal, fact.step, &fact.values);
    }
    for demand in demands {
        let rule = &spec.formulas.rules(spec.statement(demand.statement).formula)[demand.rule];
        assert!(rule.is_always || demand.from == 0);
        let trigger = word.formulas.all(rule.premises.iter().copied());
        let formula = word.formulas.implication(trigger, rule.effect);
        require(&mut word, formula, demand.from);
    }
    for &id in statements {
        require(&mut word, spec.statement(id).formula, 0);
    }
    run(&asking(&word, &[]), Tuning::ALL).0.unsat_core().is_none()
}

fn check_claims(spec: &Spec, statements: &[StatementId], clash: &Clash, text: &str) {
    let Clash { situation, guess, history, .. } = clash;
    let demands = Vec::from_iter(&clash.demands);
    assert!(demands.iter().all(|it| statements.contains(&it.statement)), "{text}");
    assert!(
        is_possible(spec, &[situation, guess, history], &[], &[]),
        "the facts agree in\n{text}"
    );
    assert!(!is_possible(spec, &[situation, guess], &demands, &[]), "the demands clash in\n{text}");
    assert!(!is_possible(spec, &[history], &[], statements), "the history fails in\n{text}");

    let (mut needs, mut ties) = (Vec::new(), Vec::new());
    for demand in demands {
        for need in &demand.needs {
            let otherwise = [Fact { values: need.values.complement(), ..*need }];
            assert_eq!(need.step, clash.step, "{text}");
            assert!(
                !is_possible(spec, &[situation, &otherwise], &[demand], &[]),
                "{need:?} in\n{text}"
            );
        }
        needs.extend(demand.needs.iter().cloned());
        ties.extend(demand.needs.is_empty().then_some(demand));
    }
    assert!(
        !is_possible(spec, &[situation, guess, &needs], &ties, &[]),
        "the needs clash in\n{text}"
    );
}

#[test]
fn every_claim_of_a_clash_is_true() {
    let texts = (0..60).map(controller).chain(random::specs(0..45).map(|it| it.1));
    let [mut conflicts, mut plays, mut cores, mut guesses, mut with_needs] = [0; 5];
    for text in texts {
        let spec = parse(&text);
        let analysis = analyse(&spec);
        let of_conflicts = analysis.all_conflicts().map(|it| (&it.statements, &it.clash));
        let of_play = analysis.unrealizable_core().map(|it| (&it.statements, &it.clash));
        let of_core = analysis.unsat_core().map(|it| (&it.statements, &it.clash));
        let kinds = [
            (Vec::from_iter(of_conflicts), &mut conflicts),
            (Vec::from_iter(of_play), &mut plays),
            (Vec::from_iter(of_core), &mut cores),
        ];
        for (found, count) in kinds {
            for (statements, clash) in found {
                let Some(clash) = clash else { continue };
                check_claims(&spec, statements, clash, &text);
                *count += 1;
                guesses += usize::from(!clash.guess.is_empty());
                with_needs += usize::from(clash.has_needs());
            }
        }
        for conflict in analysis.all_conflicts() {
            let Some(clash) = conflict.clash.as_ref().filter(|it| it.is_forced) else { continue };
            let mut inputs = clash.history.clone();
            inputs.retain(|it| matches!(it.signal, Signal::Input(_)));
            let is_kept = is_possible(&spec, &[&inputs], &[], &conflict.statements);
            assert!(!is_kept, "the inputs alone lead there in\n{text}");
        }
    }
    let counts = [conflicts, plays, cores, guesses, with_needs];
    assert!(counts.iter().all(|&it| it >= 5), "{counts:?}");
}

#[test]
fn further_conflicts_are_conflicts_without_the_culprits_of_earlier_ones() {
    let mut count = 0;
    for seed in 0..120 {
        let text = controller(seed);
        let spec = parse(&text);
        let (analysis, mut mended) = (analyse(&spec), Vec::new());
        for conflict in analysis.all_conflicts() {
            assert!(conflict.statements.iter().all(|id| !mended.contains(id)), "{text}");
            mended.extend(conflict.culprits());
        }
        for conflict in analysis.further_conflicts.iter().filter(|_| !spec.has_assumptions()) {
            let inputs = instance(&mut Rng::with_seed(seed), &spec, &conflict.inputs);
            let owed = contract(&spec, |id| conflict.statements.contains(&id));
            assert!(!has_run(&owed, &inputs), "{text}");
            count += 1;
        }
        if mended.is_empty() || !spec.has_assumptions() {
            let rest = Vec::from_iter(spec.statement_ids().filter(|id| !mended.contains(id)));
            let mut left = spec.clone();
            left.statements = rest.iter().map(|&id| *spec.statement(id)).collect();
            assert_eq!(analyse(&left).is_conflict_free(), Some(true), "none is left in\n{text}");
        }
    }
    assert!(count >= 5, "{count}");
}

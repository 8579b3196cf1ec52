//! Each assumption that is offered for a random spec keeps its promises. It is written into the text,
//! and the other questions judge what that text then reads as.

use fastrand::Rng;
use itertools::Itertools;
use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_hir::{Document, Options};
use ltlskel_model::{
    Assumption, AssumptionKind, FormulaId, InputId, OutputId, Question, Realizability, Rule,
    ScopeId, Signal, Spec, Timing, UnaryOp,
};
use ltlskel_syntax::{Dialect, TextEdit};

use crate::gr1::{random_spectra, spec_in};
use crate::repairs::reached_triggers;
use crate::support::replay::require;
use crate::support::{asking, is_satisfiable, random, run};

fn dialect(text: &str) -> Dialect {
    if text.starts_with("spec") { Dialect::Spectra } else { Dialect::detect("-".as_ref(), text) }
}

fn parse(text: &str) -> Spec {
    spec_in(dialect(text), text)
}

fn repairs(spec: &Spec) -> Vec<Vec<Assumption>> {
    let job = asking(spec, &[Question::Realizability, Question::MissingAssumptions]);
    run(&job, Tuning::ALL).0.missing_assumptions
}

fn written(text: &str, repair: &[Assumption]) -> String {
    let options = Options::default();
    let document = Document::open(text, dialect(text), &options);
    let edits = document.assume(&options, &document.read(&options), repair).expect(text).edits;
    TextEdit::apply(&edits, text)
}

/// By the general game, which does not share the search's shortcuts for Spectra.
fn realizability(spec: &Spec) -> Realizability {
    let job = asking(spec, &[Question::Realizability, Question::Fairness]);
    run(&job, Tuning { gr1: Shortcut::Never, ..Tuning::ALL }).0.realizability.unwrap()
}

/// Whether the environment has a strategy that keeps `formulas`: the game with the roles exchanged.
fn environment_can_keep(spec: &Spec, formulas: &[FormulaId]) -> bool {
    let mut dual = Spec {
        inputs: spec.outputs.clone(),
        outputs: spec.inputs.clone(),
        timing: if spec.timing == Timing::Mealy { Timing::Moore } else { Timing::Mealy },
        scopes: vec![Vec::new()],
        ..Spec::default()
    };
    for &formula in formulas {
        let copy = dual.formulas.import(&spec.formulas, formula, |signal| match signal {
            Signal::Input(id) => Signal::Output(OutputId::new(id.index())),
            Signal::Output(id) => Signal::Input(InputId::new(id.index())),
        });
        dual.add_guarantee(ScopeId(0), copy);
    }
    matches!(realizability(&dual), Realizability::Realizable { .. })
}

fn implies(spec: &Spec, premises: &[Assumption], effects: &[Assumption]) -> bool {
    let mut trial = Spec { statements: Vec::new(), scopes: Vec::new(), ..spec.clone() };
    let [premise, effect] = [premises, effects].map(|assumptions| {
        let each = assumptions.iter().map(|it| it.copy_to(&mut trial.formulas)).collect_vec();
        trial.formulas.all(each)
    });
    let broken = trial.formulas.negation(effect);
    require(&mut trial, premise, 0);
    require(&mut trial, broken, 0);
    !is_satisfiable(&trial)
}

/// For each trigger of the first `count` statements, whether the assumptions let it occur.
fn triggers_allowed_by_assumptions(spec: &Spec, count: usize) -> Vec<bool> {
    let statements = spec.assumptions().map(|id| *spec.statement(id)).collect();
    let assumed = Spec { statements, scopes: Vec::new(), ..spec.clone() };
    let rules = spec.statements[..count].iter().flat_map(|it| spec.formulas.rules(it.formula));
    let is_allowed = |rule: Rule| {
        let mut probe = assumed.clone();
        let trigger = probe.formulas.all(rule.premises);
        let sometime = probe.formulas.unary(UnaryOp::Finally, trigger);
        require(&mut probe, sometime, 0);
        let is_near = !probe.formulas.has_unbounded_future(trigger)
            && probe.formulas.next_depth(trigger) <= 1;
        is_near.then(|| is_satisfiable(&probe))
    };
    rules.filter(|it| it.is_always).filter_map(is_allowed).collect()
}

/// Checks each repair of `text`, and returns them.
fn check(text: &str) -> Vec<Vec<Assumption>> {
    let spec = parse(text);
    let (offered, count) = (repairs(&spec), spec.statements.len());
    for repair in &offered {
        let text = written(text, repair);
        assert!(matches!(realizability(&spec), Realizability::Unrealizable(_)), "{text}");
        let is_fair = Realizability::Realizable { is_fair: Some(true) };
        assert_eq!(realizability(&parse(&text)), is_fair, "{text}");
        assert!(is_satisfiable(&parse(&text)), "{text}");
        assert!(repair.len() <= 3 && repair.iter().all(|it| spec.words(&it.condition).len() <= 3));

        let repaired = spec.assuming(repair);
        assert_eq!(reached_triggers(&repaired, count), reached_triggers(&spec, count), "{text}");
        let [before, after] =
            [&spec, &repaired].map(|it| triggers_allowed_by_assumptions(it, count));
        assert_eq!(before, after, "{text}");
        let all = repaired.assumptions().map(|id| repaired.statement(id).formula).collect_vec();
        let (old, added) = all.split_at(all.len() - repair.len());
        assert!(environment_can_keep(&repaired, added), "{text}");
        assert_eq!(
            environment_can_keep(&repaired, &all),
            environment_can_keep(&repaired, old),
            "{text}"
        );
    }
    for (earlier, later) in offered.iter().tuple_combinations() {
        assert!(!implies(&spec, earlier, later), "{text}");
    }
    offered
}

/// Asserts that at least `least` of `texts` get a repair, and returns the kinds of all assumptions.
fn check_all(texts: impl Iterator<Item = String>, least: usize) -> Vec<AssumptionKind> {
    let offered = texts.map(|it| check(&it)).filter(|it| !it.is_empty()).collect_vec();
    assert!(offered.len() >= least, "only {} were repaired", offered.len());
    offered.iter().flatten().flatten().map(|it| it.kind).sorted().dedup().collect()
}

#[test]
fn each_repair_keeps_its_promises_in_ltl() {
    assert_eq!(check_all(random::specs(0..60).map(|it| it.1), 6).len(), 4);
}

#[test]
fn each_repair_keeps_its_promises_in_spectra() {
    let texts = (0..120).map(|seed| random_spectra(&mut Rng::with_seed(seed)));
    assert_eq!(check_all(texts, 6).len(), 4);
}

#[test]
fn each_repair_keeps_its_promises_in_tlsf() {
    let text = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let semantics = rng.choice(["Mealy", "Mealy,Strict", "Moore,Strict"]).unwrap();
        let mut text = format!(
            "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: {semantics} TARGET: {} }}\n\
             MAIN {{\n  INPUTS {{ a; b; }}\n  OUTPUTS {{ p; q; }}\n",
            &semantics[..5]
        );
        for (section, entries) in [
            ("INITIALLY", &["!a", "a || b"][..]),
            ("PRESET", &["!p", "q <-> b"]),
            ("REQUIRE", &["p -> X !a", "a && !q -> X a"]),
            ("ASSERT", &["a -> p; b -> !p", "a -> X p; p -> !b", "p -> a; q -> b", "a -> X !p"]),
            ("ASSUME", &["G F a", "G F !b"]),
            ("GUARANTEE", &["G F (p && a)", "G (b -> F (q && !a))", "G F p; G F q"]),
        ] {
            if section == "ASSERT" || rng.bool() {
                text += &format!("  {section} {{ {}; }}\n", rng.choice(entries).unwrap());
            }
        }
        text + "}\n"
    };
    assert!(check_all((0..20).map(text), 6).len() >= 3);
}

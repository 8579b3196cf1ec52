//! Values and triggers that never occur, against the labels of skeletons.

use fastrand::Rng;
use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_model::{
    Avoided, BinaryOp, FormulaId, Node, OutputId, Question, Role, ScopeId, Signal, Skeleton, Spec,
    StatementId, Timing, Trigger, Type, UnaryOp, Unreached, Value, ValueSet, Variable,
};
use ltlskel_syntax::Dialect;

use crate::gr1::{random_spectra, spec_in};
use crate::support::{asking, finished, parse, random, run};

fn unreached(spec: &Spec) -> Option<Unreached> {
    run(&asking(spec, &[Question::Verdicts, Question::Unreached]), Tuning::ALL).0.unreached
}

/// The values of each output in the skeleton over runs, and in that over implementations if it has states.
fn labelled(spec: &Spec) -> (Vec<ValueSet>, Option<Vec<ValueSet>>) {
    let mut job = asking(spec, &[Question::Skeletons, Question::ImplementationSkeletons]);
    job.request.skeletons.whole = false;
    let analysis = run(&job, Tuning::ALL).0;
    let values = |(own, output): (&Option<std::sync::Arc<Skeleton>>, &Variable)| {
        let cases = own.as_ref().unwrap().states.iter().flat_map(|state| &state.labels[0].0);
        cases.fold(output.ty.all().complement(), |all, (values, _)| all.union(values))
    };
    let of = |own: &[_]| Vec::from_iter(own.iter().zip(&spec.outputs).map(values));
    let implementations = analysis.over_implementations.map(|it| of(&it.own_skeletons));
    (of(&analysis.own_skeletons), implementations.filter(|it| !it[0].is_empty()))
}

/// `None` where there is no bound.
fn lookahead(spec: &Spec, formula: FormulaId) -> Option<usize> {
    let node = spec.formulas.node(formula);
    let below = node.operands().try_fold(0, |most, it| Some(most.max(lookahead(spec, it)?)))?;
    let own = usize::from(matches!(node, Node::Unary(UnaryOp::Next, _)));
    (!node.is_unbounded_future()).then_some(below + own)
}

/// `spec` with one more output, which is true exactly when the system has just seen `trigger` occur.
fn watching(spec: &Spec, trigger: &Trigger) -> Option<Spec> {
    let mut spec = spec.clone();
    let occurs = spec.formulas.all(trigger.premises.iter().copied());
    let delay = lookahead(&spec, occurs)? + usize::from(spec.timing == Timing::Moore);
    let mut watcher = spec.formulas.signal(Signal::Output(OutputId::new(spec.outputs.len())));
    let mut parts = Vec::new();
    for _ in 0..delay {
        parts.push(spec.formulas.negation(watcher));
        watcher = spec.formulas.unary(UnaryOp::Next, watcher);
    }
    let same = spec.formulas.binary(BinaryOp::Iff, watcher, occurs);
    parts.push(spec.formulas.unary(UnaryOp::Globally, same));
    let rule = spec.formulas.all(parts);
    spec.outputs.push(Variable::new("watcher", Type::Boolean));
    spec.scopes.push(Vec::new());
    spec.add_guarantee(ScopeId::new(spec.scopes.len() - 1), rule);
    Some(spec)
}

/// Whether runs allow all of `avoided`, and whether implementations reach some of it.
fn occurs(spec: &Spec, avoided: &Avoided) -> Option<(bool, bool)> {
    let (spec, output, values) = match avoided {
        Avoided::Values(output, values) => (spec.clone(), output.index(), values.clone()),
        Avoided::Trigger(trigger) => (watching(spec, trigger)?, spec.outputs.len(), true.into()),
    };
    let (runs, implementations) = labelled(&spec);
    let is_reached = !implementations?[output].intersection(&values).is_empty();
    Some((runs[output].intersection(&values) == values, is_reached))
}

fn owing_only(spec: &Spec, kept: &[StatementId]) -> Spec {
    let mut part = spec.clone();
    let nothing = part.formulas.constant(true);
    for id in spec.guarantees().filter(|id| !kept.contains(id)) {
        let role = Role::Guarantee { scope: ScopeId(0), promise: nothing };
        part.statements[id.index()] = ltlskel_model::Statement { role, formula: nothing };
    }
    part
}

/// One entry for each value.
fn one_by_one(avoided: &Avoided) -> Vec<Avoided> {
    let Avoided::Values(output, values) = avoided else { return vec![avoided.clone()] };
    let single = |value: Value| ValueSet::single(value, values.last_of_type());
    values.values().map(|value| Avoided::Values(*output, single(value))).collect()
}

/// Every value, and every trigger.
fn candidates(spec: &Spec) -> Vec<Avoided> {
    let values = spec.output_ids().map(|id| Avoided::Values(id, spec.output(id).ty.all()));
    let mut all = Vec::from_iter(values.flat_map(|it| one_by_one(&it)));
    for statement in spec.guarantees() {
        let rules = spec.formulas.rules(spec.statement(statement).formula).into_iter();
        let triggered = rules.filter(|rule| rule.is_always && !rule.premises.is_empty());
        all.extend(
            triggered.map(|it| Avoided::Trigger(Trigger { statement, premises: it.premises })),
        );
    }
    all
}

/// The random specs, each with a rule that is likely to need foresight.
fn specs() -> impl Iterator<Item = String> {
    random::specs(0..72).map(|(seed, text)| {
        let rules = match text.contains("0..2") {
            true => [
                "G(p = 2 -> X X q = hi); G(b -> X q != hi)",
                "G(X b -> q != hi); G(p != 1)",
                "G(q = lo & b -> X a = 1)",
                "G(q != mid)",
            ],
            false => ["G(p -> X X q); G(a -> X !q)", "G(X b -> q)", "G(p & a -> X b)", ""],
        };
        text + rules[seed as usize % 4]
    })
}

#[test]
fn it_agrees_with_the_skeletons() {
    let (mut unused, mut values, mut triggers, mut several) = (0, 0, 0, 0);
    for text in specs() {
        let spec = parse(&text);
        let Some(found) = unreached(&spec) else { continue };
        let (runs, implementations) = labelled(&spec);
        let expected = spec.output_ids().zip(&runs).map(|(id, values)| (id, values.complement()));
        let expected = expected.filter(|it| spec.output(it.0).ty.is_narrow() && !it.1.is_empty());
        assert_eq!(found.unused, Vec::from_iter(expected), "{text}");
        unused += found.unused.len();
        if implementations.is_none() {
            assert!(found.avoidances.is_none_or(|it| it.is_empty()), "{text}");
            continue;
        }
        let avoidances = found.avoidances.expect(&text);
        let reported = avoidances.iter().flat_map(|it| it.consequences.iter().chain([&it.root]));
        let reported = Vec::from_iter(reported.flat_map(one_by_one));
        for candidate in candidates(&spec) {
            let is_avoided = occurs(&spec, &candidate) == Some((true, false));
            assert_eq!(reported.contains(&candidate), is_avoided, "{candidate:?} in\n{text}");
            let count =
                if let Avoided::Values(..) = candidate { &mut values } else { &mut triggers };
            *count += usize::from(is_avoided);
        }
        for avoidance in avoidances {
            assert!(avoidance.minimal, "{text}");
            several += usize::from(avoidance.statements.len() > 1);
            let direct = one_by_one(&avoidance.root);
            let all_have = |kept: &[StatementId], is_reached| {
                let part = owing_only(&spec, kept);
                direct.iter().all(|it| occurs(&part, it) == Some((true, is_reached)))
            };
            assert!(all_have(&avoidance.statements, false), "{avoidance:?} in\n{text}");
            for left_out in 0..avoidance.statements.len() {
                let mut fewer = avoidance.statements.clone();
                fewer.remove(left_out);
                assert!(all_have(&fewer, true), "{avoidance:?} in\n{text}");
            }
        }
    }
    let counts = [unused, values, triggers, several];
    assert!(counts.iter().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn both_games_agree() {
    let (mut played, mut avoided) = (0, 0);
    for seed in 0..120 {
        let foresight = ["gar G next(a) -> p;", "gar G m = 1 & b -> next(n > 0);", ""];
        let text = random_spectra(&mut Rng::with_seed(seed)) + foresight[seed as usize % 3];
        let job = asking(&spec_in(Dialect::Spectra, &text), &[Question::Unreached]);
        let [(general, ..), (classic, _, log)] =
            [Shortcut::Never, Shortcut::First].map(|gr1| run(&job, Tuning { gr1, ..Tuning::ALL }));
        assert_eq!(general.unreached, classic.unreached, "{text}");
        let Some(avoidances) = classic.unreached.and_then(|it| it.avoidances) else { continue };
        played += finished(&log, "GR(1) game");
        avoided += avoidances.len();
    }
    assert!(played >= 20 && avoided >= 8, "{played} games, {avoided} causes");
}

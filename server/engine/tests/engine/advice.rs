//! Followers, redundancy, reasons and the use of `allow open` on random specs, against their skeletons.

use fastrand::Rng;
use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_model::{
    Analysis, Formula, InputId, Letter, OutputId, Question, Signal, Skeleton, Spec, StateId,
    StatementId, Status, UnaryOp, Valuation, Value, Variable, Verdict,
};

use crate::support::evaluate::{valuations, words};
use crate::support::walk::holds_at_end;
use crate::support::{
    analyse, asking, attempt, is_satisfiable, job, label_after, parse, random, run,
};

const LENGTH: usize = 4;

fn questions(advice: Question) -> [Question; 4] {
    [Question::Verdicts, Question::Skeletons, Question::Conflict, advice]
}

fn advise(spec: &Spec, advice: Question) -> Analysis {
    run(&asking(spec, &questions(advice)), Tuning::ALL).0
}

/// Each satisfiable one with its text and the answers. Advice has few steps to spend, so it may
/// be incomplete for one typed spec, which is left out.
fn specs(count: u64, advice: Question) -> impl Iterator<Item = (String, Spec, Analysis)> {
    let mut incomplete = 0;
    random::specs(0..count).filter_map(move |(seed, mut text)| {
        let (rng, a) =
            (&mut Rng::with_seed(seed), if text.contains("0..2") { "(a > 0)" } else { "a" });
        let allows =
            if advice == Question::Coverage { rng.usize(1..=3) } else { rng.usize(..6) / 5 };
        for _ in 0..allows {
            text += &format!("allow open p when {}\n", past(rng, 2).replace('a', a));
        }
        let spec = parse(&text);
        let job = asking(&spec, &questions(advice));
        let analysis = attempt(&job, Tuning::ALL).0;
        if job.request.questions().any(|it| *analysis.status(it) != Status::Done) {
            incomplete += 1;
            assert!(spec.is_typed() && incomplete <= 1, "{text}");
            return None;
        }
        analysis.unsat_core().is_none().then_some((text, spec, analysis))
    })
}

fn past(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 1 } else { 4 }) {
        0 => rng.choice(["a", "!a", "b", "!b", "true"]).unwrap().into(),
        1 | 2 => {
            format!("{}({})", rng.choice(["!", "Y", "Y", "O", "H"]).unwrap(), past(rng, depth - 1))
        }
        _ => {
            let op = rng.choice(["&", "|", "S", "xor", "->"]).unwrap();
            format!("({} {op} {})", past(rng, depth - 1), past(rng, depth - 1))
        }
    }
}

/// All short input histories, the shortest first.
fn histories(spec: &Spec) -> Vec<Vec<Valuation>> {
    (1..=LENGTH).flat_map(|length| words(&spec.inputs, length)).collect()
}

fn is_open(analysis: &Analysis, output: OutputId, history: &[Valuation]) -> bool {
    let own = analysis.own_skeletons[output.index()].as_ref().unwrap();
    label_after(own, output, history).is_some_and(|values| values.is_open())
}

fn holds_after(formula: &Formula, history: &[Valuation]) -> bool {
    let letter = |inputs: &Valuation| Letter { inputs: inputs.clone(), outputs: Vec::new() };
    holds_at_end(formula, &Vec::from_iter(history.iter().map(letter)))
}

/// The `allow open`s of `output` that apply at the last step.
fn covering(spec: &Spec, output: OutputId, history: &[Valuation]) -> Vec<usize> {
    let applies = |&index: &usize| {
        let allow = spec.allows[index];
        let when = Formula::new(&spec.formulas, allow.when.unwrap());
        allow.output == output && holds_after(&when, history)
    };
    (0..spec.allows.len()).filter(applies).collect()
}

fn only(spec: &Spec, statements: &[StatementId]) -> Spec {
    let statements = statements.iter().map(|&id| *spec.statement(id)).collect();
    Spec { statements, scopes: Vec::new(), allows: Vec::new(), ..spec.clone() }
}

#[test]
fn an_allow_is_used_where_the_skeleton_is_open() {
    let (x, mut outcomes) = (OutputId(0), [0; 2]);
    for (text, spec, analysis) in specs(150, Question::Coverage) {
        if analysis.verdicts[0] == Some(Verdict::Fixed) {
            continue;
        }
        let histories = histories(&spec);
        let open = || histories.iter().filter(|it| is_open(&analysis, x, it));
        for allow in 0..spec.allows.len() {
            let covers = open().any(|it| covering(&spec, x, it).contains(&allow));
            assert_eq!(analysis.advice.covers(allow), Some(covers), "allow {allow} of\n{text}");
            outcomes[usize::from(covers)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
}

#[test]
fn a_follower_is_fixed_once_its_root_is_an_input() {
    let mut followers = 0;
    for seed in 0..120 {
        let tie = random::formula(&mut Rng::with_seed(seed), &["a", "x"], 2);
        let rules = random::spec(seed, &["a"], &["x"]).replace("timing moore\n", "");
        let text = format!("{rules}outputs y\nG(y <-> {tie})\n");
        let spec = parse(&text);
        let analysis = advise(&spec, Question::Gaps);
        for output in spec.output_ids() {
            let [root] = analysis.advice.of(output).follows[..] else { continue };
            let mut promoted = Spec { outputs: vec![Variable::default()], ..spec.clone() };
            promoted.inputs.push(Variable::default());
            for statement in &mut promoted.statements {
                statement.formula =
                    promoted.formulas.import(&spec.formulas, statement.formula, |it| match it {
                        Signal::Output(it) if it == root => Signal::Input(InputId(1)),
                        Signal::Output(_) => Signal::Output(OutputId(0)),
                        input => input,
                    });
            }
            assert_eq!(analyse(&promoted).verdicts, [Some(Verdict::Fixed)], "{text}");
            followers += 1;
        }
    }
    assert!(followers >= 10, "{followers}");
}

fn follows(spec: &Spec, statement: StatementId, given: &[StatementId]) -> bool {
    let mut broken = only(spec, &[given, &[statement]].concat());
    let last = &mut broken.statements[given.len()].formula;
    *last = broken.formulas.unary(UnaryOp::Not, *last);
    !is_satisfiable(&broken)
}

#[test]
fn the_reasons_for_a_guarantee_that_spans_parts_are_minimal() {
    let mut found = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = "inputs a\noutputs x, y, z\n".to_owned();
        for _ in 0..4 {
            let rules = ["G x", "G(a -> y)", "G y", "G F z"].into_iter().filter(|_| rng.bool());
            text += &format!("{}\n", Vec::from_iter(rules).join(" & "));
        }
        let spec = parse(&text);
        for it in &advise(&spec, Question::Redundancy).advice.redundancies {
            assert!(it.minimal && follows(&spec, it.statement, &it.given), "{text}");
            for index in 0..it.given.len() {
                let fewer = [&it.given[..index], &it.given[index + 1..]].concat();
                assert!(!follows(&spec, it.statement, &fewer), "{text}");
            }
            found += 1;
        }
    }
    assert!(found >= 50, "{found}");
}

#[test]
fn needless_guarantees_follow_from_what_is_given() {
    let mut found = 0;
    for (text, spec, analysis) in specs(200, Question::Redundancy) {
        let needless = &analysis.advice.redundancies;
        for it in needless {
            assert!(follows(&spec, it.statement, &it.given), "{text}");
            found += 1;
        }
        let rest = spec.statement_ids().filter(|&id| needless.iter().all(|it| it.statement != id));
        assert_eq!(
            analyse(&only(&spec, &Vec::from_iter(rest))).skeleton,
            analysis.skeleton,
            "{text}"
        );
    }
    assert!(found >= 10, "{found}");
}

/// Whether `fewer`, which has more runs, has each fixed label of `all`.
fn fixes_as_much(spec: &Spec, fewer: &Skeleton, all: &Skeleton) -> bool {
    let (output, mut seen, mut done) = (all.outputs[0], vec![(StateId(0), StateId(0))], 0);
    while let Some(&(here, there)) = seen.get(done) {
        for inputs in valuations(&spec.inputs) {
            let Some(next) = all.successor(there, &inputs) else { continue };
            let value = all.values(there, output, &inputs).unwrap();
            if !value.is_open() && fewer.values(here, output, &inputs) != Some(value) {
                return false;
            }
            let pair = (fewer.successor(here, &inputs).unwrap(), next);
            seen.extend(Some(pair).filter(|pair| !seen.contains(pair)));
        }
        done += 1;
    }
    true
}

#[test]
fn the_reasons_fix_the_output_and_each_is_needed() {
    let mut found = 0;
    for (text, spec, analysis) in specs(50, Question::Repairs) {
        for output in spec.output_ids() {
            let Some(reasons) = &analysis.advice.of(output).reasons else { continue };
            let suffice = |statements: &[StatementId]| {
                let fewer = analyse(&only(&spec, statements));
                let [all, fewer] =
                    [&analysis, &fewer].map(|it| it.own_skeletons[output.index()].clone());
                fixes_as_much(&spec, &fewer.unwrap(), &all.unwrap())
            };
            assert!(suffice(&reasons.overall), "{text}");
            for index in 0..reasons.overall.len() {
                let mut fewer = reasons.overall.clone();
                fewer.remove(index);
                assert!(!suffice(&fewer), "{text}");
            }
            found += 1;
        }
    }
    assert!(found >= 20, "{found}");
}

#[test]
fn a_witness_from_the_sat_solver_has_no_needless_input() {
    let spec =
        parse("inputs a, b, c; outputs x, y, z; G((x -> a) & (y -> b) & (z -> c & (x | !y)))");
    let tuning = Tuning { bmc: Shortcut::First, ..Tuning::PLAIN };
    for (output, verdict) in run(&job(&spec), tuning).0.verdicts.into_iter().enumerate() {
        let Some(Verdict::Open(witness)) = verdict else { panic!("{verdict:?}") };
        assert_eq!(
            witness.inputs,
            [Vec::from_iter((0..3).map(|input| Value::from(input == output)))]
        );
    }
}

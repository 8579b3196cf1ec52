//! Advice on random specs, checked against their skeletons and against the evaluator on lassos.

use fastrand::Rng;
use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_hir::{Addition, Document, Options};
use ltlskel_model::{
    Action, Analysis, Conflicts, Formula, InputId, Letter, OutputId, Question, Repair, Signal,
    Skeleton, Spec, StateId, StatementId, Status, Timing, Trace, UnaryOp, Valuation, Value,
    ValueSet, Variable, Verdict,
};
use ltlskel_syntax::Dialect;

use crate::support::evaluate::{holds, valuations, words};
use crate::support::replay::{any_valuation, cubes, starting_with, with_value};
use crate::support::{
    analyse, asking, attempt, is_satisfiable, job, label_after, parse, random, run,
};

const LENGTH: usize = 4;

/// Repairs build on explanations, so those are asked with them.
fn questions(advice: Question) -> Vec<Question> {
    let mut questions = vec![Question::Verdicts, Question::Skeletons, Question::Conflict, advice];
    questions.extend((advice == Question::Repairs).then_some(Question::Explanations));
    questions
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

/// The label at the last step of `history`; `None` where no run has it.
fn label(analysis: &Analysis, output: OutputId, history: &[Valuation]) -> Option<ValueSet> {
    label_after(analysis.own_skeletons[output.index()].as_ref().unwrap(), output, history)
}

fn is_open(analysis: &Analysis, output: OutputId, history: &[Valuation]) -> bool {
    label(analysis, output, history).is_some_and(|values| values.is_open())
}

fn holds_at_end(formula: &Formula, word: Vec<Letter>) -> bool {
    let mut formulas = formula.formulas.clone();
    let root = (1..word.len()).fold(formula.root, |it, _| formulas.unary(UnaryOp::Next, it));
    holds(&formulas, root, &Trace { cycle: vec![word[0].clone()], steps: word })
}

fn holds_after(formula: &Formula, history: &[Valuation]) -> bool {
    let letter = |inputs: &Valuation| Letter { inputs: inputs.clone(), outputs: Vec::new() };
    holds_at_end(formula, history.iter().map(letter).collect())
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
fn coverage_agrees_with_the_skeleton() {
    let (x, mut outcomes) = (OutputId(0), [0; 4]);
    for (text, spec, analysis) in specs(250, Question::Coverage) {
        if analysis.verdicts[0] == Some(Verdict::Fixed) {
            continue;
        }
        let histories = histories(&spec);
        let open = || histories.iter().filter(|it| is_open(&analysis, x, it));
        let nearest = open().find(|it| covering(&spec, x, it).is_empty()).map(Vec::len);
        match analysis.advice.of(x).uncovered.as_ref().expect(&text) {
            Verdict::Fixed => assert_eq!(nearest, None, "{text}"),
            Verdict::Open(witness) => {
                assert!(is_open(&analysis, x, &witness.inputs), "{text}");
                assert!(covering(&spec, x, &witness.inputs).is_empty(), "{text}");
                assert_eq!(nearest, Some(witness.inputs.len()).filter(|&n| n <= LENGTH), "{text}");
            }
        }
        outcomes[usize::from(nearest.is_some())] += 1;
        for allow in 0..spec.allows.len() {
            let covers = open().any(|it| covering(&spec, x, it).contains(&allow));
            assert_eq!(analysis.advice.covers(allow), Some(covers), "allow {allow} of\n{text}");
            outcomes[2 + usize::from(covers)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
}

#[test]
fn each_exact_description_agrees_with_the_skeleton() {
    let (mut described, mut typed) = (0, 0);
    for (text, spec, analysis) in specs(200, Question::Explanations) {
        for output in spec.output_ids() {
            let Some(when) = &analysis.advice.of(output).open_when else { continue };
            described += 1;
            typed += usize::from(spec.is_typed());
            for history in &histories(&spec) {
                let Some(label) = label(&analysis, output, history) else { continue };
                let warns = label.is_open() && covering(&spec, output, history).is_empty();
                assert_eq!(
                    holds_after(when, history),
                    warns,
                    "{output:?} after {history:?}\n{text}"
                );
            }
        }
    }
    assert!(described >= 100 && typed >= 30, "{described} and {typed}");
}

#[test]
fn a_choice_is_where_two_values_can_follow_a_run() {
    let (rng, mut outcomes) = (&mut Rng::with_seed(0), [0; 2]);
    for (text, spec, analysis) in specs(80, Question::Explanations) {
        let Some(when) = &analysis.advice.of(OutputId(1)).choice_when else { continue };
        // A random run, on which the last letter is the one to be chosen.
        let (mut pinned, mut word) = (spec.clone(), Vec::new());
        for step in 0..LENGTH {
            let mut letter =
                Letter { inputs: any_valuation(rng, &spec.inputs), outputs: Vec::new() };
            let mut steps = vec![Vec::new(); step];
            steps.extend(cubes(&spec, &[letter.inputs.clone()]));
            let seen = starting_with(&pinned, &steps);
            if !is_satisfiable(&seen) {
                break;
            }
            let base = if spec.timing == Timing::Moore { &pinned } else { &seen };
            let can = |value| is_satisfiable(&with_value(base, OutputId(1), step, value));
            let is_choice = spec.outputs[1].ty.all().values().filter(|&it| can(it)).count() > 1;
            pinned = seen;
            for output in spec.output_ids() {
                let mut values = Vec::from_iter(spec.output(output).ty.all().values());
                values.retain(|&it| is_satisfiable(&with_value(&pinned, output, step, it)));
                let value = rng.choice(values).unwrap();
                pinned = with_value(&pinned, output, step, value);
                letter.outputs.push(value);
            }
            word.push(letter);
            assert_eq!(holds_at_end(when, word.clone()), is_choice, "{word:?}\n{text}");
            outcomes[usize::from(is_choice)] += 1;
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
        let analysis = advise(&spec, Question::Explanations);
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
        for it in &advise(&spec, Question::Explanations).advice.redundancies {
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
    for (text, spec, analysis) in specs(200, Question::Explanations) {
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

fn apply(text: &str, repair: &Repair) -> String {
    let (document, options) =
        (Document::open(text, Dialect::Ltl, &Options::default()), Options::default());
    let addition = Addition::Guarantee(&repair.statement, repair.scope);
    let (_, edit) = document.add(&options, &document.read(&options), addition).expect(text);
    let (before, after) = text.split_at(edit.range.start().into());
    format!("{before}{}{after}", edit.text)
}

#[test]
fn each_repair_parses_closes_its_case_and_brings_no_conflict() {
    let mut kinds = [0; 4];
    for (text, spec, old) in specs(70, Question::Repairs) {
        let each = |output| old.advice.of(output).repairs.iter().map(move |it| (output, it));
        for (output, repair) in spec.output_ids().flat_map(each) {
            let text = apply(&text, repair);
            let new = advise(&parse(&text), Question::Conflict);
            if old.conflicts == Some(Conflicts::Free) {
                assert_eq!(new.conflicts, Some(Conflicts::Free), "{text}");
            }
            assert_ne!(
                new.own_skeletons[output.index()],
                old.own_skeletons[output.index()],
                "{text}"
            );
            let signals = repair.when.formulas.signals(repair.when.root);
            let reads_outputs = signals.iter().any(|it| matches!(it, Signal::Output(_)));
            for history in &histories(&spec) {
                let [before, after] = [&old, &new].map(|it| label(it, output, history));
                assert_eq!(before.is_some(), after.is_some(), "{history:?} in\n{text}");
                if reads_outputs || before.is_none() || !covering(&spec, output, history).is_empty()
                {
                    continue;
                }
                match (holds_after(&repair.when, history), repair.action) {
                    (true, Action::Set(value)) => {
                        assert_eq!(after.unwrap().only(), Some(value), "{text}")
                    }
                    (true, Action::Keep) => assert!(!after.unwrap().is_open(), "{text}"),
                    (false, _) => assert!(repair.spreads || before == after, "{text}"),
                }
            }
            kinds[match repair.action {
                _ if spec.is_typed() => 3,
                Action::Set(value) => value.0 as usize,
                Action::Keep => 2,
            }] += 1;
        }
    }
    assert!(kinds.iter().all(|&count| count >= 15), "{kinds:?}");
}

fn is_realizable(text: &str) -> bool {
    run(&asking(&parse(text), &[Question::Realizability]), Tuning::PLAIN).0.is_realizable().unwrap()
}

/// The rule about `y` is often one that the system escapes only by breaking the assumption with `x`.
#[test]
fn each_repair_keeps_a_realizable_spec_realizable() {
    let (mut repairs, mut by_breaking) = (0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let head = format!(
            "timing {}\ninputs a, b\noutputs x, y\n",
            ["moore", "mealy"][seed as usize % 2]
        );
        let assumption = format!("assume G({})\n", random::formula(rng, &["a", "x"], 1));
        let rule = rng.choice(["y <-> b", "y <-> X b", "G(b -> X y)", "G(y <-> X a)"]).unwrap();
        let text = format!("{head}{assumption}{rule}\n");
        if !is_realizable(&text) {
            continue;
        }
        by_breaking += usize::from(!is_realizable(&format!("{head}{rule}\n")));
        let spec = parse(&text);
        let advice = advise(&spec, Question::Repairs).advice;
        for repair in spec.output_ids().flat_map(|output| &advice.of(output).repairs) {
            let repaired = apply(&text, repair);
            assert!(is_realizable(&repaired), "{repaired}");
            repairs += 1;
        }
    }
    assert!(repairs >= 100 && by_breaking >= 20, "{repairs} and {by_breaking}");
}

#[test]
fn no_repair_takes_away_the_only_way_to_break_an_assumption() {
    let text =
        "timing moore\ninputs hit\noutputs guess, dare\nassume G(dare -> hit)\nguess <-> hit\n";
    let advice = advise(&parse(text), Question::Repairs).advice;
    assert!(is_realizable(text) && !is_realizable(&format!("{text}!dare\n")));
    assert_eq!(advice.of(OutputId(1)).repairs, []);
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

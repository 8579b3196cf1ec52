//! Each repair on a random spec keeps its promises, by the satisfiability of pinned specs.

use fastrand::Rng;
use ltlskel_engine::Tuning;
use ltlskel_hir::{Addition, Document, Options};
use ltlskel_model::{
    Action, Analysis, BinaryOp, Case, Conflicts, OutputId, Question, Remedy, Repair, Signal, Spec,
    UnaryOp,
};
use ltlskel_syntax::Dialect;

use crate::support::evaluate::valuations;
use crate::support::replay::require;
use crate::support::walk::{can_go_on, has_choice, holds_at_end, random_start};
use crate::support::{asking, attempt, is_satisfiable, parse, random, run};

const LENGTH: usize = 3;

/// The question of repairs also finds the reasons for fixed values, which need not fit its limit.
fn advise(spec: &Spec) -> Analysis {
    let questions = [Question::Verdicts, Question::Conflict, Question::Repairs];
    attempt(&asking(spec, &questions), Tuning::ALL).0
}

fn apply(text: &str, repair: &Repair) -> String {
    let (document, options) =
        (Document::open(text, Dialect::Ltl, &Options::default()), Options::default());
    let addition = Addition::Guarantee(repair, None);
    let (_, edit) = document.add(&options, &document.read(&options), addition).expect(text);
    let (before, after) = text.split_at(edit.range.start().into());
    format!("{before}{}{after}", edit.text)
}

/// Whether some run of `spec` meets the trigger of each of its first `count` statements that has one.
pub(crate) fn reached_triggers(spec: &Spec, count: usize) -> Vec<bool> {
    let rules = spec.statements[..count].iter().flat_map(|it| spec.formulas.rules(it.formula));
    let mut reached = Vec::new();
    for rule in rules.filter(|rule| rule.is_always) {
        let mut probe = spec.clone();
        let trigger = probe.formulas.all(rule.premises);
        if !probe.formulas.has_future(trigger) {
            let sometime = probe.formulas.unary(UnaryOp::Finally, trigger);
            require(&mut probe, sometime, 0);
            reached.push(is_satisfiable(&probe));
        }
    }
    reached
}

/// Whether the last statement of `repaired` means what the engine checked.
fn is_as_checked(repaired: &Spec, repair: &Repair) -> bool {
    let mut both = Spec { statements: Vec::new(), scopes: Vec::new(), ..repaired.clone() };
    let checked = repair.statement.copy_to(&mut both.formulas);
    let differ =
        both.formulas.binary(BinaryOp::Xor, checked, repaired.statements.last().unwrap().formula);
    require(&mut both, differ, 0);
    !is_satisfiable(&both)
}

#[test]
fn each_repair_parses_decides_its_cases_and_takes_nothing_away() {
    let (rng, mut settings, mut others) = (&mut Rng::with_seed(0), 0, 0);
    let controllers = (0..16).map(random::controller);
    for text in random::specs(0..30).map(|it| it.1).chain(controllers) {
        let spec = parse(&text);
        let old = advise(&spec);
        let triggers = reached_triggers(&spec, spec.statements.len());
        for repair in spec.output_ids().flat_map(|output| &old.advice.of(output).repairs) {
            let text = apply(&text, repair);
            let new = parse(&text);
            let guarantees = new.guarantees().last().unwrap();
            // The repair is the last guarantee, and only an assumption could follow it.
            assert_eq!(guarantees.index(), spec.statements.len(), "{text}");
            assert!(is_as_checked(&new, repair), "{text}");
            assert_eq!(reached_triggers(&new, spec.statements.len()), triggers, "{text}");
            if old.conflicts == Some(Conflicts::Free) {
                let conflicts =
                    run(&asking(&new, &[Question::Conflict]), Tuning::PLAIN).0.conflicts;
                assert_eq!(conflicts, Some(Conflicts::Free), "{text}");
            }
            let word = random_start(rng, &new, LENGTH);
            let start = &word[..rng.usize(..=LENGTH)];
            for inputs in valuations(&spec.inputs) {
                assert_eq!(
                    can_go_on(&new, start, &inputs),
                    can_go_on(&spec, start, &inputs),
                    "{start:?}\n{text}"
                );
            }
            if let Some((output, value)) = repair.makes_constant {
                assert!(
                    word.iter().all(|letter| letter.outputs[output.index()] == value),
                    "{text}"
                );
            }
            let Remedy::Actions { cases, actions, .. } = &repair.remedy else { continue };
            let when = Case::condition(cases);
            // A condition on the outputs of the step leaves open whether it holds.
            let is_sure =
                when.formulas.read_now(when.root).iter().all(|it| matches!(it, Signal::Input(_)));
            for word in (1..=LENGTH)
                .map(|length| &word[..length])
                .filter(|it| is_sure && holds_at_end(&when, it))
            {
                assert!(actions.iter().all(|it| !has_choice(&new, word, it.0)), "{word:?}\n{text}");
            }
            let is_setting = actions.iter().all(|it| matches!(it.1, Action::Set(_)));
            *if is_setting { &mut settings } else { &mut others } += 1;
        }
    }
    assert!(settings >= 40 && others >= 8, "{settings} and {others}");
}

#[test]
fn counting_is_written_as_it_was_checked() {
    for (rule, wanted) in [
        ("G(up & n < 2 -> n' = n + 1)", "n' = n - 1"),
        ("G(!up & n > -3 -> n' = n - 1)", "n' = n + 1"),
    ] {
        let ends = "G(up & n = 2 -> n' = n)\nG(!up & n = -3 -> n' = n)";
        let text = format!("inputs up\noutputs n: -3..2\nn = 0\n{ends}\n{rule}\n");
        let advice = advise(&parse(&text)).advice;
        let repair = &advice.of(OutputId(0)).repairs[0];
        let repaired = apply(&text, repair);
        assert!(repaired.lines().last().unwrap().contains(wanted), "{repaired}");
        assert!(is_as_checked(&parse(&repaired), repair), "{repaired}");
    }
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
        let advice = advise(&spec).advice;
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
    let advice = advise(&parse(text)).advice;
    assert!(is_realizable(text) && !is_realizable(&format!("{text}!dare\n")));
    assert_eq!(advice.of(OutputId(1)).repairs, []);
}

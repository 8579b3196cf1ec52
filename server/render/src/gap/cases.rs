//! The cases of a situation in words, in full or shortened.

use itertools::Itertools;
use ltlskel_model::{BinaryOp, Case, Formula, Formulas, Node, OutputId, Signal, Spec, Steps, Type};
use ltlskel_syntax::print_apart;

use crate::words::code;

/// `case` without its longest conjunct, then without the two longest, and so on while one is left.
pub(super) fn ever_shorter(spec: &Spec, case: &Case) -> Vec<Case> {
    let mut parts = [&case.before, &case.now].map(|it| conjuncts(spec, it));
    let mut shorter = Vec::new();
    while parts[0].len() + parts[1].len() > 1 {
        let places = (0..2).flat_map(|time| (0..parts[time].len()).map(move |index| (time, index)));
        let width = |&(time, index): &(usize, usize)| print_apart(spec, &parts[time][index]).len();
        let Some((time, index)) = places.max_by_key(width) else { break };
        parts[time].remove(index);
        let [before, now] = parts.each_ref().map(|conjuncts| {
            let mut formulas = Formulas::default();
            let copies = conjuncts.iter().map(|it| it.copy_to(&mut formulas)).collect_vec();
            Formula { root: formulas.all(copies), formulas }
        });
        shorter.push(Case { steps: case.steps, before, now });
    }
    shorter
}

/// The conjuncts of `formula` that a reader sees.
fn conjuncts(spec: &Spec, formula: &Formula) -> Vec<Formula> {
    let (phrases, mut rest, mut parts) = (spec.phrases_in(formula), formula.root, Vec::new());
    while let Node::Binary(BinaryOp::And, left, right) = formula.formulas.node(rest)
        && phrases.iter().all(|it| it.formula != rest)
    {
        parts.push(right);
        rest = left;
    }
    parts.extend((!formula.is_true()).then_some(rest));
    parts.into_iter().rev().map(|part| Formula::new(&formula.formulas, part)).collect()
}

/// Words for a case that holds at more steps than have a choice.
pub(super) fn at_some_steps(spec: &Spec, case: &Case) -> String {
    let [before, now] = [&case.before, &case.now].map(|it| code(&print_apart(spec, it)));
    match (case.before.is_true(), case.now.is_true()) {
        (true, _) => format!("at some steps with {now}"),
        (false, true) => format!("after some steps with {before}"),
        (false, false) => format!("after some steps with {before} when {now}"),
    }
}

/// ``after a step with `lamp = green & !car`, when `timeout` ``
pub fn in_words(spec: &Spec, cases: &[Case]) -> String {
    let show = |formula: &Formula| code(&print_apart(spec, formula));
    cases
        .iter()
        .map(|case| case_in_words(case, "after a step with", "at any step", show))
        .join(", or ")
}

/// `after` stands before the condition on the step before, and `always` for a case without conditions.
fn case_in_words(
    case: &Case,
    after: &str,
    always: &str,
    show: impl Fn(&Formula) -> String,
) -> String {
    let steps = match case.steps {
        Steps::First => "at step 0".into(),
        Steps::Later if case.before.is_true() => "after step 0".into(),
        Steps::Later => format!("{after} {}", show(&case.before)),
        Steps::All if case.now.is_true() => always.into(),
        Steps::All => String::new(),
    };
    let now = if case.now.is_true() { String::new() } else { format!(" when {}", show(&case.now)) };
    (steps + &now).trim_start().to_owned()
}

/// `after green & !car when timeout`, in which a name stands for `output` having that value.
pub(super) fn brief_words(spec: &Spec, case: &Case, output: OutputId) -> String {
    let ty = &spec.output(output).ty;
    let show = |formula: &Formula| {
        let parts = conjuncts(spec, formula);
        let own_value = parts.first().and_then(|it| match it.formulas.node(it.root) {
            Node::Within(Signal::Output(of), low, high) if of == output && low == high => {
                matches!(ty, Type::Enumeration(_)).then(|| (print_apart(spec, it), ty.name_of(low)))
            }
            _ => None,
        });
        let text = print_apart(spec, formula);
        let Some((comparison, value)) = own_value else { return text };
        text.replacen(&format!("({comparison})"), &value, 1).replacen(&comparison, &value, 1)
    };
    case_in_words(case, "after", "always", show)
}

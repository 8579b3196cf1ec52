//! In what way an output is open, as its hover says it.

use itertools::Itertools;
use ltlskel_model::{
    Allowance, FormulaId, Label, OutputId, Signal, Skeleton, Spec, StatementId, Type, ValueSet,
    Verdict, Witness,
};

use crate::gap::Missing;
use crate::words::capitalised;
use crate::{Answers, OpenCase, values};

/// The verdict on an open output, and what else there is to say of it: paragraphs of Markdown. `title`
/// is its name.
pub fn paragraphs(
    answers: &Answers,
    output: OutputId,
    witness: &Witness,
    title: &str,
) -> Vec<String> {
    let (spec, advice) = (&answers.spec, answers.analysis.advice.of(output));
    let (ty, missing) = (&spec.output(output).ty, Missing::new(answers, output, witness));
    // The witness is then one of only some open steps, which the own skeleton does not single out.
    let is_narrowed = matches!(advice.uncovered, Some(Verdict::Open(_)));
    let own = answers.analysis.own_skeletons[output.index()].as_deref().filter(|_| !is_narrowed);
    let nearest =
        own.and_then(|own| OpenCase::of_state(spec, own, own.open_states(output).next()?, output));
    let first = nearest.unwrap_or_else(|| OpenCase::of_witness(answers, output, witness));
    let is_partly_accepted = is_narrowed && spec.allowance(output) == Allowance::When;
    let outside = if is_partly_accepted { " outside its `allow open`" } else { "" };
    let is_mentioned = !mentions(spec)[output.index()].is_empty();
    if missing.gap.is_some_and(|gap| !gap.is_everywhere()) {
        let verdict = format!("{title} is **open**{outside}: {}.", missing.headline());
        let values = format!("{}.", capitalised(&missing.values()));
        let further = missing.further_cases().map(|it| format!("{}.", capitalised(&it)));
        return [verdict, values].into_iter().chain(further).collect();
    }
    let (place, values) = match own.filter(|own| always_open(own, output)) {
        _ if !is_mentioned && !is_narrowed => {
            (" at every step: no statement mentions it".into(), values::alternatives(ty, &ty.all()))
        }
        Some(own) => {
            let values = constant_label(own, output).map(|it| values::alternatives(ty, it));
            let values = values.unwrap_or_else(|| {
                format!("{} {}", first.alternatives(ty), first.situation.in_full())
            });
            (" at every step: no input history determines its value".into(), values)
        }
        None if !advice.follows.is_empty() => {
            return vec![format!("{title} is **open**, but {}.", follows(answers, output))];
        }
        None => (format!("{outside}, first {}", first.situation.in_full()), first.alternatives(ty)),
    };
    let mut facts = Vec::from_iter((*ty != Type::Boolean).then(|| format!("it may be {values}")));
    if !advice.follows.is_empty() {
        facts.push(format!("it {}", follows(answers, output)));
    }
    let facts = facts.iter().map(|fact| format!("{}.", capitalised(fact)));
    [format!("{title} is **open**{place}.")].into_iter().chain(facts).collect()
}

/// What follows the name of an output that has no choice of its own.
pub fn follows(answers: &Answers, output: OutputId) -> String {
    let roots = &answers.analysis.advice.of(output).follows;
    format!("has no choice of its own: it follows {}", answers.names(roots))
}

pub fn always_open(skeleton: &Skeleton, output: OutputId) -> bool {
    let is_open = |label: &Label| label.is_open() && label.0.iter().all(|case| case.0.is_open());
    skeleton.state_ids().all(|state| skeleton.label(state, output).is_some_and(is_open))
}

/// The values of `output`, if they are the same in every state and on all inputs.
fn constant_label(skeleton: &Skeleton, output: OutputId) -> Option<&ValueSet> {
    let labels = skeleton.state_ids().map(|state| skeleton.label(state, output)?.constant());
    labels.dedup().exactly_one().ok()?
}

/// For each output, the statements that mention it.
pub fn mentions(spec: &Spec) -> Vec<Vec<StatementId>> {
    let mut mentions = vec![Vec::new(); spec.outputs.len()];
    for id in spec.statement_ids() {
        for output in outputs_in(spec, spec.statement(id).formula) {
            mentions[output.index()].push(id);
        }
    }
    mentions
}

/// The outputs that `formula` mentions, but for hidden ones.
pub fn outputs_in(spec: &Spec, formula: FormulaId) -> Vec<OutputId> {
    let output = |signal| match signal {
        Signal::Output(output) if output.index() < spec.outputs.len() => Some(output),
        _ => None,
    };
    spec.formulas.signals(formula).into_iter().filter_map(output).collect()
}

//! The hover on an output: fixed or open, and where.

use itertools::Itertools;
use ltlskel_model::{Future, OutputId, Question, Type, ValueSet, Verdict, Witness};
use ltlskel_render::gap::Missing;
use ltlskel_render::openness::{self, mentions};
use ltlskel_render::trace::{Situation, depends};
use ltlskel_render::words::{clip, code, printable};
use ltlskel_render::{Answers, Machine, values};

use super::runs;
use crate::View;
use crate::features::reasons;

const MAX_CONDITION_WIDTH: usize = 80;
/// A label with more cases is not put into words.
const MAX_CASES: usize = 4;

pub(super) fn describe(view: &View, title: &str, signal: &str) -> String {
    let Some((answers, output)) = view.answers().zip(view.output(signal)) else {
        let why = if view.is_analysing() { "still analysing" } else { "the spec has errors" };
        return format!("{title}: **unknown**, {why}");
    };
    let mut paragraphs = match answers.verdict(output) {
        Some(Verdict::Fixed) => {
            let own = Machine::own(&answers.spec, &answers.analysis, output);
            let lead = format!("{title} is **fixed**: {}.", fixed(own));
            [lead].into_iter().chain(reasons::paragraph(view, output, false)).collect()
        }
        Some(Verdict::Open(witness)) => open(title, view, answers, output, witness),
        None if answers.analysis.unsat_core().is_some() => {
            vec![format!("{title} has no value: the spec is unsatisfiable.")]
        }
        None => {
            let why = answers.shortfall(Question::Verdicts).unwrap_or("still analysing".into());
            vec![format!("{title}: **unknown**, {}", printable(&why))]
        }
    };
    if view.is_stale() {
        paragraphs.insert(1, "*Stale: from the last text that could be analysed.*".into());
    }
    paragraphs.join("\n\n")
}

fn open(
    title: &str,
    view: &View,
    answers: &Answers,
    output: OutputId,
    witness: &Witness,
) -> Vec<String> {
    let mentions = mentions(&answers.spec).swap_remove(output.index());
    let witness = answers.unaccepted_outputs().find(|it| it.0 == output).map_or(witness, |it| it.1);
    let mut paragraphs = openness::paragraphs(answers, output, witness, title);
    let missing = Missing::new(answers, output, witness);
    let table = match missing.gap {
        Some(_) => missing.markdown_table(),
        None => {
            (!mentions.is_empty()).then(|| runs::table(&answers.spec, output, witness, &mentions))
        }
    };
    paragraphs.splice(1..1, table);
    paragraphs.extend(reasons::paragraph(view, output, true));
    paragraphs.extend(match &answers.analysis.futures[output.index()] {
        Some(Future::Dependent(found)) => {
            Some(format!("It {}.", depends(&answers.spec, output, found)))
        }
        Some(Future::Independent) => None,
        None => answers
            .shortfall(Question::Future)
            .map(|cause| format!("Whether later inputs fix it is unknown: {}.", printable(&cause))),
    });
    paragraphs.extend(over_implementations(answers, output, witness.step()));
    let follows_no_output = answers.analysis.advice.of(output).follows.is_empty();
    if answers.is_following(output) && follows_no_output && answers.is_auxiliary(output) {
        paragraphs.push(
            "It has no choice of its own: the `env` and `sys` variables determine it.".into(),
        );
    } else if answers.is_allowed(output) {
        paragraphs.push("`allow open` accepts this.".into());
    }
    paragraphs
}

/// Whether an implementation has the choice that the runs leave, once there is something to say.
fn over_implementations(answers: &Answers, output: OutputId, step: usize) -> Option<String> {
    match answers.verdict_over_implementations(output) {
        Some(Verdict::Fixed) => {
            let over = answers.analysis.over_implementations.as_ref()?;
            Some(format!(
                "**No implementation has that choice**, so there is no warning. The runs that differ \
                 in it count on inputs yet to come, which the environment need not supply. \
                 In every implementation, {}.",
                fixed(Machine::own(&answers.spec, over, output))
            ))
        }
        Some(Verdict::Open(_))
            if answers.are_choices_allowed(output)
                && answers.analysis.advice.of(output).uncovered != Some(Verdict::Fixed) =>
        {
            Some(
                "Outside the condition of `allow open`, **no implementation has that choice**, so \
                 there is no warning."
                    .into(),
            )
        }
        Some(Verdict::Open(witness)) if witness.step() > step => {
            let history = Situation::of_witness(&answers.spec, witness);
            Some(format!("An implementation first has a choice {}.", history.in_full()))
        }
        Some(Verdict::Open(_)) => None,
        None if answers.analysis.realizability.is_some() || answers.has_simpler_error() => None,
        None => Some(format!(
            "Whether an implementation has that choice is unknown: {}.",
            printable(&answers.shortfall(Question::Choices)?)
        )),
    }
}

/// What fixes an output, from its own skeleton.
fn fixed(own: Option<Machine>) -> String {
    own.and_then(same_in_every_state)
        .unwrap_or("the inputs so far always determine its value".into())
}

/// The output's label in words, if every state has the same one.
fn same_in_every_state(own: Machine) -> Option<String> {
    let mut labels = own.skeleton.states.iter().map(|state| &state.labels[0]);
    let first = labels.next()?;
    if labels.any(|label| label != first) {
        return None;
    }
    let ty = &own.outputs().next()?.ty;
    let when = |condition| code(&clip(&own.say(condition), MAX_CONDITION_WIDTH));
    let value = |values: &ValueSet| values::alternatives(ty, values);
    Some(match &first.0[..] {
        [(only, _)] => format!("it is always {}", value(only)),
        _ if *ty == Type::Boolean => {
            format!("it is true exactly when {}", when(first.when(&true.into())?))
        }
        cases if cases.len() <= MAX_CASES => {
            format!(
                "it is {}",
                cases.iter().map(|it| format!("{} when {}", value(&it.0), when(it.1))).join(", ")
            )
        }
        _ => "the current inputs determine its value".into(),
    })
}

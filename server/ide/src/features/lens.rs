//! Code lenses: one for the whole spec, one for each cause of open outputs, and one for each error that
//! has a trace.

use itertools::Itertools;
use ltlskel_model::OutputId;
use ltlskel_render::gap::Missing;
use ltlskel_render::words::{clip, printable};
use ltlskel_render::{Answers, Machine, OutputStatus};
use ltlskel_syntax::TextRange;

use super::story::{self, Story, StoryName, likely_inputs};
use crate::diagnostics::open_output;
use crate::{Target, View};

/// The characters that the lenses of one line share. VS Code does not wrap them, and shows about so many
/// beside the view.
const LINE_WIDTH: usize = 88;
/// What stands between two lenses.
const SEPARATOR_WIDTH: usize = 3;
/// A name is not cut shorter, even if the line then overflows.
const MIN_NAME_WIDTH: usize = 12;
/// Past so many on a line, the last lens counts the rest.
const MAX_PER_LINE: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    pub range: TextRange,
    pub title: String,
    pub target: Target,
}

pub fn lenses(view: &View) -> Vec<Lens> {
    let Some(answers) = view.answers() else { return Vec::new() };
    let title = view.summary().text;
    let mut lenses = vec![Lens { range: TextRange::default(), title, target: Target::default() }];
    let line = |range: TextRange| view.source.lines().of(range.start());
    for outputs in with_lens(view, answers).chunk_by(|a, b| line(a.1) == line(b.1)) {
        lenses.extend(on_one_line(view, answers, outputs));
    }
    if let (None, Some(first)) = (&answers.analysis.skeleton, lenses.get(1)) {
        lenses[0].target = first.target.clone();
    }
    for (name, story) in story::of_errors(view) {
        let what = if matches!(name, StoryName::Unrealizable | StoryName::Separation) {
            "play"
        } else {
            "clash"
        };
        let (range, title) = (story.message.range, format!("Step through this {what}"));
        lenses.push(Lens { range, title, target: target(answers, name, &story, None) });
    }
    lenses
}

/// The outputs that have a warning, and the first of each declaration that `allow open` accepts.
fn with_lens(view: &View, answers: &Answers) -> Vec<(OutputId, TextRange)> {
    let declared = |output| Some((output, view.declaration(output)?));
    let warned = open_output::warned(view, answers).into_iter().filter_map(declared);
    let allowed = answers.spec.output_ids().filter(|&it| is_allowed(answers, it));
    let allowed = allowed.filter_map(declared).unique_by(|it| it.1);
    warned.chain(allowed).sorted_by_key(|it| view.source.lines().of(it.1.start())).collect()
}

fn is_allowed(answers: &Answers, output: OutputId) -> bool {
    answers.status_of(output) == OutputStatus::Allowed
}

fn on_one_line(view: &View, answers: &Answers, outputs: &[(OutputId, TextRange)]) -> Vec<Lens> {
    let count = outputs.len().min(MAX_PER_LINE);
    let causes =
        outputs[..count].iter().filter_map(|it| story::missing(answers, it.0)).collect_vec();
    let title_at = |place: usize, width: usize| match outputs.len() - place {
        rest if place + 1 == count && rest > 1 => format!("{rest} more ?"),
        _ => title(answers, &causes[place], width),
    };
    // The shortest go first, and what they leave of their share goes to the others.
    let (mut room, mut titles) = (LINE_WIDTH, vec![String::new(); causes.len()]);
    let order =
        (0..causes.len()).sorted_by_cached_key(|&it| title_at(it, LINE_WIDTH).chars().count());
    for (done, place) in order.enumerate() {
        let around = SEPARATOR_WIDTH + view.stale_mark().len();
        titles[place] = title_at(place, (room / (count - done)).saturating_sub(around));
        room = room.saturating_sub(titles[place].chars().count() + around);
    }
    let lens = |(missing, title): (&Missing, String)| {
        let (output, story) = (missing.outputs[0], story::of_open_output(view, answers, missing)?);
        let name = StoryName::Open { output: answers.spec.output(output).name.clone() };
        let (range, title) = (story.message.range, title + view.stale_mark());
        Some(Lens { range, title, target: target(answers, name, &story, Some(output)) })
    };
    causes.iter().zip(titles).filter_map(lens).collect()
}

/// `mode ? after infusing & bolus`, in about `width` characters.
fn title(answers: &Answers, missing: &Missing, width: usize) -> String {
    let name = |output| answers.spec.output(output).spoken().into_owned();
    let (first, is_accepted) = (name(missing.outputs[0]), is_allowed(answers, missing.outputs[0]));
    let names = match missing.outputs[..] {
        [_, second] if first.len() + name(second).len() <= width / 3 => {
            format!("{first}, {}", name(second))
        }
        _ => clip(&first, width.saturating_sub(4).max(MIN_NAME_WIDTH)),
    };
    let room = width.saturating_sub(names.chars().count() + " ? ".len());
    let situation = if is_accepted { "allowed".into() } else { missing.in_brief(room) };
    printable(format!("{names} ? {situation}").trim_end())
}

/// A client without a stepper shows the state that the story ends in. If `open` is not open there, since
/// the story says nothing of the inputs of other parts, it is the nearest in which it is.
fn target(answers: &Answers, name: StoryName, story: &Story, open: Option<OutputId>) -> Target {
    let machine = Machine::best(&answers.spec, &answers.analysis, open);
    let end = |machine: Machine| {
        let mut state = machine.skeleton.state_ids().next()?;
        for step in story.steps.iter().rev().skip(1).rev() {
            let next = machine.skeleton.successor(state, &likely_inputs(&answers.spec, step));
            let Some(next) = next else { break };
            state = next;
        }
        let Some(output) = open else { return Some(state) };
        let is_open = machine.skeleton.label(state, output)?.is_open();
        if is_open { Some(state) } else { machine.skeleton.open_states(output).next() }
    };
    Target {
        output: open.map(|it| answers.spec.output(it).name.clone()),
        state: machine.and_then(end),
        machine: machine.map(|it| it.kind),
        story: Some(name),
    }
}

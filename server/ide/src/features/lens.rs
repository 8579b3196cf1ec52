//! Code lenses: one for the whole spec, and for each open output its nearest `?` states.

use ltlskel_model::{OutputId, StateId, Type, ValueSet, Witness};
use ltlskel_render::openness::{always_open, constant_label};
use ltlskel_render::trace::Situation;
use ltlskel_render::values::short_set;
use ltlskel_render::words::{clip, printable, unfenced};
use ltlskel_render::{Answers, Machine, MachineKind, OpenCase, OutputStatus};
use ltlskel_syntax::TextRange;

use crate::{Target, View};

/// For an output that has its line to itself. Outputs that share a line share these too.
const LENSES_PER_LINE: usize = 4;
const MAX_HISTORY_WIDTH: usize = 60;
const MAX_SET_WIDTH: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    pub range: TextRange,
    pub title: String,
    pub target: Target,
}

pub fn lenses(view: &View) -> Vec<Lens> {
    let Some(answers) = view.answers() else { return Vec::new() };
    let open: Vec<_> = answers
        .open_outputs()
        .filter(|&(output, _)| answers.status_of(output) != OutputStatus::Forced)
        .filter_map(|(output, witness)| Some((output, witness, view.declaration(output)?)))
        .collect();
    let mut lenses = vec![Lens {
        range: TextRange::default(),
        title: view.summary().text,
        target: Target::default(),
    }];
    let on_one_line = |a: TextRange, b| !view.source.text()[a.cover(b)].contains(['\n', '\r']);
    for line in open.chunk_by(|a, b| on_one_line(a.2, b.2)) {
        for &(output, witness, range) in line {
            let is_minor = answers.is_allowed(output)
                || !answers.analysis.advice.of(output).follows.is_empty();
            let limit = if is_minor { 1 } else { (LENSES_PER_LINE / line.len()).max(1) };
            let machine = Machine::best(&answers.spec, &answers.analysis, Some(output));
            let signal = answers.spec.output(output);
            for (state, words) in places(answers, machine, output, witness, limit) {
                let title =
                    printable(&format!("{} ? {words}{}", signal.written(), remarks(view, machine)));
                let (output, machine) = (Some(signal.name.clone()), machine.map(|it| it.kind));
                let target = Target { output, state, machine };
                lenses.push(Lens { range, title, target });
            }
        }
    }
    if let (None, Some(first)) = (&answers.analysis.skeleton, lenses.get(1)) {
        lenses[0].target = first.target.clone();
    }
    lenses
}

/// The states to offer, and the words for each.
fn places(
    answers: &Answers,
    machine: Option<Machine>,
    output: OutputId,
    witness: &Witness,
    limit: usize,
) -> Vec<(Option<StateId>, String)> {
    let words = |history: &Situation| clip(&unfenced(&history.in_brief()), MAX_HISTORY_WIDTH);
    let Some(machine) = machine else {
        return vec![(None, words(&Situation::of_witness(&answers.spec, witness)))];
    };
    let (skeleton, ty) = (machine.skeleton, &answers.spec.output(output).ty);
    // A Boolean's `?` says it all.
    let set = |values: &ValueSet| match ty {
        Type::Boolean => String::new(),
        _ => format!("{} ", clip(&short_set(ty, values), MAX_SET_WIDTH)),
    };
    let exact = machine.kind != MachineKind::Excerpt;
    if exact && always_open(skeleton, output) {
        let set = constant_label(skeleton, output).map(set).unwrap_or_default();
        return vec![(Some(StateId(0)), set + "always")];
    }
    let place = |state| {
        let case = OpenCase::of_state(&answers.spec, skeleton, state, output)?;
        Some((Some(state), set(&case.values) + &words(&case.situation)))
    };
    let states = skeleton.open_states(output).take(if exact { limit } else { 1 });
    let mut places: Vec<_> = states.filter_map(place).collect();
    let more = machine.skeleton.open_states(output).count() - places.len();
    if let Some((_, words)) = places.last_mut().filter(|_| exact && more > 0) {
        *words += &format!(" (+{more} more)");
    }
    places
}

fn remarks(view: &View, machine: Option<Machine>) -> &'static str {
    match machine.map(|machine| machine.kind) {
        _ if view.is_stale() => " (stale)",
        Some(MachineKind::Own) => " (own skeleton)",
        Some(MachineKind::Excerpt) => " (excerpt)",
        Some(MachineKind::Whole) | None => "",
    }
}

//! Code lenses: one for the whole spec, and for each open output its nearest `?` states.

use ltlskel_model::{OutputId, StateId, Value, Witness, quote_name};
use ltlskel_render::openness::always_open;
use ltlskel_render::trace::Situation;
use ltlskel_render::words::{clip, printable, unfenced};
use ltlskel_render::{Answers, Machine, MachineKind, OutputStatus};
use ltlskel_syntax::TextRange;

use crate::{Target, View};

/// For an output that has its line to itself. Outputs that share a line share these too.
const LENSES_PER_LINE: usize = 4;
const MAX_HISTORY_WIDTH: usize = 60;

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
            let name = answers.name(output);
            for (state, words) in places(answers, machine, output, witness, limit) {
                let title =
                    printable(&format!("{} ? {words}{}", quote_name(name), remarks(view, machine)));
                let target =
                    Target { output: Some(name.into()), state, machine: machine.map(|it| it.kind) };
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
    let exact = machine.kind != MachineKind::Excerpt;
    if exact && always_open(machine.skeleton, output) {
        return vec![(Some(StateId(0)), "always".into())];
    }
    let states = machine.skeleton.open_states(output).take(if exact { limit } else { 1 });
    let situation =
        |it| Situation::of_value(&answers.spec, machine.skeleton, it, output, Value::Open);
    let mut places: Vec<_> = states.map(|state| (Some(state), words(&situation(state)))).collect();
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

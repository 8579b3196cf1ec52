//! The summary of an output by its values: where each is forced, and where there is a choice.
//!
//! The moves after one value are divided by what they force, and each set is put into words as the
//! situation of a gap is. The moves after other values are don't-cares.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{Modes, OutputId, Signal, Transition, Value};

use super::search::GapSearch;
use super::situation;
use crate::automata::games::Time;
use crate::schedule::Context;

impl GapSearch {
    /// Tells the transitions without their situations first, and again after each that is found.
    pub(crate) fn modes(&mut self, output: OutputId, context: Context, tell: impl Fn(Modes)) {
        let GapSearch { spec, vocabulary, graph, prefixes, choices } = self;
        let group = choices.group_of(spec, graph, &prefixes.moves, output);
        let bits = &group.subjects[0];
        let mut modes = match bits[..] {
            [_] => spec.output(output).ty.all().values().map(|value| (output, value)).collect_vec(),
            _ => bits.iter().map(|&bit| (bit, Value::TRUE)).collect_vec(),
        };
        let has = |(output, value): (OutputId, Value), time: Time| {
            graph.field(Signal::Output(output), time).is(graph.manager(), value)
        };
        modes.retain(|&mode| prefixes.moves.meets(&has(mode, Time::Now)));
        let now = modes.iter().map(|&mode| has(mode, Time::Now)).collect_vec();
        let free = choices.of_subjects(spec, graph, &prefixes.moves, &group);

        // Each transition has the moves after its mode, and those of them at which it applies.
        let mut regions: Vec<(Bdd, Bdd)> = Vec::new();
        let mut transitions = Vec::new();
        for from in [None].into_iter().chain((0..modes.len()).map(Some)) {
            let after = match from {
                None => &prefixes.moves - &graph.started,
                Some(from) => &(&prefixes.moves & &graph.started) & &has(modes[from], Time::Before),
            };
            let others = (0..modes.len()).filter(|&to| Some(to) != from);
            let forced = others.map(|to| &(&after & &now[to]) - &free);
            for moves in forced.chain([&after & &free]).filter(|moves| !moves.is_false()) {
                let to = now.iter().positions(|mode| moves.meets(mode)).collect();
                transitions.push(Transition { from, to, cases: Vec::new(), is_exact: false });
                regions.push((after.clone(), moves));
            }
        }
        let mut summary = Modes { modes, transitions };
        tell(summary.clone());

        let features = vocabulary.features(spec, graph, &group);
        // The choices are what the author looks for, so they come first.
        let order = (0..regions.len()).sorted_by_key(|&at| summary.transitions[at].to.len() == 1);
        for at in order {
            let (after, moves) = &regions[at];
            let found = situation::describe(
                spec,
                graph,
                &prefixes.within(after),
                &features,
                moves,
                context,
            );
            let described = graph.manager().any(found.cases.iter().map(|case| case.1.clone()));
            summary.transitions[at].is_exact = moves.is_within(&described);
            summary.transitions[at].cases = found.cases.into_iter().map(|case| case.0).collect();
            tell(summary.clone());
        }
    }
}

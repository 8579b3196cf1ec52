//! Finds the gaps of a part, each with its situation and its example.

use std::collections::BTreeMap;

use itertools::Itertools;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Advice, Case, Gap, Letter, OutputId, Prefix, Signal, Spec, Timing};

use super::choices::{Choices, Group};
use super::features::Vocabulary;
use super::situation::{self, Situation};
use crate::automata::games::{Prefixes, RunGraph};
use crate::schedule::Context;
use crate::schedule::methods::SETUP;

pub(crate) struct GapSearch {
    /// The part, with the formulas that the search adds.
    pub(super) spec: Spec,
    pub(super) vocabulary: Vocabulary,
    pub(super) graph: RunGraph,
    pub(super) prefixes: Prefixes,
    pub(super) choices: Choices,
}

/// A gap with what its repairs are made from.
pub(crate) struct Found {
    pub(crate) gap: Gap,
    pub(super) group: Group,
    /// Cases that hold at all its choices, and perhaps where other rules force the outputs.
    pub(super) envelope: Vec<Case>,
    /// The moves that are its choices.
    pub(super) free: Bdd,
}

impl GapSearch {
    /// `open` lists the outputs of `spec` that are open. The others must be fixed or hidden.
    pub(crate) fn new(spec: &Spec, open: &[OutputId], context: Context) -> Self {
        budget::spend(SETUP);
        let mut spec = spec.clone();
        let vocabulary = Vocabulary::new(&mut spec, open);
        let (graph, prefixes) = RunGraph::new(&spec, &vocabulary.about_the_past, context);
        let choices = Choices::new(&spec, &graph, &prefixes.moves, open);
        GapSearch { spec, vocabulary, graph, prefixes, choices }
    }

    /// The gaps, those that come up earliest first.
    pub(crate) fn find(&mut self, context: Context, tell: &mut dyn FnMut(Advice)) -> Vec<Found> {
        let mut found = Vec::new();
        for group in self.choices.groups(&self.spec, &self.graph, &self.prefixes.moves) {
            let free =
                self.choices.unaccepted(&self.spec, &self.graph, &self.prefixes.moves, &group);
            if free.is_false() {
                for &root in group.roots.iter().filter(|_| !self.choices.has_hidden_choice) {
                    tell(Advice::Accepted(root));
                }
                continue;
            }
            let features = self.vocabulary.features(&self.spec, &self.graph, &group);
            let situation = situation::describe(
                &mut self.spec,
                &self.graph,
                &self.prefixes,
                &features,
                &free,
                context,
            );
            found.push(self.illustrated(group, &free, situation));
            tell(Advice::Gap(found[found.len() - 1].gap.clone()));
        }
        found.sort_by_key(|it| it.gap.example.0.len());
        found
    }

    /// The gap of `group`, whose choices are the moves of `free`.
    fn illustrated(&self, group: Group, free: &Bdd, situation: Situation) -> Found {
        let (graph, moves) = (&self.graph, &self.prefixes.moves);
        let (manager, alphabet) = (graph.manager(), graph.alphabet());
        let goal = situation.cases.first().map_or_else(|| free.clone(), |it| free & &it.1);
        let (history, state) = graph.path_to(&self.prefixes, &goal);
        let inputs = alphabet.least_inputs(&(&goal & &state));
        let seen = &state & &alphabet.input_cube(&inputs);
        let last = Letter { inputs, outputs: alphabet.least_outputs(&(&goal & &seen)) };

        let is_mealy = self.spec.timing == Timing::Mealy;
        let mut at_example = moves & if is_mealy { &seen } else { &state };
        let named = situation
            .cases
            .iter()
            .flat_map(|it| it.0.now.formulas.read_now(it.0.now.root))
            .collect_vec();
        let held = group
            .given
            .iter()
            .copied()
            .filter(|&it| named.contains(&Signal::Output(it)))
            .collect_vec();
        let has_last_value =
            |output: OutputId| alphabet.output_is(output, last.outputs[output.index()]);
        for &output in &held {
            at_example &= &has_last_value(output);
        }
        let inputs = || self.spec.input_ids().map(Signal::Input);
        let values = |letter: &Letter, signals: Vec<Signal>| {
            BTreeMap::from_iter(signals.into_iter().map(|signal| (signal, letter.value(signal))))
        };
        let shown = inputs().chain(self.spec.shown_outputs().map(Signal::Output)).collect_vec();
        let mut steps = history.iter().map(|letter| values(letter, shown.clone())).collect_vec();
        let given = group.given.iter().filter(|&&it| at_example.is_within(&has_last_value(it)));
        let given = given.map(|&output| Signal::Output(output));
        steps.push(values(&last, inputs().filter(|_| is_mealy).chain(given).collect()));

        let outputs = group.subjects.concat();
        let values = outputs.iter().map(|&it| alphabet.output(it).values(manager, &at_example));
        let values = values.collect_vec();
        let described = manager.any(situation.cases.iter().map(|case| case.1.clone()));
        let described = moves & &described;
        let are_values_typical = !described.is_false()
            && outputs.iter().zip(&values).all(|(&output, values)| {
                self.choices.has_just(graph, &described, &held, output, values)
            });
        let gap = Gap {
            subjects: group.subjects.clone(),
            is_exact: free.is_within(&described) && !self.choices.has_hidden_choice,
            cases: situation.cases.into_iter().map(|it| it.0).collect(),
            example: Prefix(steps),
            values,
            are_values_typical,
            consequence_of: None,
        };
        Found { gap, group, envelope: situation.envelope, free: free.clone() }
    }
}

//! Verdicts by self-composition: a breadth-first search, on BDDs, over two copies of the automaton
//! that read the same inputs.
//!
//! Ring `n` holds the pairs of live states first reached by two runs after the same `n` inputs. An
//! output is open at step `n` if some pair there can go on with different values for it, and it is
//! fixed if the rings run out first. Two values differ in some bit, so the bits are tested one by one.
//!
//! Barthe, D'Argenio and Rezk, "Secure Information Flow by Self-Composition", 2004.

use std::cell::OnceCell;

use ltlskel_bdd::{Bdd, Renaming, Var};
use ltlskel_model::{OutputId, Timing, Valuation, Verdict, Witness};

use super::findings::Findings;
use crate::automata::symbolic::{Automaton, Image};

/// Settles each output that `findings` still lacks. The automaton must accept some word.
pub(crate) fn search(automaton: &Automaton, timing: Timing, findings: &Findings) {
    let pairs = SelfComposition::new(automaton, timing);
    let mut choices: Vec<Choices> =
        findings.unsettled().into_iter().map(|output| pairs.choices(output)).collect();
    let mut ring = &automaton.initial & &automaton.initial.rename(&pairs.to_twin);
    let (mut reached, mut earlier) = (ring.clone(), Vec::new());
    let mut images = None;
    while !ring.is_false() {
        for choice in &choices {
            let mut apart = Vec::new();
            for [low, high] in &choice.bits {
                let can_be_low = &ring & low;
                apart.extend(can_be_low.meets(high).then(|| &can_be_low & high));
            }
            if !apart.is_empty() {
                let witness =
                    pairs.witness(choice.output, &automaton.manager().any(apart), &earlier);
                findings.settle(choice.output, Verdict::Open(witness));
            }
        }
        let unsettled = findings.unsettled();
        choices.retain(|choice| unsettled.contains(&choice.output));
        if choices.is_empty() {
            return;
        }
        let [first, second] = images.get_or_insert_with(|| pairs.images());
        let halfway = first.of(&ring);
        let fresh = &second.of(&halfway).rename(&pairs.to_current) - &reached;
        reached |= &fresh;
        earlier.push(Ring { pairs: ring, halfway });
        ring = fresh;
    }
    for choice in choices {
        findings.settle(choice.output, Verdict::Fixed);
    }
}

/// A ring that the search has left behind.
struct Ring {
    pairs: Bdd,
    /// The same once the first copy has stepped: over its next variables, the inputs that it read,
    /// and the second copy's current variables.
    halfway: Bdd,
}

struct Choices {
    output: OutputId,
    /// For each bit, where the first copy can make it false, and where the second can make it true:
    /// over states and, under `mealy`, inputs.
    bits: Vec<[Bdd; 2]>,
}

pub(crate) struct SelfComposition<'a> {
    automaton: &'a Automaton,
    timing: Timing,
    to_twin: Renaming,
    to_current: Renaming,
    twin_current: Vec<Var>,
    twin_outputs: Vec<Var>,
    /// The renaming of both copies to their next variables, and one step back of the second copy.
    backward: OnceCell<(Renaming, Image)>,
}

impl<'a> SelfComposition<'a> {
    pub(crate) fn new(automaton: &'a Automaton, timing: Timing) -> Self {
        SelfComposition {
            automaton,
            timing,
            to_twin: automaton.to_twin(),
            to_current: automaton.rename_both(&automaton.next, &automaton.current),
            twin_current: automaton.twins_of(&automaton.current),
            twin_outputs: automaton.twins_of(&automaton.alphabet.outputs),
            backward: OnceCell::new(),
        }
    }

    /// The same about the second copy.
    fn twin(&self, function: &Bdd) -> Bdd {
        function.rename(&self.to_twin)
    }

    /// The pairs of states reached by two runs whose outputs satisfy `agreement` at every step.
    fn reachable(&self, agreement: &Bdd) -> Bdd {
        let (automaton, alphabet) = (self.automaton, &self.automaton.alphabet);
        let mut clusters =
            [&automaton.clusters[..], std::slice::from_ref(&automaton.live_next)].concat();
        clusters.extend(Vec::from_iter(clusters.iter().map(|cluster| self.twin(cluster))));
        clusters.push(agreement.clone());
        let states = [&automaton.current[..], &self.twin_current].concat();
        let signals = [&alphabet.inputs[..], &alphabet.outputs, &self.twin_outputs].concat();
        let image = Image::new(automaton.manager(), &clusters, &states, &signals);
        let mut reached = &automaton.initial & &self.twin(&automaton.initial);
        let mut fresh = reached.clone();
        while !fresh.is_false() {
            fresh = &image.of(&fresh).rename(&self.to_current) - &reached;
            reached |= &fresh;
        }
        reached
    }

    /// True where both copies give each of `outputs` the same value.
    pub(crate) fn agreement(&self, outputs: &[OutputId]) -> Bdd {
        let (automaton, manager) = (self.automaton, self.automaton.manager());
        let vars = outputs.iter().flat_map(|&output| &automaton.alphabet.output(output).vars);
        manager.all(vars.map(|var| manager.var(*var).iff(&manager.var(automaton.twins[var]))))
    }

    /// The outputs that two runs can give at a step before which they agreed on `same`.
    pub(crate) fn next_outputs(&self, same: &[OutputId]) -> Bdd {
        let (automaton, manager) = (self.automaton, self.automaton.manager());
        let reached = self.reachable(&self.agreement(same));
        let moves = match self.timing {
            Timing::Mealy => automaton.moves().clone(),
            Timing::Moore => automaton.moves().exists(&automaton.alphabet.input_set),
        };
        let rest = manager.var_set([&self.twin_current[..], &automaton.alphabet.inputs].concat());
        reached
            .and_exists(&moves, &manager.var_set(automaton.current.iter().copied()))
            .and_exists(&self.twin(&moves), &rest)
    }

    fn choices(&self, output: OutputId) -> Choices {
        let alphabet = &self.automaton.alphabet;
        let can_be = |var: Var, bit: bool| {
            let literal = alphabet.manager.literal(var, bit);
            let can = self.automaton.moves().and_exists(&literal, &alphabet.output_set);
            if self.timing == Timing::Moore { can.exists(&alphabet.input_set) } else { can }
        };
        let vars = alphabet.output(output).vars.iter();
        let bits = vars.map(|&var| [can_be(var, false), self.twin(&can_be(var, true))]).collect();
        Choices { output, bits }
    }

    /// One step of the first copy, which leaves the inputs, and one of the second.
    fn images(&self) -> [Image; 2] {
        let (automaton, manager) = (self.automaton, self.automaton.manager());
        let first = [&automaton.clusters[..], std::slice::from_ref(&automaton.live_next)].concat();
        let second: Vec<Bdd> = first.iter().map(|cluster| cluster.rename(&self.to_twin)).collect();
        let shared = [&self.twin_current[..], &automaton.alphabet.inputs].concat();
        [
            Image::new(manager, &first, &automaton.current, &automaton.alphabet.outputs),
            Image::new(manager, &second, &shared, &self.twin_outputs),
        ]
    }

    /// The least inputs that lead from `ring` into `pairs`, and the pairs of `ring` that they do
    /// this for.
    fn step_back(&self, ring: &Ring, pairs: &Bdd) -> (Valuation, Bdd) {
        let (automaton, alphabet) = (self.automaton, &self.automaton.alphabet);
        let (to_next, second) = self.backward.get_or_init(|| {
            let twin_next = automaton.twins_of(&automaton.next);
            let clusters = Vec::from_iter(automaton.clusters.iter().map(|it| self.twin(it)));
            let image = Image::new(&alphabet.manager, &clusters, &twin_next, &self.twin_outputs);
            (automaton.rename_both(&automaton.current, &automaton.next), image)
        });
        let halfway = second.of(&(&pairs.rename(to_next) & &ring.halfway));
        let inputs = alphabet.least_inputs(&halfway);
        let sources =
            automaton.sources(&(&(&halfway & &alphabet.input_cube(&inputs)) & &ring.pairs));
        (inputs, sources)
    }

    /// The canonical witness. It walks back from `apart`, a non-empty part of the last ring, and
    /// takes the least inputs at each step. The output is open at no earlier step, so every way to
    /// `apart` goes through the rings in order.
    fn witness(&self, output: OutputId, apart: &Bdd, earlier: &[Ring]) -> Witness {
        let alphabet = &self.automaton.alphabet;
        let (mut pairs, mut last_inputs) = (apart.clone(), alphabet.manager.constant(true));
        if self.timing == Timing::Mealy {
            last_inputs = alphabet.input_cube(&alphabet.least_inputs(apart));
            pairs = apart.restrict(&last_inputs);
        }
        let mut history = Vec::new();
        for ring in earlier.iter().rev() {
            let (inputs, sources) = self.step_back(ring, &pairs);
            history.push(inputs);
            pairs = sources;
        }
        history.reverse();
        Witness::new(self.automaton.least_runs(&history, &last_inputs, output), true)
    }
}

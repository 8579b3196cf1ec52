//! The teacher of L*: it answers the learner's queries from the automaton of the formula.
//!
//! A word gives each step inputs and a set of values for each output. It is a *bad prefix* if at some step
//! no run has its inputs, or the runs give an output another set.

use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Counterexample, Dependence, Future, OutputId, Queries, Timing, Valuation};
use rustc_hash::FxHashMap;

use crate::automata::machine::{Machine, Node, Possible, SubsetConstruction};
use crate::automata::symbolic::{Alphabet, Automaton};
use crate::questions::future::Futures;
use crate::questions::verify::model_check;
use crate::schedule::Context;

/// One step of a word.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct OpenLetter {
    pub(super) inputs: Valuation,
    /// Each output's label on these inputs.
    values: Vec<Possible>,
}

impl OpenLetter {
    /// The letter that `labels` give on `inputs`.
    pub(super) fn new(labels: &[Possible], inputs: Valuation, alphabet: &Alphabet) -> Self {
        let letter = alphabet.input_cube(&inputs);
        let values = labels.iter().map(|can| can.map(|function| function.restrict(&letter)));
        OpenLetter { values: values.collect(), inputs }
    }
}

/// The output whose future dependence shows that there is no strict skeleton.
pub(crate) type Inconsistency = (OutputId, Dependence);

pub(crate) struct Teacher<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) outputs: Vec<OutputId>,
    pub(crate) queries: Queries,
    subsets: SubsetConstruction<'a>,
    futures: Futures<'a>,
    /// The letter and the next subset, from a subset on some inputs.
    steps: FxHashMap<(usize, Valuation), Option<(OpenLetter, usize)>>,
}

impl<'a> Teacher<'a> {
    /// It teaches the labels of `outputs`.
    pub(crate) fn new(
        automaton: &'a Automaton,
        timing: Timing,
        outputs: Vec<OutputId>,
        context: Context<'a>,
    ) -> Self {
        Teacher {
            alphabet: &automaton.alphabet,
            subsets: SubsetConstruction::new(automaton, timing, outputs.clone(), context),
            futures: Futures::new(automaton, timing, context),
            outputs,
            queries: Queries::default(),
            steps: FxHashMap::default(),
        }
    }

    /// The membership query: whether `history` with its right labels, followed by `rest`, is a bad
    /// prefix. The history must have runs.
    pub(super) fn is_bad(&mut self, history: &[Valuation], rest: &[OpenLetter]) -> bool {
        self.queries.membership += 1;
        let subset = self.after(history);
        self.fails(subset, rest)
    }

    /// The same for one more step after `history`: the inputs of that step that make the word bad.
    pub(super) fn bad_after(&mut self, history: &[Valuation], rest: &[OpenLetter]) -> Bdd {
        self.queries.membership += 1;
        let subset = self.after(history);
        let node = self.subsets.node(subset);
        let good = node.edges.iter().filter(|(_, to)| !self.fails(*to, rest));
        let good: Vec<Bdd> = good.map(|(when, _)| when.clone()).collect();
        !&self.alphabet.manager.any(good)
    }

    /// The labels with which the step after `history` makes no bad prefix, by its inputs.
    pub(super) fn labels(&mut self, history: &[Valuation]) -> Vec<Possible> {
        self.queries.label += 1;
        let subset = self.after(history);
        self.subsets.node(subset).labels.clone()
    }

    /// The output-consistency check: whether min(φ) has one label only for the step after `history`.
    pub(super) fn check_consistency(&mut self, history: &[Valuation]) -> Result<(), Inconsistency> {
        let subset = self.after(history);
        let inconsistent =
            |&output: &OutputId| Some((output, self.futures.at(&self.subsets, subset, output)?));
        self.outputs.iter().find_map(inconsistent).map_or(Ok(()), Err)
    }

    /// The equivalence query. A candidate with the right labels after every history is still wrong
    /// on an infinite word where an output depends on the future, and then every candidate is.
    pub(super) fn counterexample(
        &mut self,
        candidate: &Machine,
    ) -> Result<Option<Counterexample>, Inconsistency> {
        self.queries.equivalence += 1;
        if let Some(found) = model_check(candidate, &mut |it| self.subsets.node(it), self.alphabet)
        {
            return Ok(Some(found));
        }
        for &output in &self.outputs {
            let mut answer = None;
            self.futures.search(&mut self.subsets, &[output], &mut |_, it| answer = Some(it));
            if let Future::Dependent(dependence) = answer.unwrap_or_else(|| budget::give_up()) {
                return Err((output, dependence));
            }
        }
        Ok(None)
    }

    fn after(&mut self, history: &[Valuation]) -> usize {
        history
            .iter()
            .fold(0, |subset, inputs| self.step(subset, inputs).expect("the history has runs").1)
    }

    fn fails(&mut self, mut subset: usize, word: &[OpenLetter]) -> bool {
        for letter in word {
            match self.step(subset, &letter.inputs) {
                Some((right, next)) if right == letter => subset = *next,
                _ => return true,
            }
        }
        false
    }

    fn step(&mut self, subset: usize, inputs: &Valuation) -> Option<&(OpenLetter, usize)> {
        budget::spend(2);
        let step = self.steps.entry((subset, inputs.clone())).or_insert_with(|| {
            let node = self.subsets.node(subset);
            let to = successor(&node, inputs, self.alphabet)?;
            Some((OpenLetter::new(&node.labels, inputs.clone(), self.alphabet), to))
        });
        step.as_ref()
    }
}

pub(super) fn successor(node: &Node, inputs: &Valuation, alphabet: &Alphabet) -> Option<usize> {
    let letter = alphabet.input_cube(inputs);
    node.edges.iter().find(|(when, _)| when.meets(&letter)).map(|&(_, to)| to)
}

//! Angluin's L* on the bad prefixes of min(φ), with Rivest and Schapire's use of counterexamples.
//!
//! The observation table has a row for each state: a word that is not bad, and for each
//! *experiment* whether the word is bad with that appended. Rows differ pairwise, so the automaton
//! is never too large. All bad words share one more row, the sink, which needs no queries.
//!
//! The alphabet is never listed. A state has one label, and every letter with another leads to the
//! sink; and one query sorts all inputs of the next step by the outcome of an experiment.
//!
//! Angluin, "Learning Regular Sets from Queries and Counterexamples", 1987. Rivest and Schapire,
//! "Inference of Finite Automata Using Homing Sequences", 1993. Finkbeiner and Torfah,
//! "Synthesizing Skeletons for Reactive Systems", 2016.

use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{Counterexample, Cube, Fault, Valuation, least_valuation};
use rustc_hash::FxHashMap;

use super::teacher::{Inconsistency, OpenLetter, Teacher, successor};
use crate::automata::machine::{Machine, Node, Possible};

/// For each experiment, whether it makes a word bad. The first is the empty word.
type Row = Vec<bool>;

struct State {
    /// The inputs of its word. Each step has the label of the state that it is taken from.
    history: Vec<Valuation>,
    labels: Vec<Possible>,
    row: Row,
    /// All inputs of the next step, sorted by the rows that they lead to.
    successors: Vec<(Bdd, Row)>,
}

struct ObservationTable {
    experiments: Vec<Vec<OpenLetter>>,
    states: Vec<State>,
}

/// The minimal machine of the strict skeleton, but for conflicts, which no query brings to light.
/// The spec must have a run.
pub(crate) fn learn(teacher: &mut Teacher) -> Result<Machine, Inconsistency> {
    let mut table = ObservationTable { experiments: vec![Vec::new()], states: Vec::new() };
    table.add_state(teacher, Vec::new(), vec![false]);
    let mut consistent = 0;
    loop {
        table.close(teacher);
        let candidate = table.safety_automaton(teacher);
        for state in &table.states[consistent..] {
            teacher.check_consistency(&state.history)?;
        }
        consistent = table.states.len();
        let Some(counterexample) = teacher.counterexample(&candidate)? else {
            return Ok(candidate);
        };
        let (word, states) = misjudged_word(teacher, &candidate, &counterexample);
        table.add_experiment(teacher, &word, &states);
    }
}

impl ObservationTable {
    fn add_state(&mut self, teacher: &mut Teacher, history: Vec<Valuation>, row: Row) {
        let successors = vec![(teacher.alphabet.manager.constant(true), Row::new())];
        self.states.push(State { labels: teacher.labels(&history), history, row, successors });
    }

    /// Fills in the table, and adds a state for each successor whose row is new.
    fn close(&mut self, teacher: &mut Teacher) {
        let mut rows = self.rows();
        let mut index = 0;
        while let Some(state) = self.states.get_mut(index) {
            state.fill(teacher, &self.experiments);
            let history = state.history.clone();
            for (when, row) in state.successors.clone() {
                if !row[0] && !rows.contains_key(&row) {
                    rows.insert(row.clone(), self.states.len());
                    let inputs = teacher.alphabet.pick_inputs(&when);
                    self.add_state(teacher, [&history[..], &[inputs]].concat(), row);
                }
            }
            index += 1;
        }
    }

    fn rows(&self) -> FxHashMap<Row, usize> {
        self.states.iter().map(|state| state.row.clone()).zip(0..).collect()
    }

    /// The bad-prefix automaton of a closed table, without its sink. No other state has to go with
    /// it, since a word that is not bad has a run, and so a successor that is not bad.
    fn safety_automaton(&self, teacher: &Teacher) -> Machine {
        let rows = self.rows();
        let node = |state: &State| {
            budget::spend(state.successors.len() as u64);
            let safe = state.successors.iter().filter(|(_, row)| !row[0]);
            let edges = safe.map(|(when, row)| (when.clone(), rows[row])).collect();
            Node { labels: state.labels.clone(), edges }
        };
        Machine { outputs: teacher.outputs.clone(), nodes: self.states.iter().map(node).collect() }
    }

    /// Rivest and Schapire's binary search. Replace a prefix of the misjudged word by the word of
    /// the state that it leads to. For the empty prefix the teacher contradicts the candidate, and
    /// for the longest it agrees. Where its answer flips, the suffix tells two merged states apart.
    fn add_experiment(&mut self, teacher: &mut Teacher, word: &[OpenLetter], states: &[usize]) {
        let mut is_bad = |at: usize| teacher.is_bad(&self.states[states[at]].history, &word[at..]);
        let (truth, mut before, mut after) = (is_bad(0), 0, word.len() - 1);
        while after - before > 1 {
            let middle = before.midpoint(after);
            if is_bad(middle) == truth { before = middle } else { after = middle }
        }
        let experiment = word[after..].to_vec();
        for state in &mut self.states {
            state.row.push(teacher.is_bad(&state.history, &experiment));
        }
        self.experiments.push(experiment);
    }
}

impl State {
    /// Splits its successors by each experiment that they have not been through.
    fn fill(&mut self, teacher: &mut Teacher, experiments: &[Vec<OpenLetter>]) {
        for experiment in &experiments[self.successors[0].1.len()..] {
            let bad = teacher.bad_after(&self.history, experiment);
            let halves = |(when, row): &(Bdd, Row)| {
                [(when - &bad, false), (when & &bad, true)]
                    .map(|(when, is_bad)| (when, [&row[..], &[is_bad]].concat()))
            };
            let finer = self.successors.iter().flat_map(halves);
            self.successors = finer.filter(|(when, _)| !when.is_false()).collect();
        }
    }
}

/// A word about which the candidate is wrong, with the state in which it reads each letter: the
/// shortest bad prefix of its trace, or a word that is not bad and that it has no edge for.
fn misjudged_word(
    teacher: &mut Teacher,
    candidate: &Machine,
    counterexample: &Counterexample,
) -> (Vec<OpenLetter>, Vec<usize>) {
    let alphabet = teacher.alphabet;
    let valuation = |cube: &Cube| least_valuation(cube, alphabet.input_fields.len());
    let history: Vec<Valuation> = counterexample.history.iter().map(valuation).collect();
    let (mut word, mut states, mut state) = (Vec::new(), vec![0], 0);
    for inputs in &history {
        let node = &candidate.nodes[state];
        word.push(OpenLetter::new(&node.labels, inputs.clone(), alphabet));
        state = successor(node, inputs, alphabet).expect("the history is one of the candidate");
        states.push(state);
    }
    // The model checker's counterexample is a shortest one, so no shorter prefix is bad.
    let labels = match counterexample.fault {
        Fault::MissingEdge => teacher.labels(&history),
        _ => candidate.nodes[state].labels.clone(),
    };
    word.push(OpenLetter::new(&labels, valuation(&counterexample.now), alphabet));
    (word, states)
}

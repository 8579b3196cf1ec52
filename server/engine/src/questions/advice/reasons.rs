//! Minimal sets of statements that fix an output.
//!
//! Each statement gets a *switch*, a fresh output that turns it on at step 0. One search runs the
//! automaton beside a skeleton, and carries the switches along. It gives, for each
//! state and value, the settings under which some run has another value there. A minimal set is
//! then read off that one BDD.

use std::collections::VecDeque;
use std::sync::Arc;

use ltlskel_bdd::{Bdd, Manager, Var, budget};
use ltlskel_model::{Advice, Reasons, Skeleton, Spec, StatementId, Timing};

use super::automata::{automaton, own_skeletons};
use crate::automata::machine::Machine;
use crate::automata::symbolic::Automaton;
use crate::minimal_subset::minimal_subset;
use crate::questions::instrument::fresh_output;
use crate::schedule::Context;
use crate::schedule::limits::MAX_REASON_STATES;
use crate::schedule::methods::{ADVICE_AUTOMATON, REASON_SKELETON, SWITCHES};
use crate::schedule::portfolio::SkeletonSearch;

/// For each output whose skeleton is found, and that is not always open.
pub(super) fn find(spec: &Spec, context: Context, tell: &mut dyn FnMut(Advice)) {
    let Some(automaton) = context.attempt(&ADVICE_AUTOMATON, || automaton(spec, context)) else {
        return;
    };
    let all = Vec::from_iter(spec.shown_outputs());
    let mut skeletons = own_skeletons(&automaton, spec.timing, &all, context);
    // The whole skeleton tells more cases apart, and so has smaller sets for each.
    if skeletons.len() > 1 {
        _ = context.run(&REASON_SKELETON, || {
            SkeletonSearch::new(&automaton, spec.timing, vec![all], context).resume(&mut |whole| {
                if whole.states.len() <= MAX_REASON_STATES {
                    skeletons = vec![whole];
                }
            });
        });
    }
    let skeletons = Vec::from_iter(skeletons.into_iter().map(Arc::new));
    context.attempt(&SWITCHES, || along(spec, &skeletons, context, tell));
}

fn along(spec: &Spec, skeletons: &[Arc<Skeleton>], context: Context, tell: &mut dyn FnMut(Advice)) {
    let mut switched = None;
    for skeleton in skeletons {
        let is_ever_fixed = |&column: &usize| {
            skeleton
                .states
                .iter()
                .any(|it| it.labels[column].0.iter().any(|(values, _)| !values.is_open()))
        };
        let mut walked = None;
        for column in (0..skeleton.outputs.len()).filter(is_ever_fixed) {
            let switched = switched.get_or_insert_with(|| Switched::new(spec, context));
            let (machine, transitions) = walked.get_or_insert_with(|| switched.walk(skeleton));
            let reasons = switched.reasons(skeleton, column, machine, transitions);
            tell(Advice::Reasons(skeleton.outputs[column], reasons));
        }
    }
}

struct Switched {
    automaton: Automaton,
    /// For each statement, the spare variable that keeps its switch.
    switches: Vec<Var>,
    /// The transitions of step 0, with the switches in those variables.
    first: Bdd,
}

impl Switched {
    fn new(plain: &Spec, context: Context) -> Self {
        let mut spec = plain.clone();
        for index in 0..spec.statements.len() {
            let (_, switch) = fresh_output(&mut spec);
            let formula = &mut spec.statements[index].formula;
            *formula = spec.formulas.implication(switch, *formula);
        }
        let automaton = automaton(&spec, context);
        let outputs = &automaton.alphabet.outputs;
        let outputs = &outputs[outputs.len() - spec.statements.len()..];
        let switches = Vec::from_iter(outputs.iter().map(|var| automaton.twins[var]));
        let keep = automaton.manager().renaming(outputs.iter().copied().zip(switches.clone()));
        Switched { first: automaton.step(&automaton.initial).rename(&keep), automaton, switches }
    }

    /// The machine of `skeleton`, and for each state the transitions that runs can take there.
    fn walk(&self, skeleton: &Skeleton) -> (Machine, Vec<Bdd>) {
        let (automaton, alphabet) = (&self.automaton, &self.automaton.alphabet);
        let machine = Machine::import(skeleton, alphabet);
        let letter = alphabet.manager.var_set([&alphabet.inputs[..], &alphabet.outputs].concat());
        let then = |transitions: &Bdd, when: &Bdd| {
            automaton.step(&transitions.and_exists(when, &letter).rename(&automaton.to_current))
        };
        let transitions = propagate(automaton.manager(), &machine, self.first.clone(), then);
        (machine, transitions)
    }

    fn reasons(
        &self,
        skeleton: &Arc<Skeleton>,
        column: usize,
        machine: &Machine,
        transitions: &[Bdd],
    ) -> Reasons {
        let (alphabet, manager) = (&self.automaton.alphabet, self.automaton.manager());
        let others = [&alphabet.inputs[..], &alphabet.outputs, &self.automaton.next].concat();
        let all_but_switches = manager.var_set(others);
        let output = skeleton.outputs[column];
        let (mut anywhere, mut states) = (manager.constant(false), Vec::new());
        for (node, transitions) in machine.nodes.iter().zip(transitions) {
            let mut cases = Vec::new();
            for (values, inputs) in node.labels[column].cases(alphabet) {
                let Some(value) = values.only() else { continue };
                let when =
                    if skeleton.timing == Timing::Mealy { inputs } else { manager.constant(true) };
                let otherwise = &when - &alphabet.output_is(output, value);
                let too_few = transitions.and_exists(&otherwise, &all_but_switches);
                anywhere |= &too_few;
                cases.push((value, self.enough(&too_few)));
            }
            cases.sort_unstable();
            states.push(cases);
        }
        Reasons { overall: self.enough(&anywhere), skeleton: skeleton.clone(), states }
    }

    /// A minimal set of statements such that no setting in `too_few` turns them all on.
    fn enough(&self, too_few: &Bdd) -> Vec<StatementId> {
        let suffice = |ids: &[StatementId]| {
            let on = ids.iter().map(|id| (self.switches[id.index()], true));
            !too_few.meets(&self.automaton.manager().cube(on))
        };
        minimal_subset((0..self.switches.len()).map(StatementId::new).collect(), suffice, |_| ())
    }
}

/// A forward data-flow analysis: the least set for each node, given `start` at node 0. `along`
/// takes a node's set across an edge with some condition.
fn propagate(
    manager: &Manager,
    machine: &Machine,
    start: Bdd,
    mut along: impl FnMut(&Bdd, &Bdd) -> Bdd,
) -> Vec<Bdd> {
    let mut sets = vec![manager.constant(false); machine.nodes.len()];
    let mut queue = VecDeque::new();
    let mut arriving = vec![(0, start)];
    loop {
        for (node, set) in arriving {
            if !set.is_within(&sets[node]) {
                sets[node] |= &set;
                if !queue.contains(&node) {
                    queue.push_back(node);
                }
            }
        }
        let Some(node) = queue.pop_front() else { return sets };
        budget::spend(queue.len() as u64);
        let edges = machine.nodes[node].edges.iter();
        arriving = edges.map(|(when, to)| (*to, along(&sets[node], when))).collect();
    }
}

//! A walk in brief, to be saved as a `possible`.
//!
//! It has the choices, the outputs of the last step, and each input that is not at its least value. Of the
//! other inputs it keeps a minimal set with which those outputs are still forced.

use ltlskel_model::{Prefix, Signal, Spec, Standing, Value, Walk};

use crate::automata::symbolic::Automaton;
use crate::minimal_subset::minimal_subset;
use crate::schedule::Context;
use crate::schedule::methods::NEEDED_INPUTS;

/// A signal's value at a step.
type Setting = (usize, Signal, Value);

/// Some run has all its values. The walk must have a step.
pub(super) fn of(spec: &Spec, automaton: &Automaton, walk: &Walk, context: Context) -> Prefix {
    let (mut kept, mut resting) = (Vec::<Setting>::new(), Vec::new());
    for (step, walked) in walk.steps.iter().enumerate() {
        for (input, &value) in spec.input_ids().zip(&walked.inputs) {
            let list = if value == Value(0) { &mut resting } else { &mut kept };
            list.push((step, Signal::Input(input), value));
        }
        kept.extend(
            walked.choices.iter().map(|&(output, value)| (step, Signal::Output(output), value)),
        );
    }
    let last = walk.steps.len() - 1;
    let mut forced = Vec::<Setting>::new();
    for (output, values) in spec.output_ids().zip(&walk.steps[last].values) {
        let value = values.only().filter(|_| spec.output(output).standing != Standing::Auxiliary);
        forced.extend(value.map(|value| (last, Signal::Output(output), value)));
    }
    let suffice = |some: &[Setting]| forces(automaton, &[&kept, some].concat(), &forced, last);
    let needed = context.run(&NEEDED_INPUTS, || minimal_subset(resting.clone(), suffice, |_| ()));
    let mut scenario = Prefix(vec![Default::default(); walk.steps.len()]);
    for (step, signal, value) in [kept, needed.unwrap_or(resting), forced].concat() {
        scenario.0[step].insert(signal, value);
    }
    scenario
}

/// Whether every run that has the values of `given` has those of `wanted`, which are of the step `last`.
fn forces(automaton: &Automaton, given: &[Setting], wanted: &[Setting], last: usize) -> bool {
    let (alphabet, manager) = (&automaton.alphabet, automaton.manager());
    let at = |settings: &[Setting], step: usize| {
        let own = settings.iter().filter(|it| it.0 == step);
        manager.all(own.map(|&(_, signal, value)| alphabet.field(signal).is(manager, value)))
    };
    let mut states = automaton.initial.clone();
    for step in 0..last {
        states = automaton.targets(&automaton.step(&(&states & &at(given, step))));
    }
    automaton.step(&(&states & &at(given, last))).is_within(&at(wanted, last))
}

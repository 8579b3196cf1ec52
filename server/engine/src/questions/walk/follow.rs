//! Finds the inputs of a walk, and the values that the outputs can have along it.
//!
//! A pass forwards settles which wishes are granted, and where the walk is blocked. A pass backwards
//! keeps the transitions from which the rest of the walk can be made. A last pass forwards then picks
//! the inputs that were left free, and reads the values.

use ltlskel_bdd::Bdd;
use ltlskel_model::{
    Fact, OutputId, Signal, Spec, Timing, Value, ValueSet, Walk, WalkStep, WantedStep,
    least_valuation,
};

use crate::automata::symbolic::{Alphabet, Automaton};

/// The walk without its explanations. If it is blocked, also what was asked of the blocked step.
pub(super) fn walk(
    spec: &Spec,
    automaton: &Automaton,
    wanted: &[WantedStep],
) -> (Walk, Option<Vec<Fact>>) {
    let alphabet = &automaton.alphabet;
    let (mut ways, granted) = grant(spec, automaton, wanted);
    for step in (1..ways.len()).rev() {
        let onward = automaton.sources(&ways[step]).rename(&automaton.to_next);
        ways[step - 1] &= &onward;
    }

    let (mut states, mut walk) = (automaton.initial.clone(), Walk::default());
    for (way, wishes) in ways.iter().zip(&granted) {
        let mut transitions = automaton.step(&states);
        let inputs = alphabet.least_inputs(&(&transitions & way));
        let seen = alphabet.input_cube(&inputs);
        if spec.timing == Timing::Mealy {
            transitions &= &seen;
        }
        let (values, choices) = choose(spec, alphabet, &mut transitions, wishes);
        states = automaton.targets(&(&transitions & &seen));
        walk.steps.push(WalkStep { inputs, values, choices });
    }

    let step = ways.len();
    let Some(blocked) = wanted.get(step) else { return (walk, None) };
    let (values, choices) = match spec.timing {
        Timing::Moore if !states.is_false() => {
            choose(spec, alphabet, &mut automaton.step(&states), &granted[step])
        }
        _ => Default::default(),
    };
    let inputs = blocked.inputs.iter().cloned();
    let inputs = inputs.map(|(input, values)| Fact { step, signal: Signal::Input(input), values });
    let chosen = choices.iter().map(|&(id, value)| Fact::is(spec, step, Signal::Output(id), value));
    let facts = inputs.chain(chosen).collect();
    let inputs = least_valuation(&blocked.inputs, spec.inputs.len());
    walk.blocked = Some(WalkStep { inputs, values, choices });
    (walk, Some(facts))
}

type Wish = (Signal, Value);

/// For each step before the blocked one, the transitions that it may take. For each step up to the
/// blocked one, the wishes that are granted.
fn grant(spec: &Spec, automaton: &Automaton, wanted: &[WantedStep]) -> (Vec<Bdd>, Vec<Vec<Wish>>) {
    let alphabet = &automaton.alphabet;
    let (mut states, mut ways, mut granted) = (automaton.initial.clone(), Vec::new(), Vec::new());
    for step in wanted {
        // Under `moore` the outputs are chosen before the inputs are known.
        let is_early =
            |wish: &&Wish| spec.timing == Timing::Moore && matches!(wish.0, Signal::Output(_));
        let (early, late): (Vec<Wish>, Vec<Wish>) = step.wishes.iter().partition(is_early);
        let mut way = automaton.step(&states);
        let mut wishes = narrow(alphabet, &mut way, early);
        way &= &alphabet.conjunction(&step.inputs);
        wishes.extend(narrow(alphabet, &mut way, late));
        granted.push(wishes);
        if way.is_false() {
            break;
        }
        states = automaton.targets(&way);
        ways.push(way);
    }
    (ways, granted)
}

/// Narrows `transitions` to each of `wishes` in turn that leaves some, and returns those.
fn narrow(alphabet: &Alphabet, transitions: &mut Bdd, mut wishes: Vec<Wish>) -> Vec<Wish> {
    wishes.retain(|&(signal, value)| {
        let narrower = &*transitions & &alphabet.field(signal).is(&alphabet.manager, value);
        let is_possible = !narrower.is_false();
        if is_possible {
            *transitions = narrower;
        }
        is_possible
    });
    wishes
}

/// Narrows `transitions` to the granted `wishes` for outputs, and returns the values and the choices of
/// a [`WalkStep`].
fn choose(
    spec: &Spec,
    alphabet: &Alphabet,
    transitions: &mut Bdd,
    wishes: &[Wish],
) -> (Vec<ValueSet>, Vec<(OutputId, Value)>) {
    let (mut choices, mut options) = (Vec::new(), Vec::new());
    for &(signal, value) in wishes {
        let Signal::Output(output) = signal else { continue };
        let values = alphabet.output(output).values(&alphabet.manager, transitions);
        if values.is_open() && values.contains(value) {
            *transitions &= &alphabet.output_is(output, value);
            choices.push((output, value));
            options.push((output, values));
        }
    }
    let mut values = alphabet.output_values(transitions);
    values.truncate(spec.shown_outputs().count());
    for (output, before) in options {
        values[output.index()] = before;
    }
    (values, choices)
}

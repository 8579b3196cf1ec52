//! Matches the hidden outputs of two versions by what is said about them, as their names mean nothing.
//!
//! The outputs that statements connect form a *group*: the state of one use of a pattern. Two groups
//! are one if their statements are the same but for those outputs.

use std::collections::BTreeMap;

use super::signals::{JointSignals, hidden_signals};
use super::types::copy_formulas;
use crate::{FormulaId, Formulas, OutputId, Signal, Spec, Standing, Type, Variable};

struct Group {
    members: Vec<Signal>,
    /// The types of the members, and the statements with each member replaced by its rank in the group.
    shape: (Vec<Type>, Vec<FormulaId>),
}

/// Gives a place to each hidden output that has none.
pub(super) fn add(signals: &mut JointSignals, specs: [&Spec; 2]) {
    let mut shapes = Formulas::default();
    let [mut old, new] = [0, 1].map(|side| groups(specs[side], side, signals, &mut shapes));
    for group in new {
        let places = add_group(signals, specs[1], &group);
        if let Some(at) = old.iter().position(|it| it.shape == group.shape) {
            signals.places[0].extend(old.remove(at).members.into_iter().zip(places.clone()));
        }
        signals.places[1].extend(group.members.into_iter().zip(places));
    }
    for group in old {
        let places = add_group(signals, specs[0], &group);
        signals.places[0].extend(group.members.into_iter().zip(places));
    }
}

fn add_group(signals: &mut JointSignals, spec: &Spec, group: &Group) -> Vec<Signal> {
    let Spec { outputs, hidden, .. } = &mut signals.joint;
    let mut places = Vec::new();
    for &member in &group.members {
        places.push(Signal::Output(OutputId::new(outputs.len() + hidden.len())));
        hidden.push(Variable { standing: Standing::Hidden, ..spec.variable(member).clone() });
    }
    places
}

fn groups(spec: &Spec, side: usize, signals: &JointSignals, shapes: &mut Formulas) -> Vec<Group> {
    let places = &signals.places[side];
    // Each group so far, with its statements.
    let unplaced = hidden_signals(spec).filter(|it| !places.contains_key(it));
    let mut found = Vec::from_iter(unplaced.map(|it| (vec![it], Vec::new())));
    if found.is_empty() {
        return Vec::new();
    }
    for statement in &spec.statements {
        let read = spec.formulas.signals(statement.formula);
        let (mut members, mut formulas) = (Vec::new(), Vec::new());
        for group in found.extract_if(.., |group| group.0.iter().any(|it| read.contains(it))) {
            members.extend(group.0);
            formulas.extend(group.1);
        }
        if !members.is_empty() {
            members.sort();
            formulas.push(statement.formula);
            found.push((members, formulas));
        }
    }
    let stand_ins = (signals.joint.outputs.len()..).map(|id| Signal::Output(OutputId::new(id)));
    let ranks = found.iter().flat_map(|group| group.0.iter().copied().zip(stand_ins.clone()));
    let ranks = BTreeMap::from_iter(ranks);
    let place = |own: Signal| match places.get(&own) {
        Some(&signal) => (signal, &signals.joint.variable(signal).ty),
        None => (ranks[&own], &spec.variable(own).ty),
    };
    let copies = copy_formulas(spec, place, shapes);
    let group = |(members, formulas): (Vec<Signal>, Vec<FormulaId>)| {
        let types = members.iter().map(|&it| spec.variable(it).ty.clone()).collect();
        Group { members, shape: (types, formulas.iter().map(|it| copies[it.index()]).collect()) }
    };
    found.into_iter().map(group).collect()
}

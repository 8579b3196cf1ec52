//! Matches the signals of two versions by name.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declaration, SignalChange, types};
use crate::{InputId, OutputId, Signal, Spec, Variable};

pub(super) struct JointSignals {
    /// The new version's signals, and then those that only the old one has.
    pub(super) joint: Spec,
    /// For each version, where its signals are in `joint`.
    pub(super) places: [BTreeMap<Signal, Signal>; 2],
    pub(super) changes: Vec<SignalChange>,
}

impl JointSignals {
    /// It leaves out the hidden outputs that have no partner.
    pub(super) fn new([old, new]: [&Spec; 2]) -> Self {
        let (joint, places, changes) = Default::default();
        let mut signals = JointSignals { joint, places, changes };
        let partners = partners(old, new);
        for own in with_hidden(new) {
            let (variable, is_input) = (new.variable(own), matches!(own, Signal::Input(_)));
            match partners.get(&own) {
                Some(&partner) => signals.add_pair([old, new], [partner, own]),
                None if is_hidden(new, own) => {}
                None => {
                    let signal = signals.add(variable.clone(), is_input);
                    signals.places[1].insert(own, signal);
                    let new = Some(declaration(new, own));
                    signals.changes.push(SignalChange { signal, old: None, new });
                }
            }
        }
        for own in old.signals() {
            if !signals.places[0].contains_key(&own) {
                let signal =
                    signals.add(old.variable(own).clone(), matches!(own, Signal::Input(_)));
                signals.places[0].insert(own, signal);
                let old = Some(declaration(old, own));
                signals.changes.push(SignalChange { signal, old, new: None });
            }
        }
        signals
    }

    /// Two signals whose types have no values in common to compare stay two, and the old one is renamed.
    fn add_pair(&mut self, specs: [&Spec; 2], own: [Signal; 2]) {
        let [old, new] = [0, 1].map(|side| declaration(specs[side], own[side]));
        let shown = usize::from(!is_hidden(specs[1], own[1]));
        let variable = specs[shown].variable(own[shown]).clone();
        let places = match types::union(&old.ty, &new.ty) {
            Some(ty) => [self.add(Variable { ty, ..variable }, new.is_input); 2],
            None => {
                let (name, ty) = (format!("{}@old", variable.name), old.ty.clone());
                let renamed = Variable { name, ty, element: None, ..variable.clone() };
                let kept = self.add(Variable { ty: new.ty.clone(), ..variable }, new.is_input);
                [self.add(renamed, old.is_input), kept]
            }
        };
        for side in 0..2 {
            self.places[side].insert(own[side], places[side]);
        }
        if old.is_input != new.is_input || !types::have_same_values(&old.ty, &new.ty) {
            self.changes.push(SignalChange { signal: places[1], old: Some(old), new: Some(new) });
        }
    }

    fn add(&mut self, variable: Variable, is_input: bool) -> Signal {
        if is_input {
            self.joint.inputs.push(variable);
            Signal::Input(InputId::new(self.joint.inputs.len() - 1))
        } else {
            self.joint.outputs.push(variable);
            Signal::Output(OutputId::new(self.joint.outputs.len() - 1))
        }
    }
}

pub(super) fn declaration(spec: &Spec, signal: Signal) -> Declaration {
    Declaration {
        is_input: matches!(signal, Signal::Input(_)),
        ty: spec.variable(signal).ty.clone(),
    }
}

pub(super) fn count_common(old: &Spec, new: &Spec) -> usize {
    partners(old, new).len()
}

pub(super) fn hidden_signals(spec: &Spec) -> impl Iterator<Item = Signal> {
    (0..spec.hidden.len()).map(|at| Signal::Output(OutputId::new(spec.outputs.len() + at)))
}

pub(super) fn with_hidden(spec: &Spec) -> impl Iterator<Item = Signal> {
    spec.signals().chain(hidden_signals(spec))
}

fn is_hidden(spec: &Spec, signal: Signal) -> bool {
    matches!(signal, Signal::Output(id) if id.index() >= spec.outputs.len())
}

/// For signals of `new`, the signal of `old` with the same name. Where there is none, `r[0]` is also
/// `r_0`. A hidden output has a partner only where the other version declares it, as a conversion does.
fn partners(old: &Spec, new: &Spec) -> FxHashMap<Signal, Signal> {
    let spellings: [fn(&str) -> String; 2] =
        [str::to_owned, |name| name.replace('[', "_").replace(']', "")];
    let (mut partners, mut taken) = (FxHashMap::default(), FxHashSet::default());
    for spell in spellings {
        let free = with_hidden(old).filter(|it| !taken.contains(it));
        let mut by_name = FxHashMap::from_iter(free.map(|it| (spell(&old.variable(it).name), it)));
        for own in with_hidden(new) {
            if !partners.contains_key(&own)
                && let Some(partner) = by_name.remove(&spell(&new.variable(own).name))
                && !(is_hidden(old, partner) && is_hidden(new, own))
            {
                partners.insert(own, partner);
                taken.insert(partner);
            }
        }
    }
    partners
}

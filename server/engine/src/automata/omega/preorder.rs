//! Simulation preorders: a state that simulates another accepts all the input sequences that it
//! does.

use ltlskel_bdd::{Bdd, Renaming, VarSet};

use crate::automata::symbolic::Automaton;

/// Pairs of a state, over the next variables, and one that simulates it, over their twins.
pub(crate) struct Preorder {
    pub(super) pairs: Bdd,
    to_twin: Renaming,
    twins: VarSet,
}

impl Preorder {
    pub(super) fn new(automaton: &Automaton, pairs: Bdd) -> Self {
        let twins = || automaton.next.iter().map(|var| (*var, automaton.twins[var]));
        let manager = automaton.manager();
        let to_twin = manager.renaming(twins());
        Preorder { pairs, to_twin, twins: manager.var_set(twins().map(|(_, twin)| twin)) }
    }

    /// A state with fewer obligations, and otherwise the same, can copy every step of the other,
    /// and meets the same fairness sets in doing so.
    pub(super) fn by_obligations(automaton: &Automaton) -> Self {
        let manager = automaton.manager();
        let slots = automaton.next.iter().zip(&automaton.obligations).map(|(var, &obliges)| {
            let (own, twin) = (manager.var(*var), manager.var(automaton.twins[var]));
            if obliges { twin.implies(&own) } else { twin.iff(&own) }
        });
        Preorder::new(automaton, manager.all(slots))
    }

    /// The states that one of `states` simulates. Letters pass through.
    pub(super) fn of(&self, states: &Bdd) -> Bdd {
        states.rename(&self.to_twin).and_exists(&self.pairs, &self.twins)
    }
}

//! Rules that compute the state of patterns, monitors and counters from the other signals.
//!
//! A version allows a word if *some* values of its hidden outputs satisfy it. So to reject the word, it
//! must reject all such values, which a search for one word cannot show. But nearly always the
//! statements leave at most one value at each step. That value is then the only one to try.
//!
//! A *definition* gives an output exactly one sequence of values on every word: the one that its
//! statements allow, and the least value wherever they allow none.

use std::collections::BTreeMap;

use itertools::Itertools;
use ltlskel_model::{
    FormulaId, Formulas, OutputId, Side, Signal, Spec, Standing, Version, Versions,
};
use rustc_hash::FxHashMap;

use super::cases::{Cases, Constraint, constraints, has_choice, has_no_value};
use crate::automata::symbolic::Automaton;
use crate::automata::tableau::Tableau;
use crate::minimal_subset::minimal_subset;
use crate::schedule::Context;
use crate::schedule::limits::MAX_COMPUTED_VALUES;
use crate::schedule::methods::DETERMINISM;

#[derive(Default)]
pub(super) struct Definitions {
    rules: BTreeMap<Signal, Vec<FormulaId>>,
    /// The hidden outputs that have no definition.
    undetermined: Vec<Signal>,
}

impl Definitions {
    /// For the hidden outputs, and the auxiliary ones of a single version. An auxiliary output without
    /// a definition is a signal like any other. New formulas are added to `spec`.
    pub(super) fn find(spec: &mut Spec, versions: &Versions, context: Context) -> Self {
        let mut found = Definitions::default();
        for side in Side::BOTH {
            let (version, other) = (versions.of(side), versions.of(side.other()));
            let is_internal = |signal: &Signal| match spec.variable(*signal).standing {
                Standing::Interface => false,
                Standing::Auxiliary => !other.declarations.contains_key(signal),
                Standing::Hidden => !found.rules.contains_key(signal),
            };
            let internal = version.declarations.keys().copied().filter(is_internal).collect();
            found.define_all(spec, version, internal, context);
        }
        found
    }

    /// The definitions of the `wanted` outputs.
    pub(super) fn rules(&self, wanted: impl Fn(Signal) -> bool) -> Vec<FormulaId> {
        self.rules.iter().filter(|it| wanted(*it.0)).flat_map(|it| it.1.clone()).collect()
    }

    /// The auxiliary outputs that have a definition.
    pub(super) fn computed(&self, spec: &Spec) -> Vec<OutputId> {
        spec.shown_outputs().filter(|&it| self.rules.contains_key(&Signal::Output(it))).collect()
    }

    /// Whether the signals that are compared decide the truth of `formula`.
    pub(super) fn determine(&self, formulas: &Formulas, formula: FormulaId) -> bool {
        self.undetermined.is_empty()
            || formulas.signals(formula).iter().all(|it| !self.undetermined.contains(it))
    }

    /// A definition may read the present values of outputs that were defined before it, and earlier
    /// values of any.
    fn define_all(
        &mut self,
        spec: &mut Spec,
        version: &Version,
        mut pending: Vec<Signal>,
        context: Context,
    ) {
        if pending.is_empty() {
            return;
        }
        let constraints = constraints(&mut spec.formulas, version);
        // How many constraints were last found too few for each output.
        let mut tried: FxHashMap<Signal, usize> = FxHashMap::default();
        while !pending.is_empty() {
            let before = pending.len();
            for signal in pending.clone() {
                let is_usable = |it: &&Constraint| {
                    it.binds.contains(&signal)
                        && it.binds.iter().all(|read| *read == signal || !pending.contains(read))
                };
                let usable = constraints.iter().filter(is_usable).collect_vec();
                if tried.insert(signal, usable.len()) != Some(usable.len())
                    && let Some(rules) = define(spec, version, signal, usable, context)
                {
                    self.rules.insert(signal, rules);
                    pending.retain(|&it| it != signal);
                }
            }
            if pending.len() == before {
                // An output that has a choice may be all that the others lack.
                let is_auxiliary = |&it: &Signal| spec.variable(it).standing == Standing::Auxiliary;
                let waits = |it: &Signal| tried[it] == 0;
                let auxiliary = pending.iter().copied().filter(is_auxiliary);
                let Some(compared) = auxiliary.min_by_key(waits) else { break };
                pending.retain(|&it| it != compared);
                // One with too many values was never tried, so it is not known to be a signal like any other.
                if spec.variable(compared).ty.all().len() > MAX_COMPUTED_VALUES {
                    self.undetermined.push(compared);
                }
            }
        }
        self.undetermined.extend(pending);
        while let Some(&signal) = self.rules.keys().find(|signal| {
            !self.rules[signal].iter().all(|&rule| self.determine(&spec.formulas, rule))
        }) {
            self.rules.remove(&signal);
            self.undetermined.push(signal);
        }
    }
}

/// The definition of `signal`, if `constraints` are found to leave it at most one value at each step.
fn define(
    spec: &mut Spec,
    version: &Version,
    signal: Signal,
    mut constraints: Vec<&Constraint>,
    context: Context,
) -> Option<Vec<FormulaId>> {
    let (ty, standing) = (spec.variable(signal).ty.clone(), spec.variable(signal).standing);
    if ty.all().len() > MAX_COMPUTED_VALUES {
        return None;
    }
    let domains = version.domains.iter().map(|it| it.1).collect_vec();
    let is_deterministic = |constraints: &[&Constraint]| {
        let mut formulas = spec.formulas.clone();
        let cases = Cases::new(&mut formulas, signal, &ty, constraints);
        let choice = cases.somewhere(&mut formulas, has_choice);
        is_impossible(spec, &formulas, &[&domains[..], &[choice]].concat(), context)
    };
    if !is_deterministic(&constraints) {
        return None;
    }
    // What only reads a monitor is a requirement, and is to be named where it is broken.
    if standing == Standing::Auxiliary {
        constraints = minimal_subset(constraints, is_deterministic, |_| ());
    }
    let mut formulas = spec.formulas.clone();
    let cases = Cases::new(&mut formulas, signal, &ty, &constraints);
    let stuck = cases.somewhere(&mut formulas, has_no_value);
    if is_impossible(spec, &formulas, &[stuck], context) {
        return Some(constraints.iter().map(|it| it.conjunct).collect());
    }
    let rules = cases.completed(&mut formulas, signal, &ty);
    spec.formulas = formulas;
    Some(rules)
}

fn is_impossible(spec: &Spec, formulas: &Formulas, roots: &[FormulaId], context: Context) -> bool {
    let is_empty = || {
        let tableau = Tableau::new(spec, formulas, roots, context.tuning);
        Automaton::build(&tableau, context).initial.is_false()
    };
    context.run(&DETERMINISM, is_empty) == Ok(true)
}

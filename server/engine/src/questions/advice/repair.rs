//! Guarantees that decide an open case, each checked before it is offered.
//!
//! The old and the new own skeleton are walked side by side, with a third that tells where the
//! condition holds. That shows whether the case is closed, and whether a history is lost. Then an
//! inclusion check shows that no infinite input sequence is lost either. So a repair brings no
//! conflict, whether or not the spec had one.

use ltlskel_bdd::Bdd;
use ltlskel_model::{
    Action, Formula, Formulas, Node, OutputId, Repair, ScopeId, Skeleton, Spec, Timing, Type, Value,
};

use super::automata::{automaton, own_skeletons};
use super::phrase;
use super::realizability::RealizabilityCheck;
use crate::automata::machine::{Machine, Possible, product};
use crate::automata::symbolic::Alphabet;
use crate::questions::conflict::loses_inputs;
use crate::questions::instrument::{allowed, fresh_output, probe, require_always, with_guarantee};
use crate::schedule::Context;
use crate::schedule::limits::MAX_REPAIR_VALUES;
use crate::schedule::methods::{REPAIR_CHECK, REPAIR_REGION};

pub(super) struct Repairer<'a> {
    spec: &'a Spec,
    context: Context<'a>,
    alphabet: Alphabet,
    pub(super) realizability: RealizabilityCheck<'a>,
}

impl<'a> Repairer<'a> {
    pub(super) fn new(spec: &'a Spec, context: Context<'a>) -> Self {
        // The alphabet also has the probe that labels a region.
        let mut probed = spec.clone();
        fresh_output(&mut probed);
        let alphabet = Alphabet::declared(&probed, context.memory_mib);
        Repairer { spec, context, alphabet, realizability: RealizabilityCheck::new(spec, context) }
    }

    /// Those for the first of `cases` that has any, and initial values.
    pub(super) fn repairs(&mut self, own: &Skeleton, cases: &[Formula]) -> Vec<Repair> {
        let mut formulas = Formulas::default();
        let first = formulas.first_step();
        let first = Formula::new(&formulas, first);
        let settings = Vec::from_iter(candidate_values(own).into_iter().map(Action::Set));
        let is_boolean = self.spec.output(own.outputs[0]).ty == Type::Boolean;
        let actions = [&settings[..], if is_boolean { &[Action::Keep] } else { &[] }].concat();
        let mut each = cases.iter().map(|when| {
            // At step 0 alone, or at every step, keeping the value only makes it false.
            let is_always = when.formulas.node(when.root) == Node::Constant(true);
            self.under(own, when, if *when == first || is_always { &settings } else { &actions })
        });
        let mut repairs = each.find(|repairs| !repairs.is_empty()).unwrap_or_default();
        if own.states[0].labels[0].is_open() && !cases.contains(&first) {
            repairs.extend(self.under(own, &first, &settings));
        }
        repairs
    }

    fn under(&mut self, own: &Skeleton, when: &Formula, actions: &[Action]) -> Vec<Repair> {
        let (output, context) = (own.outputs[0], self.context);
        let prepare = || Some([Machine::import(own, &self.alphabet), self.region(output, when)?]);
        let Some(Some([old, region])) = context.attempt(&REPAIR_REGION, prepare) else {
            return Vec::new();
        };
        let (starts, mut repairs) = (!can_be(&region.nodes[0].labels[0])[1].is_false(), Vec::new());
        for &action in actions {
            let statement = phrase::statement(when, action, output, self.spec);
            let check = || self.check(&statement, &old, &region);
            if let Some(Some(spreads)) = context.attempt(&REPAIR_CHECK, check) {
                let (when, scope) = (when.clone(), ScopeId(0));
                repairs.push(Repair { action, when, statement, scope, starts, spreads });
            }
        }
        repairs
    }

    fn own_machine(&self, spec: &Spec, output: OutputId) -> Option<Machine> {
        let automaton = Some(automaton(spec, self.context)).filter(|it| !it.initial.is_false())?;
        let own = own_skeletons(&automaton, spec.timing, &[output], self.context).pop()?;
        Some(Machine::import(&own, &self.alphabet))
    }

    /// A machine whose label says whether `when` holds at a step that no `allow open` covers.
    fn region(&self, output: OutputId, when: &Formula) -> Option<Machine> {
        let mut spec = self.spec.clone();
        let allowed = allowed(&mut spec, output);
        let parts = [when.copy_to(&mut spec.formulas), spec.formulas.negation(allowed)];
        let (holds, always) = (spec.formulas.junction(true, &parts), spec.formulas.constant(true));
        let (probe, rule) = probe(&mut spec, Type::Boolean, &[holds], always);
        require_always(&mut spec, rule);
        // A condition on the current inputs must not look undecided.
        spec.timing = Timing::Mealy;
        self.own_machine(&spec, probe)
    }

    /// `None` unless `statement` is a repair, and else whether it also fixes steps outside `region`.
    fn check(&mut self, statement: &Formula, old: &Machine, region: &Machine) -> Option<bool> {
        let repaired = with_guarantee(self.spec, statement, ScopeId(0));
        let new = self.own_machine(&repaired, old.outputs[0])?;
        let (mut closes, mut spreads) = (false, false);
        for node in product(&[old, &new, region], &self.alphabet, self.context) {
            let (manager, [before, after]) =
                (&self.alphabet.manager, [0, 1].map(|it| &node.labels[it]));
            let [outside, inside] = can_be(&node.labels[2]);
            let (sure, still_open) = (inside - outside, after.open(manager));
            let loses_history = before.domain(manager) != after.domain(manager);
            if loses_history || still_open.meets(&sure) {
                return None;
            }
            let closed = &before.open(manager) - &still_open;
            closes |= closed.meets(&sure);
            spreads |= !before.differing(after, manager).is_within(inside);
        }
        let is_repair = closes
            && !loses_inputs(&repaired, self.context)
            && self.realizability.passes(&repaired);
        is_repair.then_some(spreads)
    }
}

/// The inputs on which the probe of a region can be false, and those on which it can be true.
fn can_be(label: &Possible) -> &[Bdd; 2] {
    let Possible::Boolean(sides) = label else { unreachable!("the probe is Boolean") };
    sides
}

/// The values to set an output to: those among which `own` leaves it a choice somewhere.
fn candidate_values(own: &Skeleton) -> Vec<Value> {
    let cases = own.states.iter().flat_map(|state| state.labels[0].open_cases());
    match cases.map(|(values, _)| values.clone()).reduce(|a, b| a.union(&b)) {
        None => Vec::new(),
        Some(values) if values.len() <= MAX_REPAIR_VALUES => values.values().collect(),
        Some(values) => {
            values.least().into_iter().chain(values.intervals().last().map(|it| it.1)).collect()
        }
    }
}

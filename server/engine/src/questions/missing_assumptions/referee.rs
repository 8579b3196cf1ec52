//! The exact checks of a repair, by the GR(1) game for Spectra and by the general game otherwise.

use itertools::Itertools;
use ltlskel_model::{Assumption, AssumptionKind, FormulaId, Notation, Signal, Spec, UnaryOp};

use crate::automata::games::{Game, Gr1Trials, Patterns, Plays, RunGraph, Time, can_break_more};
use crate::questions::instrument::is_in;
use crate::schedule::limits::MAX_NAMED_VALUES;
use crate::schedule::{Context, Shortcut};

pub(super) struct Referee<'a> {
    /// The spec, with the triggers in its arena.
    spec: Spec,
    context: Context<'a>,
    method: Method,
    /// The triggers that some run meets, and those that the assumptions alone allow.
    met: [Vec<FormulaId>; 2],
}

enum Method {
    Gr1(Box<Gr1Trials>),
    General(Patterns),
}

impl<'a> Referee<'a> {
    pub(super) fn new(spec: &Spec, context: Context<'a>) -> Self {
        let mut spec = spec.clone();
        let triggers = [input_changes(&mut spec), rule_triggers(&mut spec)].concat();
        let triggers = triggers.into_iter().unique().collect_vec();
        // In the other languages, one more assumption may take the contract out of the GR(1) form.
        let stays_gr1 =
            spec.notation() == Notation::Spectra && context.tuning.gr1 != Shortcut::Never;
        let (met, method) =
            match stays_gr1.then(|| Gr1Trials::new(&spec, &triggers, context)).flatten() {
                Some(trials) => (trials.met_triggers(), Method::Gr1(Box::new(trials))),
                None => (
                    [spec.clone(), only_assumptions(&spec)]
                        .map(|it| met_by_runs(it, &triggers, context)),
                    Method::General(Patterns::default()),
                ),
            };
        Referee { spec, context, method, met }
    }

    /// The inputs of the triggers that read nothing else, and that the assumptions allow though no run
    /// meets them. The fault is then in the guarantees, and an assumption could only hide it.
    pub(super) fn inputs_of_dead_triggers(&mut self) -> Vec<Signal> {
        let [by_runs, by_assumptions] = &self.met;
        let mut dead = rule_triggers(&mut self.spec);
        dead.retain(|it| by_assumptions.contains(it) && !by_runs.contains(it));
        let read = dead.into_iter().map(|it| self.spec.formulas.signals(it));
        read.filter(|it| it.iter().all(|signal| matches!(signal, Signal::Input(_)))).concat()
    }

    /// Some strategies by which the environment wins in spite of `added`; none where the system wins.
    pub(super) fn counterstrategies(&mut self, added: &[Assumption]) -> Vec<Plays> {
        match &mut self.method {
            Method::Gr1(trials) => trials.counterstrategies(added),
            Method::General(patterns) => {
                let game = Game::new(&self.spec.assuming(added), patterns, self.context);
                let play = (!game.is_won()).then(|| game.play_counterstrategy(Vec::new()));
                Vec::from_iter(play.map(|it| vec![it.trace]))
            }
        }
    }

    /// The checks that mostly cost less than a game. They may miss a fault.
    pub(super) fn is_plainly_harmful(&self, added: &[Assumption]) -> bool {
        match &self.method {
            Method::Gr1(trials) => {
                let is_justice = added.iter().all(|it| it.kind == AssumptionKind::Justice);
                trials.contradicts_trigger(added)
                    || trials.can_break(added)
                    || (!is_justice && !trials.allows_triggers(added))
            }
            Method::General(_) => false,
        }
    }

    /// Whether the spec still has a run with `added`, each trigger that its runs or its assumptions
    /// allowed is still allowed, and the system cannot break `added`, alone or by way of the others.
    pub(super) fn is_harmless(&mut self, added: &[Assumption]) -> bool {
        let (spec, context) = (&self.spec, self.context);
        match &mut self.method {
            Method::Gr1(trials) => {
                trials.meets_triggers(added)
                    && trials.allows_triggers(added)
                    && !trials.can_break(added)
            }
            Method::General(patterns) => {
                let ([by_runs, by_assumptions], repaired) = (&self.met, spec.assuming(added));
                met_by_runs(only_assumptions(&repaired), by_assumptions, context) == *by_assumptions
                    && !can_break_more(spec, added, patterns, context)
                    && met_by_runs(repaired, by_runs, context) == *by_runs
            }
        }
    }

    /// Whether the system, which wins with `added`, can do so without making an assumption fail.
    pub(super) fn is_won_fairly(&mut self, added: &[Assumption]) -> bool {
        let repaired = self.spec.assuming(added);
        if repaired.assumptions_about_outputs().next().is_none() {
            return true;
        }
        match &mut self.method {
            Method::Gr1(trials) => trials.is_won_fairly(added),
            Method::General(patterns) => {
                Game::new(&repaired, patterns, self.context).fair_solution().is_some()
            }
        }
    }
}

/// That there is a run at all, and that no input is stuck at a value. These count as triggers.
fn input_changes(spec: &mut Spec) -> Vec<FormulaId> {
    let mut triggers = vec![spec.formulas.constant(true)];
    for input in spec.input_ids() {
        let ty = spec.input(input).ty.clone();
        for value in ty.all().values().take(MAX_NAMED_VALUES as usize) {
            let others = ty.single(value).complement();
            triggers.push(is_in(&mut spec.formulas, Signal::Input(input), &ty, &others));
        }
    }
    triggers
}

/// The trigger of each rule under `G`, if it looks at most one step ahead.
fn rule_triggers(spec: &mut Spec) -> Vec<FormulaId> {
    let rules = spec.statements.iter().flat_map(|it| spec.formulas.rules(it.formula)).collect_vec();
    let rules = rules.into_iter().filter(|it| it.is_always);
    let mut triggers = rules.map(|it| spec.formulas.all(it.premises)).collect_vec();
    let formulas = &spec.formulas;
    triggers.retain(|&it| !formulas.has_unbounded_future(it) && formulas.next_depth(it) <= 1);
    triggers
}

fn only_assumptions(spec: &Spec) -> Spec {
    let assumed = spec.assumptions().chain(spec.bookkeeping.iter().copied());
    Spec { statements: assumed.map(|id| *spec.statement(id)).collect(), ..spec.clone() }
}

/// Those of `triggers` that some run of `spec` meets.
fn met_by_runs(mut spec: Spec, triggers: &[FormulaId], context: Context) -> Vec<FormulaId> {
    // A trigger that looks ahead is seen one step late.
    let seen = |&trigger: &FormulaId| match spec.formulas.has_future(trigger) {
        true => spec.formulas.unary(UnaryOp::Yesterday, trigger),
        false => trigger,
    };
    let watched = triggers.iter().map(seen).collect_vec();
    let (graph, prefixes) = RunGraph::new(&spec, &watched, context);
    let is_met = |&seen: &FormulaId| {
        graph.function(&spec.formulas, seen, Time::Now).is_some_and(|it| it.meets(&prefixes.moves))
    };
    watched.iter().positions(is_met).map(|at| triggers[at]).collect()
}

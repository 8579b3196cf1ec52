//! The exact checks of a repair, by the GR(1) game for Spectra and by the general game otherwise.

use itertools::Itertools;
use ltlskel_model::{Assumption, FormulaId, Notation, Signal, Spec, UnaryOp};

use crate::automata::games::{Game, Gr1Trials, Patterns, Plays, RunGraph, Time, can_break_more};
use crate::questions::instrument::is_in;
use crate::schedule::limits::MAX_NAMED_VALUES;
use crate::schedule::{Context, Shortcut};

pub(super) struct Referee<'a> {
    /// The spec, with the triggers in its arena.
    pub(super) spec: Spec,
    context: Context<'a>,
    method: Method,
}

enum Method {
    Gr1(Box<Gr1Trials>),
    General {
        patterns: Patterns,
        triggers: Vec<FormulaId>,
        /// What [`count_met`] gives without further assumptions. It is found when first needed.
        met: Option<[usize; 2]>,
    },
}

impl<'a> Referee<'a> {
    pub(super) fn new(spec: &Spec, context: Context<'a>) -> Self {
        let mut spec = spec.clone();
        let triggers = triggers(&mut spec);
        // In the other languages, one more assumption may take the contract out of the GR(1) form.
        let stays_gr1 = spec.notation() == Notation::Spectra && context.tuning.gr1 != Shortcut::Never;
        let method = match stays_gr1.then(|| Gr1Trials::new(&spec, &triggers, context)).flatten() {
            Some(trials) => Method::Gr1(Box::new(trials)),
            None => Method::General { patterns: Patterns::default(), triggers, met: None },
        };
        Referee { spec, context, method }
    }

    /// Some strategies by which the environment wins in spite of `added`; none where the system wins.
    pub(super) fn counterstrategies(&mut self, added: &[Assumption]) -> Vec<Plays> {
        match &mut self.method {
            Method::Gr1(trials) => trials.counterstrategies(added),
            Method::General { patterns, .. } => {
                let game = Game::new(&self.spec.assuming(added), patterns, self.context);
                let play = (!game.is_won()).then(|| game.play_counterstrategy(Vec::new()));
                Vec::from_iter(play.map(|it| vec![it.trace]))
            }
        }
    }

    /// A quick test that spares a game. It may miss that a trigger dies.
    pub(super) fn plainly_kills_trigger(&self, added: &[Assumption]) -> bool {
        match &self.method {
            Method::Gr1(trials) => trials.contradicts_trigger(added),
            Method::General { .. } => false,
        }
    }

    /// Whether the spec still has a run with `added`, each trigger that its runs or its assumptions
    /// allowed is still allowed, and the system cannot break `added`, alone or by way of the other assumptions.
    pub(super) fn is_harmless(&mut self, added: &[Assumption]) -> bool {
        let (spec, context) = (&self.spec, self.context);
        match &mut self.method {
            Method::Gr1(trials) => !trials.can_break(added) && trials.keeps_triggers(added),
            Method::General { patterns, triggers, met } => {
                // More assumptions leave fewer runs, so it is enough to count.
                let before = *met.get_or_insert_with(|| count_met(spec, triggers, context));
                before[0] > 0
                    && count_met(&spec.assuming(added), triggers, context) == before
                    && !can_break_more(spec, added, patterns, context)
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
            Method::General { patterns, .. } => {
                Game::new(&repaired, patterns, self.context).fair_solution().is_some()
            }
        }
    }
}

/// What must stay possible: `true`, which any run meets, that an input is not stuck at a value, and the
/// trigger of each rule under `G` that looks at most one step ahead.
fn triggers(spec: &mut Spec) -> Vec<FormulaId> {
    let mut triggers = vec![spec.formulas.constant(true)];
    for input in spec.input_ids() {
        let ty = spec.input(input).ty.clone();
        for value in ty.all().values().take(MAX_NAMED_VALUES as usize) {
            let others = ty.single(value).complement();
            triggers.push(is_in(&mut spec.formulas, Signal::Input(input), &ty, &others));
        }
    }
    let rules = spec.statements.iter().flat_map(|it| spec.formulas.rules(it.formula)).collect_vec();
    for rule in rules.into_iter().filter(|it| it.is_always) {
        let trigger = spec.formulas.all(rule.premises);
        if !spec.formulas.has_unbounded_future(trigger) && spec.formulas.next_depth(trigger) <= 1 {
            triggers.push(trigger);
        }
    }
    triggers.into_iter().unique().collect()
}

/// How many of `triggers` some run of `spec` meets, and how many some word that keeps the assumptions.
fn count_met(spec: &Spec, triggers: &[FormulaId], context: Context) -> [usize; 2] {
    let assumed = spec.assumptions().chain(spec.bookkeeping.iter().copied());
    let statements = assumed.map(|id| *spec.statement(id)).collect();
    [spec.clone(), Spec { statements, ..spec.clone() }].map(|it| count_met_by_runs(it, triggers, context))
}

fn count_met_by_runs(mut spec: Spec, triggers: &[FormulaId], context: Context) -> usize {
    // A trigger that looks ahead is seen one step late.
    let seen = |&trigger: &FormulaId| match spec.formulas.has_future(trigger) {
        true => spec.formulas.unary(UnaryOp::Yesterday, trigger),
        false => trigger,
    };
    let watched = triggers.iter().map(seen).collect_vec();
    let (graph, prefixes) = RunGraph::new(&spec, &watched, context);
    let moves = watched.iter().filter_map(|&it| graph.function(&spec.formulas, it, Time::Now));
    moves.filter(|it| it.meets(&prefixes.moves)).count()
}

//! Gaps, repairs and other advice for the whole spec, from those of its parts.

use std::sync::OnceLock;

use itertools::Itertools;
use ltlskel_bdd::budget::{self, Stopped};
use ltlskel_model::{
    Advice, Allowance, Event, OutputId, Redundancy, Repair, Role, ScopeId, Spec, Statement,
    StatementId,
};
use serde::{Deserialize, Serialize};

use super::gaps::GapSearch;
use super::local::local_spec;
use super::redundancy::with_fewest_reasons;
use super::repair::RealizabilityCheck;
use super::{reasons, redundancy};
use crate::automata::tables::NumberedMap;
use crate::decompose::Embedding;
use crate::questions::conflict::ConflictSearch;
use crate::questions::instrument::with_guarantee;
use crate::questions::verdicts::Runs;
use crate::schedule::methods::{
    CANDIDATES, GAPS, Method, REASONS, REDUNDANCIES, REPAIRS, WHOLE_SPEC_CHECK,
};
use crate::schedule::{Context, Costed, Table};

const ADVICE: Table<(Spec, Phase), Costed<Outcome>> = Table::new("advice");

/// What one phase found out about a part.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Outcome {
    advice: Vec<Advice>,
    /// Whether the part is known to be realizable alone. Its repairs then keep it so.
    is_realizable: bool,
    is_complete: bool,
}

/// The kinds of advice.
#[derive(Clone, Copy, Serialize)]
enum Phase {
    Gaps,
    Redundancy,
    /// Repairs that keep the part realizable.
    Repairs,
    /// Repairs that are not yet known to, for a contract on which a part's own game has no bearing.
    Candidates,
    Reasons,
}

pub(crate) struct Adviser<'a> {
    spec: &'a Spec,
    /// The smallest first.
    subjects: Vec<Subject>,
    /// For each statement, how many parts have conjuncts of it.
    parts_with: Vec<usize>,
}

/// Parts that have the same shape, roles and `allow open`s, and so the same advice.
struct Subject {
    spec: Spec,
    parts: Vec<Embedding>,
    /// `None` where some verdict is missing.
    open: Option<Vec<OutputId>>,
    /// That of the latest phase.
    outcome: Outcome,
}

impl<'a> Adviser<'a> {
    pub(crate) fn new(spec: &'a Spec, runs: &Runs) -> Self {
        let mut subjects: NumberedMap<Spec, Subject> = NumberedMap::default();
        let mut parts_with = vec![0; spec.statements.len()];
        for shape in runs.shapes.iter().filter(|_| runs.exist() == Some(true)) {
            let outputs = shape.outputs();
            for part in &shape.parts {
                let (local, embedding) = local_spec(spec, &shape.spec, part);
                embedding.statements.iter().for_each(|id| parts_with[id.index()] += 1);
                let is_open = |own: &OutputId| runs.is_open(outputs[own.index()]);
                let subject = subjects.entry(local).or_insert_with_key(|local| Subject {
                    spec: local.clone(),
                    parts: Vec::new(),
                    open: runs
                        .has_all_verdicts(shape)
                        .then(|| local.shown_outputs().filter(is_open).collect()),
                    outcome: Outcome::default(),
                });
                subject.parts.push(embedding);
            }
        }
        let subjects = subjects.into_values().sorted_by_key(|it| it.spec.formulas.len()).collect();
        Adviser { spec, subjects, parts_with }
    }

    pub(crate) fn gaps(&mut self, context: Context) {
        self.phase(Phase::Gaps, &GAPS, context);
    }

    pub(crate) fn redundancies(&mut self, context: Context) {
        self.phase(Phase::Redundancy, &REDUNDANCIES, context);
    }

    pub(crate) fn repair(&mut self, context: Context) {
        let phase = if self.has_one_scope() { Phase::Repairs } else { Phase::Candidates };
        self.phase(phase, &REPAIRS, context);
        self.phase(Phase::Reasons, &REASONS, context);
    }

    /// Shares the steps of `method` among the subjects. Each may take twice its share of what is left.
    fn phase(&mut self, phase: Phase, method: &Method, context: Context) {
        let (mut left, count) = (method.steps(), self.subjects.len());
        for (turn, subject) in self.subjects.iter_mut().enumerate() {
            let share = left * 2 / (count - turn + 1) as u64;
            left = left.saturating_sub(subject.advance(phase, method, share, context));
        }
        self.publish(method.steps(), context);
    }

    /// Reports the parts' advice for the whole spec. Checks on the whole spec share `steps`.
    fn publish(&self, steps: u64, context: Context) {
        let end = budget::steps() + steps;
        let left = || end.saturating_sub(budget::steps()).min(WHOLE_SPEC_CHECK.steps());
        let whole = &mut RealizabilityCheck::new(self.spec, context);
        let mut redundant_conjuncts = Vec::new();
        for subject in &self.subjects {
            let needs_check = !self.part_decides_realizability(subject);
            for advice in &subject.outcome.advice {
                for embedding in &subject.parts {
                    match embedding.advice(advice) {
                        Advice::Redundancy(conjunct) => redundant_conjuncts.push(conjunct),
                        Advice::Repairs(output, mut repairs) => {
                            repairs.retain_mut(|repair| {
                                repair.scope = self.scope();
                                let check = || self.keeps_whole_realizable(repair, whole, context);
                                !needs_check
                                    || context.or_leave_out(context.run_for(
                                        &WHOLE_SPEC_CHECK,
                                        left(),
                                        check,
                                    )) == Some(true)
                            });
                            context.answer(Event::Advice(Advice::Repairs(output, repairs)));
                        }
                        other => context.answer(Event::Advice(other)),
                    }
                }
            }
        }
        redundant_conjuncts.sort_by_key(|it| it.statement);
        for conjuncts in redundant_conjuncts.chunk_by(|a, b| a.statement == b.statement) {
            let Some(mut found) = self.redundancy(conjuncts) else { continue };
            if !found.minimal {
                let narrow = || with_fewest_reasons(self.spec, found.clone(), context);
                found = context.run_for(&WHOLE_SPEC_CHECK, left(), narrow).unwrap_or(found);
            }
            context.answer(Event::Advice(Advice::Redundancy(found)));
        }
    }

    /// A guarantee is redundant if each of its conjuncts is, given statements that are in force
    /// whenever it is.
    fn redundancy(&self, conjuncts: &[Redundancy]) -> Option<Redundancy> {
        let (spec, statement) = (self.spec, conjuncts[0].statement);
        let given = conjuncts.iter().flat_map(|it| it.given.clone()).sorted().dedup().collect_vec();
        let premises = |id: StatementId| match *spec.statement(id) {
            Statement { role: Role::Assumption, .. } => Some(vec![id]),
            Statement { role: Role::Guarantee { scope, promise }, formula } => {
                (promise == formula).then(|| spec.scopes[scope.index()].clone())
            }
        };
        let own = premises(statement)?;
        let is_in_force = |&id| premises(id).is_some_and(|it| it.iter().all(|a| own.contains(a)));
        let untriggered = conjuncts.iter().all(|it| it.untriggered);
        // A set that is minimal for one conjunct, or among parts of statements, need not be so for
        // whole statements.
        let is_whole = |id: &StatementId| self.parts_with[id.index()] == 1;
        let minimal = conjuncts[0].minimal && is_whole(&statement) && given.iter().all(is_whole);
        (conjuncts.len() == self.parts_with[statement.index()] && given.iter().all(is_in_force))
            .then_some(Redundancy { statement, given, minimal, untriggered })
    }

    /// The scope with all assumptions, if there is one.
    fn full_scope(&self) -> Option<ScopeId> {
        let spec = self.spec;
        let assumptions = spec.assumptions().count();
        spec.scopes.iter().rposition(|scope| scope.len() == assumptions).map(ScopeId::new)
    }

    /// Where repairs go.
    fn scope(&self) -> ScopeId {
        self.spec
            .invariant_scope
            .or(self.full_scope())
            .unwrap_or(ScopeId::new(self.spec.scopes.len().saturating_sub(1)))
    }

    /// Whether a repair that costs this part no implementation is sure to cost the whole spec none.
    ///
    /// Without assumptions, the whole is realizable exactly if each part is. With them, a part's
    /// own strategy can take over its outputs in any implementation of the whole, provided that no
    /// assumption reads these outputs. Otherwise the whole may rely on them to break an assumption.
    fn part_decides_realizability(&self, subject: &Subject) -> bool {
        let (whole, part) = (self.spec, &subject.spec);
        let is_lone = self.subjects.len() == 1 && subject.parts.len() == 1;
        let can_take_over =
            subject.outcome.is_realizable && part.assumptions_about_outputs().next().is_none();
        self.has_one_scope() && (is_lone || can_take_over || !whole.has_assumptions())
    }

    /// Whether every guarantee relies on all assumptions, as it does in the spec of a part.
    fn has_one_scope(&self) -> bool {
        self.spec.scopes.len() == 1 && self.full_scope().is_some()
    }

    /// Whether the repair is shown to keep the whole spec realizable.
    ///
    /// Where its scope lacks some assumptions, the repair is owed on more than the runs that it was
    /// checked on. If the spec is unrealizable, the repair must then also be shown to bring no conflict.
    fn keeps_whole_realizable(
        &self,
        repair: &Repair,
        whole: &mut RealizabilityCheck,
        context: Context,
    ) -> bool {
        let repaired = with_guarantee(self.spec, &repair.statement, repair.scope);
        whole.passes(repair)
            && (whole.is_known_realizable()
                || self.full_scope() == Some(repair.scope)
                || ConflictSearch::new(&repaired).find(context).is_none())
    }
}

impl Subject {
    /// Finds or recalls the advice of one phase within `share` steps, and returns the steps it took.
    fn advance(&mut self, phase: Phase, method: &Method, share: u64, context: Context) -> u64 {
        let (context, key) = (context.on_part(&self.parts[0].outputs), (self.spec.clone(), phase));
        let mut is_repeatable = self.open.is_some();
        let known = ADVICE.recall(&key, context).filter(|it| is_repeatable && it.steps < share);
        // Only a lack of steps is a function of the spec alone, so no other cause is remembered.
        let (is_known, mut cause) = (known.is_some(), Stopped::Steps);
        let found = Costed::recall_or_compute(known, || {
            let (mut outcome, shortfall) = (Outcome::default(), OnceLock::new());
            let context = context.noting_to(&shortfall);
            let ending = context.run_for(method, share, || self.work(phase, &mut outcome, context));
            let missing = ending.and(context.outcome()).err();
            cause = missing.unwrap_or(cause);
            is_repeatable &= ending.is_ok() && cause == Stopped::Steps;
            Outcome { is_complete: missing.is_none(), ..outcome }
        });
        if is_repeatable && !is_known {
            ADVICE.remember(&key, &found, context);
        }
        context.or_leave_out(if found.value.is_complete { Ok(()) } else { Err(cause) });
        self.outcome = found.value;
        found.steps
    }

    /// `outcome` is valid whenever the work is stopped.
    fn work(&self, phase: Phase, outcome: &mut Outcome, context: Context) {
        let (spec, open) = (&self.spec, self.open.as_deref().unwrap_or_default());
        let tell = &mut |advice| outcome.advice.push(advice);
        match phase {
            Phase::Redundancy => redundancy::find(spec, context, tell),
            Phase::Reasons => reasons::find(spec, context, tell),
            _ if open.iter().all(|&it| spec.allowance(it) == Allowance::Always) => {}
            // The warnings wait for these, so each goes out as it is found, and again at the end.
            Phase::Gaps => GapSearch::new(spec, open, context).explain(context, &mut |advice| {
                for embedding in &self.parts {
                    context.answer(Event::Advice(embedding.advice(&advice)));
                }
                tell(advice);
            }),
            Phase::Repairs | Phase::Candidates => {
                let mut search = GapSearch::new(spec, open, context);
                let found = search.find(context, &mut |_| ());
                let mut check = RealizabilityCheck::new(spec, context);
                for index in 0..found.len() {
                    let candidates = context.attempt(&CANDIDATES, || search.repairs(&found, index));
                    let mut repairs = candidates.unwrap_or_default();
                    repairs.retain(|it| matches!(phase, Phase::Candidates) || check.passes(it));
                    outcome.is_realizable = check.is_known_realizable();
                    tell(Advice::Repairs(found[index].gap.first_output(), repairs));
                }
            }
        }
    }
}

//! The engine's answers about one spec, as they arrive.
//!
//! Every answer is exact. Where one is `None`, its question's [`Status`] says why.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{
    Advice, Assumption, Conflict, Conflicts, Contest, Dependence, Excerpt, Future, Implementation,
    Modes, Necessity, OutputId, Queries, Question, Realizability, Satisfiability, Separation,
    Skeleton, SpecAdvice, StatementId, Status, Unreached, UnrealizableCore, UnsatCore, Verdict,
    Verification, Walk,
};

/// One answer. A later one to the same question replaces the earlier.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    /// The question's yes or no is known, though its witness or core may still improve.
    Answered(Question),
    /// Only the first such event for a question counts.
    Ended(Question, Status),
    Satisfiability(Satisfiability),
    Verdict(OutputId, Verdict),
    OwnSkeleton(OutputId, Arc<Skeleton>),
    Skeleton(Arc<Skeleton>),
    Excerpt(OutputId, Arc<Excerpt>),
    Advice(Advice),
    Conflicts(Conflicts),
    FurtherConflicts(Vec<Conflict>),
    Future(OutputId, Future),
    Verification(Verification),
    Learned(Arc<Skeleton>),
    Diff(Box<crate::Diff>),
    Queries(Queries),
    Realizability(Realizability),
    MissingAssumptions(Vec<Vec<Assumption>>),
    OverImplementations(Box<Event>),
    Implementation(Arc<Implementation>),
    Unreached(Unreached),
    Separation(Separation),
    Necessity(StatementId, Necessity),
    Walk(Walk),
    Modes(Modes),
    Contest(Contest),
}

/// The answers so far about one spec. Each vector has an entry for each output.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Analysis {
    pub answered: BTreeSet<Question>,
    pub ended: BTreeMap<Question, Status>,
    pub satisfiability: Option<Satisfiability>,
    pub verdicts: Vec<Option<Verdict>>,
    pub own_skeletons: Vec<Option<Arc<Skeleton>>>,
    pub skeleton: Option<Arc<Skeleton>>,
    pub excerpts: Vec<Option<Arc<Excerpt>>>,
    pub advice: SpecAdvice,
    pub conflicts: Option<Conflicts>,
    /// Each is left when the statements that clash in those before it are taken out. There may be more.
    pub further_conflicts: Vec<Conflict>,
    pub futures: Vec<Option<Future>>,
    pub verification: Option<Verification>,
    pub learned: Option<Arc<Skeleton>>,
    pub diff: crate::Diff,
    pub queries: Option<Queries>,
    pub realizability: Option<Realizability>,
    /// Sets of assumptions, the weakest first. With any one set the spec is realizable, and the system
    /// can neither break that set nor has to break another assumption. Runs still meet each trigger.
    pub missing_assumptions: Vec<Vec<Assumption>>,
    /// Where no implementation has a run, there are no verdicts.
    pub over_implementations: Option<Box<Analysis>>,
    pub implementation: Option<Arc<Implementation>>,
    pub unreached: Option<Unreached>,
    pub separation: Option<Separation>,
    /// For those assumptions of which it is known.
    pub necessities: BTreeMap<StatementId, Necessity>,
    pub walk: Option<Walk>,
    pub modes: Option<Modes>,
    pub contest: Option<Contest>,
}

impl Analysis {
    /// No answers yet, for a spec with this many outputs.
    pub fn new(outputs: usize) -> Self {
        Analysis {
            verdicts: vec![None; outputs],
            own_skeletons: vec![None; outputs],
            excerpts: vec![None; outputs],
            advice: SpecAdvice::new(outputs),
            futures: vec![None; outputs],
            ..Analysis::default()
        }
    }

    pub fn apply(&mut self, event: Event) {
        match event {
            Event::Answered(question) => _ = self.answered.insert(question),
            Event::Ended(question, status) => _ = self.ended.entry(question).or_insert(status),
            Event::Satisfiability(answer) => self.satisfiability = Some(answer),
            Event::Verdict(output, verdict) => self.verdicts[output.index()] = Some(verdict),
            Event::OwnSkeleton(output, own) => self.own_skeletons[output.index()] = Some(own),
            Event::Skeleton(skeleton) => self.skeleton = Some(skeleton),
            Event::Excerpt(output, excerpt) => self.excerpts[output.index()] = Some(excerpt),
            Event::Advice(advice) => self.advice.apply(advice),
            Event::Conflicts(conflicts) => self.conflicts = Some(conflicts),
            Event::FurtherConflicts(conflicts) => self.further_conflicts = conflicts,
            Event::Future(output, future) => self.futures[output.index()] = Some(future),
            Event::Verification(verification) => self.verification = Some(verification),
            Event::Learned(skeleton) => self.learned = Some(skeleton),
            Event::Diff(diff) => self.diff = *diff,
            Event::Queries(queries) => self.queries = Some(queries),
            Event::Realizability(answer) => self.realizability = Some(answer),
            Event::MissingAssumptions(repairs) => self.missing_assumptions = repairs,
            Event::OverImplementations(event) => {
                let blank = || Box::new(Analysis::new(self.verdicts.len()));
                self.over_implementations.get_or_insert_with(blank).apply(*event);
            }
            Event::Implementation(machine) => self.implementation = Some(machine),
            Event::Unreached(unreached) => self.unreached = Some(unreached),
            Event::Separation(answer) => self.separation = Some(answer),
            Event::Necessity(id, necessity) => _ = self.necessities.insert(id, necessity),
            Event::Walk(walk) => self.walk = Some(walk),
            Event::Modes(modes) => self.modes = Some(modes),
            Event::Contest(contest) => self.contest = Some(contest),
        }
    }

    pub fn status(&self, question: Question) -> &Status {
        self.ended.get(&question).unwrap_or(&Status::Pending)
    }

    pub fn is_answered(&self, question: Question) -> bool {
        self.answered.contains(&question) || *self.status(question) == Status::Done
    }

    /// Whether `output` is known to be open.
    pub fn is_open(&self, output: OutputId) -> bool {
        matches!(self.verdicts[output.index()], Some(Verdict::Open(_)))
    }

    /// Whether `question` has found a fault. Future dependence is one in `strict_outputs` alone.
    pub(crate) fn has_fault(&self, question: Question, strict_outputs: &[OutputId]) -> bool {
        match question {
            Question::Future => strict_outputs.iter().any(|&it| self.dependence(it).is_some()),
            Question::Conflict => self.conflict().is_some(),
            Question::Verification => {
                self.verification.as_ref().is_some_and(|it| *it != Verification::Correct)
            }
            _ => false,
        }
    }

    /// `None` where that is unknown.
    pub fn is_realizable(&self) -> Option<bool> {
        match &self.realizability {
            Some(answer) => Some(matches!(answer, Realizability::Realizable { .. })),
            None => self.conflict().map(|_| false),
        }
    }

    /// `None` where that is unknown.
    pub fn is_well_separated(&self) -> Option<bool> {
        self.separation.as_ref().map(|answer| *answer == Separation::WellSeparated)
    }

    /// Why there is no implementation, where that is known.
    pub fn unrealizable_core(&self) -> Option<&UnrealizableCore> {
        match &self.realizability {
            Some(Realizability::Unrealizable(core)) => Some(core),
            _ => None,
        }
    }

    /// The conflict, where one is known.
    pub fn conflict(&self) -> Option<&Conflict> {
        match &self.conflicts {
            Some(Conflicts::Found(conflict)) => Some(conflict),
            _ => None,
        }
    }

    /// The conflict, and then those that are independent of it.
    pub fn all_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.conflict().into_iter().chain(&self.further_conflicts)
    }

    /// `None` where that is unknown.
    pub fn is_conflict_free(&self) -> Option<bool> {
        self.conflicts.as_ref().map(|conflicts| *conflicts == Conflicts::Free)
    }

    /// How `output` depends on the future, where it is known to.
    pub fn dependence(&self, output: OutputId) -> Option<&Dependence> {
        match &self.futures[output.index()] {
            Some(Future::Dependent(dependence)) => Some(dependence),
            _ => None,
        }
    }

    /// Whether none of `outputs` depends on the future; `None` where that is unknown.
    pub fn is_future_independent(
        &self,
        outputs: impl IntoIterator<Item = OutputId>,
    ) -> Option<bool> {
        let mut answer = Some(true);
        for output in outputs {
            match self.futures[output.index()] {
                Some(Future::Dependent(_)) => return Some(false),
                Some(Future::Independent) => {}
                None => answer = None,
            }
        }
        answer
    }

    /// The unsat core, where the spec is known to be unsatisfiable.
    pub fn unsat_core(&self) -> Option<&UnsatCore> {
        match &self.satisfiability {
            Some(Satisfiability::Unsatisfiable(core)) => Some(core),
            _ => None,
        }
    }
}

//! Finds a conflict group by group, and narrows it down to a minimal set of guarantees.
//!
//! Inputs have outputs for `A -> G` if they have some for `!A`, or some for `G`; and they have some
//! for `G` if they do for each group of guarantees that shares no output with the rest. So there is
//! a conflict exactly if one group has one, under all assumptions.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{
    Conflict, Cube, FormulaId, Formulas, Role, ScopeId, Signal, Spec, Statement, StatementId, Trace,
};
use rustc_hash::FxHashMap;

use super::trial::{self, WantedTrace};
use crate::decompose::{Embedding, conjuncts, connected, split};
use crate::minimal_subset::minimal_subset;
use crate::schedule::methods::CONFLICT_GAME;
use crate::schedule::{Context, Costed, Table};

/// Whether a game shows a group of guarantees to be free of conflicts under no assumptions.
const GAMES: Table<Spec, Costed<bool>> = Table::new("games against conflicts");
/// The inputs of a conflict of a group under its assumptions.
const TRIALS: Table<(Spec, WantedTrace), Costed<Option<Trace<Cube>>>> = Table::new("conflicts");

/// It can be stopped at any point, and keeps the answers for the groups that it has finished.
pub(crate) struct ConflictSearch<'a> {
    spec: &'a Spec,
    formulas: Formulas,
    assumed: Vec<Assumed>,
    games: FxHashMap<Spec, bool>,
    trials: FxHashMap<(Spec, WantedTrace), Option<Trace<Cube>>>,
}

/// A conjunct of an assumption.
struct Assumed {
    statement: StatementId,
    formula: FormulaId,
    signals: Vec<Signal>,
}

impl Assumed {
    fn reads_outputs(&self) -> bool {
        self.signals.iter().any(|signal| matches!(signal, Signal::Output(_)))
    }
}

impl<'a> ConflictSearch<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Self {
        let (mut formulas, mut assumed) = (spec.formulas.clone(), Vec::new());
        for statement in spec.assumptions() {
            for formula in conjuncts(&mut formulas, spec.statement(statement).formula) {
                budget::spend(8);
                assumed.push(Assumed { statement, formula, signals: formulas.signals(formula) });
            }
        }
        let (games, trials) = Default::default();
        ConflictSearch { spec, formulas, assumed, games, trials }
    }

    /// Some conflict of the whole spec. It gives up where a group stays undecided.
    pub(crate) fn find(&mut self, context: Context) -> Option<Conflict> {
        self.among(&Vec::from_iter(self.spec.guarantees()), context)
    }

    /// A minimal conflict within `conflict`. It reports those on the way.
    pub(super) fn narrow(
        &mut self,
        conflict: &Conflict,
        context: Context,
        report: &dyn Fn(Conflict),
    ) -> Conflict {
        let mut background = self.spec.background.clone();
        if !background.is_empty() && self.among(&background, context).is_some() {
            background.clear();
        }
        let blamed = |conflict: &Conflict| {
            let mut conflict = conflict.clone();
            conflict.statements.retain(|id| !background.contains(id));
            conflict
        };
        let with_background =
            |ids: &[StatementId]| Vec::from_iter(ids.iter().merge(&background).copied());
        let mut latest = blamed(conflict);
        let conflicts = |ids: &[StatementId]| {
            // The last conflict found may already lie within these.
            if !latest.statements.iter().all(|id| ids.binary_search(id).is_ok()) {
                let Some(smaller) = self.among(&with_background(ids), context) else {
                    return false;
                };
                latest = blamed(&smaller);
                report(latest.clone());
            }
            true
        };
        let statements = minimal_subset(blamed(conflict).statements, conflicts, |_| ());
        let mut inputs = latest.inputs;
        if !inputs.is_finite() {
            inputs = self
                .in_group(&with_background(&statements), WantedTrace::Finite, context)
                .unwrap_or(inputs);
        }
        Conflict { statements, minimal: true, inputs, clash: None }
    }

    /// Some conflict of these guarantees.
    pub(super) fn among(
        &mut self,
        guarantees: &[StatementId],
        context: Context,
    ) -> Option<Conflict> {
        let mut found = None;
        // Once one group has a conflict, the turns of the others end at once.
        context.in_turns(self.doubtful_groups(guarantees, context), |group| {
            if found.is_none() {
                let conflict = |inputs| Conflict {
                    statements: group.clone(),
                    minimal: false,
                    inputs,
                    clash: None,
                };
                found = self.in_group(group, WantedTrace::Any, context).map(conflict);
            }
        });
        found
    }

    /// Sets of `guarantees`, of which one has a conflict if they have one together.
    fn doubtful_groups(
        &mut self,
        guarantees: &[StatementId],
        context: Context,
    ) -> Vec<Vec<StatementId>> {
        let promise = |&id| Statement { role: Role::Assumption, formula: self.owed(id).1 };
        let promises =
            Spec { statements: guarantees.iter().map(promise).collect(), ..self.spec.clone() };
        let mut groups: Vec<Vec<StatementId>> = Vec::new();
        for shape in split(&promises, context) {
            let context = context.on_part(shape.outputs());
            for part in shape.parts.iter().filter(|part| !part.is_total) {
                if !shape.spec.statements.is_empty() && !self.wins_alone(&shape.spec, context) {
                    groups
                        .push(part.statements().iter().map(|id| guarantees[id.index()]).collect());
                }
            }
        }
        // Breaking the assumptions of one scope may take outputs that another's guarantees need.
        let is_tangled =
            self.scopes(guarantees).len() > 1 && self.assumed.iter().any(Assumed::reads_outputs);
        if is_tangled && !groups.is_empty() { vec![guarantees.to_vec()] } else { distinct(groups) }
    }

    fn wins_alone(&mut self, group: &Spec, context: Context) -> bool {
        let play =
            || context.run(&CONFLICT_GAME, || trial::has_strategy(group, context)) == Ok(true);
        context.tuning.strategies
            && *self
                .games
                .entry(group.clone())
                .or_insert_with(|| GAMES.memoised(group, context, play))
    }

    /// Assumptions that share no signal with the group, even through others, matter only if no
    /// inputs keep them.
    fn in_group(
        &mut self,
        group: &[StatementId],
        wanted: WantedTrace,
        context: Context,
    ) -> Option<Trace<Cube>> {
        let owed: Vec<_> = group.iter().map(|&id| self.owed(id)).collect();
        let (near, far) = self.near_and_far(&owed, context);
        let inputs = self.conflicting_inputs(&owed, &near, wanted, context)?;
        // A promise that can never be kept has a conflict exactly if some inputs keep the assumptions.
        let impossible = self.formulas.constant(false);
        let scopes = self.scopes(group);
        let can_hold = |scope| {
            self.conflicting_inputs(&[(scope, impossible)], &far, WantedTrace::Any, context)
                .is_some()
        };
        if far.is_empty() || scopes.into_iter().all(can_hold) {
            return Some(inputs);
        }
        self.conflicting_inputs(&owed, &Vec::from_iter(0..self.assumed.len()), wanted, context)
    }

    fn owed(&self, guarantee: StatementId) -> (ScopeId, FormulaId) {
        match self.spec.statement(guarantee).role {
            Role::Guarantee { scope, promise } => (scope, promise),
            Role::Assumption => unreachable!("only guarantees take part in a conflict"),
        }
    }

    fn scopes(&self, guarantees: &[StatementId]) -> Vec<ScopeId> {
        distinct(guarantees.iter().map(|&id| self.owed(id).0))
    }

    /// The conjuncts of assumptions that signals tie to these promises, and the others.
    fn near_and_far(
        &self,
        owed: &[(ScopeId, FormulaId)],
        context: Context,
    ) -> (Vec<usize>, Vec<usize>) {
        let count = self.assumed.len();
        // With several scopes, far assumptions might have to fail for some and hold for others.
        if !context.tuning.splitting || owed.iter().any(|it| it.0 != owed[0].0) {
            return ((0..count).collect(), Vec::new());
        }
        budget::spend(count as u64);
        // The promises are one more member, the first, so the first class is theirs.
        let signals = |member: usize| match self.assumed.get(member) {
            Some(assumed) => assumed.signals.clone(),
            None => owed.iter().flat_map(|&(_, promise)| self.formulas.signals(promise)).collect(),
        };
        let classes = connected(&Vec::from_iter([count].into_iter().chain(0..count)), signals);
        (classes[0][1..].to_vec(), distinct(classes[1..].concat()))
    }

    fn conflicting_inputs(
        &mut self,
        owed: &[(ScopeId, FormulaId)],
        assumed: &[usize],
        wanted: WantedTrace,
        context: Context,
    ) -> Option<Trace<Cube>> {
        let (spec, embedding) = self.extract(owed, assumed);
        let context = context.on_part(&embedding.outputs);
        let known = self.trials.entry((spec, wanted)).or_insert_with_key(|key| {
            TRIALS.memoised(key, context, || trial::conflict(&key.0, wanted, context))
        });
        let mut inputs = known.clone()?;
        embedding.lift_cubes(inputs.iter_mut());
        Some(inputs)
    }

    /// The nameless spec that [`trial::conflict`] needs for these promises and assumptions.
    fn extract(&self, owed: &[(ScopeId, FormulaId)], assumed: &[usize]) -> (Spec, Embedding) {
        let scopes = distinct(owed.iter().map(|&(scope, _)| scope));
        let relying = |it: &Assumed| -> Vec<usize> {
            let relies = |&at: &usize| self.spec.scopes[scopes[at].index()].contains(&it.statement);
            (0..scopes.len()).filter(relies).collect()
        };
        let assumed = assumed.iter().map(|&index| &self.assumed[index]);
        let assumed: Vec<&Assumed> = assumed.filter(|it| !relying(it).is_empty()).collect();
        let promised = owed.iter().flat_map(|&(_, promise)| self.formulas.signals(promise));
        let embedding = Embedding::new(
            self.spec,
            promised.chain(assumed.iter().flat_map(|it| it.signals.clone())),
        );
        let local = |signal| embedding.local(signal);
        let mut spec = embedding.blank_spec(self.spec);
        spec.scopes = vec![Vec::new(); scopes.len()];
        for it in assumed {
            let relying = relying(it);
            if it.reads_outputs() || relying.len() < scopes.len() {
                let id = StatementId::new(spec.statements.len());
                relying.into_iter().for_each(|scope| spec.scopes[scope].push(id));
            }
            let formula = spec.formulas.import(&self.formulas, it.formula, local);
            spec.statements.push(Statement { role: Role::Assumption, formula });
        }
        for &(scope, promise) in owed {
            let scope = ScopeId::new(scopes.partition_point(|&other| other < scope));
            let formula = spec.formulas.import(&self.formulas, promise, local);
            spec.add_guarantee(scope, formula);
        }
        (spec, embedding)
    }
}

/// In rising order.
fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BTreeSet::from_iter(items).into_iter().collect()
}

//! Whether each `assert` and `possible` holds.
//!
//! Both ask for a run that satisfies a *goal*: the formula of a `possible`, or the negation of that of
//! an `assert`. So each is one emptiness check of the spec with its goal as one more statement.

mod localisation;
mod run;

use ltlskel_model::{
    ClaimId, ClaimKind, Event, Evidence, Formula, Question, Role, Spec, Statement, StatementId,
};

use crate::minimal_subset::minimal_subset;
use crate::schedule::Context;
use crate::schedule::methods::FEWER_STATEMENTS;
use crate::schedule::portfolio::{quick_lasso, race_for_lasso};

/// It keeps what it has found, so it can be stopped and called again.
pub(crate) struct ClaimSearch<'a> {
    spec: &'a Spec,
    /// For each claim.
    found: Vec<Option<Evidence>>,
}

impl<'a> ClaimSearch<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Self {
        ClaimSearch { spec, found: vec![None; spec.claims.len()] }
    }

    /// Decides all claims, and then narrows down the statements that rule out each `possible`.
    pub(crate) fn answer(&mut self, context: Context) {
        let (spec, all) = (self.spec, Vec::from_iter(self.spec.statement_ids()));
        let undecided = spec.claim_ids().zip(&mut self.found).filter(|it| it.1.is_none());
        context.in_turns(undecided, |(id, found)| {
            let goal = spec.claim(*id).goal();
            let evidence = match decide(spec, &all, &goal, context) {
                Evidence::Run(lasso) => Evidence::Run(run::shown(spec, lasso, &goal)),
                no_run => no_run,
            };
            context.answer(Event::Claim(*id, evidence.clone()));
            **found = Some(evidence);
        });
        context.answer(Event::Answered(Question::Claims));
        let possible = spec.claim_ids().zip(&mut self.found);
        let possible = possible.filter(|it| spec.claim(it.0).kind == ClaimKind::Possible);
        context.in_turns(possible, |(id, found)| {
            if let Some(Evidence::NoRun { statements, minimal: false }) = found {
                **found = Some(minimal_core(spec, *id, statements.clone(), context));
            }
        });
    }
}

/// Whether some word satisfies `goal` and `statements`.
fn decide(spec: &Spec, statements: &[StatementId], goal: &Formula, context: Context) -> Evidence {
    let whole = with_goal(spec, statements, goal);
    let no_run = |statements| Evidence::NoRun { statements, minimal: false };
    let lasso = match quick_lasso(&whole, context) {
        Ok(lasso) => lasso,
        Err(_) => {
            let search = || localisation::few_without_run(spec, statements, goal, context);
            if let Ok(Some(few)) = context.run(&FEWER_STATEMENTS, search) {
                return no_run(few);
            }
            race_for_lasso(&whole, context)
        }
    };
    lasso.map_or_else(|| no_run(statements.to_vec()), Evidence::Run)
}

/// Reports ever fewer of `suspects` that rule out a `possible`, down to a minimal set, which it returns.
fn minimal_core(
    spec: &Spec,
    id: ClaimId,
    suspects: Vec<StatementId>,
    context: Context,
) -> Evidence {
    let goal = spec.claim(id).goal();
    let report = |statements: &[StatementId], minimal| {
        let evidence = Evidence::NoRun { statements: statements.to_vec(), minimal };
        context.answer(Event::Claim(id, evidence.clone()));
        evidence
    };
    let rule_out =
        |ids: &[StatementId]| matches!(decide(spec, ids, &goal, context), Evidence::NoRun { .. });
    let core = minimal_subset(suspects, rule_out, |ids| _ = report(ids, false));
    report(&core, true)
}

/// The spec whose runs satisfy `goal` and `statements`. The goal is first, so a lasso meets it early.
fn with_goal(spec: &Spec, statements: &[StatementId], goal: &Formula) -> Spec {
    let (inputs, outputs) = (spec.inputs.clone(), spec.outputs.clone());
    let mut trial = Spec { inputs, outputs, formulas: spec.formulas.clone(), ..Spec::default() };
    let goal = Statement { role: Role::Assumption, formula: goal.copy_to(&mut trial.formulas) };
    trial.statements =
        [goal].into_iter().chain(statements.iter().map(|&id| *spec.statement(id))).collect();
    trial
}

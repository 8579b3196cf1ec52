//! The searches that decide whether one version allows all that the other does.

use itertools::Itertools;
use ltlskel_model::{
    FormulaId, Formulas, Letter, Rejecter, Role, Side, Spec, StatementId, Trace, Version, Versions,
};
use rustc_hash::FxHashSet;

use super::definitions::Definitions;
use super::implication::Implications;
use crate::decompose::conjuncts;
use crate::schedule::Context;
use crate::schedule::portfolio::find_word;

/// A search for a word that satisfies all of `given`, and breaks one of `goals`.
pub(super) struct Search {
    pub(super) given: Vec<FormulaId>,
    /// Those of `given` that the edit touched. Where a statement was rewritten, they imply the goals.
    edited: Vec<FormulaId>,
    pub(super) goals: Vec<Goal>,
    /// The assumptions of the version that is to allow the word, where it need not keep them.
    pub(super) excuses: Vec<Goal>,
    /// Whether such a word is a difference. Else other values of a hidden output may satisfy the goal.
    pub(super) is_exact: bool,
}

/// What the other version asks.
pub(super) struct Goal {
    pub(super) owner: Rejecter,
    pub(super) formula: FormulaId,
}

impl Search {
    pub(super) fn run(&self, spec: &Spec, context: Context) -> Option<Trace<Letter>> {
        if self.goals.is_empty() {
            return None;
        }
        let mut formulas = spec.formulas.clone();
        let all = formulas.all(self.goals.iter().map(|goal| goal.formula));
        let broken = formulas.negation(all);
        let [roots, core] = [&self.given, &self.edited].map(|it| [&it[..], &[broken]].concat());
        find_word(spec, &formulas, &roots, &core, context)
    }
}

/// The formulas that the runs of `version` satisfy.
pub(super) fn formulas_of_runs(version: &Version) -> Vec<FormulaId> {
    goals_of_runs(version).map(|goal| goal.formula).collect()
}

fn goals_of_runs(version: &Version) -> impl Iterator<Item = Goal> {
    let types =
        version.domains.iter().map(|&(it, formula)| Goal { owner: Rejecter::Type(it), formula });
    let statements = version.statements.iter().enumerate().map(|(id, statement)| Goal {
        owner: Rejecter::Statement(StatementId::new(id)),
        formula: statement.formula,
    });
    types.chain(statements)
}

/// A part of a contract: where all `premises` hold, `promises` are owed.
struct Clause {
    premises: Vec<FormulaId>,
    /// Each with what it says of runs, which implies it.
    promises: Vec<(Goal, FormulaId)>,
}

pub(super) struct Planner<'a> {
    formulas: &'a mut Formulas,
    versions: &'a Versions,
    definitions: &'a Definitions,
    implications: Implications,
}

impl<'a> Planner<'a> {
    pub(super) fn new(
        formulas: &'a mut Formulas,
        versions: &'a Versions,
        definitions: &'a Definitions,
    ) -> Self {
        Planner { formulas, versions, definitions, implications: Implications::default() }
    }

    /// The searches for a run of `side` that the other version does not have.
    pub(super) fn runs(&mut self, side: Side) -> Vec<Search> {
        let (own, other) = (self.versions.of(side), self.versions.of(side.other()));
        let mut given = formulas_of_runs(own);
        given.extend(self.definitions.rules(|it| !own.declarations.contains_key(&it)));
        let given = self.cut(&given);
        let shared = FxHashSet::from_iter(self.cut(&formulas_of_runs(other)));
        let (known, mut goals) = (FxHashSet::from_iter(given.iter().copied()), Vec::new());
        for Goal { owner, formula } in goals_of_runs(other) {
            let parts = conjuncts(self.formulas, formula).into_iter();
            let missing = parts.filter(|it| !known.contains(it));
            goals.extend(missing.map(|formula| Goal { owner, formula }));
        }
        let edited = given.iter().copied().filter(|it| !shared.contains(it)).collect();
        self.searches(given, edited, &[], goals)
    }

    /// The searches for a word that keeps the contract of `side`, and breaks that of the other version.
    pub(super) fn contract(&mut self, side: Side) -> Vec<Search> {
        let (own, other) = (self.versions.of(side), self.versions.of(side.other()));
        let own_clauses = self.clauses(own);
        let assumed = own.statements.iter().filter(|it| it.is_assumption()).map(|it| it.formula);
        let assumed = self.cut(&assumed.chain(input_domains(own)).collect_vec());
        let rules = self.cut(&self.definitions.rules(|_| true));
        let mut searches = Vec::new();
        for Clause { premises, promises } in self.clauses(other) {
            let mut given = [&premises[..], &rules].concat();
            let mut known = FxHashSet::from_iter(given.iter().copied());
            let is_run = assumed.iter().all(|it| known.contains(it));
            // What `side` promises wherever the premises hold, each with what it says of runs.
            let (mut owed, mut conditional) = (Vec::new(), Vec::new());
            for clause in &own_clauses {
                if clause.premises.iter().all(|it| known.contains(it)) {
                    let promised = |(goal, whole): &(Goal, FormulaId)| {
                        (if is_run { *whole } else { goal.formula }, *whole)
                    };
                    owed.extend(clause.promises.iter().map(promised));
                } else {
                    let premise = self.formulas.all(clause.premises.iter().copied());
                    let promise = self.formulas.all(clause.promises.iter().map(|it| it.0.formula));
                    conditional.push(self.formulas.implication(premise, promise));
                }
            }
            given.extend(owed.iter().map(|it| it.0).chain(conditional.iter().copied()));
            known.extend(self.cut(&given));
            let mut goals = Vec::new();
            for (goal, whole) in promises {
                let mut counterparts = owed.iter().filter(|it| it.1 == whole);
                let is_kept = counterparts
                    .any(|it| self.implications.holds(self.formulas, it.0, goal.formula))
                    || conjuncts(self.formulas, whole).iter().all(|it| known.contains(it));
                goals.extend((!is_kept).then_some(goal));
            }
            let shared = FxHashSet::from_iter(formulas_of_runs(other));
            let is_edited = |&&(_, whole): &&(FormulaId, FormulaId)| !shared.contains(&whole);
            let mut edited = owed.iter().filter(is_edited).map(|it| it.0).collect_vec();
            edited.extend(self.definitions.rules(|it| {
                !own.declarations.contains_key(&it) || !other.declarations.contains_key(&it)
            }));
            searches.extend(self.searches(given, edited, &premises, goals));
        }
        let is_assumed = |goal: &Goal| match goal.owner {
            Rejecter::Type(signal) => own.declarations[&signal].is_input,
            Rejecter::Statement(id) => own.statements[id.index()].is_assumption(),
        };
        for search in &mut searches {
            search.excuses = goals_of_runs(own).filter(is_assumed).collect();
        }
        searches.reverse();
        searches.sort_by_key(|search| search.is_exact);
        searches
    }

    /// The types of the inputs count as assumptions here, and those of the outputs as guarantees.
    fn clauses(&mut self, version: &Version) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for scope in [Vec::new()].iter().chain(&version.scopes) {
            let assumed = scope.iter().map(|id| version.statements[id.index()].formula);
            let premises = self.cut(&assumed.chain(input_domains(version)).collect_vec());
            clauses.push(Clause { premises, promises: Vec::new() });
        }
        for Goal { owner, formula } in goals_of_runs(version) {
            let (clause, promise) = match owner {
                Rejecter::Type(signal) if version.declarations[&signal].is_input => continue,
                Rejecter::Type(_) => (0, formula),
                Rejecter::Statement(id) => match version.statements[id.index()].role {
                    Role::Assumption => continue,
                    Role::Guarantee { scope, promise } => (scope.index() + 1, promise),
                },
            };
            clauses[clause].promises.push((Goal { owner, formula: promise }, formula));
        }
        clauses.retain(|clause| !clause.promises.is_empty());
        clauses
    }

    /// One search for the goals that are exact, and before it in the list one for the others.
    fn searches(
        &self,
        given: Vec<FormulaId>,
        edited: Vec<FormulaId>,
        premises: &[FormulaId],
        goals: Vec<Goal>,
    ) -> Vec<Search> {
        let is_exact = |&formula: &FormulaId| self.definitions.determine(self.formulas, formula);
        let are_premises_exact = premises.iter().all(is_exact);
        let (exact, others): (Vec<Goal>, Vec<Goal>) =
            goals.into_iter().partition(|goal| are_premises_exact && is_exact(&goal.formula));
        let search = |(goals, is_exact)| Search {
            given: given.clone(),
            edited: edited.clone(),
            goals,
            excuses: Vec::new(),
            is_exact,
        };
        [(others, false), (exact, true)]
            .into_iter()
            .filter(|it| !it.0.is_empty())
            .map(search)
            .collect()
    }

    fn cut(&mut self, roots: &[FormulaId]) -> Vec<FormulaId> {
        roots.iter().flat_map(|&root| conjuncts(self.formulas, root)).unique().collect()
    }
}

fn input_domains(version: &Version) -> impl Iterator<Item = FormulaId> {
    version.domains.iter().filter(|it| version.declarations[&it.0].is_input).map(|it| it.1)
}

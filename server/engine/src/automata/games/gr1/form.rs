//! Tells whether a contract has the strict GR(1) form, and finds its parts.
//!
//! The test is by syntax. Each promise is a conjunction of conditions on the start, of `ρ W broken`
//! or `G ρ`, and of `G F J`. All promises of the second kind must be owed from the same start, θe,
//! and until the same `broken`, which is `!ρe`. All those of the third must rely on the same
//! assumptions, and apart from justice those must say just `θe & G ρe`.

use std::collections::BTreeSet;

use ltlskel_bdd::budget;
use ltlskel_model::{BinaryOp, FormulaId, Node, Role, Spec, StatementId, UnaryOp};

use crate::automata::coding::Encoded;
use crate::automata::past::PastCompiler;
use crate::automata::tableau::Junction::And;
use crate::automata::tableau::{Claim, Term, TermId};

/// A conjunction.
pub(super) type Conjuncts = BTreeSet<TermId>;

/// Its terms need not be about one step or two. That shows when they are compiled.
pub(super) struct Form {
    pub(super) safety: Safety,
    /// Je.
    pub(super) justice: Conjuncts,
    pub(super) promises: Vec<Promise>,
    /// Whether the assumptions of the spec say just `θe & G ρe & G F Je`.
    pub(super) has_all_assumptions: bool,
}

/// θe and ρe.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Safety {
    pub(super) initial: Conjuncts,
    pub(super) transitions: Conjuncts,
}

/// One guarantee's share of θs, ρs and Js.
pub(super) struct Promise {
    pub(super) statement: StatementId,
    /// `initial` is owed where this holds at the start.
    pub(super) premise: Conjuncts,
    pub(super) initial: Conjuncts,
    pub(super) transitions: Conjuncts,
    pub(super) justice: Conjuncts,
}

/// A conjunction of formulas, sorted by their outermost operators.
#[derive(Clone, Default)]
struct Sorted {
    initial: Conjuncts,
    /// The `p` of each `G p`, and `X p`.
    always: BTreeSet<[TermId; 2]>,
    /// The `p` of each `p W !q`, and `q`.
    unless: Vec<(Conjuncts, Conjuncts)>,
    justice: Conjuncts,
}

impl Sorted {
    fn always(&self) -> Conjuncts {
        self.always.iter().map(|[now, _]| *now).collect()
    }

    /// Whether, apart from justice, it says `θe & G ρe`. `G p` is the same as `p & G X p`.
    fn amounts_to(&self, Safety { initial, transitions }: &Safety) -> bool {
        let is_implied = |[now, next]: &[TermId; 2]| {
            transitions.contains(now) || (initial.contains(now) && transitions.contains(next))
        };
        let (now, at_any_step) = (self.always(), self.always.iter().flatten().copied().collect());
        self.initial.is_subset(initial)
            && self.always.iter().all(is_implied)
            && initial.is_subset(&(&self.initial | &now))
            && transitions.is_subset(&at_any_step)
    }
}

impl Form {
    /// `past` compiles the formulas of `encoded`, which are those of `spec`.
    pub(super) fn of(spec: &Spec, encoded: &Encoded, past: &mut PastCompiler) -> Option<Form> {
        let mut reader = Reader { encoded, past };
        let mut scope = |ids: &Vec<StatementId>| {
            let sorted = reader.sort(ids.iter().map(|&id| encoded.of(spec.statement(id).formula)));
            sorted.filter(|it| it.unless.is_empty())
        };
        let all = scope(&spec.assumptions().collect());
        let scopes: Vec<Option<Sorted>> = spec.scopes.iter().map(scope).collect();
        let (mut safety, mut justice_scope, mut promises) = (None, None, Vec::new());
        for statement in spec.statement_ids() {
            let Role::Guarantee { scope, promise } = spec.statement(statement).role else {
                continue;
            };
            let assumed = scopes[scope.index()].as_ref()?;
            let (condition, owed) = reader.promise(encoded.of(promise))?;
            let premise = &assumed.initial | &condition;
            let mut rules = owed.unless.clone();
            rules.extend((!owed.always.is_empty()).then(|| (owed.always(), Conjuncts::new())));
            let has_safety = !owed.initial.is_empty() || !rules.is_empty();
            if has_safety && !(assumed.always.is_empty() && assumed.justice.is_empty()) {
                return None;
            }
            let mut transitions = Conjuncts::new();
            for (own, relied_on) in rules {
                agree(&mut safety, Safety { initial: premise.clone(), transitions: relied_on })?;
                transitions.extend(own);
            }
            if !owed.justice.is_empty() {
                agree(&mut justice_scope, condition.is_empty().then_some(scope)?)?;
            }
            let Sorted { initial, justice, .. } = owed;
            promises.push(Promise { statement, premise, initial, transitions, justice });
        }
        // Where no justice is owed, it does not matter to the winner which is assumed.
        let assumed = justice_scope.map_or(&all, |scope| &scopes[scope.index()]);
        let assumed = assumed.clone().unwrap_or_default();
        let safety = safety
            .unwrap_or(Safety { initial: assumed.initial.clone(), transitions: assumed.always() });
        if justice_scope.is_some() && !assumed.amounts_to(&safety) {
            return None;
        }
        let has_all_assumptions =
            all.is_some_and(|all| all.amounts_to(&safety) && all.justice == assumed.justice);
        Some(Form { safety, justice: assumed.justice, promises, has_all_assumptions })
    }
}

/// The shares of θe, ρe and Je that one assumption of a Spectra spec has.
pub(super) fn assumed_by(
    id: StatementId,
    spec: &Spec,
    encoded: &Encoded,
    past: &mut PastCompiler,
) -> Option<(Safety, Conjuncts)> {
    let sorted = Reader { encoded, past }.sort([encoded.of(spec.statement(id).formula)])?;
    let safety = match spec.assumed_invariants.contains(&id) {
        true => Safety {
            initial: &sorted.initial | &sorted.always(),
            transitions: sorted.always.iter().map(|[_, next]| *next).collect(),
        },
        false => Safety { initial: sorted.initial.clone(), transitions: sorted.always() },
    };
    sorted.unless.is_empty().then_some((safety, sorted.justice))
}

/// Fails if `common` already has another value.
fn agree<T: Clone + PartialEq>(common: &mut Option<T>, value: T) -> Option<()> {
    (*common.get_or_insert_with(|| value.clone()) == value).then_some(())
}

struct Reader<'a, 'f> {
    encoded: &'a Encoded<'a>,
    past: &'a mut PastCompiler<'f>,
}

fn now(formula: FormulaId) -> Claim {
    Claim { formula, value: true, delay: 0 }
}

impl Reader<'_, '_> {
    /// A condition on the start, which may be empty, and what is owed where it holds.
    fn promise(&mut self, formula: FormulaId) -> Option<(Conjuncts, Sorted)> {
        match self.encoded.formulas.node(formula) {
            Node::Binary(BinaryOp::Implies, condition, owed) => {
                Some((self.conjuncts(now(condition)), self.sort([owed])?))
            }
            _ => Some((Conjuncts::new(), self.sort([formula])?)),
        }
    }

    fn sort(&mut self, formulas: impl IntoIterator<Item = FormulaId>) -> Option<Sorted> {
        let mut sorted = Sorted::default();
        for formula in formulas {
            for claim in self.past.normaliser.operands(now(formula), And) {
                match self.affirmed(claim) {
                    Some(Node::Unary(UnaryOp::Globally, body)) => self.globally(body, &mut sorted),
                    Some(Node::Binary(BinaryOp::WeakUntil, kept, broken)) => {
                        let relied_on = self.conjuncts(Claim { value: false, ..now(broken) });
                        sorted.unless.push((self.conjuncts(now(kept)), relied_on));
                    }
                    _ => {
                        let term = self.past.normaliser.term(claim);
                        self.past.lookahead(term).filter(|&steps| steps == 0)?;
                        sorted.initial.extend(self.conjuncts(claim));
                    }
                }
            }
        }
        Some(sorted)
    }

    fn globally(&mut self, body: FormulaId, sorted: &mut Sorted) {
        for claim in self.past.normaliser.operands(now(body), And) {
            if let Some(Node::Unary(UnaryOp::Finally, goal)) = self.affirmed(claim) {
                sorted.justice.insert(self.past.normaliser.term(now(goal)));
            } else if let Some(term) = self.nontrivial(claim) {
                let next = self.past.normaliser.term(Claim { delay: claim.delay + 1, ..claim });
                sorted.always.insert([term, next]);
            }
        }
    }

    /// The node that `claim` says is true now.
    fn affirmed(&self, claim: Claim) -> Option<Node> {
        (claim == now(claim.formula)).then(|| self.encoded.formulas.node(claim.formula))
    }

    fn conjuncts(&mut self, claim: Claim) -> Conjuncts {
        let claims = self.past.normaliser.operands(claim, And);
        budget::spend(claims.len() as u64);
        claims.into_iter().filter_map(|claim| self.nontrivial(claim)).collect()
    }

    fn nontrivial(&mut self, claim: Claim) -> Option<TermId> {
        let term = self.past.normaliser.term(claim);
        (self.past.term(term) != Term::Constant(true)).then_some(term)
    }
}

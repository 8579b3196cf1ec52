//! From constraints to the strict GR(1) contract
//! `θe -> θs & (ρs W !ρe) & (G ρe & GF Je -> GF Js)`.
//!
//! θ is the initial constraints of a player, ρ those on transitions, and J those of justice. An
//! invariant `p` adds `p` to θ and `next(p)` to ρ. Runs satisfy every part.

use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Role, ScopeId, Statement, StatementId, UnaryOp,
};
use ltlskel_syntax::spectra::words::Modality;

use crate::StatementSource;
use crate::assembly::Assembly;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Player {
    Environment,
    System,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Requirement,
    /// It only sets a monitor or a counter that an assumption reads.
    Bookkeeping,
    /// It only sets the hidden variables of an assumption.
    Background,
}

/// What one statement of the text asks of one player. `Modality::Always` marks an invariant.
pub(super) struct Constraint {
    pub(super) player: Player,
    pub(super) parts: Vec<(Modality, FormulaId)>,
    pub(super) source: StatementSource,
    pub(super) purpose: Purpose,
}

impl Constraint {
    fn of(&self, wanted: Modality) -> impl Iterator<Item = FormulaId> {
        self.parts.iter().filter(move |it| it.0 == wanted).map(|it| it.1)
    }

    fn initial(&self) -> impl Iterator<Item = FormulaId> {
        self.of(Modality::Initial).chain(self.of(Modality::Always))
    }

    fn transitions(&self, formulas: &mut Formulas) -> Vec<FormulaId> {
        let invariants = self.of(Modality::Always).map(|it| formulas.unary(UnaryOp::Next, it));
        invariants.chain(self.of(Modality::Transition)).collect()
    }

    fn formula(&self, formulas: &mut Formulas) -> FormulaId {
        let written = |&(modality, formula): &(Modality, FormulaId)| match modality {
            Modality::Initial => formula,
            Modality::Transition | Modality::Always => formulas.unary(UnaryOp::Globally, formula),
            Modality::Justice => {
                let eventually = formulas.unary(UnaryOp::Finally, formula);
                formulas.unary(UnaryOp::Globally, eventually)
            }
        };
        let conjuncts: Vec<FormulaId> = self.parts.iter().map(written).collect();
        formulas.all(conjuncts)
    }
}

/// All assumptions. The system's justice relies on these.
const ALL: ScopeId = ScopeId(0);
/// The initial assumptions, on which all other guarantees rely.
const INITIAL: ScopeId = ScopeId(1);

/// The system's constraints must each be all justice, or have none.
pub(super) fn contract(formulas: &mut Formulas, constraints: Vec<Constraint>) -> Assembly {
    let (mut invariants, mut transitions) = (Vec::new(), Vec::new());
    let mut assumed_invariants = Vec::new();
    let mut scopes = vec![Vec::new(), Vec::new()];
    for (at, assumed) in
        constraints.iter().enumerate().filter(|it| it.1.player == Player::Environment)
    {
        invariants.extend(assumed.of(Modality::Always));
        transitions.extend(assumed.transitions(formulas));
        scopes[ALL.index()].push(StatementId::new(at));
        if assumed.parts.iter().all(|it| it.0 == Modality::Always) {
            assumed_invariants.push(StatementId::new(at));
        }
        if assumed.parts.iter().all(|it| it.0 == Modality::Initial) {
            scopes[INITIAL.index()].push(StatementId::new(at));
        }
    }
    // A scope holds whole statements, so the initial part of an invariant goes into each promise.
    let invariants_start = formulas.all(invariants);
    let broken = (!transitions.is_empty()).then(|| {
        let kept = formulas.all(transitions);
        formulas.unary(UnaryOp::Not, kept)
    });
    let (mut statements, mut background, mut bookkeeping) = <(Vec<_>, Vec<_>, Vec<_>)>::default();
    for constraint in constraints {
        let id = StatementId::new(statements.len());
        background.extend((constraint.purpose == Purpose::Background).then_some(id));
        bookkeeping.extend((constraint.purpose != Purpose::Requirement).then_some(id));
        let formula = constraint.formula(formulas);
        let role = match (constraint.player, broken) {
            (Player::Environment, _) => Role::Assumption,
            _ if constraint.of(Modality::Justice).next().is_some() => {
                Role::Guarantee { scope: ALL, promise: formula }
            }
            (_, None) => Role::Guarantee { scope: INITIAL, promise: formula },
            (_, Some(broken)) => {
                let owed = until_broken(formulas, &constraint, broken);
                Role::Guarantee {
                    scope: INITIAL,
                    promise: formulas.implication(invariants_start, owed),
                }
            }
        };
        statements.push((Statement { role, formula }, constraint.source));
    }
    let is_strict = |role| matches!(role, Role::Guarantee { scope: INITIAL, .. });
    let strict = (0..statements.len()).filter(|&at| is_strict(statements[at].0.role));
    Assembly {
        strict: strict.map(StatementId::new).collect(),
        initial_scope: Some(INITIAL),
        statements,
        scopes,
        background,
        bookkeeping,
        assumed_invariants,
        invariant_scope: Some(INITIAL),
        ..Assembly::default()
    }
}

/// `θ & (ρ W broken)`
fn until_broken(formulas: &mut Formulas, constraint: &Constraint, broken: FormulaId) -> FormulaId {
    let mut owed: Vec<FormulaId> = constraint.initial().collect();
    for transition in constraint.transitions(formulas) {
        owed.push(formulas.binary(BinaryOp::WeakUntil, transition, broken));
    }
    formulas.all(owed)
}

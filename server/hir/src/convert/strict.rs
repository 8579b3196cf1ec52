//! Takes the promises of a Spectra spec apart again.
//!
//! Each is `start -> θ & (ρ W broken)`, where `start` and `broken` together hold all invariants of
//! the environment. Written out in every guarantee, they would make the text many times larger.

use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Node, Notation, Role, Spec, StatementId, UnaryOp,
};

/// What one guarantee owes.
#[derive(Default)]
pub(super) struct Owed {
    pub(super) initial: Vec<FormulaId>,
    /// Each until the environment has broken an invariant.
    pub(super) transitions: Vec<FormulaId>,
}

#[derive(Default)]
pub(super) struct StrictParts {
    /// What the environment's `alw` constraints say of step 0.
    pub(super) start: Option<FormulaId>,
    /// Holds at a step at which the environment breaks a constraint on transitions.
    pub(super) broken: Option<FormulaId>,
    /// The constraints on transitions, of which `broken` is the negation.
    pub(super) kept: Option<FormulaId>,
    /// The guarantees whose promise is not their own formula, in rising order.
    pub(super) guarantees: Vec<(StatementId, Owed)>,
}

impl StrictParts {
    /// A spec in another language has no such guarantees. `source` is `spec` before its encoding.
    /// If a promise has another shape, none is taken apart, and each is then written out in full.
    pub(super) fn of(spec: &Spec, source: &Spec) -> StrictParts {
        let mut parts = StrictParts::default();
        for id in spec.statement_ids().filter(|_| source.notation() == Notation::Spectra) {
            let statement = spec.statement(id);
            let Role::Guarantee { mut promise, .. } = statement.role else { continue };
            if promise == statement.formula {
                continue;
            }
            if let Node::Binary(BinaryOp::Implies, start, owed) = spec.formulas.node(promise) {
                (parts.start, promise) = (Some(start), owed);
            }
            let mut owed = Owed::default();
            // Spectra has no `W` of its own.
            for conjunct in conjuncts(&spec.formulas, promise) {
                match spec.formulas.node(conjunct) {
                    Node::Binary(BinaryOp::WeakUntil, transition, broken) => {
                        let Node::Unary(UnaryOp::Not, kept) = spec.formulas.node(broken) else {
                            return StrictParts::default();
                        };
                        owed.transitions.push(transition);
                        (parts.broken, parts.kept) = (Some(broken), Some(kept));
                    }
                    _ => owed.initial.push(conjunct),
                }
            }
            parts.guarantees.push((id, owed));
        }
        parts
    }

    pub(super) fn owed(&self, guarantee: StatementId) -> Option<&Owed> {
        let at = self.guarantees.binary_search_by_key(&guarantee, |it| it.0).ok()?;
        Some(&self.guarantees[at].1)
    }

    /// `spec` with the same contract, in which one guarantee makes all these promises.
    pub(super) fn merged(&self, spec: &Spec) -> Spec {
        let mut merged = spec.clone();
        let (formulas, all) = (&mut merged.formulas, || self.guarantees.iter().map(|it| &it.1));
        let mut owed = Vec::from_iter(all().flat_map(|it| &it.initial).copied());
        if let Some(broken) = self.broken {
            let kept = formulas.all(all().flat_map(|it| &it.transitions).copied());
            owed.push(formulas.binary(BinaryOp::WeakUntil, kept, broken));
        }
        let owed = formulas.all(owed);
        let whole = self.start.map_or(owed, |start| formulas.implication(start, owed));
        // The others become assumptions that no scope has, and so drop out of the contract.
        for (at, (id, _)) in self.guarantees.iter().enumerate() {
            match &mut merged.statements[id.index()].role {
                Role::Guarantee { promise, .. } if at == 0 => *promise = whole,
                role => *role = Role::Assumption,
            }
        }
        merged
    }
}

/// The operands of a run of `&` that groups to the left, or else `formula` alone.
pub(super) fn conjuncts(formulas: &Formulas, mut formula: FormulaId) -> Vec<FormulaId> {
    let mut found = Vec::new();
    while let Node::Binary(BinaryOp::And, rest, last) = formulas.node(formula) {
        found.push(last);
        formula = rest;
    }
    found.push(formula);
    found.reverse();
    found
}

//! Assumptions that a spec lacks, and the spec that its text would read as with them.

use serde::{Deserialize, Serialize};

use crate::{
    BinaryOp, Formula, FormulaId, Formulas, Node, Notation, Role, ScopeId, Spec, Statement,
    StatementId, UnaryOp,
};

/// When the condition of an [`Assumption`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum AssumptionKind {
    /// At step 0. The condition reads only inputs.
    Initial,
    /// Again and again: `G F φ`.
    Justice,
    /// At every step. The condition reads the next inputs, and no next output: `G(φ -> X ψ)`.
    Transition,
    /// At every step. The condition reads only the present inputs.
    Invariant,
}

/// An assumption that is not part of the spec.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assumption {
    pub kind: AssumptionKind,
    pub condition: Formula,
}

impl Assumption {
    /// The whole statement, in another arena.
    pub fn copy_to(&self, formulas: &mut Formulas) -> FormulaId {
        let condition = self.condition.copy_to(formulas);
        match self.kind {
            AssumptionKind::Initial => condition,
            AssumptionKind::Justice => {
                let eventually = formulas.unary(UnaryOp::Finally, condition);
                formulas.unary(UnaryOp::Globally, eventually)
            }
            AssumptionKind::Transition | AssumptionKind::Invariant => {
                formulas.unary(UnaryOp::Globally, condition)
            }
        }
    }
}

impl Spec {
    /// The spec with `added` as its last statements. Each guarantee relies on them as far as the
    /// spec's language lets it.
    pub fn assuming(&self, added: &[Assumption]) -> Spec {
        let mut spec = self.clone();
        for assumption in added {
            let id = StatementId::new(spec.statements.len());
            let formula = assumption.copy_to(&mut spec.formulas);
            spec.statements.push(Statement { role: Role::Assumption, formula });
            for (index, scope) in spec.scopes.iter_mut().enumerate() {
                let takes_any_kind = self.initial_scope != Some(ScopeId::new(index));
                if takes_any_kind || assumption.kind == AssumptionKind::Initial {
                    scope.push(id);
                }
            }
            if matches!(assumption.kind, AssumptionKind::Transition | AssumptionKind::Invariant) {
                spec.relax_strict_promises(assumption);
            }
        }
        spec
    }

    /// Ends the promise of each strict guarantee where `assumption` breaks.
    fn relax_strict_promises(&mut self, assumption: &Assumption) {
        let (is_spectra, formulas) = (self.notation() == Notation::Spectra, &mut self.formulas);
        let condition = assumption.condition.copy_to(formulas);
        // Spectra reads an invariant as a condition on step 0, and one on each next step.
        let is_split = is_spectra && assumption.kind == AssumptionKind::Invariant;
        let kept = if is_split { formulas.unary(UnaryOp::Next, condition) } else { condition };
        for id in &self.strict {
            let Role::Guarantee { promise, .. } = &mut self.statements[id.index()].role else {
                continue;
            };
            let (mut premises, owed) = match formulas.node(*promise) {
                Node::Binary(BinaryOp::Implies, premise, owed) => (vec![premise], owed),
                _ => (Vec::new(), *promise),
            };
            premises.extend(is_split.then_some(condition));
            let parts = formulas.operands_of(BinaryOp::And, owed).into_iter();
            let parts = Vec::from_iter(parts.map(|it| relaxed(formulas, it, kept, is_spectra)));
            let [premise, owed] = [premises, parts].map(|it| formulas.all(it));
            *promise = formulas.implication(premise, owed);
        }
    }
}

/// One conjunct of a strict promise, owed only as long as `kept` holds too.
fn relaxed(
    formulas: &mut Formulas,
    part: FormulaId,
    kept: FormulaId,
    is_spectra: bool,
) -> FormulaId {
    let until_broken = |formulas: &mut Formulas, rule, kept| {
        let broken = formulas.unary(UnaryOp::Not, kept);
        formulas.binary(BinaryOp::WeakUntil, rule, broken)
    };
    match formulas.node(part) {
        Node::Binary(BinaryOp::WeakUntil, rule, broken) => {
            let kept_so_far = formulas.negation(broken);
            let both = formulas.binary(BinaryOp::And, kept_so_far, kept);
            until_broken(formulas, rule, both)
        }
        // The text may have `G` or `alw` here. This is the promise of `alw`, which asks for more.
        Node::Unary(UnaryOp::Globally, rule) if is_spectra && !formulas.has_future(rule) => {
            let next = formulas.unary(UnaryOp::Next, rule);
            let later = until_broken(formulas, next, kept);
            formulas.binary(BinaryOp::And, rule, later)
        }
        Node::Unary(UnaryOp::Globally, rule) => until_broken(formulas, rule, kept),
        _ => part,
    }
}

//! Implication that the shapes of two formulas show.
//!
//! A strict promise has all safety assumptions in it, so an edit of one changes every promise. These few
//! rules show that a promise has only become weaker, where assumptions were added or moved.

use ltlskel_bdd::budget;
use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, UnaryOp};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Implications(FxHashMap<(FormulaId, FormulaId), bool>);

impl Implications {
    /// Whether `a` is seen to imply `b` at every step. `false` proves nothing.
    pub(super) fn holds(&mut self, formulas: &Formulas, a: FormulaId, b: FormulaId) -> bool {
        if a == b {
            return true;
        }
        if let Some(&known) = self.0.get(&(a, b)) {
            return known;
        }
        budget::spend(1);
        let found = self.follows_by_rule(formulas, a, b);
        self.0.insert((a, b), found);
        found
    }

    fn follows_by_rule(&mut self, formulas: &Formulas, a: FormulaId, b: FormulaId) -> bool {
        use BinaryOp::{And, Implies, WeakUntil};
        use Node::{Binary, Constant, Unary};
        let mut holds = |a, b| self.holds(formulas, a, b);
        match (formulas.node(a), formulas.node(b)) {
            (_, Constant(true)) => true,
            (_, Binary(And, c, d)) => holds(a, d) && holds(a, c),
            (Binary(Implies, p, q), Binary(Implies, r, s)) => holds(q, s) && holds(r, p),
            (_, Binary(Implies, _, d)) if holds(a, d) => true,
            (Binary(And, c, d), _) => holds(d, b) || holds(c, b),
            (Unary(UnaryOp::Not, c), Unary(UnaryOp::Not, d)) => holds(d, c),
            (Binary(WeakUntil, p, q), Binary(WeakUntil, r, s)) => p == r && holds(q, s),
            _ => false,
        }
    }
}

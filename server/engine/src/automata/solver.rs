//! A SAT solver under the budget.

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};
use ltlskel_bdd::budget;
use ltlskel_model::{Valuation, Value};

use crate::automata::coding::Code;

/// The solver asks before each decision whether to stop, which is where the budget unwinds it.
struct Metered;

impl Callbacks for Metered {
    fn stop(&self) -> bool {
        budget::spend(8);
        false
    }
}

pub(crate) struct Solver(batsat::Solver<Metered>);

impl Solver {
    pub(crate) fn new() -> Self {
        Solver(batsat::Solver::new(SolverOpts::default(), Metered))
    }

    pub(crate) fn fresh(&mut self) -> Lit {
        Lit::new(self.0.new_var_default(), true)
    }

    pub(crate) fn several(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// Variables that the solver tries false first, so that its models are nearly the least ones.
    pub(crate) fn signals(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| Lit::new(self.0.new_var(lbool::FALSE, true), true)).collect()
    }

    pub(crate) fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        budget::spend(4);
        self.0.add_clause_reuse(&mut literals.into_iter().collect());
    }

    /// Where `condition` holds, each of `a` equals its partner in `b`.
    pub(crate) fn equal_if(&mut self, condition: Lit, a: &[Lit], b: &[Lit]) {
        for (&a, &b) in a.iter().zip(b) {
            self.clause([!condition, a, !b]);
            self.clause([!condition, !a, b]);
        }
    }

    /// Where `condition` holds, the number `a` is less than `b`. Both start with their highest bit.
    pub(crate) fn less_if(&mut self, mut condition: Lit, a: &[Lit], b: &[Lit]) {
        let (Some((&last_a, a)), Some((&last_b, b))) = (a.split_last(), b.split_last()) else {
            return self.clause([!condition]);
        };
        for (&a, &b) in a.iter().zip(b) {
            // This bit of `a` is not the greater one, and unless it is the lesser, the rest decides.
            let rest = self.fresh();
            self.clause([!condition, !a, b]);
            self.clause([!condition, !a, rest]);
            self.clause([!condition, b, rest]);
            condition = rest;
        }
        self.clause([!condition, !last_a]);
        self.clause([!condition, last_b]);
    }

    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> bool {
        self.0.solve_limited(assumptions) == lbool::TRUE
    }

    /// Like `solve`, but the model also satisfies many of `wishes`, the earlier ones by preference.
    ///
    /// A refutation is far cheaper than a model here. So it starts with all wishes, and gives up the
    /// last one of each unsat core.
    pub(crate) fn solve_with_wishes(&mut self, assumptions: &[Lit], mut wishes: Vec<Lit>) -> bool {
        while !self.solve(&[assumptions, &wishes].concat()) {
            let is_blamed = |wish: &Lit| self.0.unsat_core_contains_var(wish.var());
            let Some(last) = wishes.iter().rposition(is_blamed) else { return false };
            wishes.remove(last);
        }
        true
    }

    /// In the model of the latest call of `solve`.
    pub(crate) fn value(&self, literal: Lit) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }

    /// The values of the signals with these `codes`, whose bits are `literals`.
    pub(crate) fn values(&self, literals: &[Lit], codes: &[Code]) -> Valuation {
        let bits = |code: &Code| literals[code.bits.clone()].iter().map(|&it| self.value(it));
        codes.iter().map(|code| Value::decode(bits(code), code.ty.last())).collect()
    }
}

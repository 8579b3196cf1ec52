//! Finds inputs that satisfy conditions, with the SAT solver batsat.
//!
//! The clauses are Plaisted and Greenbaum's form of the Tseitin encoding: negation stands only on
//! inputs, so it is enough that the variable of each subformula implies that subformula.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use ltlskel_model::{Condition, Valuation};

/// Values for `inputs` inputs that satisfy all `conditions`, with no input true that need not be.
pub fn satisfy(conditions: &[&Condition], inputs: usize) -> Option<Valuation> {
    let mut solver = Solver::new(inputs);
    conditions.iter().for_each(|condition| solver.require(condition));
    let mut values = solver.solve()?;
    for input in (0..inputs).rev() {
        if std::mem::take(&mut values[input]) {
            values[input] = !conditions.iter().all(|condition| condition.holds(&values));
        }
    }
    Some(values)
}

/// A growing conjunction of conditions.
pub(crate) struct Solver {
    solver: BasicSolver,
    inputs: Vec<Lit>,
}

impl Solver {
    pub(crate) fn new(inputs: usize) -> Self {
        let mut solver = BasicSolver::default();
        Solver { inputs: (0..inputs).map(|_| fresh(&mut solver)).collect(), solver }
    }

    pub(crate) fn require(&mut self, condition: &Condition) {
        let holds = encode(condition, &self.inputs, &mut self.solver);
        self.solver.add_clause_reuse(&mut vec![holds]);
    }

    /// Inputs that satisfy all that is required.
    pub(crate) fn solve(&mut self) -> Option<Valuation> {
        let is_solved = self.solver.solve_limited(&[]) == lbool::TRUE;
        let value = |&input: &Lit| self.solver.value_lit(input) == lbool::TRUE;
        is_solved.then(|| self.inputs.iter().map(value).collect())
    }
}

fn fresh(solver: &mut BasicSolver) -> Lit {
    Lit::new(solver.new_var_default(), true)
}

fn encode(condition: &Condition, inputs: &[Lit], solver: &mut BasicSolver) -> Lit {
    let (parts, all) = match condition {
        Condition::Is(input, true) => return inputs[input.index()],
        Condition::Is(input, false) => return !inputs[input.index()],
        Condition::Constant(value) => (&[][..], *value),
        Condition::All(parts) => (&parts[..], true),
        Condition::Any(parts) => (&parts[..], false),
    };
    let whole = fresh(solver);
    let mut parts: Vec<_> = parts.iter().map(|part| encode(part, inputs, solver)).collect();
    if all {
        for part in parts {
            solver.add_clause_reuse(&mut vec![!whole, part]);
        }
    } else {
        parts.push(!whole);
        solver.add_clause_reuse(&mut parts);
    }
    whole
}

//! Finds inputs that satisfy conditions, with the SAT solver batsat.
//!
//! The clauses are Plaisted and Greenbaum's form of the Tseitin encoding: negation stands only on
//! the bits of inputs, so it is enough that the variable of each subformula implies that subformula.

use std::collections::BTreeSet;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use ltlskel_model::{Condition, ConditionToken, Valuation, Value, Variable};

/// Values for `inputs` that satisfy all `conditions`. Each in turn is made as small as it can be.
pub fn satisfy(conditions: &[&Condition], inputs: &[Variable]) -> Option<Valuation> {
    let mut solver = Solver::new(inputs);
    // The least value that will do is the first of its type, or starts an interval of a literal.
    let mut candidates = vec![BTreeSet::from([Value(0)]); inputs.len()];
    for condition in conditions {
        solver.require(condition);
        condition.for_each_token(&mut |token| {
            if let ConditionToken::Literal(input, values) = token {
                candidates[input.index()].extend(values.intervals().iter().map(|it| it.0));
            }
        });
    }
    let mut values = solver.solve()?;
    for input in (0..inputs.len()).rev() {
        let found = values[input];
        let least = candidates[input].range(..found).find(|&&candidate| {
            values[input] = candidate;
            conditions.iter().all(|condition| condition.holds(&values))
        });
        values[input] = least.copied().unwrap_or(found);
    }
    Some(values)
}

/// A growing conjunction of conditions.
pub(crate) struct Solver {
    solver: BasicSolver,
    /// For each input its bits, the most significant first, and the last value of its type.
    inputs: Vec<(Vec<Lit>, Value)>,
}

impl Solver {
    pub(crate) fn new(inputs: &[Variable]) -> Self {
        let mut solver = BasicSolver::default();
        let mut bits = |last: Value| (0..last.width()).map(|_| fresh(&mut solver)).collect();
        let inputs = inputs.iter().map(|it| (bits(it.ty.last()), it.ty.last())).collect();
        Solver { inputs, solver }
    }

    pub(crate) fn require(&mut self, condition: &Condition) {
        let holds = self.encode(condition);
        self.solver.add_clause_reuse(&mut vec![holds]);
    }

    /// Inputs that satisfy all that is required.
    pub(crate) fn solve(&mut self) -> Option<Valuation> {
        let is_solved = self.solver.solve_limited(&[]) == lbool::TRUE;
        let is_set = |&bit: &Lit| self.solver.value_lit(bit) == lbool::TRUE;
        let value =
            |(bits, last): &(Vec<Lit>, Value)| Value::decode(bits.iter().map(is_set), *last);
        is_solved.then(|| self.inputs.iter().map(value).collect())
    }

    fn encode(&mut self, condition: &Condition) -> Lit {
        match condition {
            Condition::Is(input, values) => {
                let bits = self.inputs[input.index()].0.clone();
                let literal = |(&bit, &value): (&Lit, &bool)| if value { bit } else { !bit };
                let cube =
                    |prefix: &Vec<bool>| Vec::from_iter(bits.iter().zip(prefix).map(literal));
                let cubes = Vec::from_iter(values.code_prefixes().iter().map(cube));
                if let [cube] = &cubes[..]
                    && let [literal] = cube[..]
                {
                    return literal;
                }
                self.gate(false, &cubes, |solver, cube| {
                    solver.gate(true, cube, |_, &literal| literal)
                })
            }
            Condition::Constant(value) => self.gate(*value, &[], Self::encode),
            Condition::All(parts) => self.gate(true, parts, Self::encode),
            Condition::Any(parts) => self.gate(false, parts, Self::encode),
        }
    }

    /// A variable that implies the conjunction of `parts`, or else their disjunction.
    fn gate<T>(
        &mut self,
        is_conjunction: bool,
        parts: &[T],
        encode: fn(&mut Self, &T) -> Lit,
    ) -> Lit {
        let whole = fresh(&mut self.solver);
        let mut parts: Vec<Lit> = parts.iter().map(|part| encode(self, part)).collect();
        if is_conjunction {
            for part in parts {
                self.solver.add_clause_reuse(&mut vec![!whole, part]);
            }
        } else {
            parts.push(!whole);
            self.solver.add_clause_reuse(&mut parts);
        }
        whole
    }
}

fn fresh(solver: &mut BasicSolver) -> Lit {
    Lit::new(solver.new_var_default(), true)
}

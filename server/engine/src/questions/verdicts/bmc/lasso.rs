//! A shortest accepted lasso, on one copy of the tableau.

use ltlskel_model::{Letter, Trace};

use super::unrolling::{Frame, Path};
use crate::automata::solver::Solver;
use crate::automata::tableau::Tableau;

/// Up to this length each one is tried, and after it the length grows by a quarter.
const SHORT: usize = 16;

/// `None` where all paths end. If some never do and none is accepting, it runs until it is stopped.
pub(crate) fn lasso(tableau: &Tableau) -> Option<Trace<Letter>> {
    let mut solver = Solver::new();
    let mut path = Path::initial(&mut solver, tableau);
    loop {
        let length = path.frames.len();
        for _ in 0..if length < SHORT { 1 } else { length / 4 } {
            path.extend(&mut solver);
        }
        let closed = solver.fresh();
        path.close_if(&mut solver, closed);
        if solver.solve(&[closed]) {
            break;
        }
        solver.clause([!closed]);
        if !solver.solve(&[]) {
            return None;
        }
    }
    let letter = |frame: &Frame| Letter {
        inputs: solver.values(&frame.inputs, &tableau.coding.inputs),
        outputs: solver.values(&frame.outputs, &tableau.coding.outputs),
    };
    let mut steps = Vec::from_iter(path.frames.iter().map(letter));
    let cycle = steps.split_off(path.cycle_start(&solver));
    Some(Trace { steps, cycle })
}

//! Paths of a tableau, unrolled into clauses.

use batsat::Lit;
use ltlskel_model::Signal;

use crate::automata::solver::Solver;
use crate::automata::tableau::{Gate, Pin, Tableau, Wire};
use crate::automata::tables::Numbering;

pub(super) struct Frame {
    pub(super) inputs: Vec<Lit>,
    pub(super) outputs: Vec<Lit>,
    /// The lasso's cycle starts here or earlier.
    in_cycle: Lit,
    /// For each fairness wire: it held in the cycle, here or earlier.
    met: Vec<Lit>,
}

/// A path that can be made longer, and be required to close into an accepting lasso.
pub(super) struct Path<'a> {
    pub(super) tableau: &'a Tableau,
    pub(super) frames: Vec<Frame>,
    /// The state after the last frame.
    state: Vec<Lit>,
    /// The state in which the cycle starts.
    anchor: Vec<Lit>,
}

impl<'a> Path<'a> {
    /// A path of no steps, from any state.
    pub(super) fn anywhere(solver: &mut Solver, tableau: &'a Tableau) -> Self {
        let [state, anchor] = [(); 2].map(|()| solver.several(tableau.slots.len()));
        Path { tableau, frames: Vec::new(), state, anchor }
    }

    pub(super) fn initial(solver: &mut Solver, tableau: &'a Tableau) -> Self {
        let path = Path::anywhere(solver, tableau);
        for (slot, &literal) in tableau.slots.iter().zip(&path.state) {
            if let Some(value) = slot.initial {
                solver.clause([if value { literal } else { !literal }]);
            }
        }
        path
    }

    pub(super) fn extend(&mut self, solver: &mut Solver) {
        let tableau = self.tableau;
        let mut step = Step {
            gates: tableau.circuit.gates(),
            inputs: solver.signals(tableau.inputs),
            outputs: solver.signals(tableau.outputs),
            current: &self.state,
            next: solver.several(tableau.slots.len()),
            wires: vec![None; tableau.circuit.gates().len() * 2],
        };
        for &rule in &tableau.rules {
            step.require(solver, None, rule);
        }
        let (starts_cycle, in_cycle) = (solver.fresh(), solver.fresh());
        let before = self.frames.last();
        solver.equal_if(starts_cycle, &self.state, &self.anchor);
        solver.clause(
            [!in_cycle, starts_cycle].into_iter().chain(before.map(|frame| frame.in_cycle)),
        );
        let mut met = Vec::new();
        for (index, &wire) in tableau.fairness.iter().enumerate() {
            let (so_far, earlier) = (solver.fresh(), before.map(|frame| frame.met[index]));
            for needed in [in_cycle, step.implying(solver, wire)] {
                solver.clause([!so_far, needed].into_iter().chain(earlier));
            }
            met.push(so_far);
        }
        let Step { inputs, outputs, next, .. } = step;
        self.frames.push(Frame { inputs, outputs, in_cycle, met });
        self.state = next;
    }

    /// The step at which the cycle starts in the solver's model, in which the path is closed.
    pub(super) fn cycle_start(&self, solver: &Solver) -> usize {
        let first = self.frames.iter().position(|frame| solver.value(frame.in_cycle));
        first.expect("the last frame of a closed path is in its cycle")
    }

    /// Where `closed` holds, the frames so far are an accepting lasso. There must be some.
    pub(super) fn close_if(&self, solver: &mut Solver, closed: Lit) {
        solver.equal_if(closed, &self.state, &self.anchor);
        let last = &self.frames[self.frames.len() - 1];
        for &needed in last.met.iter().chain([&last.in_cycle]) {
            solver.clause([!closed, needed]);
        }
    }
}

/// The clauses of one step, in the Plaisted-Greenbaum encoding: a wire is only ever required, so
/// its literal need only imply it.
struct Step<'a> {
    gates: &'a Numbering<Gate>,
    inputs: Vec<Lit>,
    outputs: Vec<Lit>,
    current: &'a [Lit],
    next: Vec<Lit>,
    wires: Vec<Option<Lit>>,
}

impl Step<'_> {
    fn implying(&mut self, solver: &mut Solver, wire: Wire) -> Lit {
        let index = wire.gate() * 2 + usize::from(wire.is_negated());
        if let Gate::Pin(pin) = self.gates[wire.gate()] {
            let literal = match pin {
                Pin::Signal(Signal::Input(input)) => self.inputs[input.index()],
                Pin::Signal(Signal::Output(output)) => self.outputs[output.index()],
                Pin::Current(slot) => self.current[slot.0],
                Pin::Next(slot) => self.next[slot.0],
            };
            return if wire.is_negated() { !literal } else { literal };
        }
        if let Some(literal) = self.wires[index] {
            return literal;
        }
        let literal = solver.fresh();
        self.require(solver, Some(literal), wire);
        self.wires[index] = Some(literal);
        literal
    }

    fn require(&mut self, solver: &mut Solver, condition: Option<Lit>, wire: Wire) {
        let excuse = condition.map(|condition| !condition);
        let gates = self.gates;
        let alternatives: Vec<Lit> = match &gates[wire.gate()] {
            Gate::Pin(_) => vec![self.implying(solver, wire)],
            Gate::All(parts) if wire.is_negated() => {
                parts.iter().map(|&part| self.implying(solver, !part)).collect()
            }
            Gate::All(parts) => {
                for &part in parts {
                    let part = self.implying(solver, part);
                    solver.clause(excuse.into_iter().chain([part]));
                }
                return;
            }
        };
        solver.clause(alternatives.into_iter().chain(excuse));
    }
}

//! Verdicts by bounded model checking and k-induction: a SAT solver on two copies of the tableau,
//! unrolled for some steps.
//!
//! An output *is* open at a step if two accepting lassos with the same inputs so far differ in it
//! there. It is *not* if no two finite paths do. Where paths exist and lassos do not, the unrolling
//! grows; an output for which that never ends is left to the BDDs. k-induction proves an output
//! fixed.
//!
//! Biere, Cimatti, Clarke and Zhu, "Symbolic Model Checking without BDDs", 1999. Sheeran, Singh and
//! Stålmarck, "Checking Safety Properties Using Induction and a SAT-Solver", 2000.

mod lasso;
mod unrolling;

use batsat::Lit;
use ltlskel_model::{InputId, Letter, OutputId, Signal, Timing, Valuation, Verdict, Witness};

use crate::automata::solver::Solver;
use crate::automata::tableau::Tableau;
use crate::questions::verdicts::Findings;
use crate::schedule::limits::{FIRST_LOOKAHEAD, LAST_LOOKAHEAD};
pub(crate) use lasso::lasso;
use unrolling::{Frame, Path};

/// Settles what it can. It may run until it is stopped.
pub(crate) fn search(tableau: &Tableau, timing: Timing, findings: &Findings) {
    let mut pair = PathPair::new(tableau, timing, Path::initial);
    if let Some(length) = findings.missing_history() {
        match pair.find_lassos(length.saturating_sub(1), &[]) {
            Lassos::Found => findings.set_history(Some(pair.least_history(length))),
            Lassos::Impossible => return findings.set_history(None),
            Lassos::Undecided => return,
        }
    }
    // All verdicts are found first, and only then are their witnesses made canonical.
    let mut open = find_verdicts(tableau, &mut pair, findings);
    while let Some((output, runs)) = open.pop() {
        if !findings.unsettled().contains(&output) {
            continue;
        }
        let Some(runs) = pair.least_runs(output, runs) else { continue };
        findings.settle(output, Verdict::Open(Witness::new(runs.clone(), true)));
        // These runs have few true inputs, so they are a good start for any output that they part in.
        for (other, start) in open.iter_mut().filter(|(_, start)| start[0].len() == runs[0].len()) {
            if let Some(runs) = parting_in(*other, &runs) {
                *start = runs;
            }
        }
    }
}

/// Whether there are two accepted words with some property.
#[derive(PartialEq, Eq)]
enum Lassos {
    /// The solver holds them as its model.
    Found,
    Impossible,
    /// The longest unrolling has only finite paths, and the solver holds two as its model.
    Undecided,
}

/// The starts of two runs.
type RunPair = [Vec<Letter>; 2];

/// `runs` with the one first in which `output` ends lower; `None` where it ends the same in both.
fn parting_in(output: OutputId, runs: &RunPair) -> Option<RunPair> {
    let last = |run: &Vec<Letter>| run[run.len() - 1].outputs[output.index()];
    let first = usize::from(last(&runs[0]) > last(&runs[1]));
    (last(&runs[0]) != last(&runs[1])).then(|| [runs[first].clone(), runs[1 - first].clone()])
}

/// Reports verdicts with whichever witnesses the solver finds, and returns the outputs that it found
/// to be open, each with the runs that show it.
fn find_verdicts(
    tableau: &Tableau,
    pair: &mut PathPair,
    findings: &Findings,
) -> Vec<(OutputId, RunPair)> {
    let mut induction = PathPair::new(tableau, pair.timing, Path::anywhere);
    // These have one value at every step so far. Those proved fixed stay: they help the induction.
    let mut agreeing = findings.not_open();
    let (mut open, mut step) = (Vec::new(), 0);
    loop {
        let unsettled = findings.unsettled();
        if !agreeing.iter().any(|output| unsettled.contains(output)) {
            return open;
        }
        let question = pair.differ(step, &agreeing);
        match pair.find_lassos(step, &question) {
            Lassos::Found => {
                let runs = pair.runs(step);
                agreeing.retain(|&output| {
                    let Some(runs) = parting_in(output, &runs) else { return true };
                    findings.settle(output, Verdict::Open(Witness::new(runs.clone(), false)));
                    open.push((output, runs));
                    false
                });
            }
            Lassos::Impossible => {
                step += 1;
                if step.is_power_of_two() {
                    for output in induction.k_induction(step, agreeing.clone()) {
                        findings.settle(output, Verdict::Fixed);
                    }
                }
            }
            Lassos::Undecided => agreeing.retain(|&output| !pair.model_differs(step, output)),
        }
    }
}

/// One bit of a signal at one step of one of the two runs.
struct Bit {
    run: usize,
    step: usize,
    signal: Signal,
    significance: u32,
    literal: Lit,
}

/// Two paths in one solver.
struct PathPair<'a> {
    solver: Solver,
    timing: Timing,
    paths: [Path<'a>; 2],
    /// For each step: both paths have the same inputs there.
    same_inputs: Vec<Lit>,
    /// Both paths, at their present length, are accepting lassos.
    closed: Lit,
}

impl<'a> PathPair<'a> {
    fn new(
        tableau: &'a Tableau,
        timing: Timing,
        start: fn(&mut Solver, &'a Tableau) -> Path<'a>,
    ) -> Self {
        let mut solver = Solver::new();
        let paths = [(); 2].map(|()| start(&mut solver, tableau));
        PathPair { closed: solver.fresh(), solver, timing, paths, same_inputs: Vec::new() }
    }

    fn grow_to(&mut self, length: usize) {
        if length <= self.same_inputs.len() {
            return;
        }
        for step in self.same_inputs.len()..length {
            for path in &mut self.paths {
                path.extend(&mut self.solver);
            }
            let (same, [a, b]) = (self.solver.fresh(), &self.paths);
            self.solver.equal_if(same, &a.frames[step].inputs, &b.frames[step].inputs);
            self.same_inputs.push(same);
        }
        self.solver.clause([!self.closed]);
        self.closed = self.solver.fresh();
        for path in &self.paths {
            path.close_if(&mut self.solver, self.closed);
        }
    }

    /// The bits of `output` in each path.
    fn output(&self, step: usize, output: OutputId) -> [Vec<Lit>; 2] {
        let bits = &self.paths[0].tableau.coding.outputs[output.index()].bits;
        self.paths.each_ref().map(|path| path.frames[step].outputs[bits.clone()].to_vec())
    }

    /// Assumptions: the inputs that matter at `step` are the same, and one of `outputs` is not.
    fn differ(&mut self, step: usize, outputs: &[OutputId]) -> Vec<Lit> {
        self.grow_to(step + FIRST_LOOKAHEAD);
        let some = self.solver.fresh();
        let mut cases = vec![!some];
        for &output in outputs {
            // The paths can swap roles, so the first is taken to have the lesser value.
            let (case, [a, b]) = (self.solver.fresh(), self.output(step, output));
            self.solver.less_if(case, &a, &b);
            cases.push(case);
        }
        self.solver.clause(cases);
        let seen = step + usize::from(self.timing == Timing::Mealy);
        self.same_inputs[..seen].iter().copied().chain([some]).collect()
    }

    fn model_differs(&self, step: usize, output: OutputId) -> bool {
        let [a, b] = self.output(step, output);
        a.into_iter().zip(b).any(|(a, b)| self.solver.value(a) != self.solver.value(b))
    }

    /// Looks for two accepted words that satisfy `assumptions`, which speak of no step past `step`.
    fn find_lassos(&mut self, step: usize, assumptions: &[Lit]) -> Lassos {
        self.grow_to(step + FIRST_LOOKAHEAD);
        loop {
            if !self.solver.solve(assumptions) {
                return Lassos::Impossible;
            }
            let lookahead = self.same_inputs.len() - step;
            if self.solver.solve(&[assumptions, &[self.closed]].concat()) {
                return Lassos::Found;
            }
            if lookahead >= LAST_LOOKAHEAD {
                let has_paths = self.solver.solve(assumptions);
                return if has_paths { Lassos::Undecided } else { Lassos::Impossible };
            }
            self.grow_to(step + lookahead + lookahead.div_ceil(2));
        }
    }

    /// The model's two runs, up to `step`.
    fn runs(&self, step: usize) -> RunPair {
        let coding = &self.paths[0].tableau.coding;
        let letter = |frame: &Frame| Letter {
            inputs: self.solver.values(&frame.inputs, &coding.inputs),
            outputs: self.solver.values(&frame.outputs, &coding.outputs),
        };
        self.paths.each_ref().map(|path| path.frames[..=step].iter().map(letter).collect())
    }

    /// The least inputs for the first `length` steps of a run. The solver must hold a run as its
    /// model. Where the unrolling is too short to tell whether an input can be false, it stays true.
    fn least_history(&mut self, length: usize) -> Vec<Valuation> {
        let Some(last) = length.checked_sub(1) else { return Vec::new() };
        let order = Vec::from_iter((0..length).flat_map(|step| self.inputs(0, step)));
        let ([run, _], _) = self.minimise(self.runs(last), &order, Vec::new());
        run.into_iter().map(|letter| letter.inputs).collect()
    }

    /// The runs of the canonical witness, from those of any shortest one. `None` where the
    /// unrolling is too short to tell.
    fn least_runs(&mut self, output: OutputId, start: RunPair) -> Option<RunPair> {
        let last = start[0].len() - 1;
        let shared = last + usize::from(self.timing == Timing::Mealy);
        let mut order = Vec::from_iter((0..shared).rev().flat_map(|step| self.inputs(0, step)));
        for run in 0..2 {
            if self.timing == Timing::Moore {
                order.extend(self.inputs(run, last));
            }
            if start[0][0].outputs.len() <= Witness::MAX_CANONICAL_OUTPUTS {
                order.extend((0..=last).rev().flat_map(|step| self.outputs(run, step)));
            }
        }
        let question = self.differ(last, &[output]);
        let (runs, is_least) = self.minimise(start, &order, question);
        is_least.then_some(runs)
    }

    fn inputs(&self, run: usize, step: usize) -> impl Iterator<Item = Bit> {
        self.bits(run, step).filter(|bit| matches!(bit.signal, Signal::Input(_)))
    }

    fn outputs(&self, run: usize, step: usize) -> impl Iterator<Item = Bit> {
        self.bits(run, step).filter(|bit| matches!(bit.signal, Signal::Output(_)))
    }

    fn bits(&self, run: usize, step: usize) -> impl Iterator<Item = Bit> {
        let (path, frame) = (&self.paths[run], &self.paths[run].frames[step]);
        let coding = &path.tableau.coding;
        let inputs = (0..).map(|id| Signal::Input(InputId(id))).zip(&coding.inputs);
        let outputs = (0..).map(|id| Signal::Output(OutputId(id))).zip(&coding.outputs);
        let bits = inputs
            .chain(outputs)
            .flat_map(|(signal, code)| (0..code.bits.len() as u32).rev().map(move |k| (signal, k)));
        let literals = bits.zip(frame.inputs.iter().chain(&frame.outputs));
        literals.map(move |((signal, significance), &literal)| Bit {
            run,
            step,
            signal,
            significance,
            literal,
        })
    }

    /// Makes each bit of `order` in turn false where it can be, among the runs that satisfy
    /// `assumptions` as `runs` do. Also tells whether that could be decided for every bit.
    fn minimise(
        &mut self,
        mut runs: RunPair,
        order: &[Bit],
        mut assumptions: Vec<Lit>,
    ) -> (RunPair, bool) {
        let (last, mut is_least) = (runs[0].len() - 1, true);
        for (index, bit) in order.iter().enumerate() {
            assumptions.push(!bit.literal);
            if !runs[bit.run][bit.step].value(bit.signal).bit(bit.significance) {
                continue;
            }
            let wishes = order[index + 1..].iter().map(|later| !later.literal).collect();
            let closed = [&assumptions[..], &[self.closed]].concat();
            if !self.solver.solve_with_wishes(&closed, wishes) {
                let lassos = self.find_lassos(last, &assumptions);
                if lassos != Lassos::Found {
                    is_least &= lassos == Lassos::Impossible;
                    assumptions.pop();
                    assumptions.push(bit.literal);
                    continue;
                }
            }
            runs = self.runs(last);
        }
        (runs, is_least)
    }

    /// The inductive step: the largest subset of `outputs` that agrees at step `k`
    /// of any two paths with the same inputs on which it agreed at all earlier steps.
    fn k_induction(&mut self, k: usize, mut outputs: Vec<OutputId>) -> Vec<OutputId> {
        while !outputs.is_empty() {
            let mut assumptions = self.differ(k, &outputs);
            let agreed = self.solver.fresh();
            for step in 0..k {
                for &output in &outputs {
                    let [a, b] = self.output(step, output);
                    self.solver.equal_if(agreed, &a, &b);
                }
            }
            assumptions.push(agreed);
            if !self.solver.solve(&assumptions) {
                break;
            }
            outputs.retain(|&output| !self.model_differs(k, output));
            self.solver.clause([!agreed]);
        }
        outputs
    }
}

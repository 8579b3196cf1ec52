//! Replays witnesses of conflicts and future dependence by two other routes: the lasso evaluator on
//! all short outputs, and the satisfiability of a formula with its inputs pinned.

use fastrand::Rng;
use ltlskel_model::{
    BinaryOp, Cube, FormulaId, InputId, Letter, OutputId, Role, Signal, Spec, Statement,
    StatementId, Trace, UnaryOp, Valuation,
};

use super::evaluate::{is_run, valuations};
use super::is_satisfiable;

pub(crate) type Inputs = Trace<Valuation>;

/// Some inputs that fit `course`.
pub(crate) fn instance(rng: &mut Rng, spec: &Spec, course: &Trace<Cube>) -> Inputs {
    let mut course = course.clone();
    if course.cycle.is_empty() {
        course.steps.extend(vec![Cube::new(); rng.usize(..3)]);
        course.cycle = vec![Cube::new(); rng.usize(1..=2)];
    }
    let mut fill = |cube: &Cube| {
        let mut values: Valuation = spec.inputs.iter().map(|_| rng.bool()).collect();
        cube.iter().for_each(|&(input, value)| values[input.index()] = value);
        values
    };
    let steps = course.steps.iter().map(&mut fill).collect();
    Trace { steps, cycle: course.cycle.iter().map(fill).collect() }
}

/// The spec whose runs satisfy the contract of the guarantees that `keep` accepts.
pub(crate) fn contract(spec: &Spec, keep: impl Fn(StatementId) -> bool) -> Spec {
    let statements = spec.statement_ids().map(|id| match *spec.statement(id) {
        statement if keep(id) => statement,
        // An assumption that is in no scope has no part in the contract.
        statement => Statement { role: Role::Assumption, ..statement },
    });
    let (formulas, formula) = Spec { statements: statements.collect(), ..spec.clone() }.contract();
    let statements = vec![Statement { role: Role::Assumption, formula }];
    Spec { formulas, statements, scopes: Vec::new(), ..spec.clone() }
}

pub(crate) fn with_value(spec: &Spec, output: OutputId, step: usize, value: bool) -> Spec {
    let mut spec = spec.clone();
    pin(&mut spec, Signal::Output(output), step, value);
    spec
}

/// The spec whose runs start with inputs that fit `steps`.
pub(crate) fn starting_with(spec: &Spec, steps: &[Cube]) -> Spec {
    let mut spec = spec.clone();
    for (step, cube) in steps.iter().enumerate() {
        cube.iter().for_each(|&(input, value)| pin(&mut spec, Signal::Input(input), step, value));
    }
    spec
}

pub(crate) fn cubes(valuations: &[Valuation]) -> Vec<Cube> {
    valuations.iter().map(|values| (0..).map(InputId).zip(values.clone()).collect()).collect()
}

/// Whether `spec` has a run with these inputs. The evaluator must not find one where there is none.
pub(crate) fn has_run(spec: &Spec, inputs: &Inputs) -> bool {
    let mut pinned = starting_with(spec, &cubes(&[&inputs.steps[..], &inputs.cycle].concat()));
    for input in spec.input_ids() {
        let now = pinned.formulas.signal(Signal::Input(input));
        let later = delayed(&mut pinned, now, inputs.cycle.len());
        let same = pinned.formulas.binary(BinaryOp::Iff, now, later);
        let periodic = pinned.formulas.unary(UnaryOp::Globally, same);
        require(&mut pinned, periodic, inputs.steps.len());
    }
    let has_run = is_satisfiable(&pinned);
    assert!(has_run || !has_short_run(spec, inputs), "the evaluator finds a run");
    has_run
}

/// Tries the outputs that have the shape of `inputs`: all of them, or a few hundred.
fn has_short_run(spec: &Spec, inputs: &Inputs) -> bool {
    let (width, start) = (spec.outputs.len(), inputs.steps.len());
    let bits = width * (start + inputs.cycle.len());
    let rng = &mut Rng::with_seed(0);
    let sample = |_| (0..bits).map(|_| rng.bool()).collect();
    let choices = if bits <= 8 { valuations(bits) } else { (0..256).map(sample).collect() };
    choices.iter().any(|bits: &Valuation| {
        let letter = |(step, outputs): (usize, &[bool])| Letter {
            inputs: inputs.at(step).clone(),
            outputs: outputs.to_vec(),
        };
        let mut steps: Vec<Letter> = bits.chunks(width).enumerate().map(letter).collect();
        let cycle = steps.split_off(start);
        is_run(spec, &Trace { steps, cycle })
    })
}

fn pin(spec: &mut Spec, signal: Signal, step: usize, value: bool) {
    let holds = spec.formulas.signal(signal);
    let literal = if value { holds } else { spec.formulas.unary(UnaryOp::Not, holds) };
    require(spec, literal, step);
}

fn require(spec: &mut Spec, formula: FormulaId, step: usize) {
    let formula = delayed(spec, formula, step);
    spec.statements.push(Statement { role: Role::Assumption, formula });
}

fn delayed(spec: &mut Spec, formula: FormulaId, steps: usize) -> FormulaId {
    (0..steps).fold(formula, |formula, _| spec.formulas.unary(UnaryOp::Next, formula))
}

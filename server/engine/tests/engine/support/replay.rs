//! Replays witnesses of conflicts and future dependence by two other routes: the lasso evaluator on
//! all short outputs, and the satisfiability of a formula with its inputs pinned.

use fastrand::Rng;
use ltlskel_model::{
    BinaryOp, Cube, FormulaId, Letter, OutputId, Role, Signal, Spec, Statement, StatementId, Trace,
    Type, UnaryOp, Valuation, Value, ValueSet, Variable,
};

use super::evaluate::{is_run, valuations, words};
use super::is_satisfiable;

pub(crate) type Inputs = Trace<Valuation>;

pub(crate) fn any_valuation(rng: &mut Rng, signals: &[Variable]) -> Valuation {
    signals.iter().map(|it| Value(rng.u32(..=it.ty.last().0))).collect()
}

/// Some inputs that fit `course`.
pub(crate) fn instance(rng: &mut Rng, spec: &Spec, course: &Trace<Cube>) -> Inputs {
    let mut course = course.clone();
    if course.cycle.is_empty() {
        course.steps.extend(vec![Cube::new(); rng.usize(..3)]);
        course.cycle = vec![Cube::new(); rng.usize(1..=2)];
    }
    let mut fill = |cube: &Cube| {
        let mut values: Valuation = any_valuation(rng, &spec.inputs);
        for (input, allowed) in cube {
            values[input.index()] = rng.choice(Vec::from_iter(allowed.values())).unwrap();
        }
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

pub(crate) fn with_value(spec: &Spec, output: OutputId, step: usize, value: Value) -> Spec {
    let mut spec = spec.clone();
    let values = spec.output(output).ty.single(value);
    pin(&mut spec, Signal::Output(output), step, &values);
    spec
}

/// The spec whose runs start with inputs that fit `steps`.
pub(crate) fn starting_with(spec: &Spec, steps: &[Cube]) -> Spec {
    let mut spec = spec.clone();
    for (step, cube) in steps.iter().enumerate() {
        cube.iter().for_each(|(input, values)| pin(&mut spec, Signal::Input(*input), step, values));
    }
    spec
}

pub(crate) fn cubes(spec: &Spec, valuations: &[Valuation]) -> Vec<Cube> {
    let cube = |values: &Valuation| {
        spec.input_ids().map(|id| (id, spec.input(id).ty.single(values[id.index()]))).collect()
    };
    valuations.iter().map(cube).collect()
}

/// Whether `spec` has a run with these inputs. The evaluator must not find one where there is none.
pub(crate) fn has_run(spec: &Spec, inputs: &Inputs) -> bool {
    let mut pinned =
        starting_with(spec, &cubes(spec, &[&inputs.steps[..], &inputs.cycle].concat()));
    let values = |input| Vec::from_iter(spec.input(input).ty.all().values().map(|it| (input, it)));
    for (input, value) in spec.input_ids().flat_map(values) {
        let now = is_in(&mut pinned, Signal::Input(input), &spec.input(input).ty.single(value));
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
    let (start, length) = (inputs.steps.len(), inputs.iter().count());
    let rng = &mut Rng::with_seed(0);
    let sample = |_| (0..length).map(|_| any_valuation(rng, &spec.outputs)).collect();
    let is_small = (valuations(&spec.outputs).len() as f64).powi(length as i32) <= 256.0;
    let choices =
        if is_small { words(&spec.outputs, length) } else { (0..256).map(sample).collect() };
    choices.into_iter().any(|outputs| {
        let letter = |(inputs, outputs)| Letter { inputs, outputs };
        let mut steps: Vec<Letter> = inputs.iter().cloned().zip(outputs).map(letter).collect();
        let cycle = steps.split_off(start);
        is_run(spec, &Trace { steps, cycle })
    })
}

/// Keeps the runs in which `signal` has one of `values` at `step`.
pub(crate) fn pin(spec: &mut Spec, signal: Signal, step: usize, values: &ValueSet) {
    let formula = is_in(spec, signal, values);
    require(spec, formula, step);
}

fn is_in(spec: &mut Spec, signal: Signal, values: &ValueSet) -> FormulaId {
    match spec.variable(signal).ty {
        Type::Boolean => spec.formulas.literal(signal, values.contains(Value::TRUE)),
        _ => spec.formulas.membership(signal, values),
    }
}

pub(crate) fn require(spec: &mut Spec, formula: FormulaId, step: usize) {
    let formula = delayed(spec, formula, step);
    spec.statements.push(Statement { role: Role::Assumption, formula });
}

fn delayed(spec: &mut Spec, formula: FormulaId, steps: usize) -> FormulaId {
    (0..steps).fold(formula, |formula, _| spec.formulas.unary(UnaryOp::Next, formula))
}

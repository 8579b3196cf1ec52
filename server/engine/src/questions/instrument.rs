//! Adds statements and fresh outputs to a spec, to turn one question into another.

use ltlskel_model::{
    BinaryOp, Formula, FormulaId, Formulas, InputId, Node, OutputId, Role, ScopeId, Signal, Spec,
    Statement, Timing, Type, UnaryOp, Value, ValueSet, Variable,
};

/// Keeps the runs that satisfy `formula`. Its role plays no part in that.
pub(crate) fn require(spec: &mut Spec, formula: FormulaId) {
    spec.statements.push(Statement { role: Role::Assumption, formula });
}

pub(crate) fn require_always(spec: &mut Spec, formula: FormulaId) {
    let always = spec.formulas.unary(UnaryOp::Globally, formula);
    require(spec, always);
}

pub(crate) fn with_guarantee(spec: &Spec, guarantee: &Formula, scope: ScopeId) -> Spec {
    let mut spec = spec.clone();
    let formula = guarantee.copy_to(&mut spec.formulas);
    spec.add_guarantee(scope, formula);
    spec
}

/// Adds a Boolean input.
pub(crate) fn fresh_input(spec: &mut Spec) -> FormulaId {
    spec.inputs.push(Variable::default());
    spec.formulas.signal(Signal::Input(InputId::new(spec.inputs.len() - 1)))
}

/// Adds a Boolean output.
pub(crate) fn fresh_output(spec: &mut Spec) -> (OutputId, FormulaId) {
    let output = OutputId::new(spec.outputs.len());
    spec.outputs.push(Variable::default());
    (output, spec.formulas.signal(Signal::Output(output)))
}

/// The bits of the value of `signal`, the most significant first. A Boolean is its own bit.
pub(crate) fn bits(spec: &mut Spec, signal: Signal) -> Vec<FormulaId> {
    match &spec.variable(signal).ty {
        Type::Boolean => vec![spec.formulas.signal(signal)],
        ty => {
            (0..ty.last().width()).rev().map(|k| spec.formulas.add(Node::Bit(signal, k))).collect()
        }
    }
}

/// The formula that `signal` has the value whose bits are `value`.
fn has_bits(spec: &mut Spec, signal: Signal, value: &[FormulaId]) -> FormulaId {
    let pairs = bits(spec, signal).into_iter().zip(value);
    let same =
        Vec::from_iter(pairs.map(|(own, &bit)| spec.formulas.binary(BinaryOp::Iff, own, bit)));
    spec.formulas.all(same)
}

/// Adds a *probe*: an output of type `ty` whose bits are those of `value` where `steps` holds, and
/// which has its least value elsewhere. Returns it with the formula that says so at one step.
pub(crate) fn probe(
    spec: &mut Spec,
    ty: Type,
    value: &[FormulaId],
    steps: FormulaId,
) -> (OutputId, FormulaId) {
    let probe = OutputId::new(spec.outputs.len());
    spec.outputs.push(Variable::new("", ty));
    let shown =
        Vec::from_iter(value.iter().map(|&bit| spec.formulas.junction(true, &[steps, bit])));
    (probe, has_bits(spec, Signal::Output(probe), &shown))
}

/// A [`probe`] that shows all of `output`.
pub(crate) fn probe_of(
    spec: &mut Spec,
    output: OutputId,
    steps: FormulaId,
) -> (OutputId, FormulaId) {
    let value = bits(spec, Signal::Output(output));
    probe(spec, spec.output(output).ty.clone(), &value, steps)
}

/// Adds a *mirror* for each of `outputs`: an input that shows its earlier values. Runs with the same
/// inputs then agree on these outputs before the last step, so an open step is a choice.
///
/// Under `moore` an input is seen one step late anyway. Under `mealy` a mirror shows the step before.
pub(crate) fn add_mirrors(spec: &mut Spec, outputs: &[OutputId], timing: Timing) {
    for &output in outputs {
        let mirror = Signal::Input(InputId::new(spec.inputs.len()));
        spec.inputs.push(Variable::new("", spec.output(output).ty.clone()));
        let mut shown = bits(spec, Signal::Output(output));
        if timing == Timing::Mealy {
            shown =
                shown.into_iter().map(|it| spec.formulas.unary(UnaryOp::Yesterday, it)).collect();
        }
        let same = has_bits(spec, mirror, &shown);
        require_always(spec, same);
    }
}

/// Where the `allow open` statements of `output` apply.
pub(crate) fn allowed(spec: &mut Spec, output: OutputId) -> FormulaId {
    let always = spec.formulas.constant(true);
    let own = spec.allows.iter().filter(|allow| allow.output == output);
    let conditions = Vec::from_iter(own.map(|allow| allow.when.unwrap_or(always)));
    spec.formulas.any(conditions)
}

/// The formula that `signal` has one of `values`, as an author would write it.
pub(crate) fn is_in(
    formulas: &mut Formulas,
    signal: Signal,
    ty: &Type,
    values: &ValueSet,
) -> FormulaId {
    match (ty, values.only()) {
        (Type::Boolean, Some(value)) => formulas.literal(signal, value == Value::TRUE),
        _ => formulas.membership(signal, values),
    }
}

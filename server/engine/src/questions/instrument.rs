//! Adds statements and fresh outputs to a spec, to turn one question into another.

use ltlskel_model::{
    BinaryOp, Formula, FormulaId, InputId, OutputId, Role, ScopeId, Signal, Spec, Statement,
    UnaryOp,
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

pub(crate) fn fresh_input(spec: &mut Spec) -> FormulaId {
    spec.inputs.push(String::new());
    spec.formulas.signal(Signal::Input(InputId::new(spec.inputs.len() - 1)))
}

pub(crate) fn fresh_output(spec: &mut Spec) -> (OutputId, FormulaId) {
    let output = OutputId::new(spec.outputs.len());
    spec.outputs.push(String::new());
    (output, spec.formulas.signal(Signal::Output(output)))
}

/// Adds an output that always has the value of `formula`, and keeps only the runs in which
/// `provided` always holds.
pub(crate) fn with_probe(spec: &mut Spec, formula: FormulaId, provided: FormulaId) -> OutputId {
    let (output, probe) = fresh_output(spec);
    let same = spec.formulas.binary(BinaryOp::Iff, probe, formula);
    let both = spec.formulas.junction(true, &[same, provided]);
    require_always(spec, both);
    output
}

/// Where the `allow open` statements of `output` apply.
pub(crate) fn allowed(spec: &mut Spec, output: OutputId) -> FormulaId {
    let always = spec.formulas.constant(true);
    let own = spec.allows.iter().filter(|allow| allow.output == output);
    let conditions = Vec::from_iter(own.map(|allow| allow.when.unwrap_or(always)));
    spec.formulas.any(conditions)
}

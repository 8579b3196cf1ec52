//! One part as a spec of its own, with the statements, roles and `allow open`s that its author wrote.

use ltlskel_model::{
    Allow, InputId, OutputId, Role, ScopeId, Signal, Spec, Statement, StatementId,
};

use crate::decompose::{Embedding, Part};

/// `shape` is the spec of `part`. The result has no names, and one scope with all its assumptions.
///
/// The inputs that only its `allow open`s read come after the part's. They are taken to be free. That
/// adds histories, so a condition that is exact here is exact in the whole spec.
pub(super) fn local_spec(whole: &Spec, shape: &Spec, part: &Part) -> (Spec, Embedding) {
    let mut spec = Spec { statements: Vec::new(), scopes: vec![Vec::new()], ..shape.clone() };
    let conjuncts = Vec::from_iter(part.embedding.statements.iter().zip(&shape.statements));
    for conjuncts in conjuncts.chunk_by(|a, b| a.0 == b.0) {
        let formula = spec.formulas.all(conjuncts.iter().map(|(_, conjunct)| conjunct.formula));
        let role = if whole.statement(*conjuncts[0].0).is_assumption() {
            spec.scopes[0].push(StatementId::new(spec.statements.len()));
            Role::Assumption
        } else {
            Role::Guarantee { scope: ScopeId(0), promise: formula }
        };
        spec.statements.push(Statement { role, formula });
    }
    let mut embedding = part.embedding.clone();
    embedding.statements = part.statements();
    for allow in &whole.allows {
        let Ok(output) = embedding.outputs.binary_search(&allow.output) else { continue };
        let inputs = &mut embedding.inputs;
        let local = |signal| {
            let known = inputs.iter().position(|&input| Signal::Input(input) == signal);
            if let (None, Signal::Input(input)) = (known, signal) {
                inputs.push(input);
            }
            Signal::Input(InputId::new(known.unwrap_or(inputs.len() - 1)))
        };
        let when = allow.when.map(|when| spec.formulas.import(&whole.formulas, when, local));
        spec.allows.push(Allow { output: OutputId::new(output), when });
    }
    spec.inputs = embedding.blank_spec(whole).inputs;
    (spec, embedding)
}

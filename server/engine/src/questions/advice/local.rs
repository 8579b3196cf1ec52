//! One part as a spec of its own, with the statements, roles and `allow open`s that its author wrote.

use itertools::Itertools;
use ltlskel_model::{
    Allow, FormulaId, InputId, OutputId, Phrase, Role, ScopeId, Signal, Spec, Statement,
    StatementId, Type,
};

use crate::decompose::{Embedding, Part};

/// `shape` is the spec of `part`. The result has no names, and one scope with all its assumptions.
///
/// The inputs that only its `allow open`s read come after the part's, and are free. A condition that
/// reads another part's output, or an input that only another part assumes something of, cannot be
/// judged here. It then counts as accepting every step, so that nothing is said of that output.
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
    let is_own = |signal| match signal {
        Signal::Input(input) => part.embedding.inputs.binary_search(&input).is_ok(),
        Signal::Output(output) => part.embedding.outputs.binary_search(&output).is_ok(),
    };
    for phrase in &whole.phrases {
        if whole.formulas.signals(phrase.formula).into_iter().all(is_own) {
            let formula =
                spec.formulas.import(&whole.formulas, phrase.formula, |it| embedding.local(it));
            spec.phrases.push(Phrase { formula, text: String::new(), is_comparison: false });
        }
    }
    let is_free = |signal| {
        let mut assumed =
            whole.assumptions().flat_map(|id| whole.formulas.signals(whole.statement(id).formula));
        matches!(signal, Signal::Input(_)) && !assumed.contains(&signal)
    };
    for allow in &whole.allows {
        let Ok(output) = embedding.outputs.binary_search(&allow.output) else { continue };
        let inputs = &mut embedding.inputs;
        let local = |signal| {
            if let Signal::Output(_) = signal {
                return part.embedding.local(signal);
            }
            let known = inputs.iter().position(|&input| Signal::Input(input) == signal);
            if let (None, Signal::Input(input)) = (known, signal) {
                inputs.push(input);
            }
            Signal::Input(InputId::new(known.unwrap_or(inputs.len() - 1)))
        };
        let is_local = |&when: &FormulaId| {
            whole.formulas.signals(when).into_iter().all(|it| is_own(it) || is_free(it))
        };
        let when = allow
            .when
            .filter(is_local)
            .map(|when| spec.formulas.import(&whole.formulas, when, local));
        spec.allows.push(Allow { output: OutputId::new(output), when });
    }
    spec.inputs = embedding.blank_spec(whole).inputs;
    // A repair may count a number up, but not a name.
    let signals = embedding.inputs.iter().map(|&it| whole.input(it));
    let signals = signals.chain(embedding.outputs.iter().map(|&it| whole.output(it)));
    for (own, original) in spec.inputs.iter_mut().chain(&mut spec.outputs).zip(signals) {
        if let Type::Enumeration(names) = &original.ty {
            own.ty = Type::Enumeration(names.iter().map(|_| String::new()).collect());
        }
    }
    (spec, embedding)
}

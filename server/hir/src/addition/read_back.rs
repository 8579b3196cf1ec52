//! Whether an edited text reads as the old spec with exactly one addition.

use ltlskel_model::{
    Acceptance, Action, BinaryOp, FormulaId, Formulas, Node, Notation, OutputId, Remedy, Role,
    Signal, Spec, StatementId, Type, UnaryOp, ValueSet,
};

use super::kinds::{Addition, spectra_statements};

/// A statement or an `allow open`, with its formulas in an arena that both specs share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Assumption(FormulaId),
    /// With its promise, and the assumptions that it relies on.
    Guarantee(FormulaId, FormulaId, Vec<FormulaId>),
    Allow(OutputId, Option<FormulaId>),
    Acceptance(Acceptance),
}

fn entries(spec: &Spec, arena: &mut Formulas) -> Vec<Entry> {
    let mut copy = |formula| arena.import(&spec.formulas, formula, |signal| signal);
    let stated = Vec::from_iter(spec.statements.iter().map(|it| copy(it.formula)));
    let relied = |ids: &[StatementId]| ids.iter().map(|id| stated[id.index()]).collect();
    let mut entries = Vec::from_iter(spec.statements.iter().zip(&stated).map(|(it, &formula)| {
        let Role::Guarantee { scope, promise } = it.role else { return Entry::Assumption(formula) };
        // In Spectra a promise follows from the formula, and `alw` makes it weaker than that.
        let promise = if spec.notation() == Notation::Spectra { formula } else { copy(promise) };
        Entry::Guarantee(formula, promise, relied(&spec.scopes[scope.index()]))
    }));
    entries.extend(spec.allows.iter().map(|it| Entry::Allow(it.output, it.when.map(&mut copy))));
    entries.extend(spec.acceptances.iter().copied().map(Entry::Acceptance));
    entries
}

pub(super) fn is_extension(old: &Spec, new: &Spec, addition: Addition) -> bool {
    let mut arena = Formulas::default();
    let (mut expected, mut found) = (entries(old, &mut arena), entries(new, &mut arena));
    match addition {
        Addition::Guarantee(repair, _) => {
            let assumed =
                old.scopes[repair.scope.index()].iter().map(|&id| old.statement(id).formula);
            let assumed = assumed.map(|it| arena.import(&old.formulas, it, |signal| signal));
            let assumed: Vec<FormulaId> = assumed.collect();
            let circuits = circuits(old, &repair.remedy, &mut arena);
            let parts = match old.notation() {
                Notation::Spectra => spectra_statements(&repair.statement),
                _ => vec![repair.statement.clone()],
            };
            for part in parts {
                let part = part.copy_to(&mut arena);
                let as_read = found.iter().find_map(|entry| match *entry {
                    Entry::Guarantee(read, ..) if !expected.contains(entry) => {
                        matches(&arena, part, read, &circuits).then_some(read)
                    }
                    _ => None,
                });
                let part = as_read.unwrap_or(part);
                expected.push(Entry::Guarantee(part, part, assumed.clone()));
            }
        }
        Addition::Allow(outputs, when) => {
            let when = when.map(|when| when.copy_to(&mut arena));
            expected.extend(outputs.iter().map(|&output| Entry::Allow(output, when)));
        }
        Addition::Acceptance(acceptance) => expected.push(Entry::Acceptance(acceptance)),
    }
    expected.sort_unstable();
    found.sort_unstable();
    (&old.inputs, &old.outputs, old.timing, expected)
        == (&new.inputs, &new.outputs, new.timing, found)
}

/// Whether the two have the same statements, whatever their order and however they name sets of values.
pub(super) fn has_same_statements(a: &Spec, b: &Spec) -> bool {
    let mut arena = Formulas::default();
    let [ours, theirs] = [a, b].map(|spec| {
        let mut entries = entries(&with_plain_memberships(spec), &mut arena);
        for entry in &mut entries {
            if let Entry::Guarantee(_, _, relied_on) = entry {
                relied_on.sort_unstable();
            }
        }
        entries.sort_unstable();
        entries
    });
    (&a.inputs, &a.outputs, a.timing, ours) == (&b.inputs, &b.outputs, b.timing, theirs)
}

/// `spec` with one form for each condition on the value of a signal, such as `!(x = 1 | x = 2)`.
fn with_plain_memberships(spec: &Spec) -> Spec {
    let (mut formulas, mut copies) = (Formulas::default(), Vec::<FormulaId>::new());
    let mut sets: Vec<Option<(Signal, ValueSet)>> = Vec::new();
    for node in (0..spec.formulas.len()).map(|id| spec.formulas.node(FormulaId::new(id))) {
        let set = match node {
            Node::Within(signal, low, high) => {
                Some((signal, ValueSet::new([(low, high)], spec.variable(signal).ty.last())))
            }
            Node::Unary(UnaryOp::Not, a) => {
                sets[a.index()].as_ref().map(|it| (it.0, it.1.complement()))
            }
            Node::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) => {
                let join =
                    if op == BinaryOp::Or { ValueSet::union } else { ValueSet::intersection };
                let both = sets[a.index()].as_ref().zip(sets[b.index()].as_ref());
                both.filter(|(a, b)| a.0 == b.0).map(|(a, b)| (a.0, join(&a.1, &b.1)))
            }
            _ => None,
        };
        copies.push(match &set {
            Some((signal, values)) => formulas.membership(*signal, values),
            None => formulas.add(node.with_operands(|it| copies[it.index()])),
        });
        sets.push(set);
    }
    let mut plain = spec.clone();
    plain.replace_formulas(formulas, &copies);
    plain
}

/// The formulas for `x' = x`, `x' = x + 1` and `x' = x - 1` in `remedy`, each with its `x`.
fn circuits(spec: &Spec, remedy: &Remedy, arena: &mut Formulas) -> Vec<(FormulaId, Signal)> {
    let Remedy::Actions { actions, .. } = remedy else { return Vec::new() };
    let mut circuits = Vec::new();
    for &(output, action) in actions {
        let ty = &spec.output(output).ty;
        if *ty != Type::Boolean && !matches!(action, Action::Set(_)) {
            circuits.push((action.next(arena, output, ty), Signal::Output(output)));
        }
    }
    circuits
}

/// Whether `read` is `wanted`, except that the reader builds its own circuit for each of `circuits`.
fn matches(
    arena: &Formulas,
    wanted: FormulaId,
    read: FormulaId,
    circuits: &[(FormulaId, Signal)],
) -> bool {
    let mut pending = vec![(wanted, read)];
    while let Some((wanted, read)) = pending.pop() {
        let [ours, theirs] = [wanted, read].map(|id| arena.node(id));
        let operator = |node: Node| node.with_operands(|_| wanted);
        match circuits.iter().find(|it| it.0 == wanted) {
            _ if wanted == read => {}
            Some(&(_, signal)) if arena.signals(read) == [signal] => {}
            None if operator(ours) == operator(theirs) => {
                pending.extend(ours.operands().zip(theirs.operands()))
            }
            _ => return false,
        }
    }
    true
}

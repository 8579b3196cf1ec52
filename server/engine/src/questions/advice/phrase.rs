//! Writes conditions and repairs as an author would. Each rewriting here keeps the meaning.

use ltlskel_model::{
    Action, BinaryOp, Condition, Formula, FormulaId, Formulas, InputId, Node, OutputId, Signal,
    Spec, UnaryOp, Value, ValueSet,
};

use super::feature::{Feature, over_formulas};
use crate::automata::tables::Numbering;
use crate::questions::instrument::is_in;

/// `condition`, whose inputs stand for `features`, with neighbouring `Y`s drawn together: so
/// `Y true & Y a & !Y b` becomes `Y(a & !b)`.
pub(super) fn phrase(spec: &mut Spec, condition: &Condition, features: &[Feature]) -> Formula {
    let mut atoms = Atoms::default();
    let condition = over_formulas(spec, condition, features, &mut atoms);
    // Taking a `Y` out of an atom leaves its operand, so the operands are atoms too.
    atoms.extend(spec.formulas.subformulas(atoms.iter().copied()));
    let root = write(spec, &condition, &atoms);
    Formula::new(&spec.formulas, root)
}

/// The formula that each Boolean input of a condition stands for.
type Atoms = Numbering<FormulaId>;

/// `!atom`, or for a set of values, the set of the others.
fn opposite(spec: &mut Spec, atom: FormulaId) -> FormulaId {
    let Some((signal, intervals)) = spec.formulas.as_membership(atom) else {
        return spec.formulas.negation(atom);
    };
    let others = ValueSet::new(intervals, spec.variable(signal).ty.last()).complement();
    spec.formulas.membership(signal, &others)
}

/// The `a` of a feature `Y a`. Those like `Y O a` read better alone, and do not count.
fn operand_of_y(formulas: &Formulas, feature: FormulaId) -> Option<FormulaId> {
    let Node::Unary(UnaryOp::Yesterday, a) = formulas.node(feature) else { return None };
    (!matches!(formulas.node(a), Node::Unary(UnaryOp::Once | UnaryOp::Historically, _)))
        .then_some(a)
}

fn write(spec: &mut Spec, condition: &Condition, atoms: &Atoms) -> FormulaId {
    let is_earlier = |spec: &Spec, part: &Condition| {
        let has_y = |input: &InputId| operand_of_y(&spec.formulas, atoms[input.index()]).is_some();
        part.size() > 0 && part.inputs().iter().all(has_y)
    };
    match condition {
        _ if is_earlier(spec, condition) => write_earlier(spec, condition, atoms),
        Condition::Constant(value) => spec.formulas.constant(*value),
        Condition::Is(id, values) if values.contains(Value::TRUE) => atoms[id.index()],
        Condition::Is(id, _) => opposite(spec, atoms[id.index()]),
        Condition::All(parts) | Condition::Any(parts) => {
            let conjunction = matches!(condition, Condition::All(_));
            let (earlier, mut others): (Vec<_>, Vec<_>) =
                parts.iter().cloned().partition(|part| is_earlier(spec, part));
            let join = if conjunction { Condition::all } else { Condition::any };
            others.push(join(earlier));
            let mut written = Vec::from_iter(others.iter().map(|part| write(spec, part, atoms)));
            // Alternatives are told in the order of time, and conjuncts with the present first.
            if !conjunction {
                written.rotate_right(1);
            }
            spec.formulas.junction(conjunction, &written)
        }
    }
}

/// Writes a condition whose leaves all start with `Y` with a single `Y`. As `Y a` is false at step
/// 0, a condition that is true there needs a negation, or a case for that step.
fn write_earlier(spec: &mut Spec, condition: &Condition, atoms: &Atoms) -> FormulaId {
    let at_first =
        condition.substitute(&|_, value| Condition::Constant(value.contains(Value::FALSE)));
    let inner = condition.substitute(&|id, value| {
        let a =
            operand_of_y(&spec.formulas, atoms[id.index()]).expect("every leaf starts with `Y`");
        match spec.formulas.node(a) {
            Node::Constant(true) => Condition::Constant(value.contains(Value::TRUE)),
            _ => Condition::Is(
                InputId::new(atoms.get_index_of(&a).expect("it was added")),
                value.clone(),
            ),
        }
    });
    let yesterday = |spec: &mut Spec, inner: &Condition| {
        let inner = write(spec, inner, atoms);
        let is_never = spec.formulas.node(inner) == Node::Constant(false);
        if is_never { inner } else { spec.formulas.unary(UnaryOp::Yesterday, inner) }
    };
    let is_negative = |id: InputId, values: &ValueSet| {
        values.contains(Value::FALSE) && spec.formulas.as_membership(atoms[id.index()]).is_none()
    };
    let reads_better_negated = match &inner {
        Condition::Constant(_) => true,
        Condition::Is(id, values) => is_negative(*id, values),
        Condition::All(_) | Condition::Any(_) => false,
    };
    match inner {
        _ if at_first == Condition::Constant(false) => yesterday(spec, &inner),
        _ if reads_better_negated => {
            let opposite = yesterday(spec, &inner.negated());
            spec.formulas.negation(opposite)
        }
        _ => {
            let cases = [spec.formulas.first_step(), yesterday(spec, &inner)];
            spec.formulas.junction(false, &cases)
        }
    }
}

/// The guarantee that `action` is taken on `output` wherever `when` holds.
///
/// A condition that looks back one step is written with `X`, which every tool reads.
pub(super) fn statement(when: &Formula, action: Action, output: OutputId, spec: &Spec) -> Formula {
    let formulas = &mut when.formulas.clone();
    let (signal, ty) = (Signal::Output(output), &spec.output(output).ty);
    let [at_first, later, any_step] = match action {
        Action::Set(value) => {
            let now = is_in(formulas, signal, ty, &ty.single(value));
            [now, formulas.unary(UnaryOp::Next, now), now]
        }
        Action::Keep => {
            let now = formulas.signal(signal);
            let [next, before] =
                [UnaryOp::Next, UnaryOp::Yesterday].map(|op| formulas.unary(op, now));
            [
                formulas.negation(now),
                formulas.binary(BinaryOp::Iff, next, now),
                formulas.binary(BinaryOp::Iff, now, before),
            ]
        }
    };
    let always = |formulas: &mut Formulas, cause, effect| {
        let rule = formulas.implication(cause, effect);
        let is_void = formulas.node(rule) == Node::Constant(true);
        if is_void { rule } else { formulas.unary(UnaryOp::Globally, rule) }
    };
    let by_steps = shift(formulas, when.root, true).zip(shift(formulas, when.root, false));
    let root = match by_steps.filter(|_| formulas.has_past([when.root])) {
        Some((first, afterwards)) => {
            let both = [formulas.implication(first, at_first), always(formulas, afterwards, later)];
            formulas.junction(true, &both)
        }
        None => always(formulas, when.root, any_step),
    };
    Formula::new(formulas, root)
}

/// What `formula` says at the `first` step, or else what it says at any other as seen from the
/// step before. `None` where that takes a past operator.
fn shift(formulas: &mut Formulas, formula: FormulaId, first: bool) -> Option<FormulaId> {
    Some(match formulas.node(formula) {
        Node::Constant(_) => formula,
        _ if !formulas.has_past([formula]) && first => formula,
        _ if !formulas.has_past([formula]) => formulas.unary(UnaryOp::Next, formula),
        Node::Unary(UnaryOp::Yesterday, a) if formulas.has_past([a]) => return None,
        Node::Unary(UnaryOp::Yesterday, _) if first => formulas.constant(false),
        Node::Unary(UnaryOp::Yesterday, a) => a,
        Node::Unary(UnaryOp::Not, a) => {
            let a = shift(formulas, a, first)?;
            formulas.negation(a)
        }
        Node::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) => {
            let parts = [shift(formulas, a, first)?, shift(formulas, b, first)?];
            formulas.junction(op == BinaryOp::And, &parts)
        }
        _ => return None,
    })
}

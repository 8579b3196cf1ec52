//! Writes conditions and repairs as an author would. Each rewriting here keeps the meaning.

use ltlskel_model::{
    Action, BinaryOp, Condition, Formula, FormulaId, Formulas, InputId, Node, OutputId, Signal,
    UnaryOp,
};

use crate::automata::tables::Numbering;

/// `condition`, whose inputs stand for `features`, with neighbouring `Y`s drawn together: so
/// `Y true & Y a & !Y b` becomes `Y(a & !b)`.
pub(super) fn phrase(
    formulas: &mut Formulas,
    condition: &Condition,
    features: &[FormulaId],
) -> Formula {
    // Taking a `Y` out of a feature leaves its operand, so the operands are features too.
    let subformulas = formulas.subformulas(features.iter().copied());
    let features = Features::from_iter(features.iter().copied().chain(subformulas));
    let root = write(formulas, condition, &features);
    Formula::new(formulas, root)
}

/// The formula that each input of a condition stands for.
type Features = Numbering<FormulaId>;

/// The `a` of a feature `Y a`. Those like `Y O a` read better alone, and do not count.
fn operand_of_y(formulas: &Formulas, feature: FormulaId) -> Option<FormulaId> {
    let Node::Unary(UnaryOp::Yesterday, a) = formulas.node(feature) else { return None };
    (!matches!(formulas.node(a), Node::Unary(UnaryOp::Once | UnaryOp::Historically, _)))
        .then_some(a)
}

fn write(formulas: &mut Formulas, condition: &Condition, features: &Features) -> FormulaId {
    let is_earlier = |formulas: &Formulas, part: &Condition| {
        let has_y = |input: &InputId| operand_of_y(formulas, features[input.index()]).is_some();
        part.size() > 0 && part.inputs().iter().all(has_y)
    };
    match condition {
        _ if is_earlier(formulas, condition) => write_earlier(formulas, condition, features),
        Condition::Constant(value) => formulas.constant(*value),
        Condition::Is(id, true) => features[id.index()],
        Condition::Is(id, false) => formulas.negation(features[id.index()]),
        Condition::All(parts) | Condition::Any(parts) => {
            let conjunction = matches!(condition, Condition::All(_));
            let (earlier, mut others): (Vec<_>, Vec<_>) =
                parts.iter().cloned().partition(|part| is_earlier(formulas, part));
            let join = if conjunction { Condition::all } else { Condition::any };
            others.push(join(earlier));
            let mut written =
                Vec::from_iter(others.iter().map(|part| write(formulas, part, features)));
            // Alternatives are told in the order of time, and conjuncts with the present first.
            if !conjunction {
                written.rotate_right(1);
            }
            formulas.junction(conjunction, &written)
        }
    }
}

/// Writes a condition whose leaves all start with `Y` with a single `Y`. As `Y a` is false at step
/// 0, a condition that is true there needs a negation, or a case for that step.
fn write_earlier(formulas: &mut Formulas, condition: &Condition, features: &Features) -> FormulaId {
    let at_first = condition.substitute(&|_, value| Condition::Constant(!value));
    let inner = condition.substitute(&|id, value| {
        let a = operand_of_y(formulas, features[id.index()]).expect("every leaf starts with `Y`");
        match formulas.node(a) {
            Node::Constant(true) => Condition::Constant(value),
            _ => {
                Condition::Is(InputId::new(features.get_index_of(&a).expect("it was added")), value)
            }
        }
    });
    let yesterday = |formulas: &mut Formulas, inner: &Condition| {
        let inner = write(formulas, inner, features);
        let is_never = formulas.node(inner) == Node::Constant(false);
        if is_never { inner } else { formulas.unary(UnaryOp::Yesterday, inner) }
    };
    match inner {
        _ if at_first == Condition::Constant(false) => yesterday(formulas, &inner),
        Condition::Constant(_) | Condition::Is(_, false) => {
            let opposite = yesterday(formulas, &inner.negated());
            formulas.negation(opposite)
        }
        _ => {
            let cases = [formulas.first_step(), yesterday(formulas, &inner)];
            formulas.junction(false, &cases)
        }
    }
}

/// The guarantee that `action` is taken on `output` wherever `when` holds.
///
/// A condition that looks back one step is written with `X`, which every tool reads.
pub(super) fn statement(when: &Formula, action: Action, output: OutputId) -> Formula {
    let formulas = &mut when.formulas.clone();
    let now = formulas.signal(Signal::Output(output));
    let [next, before] = [UnaryOp::Next, UnaryOp::Yesterday].map(|op| formulas.unary(op, now));
    let off = formulas.negation(now);
    let [at_first, later, any_step] = match action {
        Action::Set(true) => [now, next, now],
        Action::Set(false) => [off, formulas.unary(UnaryOp::Next, off), off],
        Action::Keep => [
            off,
            formulas.binary(BinaryOp::Iff, next, now),
            formulas.binary(BinaryOp::Iff, now, before),
        ],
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

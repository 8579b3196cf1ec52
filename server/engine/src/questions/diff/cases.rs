//! When the guarantees allow each value of an output, given the earlier steps and the other signals.

use ltlskel_bdd::budget;
use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, Signal, Type, UnaryOp, Value, Version};
use rustc_hash::FxHashMap;

use crate::decompose::conjuncts;

/// A conjunct of a guarantee, as conditions on the newest step that it reads.
pub(super) struct Constraint {
    pub(super) conjunct: FormulaId,
    /// What it asks of step 0, and at each step of the one after it.
    conditions: [Option<FormulaId>; 2],
    /// The signals that it reads at that step.
    pub(super) binds: Vec<Signal>,
}

pub(super) fn constraints(formulas: &mut Formulas, version: &Version) -> Vec<Constraint> {
    let mut found = Vec::new();
    for guarantee in version.statements.iter().filter(|it| !it.is_assumption()) {
        for conjunct in conjuncts(formulas, guarantee.formula) {
            let (is_always, body) = match formulas.node(conjunct) {
                Node::Unary(UnaryOp::Globally, body) => (true, body),
                _ => (false, conjunct),
            };
            let mixes_tenses =
                |&it: &FormulaId| formulas.node(it).is_past() && formulas.has_future(it);
            if formulas.has_unbounded_future(body)
                || formulas.subformulas([body]).iter().any(mixes_tenses)
            {
                continue;
            }
            let depth = formulas.next_depth(body);
            let conditions = match (is_always, depth) {
                (false, 0) => [Some(body), None],
                (true, 0) => [Some(body), Some(formulas.unary(UnaryOp::Next, body))],
                (true, 1) => [None, Some(body)],
                _ => continue,
            };
            let binds = read_ahead(formulas, body, depth);
            found.push(Constraint { conjunct, conditions, binds });
        }
    }
    found
}

/// The signals that `root` reads so many steps ahead, which is 0 or 1 and as far as it looks.
fn read_ahead(formulas: &Formulas, root: FormulaId, ahead: usize) -> Vec<Signal> {
    let operand = |id| match formulas.node(id) {
        Node::Unary(UnaryOp::Next, operand) => Some(operand),
        _ => None,
    };
    let parts = match ahead {
        0 => vec![root],
        _ => formulas.subformulas([root]).into_iter().filter_map(operand).collect(),
    };
    parts.into_iter().flat_map(|part| formulas.read_now(part)).collect()
}

/// For step 0, and for the step after any other: for each value of an output, when it is allowed there.
pub(super) struct Cases([Vec<FormulaId>; 2]);

impl Cases {
    pub(super) fn new(
        formulas: &mut Formulas,
        signal: Signal,
        ty: &Type,
        constraints: &[&Constraint],
    ) -> Self {
        Cases([0, 1].map(|ahead| {
            let all = formulas.all(constraints.iter().filter_map(|it| it.conditions[ahead]));
            let case = |value| {
                Substitution { formulas, signal, value, done: FxHashMap::default() }
                    .apply(all, ahead)
            };
            ty.all().values().map(case).collect()
        }))
    }

    /// The formula that `event` happens to the cases of some step.
    pub(super) fn somewhere(
        &self,
        formulas: &mut Formulas,
        event: fn(&mut Formulas, &[FormulaId]) -> FormulaId,
    ) -> FormulaId {
        let [first, later] = self.0.each_ref().map(|cases| event(formulas, cases));
        let later = formulas.unary(UnaryOp::Finally, later);
        formulas.any([first, later])
    }

    /// The rules that the output has the least value that is allowed, or else the least of all.
    pub(super) fn completed(
        &self,
        formulas: &mut Formulas,
        signal: Signal,
        ty: &Type,
    ) -> Vec<FormulaId> {
        let mut rules = Vec::new();
        for (ahead, cases) in self.0.iter().enumerate() {
            let is = |formulas: &mut Formulas, value: Value| {
                let now = match ty {
                    Type::Boolean => formulas.literal(signal, value == Value::TRUE),
                    _ => formulas.membership(signal, &ty.single(value)),
                };
                if ahead == 0 { now } else { formulas.unary(UnaryOp::Next, now) }
            };
            let mut rule = is(formulas, Value(0));
            for (value, &case) in cases.iter().enumerate().rev() {
                let (taken, other) = (is(formulas, Value(value as u32)), formulas.negation(case));
                let branches = [formulas.all([case, taken]), formulas.all([other, rule])];
                rule = formulas.any(branches);
            }
            rules.push(if ahead == 0 { rule } else { formulas.unary(UnaryOp::Globally, rule) });
        }
        rules
    }
}

/// That two of `cases` hold.
pub(super) fn has_choice(formulas: &mut Formulas, cases: &[FormulaId]) -> FormulaId {
    let (mut one, mut two) = (formulas.constant(false), formulas.constant(false));
    for &case in cases {
        let second = formulas.all([one, case]);
        two = formulas.any([two, second]);
        one = formulas.any([one, case]);
    }
    two
}

pub(super) fn has_no_value(formulas: &mut Formulas, cases: &[FormulaId]) -> FormulaId {
    let some = formulas.any(cases.iter().copied());
    formulas.negation(some)
}

/// Puts a value for a signal at the newest step that a formula reads.
struct Substitution<'a> {
    formulas: &'a mut Formulas,
    signal: Signal,
    value: Value,
    done: FxHashMap<(FormulaId, usize), FormulaId>,
}

impl Substitution<'_> {
    /// That step is so many steps `ahead` of the one at which `id` is read.
    fn apply(&mut self, id: FormulaId, ahead: usize) -> FormulaId {
        if let Some(&known) = self.done.get(&(id, ahead)) {
            return known;
        }
        budget::spend(1);
        let (node, value) = (self.formulas.node(id), self.value);
        let is_replaced = ahead == 0 && node.signal() == Some(self.signal);
        let result = match node {
            Node::Signal(_) if is_replaced => self.formulas.constant(value == Value::TRUE),
            Node::Within(_, low, high) if is_replaced => {
                self.formulas.constant(low <= value && value <= high)
            }
            Node::Bit(_, k) if is_replaced => self.formulas.constant(value.bit(k)),
            Node::Unary(UnaryOp::Next, a) => {
                let a = self.apply(a, ahead - 1);
                self.formulas.unary(UnaryOp::Next, a)
            }
            Node::Unary(UnaryOp::Yesterday, _) => id,
            _ if node.is_past() && ahead > 0 => id,
            _ if node.is_past() => {
                let unfolded = unfold(self.formulas, id);
                self.apply(unfolded, ahead)
            }
            _ => {
                let node = node.with_operands(|operand| self.apply(operand, ahead));
                self.formulas.add(node)
            }
        };
        self.done.insert((id, ahead), result);
        result
    }
}

/// `O`, `H` or `S` as a condition on the present, and on its own value one step earlier.
fn unfold(formulas: &mut Formulas, id: FormulaId) -> FormulaId {
    let held = formulas.unary(UnaryOp::Yesterday, id);
    match formulas.node(id) {
        Node::Unary(UnaryOp::Once, a) => formulas.any([a, held]),
        Node::Unary(UnaryOp::Historically, a) => {
            let first = formulas.first_step();
            let so_far = formulas.any([first, held]);
            formulas.all([a, so_far])
        }
        Node::Binary(BinaryOp::Since, a, b) => {
            let kept = formulas.all([a, held]);
            formulas.any([b, kept])
        }
        _ => id,
    }
}

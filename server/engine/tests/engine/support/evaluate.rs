//! LTL on lassos, straight from the definitions. It shares no code with the engine.

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Letter, Node, Spec, Trace, UnaryOp, Valuation, Value, Variable,
};

/// Whether the word satisfies every statement.
pub(crate) fn is_run(spec: &Spec, word: &Trace<Letter>) -> bool {
    spec.statements.iter().all(|statement| holds(&spec.formulas, statement.formula, word))
}

pub(crate) fn holds(formulas: &Formulas, formula: FormulaId, word: &Trace<Letter>) -> bool {
    // Each level of past operators can take one more turn of the cycle to become periodic.
    let start = word.steps.len() + past_depth(formulas, formula) * word.cycle.len();
    Unrolled { formulas, word, start, length: start + word.cycle.len() }.truth(formula)[0]
}

/// Every valuation of these signals.
pub(crate) fn valuations(signals: &[Variable]) -> Vec<Valuation> {
    signals.iter().map(|it| (0..=it.ty.last().0).map(Value)).multi_cartesian_product().collect()
}

/// Every sequence of so many valuations.
pub(crate) fn words(signals: &[Variable], length: usize) -> Vec<Vec<Valuation>> {
    vec![valuations(signals); length].into_iter().multi_cartesian_product().collect()
}

fn past_depth(formulas: &Formulas, formula: FormulaId) -> usize {
    let node = formulas.node(formula);
    let is_past = matches!(
        node,
        Node::Unary(UnaryOp::Yesterday | UnaryOp::Once | UnaryOp::Historically, _)
            | Node::Binary(BinaryOp::Since, ..)
    );
    usize::from(is_past)
        + node.operands().map(|operand| past_depth(formulas, operand)).max().unwrap_or(0)
}

/// Positions `0..length`, after which comes `start` again.
struct Unrolled<'a> {
    formulas: &'a Formulas,
    word: &'a Trace<Letter>,
    start: usize,
    length: usize,
}

impl Unrolled<'_> {
    /// `at` and enough later positions to include all that ever come.
    fn future(&self, at: usize) -> impl Iterator<Item = usize> {
        (at..self.length).chain(self.start..self.length)
    }

    fn each(&self, value: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..self.length).map(value).collect()
    }

    fn truth(&self, formula: FormulaId) -> Vec<bool> {
        match self.formulas.node(formula) {
            Node::Constant(value) => self.each(|_| value),
            Node::Signal(signal) => self.each(|at| self.word.at(at).value(signal) == Value::TRUE),
            Node::Within(signal, low, high) => {
                self.each(|at| (low..=high).contains(&self.word.at(at).value(signal)))
            }
            Node::Bit(signal, k) => self.each(|at| self.word.at(at).value(signal).bit(k)),
            Node::Unary(op, a) => {
                let a = self.truth(a);
                self.each(|at| match op {
                    UnaryOp::Not => !a[at],
                    UnaryOp::Next => a[self.future(at).nth(1).unwrap()],
                    UnaryOp::Finally => self.future(at).any(|i| a[i]),
                    UnaryOp::Globally => self.future(at).all(|i| a[i]),
                    UnaryOp::Yesterday => at > 0 && a[at - 1],
                    UnaryOp::Historically => (0..=at).all(|i| a[i]),
                    UnaryOp::Once => (0..=at).any(|i| a[i]),
                })
            }
            Node::Binary(op, a, b) => {
                let (a, b) = (self.truth(a), self.truth(b));
                // The first position that decides an until, or a release.
                let until = |at| self.future(at).find(|&i| b[i] || !a[i]).map(|i| b[i]);
                let release = |at| self.future(at).find(|&i| a[i] || !b[i]).map(|i| b[i]);
                self.each(|at| match op {
                    BinaryOp::And => a[at] && b[at],
                    BinaryOp::Or => a[at] || b[at],
                    BinaryOp::Xor => a[at] != b[at],
                    BinaryOp::Implies => !a[at] || b[at],
                    BinaryOp::Iff => a[at] == b[at],
                    BinaryOp::Until => until(at).unwrap_or(false),
                    BinaryOp::WeakUntil => until(at).unwrap_or(true),
                    BinaryOp::Release => release(at).unwrap_or(true),
                    BinaryOp::StrongRelease => release(at).unwrap_or(false),
                    BinaryOp::Since => (0..=at).rfind(|&i| b[i] || !a[i]).is_some_and(|i| b[i]),
                })
            }
        }
    }
}

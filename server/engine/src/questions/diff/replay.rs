//! Evaluates formulas on a lasso, to say which statements reject it and when.
//!
//! Markey and Schnoebelen, "Model Checking a Path", 2003: after one more turn of the cycle for each level
//! of past operators, the truth of every subformula repeats with the cycle.

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{
    BinaryOp, Difference, FormulaId, Formulas, Letter, Node, Prefix, Rejection, Spec, Trace, Truth,
    UnaryOp, Value,
};
use rustc_hash::FxHashMap;

use super::searches::{Goal, Search};

/// `word` with the goals that reject it, if it is such a word as `search` looks for.
pub(super) fn difference(spec: &Spec, search: &Search, word: &Trace<Letter>) -> Option<Difference> {
    let goals = search.goals.iter().chain(&search.excuses).map(|it| it.formula);
    let truths = evaluate(&spec.formulas, search.given.iter().copied().chain(goals), word);
    let broken = |goals: &[Goal]| {
        let rejection = |goal: &Goal| Rejection {
            by: goal.owner,
            step: breaking_step(spec, goal.formula, word),
        };
        let found = goals.iter().filter(|goal| !truths[&goal.formula][0]).map(rejection);
        found.sorted_by_key(|it| it.step.unwrap_or(usize::MAX)).unique_by(|it| it.by).collect_vec()
    };
    let (rejections, excuse) = (broken(&search.goals), broken(&search.excuses).first().copied());
    let is_found = !rejections.is_empty() && search.given.iter().all(|it| truths[it][0]);
    is_found.then(|| Difference { word: word.clone(), rejections, excuse })
}

/// The first step, within two turns of the cycle, after which `formula` is seen to be false.
fn breaking_step(spec: &Spec, formula: FormulaId, word: &Trace<Letter>) -> Option<usize> {
    let signals = spec.formulas.signals(formula);
    let values = |step| signals.iter().map(|&it| (it, word.at(step).value(it))).collect();
    let steps = (0..word.steps.len() + 2 * word.cycle.len()).collect_vec();
    let may_hold = |&last: &usize| {
        let prefix = Prefix((0..=last).map(values).collect());
        prefix.evaluate(&spec.formulas, [formula])[&formula][0] != Truth::False
    };
    steps.get(steps.partition_point(may_hold)).copied()
}

/// The truth of each subformula of `roots` at each step of the unrolled lasso.
fn evaluate(
    formulas: &Formulas,
    roots: impl IntoIterator<Item = FormulaId>,
    word: &Trace<Letter>,
) -> FxHashMap<FormulaId, Vec<bool>> {
    let order = formulas.subformulas(roots);
    let mut depths: FxHashMap<FormulaId, usize> = FxHashMap::default();
    for &id in &order {
        let below = formulas.node(id).operands().map(|it| depths[&it]).max().unwrap_or(0);
        depths.insert(id, below + usize::from(formulas.node(id).is_past()));
    }
    let start = word.steps.len() + depths.values().max().unwrap_or(&0) * word.cycle.len();
    let lasso = Unrolled { start, length: start + word.cycle.len() };
    let mut truths: FxHashMap<FormulaId, Vec<bool>> = FxHashMap::default();
    for id in order {
        budget::spend(1 + lasso.length as u64 / 8);
        let value = |signal, step| word.at(step).value(signal);
        let row = match formulas.node(id) {
            Node::Constant(constant) => lasso.each(|_| constant),
            Node::Signal(signal) => lasso.each(|at| value(signal, at) == Value::TRUE),
            Node::Within(signal, low, high) => {
                lasso.each(|at| (low..=high).contains(&value(signal, at)))
            }
            Node::Bit(signal, k) => lasso.each(|at| value(signal, at).bit(k)),
            Node::Unary(op, a) => lasso.unary(op, &truths[&a]),
            Node::Binary(op, a, b) => lasso.binary(op, &truths[&a], &truths[&b]),
        };
        truths.insert(id, row);
    }
    truths
}

/// The steps `0..length`, after which comes `start` again.
struct Unrolled {
    start: usize,
    length: usize,
}

impl Unrolled {
    fn unary(&self, op: UnaryOp, a: &[bool]) -> Vec<bool> {
        match op {
            UnaryOp::Not => self.each(|at| !a[at]),
            UnaryOp::Next => self.each(|at| *a.get(at + 1).unwrap_or(&a[self.start])),
            UnaryOp::Yesterday => self.each(|at| at > 0 && a[at - 1]),
            UnaryOp::Finally => self.backwards(false, |at, later| a[at] || later),
            UnaryOp::Globally => self.backwards(true, |at, later| a[at] && later),
            UnaryOp::Once => self.forwards(false, |at, before| a[at] || before),
            UnaryOp::Historically => self.forwards(true, |at, before| a[at] && before),
        }
    }

    fn binary(&self, op: BinaryOp, a: &[bool], b: &[bool]) -> Vec<bool> {
        let until = |at: usize, rest| b[at] || (a[at] && rest);
        let release = |at: usize, rest| b[at] && (a[at] || rest);
        match op {
            BinaryOp::And => self.each(|at| a[at] && b[at]),
            BinaryOp::Or => self.each(|at| a[at] || b[at]),
            BinaryOp::Xor => self.each(|at| a[at] != b[at]),
            BinaryOp::Implies => self.each(|at| !a[at] || b[at]),
            BinaryOp::Iff => self.each(|at| a[at] == b[at]),
            BinaryOp::Until => self.backwards(false, until),
            BinaryOp::WeakUntil => self.backwards(true, until),
            BinaryOp::StrongRelease => self.backwards(false, release),
            BinaryOp::Release => self.backwards(true, release),
            BinaryOp::Since => self.forwards(false, until),
        }
    }

    fn each(&self, truth: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..self.length).map(truth).collect()
    }

    fn forwards(&self, mut before: bool, law: impl Fn(usize, bool) -> bool) -> Vec<bool> {
        let mut row = Vec::new();
        for at in 0..self.length {
            before = law(at, before);
            row.push(before);
        }
        row
    }

    /// The greatest fixpoint of `law` if `later` is true, and else the least. A first turn of the cycle
    /// finds the truth at its start.
    fn backwards(&self, mut later: bool, law: impl Fn(usize, bool) -> bool) -> Vec<bool> {
        let mut row = vec![false; self.length];
        for at in (0..self.length).chain(self.start..self.length).rev() {
            later = law(at, later);
            row[at] = later;
        }
        row
    }
}

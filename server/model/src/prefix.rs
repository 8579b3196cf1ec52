//! The start of a word of which only some values are known, and what formulas say on it or on a lasso.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{
    BinaryOp, Formula, FormulaId, Formulas, InputId, Letter, Node, OutputId, Signal, Trace,
    UnaryOp, Value,
};

/// For each step from 0 on, the signals whose values are known.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Prefix(pub Vec<BTreeMap<Signal, Value>>);

/// A truth value of Kleene's logic, in which a conjunction is a minimum and a disjunction a maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    /// On every word that fits the prefix.
    False,
    Unknown,
    /// On every word that fits the prefix.
    True,
}

impl std::ops::Not for Truth {
    type Output = Truth;
    fn not(self) -> Truth {
        match self {
            Truth::False => Truth::True,
            Truth::Unknown => Truth::Unknown,
            Truth::True => Truth::False,
        }
    }
}

impl From<bool> for Truth {
    fn from(value: bool) -> Truth {
        if value { Truth::True } else { Truth::False }
    }
}

impl Prefix {
    /// The prefix in which all values of `letters` are known.
    pub fn of_letters<'a>(letters: impl IntoIterator<Item = &'a Letter>) -> Prefix {
        let values = |letter: &Letter| {
            let inputs = (0..).map(|id| Signal::Input(InputId(id))).zip(letter.inputs.clone());
            let outputs = (0..).map(|id| Signal::Output(OutputId(id))).zip(letter.outputs.clone());
            inputs.chain(outputs).collect()
        };
        Prefix(letters.into_iter().map(values).collect())
    }

    /// Whether `formula` is seen to hold at step 0, whatever the other values are.
    pub fn satisfies(&self, formula: &Formula) -> bool {
        self.evaluate(&formula.formulas, [formula.root])[&formula.root].first()
            == Some(&Truth::True)
    }

    pub fn value(&self, signal: Signal, step: usize) -> Option<Value> {
        self.0.get(step)?.get(&signal).copied()
    }

    /// The truth at each step of each subformula of `roots`.
    pub fn evaluate(
        &self,
        formulas: &Formulas,
        roots: impl IntoIterator<Item = FormulaId>,
    ) -> FxHashMap<FormulaId, Vec<Truth>> {
        self.evaluate_with(formulas, roots, None)
    }

    /// The same where the last step may be followed by the step `back_to` again.
    fn evaluate_with(
        &self,
        formulas: &Formulas,
        roots: impl IntoIterator<Item = FormulaId>,
        back_to: Option<usize>,
    ) -> FxHashMap<FormulaId, Vec<Truth>> {
        let mut truths: FxHashMap<FormulaId, Vec<Truth>> = FxHashMap::default();
        for id in formulas.subformulas(roots) {
            let row = match formulas.node(id) {
                Node::Constant(value) => vec![value.into(); self.0.len()],
                Node::Signal(signal) => self.test(signal, |value| value == Value::TRUE),
                Node::Within(signal, low, high) => self.test(signal, |it| low <= it && it <= high),
                Node::Bit(signal, k) => self.test(signal, |value| value.bit(k)),
                Node::Unary(op, a) => unary(op, &truths[&a], back_to),
                Node::Binary(op, a, b) => binary(op, &truths[&a], &truths[&b], back_to),
            };
            truths.insert(id, row);
        }
        truths
    }

    fn test(&self, signal: Signal, holds: impl Fn(Value) -> bool) -> Vec<Truth> {
        let truth = |step| self.value(signal, step).map_or(Truth::Unknown, |it| holds(it).into());
        (0..self.0.len()).map(truth).collect()
    }
}

impl Trace<Letter> {
    /// Whether this lasso satisfies `formula`. It must not be finite.
    pub fn satisfies(&self, formulas: &Formulas, formula: FormulaId) -> bool {
        self.truths(formulas, [formula])[&formula]
    }

    /// The same for each subformula of `roots`.
    ///
    /// After one more round of the cycle for each level of past operators, every truth repeats with the cycle
    /// (Markey and Schnoebelen, "Model Checking a Path", 2003).
    pub fn truths(
        &self,
        formulas: &Formulas,
        roots: impl IntoIterator<Item = FormulaId>,
    ) -> FxHashMap<FormulaId, bool> {
        let parts = formulas.subformulas(roots);
        let mut depths: FxHashMap<FormulaId, usize> = FxHashMap::default();
        for &id in &parts {
            let below = formulas.node(id).operands().map(|it| depths[&it]).max().unwrap_or(0);
            depths.insert(id, below + usize::from(formulas.node(id).is_past()));
        }
        let back_to = self.steps.len() + depths.values().max().unwrap_or(&0) * self.cycle.len();
        let word = Prefix::of_letters((0..back_to + self.cycle.len()).map(|step| self.at(step)));
        let rows = word.evaluate_with(formulas, parts, Some(back_to));
        rows.into_iter().map(|(id, row)| (id, row[0] == Truth::True)).collect()
    }
}

fn unary(op: UnaryOp, a: &[Truth], back_to: Option<usize>) -> Vec<Truth> {
    let steps = 0..a.len();
    match op {
        UnaryOp::Not => a.iter().map(|&it| !it).collect(),
        UnaryOp::Next => {
            let beyond = back_to.map_or(Truth::Unknown, |step| a[step]);
            steps.map(|it| a.get(it + 1).copied().unwrap_or(beyond)).collect()
        }
        UnaryOp::Yesterday => {
            steps.map(|it| it.checked_sub(1).map_or(Truth::False, |before| a[before])).collect()
        }
        UnaryOp::Finally => backwards(a.len(), back_to, false, |step, later| a[step].max(later)),
        UnaryOp::Globally => backwards(a.len(), back_to, true, |step, later| a[step].min(later)),
        UnaryOp::Once => forwards(a.len(), Truth::False, |step, before| a[step].max(before)),
        UnaryOp::Historically => forwards(a.len(), Truth::True, |step, before| a[step].min(before)),
    }
}

fn binary(op: BinaryOp, a: &[Truth], b: &[Truth], back_to: Option<usize>) -> Vec<Truth> {
    let each =
        |join: fn(Truth, Truth) -> Truth| a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect();
    match op {
        BinaryOp::And => each(Truth::min),
        BinaryOp::Or => each(Truth::max),
        BinaryOp::Implies => each(|a, b| b.max(!a)),
        BinaryOp::Iff => each(|a, b| a.min(b).max((!a).min(!b))),
        BinaryOp::Xor => each(|a, b| a.min(!b).max(b.min(!a))),
        BinaryOp::Until | BinaryOp::WeakUntil => {
            backwards(a.len(), back_to, op == BinaryOp::WeakUntil, |step, later| {
                b[step].max(a[step].min(later))
            })
        }
        BinaryOp::Release | BinaryOp::StrongRelease => {
            backwards(a.len(), back_to, op == BinaryOp::Release, |step, later| {
                b[step].min(a[step].max(later))
            })
        }
        BinaryOp::Since => {
            forwards(a.len(), Truth::False, |step, before| b[step].max(a[step].min(before)))
        }
    }
}

/// The row in which each truth follows from the step and from the truth one step earlier.
fn forwards(steps: usize, mut before: Truth, law: impl Fn(usize, Truth) -> Truth) -> Vec<Truth> {
    let mut row = Vec::new();
    for step in 0..steps {
        before = law(step, before);
        row.push(before);
    }
    row
}

/// The same from the truth one step later. At the end of a prefix that is unknown. On a lasso it is the
/// truth at `back_to`, which one round settles: from true for a weak operator, and else from false.
fn backwards(
    steps: usize,
    back_to: Option<usize>,
    is_weak: bool,
    law: impl Fn(usize, Truth) -> Truth,
) -> Vec<Truth> {
    let row = |beyond: Truth| {
        let mut row = forwards(steps, beyond, |back, later| law(steps - 1 - back, later));
        row.reverse();
        row
    };
    row(back_to.map_or(Truth::Unknown, |step| row(is_weak.into())[step]))
}

//! Which candidates a play of the environment's strategy breaks.

use ltlskel_bdd::budget;
use ltlskel_model::{
    AssumptionKind, BinaryOp, FormulaId, Formulas, Letter, Node, Trace, UnaryOp, Value,
};
use rustc_hash::FxHashMap;

use super::candidates::{Candidate, Shape};
use super::words::Vocabulary;

/// Bit `k` stands for step `k`.
type Steps = u128;

/// Where a play breaks a candidate.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Breach {
    Nowhere,
    /// At a step after which a run could still go on.
    Early,
    /// At the last step of a finite play, or by the cycle of an endless one.
    Decisive,
}

/// A play, as the steps at which each word holds. Of a long one, only the end is kept.
pub(super) struct Evidence {
    words: Vec<Steps>,
    all: Steps,
    /// Each of these may be empty.
    first: Steps,
    last: Steps,
    cycle: Steps,
}

impl Evidence {
    pub(super) fn new(vocabulary: &Vocabulary, play: &Trace<Letter>) -> Evidence {
        // The cycle's first step is repeated, so that its last step has a next one.
        let letters = Vec::from_iter(play.iter().chain(play.cycle.first()));
        let skipped = letters.len().saturating_sub(Steps::BITS as usize - 1);
        let letters = &letters[skipped..];
        let all: Steps = (1 << letters.len()) - 1;
        let roots = Vec::from_iter(vocabulary.words.iter().map(|it| it.formula));
        let values = evaluate(&vocabulary.formulas, &roots, letters);
        let before_cycle: Steps = (1 << play.steps.len().saturating_sub(skipped)) - 1;
        Evidence {
            words: roots.iter().map(|it| values[it] & all).collect(),
            all,
            first: Steps::from(skipped == 0),
            last: if play.is_finite() { all ^ (all >> 1) } else { 0 },
            cycle: all & !before_cycle,
        }
    }

    pub(super) fn breach(&self, candidate: &Candidate) -> Breach {
        let mut together = self.all;
        for literal in &candidate.literals {
            together &= self.words[literal.word] >> u32::from(literal.is_next);
        }
        let by_cycle = |is_broken: bool| match is_broken && self.cycle != 0 {
            true => Breach::Decisive,
            false => Breach::Nowhere,
        };
        let broken_at = match candidate.shape {
            Shape::Coincidence => return by_cycle(together & self.cycle == 0),
            Shape::Exclusion(AssumptionKind::Justice) => {
                return by_cycle(self.cycle & !together == 0);
            }
            Shape::Exclusion(AssumptionKind::Initial) => together & self.first,
            Shape::Exclusion(AssumptionKind::Invariant) => together,
            Shape::Exclusion(AssumptionKind::Transition) => (together << 1) & self.all,
        };
        if broken_at & self.last != 0 {
            Breach::Decisive
        } else if broken_at != 0 {
            Breach::Early
        } else {
            Breach::Nowhere
        }
    }
}

/// The steps at which each subformula of `roots` holds. They may have no temporal operator but `X`.
fn evaluate(
    formulas: &Formulas,
    roots: &[FormulaId],
    letters: &[&Letter],
) -> FxHashMap<FormulaId, Steps> {
    let steps_with = |signal, test: &dyn Fn(Value) -> bool| -> Steps {
        letters.iter().rev().fold(0, |steps, it| steps << 1 | Steps::from(test(it.value(signal))))
    };
    let mut values: FxHashMap<FormulaId, Steps> = FxHashMap::default();
    for formula in formulas.subformulas(roots.iter().copied()) {
        budget::spend(1);
        let steps = match formulas.node(formula) {
            Node::Constant(true) => Steps::MAX,
            Node::Constant(false) => 0,
            Node::Signal(signal) => steps_with(signal, &|it| it == Value::TRUE),
            Node::Within(signal, low, high) => steps_with(signal, &|it| low <= it && it <= high),
            Node::Bit(signal, k) => steps_with(signal, &|it| it.bit(k)),
            Node::Unary(UnaryOp::Not, a) => !values[&a],
            Node::Unary(UnaryOp::Next, a) => values[&a] >> 1,
            Node::Binary(BinaryOp::And, a, b) => values[&a] & values[&b],
            Node::Binary(BinaryOp::Or, a, b) => values[&a] | values[&b],
            Node::Binary(BinaryOp::Xor, a, b) => values[&a] ^ values[&b],
            Node::Binary(BinaryOp::Implies, a, b) => !values[&a] | values[&b],
            Node::Binary(BinaryOp::Iff, a, b) => !(values[&a] ^ values[&b]),
            Node::Unary(..) | Node::Binary(..) => {
                unreachable!("a word looks one step ahead at most")
            }
        };
        values.insert(formula, steps);
    }
    values
}

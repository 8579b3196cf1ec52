//! From formulas as written to [`Terms`]: negation and `X` are pushed down to the signals.

use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, UnaryOp};
use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::Junction::{self, And, Or};
use super::terms::{FALSE, Span, TRUE, Term, TermId, Terms};

/// The claim that `formula` has this truth value, `delay` steps from now.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    pub(crate) formula: FormulaId,
    pub(crate) value: bool,
    pub(crate) delay: u32,
}

pub(crate) struct Normaliser<'a> {
    formulas: &'a Formulas,
    pub(crate) terms: Terms,
    done: FxHashMap<Claim, TermId>,
}

impl<'a> Normaliser<'a> {
    pub(crate) fn new(formulas: &'a Formulas, rewrite: bool) -> Self {
        Normaliser { formulas, terms: Terms::new(rewrite), done: FxHashMap::default() }
    }

    pub(crate) fn now(&mut self, formula: FormulaId, value: bool) -> TermId {
        self.term(Claim { formula, value, delay: 0 })
    }

    pub(crate) fn term(&mut self, claim: Claim) -> TermId {
        if let Some(&term) = self.done.get(&claim) {
            return term;
        }
        let term = self.translate(claim);
        self.done.insert(claim, term);
        term
    }

    fn translate(&mut self, claim: Claim) -> TermId {
        let Claim { value, delay, .. } = claim;
        if let Some((junction, _)) = self.junction(claim) {
            // Taking a whole run of one operator at once keeps long chains linear.
            let parts =
                self.operands(claim, junction).into_iter().map(|it| self.term(it)).collect();
            return self.terms.junction(junction, parts);
        }
        match self.formulas.node(claim.formula) {
            Node::Constant(constant) => self.terms.add(Term::Constant(constant == value)),
            Node::Signal(signal) => self.terms.add(Term::Atom { signal, value, delay }),
            Node::Within(..) | Node::Bit(..) => unreachable!("the formulas are over bits"),
            Node::Unary(UnaryOp::Not | UnaryOp::Next, _) => self.term(self.strip(claim)),
            Node::Binary(op @ (BinaryOp::Iff | BinaryOp::Xor), a, b) => {
                let same = (op == BinaryOp::Iff) == value;
                let cases = [true, false].map(|left| {
                    let a = self.term(Claim { formula: a, value: left, delay });
                    let b = self.term(Claim { formula: b, value: left == same, delay });
                    self.terms.junction(And, vec![a, b])
                });
                self.terms.junction(Or, cases.into())
            }
            _ if delay > 0 => {
                let now = self.now(claim.formula, value);
                self.terms.delayed(now, delay)
            }
            Node::Unary(op, a) => self.unary(op, a, value),
            Node::Binary(op, a, b) => self.binary(op, a, b, value),
        }
    }

    /// The same claim about the formula below any leading `!` and `X`.
    fn strip(&self, mut claim: Claim) -> Claim {
        loop {
            claim = match self.formulas.node(claim.formula) {
                Node::Unary(UnaryOp::Not, formula) => {
                    Claim { formula, value: !claim.value, ..claim }
                }
                Node::Unary(UnaryOp::Next, formula) => {
                    Claim { formula, delay: claim.delay + 1, ..claim }
                }
                _ => return claim,
            }
        }
    }

    /// The claim as a conjunction or a disjunction of two claims, if it is one.
    fn junction(&self, claim: Claim) -> Option<(Junction, [Claim; 2])> {
        let Node::Binary(op, a, b) = self.formulas.node(claim.formula) else { return None };
        let (junction, left) = match op {
            BinaryOp::And => (And, claim.value),
            BinaryOp::Or => (Or, claim.value),
            BinaryOp::Implies => (Or, !claim.value),
            _ => return None,
        };
        let operands = [Claim { formula: a, value: left, ..claim }, Claim { formula: b, ..claim }];
        Some((if claim.value { junction } else { junction.dual() }, operands))
    }

    /// The claims of which `claim` is this junction.
    pub(crate) fn operands(&self, claim: Claim, junction: Junction) -> Vec<Claim> {
        let (mut pending, mut seen, mut parts) = (vec![claim], FxHashSet::default(), Vec::new());
        while let Some(claim) = pending.pop() {
            let claim = self.strip(claim);
            match self.junction(claim) {
                _ if !seen.insert(claim) => {}
                Some((kind, [a, b])) if kind == junction => pending.extend([b, a]),
                _ => parts.push(claim),
            }
        }
        parts
    }

    fn unary(&mut self, op: UnaryOp, a: FormulaId, value: bool) -> TermId {
        let operand = self.now(a, value);
        let some_step = matches!(op, UnaryOp::Finally | UnaryOp::Once) == value;
        let span = if some_step {
            Span { keep: TRUE, goal: operand, strong: true }
        } else {
            Span { keep: operand, goal: FALSE, strong: false }
        };
        match op {
            UnaryOp::Yesterday => self.terms.add(Term::Yesterday { operand, strong: value }),
            UnaryOp::Once | UnaryOp::Historically => self.terms.add(Term::Since(span)),
            _ => self.terms.until(span),
        }
    }

    fn binary(&mut self, op: BinaryOp, a: FormulaId, b: FormulaId, value: bool) -> TermId {
        let (a, b) = (self.now(a, value), self.now(b, value));
        // Negation turns an until into a release, and a strong operator into a weak one.
        let release = matches!(op, BinaryOp::Release | BinaryOp::StrongRelease) == value;
        let strong = !matches!(op, BinaryOp::WeakUntil | BinaryOp::Release) == value;
        let span = if release {
            Span { keep: b, goal: self.terms.junction(And, vec![a, b]), strong }
        } else {
            Span { keep: a, goal: b, strong }
        };
        if op == BinaryOp::Since {
            self.terms.add(Term::Since(span))
        } else {
            self.terms.until(span)
        }
    }
}

//! A deterministic circuit that watches a word, and goals on its wires that say which formulas hold.
//!
//! A formula is read as a Boolean combination of conjunctions. Each gets latches of its own, and
//! the goal combines them as the formula does. So the circuit grows with the sum of the parts, where
//! one automaton would grow with their product.

mod automata;
mod builder;
mod demands;
mod goal;
pub(super) mod runs;

use ltlskel_bdd::budget;
use ltlskel_model::{BinaryOp, Codes, FormulaId, Formulas, Node, Spec};

use builder::Builder;
pub(crate) use builder::Patterns;
pub(super) use goal::Goal;

use crate::automata::coding::encode;
use crate::automata::latches::Latches;
use crate::automata::past::PastCompiler;
use crate::automata::tableau::Junction::{And, Or};
use crate::automata::tableau::{Claim, Span, Term, TermId};
use crate::schedule::Context;

pub(super) struct Monitor {
    pub(super) latches: Latches,
    /// They are made of `Often` and `Join` alone.
    pub(super) goals: Vec<Goal>,
}

impl Monitor {
    /// A goal for the conjunction of each of `roots`, which are over the signals of `spec`.
    pub(super) fn new(
        spec: &Spec,
        formulas: &Formulas,
        roots: &[&[FormulaId]],
        patterns: &mut Patterns,
        context: Context,
    ) -> Monitor {
        let (coding, encoded) = encode(spec, formulas, Codes::All);
        let formulas = &*encoded.formulas;
        let past = PastCompiler::new(coding, formulas, context.tuning.rewriting);
        let (goals, choiceless) = Default::default();
        let mut builder = Builder { formulas, past, patterns, context, goals, choiceless };
        let mut goals = Vec::new();
        for root in roots {
            // Latched one by one, the formulas have the same latches in every goal.
            let parts: Vec<Goal> =
                root.iter().map(|&formula| builder.root(encoded.of(formula))).collect();
            let latches = &mut builder.past.latches;
            goals.push(Goal::join(And, parts).latched(latches).recurring(latches));
        }
        let mut latches = builder.past.latches;
        latches.tableau.drop_repeats();
        Monitor { latches, goals }
    }
}

impl Builder<'_> {
    fn root(&mut self, formula: FormulaId) -> Goal {
        self.unlatched_root(formula).latched(&mut self.past.latches)
    }

    fn unlatched_root(&mut self, formula: FormulaId) -> Goal {
        let claim = Claim { formula, value: true, delay: 0 };
        if self.context.tuning.monitors {
            return self.goal(claim);
        }
        let (term, start) = (self.past.normaliser.term(claim), self.start());
        self.by_automaton(&[term], start)
    }

    fn goal(&mut self, claim: Claim) -> Goal {
        if let Some(known) = self.goals.get(&claim) {
            budget::spend(8 * known.wires().len() as u64);
            return known.clone();
        }
        let (mut together, mut apart) = (Vec::new(), Vec::new());
        for conjunct in self.past.normaliser.operands(claim, And) {
            let term = self.past.normaliser.term(conjunct);
            match self.is_choiceless(term) {
                true => together.push(term),
                false => apart.push(self.with_choice(conjunct, term)),
            }
        }
        let start = self.start();
        let goal = Goal::join(And, [self.demand(&together, start)].into_iter().chain(apart));
        self.goals.insert(claim, goal.clone());
        goal
    }

    /// The goal of a claim that is not choiceless. Its negation often is, as with `F G a`.
    fn with_choice(&mut self, claim: Claim, term: TermId) -> Goal {
        let opposite = Claim { value: !claim.value, ..claim };
        match self.formulas.node(claim.formula) {
            Node::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Implies, ..) => {
                !self.goal(opposite)
            }
            Node::Binary(op @ (BinaryOp::Iff | BinaryOp::Xor), a, b) => {
                let same = (op == BinaryOp::Iff) == claim.value;
                let a = self.goal(Claim { formula: a, value: true, ..claim });
                let b = self.goal(Claim { formula: b, value: same, ..claim });
                let [a, b] = [a, b].map(|side| side.latched(&mut self.past.latches));
                let both = Goal::join(And, [a.clone(), b.clone()]);
                Goal::join(Or, [both, Goal::join(And, [!a, !b])])
            }
            _ => {
                let (negation, start) = (self.past.normaliser.term(opposite), self.start());
                let is_strong =
                    matches!(self.past.term(term), Term::Until(Span { strong: true, .. }));
                match is_strong || self.is_choiceless(negation) {
                    true => !self.demand(&[negation], start),
                    false => self.demand(&[term], start),
                }
            }
        }
    }
}

//! Statements as their authors read them: rules, each with premises and an effect.

use rustc_hash::FxHashSet;

use crate::{BinaryOp, FormulaId, Formulas, Node, UnaryOp};

/// Formulas share their parts, so a small one can have astronomically many rules. Only so many nodes
/// are visited, and the rules beyond them are left out.
const MAX_VISITS: usize = 4096;

/// `premises -> effect`, at step 0 or at every step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Whether it stands under `G`.
    pub is_always: bool,
    /// The conjuncts of its trigger. There may be none.
    pub premises: Vec<FormulaId>,
    pub effect: FormulaId,
}

impl Formulas {
    /// Rules that follow from `root`, in the order of the text. Their parts are subformulas of `root`.
    ///
    /// Unless `root` is huge, their conjunction is `root`.
    pub fn rules(&self, root: FormulaId) -> Vec<Rule> {
        self.first_rules(root).0
    }

    /// The same, but `None` if some would be left out.
    pub fn all_rules(&self, root: FormulaId) -> Option<Vec<Rule>> {
        let (rules, is_complete) = self.first_rules(root);
        is_complete.then_some(rules)
    }

    fn first_rules(&self, root: FormulaId) -> (Vec<Rule>, bool) {
        let mut pending = vec![Rule { is_always: false, premises: Vec::new(), effect: root }];
        let (mut rules, circuits) = (Vec::new(), self.circuits(root));
        for _ in 0..MAX_VISITS {
            let Some(mut rule) = pending.pop() else { break };
            match self.node(rule.effect) {
                _ if circuits.contains(&rule.effect) => rules.push(rule),
                Node::Binary(BinaryOp::And, a, b) => {
                    pending.push(Rule { effect: b, ..rule.clone() });
                    pending.push(Rule { effect: a, ..rule });
                }
                Node::Binary(BinaryOp::Implies, premise, effect) => {
                    rule.premises.extend(self.operands_of(BinaryOp::And, premise));
                    pending.push(Rule { effect, ..rule });
                }
                Node::Unary(UnaryOp::Globally, effect) if rule.premises.is_empty() => {
                    pending.push(Rule { is_always: true, effect, ..rule });
                }
                _ => rules.push(rule),
            }
        }
        (rules, pending.is_empty())
    }

    /// The formulas that `root` needs to hold at some time: the `b` of each `F b` and `a U b` that
    /// stands under no negation and in no premise.
    pub fn awaited(&self, root: FormulaId) -> Vec<FormulaId> {
        let (mut pending, mut seen, mut found) = (vec![root], FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop() {
            match self.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::Unary(UnaryOp::Finally, goal)
                | Node::Binary(BinaryOp::Until, _, goal)
                | Node::Binary(BinaryOp::StrongRelease, goal, _) => found.push(goal),
                Node::Unary(UnaryOp::Not, _) => {}
                Node::Binary(BinaryOp::Implies, _, effect) => pending.push(effect),
                node => pending.extend(node.operands()),
            }
        }
        found
    }

    /// The subformulas of `root` that read bits of values and nothing else. Such a formula stands for
    /// arithmetic, and its parts mean nothing to the author.
    fn circuits(&self, root: FormulaId) -> FxHashSet<FormulaId> {
        let mut circuits = FxHashSet::default();
        for id in self.subformulas([root]) {
            let is_circuit = match self.node(id) {
                Node::Bit(..) => true,
                Node::Constant(_) | Node::Signal(_) | Node::Within(..) => false,
                Node::Unary(UnaryOp::Globally, _) => false,
                node => node.operands().all(|it| circuits.contains(&it)),
            };
            circuits.extend(is_circuit.then_some(id));
        }
        circuits
    }

    /// The different operands of a run of `op`, such as the conjuncts of `a & b & c`.
    pub fn operands_of(&self, op: BinaryOp, root: FormulaId) -> Vec<FormulaId> {
        let (mut pending, mut seen, mut found) = (vec![root], FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop() {
            match self.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::Binary(inner, a, b) if inner == op => pending.extend([b, a]),
                _ => found.push(formula),
            }
        }
        found
    }
}

//! A condition on the present and the past, as a phrase: "whenever `r` was false one step earlier".

use ltlskel_model::{BinaryOp, Formula, FormulaId, Node, Spec, UnaryOp};
use ltlskel_syntax::print_apart;

use crate::words::code;

const FIRST: &str = "at the first step";

struct Wording<'a> {
    spec: &'a Spec,
    when: &'a Formula,
}

/// The steps at which `when` holds. The phrase completes "it is open …".
pub fn in_words(spec: &Spec, when: &Formula) -> String {
    Wording { spec, when }.phrase(when.root)
}

pub fn is_always(when: &Formula) -> bool {
    when.formulas.node(when.root) == Node::Constant(true)
}

pub fn is_first_step(when: &Formula) -> bool {
    let node = |id| when.formulas.node(id);
    matches!(node(when.root), Node::Unary(UnaryOp::Not, a)
        if matches!(node(a), Node::Unary(UnaryOp::Yesterday, b) if node(b) == Node::Constant(true)))
}

impl Wording<'_> {
    fn node(&self, id: FormulaId) -> Node {
        self.when.formulas.node(id)
    }

    fn show(&self, id: FormulaId) -> String {
        code(&print_apart(self.spec, &Formula::new(&self.when.formulas, id)))
    }

    /// The formula below a leading `!`, and whether there was none.
    fn signed(&self, id: FormulaId) -> (FormulaId, bool) {
        match self.node(id) {
            Node::Unary(UnaryOp::Not, a) => (a, false),
            _ => (id, true),
        }
    }

    /// The formula below the leading `Y`s, and their number.
    fn delayed(&self, mut id: FormulaId) -> (FormulaId, usize) {
        let mut steps = 0;
        while let Node::Unary(UnaryOp::Yesterday, a) = self.node(id) {
            (id, steps) = (a, steps + 1);
        }
        (id, steps)
    }

    fn phrase(&self, id: FormulaId) -> String {
        let (inner, holds) = self.signed(id);
        let (core, steps) = self.delayed(inner);
        let is_true = self.node(core) == Node::Constant(true);
        if let (true, Node::Binary(BinaryOp::And, a, b)) = (holds, self.node(core))
            && self.is_about_now(a)
            && self.phrase(b) == FIRST
        {
            let step = if steps == 0 { FIRST.into() } else { format!("at step {steps}") };
            return format!("{step} if {}", self.claim(a, true, steps));
        }
        match (holds, steps, self.node(inner)) {
            (true, 0, _) if is_true => "at every step".into(),
            (true, 1, _) if is_true => "at every step after the first".into(),
            (true, _, _) if is_true => format!("from step {steps} on"),
            (false, 1, _) if is_true => FIRST.into(),
            (false, 2, _) if is_true => "at the first two steps".into(),
            (false, 1, _) if self.is_about_now(core) => {
                format!("{FIRST} and whenever {}", self.claim(core, false, 1))
            }
            (true, _, Node::Binary(BinaryOp::Or, a, b)) if !self.is_about_now(id) => {
                format!("{} and {}", self.phrase(a), self.phrase(b))
            }
            _ => {
                let clause = self.clause(id);
                format!("whenever {}", clause.unwrap_or_else(|| format!("{} holds", self.show(id))))
            }
        }
    }

    fn is_about_now(&self, id: FormulaId) -> bool {
        !self.when.formulas.has_past([id])
    }

    /// `None` where words would be harder to read than the formula.
    fn clause(&self, id: FormulaId) -> Option<String> {
        let (inner, holds) = self.signed(id);
        let (core, steps) = self.delayed(inner);
        Some(match (holds, self.node(inner)) {
            _ if self.is_about_now(id) => self.claim(id, true, 0),
            (true, _) if self.node(core) == Node::Constant(true) && steps == 1 => {
                "the first step is over".into()
            }
            (_, _) if self.node(core) == Node::Constant(true) => return None,
            (true, _) if self.is_about_now(core) => self.claim(core, true, steps),
            (_, Node::Unary(op @ (UnaryOp::Once | UnaryOp::Historically), a)) => {
                self.ever(op, a, holds, false)?
            }
            (_, Node::Unary(UnaryOp::Yesterday, a)) => match self.node(a) {
                // `Y H a` is false at step 0, which the words for it would hide.
                Node::Unary(op @ UnaryOp::Once, b) => self.ever(op, b, holds, true)?,
                _ => return None,
            },
            (true, Node::Binary(BinaryOp::And, a, b)) => {
                format!("{} and {}", self.clause(a)?, self.clause(b)?)
            }
            _ => return None,
        })
    }

    /// `O a` or `H a`, or its negation, up to now or to the step `before`.
    fn ever(&self, op: UnaryOp, a: FormulaId, holds: bool, before: bool) -> Option<String> {
        let Node::Signal(_) = self.node(a) else { return None };
        let (name, value) = (self.show(a), op == UnaryOp::Once);
        Some(match (holds == value, before) {
            (true, false) => format!("{name} is or has been {value}"),
            (true, true) => format!("{name} was {value} at some earlier step"),
            (false, false) => format!("{name} has never been {value} so far"),
            (false, true) => format!("{name} was not {value} at any earlier step"),
        })
    }

    /// Says that a formula without past operators has this truth value.
    fn claim(&self, id: FormulaId, holds: bool, steps_ago: usize) -> String {
        let (inner, is_positive) = self.signed(id);
        let is_now = steps_ago == 0;
        let claim = match self.node(inner) {
            Node::Signal(_) => {
                let verb = if is_now { "is" } else { "was" };
                format!("{} {verb} {}", self.show(inner), holds == is_positive)
            }
            _ => {
                let verbs = [["did not hold", "held"], ["does not hold", "holds"]];
                format!("{} {}", self.show(id), verbs[usize::from(is_now)][usize::from(holds)])
            }
        };
        match steps_ago {
            0 => claim,
            1 => format!("{claim} one step earlier"),
            steps => format!("{claim} {steps} steps earlier"),
        }
    }
}

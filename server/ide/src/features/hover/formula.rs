//! The hover on a statement or subformula: how it was parsed, and a reading in plain words.

use ltlskel_model::{BinaryOp, FormulaId, Node, Spec, UnaryOp};
use ltlskel_render::words::{code, first_words, name, printable};
use ltlskel_syntax::{Dialect, Parens, Syntax, TextRange, TextSize, print_formula};

use crate::View;

const MAX_PRINTED: usize = 600;
/// Below this depth, and in a longer formula, words would be harder to follow than symbols.
const MAX_DEPTH: usize = 4;
const MAX_READ: usize = 160;

pub(super) fn hover(view: &View, offset: TextSize) -> Option<(TextRange, String)> {
    let (spec, map) = (view.source.spec()?, view.map());
    let statement = map.statement_at(offset);
    let (range, formula) = map
        .formula_at(offset)
        .or_else(|| statement.map(|id| (map.statement(id).range, spec.statement(id).formula)))?;
    let subformulas = spec.formulas.subformulas([formula]);
    let is_circuit = subformulas.iter().any(|&id| matches!(spec.formulas.node(id), Node::Bit(..)));
    let parsed =
        (!is_circuit).then(|| printable(&print_formula(spec, formula, Parens::Clear, MAX_PRINTED)));
    // TLSF is often read for its expansion. In `.ltl`, a long one only hides what the author wrote.
    let written = first_words(&view.source.text()[range], MAX_PRINTED);
    let is_legible = |parsed: &String| {
        view.source.dialect() == Dialect::Tlsf || parsed.len() <= MAX_READ.max(2 * written.len())
    };
    let Some(parsed) = parsed.filter(is_legible) else {
        return Some((range, format!("{}\n\nShown as written.", code_block(&written))));
    };
    let mut paragraphs = vec![code_block(&parsed)];
    let whole = statement.filter(|&id| spec.statement(id).formula == formula);
    if parsed.len() <= MAX_READ {
        // Only Spot's table reads a formula with the fewest parentheses as it is meant.
        let is_spots = view.source.document.syntax() == Syntax::Spot;
        let reader = Reader(spec, if is_spots { Parens::Minimal } else { Parens::Clear });
        let role = match whole.map(|id| spec.statement(id).is_assumption()) {
            Some(true) => "Assumption: ",
            Some(false) => "Guarantee: ",
            None => "Reads: ",
        };
        let first_step = whole.is_some() && reader.is_boolean(formula);
        let when = if first_step { "at step 0 only, " } else { "" };
        paragraphs.push(format!("{role}{when}{}.", reader.read(formula, 0)));
    }
    Some((range, paragraphs.join("\n\n")))
}

fn code_block(formula: &str) -> String {
    let fence = "`".repeat(formula.matches('`').count() + 3);
    format!("{fence}ltl\n{formula}\n{fence}")
}

struct Reader<'a>(&'a Spec, Parens);

impl Reader<'_> {
    fn node(&self, id: FormulaId) -> Node {
        self.0.formulas.node(id)
    }

    fn is_boolean(&self, id: FormulaId) -> bool {
        use BinaryOp::*;
        self.0.formulas.subformulas([id]).into_iter().all(|part| match self.node(part) {
            Node::Unary(op, _) => op == UnaryOp::Not,
            Node::Binary(op, ..) => matches!(op, And | Or | Xor | Implies | Iff),
            _ => true,
        })
    }

    /// Whether it is said in one clause, which needs no brackets around it.
    fn is_simple(&self, id: FormulaId, depth: usize) -> bool {
        depth >= MAX_DEPTH || (depth > 0 && self.is_boolean(id))
    }

    fn read(&self, id: FormulaId, depth: usize) -> String {
        if let Node::Unary(UnaryOp::Not, a) = self.node(id)
            && let Node::Signal(signal) = self.node(a)
        {
            return format!("{} is false", name(self.0.variable(signal)));
        }
        match self.node(id) {
            Node::Constant(value) => value.to_string(),
            Node::Signal(signal) => format!("{} is true", name(self.0.variable(signal))),
            _ if self.0.formulas.as_membership(id).is_some() => self.holds(id),
            Node::Unary(op, a) if !self.is_simple(id, depth) => self.unary(op, a, depth + 1),
            Node::Binary(op, a, b) if !self.is_simple(id, depth) => {
                self.binary(op, a, b, depth + 1)
            }
            _ => self.holds(id),
        }
    }

    fn holds(&self, id: FormulaId) -> String {
        format!("{} holds", code(&print_formula(self.0, id, self.1, MAX_READ)))
    }

    /// Brackets keep the scope of each operator plain.
    fn operand(&self, id: FormulaId, depth: usize) -> String {
        let words = self.read(id, depth);
        if self.is_simple(id, depth) { words } else { format!("({words})") }
    }

    /// The last operand, where a leading phrase such as "eventually" reaches to the end anyway.
    fn tail(&self, id: FormulaId, depth: usize) -> String {
        match self.node(id) {
            Node::Unary(..) => self.read(id, depth),
            _ => self.operand(id, depth),
        }
    }

    fn unary(&self, op: UnaryOp, a: FormulaId, depth: usize) -> String {
        use UnaryOp::*;
        let (phrase, a) = match (op, self.node(a)) {
            (Globally, Node::Binary(BinaryOp::Implies, trigger, response)) => {
                return format!(
                    "whenever {}, {}",
                    self.operand(trigger, depth),
                    self.tail(response, depth)
                );
            }
            (Globally, Node::Unary(Finally, a)) => ("infinitely often", a),
            (Finally, Node::Unary(Globally, a)) => ("from some step on", a),
            (Next, Node::Unary(Next, _)) => {
                let inner = |&id: &FormulaId| match self.node(id) {
                    Node::Unary(Next, a) => Some(a),
                    _ => None,
                };
                let chain: Vec<_> = std::iter::successors(Some(a), inner).collect();
                return format!(
                    "{} steps later {}",
                    chain.len(),
                    self.tail(chain[chain.len() - 1], depth)
                );
            }
            (Not, _) => ("it is not so that", a),
            (Next, _) => ("at the next step", a),
            (Finally, _) => ("now or later", a),
            (Globally, _) => ("now and at every later step", a),
            (Yesterday, _) => ("this is not step 0, and one step earlier", a),
            (Historically, _) => ("now and at every earlier step", a),
            (Once, _) => ("now or earlier", a),
        };
        format!("{phrase} {}", self.tail(a, depth))
    }

    fn binary(&self, op: BinaryOp, a: FormulaId, b: FormulaId, depth: usize) -> String {
        let (a, b) = (self.operand(a, depth), self.operand(b, depth));
        match op {
            BinaryOp::And => format!("{a} and {b}"),
            BinaryOp::Or => format!("{a} or {b}"),
            BinaryOp::Xor => format!("either {a} or {b}, but not both"),
            BinaryOp::Implies => format!("if {a}, then {b}"),
            BinaryOp::Iff => format!("{a} exactly if {b}"),
            BinaryOp::Until => format!("{a} until {b}, which must happen"),
            BinaryOp::WeakUntil => format!("{a} until {b}, which need not happen"),
            BinaryOp::Release => {
                format!("{b} up to and including a step at which {a}, which need not come")
            }
            BinaryOp::StrongRelease => {
                format!("{b} up to and including a step at which {a}, which must come")
            }
            BinaryOp::Since => format!("now or earlier {b}, and at every later step up to now {a}"),
        }
    }
}

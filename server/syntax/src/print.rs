//! Writes formulas as text that reads back as the same formula.

use ltlskel_model::{
    BinaryOp, Condition, Formula, FormulaId, Formulas, Node, Notation, Phrase, Signal, Spec,
    UnaryOp, ValueSet, Variable,
};

use crate::{MAX_BYTES, spectra};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parens {
    /// Only those that our precedence needs.
    Minimal,
    /// Around every operand that has a binary operator, so that precedence plays no part. A run
    /// of `&`, or of `|`, stays flat.
    Clear,
    /// As `Clear`, and also around operands such as `G a`.
    Full,
}

/// Higher binds tighter.
pub fn precedence(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Implies | BinaryOp::Iff => 1,
        BinaryOp::Or => 2,
        BinaryOp::Xor => 3,
        BinaryOp::And => 4,
        _ => TEMPORAL,
    }
}

/// The precedence of `U`, `W`, `R`, `M` and `S`.
pub const TEMPORAL: u8 = 5;

pub fn groups_right(op: BinaryOp) -> bool {
    !matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor)
}

/// A formula of `spec` as a message has it, cut with `…` after about `limit` bytes.
///
/// The limit is needed because formulas share their parts: one that is small in the arena can be
/// astronomically long as text.
pub fn print_formula(spec: &Spec, formula: FormulaId, parens: Parens, limit: usize) -> String {
    print(spec, (&spec.formulas, formula), &[], parens, limit)
}

/// The formula that `signal` has one of `values`, as a message has it. It can stand beside `&`.
fn print_is(signal: &Variable, values: &ValueSet) -> String {
    match signal.notation {
        Notation::Spectra => spectra::notation::is_in(&signal.name, &signal.ty, values),
        Notation::Ltl | Notation::Tlsf => signal.show_is(values),
    }
}

/// The same where nothing stands beside it.
fn print_is_alone(signal: &Variable, values: &ValueSet) -> String {
    let text = print_is(signal, values);
    match text.strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
        Some(inner) if signal.notation == Notation::Spectra => inner.to_owned(),
        _ => text,
    }
}

/// The formula that each of these signals has one of its values, as a message has it.
pub fn print_conjunction(spec: &Spec, literals: &[(Signal, ValueSet)]) -> String {
    let print = if literals.len() == 1 { print_is_alone } else { print_is };
    let each = literals.iter().map(|(signal, values)| print(spec.variable(*signal), values));
    Vec::from_iter(each).join(" & ")
}

/// A condition on the inputs of `spec`, as a message has it.
pub fn print_condition(spec: &Spec, condition: &Condition) -> String {
    let print = if matches!(condition, Condition::Is(..)) { print_is_alone } else { print_is };
    condition.show_with(["false", "true"], |input, values| print(spec.input(input), values))
}

/// A short formula over the signals of `spec` that is not part of it, in the author's phrases.
pub fn print_apart(spec: &Spec, formula: &Formula) -> String {
    print(
        spec,
        (&formula.formulas, formula.root),
        &spec.phrases_in(formula),
        Parens::Clear,
        MAX_BYTES,
    )
}

fn print(
    spec: &Spec,
    (formulas, formula): (&Formulas, FormulaId),
    phrases: &[Phrase],
    parens: Parens,
    limit: usize,
) -> String {
    let name = |signal, out: &mut String| out.push_str(&spec.variable(signal).spoken());
    let notation = spec.notation();
    let parens = if (notation, parens) == (Notation::Spectra, Parens::Minimal) {
        Parens::Clear
    } else {
        parens
    };
    let printer = Printer { spec, formulas, name: &name, phrases, parens, notation };
    let mut text = String::new();
    if !printer.write(formula, &mut text, limit) {
        text.push('…');
    }
    if printer.encloses_itself(formula) { text[1..text.len() - 1].to_owned() } else { text }
}

pub struct Printer<'a> {
    /// It gives the signals' types.
    pub spec: &'a Spec,
    pub formulas: &'a Formulas,
    pub name: &'a dyn Fn(Signal, &mut String),
    /// Formulas of `formulas` that are to be written in these words.
    pub phrases: &'a [Phrase],
    pub parens: Parens,
    /// Spectra's precedence is not ours, so its `parens` must not be `Minimal`.
    pub notation: Notation,
}

enum Item {
    Text(&'static str),
    Formula(FormulaId),
}

impl Printer<'_> {
    /// Appends `root` to `out`, unless that grows past `limit` first.
    pub fn write(&self, root: FormulaId, out: &mut String, limit: usize) -> bool {
        let mut stack = vec![Item::Formula(root)];
        while let Some(item) = stack.pop() {
            if out.len() >= limit {
                return false;
            }
            match item {
                Item::Text(text) => out.push_str(text),
                Item::Formula(id) => self.open(id, out, &mut stack),
            }
        }
        true
    }

    /// Writes the start of a formula, and leaves the rest on the stack.
    fn open(&self, id: FormulaId, out: &mut String, stack: &mut Vec<Item>) {
        let push = |stack: &mut Vec<Item>, operand, enclose| match enclose {
            true => stack.extend([Item::Text(")"), Item::Formula(operand), Item::Text("(")]),
            false => stack.push(Item::Formula(operand)),
        };
        if let Some(phrase) = self.phrase(id) {
            return out.push_str(&phrase.text);
        }
        if let Some((signal, intervals)) = self.formulas.as_membership(id) {
            let last = self.spec.variable(signal).ty.last();
            return self.comparison(signal, &ValueSet::new(intervals, last), out);
        }
        match self.formulas.node(id) {
            Node::Constant(value) => out.push_str(if value { "true" } else { "false" }),
            Node::Signal(signal) | Node::Within(signal, ..) => (self.name)(signal, out),
            // The language has no such form, so callers show the text of a circuit instead.
            Node::Bit(signal, k) => {
                out.push_str(&format!("bit {k} of "));
                (self.name)(signal, out);
            }
            Node::Unary(op, operand)
                if op != UnaryOp::Not && self.notation == Notation::Spectra =>
            {
                let (word, operand) = match (op, self.formulas.node(operand)) {
                    (UnaryOp::Globally, Node::Unary(UnaryOp::Finally, inner)) => ("alwEv ", inner),
                    _ => (spectra::notation::prefix(op), operand),
                };
                out.push_str(word);
                push(stack, operand, op != UnaryOp::Globally && !self.encloses_itself(operand));
            }
            Node::Unary(op, operand) => {
                let is_compound =
                    matches!(self.formulas.node(operand), Node::Binary(..) | Node::Within(..));
                let enclose = self.phrase(operand).map_or(is_compound, |it| it.is_comparison)
                    && !self.encloses_itself(operand);
                out.push(unary_sign(op));
                if op != UnaryOp::Not && !enclose {
                    out.push(' ');
                }
                push(stack, operand, enclose);
            }
            Node::Binary(op, left, right) => {
                push(stack, right, self.encloses(op, right, true));
                stack.push(Item::Text(self.binary_sign(op)));
                push(stack, left, self.encloses(op, left, false));
            }
        }
    }

    fn phrase(&self, formula: FormulaId) -> Option<&Phrase> {
        self.phrases.iter().find(|phrase| phrase.formula == formula)
    }

    fn comparison(&self, signal: Signal, values: &ValueSet, out: &mut String) {
        let (mut name, ty) = (String::new(), self.spec.variable(signal).ty.clone());
        (self.name)(signal, &mut name);
        *out += &match self.notation {
            Notation::Ltl => {
                Variable { element: Some(name), ..Variable::new("", ty) }.show_is(values)
            }
            Notation::Tlsf => {
                let each = values.values().map(|value| format!("{name} == {}", ty.show(value)));
                format!("({})", each.collect::<Vec<_>>().join(" || "))
            }
            Notation::Spectra => spectra::notation::is_in(&name, &ty, values),
        };
    }

    /// Whether `formula` is a Spectra comparison that comes with its own parentheses.
    fn encloses_itself(&self, formula: FormulaId) -> bool {
        let is_spelt_out = self.notation == Notation::Spectra && self.phrase(formula).is_none();
        let membership = self.formulas.as_membership(formula).filter(|_| is_spelt_out);
        membership.is_some_and(|(signal, intervals)| {
            let variable = self.spec.variable(signal);
            print_is(variable, &ValueSet::new(intervals, variable.ty.last())).starts_with('(')
        })
    }

    fn encloses(&self, outer: BinaryOp, operand: FormulaId, on_right: bool) -> bool {
        if self.formulas.as_membership(operand).is_some() || self.phrase(operand).is_some() {
            return outer == BinaryOp::Since && self.notation == Notation::Spectra;
        }
        match (self.formulas.node(operand), self.parens) {
            (Node::Binary(inner, ..), Parens::Clear | Parens::Full) => {
                on_right || inner != outer || !matches!(outer, BinaryOp::And | BinaryOp::Or)
            }
            (Node::Binary(inner, ..), Parens::Minimal) => {
                let against_grouping = on_right != groups_right(outer);
                precedence(inner) < precedence(outer) + u8::from(against_grouping)
            }
            // `G a U b` is easily taken for `G(a U b)`.
            (Node::Unary(inner, _), Parens::Full) if inner != UnaryOp::Not => true,
            // In Owl's grammar a prefix operator may reach over every operator but `&` and `|`.
            (Node::Unary(..), Parens::Full) => {
                !on_right && !matches!(outer, BinaryOp::And | BinaryOp::Or)
            }
            _ => false,
        }
    }

    fn binary_sign(&self, op: BinaryOp) -> &'static str {
        match op {
            BinaryOp::And if self.notation == Notation::Tlsf => " && ",
            BinaryOp::Or if self.notation == Notation::Tlsf => " || ",
            BinaryOp::Since if self.notation == Notation::Spectra => " SINCE ",
            BinaryOp::And => " & ",
            BinaryOp::Or => " | ",
            BinaryOp::Xor => " xor ",
            BinaryOp::Implies => " -> ",
            BinaryOp::Iff => " <-> ",
            BinaryOp::Until => " U ",
            BinaryOp::WeakUntil => " W ",
            BinaryOp::Release => " R ",
            BinaryOp::StrongRelease => " M ",
            BinaryOp::Since => " S ",
        }
    }
}

fn unary_sign(op: UnaryOp) -> char {
    match op {
        UnaryOp::Not => '!',
        UnaryOp::Next => 'X',
        UnaryOp::Finally => 'F',
        UnaryOp::Globally => 'G',
        UnaryOp::Yesterday => 'Y',
        UnaryOp::Historically => 'H',
        UnaryOp::Once => 'O',
    }
}

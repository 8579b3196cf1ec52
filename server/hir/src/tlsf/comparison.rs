//! `==` and `!=`.
//!
//! syfco compares two numbers, or a bus of an enumeration with one of its values. Any other
//! comparison is an error here too, unless it has only one sensible meaning. Then it is a warning.

use std::rc::Rc;

use ltlskel_model::{BinaryOp, FormulaId, Node, Signal, UnaryOp};
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;

use crate::eval::{Operand, Sort, Store, Value};

const NOT_COMPARABLE: &str = "syfco refuses this comparison: it compares only two numbers, or a \
                              bus of an enumeration with a value of that enumeration";

/// Refuses `==` or `!=` between signals or formulas, and offers `<->`. That binds more loosely, so
/// the fix adds parentheses unless `node` `is_enclosed` already.
pub(super) fn refuse_formulas(
    node: View,
    operands: [Operand; 2],
    is_enclosed: bool,
) -> Outcome<()> {
    let Some(sign) = node.children().nth(1) else { return Ok(()) };
    let is_formula = |it: &Operand| it.value.sort() == Sort::Formula;
    let is_constant = |it: &Operand| matches!(it.value, Value::Truth(_));
    if !operands.iter().all(is_formula) || operands.iter().all(is_constant) {
        return Ok(());
    }
    let (form, opening, closing) = match sign.kind() {
        Kind::Unequal => ("!(… <-> …)", "!(", ")"),
        _ if is_enclosed => ("<->", "", ""),
        _ => ("<->", "(", ")"),
    };
    let mut edits = vec![
        TextEdit::insert(node.range.start(), opening),
        TextEdit::replace(sign.range, "<->"),
        TextEdit::insert(node.range.end(), closing),
    ];
    edits.retain(|it| !it.text.is_empty());
    let message = format!("`{}` cannot compare signals or formulas; write `{form}`", sign.text());
    let problem = Problem::new(Code::Evaluation, node.range, message);
    Err(problem.fix(format!("Write `{form}`"), edits).into())
}

impl Store<'_> {
    pub(super) fn equal(&mut self, left: Operand, right: Operand) -> Outcome<Value> {
        let range = left.range.cover(right.range);
        let is_standard = match (left.value, right.value) {
            (Value::Number(_), Value::Number(_)) => true,
            (Value::Bus(bus), Value::Case(case)) | (Value::Case(case), Value::Bus(bus)) => {
                self.buses[bus].cases.contains(&case)
            }
            _ => false,
        };
        let value = self.equality(left, right, range)?;
        if !is_standard {
            self.warn(range, NOT_COMPARABLE);
        }
        Ok(value)
    }

    fn equality(&mut self, left: Operand, right: Operand, range: TextRange) -> Outcome<Value> {
        let formula = match (left.value, right.value) {
            (Value::Case(_), Value::Case(_)) => return Ok(Value::Truth(left.value == right.value)),
            (Value::Case(case), _) | (_, Value::Case(case)) => {
                let bits = self.bits(if left.value == Value::Case(case) { right } else { left })?;
                self.has_value(&bits, case, range)?
            }
            (Value::Bus(_), _) | (_, Value::Bus(_)) => {
                let (a, b) = (self.bits(left)?, self.bits(right)?);
                same_width(a.len(), b.len(), range)?;
                self.spend(4 * a.len(), range)?;
                let pairs = a.iter().zip(b.iter()).map(|(&a, &b)| {
                    let [a, b] = [a, b].map(|it| self.formulas.signal(it));
                    self.formulas.binary(BinaryOp::Iff, a, b)
                });
                let pairs: Vec<_> = pairs.collect();
                self.formulas.all(pairs)
            }
            (Value::Number(_), _) | (_, Value::Number(_)) => {
                return Ok(Value::Truth(left.number()? == right.number()?));
            }
            (Value::Truth(a), Value::Truth(b)) => return Ok(Value::Truth(a == b)),
            _ => {
                self.check_same_members(left, right)?;
                return Ok(Value::Truth(left.value == right.value));
            }
        };
        Ok(Value::Formula(formula))
    }

    /// The bits of a bus. A single signal counts as a bus of one.
    fn bits(&self, operand: Operand) -> Outcome<Rc<[Signal]>> {
        match operand.value {
            Value::Bus(bus) => Ok(self.buses[bus].bits.clone()),
            Value::Formula(id) => match self.formulas.node(id) {
                Node::Signal(signal) => Ok(Rc::new([signal])),
                _ => operand.mismatch("a bus"),
            },
            _ => operand.mismatch("a bus or a value of an enumeration"),
        }
    }

    /// The formula that `bits` show one of the patterns of `case`. The first digit is bit 0.
    pub(super) fn has_value(
        &mut self,
        bits: &[Signal],
        case: usize,
        range: TextRange,
    ) -> Outcome<FormulaId> {
        let mut choices = Vec::new();
        for pattern in self.cases[case].clone().iter() {
            same_width(bits.len(), pattern.len(), range)?;
            self.spend(4 * bits.len(), range)?;
            let cared = bits.iter().zip(pattern.bytes()).filter(|it| it.1 != b'*');
            let literals = cared.map(|(&signal, digit)| {
                let bit = self.formulas.signal(signal);
                if digit == b'1' { bit } else { self.formulas.unary(UnaryOp::Not, bit) }
            });
            let literals: Vec<_> = literals.collect();
            choices.push(self.formulas.all(literals));
        }
        Ok(self.formulas.any(choices))
    }
}

fn same_width(left: usize, right: usize, range: TextRange) -> Outcome<()> {
    if left == right {
        return Ok(());
    }
    fail(Code::Evaluation, range, format!("this compares {left} bits with {right}"))
}

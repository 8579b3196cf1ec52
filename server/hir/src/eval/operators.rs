//! What each operator does with the values of its operands.

use ltlskel_syntax::Code;
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::Kind;
use rowan::TextRange;

use super::bounded::trigger;
use super::value::{Operand, Store, Value, too_large};

impl Store<'_> {
    pub(crate) fn unary(&mut self, kind: Kind, operand: Operand) -> Outcome<Value> {
        if let (Kind::Not, Value::Truth(value)) = (kind, operand.value) {
            return Ok(Value::Truth(!value));
        }
        if let Some(op) = kind.unary_op() {
            let formula = self.formula(operand)?;
            return Ok(Value::Formula(self.formulas.unary(op, formula)));
        }
        if kind == Kind::SizeOf {
            let Value::Bus(bus) = operand.value else { return operand.mismatch("a bus") };
            return Ok(Value::Number(self.buses[bus].bits.len() as i64));
        }
        let members = self.members(operand)?;
        let extreme = match kind {
            Kind::Min => members.first(),
            Kind::Max => members.last(),
            _ => return Ok(Value::Number(members.len() as i64)),
        };
        match extreme {
            Some(&number @ Value::Number(_)) => Ok(number),
            _ => fail(Code::Evaluation, operand.range, "expected a set of at least one number"),
        }
    }

    pub(crate) fn binary(&mut self, kind: Kind, left: Operand, right: Operand) -> Outcome<Value> {
        use Kind::*;
        let order = || Ok::<_, Box<_>>(left.number()?.cmp(&right.number()?));
        Ok(match kind {
            Plus | Minus | Times | Divide | Modulo => {
                Value::Number(constant_arithmetic(kind, left, right)?)
            }
            Less => Value::Truth(order()?.is_lt()),
            AtMost => Value::Truth(order()?.is_le()),
            Greater => Value::Truth(order()?.is_gt()),
            AtLeast => Value::Truth(order()?.is_ge()),
            In => Value::Truth(self.is_member(left, right)?),
            Union | Intersection | Difference => self.combine_sets(kind, left, right)?,
            _ => self.connect(kind, left, right)?,
        })
    }

    fn is_member(&mut self, member: Operand, set: Operand) -> Outcome<bool> {
        let members = self.members(set)?;
        if let Some(first) = members.first() {
            member.expect(first.sort())?;
        }
        Ok(members.contains(&member.value))
    }

    /// Checks that both operands are sets, and that their members have one sort.
    pub(crate) fn check_same_members(&mut self, left: Operand, right: Operand) -> Outcome<()> {
        let (a, b) = (self.member_sort(left)?, self.member_sort(right)?);
        let Some((a, b)) = a.zip(b).filter(|(a, b)| a != b) else { return Ok(()) };
        let message = format!("one of these sets holds {}, and the other {}", a.noun(), b.noun());
        fail(Code::Evaluation, left.range.cover(right.range), message)
    }

    fn combine_sets(&mut self, kind: Kind, left: Operand, right: Operand) -> Outcome<Value> {
        self.check_same_members(left, right)?;
        let (mut members, other) = (self.members(left)?.to_vec(), self.members(right)?);
        match kind {
            Kind::Union => members.extend(other.iter()),
            _ => {
                members.retain(|it| other.binary_search(it).is_ok() == (kind == Kind::Intersection))
            }
        }
        Ok(self.new_set(members))
    }

    fn connect(&mut self, kind: Kind, left: Operand, right: Operand) -> Outcome<Value> {
        match (kind, left.value, right.value) {
            (Kind::And, Value::Truth(a), Value::Truth(b)) => return Ok(Value::Truth(a && b)),
            (Kind::Or, Value::Truth(a), Value::Truth(b)) => return Ok(Value::Truth(a || b)),
            (Kind::Implies, Value::Truth(a), Value::Truth(b)) => return Ok(Value::Truth(!a || b)),
            (Kind::Iff, Value::Truth(a), Value::Truth(b)) => return Ok(Value::Truth(a == b)),
            _ => {}
        }
        let (a, b) = (self.formula(left)?, self.formula(right)?);
        let formulas = &mut self.formulas;
        Ok(Value::Formula(match kind.binary_op() {
            Some(op) => formulas.binary(op, a, b),
            None if kind == Kind::Trigger => trigger(formulas, a, b),
            None => {
                let message = "a pattern can stand only as the whole guard of a case";
                return fail(Code::Syntax, left.range.cover(right.range), message);
            }
        }))
    }

    /// What a big operator gives over no values at all.
    pub(crate) fn neutral(&mut self, kind: Kind, range: TextRange) -> Outcome<Value> {
        Ok(match kind {
            Kind::And => Value::Truth(true),
            Kind::Or => Value::Truth(false),
            Kind::Plus => Value::Number(0),
            Kind::Times => Value::Number(1),
            Kind::Union => self.new_set(Vec::new()),
            _ => return fail(Code::Evaluation, range, "this is an intersection of no sets"),
        })
    }
}

/// Division rounds down, and a remainder has the sign of the divisor.
fn constant_arithmetic(kind: Kind, left: Operand, right: Operand) -> Outcome<i64> {
    let (a, b) = (i128::from(left.number()?), i128::from(right.number()?));
    let quotient = || if b < 0 { (-a).div_euclid(-b) } else { a.div_euclid(b) };
    let result = match kind {
        Kind::Plus => a + b,
        Kind::Minus => a - b,
        Kind::Times => a * b,
        _ if b == 0 => return fail(Code::Evaluation, right.range, "this divides by zero"),
        Kind::Divide => quotient(),
        _ => a - b * quotient(),
    };
    i64::try_from(result).or_else(|_| too_large(left.range.cover(right.range)))
}

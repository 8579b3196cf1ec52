//! Spectra's comparisons, which are freer with enumerations than those of `.ltl`.

use ltlskel_model::{BinaryOp, FormulaId, Node, Type};
use ltlskel_syntax::ast::sign;
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};

use super::expressions::Spectra;
use crate::eval::{Evaluator, Operand, Sort, Typed, Value};

impl<'a> Evaluator<'a, Spectra<'a>> {
    pub(super) fn comparison(
        &mut self,
        node: View<'a>,
        left: Operand,
        right: Operand,
    ) -> Outcome<Value> {
        let operator = sign(node);
        // The values of one enumeration are ordered as it lists them.
        let is_ordered = match (left.value, right.value) {
            (Value::Enumerated(_), Value::Enumerated(_)) => {
                self.type_of(left.value) == self.type_of(right.value)
            }
            (Value::Enumerated(_), Value::Member(_)) | (Value::Member(_), Value::Enumerated(_)) => {
                true
            }
            _ => false,
        };
        if !matches!(operator, Kind::Equals | Kind::Unequal) && !is_ordered {
            self.expect(left, Sort::Number)?;
            self.expect(right, Sort::Number)?;
        }
        let (left, right) = (self.as_value_of(left, right), self.as_value_of(right, left));
        let formula = match (left.value, right.value) {
            (Value::Array(a), Value::Array(b)) => self.arrays_equal(node, [a, b], [left, right])?,
            (Value::Member(a), Value::Member(b)) => {
                return Ok(Value::Truth((a == b) == (operator == Kind::Equals)));
            }
            (Value::Enumerated(_), Value::Enumerated(_))
                if self.type_of(left.value) != self.type_of(right.value) =>
            {
                let same = self.have_one_name(left, right)?;
                if operator == Kind::Equals { same } else { self.store.formulas.negation(same) }
            }
            _ => {
                let [a, b] = self.comparable(left, right)?;
                self.store.compare(operator, a, b)?
            }
        };
        Ok(self.settle(node, formula, left, !left.is_constant() || !right.is_constant()))
    }

    /// A number as the value of the enumeration of `other` that is written like it, if there is one.
    fn as_value_of(&self, operand: Operand, other: Operand) -> Operand {
        let (Value::Number(number), Some(Type::Enumeration(names))) =
            (operand.value, self.type_of(other.value))
        else {
            return operand;
        };
        let spellings = [self.language.text(operand.range).to_owned(), number.to_string()];
        let listed = spellings.iter().find(|&it| names.contains(it));
        match listed.and_then(|it| self.store.member_names.get_index_of(it)) {
            Some(member) => Operand { value: Value::Member(member), ..operand },
            None => operand,
        }
    }

    /// Two enumerations that list the same values in different orders compare by name.
    fn have_one_name(&mut self, left: Operand, right: Operand) -> Outcome<FormulaId> {
        let names = |it: Operand| match self.type_of(it.value) {
            Some(Type::Enumeration(names)) => names.to_vec(),
            _ => Vec::new(),
        };
        let (mut own, mut other) = (names(left), names(right));
        own.sort_unstable();
        other.sort_unstable();
        if own != other {
            return Err(self.incomparable(left, right).into());
        }
        let mut cases = Vec::new();
        for name in own {
            let value = Value::Member(self.store.member_names.insert_full(name).0);
            let (a, _) = self.is_among(left, &[Operand { value, ..right }])?;
            let (b, _) = self.is_among(right, &[Operand { value, ..left }])?;
            cases.push(self.store.formulas.binary(BinaryOp::And, a, b));
        }
        Ok(self.store.formulas.any(cases))
    }

    pub(super) fn membership(
        &mut self,
        node: View<'a>,
        member: Operand,
        items: &[Operand],
    ) -> Outcome<Value> {
        let items: Vec<Operand> = items.iter().map(|&it| self.as_value_of(it, member)).collect();
        let (mut formula, depends_on_signals) = self.is_among(member, &items)?;
        if sign(node) == Kind::NotIn {
            formula = self.store.formulas.negation(formula);
        }
        Ok(self.settle(node, formula, member, depends_on_signals))
    }

    /// The value of the comparison at `node`, with a warning if the types decide it. Definitions
    /// and quantifiers often have such comparisons for some of their arguments, and get none.
    fn settle(
        &mut self,
        node: View,
        formula: FormulaId,
        left: Operand,
        depends_on_signals: bool,
    ) -> Value {
        let Node::Constant(value) = self.store.formulas.node(formula) else {
            return Value::Formula(formula);
        };
        if depends_on_signals && !self.is_expanding() {
            let message = self.decided_by_types(node, left, value);
            self.language.warnings.push(Problem::new(
                Code::ConstantComparison,
                node.range,
                message,
            ));
        }
        Value::Truth(value)
    }
}

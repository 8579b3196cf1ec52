//! The operators on typed values, with the checks of their operands' types.

use ltlskel_model::{FormulaId, Type};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::{operands, sign};
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::{Kind, View};

use super::machine::{Evaluator, Global, Typed};
use super::value::{Operand, Sort, Value};

impl<'a, L: Typed<'a>> Evaluator<'a, L> {
    /// One of `+ - * / %` on two numbers.
    pub(crate) fn calculate(
        &mut self,
        operator: Kind,
        left: Operand,
        right: Operand,
    ) -> Outcome<Value> {
        match (operator, left.value, right.value) {
            (Kind::Divide | Kind::Modulo, _, Value::Number(..=0)) => {
                fail(Code::Evaluation, right.range, "a divisor must be a positive constant")
            }
            (operator, Value::Number(_), Value::Number(_)) => {
                self.store.binary(operator, left, right)
            }
            (operator, ..) => self.store.arithmetic(operator, left, right),
        }
    }

    pub(crate) fn negative(&mut self, operand: Operand) -> Outcome<Value> {
        if operand.value.sort() != Sort::Number {
            return Err(self.mismatch(operand, "a number").into());
        }
        let zero = Operand { value: Value::Number(0), ..operand };
        match operand.value {
            Value::Number(_) => self.store.binary(Kind::Minus, zero, operand),
            _ => self.store.arithmetic(Kind::Minus, zero, operand),
        }
    }

    pub(crate) fn range(&mut self, low: Operand, high: Operand) -> Outcome<Value> {
        if let Some(&wrong) = [low, high].iter().find(|it| it.value.sort() != Sort::Number) {
            return Err(self.mismatch(wrong, "a number").into());
        }
        self.store.ranges.push([low, high]);
        Ok(Value::Range(self.store.ranges.len() - 1))
    }

    /// Checks that the operands have one type, and replaces each named value by its position.
    pub(crate) fn comparable(&self, left: Operand, right: Operand) -> Outcome<[Operand; 2]> {
        let number =
            |at: usize, operand: Operand| Operand { value: Value::Number(at as i64), ..operand };
        let position = |of: Operand, member: usize| match self.type_of(of.value) {
            Some(Type::Enumeration(names)) => {
                names.iter().position(|it| *it == self.store.member_names[member])
            }
            _ => None,
        };
        let is_boolean = |it: Operand| {
            it.value.sort() == Sort::Formula || matches!(it.value, Value::Number(0 | 1))
        };
        let pair = match (left.value, right.value) {
            (Value::Enumerated(_), Value::Member(member)) => {
                position(left, member).map(|at| [left, number(at, right)])
            }
            (Value::Member(member), Value::Enumerated(_)) => {
                position(right, member).map(|at| [number(at, left), right])
            }
            (Value::Member(a), Value::Member(b)) => {
                let share_a_type =
                    self.types_with(a).any(|ty| self.types_with(b).any(|other| ty == other));
                share_a_type.then(|| [number(a, left), number(b, right)])
            }
            (Value::Enumerated(_), Value::Enumerated(_)) => {
                (self.type_of(left.value) == self.type_of(right.value)).then_some([left, right])
            }
            (a, b) => {
                let are_numbers = a.sort() == Sort::Number && b.sort() == Sort::Number;
                (are_numbers || (is_boolean(left) && is_boolean(right))).then_some([left, right])
            }
        };
        pair.ok_or_else(|| self.incomparable(left, right).into())
    }

    /// The `=` or `!=` at `node`, on two arrays.
    pub(crate) fn arrays_equal(
        &mut self,
        node: View,
        ids: [usize; 2],
        [left, right]: [Operand; 2],
    ) -> Outcome<FormulaId> {
        if self.store.arrays[ids[0]].sizes != self.store.arrays[ids[1]].sizes {
            return Err(self.incomparable(left, right).into());
        }
        let (a, b) =
            (self.store.elements(ids[0], left.range)?, self.store.elements(ids[1], right.range)?);
        let mut equalities = Vec::new();
        for (a, b) in a.into_iter().zip(b) {
            let pair = self.comparable(Operand { value: a, ..left }, Operand { value: b, ..right });
            let [a, b] = pair.map_err(|_| self.incomparable(left, right))?;
            equalities.push(self.store.compare(Kind::Equal, a, b)?);
        }
        let equal = self.store.formulas.all(equalities);
        Ok(if sign(node) == Kind::Unequal { self.store.formulas.negation(equal) } else { equal })
    }

    /// The formula that `member` is one of `items`, each a value, a range or a type. It also tells
    /// whether any of them depends on signals.
    pub(crate) fn is_among(
        &mut self,
        member: Operand,
        items: &[Operand],
    ) -> Outcome<(FormulaId, bool)> {
        let (mut subject, mut ranges) = (member, Vec::new());
        for &item in items {
            let listed = match item.value {
                Value::Range(id) => {
                    vec![self.store.ranges[id].map(|end| Operand { range: item.range, ..end })]
                }
                Value::Type(_) => {
                    let values = self.store.domain(item)?;
                    if self.comparable(member, Operand { value: values[0], ..item }).is_err() {
                        return Err(self.incomparable(member, item).into());
                    }
                    let values = values.into_iter();
                    values.map(|value| [Operand { value, ..item }; 2]).collect()
                }
                _ => vec![[item; 2]],
            };
            for [low, high] in listed {
                let ([same, low], [_, high]) =
                    (self.comparable(member, low)?, self.comparable(member, high)?);
                if matches!(member.value, Value::Member(_)) && !low.is_constant() {
                    return fail(
                        Code::TypeMismatch,
                        item.range,
                        "expected a constant; write this with `=`",
                    );
                }
                subject = same;
                ranges.push([low, high]);
            }
        }
        let formula = self.store.is_within(subject, &ranges)?;
        let depends_on_signals =
            !member.is_constant() || !ranges.iter().flatten().all(|it| it.is_constant());
        Ok((formula, depends_on_signals))
    }

    fn array_named(&self, name: View<'a>) -> Option<usize> {
        match self.globals.get(&self.language.key(name)) {
            Some(&(_, Global::Array(array))) if self.local(name.text()).is_none() => Some(array),
            _ => None,
        }
    }

    /// Schedules the operands of an `Index`. An array is not evaluated as a name, which would count
    /// as a use of all its elements.
    pub(crate) fn enter_index(&mut self, node: View<'a>) {
        let name = operands(node).next().unwrap_or(node);
        let array = self.array_named(name);
        self.apply_to(node, operands(node).skip(usize::from(array.is_some())));
        if let Some(array) = array {
            self.give(Value::Array(array), name.range);
        }
    }

    /// What `indices` select from `array`, which is the array `id`.
    pub(crate) fn element_of(
        &mut self,
        node: View<'a>,
        id: usize,
        array: Operand,
        indices: &[Operand],
    ) -> Outcome<Value> {
        self.check_indices(array, self.store.arrays[id].sizes.len(), indices)?;
        let (value, signals) = self.store.index(id, indices)?;
        if operands(node).next().is_some_and(|name| self.array_named(name).is_some()) {
            signals.into_iter().for_each(|signal| self.signals.record_use(signal, array.range));
        }
        Ok(value)
    }

    pub(crate) fn check_indices(
        &self,
        array: Operand,
        dimensions: usize,
        indices: &[Operand],
    ) -> Outcome<()> {
        if let Some(extra) = indices.get(dimensions) {
            return fail(
                Code::TypeMismatch,
                extra.range,
                format!("this is one index too many: {}", self.describe(array)),
            );
        }
        if let Some(&wrong) = indices.iter().find(|it| it.value.sort() != Sort::Number) {
            return Err(self.mismatch(wrong, "a number as an index").into());
        }
        Ok(())
    }
}

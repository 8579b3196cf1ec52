//! Spectra's types, and the variables that have them.

use ltlskel_syntax::ast::expressions;
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::tree::{Kind, View, unquote};

use super::expressions::Spectra;
use crate::eval::{
    Evaluator, Global, Language, Operand, TypeId, Value, enumeration_values, range_type,
};
use crate::signals::Direction;

impl<'a> Evaluator<'a, Spectra<'a>> {
    /// The type that an `Enumeration` node stands for. It is made once, and then gets its `name`.
    pub(super) fn enumeration(&mut self, node: View<'a>, name: Option<View>) -> Outcome<TypeId> {
        if let Some(&ty) = self.language.enumerations.get(&node.range) {
            return Ok(ty);
        }
        let (values, repeated) = enumeration_values(node)?;
        if let Some(problem) = repeated.into_iter().next() {
            return Err(problem.into());
        }
        self.store.member_names.extend(values.iter().map(|it| unquote(it.text()).into_owned()));
        let ty = self.store.new_enumeration(name, &values);
        self.language.enumerations.insert(node.range, ty);
        Ok(ty)
    }

    /// The value that `name` lists in an enumeration.
    pub(super) fn member(&mut self, name: View) -> Value {
        Value::Member(self.store.member_names.insert_full(unquote(name.text()).into_owned()).0)
    }

    /// The value of a `Type` node. `operands` has its base, unless that is `boolean`, and its sizes.
    pub(super) fn type_value(&mut self, node: View<'a>, operands: &[Operand]) -> Outcome<Value> {
        let (base, sizes) = match expressions(node).next() {
            Some(_) => (operands[0], &operands[1..]),
            None => {
                (Operand { value: Value::Type(self.language.boolean), range: node.range }, operands)
            }
        };
        // A range that a quantifier goes over may be empty, so it is not made a type here.
        if sizes.is_empty() && matches!(base.value, Value::Range(_) | Value::Type(_)) {
            return Ok(base.value);
        }
        let element = self.type_id(base, node)?;
        let mut all = sizes.iter().map(|&it| self.array_size(it)).collect::<Outcome<Vec<_>>>()?;
        all.extend(self.language.sizes.get(&element).into_iter().flatten());
        self.store.spend(all.len(), node.range)?;
        let name = self.store.types[element.0].name.clone();
        let array = self.store.new_type(name, self.store.types[element.0].ty.clone());
        self.language.sizes.insert(array, all);
        Ok(Value::Type(array))
    }

    /// The type that `operand` is, which is written in the `Type` node `node`.
    fn type_id(&mut self, operand: Operand, node: View) -> Outcome<TypeId> {
        match operand.value {
            Value::Type(ty) => Ok(ty),
            Value::Range(id) => {
                let [low, high] = self.store.ranges[id];
                let name = node.child(Kind::Name).map(|it| unquote(it.text()).into_owned());
                Ok(self.store.new_type(name, range_type(low, high, operand.range)?))
            }
            _ => Err(self.mismatch(operand, "a type").into()),
        }
    }

    /// Declares the variable of a `Declaration` under `name`, and gives what that stands for.
    pub(super) fn declare(
        &mut self,
        declaration: View<'a>,
        name: &str,
        direction: Direction,
    ) -> Outcome<Global<'a>> {
        let node = declaration.child(Kind::Type).unwrap_or(declaration);
        let operand = self.evaluate(node)?;
        let ty = self.type_id(operand, node)?;
        let sizes = self.language.sizes.get(&ty).cloned().unwrap_or_default();
        let range = declaration.child(Kind::Name).unwrap_or(declaration).range;
        self.declare_variable(name, sizes, (ty, direction), range)
    }

    /// The values that the parameter in a `Declaration` takes.
    pub(super) fn parameter_values(&mut self, declaration: View<'a>) -> Outcome<Vec<Value>> {
        let operand = self.evaluate(declaration.child(Kind::Type).unwrap_or(declaration))?;
        Spectra::values_in(self, operand)
    }
}

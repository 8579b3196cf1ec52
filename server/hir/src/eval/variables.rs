//! Types, and the declaration of signals and arrays that have them.

use ltlskel_model::{Signal, Type};
use ltlskel_syntax::limits::{MAX_ENUMERATION, MAX_SIGNALS};
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;
use rustc_hash::FxHashSet;

use super::machine::{Evaluator, Global, Typed};
use super::terms::MAX_MAGNITUDE;
use super::value::{Array, Operand, Store, TypeId, Value};
use crate::signals::Direction;

/// The type of the numbers from `low` to `high`, which is written at `range`.
pub(crate) fn range_type(low: Operand, high: Operand, range: TextRange) -> Outcome<Type> {
    let (min, max) = (low.number()?, high.number()?);
    if max < min {
        return fail(Code::Evaluation, range, format!("the range `{min}..{max}` has no values"));
    }
    if max.abs_diff(min) > u32::MAX.into()
        || i128::from(min) < -MAX_MAGNITUDE
        || i128::from(max) > MAX_MAGNITUDE
    {
        let message = format!(
            "a range may have 2^32 values, within ±2^{}, and this is past that limit",
            MAX_MAGNITUDE.ilog2()
        );
        return fail(Code::Limit, range, message);
    }
    Ok(Type::Range { min, max })
}

/// The different values that an `Enumeration` lists, and an error for each repeated one.
pub(crate) fn enumeration_values(node: View<'_>) -> Outcome<(Vec<View<'_>>, Vec<Problem>)> {
    let (mut values, mut repeated, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    let is_value = |it: &View| matches!(it.kind(), Kind::Name | Kind::Quoted | Kind::Number);
    for word in node.children().filter(is_value) {
        if !seen.insert(unquote(word.text())) {
            let message = format!("`{}` is listed twice", excerpt(word.text()));
            repeated.push(Problem::new(Code::DuplicateName, word.range, message));
        } else if values.len() == MAX_ENUMERATION {
            let message = format!("the enumeration is past the limit of {MAX_ENUMERATION} values");
            return fail(Code::Limit, word.range, message);
        } else {
            values.push(word);
        }
    }
    if values.is_empty() {
        return fail(Code::Syntax, node.range, "an enumeration needs a value");
    }
    Ok((values, repeated))
}

impl Store<'_> {
    pub(crate) fn new_enumeration(&mut self, name: Option<View>, values: &[View]) -> TypeId {
        let plain = |word: &View| unquote(word.text()).into_owned();
        self.new_type(
            name.as_ref().map(plain),
            Type::Enumeration(values.iter().map(plain).collect()),
        )
    }
}

impl<'a, L: Typed<'a>> Evaluator<'a, L> {
    pub(crate) fn array_size(&self, operand: Operand) -> Outcome<usize> {
        match operand.value {
            Value::Number(size @ 1..) => Ok(usize::try_from(size).unwrap_or(usize::MAX)),
            Value::Number(size) => fail(
                Code::Evaluation,
                operand.range,
                format!("an array needs at least one element, and this size is {size}"),
            ),
            _ => Err(self.mismatch(operand, "a constant number").into()),
        }
    }

    /// Declares one signal, or with `sizes` an array of them. It gives what `name` stands for.
    pub(crate) fn declare_variable(
        &mut self,
        name: &str,
        sizes: Vec<usize>,
        (ty, direction): (TypeId, Direction),
        range: TextRange,
    ) -> Outcome<Global<'a>> {
        if sizes.is_empty() {
            return self.declare_signal(name, None, (ty, direction), range).map(Global::Signal);
        }
        let count = sizes.iter().fold(1_usize, |count, &size| count.saturating_mul(size));
        if count > MAX_SIGNALS.saturating_sub(self.signals.len()) {
            let message =
                format!("this array takes the spec past the limit of {MAX_SIGNALS} signals");
            return fail(Code::Limit, range, message);
        }
        self.store.spend(count * (1 + name.len() / 16 + sizes.len()), range)?;
        let mut subscripts = vec![String::new()];
        for &size in &sizes {
            subscripts = subscripts
                .iter()
                .flat_map(|outer| (0..size).map(move |at| format!("{outer}[{at}]")))
                .collect();
        }
        let mut elements = Vec::new();
        for subscript in subscripts {
            let element = format!("{}{subscript}", L::spelt(name));
            elements.push(self.declare_signal(
                &format!("{name}{subscript}"),
                Some(element),
                (ty, direction),
                range,
            )?);
        }
        self.store.arrays.push(Array { elements: elements.into(), sizes, ty, steps: 0 });
        Ok(Global::Array(self.store.arrays.len() - 1))
    }

    pub(crate) fn declare_signal(
        &mut self,
        name: &str,
        element: Option<String>,
        (ty, direction): (TypeId, Direction),
        range: TextRange,
    ) -> Outcome<Signal> {
        let signal = self.signals.declare(name, direction, range)?;
        let (source, declared) = (self.signals.map.signal_mut(signal), &self.store.types[ty.0]);
        (source.ty, source.type_name, source.element) =
            (declared.ty.clone(), declared.name.clone(), element);
        if declared.ty != Type::Boolean {
            self.signal_types.insert(signal, ty);
        }
        Ok(signal)
    }
}

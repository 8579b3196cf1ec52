//! Types, values and sets of values, as the text form and conditions write them.

use ltlskel_model::{Type, Value, ValueSet, Variable};
use ltlskel_syntax::Kind;
use ltlskel_syntax::problem::excerpt;
use rowan::TextRange;

use super::builder::{Checked, invalid};
use super::words::Words;

/// `{a, b}`, `lo..hi` or `bool`, as [`Type::written`] has it.
pub(super) fn written_type(words: &mut Words) -> Checked<String> {
    if words.peek(0).0 == Kind::LeftBrace {
        let names = in_braces(words, |words| Ok(words.name("the name of a value")?.0))?;
        return Ok(Type::Enumeration(names.into()).written());
    }
    if words.eat_word("bool") {
        return Ok(Type::Boolean.written());
    }
    let min = words.number()?;
    if !words.eat(Kind::Dots) {
        return Err(words.expected("`..`"));
    }
    Ok(Type::Range { min, max: words.number()? }.written())
}

fn in_braces<T>(
    words: &mut Words,
    mut item: impl FnMut(&mut Words) -> Checked<T>,
) -> Checked<Vec<T>> {
    words.skip();
    let mut items = vec![item(words)?];
    while words.eat(Kind::Comma) {
        items.push(item(words)?);
    }
    if words.eat(Kind::RightBrace) { Ok(items) } else { Err(words.expected("`,` or `}`")) }
}

/// The value of `variable` that has this name or these digits.
pub(super) fn named_value(variable: &Variable, name: &str, range: TextRange) -> Checked<Value> {
    let position = match &variable.ty {
        Type::Boolean => ["false", "true"].iter().position(|it| *it == name).map(|it| it as u64),
        Type::Enumeration(names) => names.iter().position(|it| it == name).map(|it| it as u64),
        Type::Range { min, max } => name
            .parse::<i64>()
            .ok()
            .filter(|it| (min..=max).contains(&it))
            .map(|it| it.abs_diff(*min)),
    };
    position.map(|it| Value(it as u32)).ok_or_else(|| {
        let [name, signal, ty] = [name, &variable.name, &variable.ty.written()].map(excerpt);
        invalid(range, format!("`{name}` is not a value of `{signal}`, which has the type `{ty}`"))
    })
}

pub(super) fn value(words: &mut Words, variable: &Variable) -> Checked<Value> {
    let range = words.range();
    let name = match variable.ty {
        Type::Range { .. } => words.number()?.to_string(),
        _ => words.name("a value")?.0,
    };
    named_value(variable, &name, range)
}

/// `{a, b}`, `1..5` or `{1, 4..9}`.
pub(super) fn set(words: &mut Words, variable: &Variable) -> Checked<ValueSet> {
    let interval = |words: &mut Words| {
        let (range, low) = (words.range(), value(words, variable)?);
        let is_range = matches!(variable.ty, Type::Range { .. }) && words.eat(Kind::Dots);
        let high = if is_range { value(words, variable)? } else { low };
        if high < low { Err(invalid(range, "this range has no values")) } else { Ok((low, high)) }
    };
    let intervals = match words.peek(0).0 {
        Kind::LeftBrace => in_braces(words, interval)?,
        _ => vec![interval(words)?],
    };
    Ok(ValueSet::new(intervals, variable.ty.last()))
}

/// The values that satisfy the comparison after the name of `variable`, which is not Boolean.
pub(super) fn comparison(words: &mut Words, variable: &Variable) -> Checked<ValueSet> {
    let (operator, last) = (words.peek(0).0, variable.ty.last());
    if words.eat_word("in") {
        return set(words, variable);
    }
    let is_equality = matches!(operator, Kind::Equals | Kind::Equal | Kind::Unequal);
    let is_order = operator.is_comparison()
        && operator != Kind::In
        && matches!(variable.ty, Type::Range { .. });
    if !is_equality && !is_order {
        return Err(
            words.expected(&format!("a comparison of `{}` with a value", excerpt(&variable.name)))
        );
    }
    words.skip();
    let at = value(words, variable)?;
    let interval = match operator {
        Kind::AtMost | Kind::Greater => (Value(0), at),
        Kind::AtLeast | Kind::Less => (at, last),
        _ => (at, at),
    };
    let values = ValueSet::new([interval], last);
    Ok(if matches!(operator, Kind::Unequal | Kind::Greater | Kind::Less) {
        values.complement()
    } else {
        values
    })
}

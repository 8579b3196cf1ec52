//! Values and sets of values: in a sentence, in a label, and in JSON.

use itertools::Itertools;
use ltlskel_model::{Type, Value, ValueSet, Variable};
use serde_json::{Map, Value as Json, json};

use crate::words::{clip, code};

/// A sentence names up to so many values one by one. More of them are given as a set.
const MAX_NAMES: u64 = 6;
const MAX_NUMBERS: u64 = 2;
/// A set in a sentence or a picture is cut off at this width. It can have thousands of intervals.
const MAX_SET_WIDTH: usize = 60;

/// One value in a sentence: `true`, or `` `idle` ``.
pub fn in_words(ty: &Type, value: Value) -> String {
    if *ty == Type::Boolean { ty.show(value) } else { code(&ty.name_of(value)) }
}

/// What follows "it may be": `true or false`, `` `idle` or `halted` ``, ``any value in `0..200` ``.
pub fn alternatives(ty: &Type, values: &ValueSet) -> String {
    let max_listed = match ty {
        Type::Boolean if values.is_open() => return "true or false".into(),
        Type::Range { .. } => MAX_NUMBERS,
        _ => MAX_NAMES,
    };
    if values.len() > max_listed {
        return format!("any value in {}", code(&short_set(ty, values)));
    }
    either(values.values().map(|value| in_words(ty, value)).collect_vec())
}

/// `a, b or c`
pub fn either(mut words: Vec<String>) -> String {
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) }
}

/// `idle` for one value, and else a set such as `{idle, halted}` or `0..200`, of limited width.
pub fn short_set(ty: &Type, values: &ValueSet) -> String {
    values
        .only()
        .map_or_else(|| clip(&ty.show_set(values), MAX_SET_WIDTH), |value| ty.name_of(value))
}

/// One case of a label in the text form: `1`, `0` or `?`, and else `idle` or `? {idle, halted}`.
pub fn label(ty: &Type, values: &ValueSet) -> String {
    match (ty, values.only()) {
        (Type::Boolean, Some(value)) => value.0.to_string(),
        (Type::Boolean, None) => "?".into(),
        (_, Some(value)) => ty.show(value),
        (_, None) => format!("? {}", ty.show_set(values)),
    }
}

/// The kind of a case in JSON: `true`, `false` or `open`, and `fixed` for one value of another type.
pub fn kind(ty: &Type, values: &ValueSet) -> &'static str {
    match (ty, values.only()) {
        (_, None) => "open",
        (Type::Boolean, Some(Value::TRUE)) => "true",
        (Type::Boolean, Some(_)) => "false",
        (_, Some(_)) => "fixed",
    }
}

/// A Boolean, a number, or a name without quotes.
pub fn to_json(ty: &Type, value: Value) -> Json {
    match ty {
        Type::Boolean => json!(value == Value::TRUE),
        Type::Range { min, .. } => json!(min + i64::from(value.0)),
        Type::Enumeration(names) => json!(names[value.0 as usize]),
    }
}

/// The inverse of [`to_json`]; `None` for what is no value of the type.
pub fn from_json(ty: &Type, json: &Json) -> Option<Value> {
    let position = match ty {
        Type::Boolean => json.as_bool()?.into(),
        Type::Range { min, .. } => json.as_i64()?.checked_sub(*min)?.try_into().ok()?,
        Type::Enumeration(names) => names.iter().position(|name| json == name)? as u32,
    };
    Some(Value(position)).filter(|&value| value <= ty.last())
}

/// The types of those of `signals` that are not Boolean, by name.
pub fn types_to_json<'a>(signals: impl Iterator<Item = &'a Variable>) -> Map<String, Json> {
    signals.filter_map(|it| Some((it.name.clone(), type_to_json(&it.ty)?))).collect()
}

/// `None` for a Boolean.
pub(crate) fn type_to_json(ty: &Type) -> Option<Json> {
    match ty {
        Type::Boolean => None,
        Type::Range { min, max } => Some(json!({"min": min, "max": max})),
        Type::Enumeration(names) => Some(json!(names)),
    }
}

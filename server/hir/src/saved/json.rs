//! The JSON form. It is taken apart one level at a time, so that every value keeps its place.

use std::fmt;

use ltlskel_model::{ConditionId, Edge, Label, StateId, Type, ValueSet, Variable};
use ltlskel_syntax::problem::excerpt;
use rowan::{TextRange, TextSize};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::builder::{Builder, Checked, Items, Named, invalid, range_in};
use super::values::named_value;
use super::words::Words;

pub(super) fn read(text: &str, builder: &mut Builder) -> Checked<()> {
    let raw = serde_json::from_str(text).map_err(|error| malformed(text, &error))?;
    let root = Json { text, raw }.object()?;
    let version = root.field("version")?;
    builder.check_version(version.raw.get(), version.range())?;
    builder.check_timing(&root.field("timing")?.string()?)?;
    let (inputs, outputs) = (root.field("inputs")?, root.field("outputs")?);
    builder.check_inputs(&inputs.names()?, inputs.range())?;
    builder.check_outputs(&outputs.names()?, outputs.range())?;
    let has_sets = version.raw.get() != "1";
    if has_sets {
        check_types(root.field("types")?, builder)?;
    }
    let states = root.field("states")?.array()?;
    for (index, state) in states.iter().enumerate() {
        let items = items(&state.object()?, states.len(), has_sets, builder)?;
        builder.add_state((format!("s{index}"), state.range()), items)?;
    }
    Ok(())
}

fn check_types(types: Json, builder: &Builder) -> Checked<()> {
    for ((name, range), ty) in types.object()?.fields {
        let ty = if ty.raw.get().starts_with('[') {
            let names: Vec<String> = ty.parse("the names of values")?;
            if names.is_empty() {
                return Err(invalid(range, "an enumeration needs a value"));
            }
            Type::Enumeration(names.into())
        } else {
            let ends = ty.object()?;
            Type::Range {
                min: ends.field("min")?.parse("a number")?,
                max: ends.field("max")?.parse("a number")?,
            }
        };
        builder.check_type(&name, &ty.written(), range)?;
    }
    Ok(())
}

/// A label of version 1, whose keys are `true`, `false` and `open`.
fn boolean_label(cases: Json, variable: &Variable, builder: &mut Builder) -> Checked<Label> {
    if variable.ty != Type::Boolean {
        let message =
            format!("`{}` is not a Boolean, so its label needs version 2", excerpt(&variable.name));
        return Err(invalid(cases.range(), message));
    }
    let case = |((key, range), when): &(Named, Json)| {
        let values = match key.as_str() {
            "true" => ValueSet::from(true),
            "false" => ValueSet::from(false),
            "open" => Type::Boolean.all(),
            _ => return Err(invalid(*range, "expected `true`, `false` or `open`")),
        };
        Ok((values, when.condition(builder)?))
    };
    Ok(Label(cases.object()?.fields.iter().map(case).collect::<Checked<_>>()?))
}

/// A label of version 2, which lists sets of values with their conditions.
fn label_of_sets(cases: Json, variable: &Variable, builder: &mut Builder) -> Checked<Label> {
    let mut label = Vec::new();
    for case in cases.array()? {
        let (fields, mut intervals) = (case.object()?, Vec::new());
        for value in fields.field("values")?.array()? {
            let name = match variable.ty {
                Type::Enumeration(_) => value.string()?.0,
                _ => value.raw.get().to_owned(),
            };
            let value = named_value(variable, &name, value.range())?;
            intervals.push((value, value));
        }
        if intervals.is_empty() {
            return Err(invalid(case.range(), "a case needs at least one value"));
        }
        label.push((
            ValueSet::new(intervals, variable.ty.last()),
            fields.field("when")?.condition(builder)?,
        ));
    }
    Ok(Label(label))
}

fn items(state: &Object, states: usize, has_sets: bool, builder: &mut Builder) -> Checked<Items> {
    let mut items = Items::default();
    for (output, cases) in state.field("outputs")?.object()?.fields {
        let read = if has_sets { label_of_sets } else { boolean_label };
        let label = read(cases, builder.output(&output)?, builder)?;
        let range = output.1.cover(cases.range());
        items.labels.push((output, label, range));
    }
    for edge in state.field("edges")?.array()? {
        let fields = edge.object()?;
        let (when, to) = (fields.field("when")?.condition(builder)?, fields.field("to")?);
        let expected = || invalid(to.range(), format!("expected a state from 0 to {}", states - 1));
        let to = to.raw.get().parse().ok().filter(|&to| to < states).ok_or_else(expected)?;
        items.edges.push((Edge { when, to: StateId::new(to) }, edge.range()));
    }
    Ok(items)
}

fn malformed(text: &str, error: &serde_json::Error) -> Box<ltlskel_syntax::Problem> {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let offset = TextSize::new(text.floor_char_boundary(offset) as u32);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    invalid(TextRange::empty(offset), format!("this is not JSON: {cause}"))
}

/// A value, as a slice of the whole text.
#[derive(Clone, Copy)]
struct Json<'a> {
    text: &'a str,
    raw: &'a RawValue,
}

struct Object<'a> {
    range: TextRange,
    fields: Vec<(Named, Json<'a>)>,
}

impl<'a> Json<'a> {
    fn range(self) -> TextRange {
        range_in(self.text, self.raw.get())
    }

    fn parse<T: Deserialize<'a>>(self, what: &str) -> Checked<T> {
        let expected = |_| invalid(self.range(), format!("expected {what}"));
        serde_json::from_str(self.raw.get()).map_err(expected)
    }

    fn string(self) -> Checked<Named> {
        Ok((self.parse("a string")?, self.range()))
    }

    fn array(self) -> Checked<Vec<Json<'a>>> {
        let items: Vec<&RawValue> = self.parse("an array")?;
        Ok(items.into_iter().map(|raw| Json { raw, ..self }).collect())
    }

    fn names(self) -> Checked<Vec<Named>> {
        self.array()?.into_iter().map(Json::string).collect()
    }

    fn object(self) -> Checked<Object<'a>> {
        let Entries(entries) = self.parse("an object")?;
        let field = |(key, raw)| Ok((Json { raw: key, ..self }.string()?, Json { raw, ..self }));
        let fields = entries.into_iter().map(field).collect::<Checked<_>>()?;
        Ok(Object { range: self.range(), fields })
    }

    fn condition(self, builder: &mut Builder) -> Checked<ConditionId> {
        let (string, range) = self.string()?;
        let mut words = Words::of_string(&string, range);
        let condition = builder.condition(&mut words)?;
        words.end("`&`, `|` or the end of the condition").map(|()| condition)
    }
}

impl<'a> Object<'a> {
    /// Fields that are never asked for are ignored, since later versions may add some.
    fn field(&self, key: &str) -> Checked<Json<'a>> {
        let mut found = self.fields.iter().filter(|((name, _), _)| name == key);
        match (found.next(), found.next()) {
            (Some((_, value)), None) => Ok(*value),
            (None, _) => Err(invalid(self.range, format!("the field `{key}` is missing"))),
            (_, Some(((name, range), _))) => {
                Err(invalid(*range, format!("`{}` is given twice", excerpt(name))))
            }
        }
    }
}

/// An object's keys and values in order. A map would drop the keys that are there twice.
struct Entries<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

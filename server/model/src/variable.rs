//! Signals with their types, and how their values are written.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Value, ValueSet, quote_name};

/// Up to this many values are listed one by one, as in `{1, 2, 5}`.
const MAX_LISTED: u64 = 8;

/// The values that a signal can have. There is at least one, and there are at most 2³².
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    #[default]
    Boolean,
    /// The whole numbers from `min` to `max`, with both included.
    Range { min: i64, max: i64 },
    /// The names of the values, unquoted.
    Enumeration(Arc<[String]>),
}

impl Type {
    pub fn last(&self) -> Value {
        match self {
            Type::Boolean => Value::TRUE,
            Type::Range { min, max } => Value((max - min) as u32),
            Type::Enumeration(names) => Value(names.len() as u32 - 1),
        }
    }

    pub fn all(&self) -> ValueSet {
        ValueSet::all(self.last())
    }

    pub fn single(&self, value: Value) -> ValueSet {
        ValueSet::single(value, self.last())
    }

    /// The type as a declaration has it: `bool`, `0..7` or `{idle, busy}`.
    pub fn written(&self) -> String {
        match self {
            Type::Boolean => "bool".to_owned(),
            Type::Range { min, max } => format!("{min}..{max}"),
            Type::Enumeration(_) => self.show_set(&self.all()),
        }
    }

    /// A value as a formula has it: `true`, `5` or `idle`.
    pub fn show(&self, value: Value) -> String {
        match self {
            Type::Boolean => (value == Value::TRUE).to_string(),
            Type::Range { min, .. } => (min + i64::from(value.0)).to_string(),
            Type::Enumeration(names) => quote_name(&names[value.0 as usize]).into_owned(),
        }
    }

    /// A value on its own in a sentence, where it needs no quotes.
    pub fn name_of(&self, value: Value) -> String {
        match self {
            Type::Enumeration(names) => names[value.0 as usize].clone(),
            _ => self.show(value),
        }
    }

    /// A set as `{idle, halted}`, `1..5` or `{1, 4..200}`.
    pub fn show_set(&self, values: &ValueSet) -> String {
        let mut items = Vec::new();
        for &(low, high) in values.intervals() {
            if matches!(self, Type::Range { .. }) && high.0 - low.0 > 1 {
                items.push(format!("{}..{}", self.show(low), self.show(high)));
            } else {
                items.extend((low.0..=high.0).map(|value| self.show(Value(value))));
            }
        }
        match &items[..] {
            [interval] if values.is_open() => interval.clone(),
            _ => format!("{{{}}}", items.join(", ")),
        }
    }
}

/// What a signal is to the author.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Standing {
    /// An input or an output.
    #[default]
    Interface,
    /// An `aux` variable, a monitor or a counter of Spectra. It is an output, after all the others.
    Auxiliary,
    /// The state of a pattern or a trigger, which the author never names.
    Hidden,
}

/// How the author writes formulas, which is how messages write them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Notation {
    /// Messages about TLSF use this too. So do saved skeletons, whatever the language of their spec.
    #[default]
    Ltl,
    Tlsf,
    Spectra,
}

/// An input or an output.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Variable {
    /// Unquoted, as JSON and the command line have it. An array's element is `call[0]`.
    pub name: String,
    pub ty: Type,
    /// For an element of an array or of a TLSF bus: how a formula writes it.
    pub element: Option<String>,
    pub standing: Standing,
    pub notation: Notation,
}

impl Variable {
    pub fn new(name: impl Into<String>, ty: Type) -> Variable {
        Variable { name: name.into(), ty, ..Variable::default() }
    }

    pub fn boolean(name: impl Into<String>) -> Variable {
        Variable::new(name, Type::Boolean)
    }

    /// Whether it is a Boolean, and in no array.
    pub fn is_plain(&self) -> bool {
        self.ty == Type::Boolean && self.element.is_none()
    }

    /// The signal as a formula has it, with quotes if it needs them.
    pub fn written(&self) -> Cow<'_, str> {
        match &self.element {
            Some(element) => Cow::Borrowed(element),
            None => quote_name(&self.name),
        }
    }

    /// The signal as a message has it.
    pub fn spoken(&self) -> Cow<'_, str> {
        if self.notation == Notation::Spectra { Cow::Borrowed(&self.name) } else { self.written() }
    }

    /// The formula that says that the signal has one of `values`, such as `!r` or `load > 5`.
    /// It can stand beside `&` and `|` without parentheses.
    pub fn show_is(&self, values: &ValueSet) -> String {
        let (name, ty, others) = (self.written(), &self.ty, values.complement());
        if values.is_empty() || others.is_empty() {
            return others.is_empty().to_string();
        }
        if *ty == Type::Boolean {
            return format!("{}{name}", if values.contains(Value::TRUE) { "" } else { "!" });
        }
        if let Some(value) = values.only() {
            return format!("{name} = {}", ty.show(value));
        }
        let list = |values: &ValueSet| {
            let shown: Vec<String> = values.values().map(|value| ty.show(value)).collect();
            format!("{name} in {{{}}}", shown.join(", "))
        };
        let is_range = matches!(ty, Type::Range { .. });
        match (values.intervals(), others.only()) {
            (&[(Value(0), high)], _) if is_range => {
                format!("{name} < {}", ty.show(Value(high.0 + 1)))
            }
            (&[(low, high)], _) if is_range && high == ty.last() => {
                format!("{name} > {}", ty.show(Value(low.0 - 1)))
            }
            (&[(low, high)], _) if is_range => {
                format!("{name} in {}..{}", ty.show(low), ty.show(high))
            }
            (_, Some(other)) => format!("{name} != {}", ty.show(other)),
            _ if !is_range || values.len() <= MAX_LISTED => list(values),
            _ if others.len() <= MAX_LISTED => format!("!({})", list(&others)),
            (intervals, _) => {
                let each =
                    intervals.iter().map(|&it| self.show_is(&ValueSet::new([it], ty.last())));
                format!("({})", each.collect::<Vec<_>>().join(" | "))
            }
        }
    }
}

//! How Spectra writes the formulas that messages and quick fixes have.

use ltlskel_model::{Type, UnaryOp, Value, ValueSet};

pub(crate) fn prefix(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Not => "!",
        UnaryOp::Next => "next",
        UnaryOp::Yesterday => "PREV",
        UnaryOp::Once => "ONCE",
        UnaryOp::Historically => "HISTORICALLY",
        UnaryOp::Globally => "alw ",
        // Spectra has this only as a part of `alwEv`.
        UnaryOp::Finally => "F",
    }
}

/// The formula that the signal `name` has one of `values`. It can stand beside `&`, `|` and `->`,
/// for which an `in` needs parentheses.
pub(crate) fn is_in(name: &str, ty: &Type, values: &ValueSet) -> String {
    let others = values.complement();
    if values.is_empty() || others.is_empty() {
        return others.is_empty().to_string();
    }
    if *ty == Type::Boolean {
        return format!("{}{name}", if values.contains(Value::TRUE) { "" } else { "!" });
    }
    let show = |value| ty.name_of(value);
    match (ty, values.intervals(), others.only()) {
        (_, &[(low, high)], _) if low == high => format!("{name} = {}", show(low)),
        (Type::Range { .. }, &[(Value(0), high)], _) => {
            format!("{name} < {}", show(Value(high.0 + 1)))
        }
        (Type::Range { .. }, &[(low, high)], _) if high == ty.last() => {
            format!("{name} > {}", show(Value(low.0 - 1)))
        }
        (_, _, Some(other)) => format!("{name} != {}", show(other)),
        // A list after `in` cannot hold a negative number.
        (Type::Range { min: ..0, .. }, intervals, _) => {
            let between = |&(low, high): &(Value, Value)| match low == high {
                true => format!("{name} = {}", show(low)),
                false => format!("{name} >= {} & {name} <= {}", show(low), show(high)),
            };
            format!("({})", Vec::from_iter(intervals.iter().map(between)).join(" | "))
        }
        (Type::Range { .. }, intervals, _) => {
            let item = |&(low, high): &(Value, Value)| match high.0 - low.0 {
                0 => show(low),
                1 => format!("{}, {}", show(low), show(high)),
                _ => format!("{}-{}", show(low), show(high)),
            };
            format!("({name} in {{{}}})", Vec::from_iter(intervals.iter().map(item)).join(", "))
        }
        _ => format!("({name} in {{{}}})", Vec::from_iter(values.values().map(show)).join(", ")),
    }
}

//! Writing a signal's name so that it reads back as that name.

use std::borrow::Cow;

/// Words that are operators or constants inside a formula.
const RESERVED: &[&str] = &[
    "true", "false", "TRUE", "FALSE", "xor", "X", "F", "G", "Y", "H", "O", "U", "W", "R", "M", "S",
    "V",
];

/// Whether `name` can stand in a formula without quotes.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !RESERVED.contains(&name)
}

/// `name` as it is written in a formula: quoted if need be, with `\"` and `\\` as the escapes.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    if is_plain_name(name) {
        return Cow::Borrowed(name);
    }
    Cow::Owned(format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")))
}

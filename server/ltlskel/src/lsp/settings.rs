//! The settings of docs/reference/server.md.

use ltlskel_hir::Options;
use ltlskel_render::{Budget, Severity};
use ltlskel_syntax::Syntax;
use serde::Deserialize;
use serde_json::Value;

pub(super) const SECTION: &str = "ltlskel";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) budget: Budget,
    /// `None` turns these diagnostics off.
    pub(super) open_output_severity: Option<Severity>,
    /// How to read a text, but for its `.part` file.
    pub(super) reading: Options,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            budget: Budget::default(),
            open_output_severity: Some(Severity::Warning),
            reading: Options { lenient: true, ..Options::default() },
        }
    }
}

impl Settings {
    /// Whether `json` holds our settings. Some clients send every tool's settings to every server.
    pub(super) fn are_in(json: &Value) -> bool {
        let is_ours = |(key, value): (&String, &Value)| match Settings::default().set(key, value) {
            Ok(is_known) => is_known,
            Err(_) => value.is_null(),
        };
        match json.get(SECTION) {
            // Lua encodes an empty table as a list.
            Some(section) => section.is_object() || section.as_array().is_some_and(Vec::is_empty),
            None => json.as_object().is_some_and(|fields| fields.iter().any(is_ours)),
        }
    }

    /// Takes over what `json` sets, directly or under [`SECTION`]. Returns a complaint for each
    /// value that cannot be used. Unknown keys may be the client's own.
    pub(super) fn read(&mut self, json: &Value) -> Vec<String> {
        let fields = json.get(SECTION).unwrap_or(json).as_object().into_iter().flatten();
        let complaint = |(key, value): (&String, &Value)| {
            let expected = self.set(key, value).err()?;
            Some(format!("ltlskel ignores the setting {key} = {value}: {expected}"))
        };
        fields.filter(|(_, value)| !value.is_null()).filter_map(complaint).collect()
    }

    /// Tells whether `key` is one of our settings.
    fn set(&mut self, key: &str, value: &Value) -> Result<bool, &'static str> {
        match key {
            "timeout" => self.budget.time = Budget::seconds(value.as_f64())?,
            "memory" => self.budget.memory_mib = Budget::mebibytes(value.as_u64())?,
            "openOutputSeverity" => {
                self.open_output_severity = match value.as_str() {
                    Some("off") => None,
                    _ => Some(
                        Severity::deserialize(value)
                            .or(Err("expected error, warning, information, hint or off"))?,
                    ),
                }
            }
            "ins" => self.reading.ins = names(value)?,
            "outs" => self.reading.outs = names(value)?,
            "params" => {
                self.reading.params = params(value).ok_or("expected an object of whole numbers")?
            }
            "syntax" => {
                let syntax = value.as_str().and_then(Syntax::from_name);
                self.reading.syntax = Some(syntax.ok_or("expected spot, spin or strix")?);
            }
            "splitImplication" => {
                self.reading.split_implication = value.as_bool().ok_or("expected true or false")?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// An empty list is what a client sends for a setting that was left alone.
fn names(value: &Value) -> Result<Option<Vec<String>>, &'static str> {
    let names: Vec<String> =
        serde_json::from_value(value.clone()).or(Err("expected a list of names"))?;
    Ok(Some(names).filter(|names| !names.is_empty()))
}

fn params(value: &Value) -> Option<Vec<(String, i64)>> {
    // Lua encodes an empty table as a list.
    if value.as_array().is_some_and(Vec::is_empty) {
        return Some(Vec::new());
    }
    value.as_object()?.iter().map(|(name, value)| Some((name.clone(), value.as_i64()?))).collect()
}

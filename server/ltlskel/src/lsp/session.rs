//! What the client can do.
//!
//! The client's capabilities are read from the JSON one by one, so that an unknown or malformed
//! value costs only the capability that it stands in. One that is missing is not supported.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::lsp_types::{MarkupKind, PositionEncodingKind};

use super::text::Encoding;

/// The symbol and completion kinds of the protocol's first version, which every client knows.
const ORIGINAL_KINDS: std::ops::RangeInclusive<i32> = 1..=18;

/// How a client can take a quick fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FixForm {
    /// A `CodeAction` that holds its edit.
    Literal,
    /// A command, which makes the server send `workspace/applyEdit`.
    Command,
    Unsupported,
}

/// The parameters of `initialize`. A `path` is a JSON pointer into the client's capabilities.
pub(super) struct Session(pub(super) Value);

impl Session {
    pub(super) fn capability(&self, path: &str) -> &Value {
        self.0["capabilities"].pointer(path).unwrap_or(&Value::Null)
    }

    pub(super) fn supports(&self, path: &str) -> bool {
        self.capability(path) == true
    }

    /// The members of a list that have the type `T`, or `None` if there is no list.
    pub(super) fn list<T: DeserializeOwned>(&self, path: &str) -> Option<Vec<T>> {
        let members = self.capability(path).as_array()?.iter();
        Some(members.filter_map(|member| T::deserialize(member).ok()).collect())
    }

    /// The kinds of symbol or of completion that the client knows.
    pub(super) fn kinds<T: DeserializeOwned>(&self, path: &str) -> Vec<T> {
        let original = || serde_json::from_value(ORIGINAL_KINDS.collect()).unwrap_or_default();
        self.list(path).filter(|kinds| !kinds.is_empty()).unwrap_or_else(original)
    }

    /// A client lists its formats in the order of its preference.
    pub(super) fn prefers_markdown(&self, path: &str) -> bool {
        self.list(path).unwrap_or_default().first() == Some(&MarkupKind::Markdown)
    }

    /// The initialization options, on which later settings are laid.
    pub(super) fn options(&self) -> &Value {
        &self.0["initializationOptions"]
    }

    pub(super) fn encoding(&self) -> Encoding {
        let encodings = self.list("/general/positionEncodings").unwrap_or_default();
        if encodings.contains(&PositionEncodingKind::UTF8) {
            Encoding::Utf8
        } else {
            Encoding::Utf16
        }
    }

    pub(super) fn fixes(&self) -> FixForm {
        if self.capability("/textDocument/codeAction/codeActionLiteralSupport").is_object() {
            FixForm::Literal
        } else if self.supports("/workspace/applyEdit") {
            FixForm::Command
        } else {
            FixForm::Unsupported
        }
    }
}

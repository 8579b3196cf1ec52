//! A diagnostic as plain data, for the editor and the terminal alike.

use ltlskel_syntax::{Fix, Problem, Severity, TextRange};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub range: TextRange,
    /// One line of plain text, with the user's words between backticks.
    pub message: String,
    /// What a terminal says at `range` itself. Other views give it as the first note.
    pub label: Option<String>,
    /// Further lines. A note may hold a table, which takes several.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// Other places that have a part in it.
    pub related: Vec<(TextRange, String)>,
    /// Places that only set the scene. Every view gives them after `related`.
    pub background: Vec<(TextRange, String)>,
    /// Edits of the text that mend it.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn new(code: &'static str, severity: Severity, range: TextRange, message: String) -> Self {
        let (label, notes, help, related, background, fixes) = Default::default();
        Diagnostic {
            code,
            severity,
            range,
            message,
            label,
            notes,
            help,
            related,
            background,
            fixes,
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// The related places, and then the background.
    pub fn other_places(&self) -> impl Iterator<Item = &(TextRange, String)> {
        self.related.iter().chain(&self.background)
    }

    /// The message and its notes, a line each.
    pub fn full_message(&self) -> String {
        [std::slice::from_ref(&self.message), self.label.as_slice(), &self.notes]
            .concat()
            .join("\n")
    }
}

impl From<&Problem> for Diagnostic {
    fn from(problem: &Problem) -> Self {
        let Problem { code, severity, range, message, related, fixes } = problem.clone();
        Diagnostic { related, fixes, ..Diagnostic::new(code.name(), severity, range, message) }
    }
}

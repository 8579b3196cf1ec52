//! A text with the answers to show on it.
//!
//! Those are its own as soon as there are any. Until then, and while the text has errors, they are
//! the last good ones, which every feature marks as stale. Stale answers are about another spec, so
//! they are tied to the text by the names of outputs only.

use itertools::Itertools;
use ltlskel_hir::SourceMap;
use ltlskel_model::{OutputId, StatementId};
use ltlskel_render::Answers;
use ltlskel_render::summary::Summary;
use ltlskel_render::words::{code, whole_list};
use ltlskel_syntax::TextRange;

use crate::Source;

/// The most characters of a statement's name, and of its text, that a message quotes.
const MAX_NAME: usize = 60;
const MAX_QUOTED: usize = 40;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub source: &'a Source,
    current: Option<&'a Answers>,
    previous: Option<&'a Answers>,
}

impl<'a> View<'a> {
    /// `current` must be about `source`'s spec.
    pub fn new(
        source: &'a Source,
        current: Option<&'a Answers>,
        previous: Option<&'a Answers>,
    ) -> Self {
        let own =
            current.is_some_and(|answers| answers.has_verdicts_to_show() || !answers.is_running());
        View { source, current, previous: previous.filter(|_| !own) }
    }

    /// The answers to show, which may be stale.
    pub fn answers(&self) -> Option<&'a Answers> {
        self.previous.or(self.current)
    }

    /// The answers about this very text, whose ids may be looked up in its source map.
    pub fn current(&self) -> Option<&'a Answers> {
        self.current
    }

    pub fn is_stale(&self) -> bool {
        self.previous.is_some()
    }

    pub fn is_analysing(&self) -> bool {
        self.current.is_some_and(|answers| answers.is_running())
    }

    pub fn summary(&self) -> Summary {
        Summary::new(self.current, self.previous)
    }

    /// What to put after a message that may be about an earlier text.
    pub(crate) fn stale_mark(&self) -> &'static str {
        if self.is_stale() { " (stale)" } else { "" }
    }

    pub(crate) fn map(&self) -> &'a SourceMap {
        &self.source.reading().map
    }

    /// Where an output of [`answers`](Self::answers) is declared, if it still is.
    pub(crate) fn declaration(&self, output: OutputId) -> Option<TextRange> {
        let (name, outputs) = (&*self.answers()?.spec.output(output).name, &self.map().outputs);
        let same_place = outputs.get(output.index()).filter(|it| it.name == name);
        Some(same_place.or_else(|| outputs.iter().find(|it| it.name == name))?.anchor())
    }

    /// The output of [`answers`](Self::answers) with this name, or with a TLSF bit of this name.
    pub(crate) fn output(&self, name: &str) -> Option<OutputId> {
        let source = self.map().output_named(name).map(|it| &self.map().outputs[it.index()]);
        self.answers()?.spec.output_named(source.map_or(name, |it| &it.name))
    }

    /// Where to say something about the whole spec: on the first output's declaration.
    pub(crate) fn anchor(&self) -> TextRange {
        self.map().outputs.first().map(|output| output.anchor()).unwrap_or_default()
    }

    /// One of `ids` for each place in the text. The use of a Spectra pattern is two statements.
    pub(crate) fn as_written(&self, ids: &[StatementId]) -> Vec<StatementId> {
        ids.iter().copied().unique_by(|&id| self.map().statement(id).range).collect()
    }

    /// A statement of the current spec by its name, or else by its text. Where that is long, its line
    /// stands in, so that no message is cut off.
    pub(crate) fn statement_name(&self, id: StatementId) -> String {
        let statement = self.map().statement(id);
        let words = self.source.text()[statement.formula].split_whitespace();
        let text = statement.name.clone().unwrap_or_else(|| words.take(MAX_QUOTED).join(" "));
        let most = if statement.name.is_some() { MAX_NAME } else { MAX_QUOTED };
        if text.chars().count() <= most {
            code(&text)
        } else {
            format!("line {}", self.statement_line(id))
        }
    }

    /// Statements of the current spec as a list. A set of them is only of use if it is given in full.
    pub(crate) fn statement_names(&self, ids: &[StatementId]) -> String {
        whole_list(self.as_written(ids).into_iter().map(|id| self.statement_name(id)).collect())
    }

    /// The name of the statement that `place` lies in, as a code span, if it has one.
    pub(crate) fn name_around(&self, place: TextRange) -> Option<String> {
        let statement = self.map().statements.iter().find(|it| it.range.contains_range(place))?;
        statement.name.as_deref().map(code)
    }

    /// The line, from 1, on which the formula of a statement starts.
    pub(crate) fn statement_line(&self, id: StatementId) -> usize {
        self.source.lines().of(self.map().statement(id).formula.start()) + 1
    }
}

//! The statements of a core: what to call them, and where to mark them.

use itertools::Itertools;
use ltlskel_model::{Signal, Spec, StatementId};
use ltlskel_render::words::{headline, list};
use ltlskel_render::{Diagnostic, Severity};
use ltlskel_syntax::TextRange;

use crate::View;

pub(super) struct Core<'a> {
    pub(super) view: &'a View<'a>,
    pub(super) spec: &'a Spec,
    code: &'static str,
    pub(super) statements: &'a [StatementId],
    /// One of `statements` for each place in the text.
    pub(super) written: Vec<StatementId>,
    pub(super) is_minimal: bool,
}

/// Some statements as the subject or the object of a sentence.
pub(super) struct Phrase {
    pub(super) words: String,
    pub(super) count: usize,
}

impl Phrase {
    pub(super) fn with_verb(&self, singular: &str, plural: &str) -> String {
        format!("{} {}", self.words, if self.count == 1 { singular } else { plural })
    }

    /// `` `a` and `b` cannot both hold ``. `alone` is the verb for a single statement.
    pub(super) fn cannot_hold(&self, alone: &str) -> String {
        self.with_verb(alone, if self.count == 2 { "cannot both hold" } else { "cannot all hold" })
    }

    /// `` both `a` and `b` ``
    pub(super) fn together(&self) -> String {
        match self.count {
            1 => self.words.clone(),
            2 if !self.words.starts_with(char::is_numeric) => format!("both {}", self.words),
            _ => format!("{} together", self.words),
        }
    }
}

impl<'a> Core<'a> {
    pub(super) fn new(
        view: &'a View<'a>,
        spec: &'a Spec,
        code: &'static str,
        statements: &'a [StatementId],
        is_minimal: bool,
    ) -> Self {
        Core { view, spec, code, statements, written: view.as_written(statements), is_minimal }
    }

    pub(super) fn may_shrink(&self) -> bool {
        !self.is_minimal && self.written.len() > 1
    }

    pub(super) fn signals(&self) -> Vec<Signal> {
        let formulas = self.statements.iter().map(|&id| self.spec.statement(id).formula);
        formulas.flat_map(|it| self.spec.formulas.signals(it)).unique().collect()
    }

    /// The whole of a statement. Where its formula starts on a later line, that is all, since a
    /// terminal shows only the first line of a place.
    pub(super) fn place(&self, id: StatementId) -> TextRange {
        let source = self.view.map().statement(id);
        let is_within = source.range.contains_range(source.formula);
        let lead = || TextRange::new(source.range.start(), source.formula.start());
        let is_apart = is_within && self.view.source.text()[lead()].contains(['\n', '\r']);
        if is_apart { source.formula } else { source.range }
    }

    /// A statement by its name, or else by its line, if no other of the core is on that line.
    pub(super) fn name(&self, id: StatementId) -> String {
        self.own_line(id).map_or_else(|| self.view.statement_name(id), |it| format!("line {it}"))
    }

    fn own_line(&self, id: StatementId) -> Option<usize> {
        let range = |id| self.view.map().statement(id).range;
        let shares_line = |&other: &StatementId| {
            let between = TextRange::empty(range(id).start()).cover_offset(range(other).start());
            range(other) != range(id) && !self.view.source.text()[between].contains(['\n', '\r'])
        };
        let is_unnamed = self.view.map().statement(id).name.is_none();
        (is_unnamed && !self.written.iter().any(shares_line)).then(|| self.view.statement_line(id))
    }

    /// Ways to speak of `statements`: by their names, and more briefly by their number.
    pub(super) fn phrases(&self, statements: &[StatementId]) -> [Phrase; 2] {
        let statements = self.view.as_written(statements);
        let count = statements.len();
        // A list names no more than four.
        let lines: Option<Vec<usize>> =
            statements.iter().take(4).map(|&id| self.own_line(id)).collect();
        let unnamed = std::iter::repeat_n(String::new(), count.saturating_sub(4));
        let names = match lines {
            Some(lines) if count > 1 => {
                format!("lines {}", list(lines.iter().map(usize::to_string).chain(unnamed)))
            }
            _ => list(statements.iter().take(4).map(|&id| self.name(id)).chain(unnamed)),
        };
        let number = match statements[..] {
            [only] => format!("line {}", self.view.statement_line(only)),
            _ => format!("{count} statements"),
        };
        [names, number].map(|words| Phrase { words, count })
    }

    pub(super) fn error(&self, range: TextRange, message: String) -> Diagnostic {
        Diagnostic::new(self.code, Severity::Error, range, message)
    }

    /// What to say at a statement of which nothing more is known than that it is in the core.
    pub(super) fn remark(&self) -> &'static str {
        if self.is_minimal { "part of the clash" } else { "may be part of the clash" }
    }

    /// An error that only names the statements, in the `sentence` that it is given.
    pub(super) fn diagnostic(&self, sentence: impl Fn(Phrase) -> String) -> Diagnostic {
        self.on_last(headline(self.phrases(&self.written).map(sentence)), self.remark())
    }

    /// An error on the last statement, which is the likeliest to have just been written.
    pub(super) fn on_last(&self, message: String, remark: &str) -> Diagnostic {
        let mut ranges = self.written.iter().map(|&id| self.place(id)).collect_vec();
        let range = ranges.pop().unwrap_or(self.view.anchor());
        let related = ranges.into_iter().map(|range| (range, remark.into())).collect();
        Diagnostic { related, ..self.error(range, message) }
    }
}

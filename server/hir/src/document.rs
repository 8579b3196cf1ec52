//! A parsed text, and the way from it to a reading, whatever its language.

use std::ops::Deref;

use ltlskel_syntax::{Code, Dialect, MAX_BYTES, Parse, Problem, foreign};
use rowan::TextRange;

use crate::{Options, Reading, Symbols, junk, ltl, spectra, tlsf};

/// A [`Parse`] that can be read. It offers all methods of `Parse` too.
#[derive(Clone)]
pub struct Document(Parse);

impl Deref for Document {
    type Target = Parse;

    fn deref(&self) -> &Parse {
        &self.0
    }
}

impl Document {
    /// See [`Parse::edit`].
    pub fn edit(&mut self, range: TextRange, text: &str) -> usize {
        self.0.edit(range, text)
    }

    /// A document that is to be read under `options`. One that they show to be junk has no tree.
    pub fn open(text: impl Into<String>, dialect: Dialect, options: &Options) -> Document {
        let (text, syntax) = (text.into(), options.syntax.unwrap_or_default());
        match screen(&text, dialect, options) {
            Some(_) => Document(Parse::skipped(text, dialect, syntax)),
            None => Document(Parse::new(text, dialect, syntax)),
        }
    }

    /// Applies `edits` one after another, and leaves the document as `options` would open it.
    pub fn update(&mut self, edits: &[(TextRange, &str)], options: &Options) {
        let is_small = edits.iter().map(|it| it.1.len()).sum::<usize>() <= junk::LARGE;
        if is_small && self.has_tree() && self.syntax() == options.syntax.unwrap_or_default() {
            for &(range, text) in edits {
                self.edit(range, text);
            }
            return;
        }
        let mut whole = self.text().to_owned();
        for &(range, text) in edits {
            whole.replace_range(std::ops::Range::<usize>::from(range), text);
        }
        *self = Document::open(whole, self.dialect(), options);
    }

    pub fn read(&self, options: &Options) -> Reading {
        if self.text().len() > MAX_BYTES {
            let message = format!("the text is larger than the limit of {} MiB", MAX_BYTES >> 20);
            return Reading::refused(Problem::new(Code::Limit, TextRange::default(), message));
        }
        if !self.has_tree()
            && let Some(problems) = screen(self.text(), self.dialect(), options)
        {
            return Reading { problems, ..Reading::default() };
        }
        let syntax = options.syntax.unwrap_or_default();
        if !self.has_tree() || (self.dialect() == Dialect::Ltl && syntax != self.syntax()) {
            return Document(Parse::new(self.text().to_owned(), self.dialect(), syntax))
                .read(options);
        }
        if let Some(problem) = self.refusal() {
            return Reading::refused(problem);
        }
        let reading = match self.dialect() {
            Dialect::Ltl => ltl::read(self, options),
            Dialect::Tlsf => tlsf::read(self, options),
            Dialect::Spectra => return spectra::read(self, options),
        };
        match reading.spec {
            Some(_) => reading,
            None => foreign::refusal(self.text()).map_or(reading, Reading::refused),
        }
    }

    /// The names in the text, given what [`read`](Self::read) made of it under `options`.
    pub fn symbols(&self, reading: &Reading, options: &Options) -> Symbols {
        let top = self.top_level();
        match self.dialect() {
            Dialect::Ltl => ltl::symbols(&top, &reading.map, options.part.as_deref()),
            Dialect::Tlsf => tlsf::symbols(&top, self.text()),
            Dialect::Spectra => spectra::symbols(self, &options.imports),
        }
    }
}

/// The problems that show a large text to be junk, if its start has such problems.
fn screen(text: &str, dialect: Dialect, options: &Options) -> Option<Vec<Problem>> {
    junk::screen(text, dialect, |start| {
        Document::open(start, dialect, options).read(options).problems
    })
}

/// Reads a text that will not be edited.
pub fn read(text: &str, dialect: Dialect, options: &Options) -> Reading {
    Document::open(text, dialect, options).read(options)
}

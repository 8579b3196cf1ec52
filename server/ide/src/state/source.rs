//! A text together with what it means.

use std::sync::{Arc, OnceLock};

use ltlskel_hir::{Document, Options, Reading, Symbols};
use ltlskel_model::Spec;
use ltlskel_render::Lines;
use ltlskel_syntax::{Dialect, TextRange};

#[derive(Clone)]
pub struct Source {
    pub(crate) document: Document,
    options: Options,
    reading: Reading,
    /// Found when first asked for, so that typing does not wait for them.
    symbols: OnceLock<Arc<Symbols>>,
    lines: OnceLock<Arc<Lines>>,
}

impl Source {
    pub fn new(text: String, dialect: Dialect, options: Options) -> Self {
        let document = Document::open(text, dialect, &options);
        let (symbols, lines) = Default::default();
        Source { reading: document.read(&options), document, options, symbols, lines }
    }

    /// Applies the edits one after another, reparsing only the statements that they touch.
    pub fn edit(&mut self, edits: &[(TextRange, &str)]) {
        self.document.update(edits, &self.options);
        self.reading = self.document.read(&self.options);
        self.symbols.take();
        self.lines.take();
    }

    /// Another text, read in the same way.
    pub fn with_text(&self, text: String) -> Self {
        Source::new(text, self.document.dialect(), self.options.clone())
    }

    /// Reads the same text again, in another way.
    pub fn set_options(&mut self, options: Options) {
        self.document.update(&[], &options);
        self.reading = self.document.read(&options);
        self.options = options;
        self.symbols.take();
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn dialect(&self) -> Dialect {
        self.document.dialect()
    }

    pub fn text(&self) -> &str {
        self.document.text()
    }

    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    pub(crate) fn symbols(&self) -> &Symbols {
        self.symbols.get_or_init(|| Arc::new(self.document.symbols(&self.reading, &self.options)))
    }

    pub(crate) fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Arc::new(Lines::new(self.text())))
    }

    /// `None` while the text has errors.
    pub fn spec(&self) -> Option<&Arc<Spec>> {
        self.reading.spec.as_ref()
    }
}

//! What a name is, in a word and as its declaration is written.

use ltlskel_hir::{Declaration, Symbol};
use ltlskel_render::words::{self, clip, code, code_block, printable};
use ltlskel_syntax::{Dialect, Kind};

pub(crate) const MAX_SHOWN: usize = 600;

pub(crate) fn noun(symbol: &Symbol) -> &'static str {
    match symbol.declaration.as_ref().map(|it| it.kind) {
        Some(Kind::Auxiliary) => "auxiliary variable",
        Some(Kind::Monitor) => "monitor",
        Some(Kind::Counter) => "counter",
        Some(Kind::Predicate) => "predicate",
        Some(Kind::Pattern) => "pattern",
        Some(Kind::RegexDefinition) => "regular expression",
        _ => words::noun(symbol.kind),
    }
}

/// A block of code with the start of each of `parts`, one below the other.
pub(crate) fn excerpt_block(dialect: Dialect, parts: &[&str]) -> String {
    let language = match dialect {
        Dialect::Ltl => "ltl",
        Dialect::Tlsf => "tlsf",
        Dialect::Spectra => "spectra",
    };
    let start = |part: &&str| {
        let lines: Vec<String> =
            part.lines().map(|it| printable(&it.replace('\t', "  "))).collect();
        clip(&lines.join("\n"), MAX_SHOWN)
    };
    let shown: Vec<String> = parts.iter().filter(|it| !it.is_empty()).map(start).collect();
    code_block(language, &shown.join("\n"))
}

/// A declaration of Spectra with its comment, and the file that it comes from, in Markdown.
pub(crate) fn as_written(declaration: &Declaration) -> String {
    // A comment that is cut short has no end, and in one block the code would be coloured like it.
    let block = |parts: &[&str]| excerpt_block(Dialect::Spectra, parts);
    let Declaration { comment, text, .. } = declaration;
    let mut paragraphs = match comment.len() <= MAX_SHOWN / 2 {
        true => vec![block(&[comment, text])],
        false => vec![block(&[comment]), block(&[text])],
    };
    if let Some(import) = &declaration.import {
        paragraphs.insert(0, format!("From {}:", code(&clip(&import.shown, MAX_SHOWN))));
    }
    paragraphs.join("\n\n")
}

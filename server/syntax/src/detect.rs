//! Tells which language a file is in.

use std::path::Path;

use crate::Dialect;
use crate::spectra::words;
use crate::tree::{Kind, tokens};

impl Dialect {
    /// Goes by the file's extension, and for any other name by how the text starts.
    pub fn detect(path: &Path, text: &str) -> Dialect {
        let has_extension = |name| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(name));
        if has_extension("spectra") {
            Dialect::Spectra
        } else if has_extension("tlsf") || starts_like_tlsf(text) {
            Dialect::Tlsf
        } else if !has_extension("ltl") && starts_like_spectra(text) {
            Dialect::Spectra
        } else {
            Dialect::Ltl
        }
    }
}

/// Whether the first tokens are `INFO {`.
fn starts_like_tlsf(text: &str) -> bool {
    let words = tokens(text, Dialect::Tlsf).filter(|it| !it.0.is_trivia());
    words.map(|it| it.1).take(2).eq(["INFO", "{"])
}

/// Whether the text starts with an `import`, or with `spec Name` and a declaration.
fn starts_like_spectra(text: &str) -> bool {
    let mut first = tokens(text, Dialect::Spectra).filter(|it| !it.0.is_trivia());
    match [first.next(), first.next(), first.next()] {
        [Some((_, "import")), Some((Kind::Quoted, path)), _] => path.contains(".spectra"),
        [Some((_, "spec" | "module")), Some((Kind::Name, name)), Some((_, next))] => {
            Kind::of_word(name).is_none() && words::starts_declaration(next)
        }
        _ => false,
    }
}

//! How a name may be written.

use crate::tree::{Kind, first_token, unquote};
use crate::{Dialect, Syntax, ltl, tlsf};

/// The name that a user means by `typed`, who may have put it in quotes.
pub fn meant_name(typed: &str) -> String {
    let typed = typed.trim();
    let is_quoted = first_token(typed, Dialect::Ltl) == (Kind::Quoted, typed.len());
    if is_quoted { unquote(typed).into_owned() } else { typed.to_owned() }
}

/// Whether `word` is an operator or a constant, at least where it can be one.
pub fn is_reserved(word: &str, dialect: Dialect, syntax: Syntax) -> bool {
    match dialect {
        Dialect::Tlsf => tlsf::is_reserved(word),
        Dialect::Spectra => crate::spectra::words::is_reserved(word),
        Dialect::Ltl => {
            Kind::of_word(word).is_some()
                || syntax.keyword(word).is_some()
                || word.chars().all(ltl::is_prefix_letter)
                || matches!(word, "true" | "false" | "TRUE" | "FALSE" | "Z" | "T")
        }
    }
}

/// The ways to write `name` in a spec, the plainest first. TLSF has none for some names.
pub fn spellings(name: &str, dialect: Dialect, syntax: Syntax) -> Vec<String> {
    let is_word = first_token(name, dialect) == (Kind::Name, name.len());
    let plain = (is_word && !is_reserved(name, dialect, syntax)).then(|| name.to_owned());
    let quoted = (dialect == Dialect::Ltl)
        .then(|| format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")));
    plain.into_iter().chain(quoted).collect()
}

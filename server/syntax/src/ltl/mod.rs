//! The grammar of `.ltl`: our language, and those of the tools whose files it includes.

mod declaration_grammar;
mod formula_grammar;
mod grammar;

pub use formula_grammar::{is_prefix_letter, is_prefix_word};
pub(crate) use grammar::parse_statement;
pub use grammar::starts_with_keyword;

//! The grammar of Spectra, the GR(1) language of Maoz and Ringert (SoSyM, 2021).
//!
//! Spectra has gained keywords over the years, and older files use some of them as names. So a word
//! is a keyword here only where its place makes it one.

mod expression_grammar;
mod grammar;
pub(crate) mod notation;
mod regex_grammar;
pub mod words;

pub(crate) use expression_grammar::{expression, temporal_expression};
pub(crate) use grammar::parse_file;
pub use regex_grammar::regex_too_deep;

//! From text to a lossless tree, for each language, and from formulas back to text.
//!
//! A [`Parse`] holds a text and its tree, and follows edits. Parsing never fails: it gives a tree
//! and problems. This crate does not know what a name stands for; `ltlskel-hir` does.
//!
//! Ranges count bytes of the UTF-8 text. Nothing here recurses on the depth of a formula.

mod allow;
pub mod ast;
mod decode;
mod detect;
mod dialect;
pub mod directive;
pub mod foreign;
mod format;
pub mod limits;
pub mod ltl;
mod parse;
pub mod print;
pub mod problem;
pub mod spectra;
mod spelling;
pub mod table;
pub mod tlsf;
pub mod tree;

pub use rowan::{TextRange, TextSize};

pub use decode::{MAX_FILE_BYTES, decode, edit_encoded};
pub use dialect::Dialect;
pub use format::{FormatError, format};
pub use limits::MAX_BYTES;
pub use parse::Parse;
pub use print::{Parens, print_apart, print_condition, print_conjunction, print_formula};
pub use problem::{Code, Fix, Problem, Severity, TextEdit};
pub use spelling::{is_reserved, meant_name, spellings};
pub use table::Syntax;
pub use tree::{Element, Elements, Kind};

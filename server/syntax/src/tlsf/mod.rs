//! The grammar of TLSF 1.1, the exchange format of the synthesis competition.

mod expression_grammar;
mod grammar;

pub(crate) use expression_grammar::expression;
pub use expression_grammar::{binding, is_reserved};
pub use grammar::is_heading;
pub(crate) use grammar::parse_file;

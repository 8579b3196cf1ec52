//! The grammar of TLSF 1.1, the exchange format of the synthesis competition.

mod expression_grammar;
mod grammar;

pub use expression_grammar::{binding, is_reserved};
pub(crate) use expression_grammar::expression;
pub use grammar::is_heading;
pub(crate) use grammar::parse_file;

//! The lossless tree, and the tools that the grammars build and read it with.

mod elements;
mod kind;
mod lexer;
mod nesting;
mod parser;
mod piece;
mod view;

pub use elements::{Element, Elements};
pub use kind::Kind;
pub use lexer::{comments, is_blank, newline, token as first_token, tokens, unquote};
pub(crate) use nesting::Nesting;
pub(crate) use parser::{Mark, Parser, Token};
pub(crate) use piece::Piece;
pub use view::View;

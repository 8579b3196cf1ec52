//! The front end for `.ltl`.

mod ambiguity;
mod arithmetic;
mod chain;
mod declarations;
mod expressions;
mod lower;
mod names;
mod precedence;
mod symbols;

pub(crate) use lower::read;
pub(crate) use symbols::symbols;

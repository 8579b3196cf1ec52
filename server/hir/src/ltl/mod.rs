//! The front end for `.ltl`.

mod ambiguity;
mod arithmetic;
mod chain;
mod comparisons;
mod declarations;
mod definitions;
mod expressions;
mod lower;
mod names;
mod precedence;
mod symbols;
mod type_errors;
mod undeclared;

pub(crate) use lower::read;
pub(crate) use symbols::symbols;

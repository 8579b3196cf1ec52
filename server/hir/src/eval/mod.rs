//! The evaluator that all languages share: definitions, parameters, quantifiers, sets and types.
//!
//! It works on the tree. A front end implements [`Language`] to say what its own nodes mean, and
//! finds here the main loop, the scopes, the operators and the limits on expansion.

mod big_operators;
pub(crate) mod bounded;
mod calls;
mod circuits;
mod machine;
mod operators;
mod pattern;
mod terms;
mod typed;
mod value;

pub(crate) use machine::{Choice, Evaluator, Function, Global, Language};
pub(crate) use terms::MAX_MAGNITUDE;
pub(crate) use typed::Array;
pub(crate) use value::{Bus, NamedType, Operand, Sort, Store, TypeId, Value};

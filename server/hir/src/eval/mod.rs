//! The evaluator that all languages share: definitions, parameters, big operators, sets and buses.
//!
//! It works on the tree. A front end implements [`Language`] to say what its own nodes mean, and
//! finds here the main loop, the scopes, the operators and the limits on expansion.

mod big_operators;
pub(crate) mod bounded;
mod calls;
mod machine;
mod operators;
mod pattern;
mod value;

pub(crate) use machine::{Choice, Evaluator, Function, Global, Language};
pub(crate) use value::{Bus, Operand, Sort, Store, Value};

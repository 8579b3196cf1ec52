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
mod phrases;
mod terms;
mod type_checks;
mod type_errors;
mod typed;
mod value;
mod variables;

pub(crate) use calls::wrong_count;
pub(crate) use machine::{Choice, Evaluator, Function, Global, Language, Typed};
pub(crate) use value::{Bus, Operand, Sort, Store, Table, TypeId, Value};
pub(crate) use variables::{enumeration_values, range_type};

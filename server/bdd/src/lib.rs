//! Binary decision diagrams under a budget.
//!
//! A layer over oxidd, which can also improve the variable order.
//!
//! Operations look infallible: one that runs out of time, steps or memory
//! unwinds to the enclosing [`budget::within`], which then says why.

mod backend;
pub mod budget;
mod diagram;
mod function;
mod manager;
mod recursion;
mod reordering;
mod sifting;
mod sifting_schedule;
#[cfg(test)]
mod tests;

pub use function::{Bdd, Renaming, Var, VarSet};
pub use manager::{Manager, start_afresh};

//! Where outputs have a choice, why they are fixed elsewhere, and repairs that close a `?`.
//!
//! All of it has limits in steps, so what is found is the same on every machine. What is not found is
//! left out; nothing is guessed.

mod adviser;
mod automata;
mod followers;
mod gaps;
mod local;
mod modes;
mod reasons;
mod redundancy;
mod repair;

pub(crate) use adviser::Adviser;
pub(crate) use modes::summarise;

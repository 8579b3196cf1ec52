//! Inclusion between ω-languages of one automaton, with its outputs projected away.
//!
//! A set of states is a BDD over the automaton's next variables. One step ahead, it is a BDD over
//! the letters too: each letter with the set that it leads to.

mod cycle;
mod fair_simulation;
mod parity;
mod preorder;
mod safra;
mod search;

pub(crate) use fair_simulation::FairSimulation;
pub(crate) use parity::ParityAutomaton;
pub(crate) use safra::Tracking;
pub(crate) use search::{InclusionFacts, InclusionSearch};

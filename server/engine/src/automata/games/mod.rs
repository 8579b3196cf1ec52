//! The contract as a game between the system and its environment.

mod arena;
mod bisimulation;
mod counterstrategy;
mod fair_play;
mod game;
mod gr1;
mod histories;
mod monitor;
mod run_graph;
mod strategy;
mod synthesis;
mod zielonka;

pub(crate) use counterstrategy::Counterstrategy;
pub(crate) use game::{Game, is_realizable};
pub(crate) use gr1::{Gr1Circuit, Gr1Game, Gr1Solver};
pub(crate) use monitor::Patterns;
pub(crate) use run_graph::{Prefixes, RunGraph, Time};

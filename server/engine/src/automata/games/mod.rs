//! The contract as a game between the system and its environment.

mod arena;
mod bisimulation;
mod breaking;
mod counterstrategy;
mod fair_play;
mod game;
mod gr1;
mod histories;
mod monitor;
mod run_graph;
mod separation;
mod strategy;
mod synthesis;
mod zielonka;

pub(crate) use breaking::can_break_more;
pub(crate) use counterstrategy::Counterstrategy;
pub(crate) use game::{Game, is_realizable};
pub(crate) use gr1::{Gr1Circuit, Gr1Game, Gr1Necessity, Gr1Solver, Gr1Trials, Gr1Weakness, Plays};
pub(crate) use monitor::Patterns;
pub(crate) use run_graph::{Prefixes, RunGraph, Time};
pub(crate) use separation::{LtlWeakness, Weakness};

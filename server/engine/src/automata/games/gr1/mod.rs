//! The classic game for a contract in strict GR(1) form,
//! `θe -> θs & (ρs W !ρe) & (G ρe & GF Je -> GF Js)`.
//!
//! A position is the last letter, and each player's safety is a relation between it and the next.
//! No latch watches a rule, as in the general game, so the BDDs are far smaller. It only tells who
//! wins, whether the system can win fairly, and which values its outputs can then have.

mod circuit;
mod fair_play;
mod fixpoints;
mod form;
mod game;
mod histories;
mod necessity;
mod sampling;
mod separation;
mod trials;

pub(crate) use circuit::Gr1Circuit;
pub(crate) use fixpoints::Gr1Solver;
pub(crate) use game::Gr1Game;
pub(crate) use necessity::Gr1Necessity;
pub(crate) use sampling::Plays;
pub(crate) use separation::Gr1Weakness;
pub(crate) use trials::Gr1Trials;

//! Automata and games for a formula. Nothing here knows which question it serves.

pub(crate) mod coding;
pub(crate) mod games;
mod latches;
pub(crate) mod machine;
pub(crate) mod omega;
pub(crate) mod past;
pub(crate) mod solver;
pub(crate) mod symbolic;
pub(crate) mod tableau;
pub(crate) mod tables;
pub(crate) mod weak_unrolling;

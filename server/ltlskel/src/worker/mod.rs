//! Analyses run in a process of their own, so that stopping one is a kill.
//!
//! The parent writes a job to the child's standard input and holds that open; the child streams frames
//! back, and ends as soon as its input closes. So no worker outlives its parent, however the parent
//! ends. A worker for the view gets a further job each time that it has finished one.

mod child;
mod parent;
mod wire;

pub(crate) use child::serve;
pub(crate) use parent::{Message, SUBCOMMAND, Worker, job, lifetime};

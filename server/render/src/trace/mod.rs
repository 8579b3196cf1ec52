//! Traces in words.
//!
//! Every trace is put into words in the same way. `step` describes the values of one step. `layout`
//! joins equal steps into *stretches*, and sets those out as a sentence or as a listing. The other
//! files choose which steps to tell.

mod layout;
mod play;
mod situation;
pub mod step;
mod table;

pub use layout::{listing, sentence};
pub use play::narrate;
pub use situation::{Situation, depends, shortest_histories};
pub use table::{Cell, table};

//! Traces in words.
//!
//! Every trace is put into words in the same way. `step` describes the values of one step. `layout`
//! joins equal steps into *stretches*, and sets those out as a sentence or as a listing. The other
//! files choose which steps to tell.

mod failure;
mod layout;
mod situation;
pub mod step;
mod table;

pub use failure::{
    clash_rows, clash_table, input_rows, inputs_table, play_rows, play_table, repetition,
};
pub use layout::{listing, sentence};
pub use situation::{Situation, depends, shortest_histories};
pub use table::{Cell, Row, markdown_table, table};

//! Reads Spectra. `docs/reference/spectra.md` says what each construct means.
//!
//! `lower` has the steps: find the files, enter their declarations, keep what the constraints reach,
//! evaluate those constraints, and make a strict GR(1) contract of them.

mod arrays;
mod claims;
mod comments;
mod comparisons;
mod constraints;
mod contract;
mod counter;
mod declarations;
mod expressions;
mod files;
mod lookahead;
mod lower;
mod namespaces;
mod nodes;
mod pattern;
mod reader;
mod references;
mod regex;
mod symbols;
mod trigger;
mod trigger_automaton;
mod types;

pub(crate) use lower::read;
pub(crate) use symbols::symbols;

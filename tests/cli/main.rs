//! The command line, run as a user or a script runs it.

mod check;
mod completions;
mod diff;
mod examples;
mod fmt;
mod formats;
mod install;
mod realizability;
mod repeatable;
mod skeleton;
mod spectra;
mod strict;
#[path = "../support/mod.rs"]
mod support;
mod synth;
mod types;
mod verify;

//! The engine from the outside: text in, answers out.

mod advice;
mod claims;
mod clashes;
mod conditions;
mod excerpts;
mod games;
mod gaps;
mod gr1;
mod inquiries;
mod labels;
mod learning;
mod paper;
mod parts;
mod repairs;
mod repeatable;
mod schedule;
mod spectra;
mod strictness;
mod support;
mod triggers;
mod tuning;
mod types;
mod unreached;
mod unsat_cores;
mod verifying;

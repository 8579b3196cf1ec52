//! The front end for TLSF.

mod comparison;
mod declarations;
mod expressions;
mod info;
mod lint;
mod lower;
mod overlap;
mod symbols;
mod values;

pub(crate) use info::timing_word;
pub(crate) use lower::read;
pub(crate) use symbols::symbols;

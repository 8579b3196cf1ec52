//! What every feature reads: a text, and the view that joins it to its answers.

pub(crate) mod request;
pub(crate) mod source;
pub(crate) mod view;

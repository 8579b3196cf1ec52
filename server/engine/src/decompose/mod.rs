//! A spec as independent parts, and the way from a part's answers back to the whole spec's.

mod conjuncts;
mod embedding;
mod split;

pub(crate) use conjuncts::conjuncts;
pub(crate) use embedding::Embedding;
pub(crate) use split::{Part, Shape, connected, split};

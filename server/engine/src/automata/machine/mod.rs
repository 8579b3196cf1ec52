//! Deterministic machines over the inputs, and the subset construction that gives them.

mod condition;
mod label;
mod subsets;
mod transducer;

pub(crate) use label::Possible;
pub(crate) use subsets::{SubsetConstruction, Subsets};
pub(crate) use transducer::{BYTES_PER_PRODUCT_EDGE, Machine, Node, product};

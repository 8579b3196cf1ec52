//! The choice between methods, where a question has several.

mod games;
mod inclusion;
mod orders;
mod skeletons;
mod verdicts;
mod verification;

pub(crate) use games::{list_strategy, relate_states};
pub(crate) use inclusion::Inclusion;
pub(crate) use orders::with_some_order;
pub(crate) use skeletons::{SkeletonSearch, search_shapes};
pub(crate) use verdicts::find_verdicts;
pub(crate) use verification::verify;

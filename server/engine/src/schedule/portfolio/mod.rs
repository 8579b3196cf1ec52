//! The choice between methods, where a question has several.

mod games;
mod inclusion;
mod lassos;
mod orders;
mod skeletons;
mod values;
mod verdicts;
mod verification;
mod words;

pub(crate) use games::{
    Decided, decide, decide_in_gr1_form, finish_gr1_game, list_strategy, relate_states,
};
pub(crate) use inclusion::Inclusion;
pub(crate) use lassos::{lasso_by_bdds, quick_lasso, race_for_lasso};
pub(crate) use orders::{OrderPolicy, with_some_layout, with_some_order};
pub(crate) use skeletons::{SkeletonSearch, search_shapes};
pub(crate) use values::ValueSearch;
pub(crate) use verdicts::find_verdicts;
pub(crate) use verification::verify;
pub(crate) use words::find_word;

//! Skeletons over runs: the subset construction of the automaton, with outputs projected away.

mod abstraction_refinement;
mod answer;
mod assembly;
mod excerpt;
mod product;

pub(crate) use abstraction_refinement::AbstractionRefinement;
pub(crate) use answer::answer;
pub(crate) use assembly::Assembly;
pub(crate) use excerpt::{excerpt, witness_excerpt};

//! The tableau as BDDs.

mod alphabet;
mod automaton;
mod encoding;
mod field;
mod lasso;
mod order;
mod relation;

pub(crate) use alphabet::{Alphabet, partition};
pub(crate) use automaton::Automaton;
pub(crate) use encoding::Encoding;
pub(crate) use field::Field;
pub(crate) use order::{Item, Layout, Order, arrange};
pub(crate) use relation::{Image, cluster, cluster_and_reorder, fixpoint};

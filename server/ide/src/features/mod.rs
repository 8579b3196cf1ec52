//! One unit for each editor feature, with `declaration`, `reasons`, `story` and `target`, which several of
//! them share.

pub(crate) mod claims;
pub(crate) mod completion;
pub(crate) mod declaration;
pub(crate) mod diff;
pub(crate) mod folding;
pub(crate) mod formatting;
pub(crate) mod graph;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod lens;
pub(crate) mod navigation;
pub(crate) mod outline;
pub(crate) mod reasons;
pub(crate) mod rename;
pub(crate) mod selection;
pub(crate) mod story;
pub(crate) mod target;
pub(crate) mod tokens;

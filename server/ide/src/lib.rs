//! Diagnostics, hovers, lenses and the other editor features, as plain data.
//!
//! Each feature is a function of a [`View`]: one text with the answers to show on it. The command
//! line and the language server both use these, so they say the same things.

mod diagnostics;
mod features;
mod state;

pub use diagnostics::future::future_error;
pub use diagnostics::verification::skeleton_error;
pub use diagnostics::{
    BREAKS_ASSUMPTIONS, OPEN_OUTPUT, UNSPLIT_IMPLICATION, diagnostics, diagnostics_at,
    with_named_places,
};
pub use diagnostics::{missing_assumptions, suggest_assumptions};
pub use features::completion::{Completion, CompletionKind, completions};
pub use features::diff::Comparison;
pub use features::folding::{Fold, folds};
pub use features::formatting::format;
pub use features::graph::{Graph, GraphQuery, Inquire, graph};
pub use features::hints::{Hint, hints};
pub use features::hover::{Hover, hover};
pub use features::lens::{Lens, lenses};
pub use features::navigation::{definition, imported_definition, references};
pub use features::outline::{OutlineItem, OutlineKind, outline};
pub use features::rename::{Renaming, prepare_rename, rename};
pub use features::selection::selections;
pub use features::story::StoryName;
pub use features::target::{Place, Target, skeleton_text};
pub use features::tokens::{NameToken, name_tokens};
pub use state::request::{coverage, editor_request};
pub use state::source::Source;
pub use state::view::View;

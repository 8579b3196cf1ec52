//! A skeleton in each of the formats of docs/reference/skeleton-formats.md, and an implementation
//! in those of docs/guide/realizability.md.

mod aiger;
mod bits;
mod chain;
mod dot;
mod hoa;
mod json;
mod modes;
mod paper;
mod picture;
mod svg;
mod text;

pub use aiger::aiger;
pub use chain::Chain;
pub use dot::{dot, implementation_dot, paper_dot};
pub use hoa::{Hoa, hoa};
pub use json::json;
pub use modes::ModesPicture;
pub use paper::has_papers_size;
pub use picture::{Subgraph, edges_from};
pub use svg::svg;
pub use text::{TextForm, text};

//! Answers in the author's terms: phrases, traces, reports, pictures and exports.
//!
//! Everything here turns a spec and its answers into text. Nothing here knows of the editor
//! protocol, of BDDs or of files.

mod answers;
pub mod check_json;
pub mod commands;
mod diagnostic;
pub mod diff;
pub mod export;
pub mod gap;
mod lines;
pub mod log;
mod machine;
mod open_case;
pub mod openness;
mod phrasing;
pub mod sat;
pub mod summary;
pub mod terminal;
pub mod trace;
pub mod values;
pub mod words;

pub use answers::{Answers, Budget, OutputStatus};
pub use diagnostic::Diagnostic;
pub use lines::Lines;
pub use ltlskel_syntax::Severity;
pub use machine::{Machine, MachineKind, Over};
pub use open_case::OpenCase;

//! Decides which method runs when and for how long, and logs it.
//!
//! | file | decides |
//! |---|---|
//! | `plan.rs` | the order of the questions, and which core each gets |
//! | `portfolio/` | the choice between methods for one question |
//! | `methods.rs`, `limits.rs` | each method's limits, with the reasons for them |
//! | `turns.rs`, `threads.rs` | how work is stopped, retried and run side by side |
//! | `memo.rs` | what need not be done again after an edit |

mod context;
pub(crate) mod limits;
mod log;
mod memo;
pub(crate) mod methods;
mod outlook;
mod plan;
pub(crate) mod portfolio;
mod threads;
mod tuning;
mod turns;
mod veil;

pub(crate) use context::Context;
pub(crate) use memo::{Costed, Table};
pub use plan::{Kept, analyse, analyse_with};
pub use tuning::{Shortcut, Tuning};
pub(crate) use turns::{Rounds, Turn, share_time};

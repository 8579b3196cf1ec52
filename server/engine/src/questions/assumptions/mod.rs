//! Whether the system can break the assumptions, and which of them it can do without.

pub(crate) mod necessity;
pub(crate) mod separation;

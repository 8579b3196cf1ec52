//! Indices, each with a type of its own.

use serde::{Deserialize, Serialize};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The limits on a spec's size and on memory keep every index far below 2³².
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("index fits in 32 bits"))
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A position in [`Spec::inputs`](crate::Spec::inputs).
    InputId,
    /// A position in [`Spec::outputs`](crate::Spec::outputs).
    OutputId,
    /// A node of one [`Formulas`](crate::Formulas) arena.
    FormulaId,
    /// A position in [`Spec::statements`](crate::Spec::statements).
    StatementId,
    /// A position in [`Spec::claims`](crate::Spec::claims).
    ClaimId,
    /// A position in [`Spec::scopes`](crate::Spec::scopes).
    ScopeId,
    /// A position in [`Skeleton::states`](crate::Skeleton::states).
    StateId,
    /// A position in [`Skeleton::conditions`](crate::Skeleton::conditions).
    ConditionId,
}

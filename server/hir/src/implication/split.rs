//! The assumptions and guarantees that one guarantee splits into.

use ltlskel_model::FormulaId;
use rowan::TextRange;

/// A subformula and where it is written. One that a TLSF function or a bound made has no place of
/// its own, and takes that of the expression that made it.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) formula: FormulaId,
    pub(super) range: TextRange,
    /// Its index among the map's subformulas, if it has a place of its own.
    pub(super) written: Option<usize>,
}

/// One of the statements that a guarantee splits into.
pub(super) struct Clause {
    pub(super) site: Site,
    pub(super) is_assumption: bool,
    /// The implication whose premise it belongs to or relies on, as an index into `Split::found`.
    pub(super) under: Option<usize>,
}

pub(super) struct ImplicationSite {
    pub(super) site: Site,
    pub(super) premise: TextRange,
    pub(super) under: Option<usize>,
}

#[derive(Default)]
pub(super) struct Split {
    /// In the order of the text, so that a premise comes before all that relies on it.
    pub(super) parts: Vec<Clause>,
    pub(super) found: Vec<ImplicationSite>,
}

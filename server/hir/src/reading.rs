//! The result of reading a text, the same for every language.

use std::sync::Arc;

use ltlskel_model::{FormulaId, Spec, StatementId, Timing};
use ltlskel_syntax::{Fix, Problem};
use rowan::TextRange;

use crate::SourceMap;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// In the order of the text.
    pub problems: Vec<Problem>,
    /// `None` exactly when one of the problems is an error, other than an import that nothing needs.
    pub spec: Option<Arc<Spec>>,
    pub map: SourceMap,
    /// Guarantees that look like a whole contract. Empty without a spec, and where they were split.
    pub implications: Vec<Implication>,
    /// The `TARGET` of a TLSF text, where it differs from the text's `SEMANTICS`.
    pub target: Option<Timing>,
}

/// A guarantee `A -> G`, or such a conjunct of one, that looks like a whole contract.
///
/// Whether it leaves its outputs open is for the engine to say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Implication {
    pub statement: StatementId,
    /// The implication itself.
    pub formula: FormulaId,
    pub range: TextRange,
    /// `A`.
    pub premise: TextRange,
    /// Rewrites the statement as assumptions and guarantees. The title says so where that changes
    /// the contract.
    pub fix: Option<Fix>,
}

impl Reading {
    pub(crate) fn refused(problem: Problem) -> Reading {
        Reading { problems: vec![problem], ..Reading::default() }
    }
}

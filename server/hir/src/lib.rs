//! From a tree to a spec: names, definitions, parameters and big operators.
//!
//! Reading a [`Document`] gives a [`Reading`]: the problems, the spec if none of them is an error,
//! and a [`SourceMap`] back to the text. A reading looks the same whichever language the text was
//! in. Nothing here recurses on the depth of a formula.

mod addition;
mod allow;
mod assembly;
mod convert;
mod dependencies;
mod document;
mod eval;
mod implication;
mod imports;
mod junk;
mod ltl;
mod options;
mod part;
mod reading;
mod saved;
mod scopes;
mod signals;
mod source_map;
mod spectra;
mod symbols;
mod tlsf;

pub use addition::{Addition, WrittenAssumptions};
pub use convert::formula::{OneFormula, to_formula};
pub use convert::ltl::to_ltl;
pub use convert::tlsf::to_tlsf;
pub use convert::{ConvertError, Converted};
pub use document::{Document, read};
pub use implication::implication_formulas;
pub use imports::Imports;
pub use options::Options;
pub use part::fits_part;
pub use reading::{Implication, Reading};
pub use saved::{SavedSkeleton, StateSource, read_skeleton};
pub use source_map::{SignalSource, SourceMap, StatementSource};
pub use symbols::{
    Declaration, ImportedName, Mention, Namespace, Side, Symbol, SymbolKind, Symbols,
};

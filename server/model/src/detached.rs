//! A formula with an arena of its own, as advice has them.

use serde::{Deserialize, Serialize};

use crate::{FormulaId, Formulas, Node, Signal};

/// A formula over a spec's signals that is not part of the spec.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Formula {
    pub formulas: Formulas,
    pub root: FormulaId,
}

impl Formula {
    /// A copy of `root` alone, so that equal formulas give equal values.
    pub fn new(from: &Formulas, root: FormulaId) -> Self {
        Self::renamed(from, root, |signal| signal)
    }

    pub fn renamed(from: &Formulas, root: FormulaId, rename: impl Fn(Signal) -> Signal) -> Self {
        let mut formulas = Formulas::default();
        Formula { root: formulas.import(from, root, rename), formulas }
    }

    pub fn copy_to(&self, formulas: &mut Formulas) -> FormulaId {
        formulas.import(&self.formulas, self.root, |signal| signal)
    }

    pub fn is_true(&self) -> bool {
        self.formulas.node(self.root) == Node::Constant(true)
    }
}

//! What can be added to a text.

use ltlskel_model::{
    Acceptance, BinaryOp, Formula, FormulaId, Formulas, Node, OutputId, Repair, StatementId,
    UnaryOp,
};

#[derive(Clone, Copy)]
pub enum Addition<'a> {
    /// It goes below this sibling, if it can.
    Guarantee(&'a Repair, Option<StatementId>),
    /// In TLSF and Spectra this is a comment.
    Allow(&'a [OutputId], Option<&'a Formula>),
    /// So is this.
    Acceptance(Acceptance),
}

pub(super) fn is_invariant(formulas: &Formulas, formula: FormulaId) -> bool {
    matches!(formulas.node(formula), Node::Unary(UnaryOp::Globally, _))
}

/// Spectra needs two statements for a rule about step 0 and one about the later steps.
pub(super) fn spectra_statements(formula: &Formula) -> Vec<Formula> {
    let Formula { formulas, root } = formula;
    match formulas.node(*root) {
        Node::Binary(BinaryOp::And, first, later) if is_invariant(formulas, later) => {
            vec![Formula::new(formulas, first), Formula::new(formulas, later)]
        }
        _ => vec![formula.clone()],
    }
}

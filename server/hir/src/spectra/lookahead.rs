//! How far ahead a formula reads, for Spectra's rules on where `next` may stand.

use ltlskel_model::{FormulaId, Formulas, Node, Signal, UnaryOp};
use ltlskel_syntax::spectra::words::Modality;

use super::contract::Player;

/// The latest step, counted from now, at which a formula reads a signal. `None` if it reads none.
#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    any: Option<i64>,
    output: Option<i64>,
}

/// A constraint reads a value that is not yet set when its player moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Misplacement {
    NestedNext,
    NextInInitial,
    OutputInInitialAssumption,
    NextOutputInAssumption,
}

impl Lookahead {
    pub(super) fn misplacement(self, player: Player, modality: Modality) -> Option<Misplacement> {
        let is_assumed = player == Player::Environment;
        Some(match modality {
            _ if self.any > Some(1) => Misplacement::NestedNext,
            Modality::Initial if self.any > Some(0) => Misplacement::NextInInitial,
            Modality::Initial if is_assumed && self.output >= Some(0) => {
                Misplacement::OutputInInitialAssumption
            }
            Modality::Transition | Modality::Always if is_assumed && self.output > Some(0) => {
                Misplacement::NextOutputInAssumption
            }
            _ => return None,
        })
    }
}

/// The lookahead of each formula of an arena that grows.
#[derive(Default)]
pub(super) struct Lookaheads(Vec<Lookahead>);

impl Lookaheads {
    pub(super) fn of(&mut self, formulas: &Formulas, formula: FormulaId) -> Lookahead {
        while self.0.len() <= formula.index() {
            let node = formulas.node(FormulaId::new(self.0.len()));
            let mut own = Lookahead {
                any: node.signal().map(|_| 0),
                output: matches!(node.signal(), Some(Signal::Output(_))).then_some(0),
            };
            let shift = match node {
                Node::Unary(UnaryOp::Next, _) => 1,
                Node::Unary(UnaryOp::Yesterday, _) => -1,
                _ => 0,
            };
            for operand in node.operands().map(|it| self.0[it.index()]) {
                own.any = own.any.max(operand.any.map(|it| it + shift));
                own.output = own.output.max(operand.output.map(|it| it + shift));
            }
            // Spectra makes a variable of the system for each past operator.
            own.output = own.output.max(node.is_past().then_some(0));
            self.0.push(own);
        }
        self.0[formula.index()]
    }
}

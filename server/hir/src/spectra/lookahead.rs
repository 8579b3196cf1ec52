//! How far ahead a formula reads, for Spectra's rules on where `next` may stand.

use ltlskel_model::{FormulaId, Formulas, Node, Signal, UnaryOp};
use ltlskel_syntax::Code;
use ltlskel_syntax::spectra::words::Modality;

use super::contract::Player;
use crate::{SourceMap, Standing};

/// The latest step, counted from now, at which a formula reads a signal of each kind. `None` if it
/// reads none.
#[derive(Clone, Copy, Default)]
pub(super) struct Lookahead {
    any: Option<i64>,
    sys: Option<i64>,
    auxiliary: Option<i64>,
}

impl Lookahead {
    /// What is wrong with a formula that reads this far in such a constraint, if anything is.
    pub(super) fn fault(self, player: Player, modality: Modality) -> Option<(Code, &'static str)> {
        // The environment moves first, so its constraints cannot wait for the system's next move.
        let too_late = match (player, modality) {
            (Player::System, _) | (_, Modality::Justice) => i64::MAX,
            (_, Modality::Initial) => 0,
            (_, Modality::Transition | Modality::Always) => 1,
        };
        let error = match modality {
            _ if self.any > Some(1) => "`next` does not nest",
            Modality::Initial if self.any > Some(0) => {
                "an initial constraint cannot use `next`; for a rule about every step, start it with `alw`"
            }
            Modality::Initial if self.sys >= Some(too_late) => {
                "an initial assumption cannot read a `sys` variable, which is set after the inputs"
            }
            _ if self.sys >= Some(too_late) => {
                "an assumption cannot read a `sys` variable under `next`, as that is set after the inputs"
            }
            _ if self.auxiliary >= Some(too_late) => {
                let doubt = "this assumption reads a value that the system sets only after the inputs, \
                             so the system may be able to break it";
                return Some((Code::NonstandardSpectra, doubt));
            }
            _ => return None,
        };
        Some((Code::Evaluation, error))
    }
}

/// The lookahead of each formula of an arena that grows.
#[derive(Default)]
pub(super) struct Lookaheads(Vec<Lookahead>);

impl Lookaheads {
    pub(super) fn of(
        &mut self,
        formula: FormulaId,
        formulas: &Formulas,
        map: &SourceMap,
    ) -> Lookahead {
        while self.0.len() <= formula.index() {
            let node = formulas.node(FormulaId::new(self.0.len()));
            let output = node.signal().filter(|it| matches!(it, Signal::Output(_)));
            let is_sys = output.map(|it| map.signal(it).standing == Standing::Interface);
            let mut own = Lookahead {
                any: node.signal().map(|_| 0),
                sys: (is_sys == Some(true)).then_some(0),
                auxiliary: (is_sys == Some(false)).then_some(0),
            };
            let shift = match node {
                Node::Unary(UnaryOp::Next, _) => 1,
                Node::Unary(UnaryOp::Yesterday, _) => -1,
                _ => 0,
            };
            let later =
                |own: Option<i64>, operand: Option<i64>| own.max(operand.map(|it| it + shift));
            for operand in node.operands().map(|it| self.0[it.index()]) {
                own.any = later(own.any, operand.any);
                own.sys = later(own.sys, operand.sys);
                own.auxiliary = later(own.auxiliary, operand.auxiliary);
            }
            self.0.push(own);
        }
        self.0[formula.index()]
    }
}

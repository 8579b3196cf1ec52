//! `assert` and `possible`, as statements of `.ltl` and as comments in TLSF and Spectra.
//!
//! Claims are evaluated after all else, and then everything that this added to the formulas and the
//! signals is taken back. So the rest of a spec is the same with them as without.

use ltlskel_model::{Claim, ClaimKind, Formula, FormulaId, Formulas};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::{operands, title};
use ltlskel_syntax::directive::Directive;
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::{Kind, View, unquote};
use rowan::TextRange;

use crate::StatementSource;
use crate::eval::{Evaluator, Language};
use crate::signals::Signals;

pub(crate) type Claims = Vec<(Claim, StatementSource)>;

/// What an evaluator held before the first claim.
pub(crate) struct Checkpoint {
    formulas: Formulas,
    signals: Signals,
}

/// The formula of a `Claim` node.
pub(crate) fn body(node: View<'_>) -> Option<View<'_>> {
    let is_own_keyword =
        |it: &View| it.kind() == Kind::Keyword && it.range.start() == node.range.start();
    operands(node).filter(|it| !is_own_keyword(it)).last()
}

/// The comments that are claims.
pub(crate) fn among(directives: &[Directive]) -> impl Iterator<Item = &Directive> {
    directives.iter().filter(|it| it.kind == Kind::Claim)
}

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { formulas: self.store.formulas.clone(), signals: self.signals.clone() }
    }

    /// Nothing can be evaluated after this, as the values of definitions may name formulas that are gone.
    pub(crate) fn restore(&mut self, checkpoint: Checkpoint) {
        (self.store.formulas, self.signals) = (checkpoint.formulas, checkpoint.signals);
    }

    /// The claim that `node` makes. Its body `root` stands for `formula`.
    pub(crate) fn claim(
        &mut self,
        node: View,
        root: View,
        formula: FormulaId,
    ) -> Outcome<(Claim, StatementSource)> {
        let Some(kind) = ClaimKind::of_keyword(title(node)) else {
            return fail(Code::Syntax, node.range, "expected `assert` or `possible`");
        };
        // Each claim has its own copy of the definitions that it uses.
        let formula = Formula::new(&self.store.formulas, formula);
        self.store.spend(formula.formulas.len(), root.range)?;
        let label = node.child(Kind::Label).and_then(|it| it.children().next());
        let source = StatementSource {
            range: TextRange::new(node.range.start(), root.range.end()),
            formula: root.range,
            name: label.map(|it| unquote(it.text()).into_owned()),
            is_marked_initial: false,
        };
        Ok((Claim { kind, formula }, source))
    }
}

//! `allow open`, `allow constant` and `allow initial`, as a statement of `.ltl` and as a comment in TLSF and Spectra.

use ltlskel_model::{Acceptance, Allow, FormulaId, Node, Signal, Slip};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::expressions;
use ltlskel_syntax::directive::Directive;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;
use rustc_hash::FxHashSet;

use crate::eval::{Evaluator, Language, Operand, Value};

/// What the `allow` statements of a text say of each signal, with the range of the statement.
#[derive(Default)]
pub(crate) struct Allows {
    pub(crate) open: Vec<(Allow, TextRange)>,
    pub(crate) slips: Vec<(Acceptance, TextRange)>,
}

/// The parts of an `Allow` node.
pub(crate) struct AllowStatement<'a> {
    range: TextRange,
    /// `None` for `allow open`.
    slip: Option<Slip>,
    pub(crate) names: Vec<View<'a>>,
    pub(crate) condition: Option<View<'a>>,
}

impl<'a> AllowStatement<'a> {
    pub(crate) fn of(node: View<'a>) -> Self {
        let when = node.children().find(|it| it.kind() == Kind::Keyword && it.text() == "when");
        let is_name = |it: &View| when.is_none_or(|when| it.range.start() < when.range.start());
        let end = expressions(node).last().unwrap_or(node).range.end();
        let mut keywords = node.children().filter(|it| it.kind() == Kind::Keyword);
        AllowStatement {
            slip: keywords.find_map(|it| Slip::of_keyword(it.text())),
            range: TextRange::new(node.range.start(), end),
            names: expressions(node).take_while(is_name).collect(),
            condition: expressions(node).find(|it| !is_name(it)),
        }
    }
}

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    /// Adds what a comment in `text` allows.
    pub(crate) fn allows_in(
        &mut self,
        directive: &'a Directive,
        text: &str,
        allows: &mut Allows,
    ) -> Outcome<()> {
        let statement =
            AllowStatement { range: directive.range, ..AllowStatement::of(directive.node()?) };
        let (first_place, mut when) = (self.signals.map.subformulas.len(), None);
        if let Some(root) = statement.condition {
            let operand = self.evaluate(root)?;
            let formula = self.store.formula(operand)?;
            self.check_condition(formula, first_place)?;
            when = Some(formula);
        }
        for &name in &statement.names {
            let named = self.evaluate(name)?;
            self.allow(&statement, named, when, text, allows)?;
        }
        self.signals.map.subformulas.truncate(first_place);
        Ok(())
    }

    /// Adds what `statement` says of the signal that `name` stands for, or of all those of an array
    /// or a bus.
    pub(crate) fn allow(
        &self,
        statement: &AllowStatement,
        name: Operand,
        when: Option<FormulaId>,
        text: &str,
        allows: &mut Allows,
    ) -> Outcome<()> {
        let store = &self.store;
        let signals = match name.value {
            Value::Invalid => return Ok(()),
            Value::Formula(formula) => match store.formulas.node(formula) {
                Node::Signal(signal) => vec![signal],
                _ => Vec::new(),
            },
            Value::Numeric(id) | Value::Enumerated(id) => {
                Vec::from_iter(store.terms[id].term.as_signal())
            }
            Value::Array(id) => store.arrays[id].elements.to_vec(),
            Value::Bus(id) => store.buses[id].bits.to_vec(),
            _ => Vec::new(),
        };
        let refuse = || {
            let shown = excerpt(&text[name.range]);
            let message = match statement.slip {
                Some(slip) => {
                    format!("`allow {}` names signals, and `{shown}` is none", slip.keyword())
                }
                None => format!("`{shown}` is not an output, so it cannot be open"),
            };
            fail(Code::InvalidAllow, name.range, message)
        };
        if signals.is_empty() {
            return refuse();
        }
        // `allow open g when g` would accept every choice of a Boolean.
        let read = when.map(|when| store.formulas.read_now(when)).unwrap_or_default();
        if let Some(&own) = signals.iter().find(|it| read.contains(it)) {
            let own = excerpt(&self.signals.map.signal(own).name);
            let message = format!(
                "the condition may read the earlier values of `{own}`, but not the one that is open"
            );
            return fail(Code::InvalidAllow, name.range, message);
        }
        for signal in signals {
            match (statement.slip, signal) {
                (Some(slip), _) => {
                    allows.slips.push((Acceptance { slip, signal }, statement.range))
                }
                (None, Signal::Output(output)) => {
                    allows.open.push((Allow { output, when }, statement.range));
                }
                (None, Signal::Input(_)) => return refuse(),
            }
        }
        Ok(())
    }

    /// Checks that `condition` does not look ahead. Its parts are in the map's subformulas from
    /// `first_place` on.
    pub(crate) fn check_condition(&self, condition: FormulaId, first_place: usize) -> Outcome<()> {
        let formulas = &self.store.formulas;
        let mut looks_ahead = FxHashSet::default();
        for id in formulas.subformulas([condition]) {
            let node = formulas.node(id);
            if node.is_future() || node.operands().any(|it| looks_ahead.contains(&it)) {
                looks_ahead.insert(id);
            }
        }
        let mut places = self.signals.map.subformulas[first_place..].iter();
        let Some(&(range, _)) = places.find(|it| looks_ahead.contains(&it.1)) else {
            return Ok(());
        };
        let message =
            "a `when` condition speaks of the present and the past, but this looks at the future";
        fail(Code::InvalidAllow, range, message)
    }
}

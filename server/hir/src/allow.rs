//! `allow open`, `allow constant` and `allow initial`, as a statement of `.ltl` and as a comment in TLSF and Spectra.

use ltlskel_model::{Acceptance, Allow, BinaryOp, FormulaId, Node, Signal, Slip, UnaryOp};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::expressions;
use ltlskel_syntax::directive::Directive;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;
use rustc_hash::FxHashMap;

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

    /// Checks that `condition` speaks only of present and past inputs. Its parts are in the map's
    /// subformulas from `first_place` on.
    pub(crate) fn check_condition(&self, condition: FormulaId, first_place: usize) -> Outcome<()> {
        let (formulas, map) = (&self.store.formulas, &self.signals.map);
        let mut faults: FxHashMap<FormulaId, String> = FxHashMap::default();
        for id in formulas.subformulas([condition]) {
            use {BinaryOp::*, UnaryOp::*};
            let fault = match formulas.node(id) {
                node if matches!(node.signal(), Some(Signal::Output(_))) => node
                    .signal()
                    .map(|output| format!("`{}` is an output", excerpt(&map.signal(output).name))),
                Node::Unary(Next | Finally | Globally, _)
                | Node::Binary(Until | WeakUntil | Release | StrongRelease, ..) => {
                    Some("this looks at the future".to_owned())
                }
                node => node.operands().find_map(|it| faults.get(&it).cloned()),
            };
            faults.extend(fault.map(|it| (id, it)));
        }
        let mut places = map.subformulas[first_place..].iter();
        let Some((range, fault)) = places.find_map(|(range, id)| Some((*range, faults.get(id)?)))
        else {
            return Ok(());
        };
        let message =
            format!("a `when` condition speaks of present and past inputs only, but {fault}");
        fail(Code::InvalidAllow, range, message)
    }
}

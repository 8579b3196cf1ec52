//! `allow open`, as a statement of `.ltl` and as a comment in TLSF and Spectra.

use ltlskel_model::{Allow, FormulaId, Node, OutputId, Signal};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::expressions;
use ltlskel_syntax::directive::Directive;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;
use rustc_hash::FxHashSet;

use crate::eval::{Evaluator, Language, Operand, Value};

/// The parts of an `Allow` node.
pub(crate) struct AllowStatement<'a> {
    pub(crate) range: TextRange,
    pub(crate) names: Vec<View<'a>>,
    pub(crate) condition: Option<View<'a>>,
}

impl<'a> AllowStatement<'a> {
    pub(crate) fn of(node: View<'a>) -> Self {
        let when = node.children().find(|it| it.kind() == Kind::Keyword && it.text() == "when");
        let is_name = |it: &View| when.is_none_or(|when| it.range.start() < when.range.start());
        let end = expressions(node).last().unwrap_or(node).range.end();
        AllowStatement {
            range: TextRange::new(node.range.start(), end),
            names: expressions(node).take_while(is_name).collect(),
            condition: expressions(node).find(|it| !is_name(it)),
        }
    }
}

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    /// What a comment in `text` allows, with the range of the comment for each output.
    pub(crate) fn allows_in(
        &mut self,
        directive: &'a Directive,
        text: &str,
    ) -> Outcome<Vec<(Allow, TextRange)>> {
        let AllowStatement { names, condition, .. } = AllowStatement::of(directive.node()?);
        let (first_place, mut when) = (self.signals.map.subformulas.len(), None);
        if let Some(root) = condition {
            let operand = self.evaluate(root)?;
            let formula = self.store.formula(operand)?;
            self.check_condition(formula, first_place)?;
            when = Some(formula);
        }
        let mut allows = Vec::new();
        for name in names {
            let named = self.evaluate(name)?;
            let outputs = self.allowed_outputs(named, text)?;
            when.map_or(Ok(()), |when| self.check_accepted(&outputs, when, name))?;
            allows.extend(
                outputs.into_iter().map(|output| (Allow { output, when }, directive.range)),
            );
        }
        self.signals.map.subformulas.truncate(first_place);
        Ok(allows)
    }

    /// The output that `name` stands for, or all those of an array or a bus.
    pub(crate) fn allowed_outputs(&self, name: Operand, text: &str) -> Outcome<Vec<OutputId>> {
        let store = &self.store;
        let signals = match name.value {
            Value::Invalid => return Ok(Vec::new()),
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
        let as_output =
            |signal| if let Signal::Output(output) = signal { Some(output) } else { None };
        let outputs: Vec<OutputId> = signals.into_iter().filter_map(as_output).collect();
        if outputs.is_empty() {
            let shown = excerpt(&text[name.range]);
            let message = format!("`{shown}` is not an output, so it cannot be open");
            return fail(Code::InvalidAllow, name.range, message);
        }
        Ok(outputs)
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

    /// Checks that `condition` does not read the very choice that it is to accept, as in
    /// `allow open g when g`. That would accept every choice of a Boolean.
    pub(crate) fn check_accepted(
        &self,
        outputs: &[OutputId],
        condition: FormulaId,
        name: View,
    ) -> Outcome<()> {
        let read = self.store.formulas.read_now(condition);
        let Some(own) = outputs.iter().map(|&it| Signal::Output(it)).find(|it| read.contains(it))
        else {
            return Ok(());
        };
        let own = excerpt(&self.signals.map.signal(own).name);
        let message = format!(
            "the condition may read the earlier values of `{own}`, but not the one that is open"
        );
        fail(Code::InvalidAllow, name.range, message)
    }
}

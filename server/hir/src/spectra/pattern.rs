//! Patterns. Each use gets hidden variables of its own.

use ltlskel_model::Standing;
use ltlskel_syntax::ast::{operands, without_parentheses};
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;

use super::constraints::Demands;
use super::contract::Player;
use super::nodes::{body, children_of, enumerations, modality, parameter_names};
use super::reader::{Reader, Scope};
use super::references::Contents;
use crate::eval::{Global, Sort, Value, wrong_count};
use crate::signals::Direction;

impl<'a> Reader<'a> {
    /// The pattern whose use is the whole of `entry`, if there is one.
    pub(super) fn called_pattern(&self, entry: View<'a>, scope: &Scope) -> Option<View<'a>> {
        let call = without_parentheses(body(entry));
        let name = matches!(call.kind(), Kind::Call | Kind::Name).then(|| body(call))?;
        let is_local = scope.values.iter().any(|it| it.0 == name.text());
        let declaration = self.references.declaration(name, &self.eval.language)?;
        (declaration.kind() == Kind::Pattern && !is_local).then_some(declaration)
    }

    /// Its justice belongs to whoever uses it. All else is the system's.
    pub(super) fn pattern(
        &mut self,
        pattern: View<'a>,
        entry: View<'a>,
        outer: &Scope<'a>,
        demands: &mut Demands,
    ) -> Outcome<()> {
        refuse_modality(entry)?;
        let call = without_parentheses(body(entry));
        let mut scope = self.arguments(pattern, call, outer)?;
        for variable in children_of(pattern, Kind::Auxiliary) {
            self.hidden_variable(variable, body(call), &mut scope)?;
        }
        for entry in children_of(pattern, Kind::Entry) {
            let part = self.entry(entry, &scope, Player::System)?;
            match part.0 {
                Modality::Justice => demands.own.push(part),
                _ => demands.hidden.push(part),
            }
        }
        Ok(())
    }

    fn arguments(
        &mut self,
        pattern: View<'a>,
        call: View<'a>,
        outer: &Scope<'a>,
    ) -> Outcome<Scope<'a>> {
        let (wanted, given) = (parameter_names(pattern).count(), operands(call).skip(1).count());
        if wanted != given {
            return wrong_count(body(call), wanted, given, call.range);
        }
        let mut scope = Scope::default();
        for (name, argument) in parameter_names(pattern).zip(operands(call).skip(1)) {
            let operand = self.eval.evaluate_with(&outer.values, argument)?;
            self.eval.expect(operand, Sort::Formula)?;
            scope.bind(name, operand.value, self.contents(argument, outer)?);
        }
        Ok(scope)
    }

    fn hidden_variable(
        &mut self,
        variable: View<'a>,
        pattern_name: View,
        scope: &mut Scope<'a>,
    ) -> Outcome<()> {
        let declaration = variable.child(Kind::Declaration).unwrap_or(variable);
        let name = declaration.child(Kind::Name).unwrap_or(declaration);
        let first = self.eval.signals.map.outputs.len();
        let hidden_name = self.hidden_name(pattern_name.text());
        let value = match self.eval.declare(declaration, &hidden_name, Direction::Output)? {
            Global::Signal(signal) => self.eval.value_of_signal(signal),
            Global::Array(array) => Value::Array(array),
            _ => unreachable!("a variable is a signal or an array"),
        };
        self.mark_outputs(first, Standing::Hidden);
        for member in enumerations(variable).flat_map(|it| children_of(it, Kind::Name)) {
            scope.bind(member, self.eval.member(member), Contents::default());
        }
        scope.bind(name, value, Contents { has_next: false, reads_system: true });
        Ok(())
    }
}

fn refuse_modality(entry: View) -> Outcome<()> {
    let Some(keyword) = entry.child(Kind::Keyword) else { return Ok(()) };
    if modality(entry) == Modality::Initial {
        return Ok(());
    }
    let word = keyword.text();
    let message = format!("a pattern speaks of the whole run, so `{word}` cannot stand before it");
    let removed = TextRange::new(keyword.range.start(), body(entry).range.start());
    Err(Problem::new(Code::Syntax, keyword.range, message)
        .fix(format!("Remove `{word}`"), vec![TextEdit::replace(removed, "")])
        .into())
}

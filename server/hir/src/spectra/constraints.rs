//! Assumptions, guarantees and monitors.

use ltlskel_model::FormulaId;
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View};

use super::contract::{Constraint, Player};
use super::nodes::{children_of, label, parameters};
use super::reader::{Reader, Scope};
use super::references::Traits;

/// What a statement of the text asks, and of whom.
#[derive(Default)]
pub(super) struct Demands {
    /// Of the player whose statement it is.
    pub(super) own: Vec<(Modality, FormulaId)>,
    /// Of the system, whoever's statement it is: how the hidden variables start and change.
    pub(super) hidden: Vec<(Modality, FormulaId)>,
}

impl<'a> Reader<'a> {
    pub(super) fn assumption_or_guarantee(&mut self, node: View<'a>) -> Outcome<()> {
        let player =
            if node.kind() == Kind::Assumption { Player::Environment } else { Player::System };
        let Some(content) = node.child(Kind::Entry).or(node.child(Kind::TriggerRule)) else {
            return Ok(());
        };
        let mut demands = Demands::default();
        for scope in self.instances(node)? {
            if content.child(Kind::Regex).is_some() {
                self.trigger(content, &scope, &mut demands)?;
            } else if let Some(pattern) = self.called_pattern(content, &scope) {
                self.pattern(pattern, content, &scope, &mut demands)?;
            } else {
                demands.own.push(self.entry(content, &scope, player)?);
            }
        }
        let source = self.source(node.range, content.range, label(node));
        if !demands.hidden.is_empty() {
            let hidden = Constraint::new(Player::System, demands.hidden, source.clone());
            self.constraints
                .push(Constraint { is_background: player == Player::Environment, ..hidden });
        }
        if !demands.own.is_empty() {
            self.constraints.push(Constraint::new(player, demands.own, source));
        }
        Ok(())
    }

    /// One scope for each choice of values for the parameters of a constraint.
    fn instances(&mut self, node: View<'a>) -> Outcome<Vec<Scope<'a>>> {
        let mut scopes = vec![Scope::default()];
        for (count, parameter) in parameters(node).enumerate() {
            let name = parameter.child(Kind::Name).unwrap_or(parameter);
            let values = self.eval.parameter_values(parameter)?;
            let size = scopes.len().saturating_mul(values.len()).saturating_mul(8 + count);
            self.eval.store.spend(size, parameter.range)?;
            let mut finer = Vec::new();
            for scope in &scopes {
                for &value in &values {
                    let mut scope = scope.clone();
                    scope.bind(name, value, Traits::default());
                    finer.push(scope);
                }
            }
            scopes = finer;
        }
        Ok(scopes)
    }

    /// Each constraint of a monitor or a counter is a guarantee of its own.
    pub(super) fn entries_as_guarantees(&mut self, node: View<'a>) {
        for entry in children_of(node, Kind::Entry) {
            self.attempt(entry.range, |reader| {
                let parts = vec![reader.entry(entry, &Scope::default(), Player::System)?];
                let source = reader.source(entry.range, entry.range, None);
                reader.constraints.push(Constraint::new(Player::System, parts, source));
                Ok(())
            });
        }
    }
}

//! Assumptions, guarantees and monitors.

use ltlskel_model::FormulaId;
use ltlskel_syntax::ast::title;
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::spectra::words::{self, Modality};
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;

use super::contract::{Constraint, Player, Purpose};
use super::nodes::{children_of, declared_name, label, parameters};
use super::reader::{Reader, Scope};
use super::references::Contents;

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
        let mut source = self.source(node.range, content.range, label(node));
        source.is_marked_initial = words::modality(title(content)) == Some(Modality::Initial);
        let is_assumed = player == Player::Environment;
        let hidden_purpose = if is_assumed { Purpose::Background } else { Purpose::Requirement };
        let both = [
            (Player::System, demands.hidden, hidden_purpose),
            (player, demands.own, Purpose::Requirement),
        ];
        for (player, parts, purpose) in both.into_iter().filter(|it| !it.1.is_empty()) {
            self.constraints.push(Constraint { player, parts, source: source.clone(), purpose });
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
                    scope.bind(name, value, Contents::default());
                    finer.push(scope);
                }
            }
            scopes = finer;
        }
        Ok(scopes)
    }

    /// The purpose of the rules that set the monitor or counter `node`.
    pub(super) fn purpose_of_rules(&self, node: View<'a>) -> Purpose {
        match self.references.is_reached_by_assumption(node, &self.eval.language) {
            true => Purpose::Bookkeeping,
            false => Purpose::Requirement,
        }
    }

    /// Adds what stands at `place` in the monitor or counter `node`. Messages quote a statement that
    /// has no name, which they cannot do from another file.
    pub(super) fn add_guarantee_of(
        &mut self,
        node: View<'a>,
        place: TextRange,
        part: (Modality, FormulaId),
        purpose: Purpose,
    ) {
        let name = declared_name(node).filter(|_| self.eval.language.files.is_imported(place));
        let (parts, source) = (vec![part], self.source(place, place, name));
        self.constraints.push(Constraint { player: Player::System, parts, source, purpose });
    }

    /// Each constraint of a monitor or a counter is a guarantee of its own.
    pub(super) fn entries_as_guarantees(&mut self, node: View<'a>) {
        for entry in children_of(node, Kind::Entry) {
            self.attempt(entry.range, |reader| {
                let part = reader.entry(entry, &Scope::default(), Player::System)?;
                // Justice sets no value at any step, and so is always a demand.
                let purpose = match part.0 {
                    Modality::Justice => Purpose::Requirement,
                    _ => reader.purpose_of_rules(node),
                };
                reader.add_guarantee_of(node, entry.range, part, purpose);
                Ok(())
            });
        }
    }
}

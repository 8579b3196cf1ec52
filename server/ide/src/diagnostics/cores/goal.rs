//! A minimal core in which just one statement waits for something: `G F φ`, `F φ` or `G(a -> F φ)`.
//!
//! The others can be kept, and then this one cannot. Without a premise, it is they that keep φ from
//! coming. With one, they may only make it true.

use itertools::Itertools;
use ltlskel_model::{FormulaId, Node, Rule, Signal, StatementId, UnaryOp};
use ltlskel_render::Diagnostic;
use ltlskel_render::words::{code, headline};
use ltlskel_syntax::TextRange;

use super::statements::{Core, Phrase};

pub(super) struct Goal {
    statement: StatementId,
    /// φ, and where it is written.
    pub(super) formula: FormulaId,
    place: TextRange,
    is_recurring: bool,
    has_premise: bool,
    pub(super) others: Vec<StatementId>,
}

impl Goal {
    pub(super) fn of(core: &Core) -> Option<Goal> {
        let formulas = &core.spec.formulas;
        let rules = |id| formulas.rules(core.spec.statement(id).formula);
        let awaited = |rule: &Rule| match formulas.node(rule.effect) {
            Node::Unary(UnaryOp::Finally, formula) => Some(formula),
            _ => None,
        };
        let waits = |&id: &StatementId| rules(id).iter().any(|rule| awaited(rule).is_some());
        let statement = core.statements.iter().copied().filter(waits).exactly_one().ok()?;
        let rule = rules(statement).into_iter().exactly_one().ok()?;
        let formula = awaited(&rule)?;
        let place = core.view.map().place_of_effect(
            formulas,
            statement,
            &Rule { effect: formula, ..rule.clone() },
        );
        let (place, _) = place.filter(|it| it.1 == formula)?;
        let others = core.statements.iter().copied().filter(|&id| id != statement).collect_vec();
        let is_alone = others.iter().all(|&id| core.place(id) != core.place(statement));
        let is_recurring = rule.is_always && rule.premises.is_empty();
        (core.is_minimal && is_alone).then_some(Goal {
            statement,
            formula,
            place,
            is_recurring,
            has_premise: !rule.premises.is_empty(),
            others,
        })
    }

    /// Whether φ reads inputs alone.
    pub(super) fn is_up_to_environment(&self, core: &Core) -> bool {
        let signals = core.spec.formulas.signals(self.formula);
        !signals.is_empty() && signals.iter().all(|it| matches!(it, Signal::Input(_)))
    }

    /// The clause that says what `others` do to φ. `on` is empty, or says on which inputs.
    pub(super) fn ruled_out(&self, others: &Phrase, on: &str) -> String {
        let on = if on.is_empty() { String::new() } else { format!(" {on}") };
        match self.has_premise {
            true => format!("which cannot be had{on}, given {}", others.words),
            false => format!("which {}{on}", others.with_verb("rules out", "rule out")),
        }
    }

    /// `obstacle` ends the sentence, given the other statements.
    pub(super) fn diagnostic(
        &self,
        core: &Core,
        obstacle: impl Fn(Phrase) -> String,
    ) -> Diagnostic {
        let often = if self.is_recurring { "again and again" } else { "eventually" };
        let text = code(&core.view.source.text()[self.place].split_whitespace().join(" "));
        let [name, line] = core.phrases(&[self.statement]).map(|it| it.words);
        let endings = core.phrases(&self.others).map(obstacle);
        let starts = [(&name, &*text), (&name, "its goal"), (&line, "its goal")];
        let sentences = starts.into_iter().cartesian_product(&endings);
        let sentences =
            sentences.map(|((who, what), end)| format!("{who} needs {what} {often}, {end}"));
        let others = core.view.as_written(&self.others).into_iter();
        let remark = if self.has_premise { core.remark() } else { "stands in the way" };
        Diagnostic {
            label: Some(format!("this must hold {often}")),
            background: others.map(|id| (core.place(id), remark.into())).collect(),
            ..core.error(self.place, headline(sentences))
        }
    }
}

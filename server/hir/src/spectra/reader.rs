//! The state of reading a Spectra text, and the steps that all kinds of constraints share.

use ltlskel_model::{FormulaId, Standing};
use ltlskel_syntax::problem::{Outcome, Problems, fail};
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;
use rustc_hash::FxHashSet;

use super::contract::{Constraint, Player};
use super::expressions::Spectra;
use super::lookahead::{Lookaheads, Misplacement};
use super::nodes::{body, modality};
use super::references::{Contents, References};
use crate::StatementSource;
use crate::eval::{Evaluator, Value};

/// The parameters of a constraint or a pattern, and a pattern's own names.
#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    pub(super) values: Vec<(&'a str, Value)>,
    contents: Vec<(&'a str, Contents)>,
}

impl<'a> Scope<'a> {
    pub(super) fn bind(&mut self, name: View<'a>, value: Value, contents: Contents) {
        self.values.push((name.text(), value));
        self.contents.push((name.text(), contents));
    }
}

pub(super) struct Reader<'a> {
    pub(super) eval: Evaluator<'a, Spectra<'a>>,
    pub(super) references: References<'a>,
    pub(super) problems: Problems,
    pub(super) constraints: Vec<Constraint>,
    /// See [`ltlskel_model::Spec::has_further_demands`].
    pub(super) has_further_demands: bool,
    lookaheads: Lookaheads,
    /// A definition that many constraints use gets one message.
    reported: FxHashSet<(Code, TextRange)>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        eval: Evaluator<'a, Spectra<'a>>,
        references: References<'a>,
        problems: Problems,
    ) -> Self {
        let (constraints, has_further_demands, lookaheads, reported) = Default::default();
        Reader {
            eval,
            references,
            problems,
            constraints,
            has_further_demands,
            lookaheads,
            reported,
        }
    }

    /// Reports a problem that was met while reading `statement`.
    pub(super) fn report(&mut self, mut problem: Problem, statement: Option<TextRange>) {
        if !self.problems.wants(problem.code)
            || !self.reported.insert((problem.code, problem.range))
        {
            return;
        }
        if let Some(statement) = statement.filter(|it| !it.contains_range(problem.range)) {
            problem = problem.related(statement, "while expanding this");
        }
        self.problems.push(self.eval.language.files.moved(problem, statement));
    }

    /// Runs `read` on a part of the text, and reports its error and its warnings.
    pub(super) fn attempt(
        &mut self,
        range: TextRange,
        read: impl FnOnce(&mut Self) -> Outcome<()>,
    ) {
        if self.eval.store.is_exhausted() {
            return;
        }
        let error = read(self).err().map(|it| *it);
        for problem in std::mem::take(&mut self.eval.language.warnings).into_iter().chain(error) {
            self.report(problem, Some(range));
        }
    }

    pub(super) fn contents(&mut self, root: View<'a>, scope: &Scope<'a>) -> Outcome<Contents> {
        if !scope.values.is_empty() {
            self.eval.store.spend(usize::from(root.range.len()) / 4, root.range)?;
        }
        Ok(self.references.contents(root, &scope.contents, &self.eval.language))
    }

    /// The formula `root`, which stands in a constraint of this player with this modality.
    pub(super) fn formula(
        &mut self,
        root: View<'a>,
        scope: &Scope<'a>,
        player: Player,
        modality: Modality,
    ) -> Outcome<FormulaId> {
        let first_place = self.eval.signals.map.subformulas.len();
        let operand = self.eval.evaluate_with(&scope.values, root)?;
        let formula = self.eval.boolean(operand)?;
        let (formulas, places) = (&self.eval.store.formulas, &self.eval.signals.map.subformulas);
        let mut fault =
            |formula| self.lookaheads.of(formulas, formula).misplacement(player, modality);
        if let Some(found) = fault(formula) {
            let smallest = places[first_place..].iter().find(|it| fault(it.1) == Some(found));
            self.misplaced(found, smallest.map_or(root.range, |it| it.0))?;
        }
        Ok(formula)
    }

    /// Spectra often fails to notice such a constraint, and then plays a game in which the values
    /// that are not yet set are the worst for the system. So the formula is read as it stands, but
    /// a win in our game shows nothing.
    fn misplaced(&mut self, misplacement: Misplacement, range: TextRange) -> Outcome<()> {
        let rule = match misplacement {
            Misplacement::NestedNext => {
                return fail(Code::Evaluation, range, "`next` does not nest");
            }
            Misplacement::NextInInitial => {
                "this constraint is about the first step only, where Spectra has no `next`; for a \
                 rule about every step, start it with `alw`"
            }
            Misplacement::OutputInInitialAssumption => {
                "in Spectra, an initial assumption may read only `env` variables, and no past operator"
            }
            Misplacement::NextOutputInAssumption => {
                "in Spectra, an assumption may apply `next` only to `env` variables, and to no past operator"
            }
        };
        self.has_further_demands = true;
        let message = format!("{rule}. As it stands, the spec cannot be shown to be realizable");
        self.eval.language.warnings.push(Problem::new(Code::NonstandardSpectra, range, message));
        Ok(())
    }

    /// What an `Entry` asks of `player`. `Modality::Always` is left only for an invariant.
    pub(super) fn entry(
        &mut self,
        entry: View<'a>,
        scope: &Scope<'a>,
        player: Player,
    ) -> Outcome<(Modality, FormulaId)> {
        if let Some(regex) = entry.child(Kind::Regex) {
            let message = "`regexp(…)` can stand only in an assumption or a guarantee";
            return fail(Code::Syntax, regex.range, message);
        }
        let mut modality = modality(entry);
        if modality == Modality::Always {
            let Contents { has_next, reads_system } = self.contents(body(entry), scope)?;
            if has_next || (reads_system && player == Player::Environment) {
                modality = Modality::Transition;
            }
        }
        Ok((modality, self.formula(body(entry), scope, player, modality)?))
    }

    /// The place of a constraint that starts with `whole`, and ends with its `formula`.
    pub(super) fn source(
        &self,
        whole: TextRange,
        formula: TextRange,
        name: Option<View>,
    ) -> StatementSource {
        let files = self.eval.language.files;
        let range = files.visible(TextRange::new(whole.start(), formula.end()));
        StatementSource {
            range,
            formula: files.visible(formula),
            name: name.map(|it| it.text().to_owned()),
            is_marked_initial: false,
        }
    }

    /// Gives `standing` to the outputs from the position `first` on.
    pub(super) fn mark_outputs(&mut self, first: usize, standing: Standing) {
        for output in &mut self.eval.signals.map.outputs[first..] {
            output.standing = standing;
        }
    }

    /// A new name for a hidden variable. Only `convert` shows it.
    pub(super) fn hidden_name(&self, stem: &str) -> String {
        let mut name = format!("{stem}_{}", self.eval.signals.map.outputs.len());
        while self.eval.globals.contains_key(&*name) {
            name.push('_');
        }
        name
    }
}

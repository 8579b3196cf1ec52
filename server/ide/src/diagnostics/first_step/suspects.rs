//! Tells the rules that lack their `G` from real initial conditions.
//!
//! That a statement is read at step 0 alone is a fact. Whether its author meant that is judged from
//! its [shape](super::shape), from the other statements, and from which outputs are open.

use std::cell::LazyCell;

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, FormulaId, Node, Question, Signal, Spec, Standing, StatementId, Verdict,
};
use ltlskel_syntax::TextRange;

use super::shape::{Shape, initialised, sequels, shape, updated};
use crate::View;

/// More than so many are no slips, and would only make the editor slow.
const MAX_SUSPECTS: usize = 100;

/// A statement that is probably meant for every step.
pub(super) struct Suspect {
    pub(super) statement: StatementId,
    /// The whole formula, or else those of its conjuncts that are meant.
    pub(super) parts: Vec<FormulaId>,
    /// The likeliest among the parts.
    pub(super) shape: Shape,
    /// Those that the parts read. The last is what the rule is most likely about.
    pub(super) signals: Vec<Signal>,
}

impl Suspect {
    pub(super) fn is_whole(&self, spec: &Spec) -> bool {
        self.parts == [spec.statement(self.statement).formula]
    }

    /// Where the parts are written, in rising order; `None` if one of them comes from a definition.
    pub(super) fn places(&self, view: &View, spec: &Spec) -> Option<Vec<TextRange>> {
        if self.is_whole(spec) {
            return Some(vec![view.map().statement(self.statement).formula]);
        }
        let places = self.parts.iter().map(|&part| view.map().place_in(self.statement, part));
        let mut places: Vec<TextRange> = places.collect::<Option<_>>()?;
        places.sort_by_key(|place| place.start());
        Some(places)
    }
}

/// Those of the current text, accepted or not. The verdicts that it goes by may be stale.
pub(super) fn find(view: &View) -> Vec<Suspect> {
    let (Some(spec), Some(answers)) = (view.source.spec(), view.answers()) else {
        return Vec::new();
    };
    if !answers.request.asks(Question::Verdicts) {
        return Vec::new();
    }
    let verdict = |signal| match signal {
        Signal::Input(_) => None,
        Signal::Output(_) => answers.verdict(view.output(&spec.variable(signal).name)?),
    };
    let is_fixed = |&signal: &Signal| verdict(signal) == Some(&Verdict::Fixed);
    let is_free = |signal| {
        matches!(signal, Signal::Input(_)) || matches!(verdict(signal), Some(Verdict::Open(_)))
    };
    let (initialised, updated) =
        (LazyCell::new(|| initialised(spec)), LazyCell::new(|| updated(spec)));
    let sequels = LazyCell::new(|| sequels(spec));
    let has_sequel = |signals: Vec<Signal>| {
        !signals.is_empty() && sequels.iter().any(|read| signals.iter().all(|it| read.contains(it)))
    };

    let suspect = |statement: StatementId| {
        let formula = spec.statement(statement).formula;
        let conjuncts = spec.formulas.operands_of(BinaryOp::And, formula).into_iter().unique();
        let mut shaped = Vec::from_iter(conjuncts.map(|it| (it, shape(&spec.formulas, it))));
        let is_plain = |it: &(FormulaId, Shape)| it.1 == Shape::Plain;
        let has_plain =
            shaped.iter().any(|it| is_plain(it) && !spec.formulas.signals(it.0).is_empty());
        shaped.retain(|&(conjunct, shape)| {
            let own = || own_signals(spec, statement, conjunct);
            match shape {
                Shape::Plain => false,
                // The author has set step 0 apart, and covers the later steps elsewhere.
                Shape::Relation | Shape::Reaction
                    if has_sequel(own()) || has_sequel(premise_signals(spec, conjunct)) =>
                {
                    false
                }
                // Beside initial values, it is one more initial condition.
                Shape::Relation if has_plain => false,
                Shape::Relation => {
                    let mut unset = own();
                    let has_own = !unset.is_empty();
                    unset.retain(|signal| !initialised.contains(signal));
                    let is_left_open = |&it: &Signal| is_free(it) && !updated.contains(&it);
                    has_own && (unset.is_empty() || unset.iter().any(is_left_open))
                }
                // Rules that look several steps ahead need such a statement to get going.
                Shape::Reaction => {
                    let own = own();
                    own.is_empty() || !own.iter().all(|it| is_fixed(it) && updated.contains(it))
                }
                Shape::Retrospect => true,
            }
        });
        let shape = shaped.iter().map(|it| it.1).max()?;
        let parts = if has_plain { shaped.iter().map(|it| it.0).collect() } else { vec![formula] };
        let mut signals =
            Vec::from_iter(shaped.iter().flat_map(|it| spec.formulas.signals(it.0)).unique());
        signals.sort_by_key(|&signal| is_own(spec, statement, signal));
        let is_pattern = signals.iter().any(|&it| spec.variable(it).standing == Standing::Hidden);
        (!is_pattern).then_some(Suspect { statement, parts, shape, signals })
    };
    let unmarked = spec.statement_ids().filter(|&id| {
        !view.map().statement(id).is_marked_initial && !spec.bookkeeping.contains(&id)
    });
    unmarked.filter_map(suspect).take(MAX_SUSPECTS).collect()
}

/// The signals of `conjunct` that the player who owes `statement` sets.
fn own_signals(spec: &Spec, statement: StatementId, conjunct: FormulaId) -> Vec<Signal> {
    let mut signals = spec.formulas.signals(conjunct);
    signals.retain(|&signal| is_own(spec, statement, signal));
    signals
}

fn premise_signals(spec: &Spec, conjunct: FormulaId) -> Vec<Signal> {
    match spec.formulas.node(conjunct) {
        Node::Binary(BinaryOp::Implies, premise, _) => spec.formulas.signals(premise),
        _ => Vec::new(),
    }
}

fn is_own(spec: &Spec, statement: StatementId, signal: Signal) -> bool {
    matches!(signal, Signal::Input(_)) == spec.statement(statement).is_assumption()
}

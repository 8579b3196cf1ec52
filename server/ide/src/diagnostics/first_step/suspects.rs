//! Tells the rules that lack their `G` from real initial conditions.
//!
//! That a statement is read at step 0 alone is a fact. Whether its author meant that is judged from
//! its [shape](super::shape), from the other statements, and from which outputs are open.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, FormulaId, Node, Question, Signal, Spec, StatementId, UnaryOp, Verdict,
};
use ltlskel_syntax::TextRange;

use super::shape::{
    MAX_ALL_VISITS, Shape, affected, initialised, invariants, later_rules, shape, updated,
};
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
    /// Whether the missing `G` is the likely reason that its outputs are open. It is not for what may
    /// be an initial condition on outputs that other rules set.
    pub(super) explains_gaps: bool,
}

/// A statement with the shapes of its conjuncts.
type Shaped = (StatementId, Vec<(FormulaId, Shape)>);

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
    let later_rules = LazyCell::new(|| later_rules(spec));
    let has_later_rule = |signals: Vec<Signal>| {
        !signals.is_empty()
            && later_rules.iter().any(|read| signals.iter().all(|it| read.contains(it)))
    };

    let (affected, invariants) =
        (LazyCell::new(|| affected(spec)), LazyCell::new(|| invariants(spec)));
    let is_left_open_on_purpose = |signal: &Signal| {
        let is_allowed = spec.allows.iter().any(|it| Signal::Output(it.output) == *signal);
        is_allowed && affected.contains(signal)
    };
    let all = shapes(view, spec);
    let in_blocks = in_initial_blocks(spec, &all);

    let suspect = |(statement, mut shaped): Shaped| {
        let formula = spec.statement(statement).formula;
        let is_initial = in_blocks.contains(&statement) || is_named_initial(view, statement);
        let is_plain = |it: &(FormulaId, Shape)| it.1 == Shape::Plain;
        let has_plain =
            shaped.iter().any(|it| is_plain(it) && !spec.formulas.signals(it.0).is_empty());
        shaped.retain(|&(conjunct, shape)| {
            let own = || own_signals(spec, statement, conjunct);
            match shape {
                Shape::Plain => false,
                // The author has set step 0 apart, and covers the later steps elsewhere.
                Shape::Relation | Shape::Reaction
                    if has_later_rule(own()) || has_later_rule(premise_signals(spec, conjunct)) =>
                {
                    false
                }
                // Beside initial values, it is one more initial condition.
                Shape::Relation if has_plain || is_initial => false,
                // The later steps have the same rule, or the author has accepted what they leave open.
                Shape::Relation if invariants.contains(&conjunct) => false,
                Shape::Relation if own().iter().all(is_left_open_on_purpose) => false,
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
                Shape::LookBack => true,
            }
        });
        let shape = shaped.iter().map(|it| it.1).max()?;
        let parts = if has_plain { shaped.iter().map(|it| it.0).collect() } else { vec![formula] };
        let mut signals =
            Vec::from_iter(shaped.iter().flat_map(|it| spec.formulas.signals(it.0)).unique());
        signals.sort_by_key(|&signal| is_own(spec, statement, signal));
        let is_pattern = shaped.iter().any(|it| spec.reads_hidden(it.0));
        let explains_gaps = shape != Shape::Relation
            || !signals.iter().any(|&it| is_own(spec, statement, it) && affected.contains(&it));
        (!is_pattern).then_some(Suspect { statement, parts, shape, signals, explains_gaps })
    };
    let shaped = all.into_iter().filter(|it| it.1.iter().any(|it| it.1 != Shape::Plain));
    shaped.filter_map(suspect).take(MAX_SUSPECTS).collect()
}

/// The statements that are not marked as initial, as far as the limit on visits allows.
fn shapes(view: &View, spec: &Spec) -> Vec<Shaped> {
    let (mut all, mut visits) = (Vec::new(), 0);
    for id in spec.statement_ids() {
        if view.map().statement(id).is_marked_initial || spec.bookkeeping.contains(&id) {
            continue;
        }
        let conjuncts = spec.formulas.operands_of(BinaryOp::And, spec.statement(id).formula);
        let shaped =
            conjuncts.into_iter().unique().map(|it| (it, shape(&spec.formulas, it, &mut visits)));
        let shaped = Vec::from_iter(shaped);
        if visits > MAX_ALL_VISITS {
            break;
        }
        all.push((id, shaped));
    }
    all
}

/// The statements of each stretch of text that speaks of step 0 alone, and has both initial values and
/// several relations. An author who writes `G` elsewhere hardly forgets it that often in a row.
fn in_initial_blocks(spec: &Spec, all: &[Shaped]) -> BTreeSet<StatementId> {
    let is_plain = |it: &Shaped| it.1.iter().all(|it| it.1 == Shape::Plain);
    let is_at_start = |it: &&Shaped| {
        let is_now = |&(conjunct, shape): &(FormulaId, Shape)| match spec.formulas.node(conjunct) {
            Node::Unary(UnaryOp::Globally, _) => false,
            _ => shape <= Shape::Relation && !spec.formulas.has_future(conjunct),
        };
        it.1.iter().all(is_now)
    };
    let mut found = BTreeSet::new();
    for (is_at_start, block) in &all.iter().chunk_by(is_at_start) {
        let block = Vec::from_iter(block);
        let values = block.iter().filter(|it| is_plain(it)).count();
        if is_at_start && values > 0 && block.len() - values > 1 && block.len() < all.len() {
            found.extend(block.iter().map(|it| it.0));
        }
    }
    found
}

/// `init`, `initial_mode` and `start` are such names, but `start_motor` is more likely a rule's.
fn is_named_initial(view: &View, statement: StatementId) -> bool {
    let name = view.map().statement(statement).name.as_deref().unwrap_or_default().to_lowercase();
    name.starts_with("init") || name == "start"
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

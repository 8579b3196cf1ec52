//! The first step at which some statements leave no values, and one history that gets that far.

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{Demand, Fact, Signal, Spec, StatementId};

use crate::automata::weak_unrolling::{Encoded, Unrolling};
use crate::schedule::limits::CLASH_LOOKAHEAD;

/// Who tries to keep the statements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Chooser {
    /// It sets the outputs, against inputs that keep the assumptions.
    System,
    Both,
}

impl Chooser {
    pub(super) fn sets(self, signal: Signal) -> bool {
        self == Chooser::Both || matches!(signal, Signal::Output(_))
    }
}

/// How far the chooser has come. Each step has two stages: first its signals come into view, and
/// then they take the values that are known for them, if any are. The number counts stages, so
/// it is twice the number of settled steps, plus one if a further step is in view.
#[derive(Clone, Copy)]
pub(super) struct Stage(usize);

impl Stage {
    /// How many steps of the chooser's signals are in view.
    pub(super) fn in_view(self) -> usize {
        self.0.div_ceil(2)
    }

    /// How many of those are settled.
    pub(super) fn settled(self) -> usize {
        self.0 / 2
    }

    pub(super) fn previous(self) -> Option<Stage> {
        self.0.checked_sub(1).map(Stage)
    }
}

/// The first stage at which the statements cannot be kept.
pub(super) struct DeadEnd {
    pub(super) stage: Stage,
    /// The facts that were given, as far as they are settled at that stage.
    pub(super) known: Vec<Fact>,
    /// Values for all else that is settled, with which the statements are kept until then.
    pub(super) example: Vec<Fact>,
}

pub(super) struct Search<'a> {
    pub(super) encoded: Encoded<'a>,
    pub(super) chooser: Chooser,
    statements: &'a [StatementId],
    /// The statements that an example keeps, though they have no part in a clash.
    assumed: Vec<StatementId>,
    /// The signals that `statements` mention, in rising order.
    pub(super) signals: Vec<Signal>,
    pub(super) horizon: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(spec: &'a Spec, statements: &'a [StatementId], chooser: Chooser) -> Self {
        let assumed = spec.assumptions().chain(spec.background.iter().copied());
        let assumed = assumed.filter(|_| chooser == Chooser::System).collect();
        let signals =
            statements.iter().flat_map(|&id| spec.formulas.signals(spec.statement(id).formula));
        let signals = signals.sorted().dedup().collect();
        Search { encoded: Encoded::new(spec), chooser, statements, assumed, signals, horizon: 0 }
    }

    /// `None` if the statements can be kept for so many steps.
    pub(super) fn dead_end(
        &mut self,
        steps: usize,
        known: &dyn Fn(usize) -> Vec<Fact>,
    ) -> Option<DeadEnd> {
        self.horizon = steps + CLASH_LOOKAHEAD;
        let known = known(self.horizon);
        let demands = [self.demands(), self.demands_of(&self.assumed)].concat();
        // A stage only adds to those before it, so bisection finds the first that fails.
        let (mut low, mut high, mut last_kept) = (0, 2 * steps, None);
        if self.solved(Stage(high), &demands, &known).is_some() {
            return None;
        }
        while low < high {
            let middle = low.midpoint(high);
            match self.solved(Stage(middle), &demands, &known) {
                Some(model) => (low, last_kept) = (middle + 1, Some(model)),
                None => high = middle,
            }
        }
        let stage = Stage(high);
        let model =
            last_kept.or_else(|| self.solved(stage, &self.demands_of(&self.assumed), &known))?;
        let mut known = self.settled(stage, &known);
        known.retain(|fact| self.signals.binary_search(&fact.signal).is_ok());
        let is_given = |signal, step| {
            let is_about = |it: &Fact| (it.signal, it.step) == (signal, step);
            known.iter().any(|it| is_about(it) && !it.values.is_open())
        };
        let mut example = Vec::new();
        for (step, &signal) in (0..self.horizon).cartesian_product(&self.signals) {
            budget::spend(1 + known.len() as u64 / 64);
            if self.is_settled(stage, signal, step) && !is_given(signal, step) {
                let ty = &self.encoded.spec.variable(signal).ty;
                example.push(Fact { step, signal, values: ty.single(model.value(signal, step)) });
            }
        }
        Some(DeadEnd { stage, known, example })
    }

    /// Each rule of the statements, at each step at which it applies.
    pub(super) fn demands(&self) -> Vec<Demand> {
        self.demands_of(self.statements)
    }

    pub(super) fn unrolling(&self, stage: Stage) -> Unrolling<'_> {
        let is_in_view = move |signal, step| step < stage.in_view() || !self.chooser.sets(signal);
        Unrolling::new(&self.encoded, self.horizon, is_in_view)
    }

    fn demands_of(&self, statements: &[StatementId]) -> Vec<Demand> {
        let mut demands = Vec::new();
        for &statement in statements {
            for (rule, it) in self.encoded.rules[statement.index()].iter().enumerate() {
                let steps = if it.is_always { self.horizon } else { 1 };
                budget::spend(steps as u64);
                demands.extend((0..steps).map(|from| Demand {
                    statement,
                    rule,
                    from,
                    needs: Vec::new(),
                }));
            }
        }
        demands
    }

    /// An unrolling that holds a model of `demands` at `stage`, if there is one.
    fn solved(&self, stage: Stage, demands: &[Demand], known: &[Fact]) -> Option<Unrolling<'_>> {
        let mut unrolling = self.unrolling(stage);
        let facts = unrolling.facts(&self.settled(stage, known));
        let demands = unrolling.demands(demands);
        unrolling.allows(&[&facts, &demands]).then_some(unrolling)
    }

    fn settled(&self, stage: Stage, facts: &[Fact]) -> Vec<Fact> {
        facts.iter().filter(|it| self.is_settled(stage, it.signal, it.step)).cloned().collect()
    }

    fn is_settled(&self, stage: Stage, signal: Signal, step: usize) -> bool {
        step < stage.settled() || !self.chooser.sets(signal)
    }
}

//! A short condition that holds at one set of moves, `on`, and at none of another, `off`.
//!
//! The moves in neither set are those that no run makes. They are don't-cares, which simplifies the
//! condition under the spec's assumptions and invariants.
//!
//! The literals that hold on all of `on` make a conjunction, from which the needless ones are dropped.
//! What it lets through of `off` is described in the same way, and negated. That gives the shapes that
//! authors write, such as `idle & (!start | fault)`. Where it fails, one move of `on` is generalised
//! to a prime implicant, and the search goes on with the moves that this leaves.
//!
//! The features may not tell `on` from `off` everywhere. The condition then holds at all of `on` and at
//! some of `off`: it is an *envelope*. More literals narrow it to a sufficient one around the shortest
//! example.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Manager, Var};
use ltlskel_model::{
    BinaryOp, Case, Formula, FormulaId, Node, Signal, Spec, Steps, Type, UnaryOp, ValueSet,
};
use rustc_hash::FxHashSet;

use super::features::{Feature, Kind, Reach};
use crate::automata::games::{Prefixes, RunGraph, Time};
use crate::automata::symbolic::Field;
use crate::schedule::Context;
use crate::schedule::limits::{
    MAX_CASES, MAX_LITERALS, MAX_NESTING, MAX_PAIRED_FEATURES, MAX_RAGGED_BITS,
};
use crate::schedule::methods::{SITUATION, SUFFICIENT_SITUATION, WIDER_SITUATION};

#[derive(Default)]
pub(super) struct Situation {
    /// Each with the moves at which it holds, all of which are in `on`.
    pub(super) cases: Vec<(Case, Bdd)>,
    /// Cases that hold at all of `on`; none where they would be long.
    pub(super) envelope: Vec<Case>,
}

/// A case, before it is put into formulas.
struct Conjunction {
    steps: Steps,
    literals: Vec<Literal>,
}

/// `on` must be some of the moves of `prefixes`, and `off` is then all the others.
///
/// The features that are near get the first try, as there are far fewer of them. Each try has its own limit.
pub(super) fn describe(
    spec: &mut Spec,
    graph: &RunGraph,
    prefixes: &Prefixes,
    features: &[Feature],
    on: &Bdd,
    context: Context,
) -> Situation {
    let (mut describer, off) =
        (Describer { spec, graph, manager: graph.manager() }, &prefixes.moves - on);
    let [near, far, all] = [Reach::Near, Reach::Far, Reach::Remote]
        .map(|reach| features.iter().filter(|it| it.reach <= reach).collect_vec());
    let mut envelope =
        context.attempt(&SITUATION, || describer.envelope(&near, on, &off)).unwrap_or_default();
    if !describer.is_exact(&envelope, &off) && far.len() > near.len() {
        let wider = context.attempt(&WIDER_SITUATION, || describer.envelope(&far, on, &off));
        envelope = wider.filter(|it| describer.is_exact(it, &off)).unwrap_or(envelope);
    }
    let cases = if describer.is_exact(&envelope, &off) {
        envelope.iter().map(|it| describer.case(it)).collect()
    } else {
        // A later step says more than step 0, where nothing has happened yet.
        let later = Some(on & &graph.started).filter(|it| !it.is_false() && it != on);
        let examples = later.iter().chain([on]).map(|it| prefixes.earliest(it));
        let sufficient =
            examples.cartesian_product([&near, &all]).find_map(|(examples, features)| {
                let search = || describer.sufficient(features, &envelope, &examples, on, &off);
                context.attempt(&SUFFICIENT_SITUATION, search).flatten()
            });
        Vec::from_iter(sufficient.map(|it| describer.case(&it)))
    };
    Situation { cases, envelope: envelope.iter().map(|it| describer.case(it).0).collect() }
}

/// A formula about one time, which stands in a conjunction.
#[derive(Clone)]
struct Literal {
    formula: FormulaId,
    function: Bdd,
    time: Time,
    cost: u32,
    /// How many features it names.
    size: usize,
    /// The signal that it gives a set of values for, if it does.
    signal: Option<Signal>,
    /// The formula for its negation, where there is a plainer one than that with `!` in front.
    negation: Option<FormulaId>,
}

struct Describer<'a> {
    spec: &'a mut Spec,
    graph: &'a RunGraph,
    manager: &'a Manager,
}

impl Describer<'_> {
    /// The better of one condition on the present for all steps, and one each for the first step and
    /// the later ones. It has no cases where none is short.
    fn envelope(&mut self, features: &[&Feature], on: &Bdd, off: &Bdd) -> Vec<Conjunction> {
        let started = &self.graph.started;
        let present = features.iter().copied().filter(|it| it.time == Time::Now).collect_vec();
        let first = self.cover(Steps::First, &present, &(on - started), &(off - started));
        let later = self.cover(Steps::Later, features, &(on & started), &(off & started));
        let apart =
            first.zip(later).map(|(first, later)| first.into_iter().chain(later).collect_vec());
        let together =
            on.meets(started).then(|| self.cover(Steps::All, &present, on, off)).flatten();
        // Unless it is exact, a condition on the present must let no more through than the other.
        let let_through = |cases: &[Conjunction]| {
            off & &self.manager.any(cases.iter().map(|it| self.function(it)))
        };
        let total =
            |cases: &[Conjunction]| cases.iter().map(|it| cost(&it.literals) + 1).sum::<u32>();
        match (together, apart) {
            (Some(together), Some(apart)) => {
                let is_better = total(&together) <= total(&apart)
                    && let_through(&together).is_within(&let_through(&apart));
                if is_better { together } else { apart }
            }
            (together, apart) => {
                apart.or(together.filter(|it| let_through(it).is_false())).unwrap_or_default()
            }
        }
    }

    fn is_exact(&self, envelope: &[Conjunction], off: &Bdd) -> bool {
        !envelope.is_empty() && envelope.iter().all(|it| !self.function(it).meets(off))
    }

    /// Cases that hold on all of `on`, and on as little of `off` as `features` allow. `None` where they
    /// would be too many or too long.
    fn cover(
        &mut self,
        steps: Steps,
        features: &[&Feature],
        on: &Bdd,
        off: &Bdd,
    ) -> Option<Vec<Conjunction>> {
        let [on, off] = self.as_seen_by(features, [on, off]);
        let (off, mut left, mut cases) = (&off - &on, on.clone(), Vec::new());
        while !left.is_false() {
            let whole =
                self.conjunction(features, &left, &off, MAX_NESTING).filter(|it| is_short(it));
            let literals = whole.or_else(|| self.implicant(features, &left, &left, &off))?;
            if cases.len() == MAX_CASES || !is_short(&literals) {
                return None;
            }
            left = &left - &self.all(&literals);
            cases.push(literals);
        }
        // A later case may have taken in all that an earlier one was made for.
        for index in (0..cases.len()).rev() {
            let case = cases.remove(index);
            if !on.is_within(&self.manager.any(cases.iter().map(|it| self.all(it)))) {
                cases.insert(index, case);
            }
        }
        Some(cases.into_iter().map(|literals| Conjunction { steps, literals }).collect())
    }

    /// A case that holds at one of `examples`, which are all at step 0 or all later, and nowhere on
    /// `off`. It starts with a case of `envelope`, if there is one.
    fn sufficient(
        &mut self,
        features: &[&Feature],
        envelope: &[Conjunction],
        examples: &Bdd,
        on: &Bdd,
        off: &Bdd,
    ) -> Option<Conjunction> {
        let steps = if examples.meets(&self.graph.started) { Steps::Later } else { Steps::First };
        let start = envelope.iter().find(|it| self.function(it).meets(examples));
        let mut case = Conjunction {
            steps,
            literals: start.map(|it| it.literals.clone()).unwrap_or_default(),
        };
        let features = features
            .iter()
            .copied()
            .filter(|it| steps == Steps::Later || it.time == Time::Now)
            .collect_vec();
        let inside = [examples, on, off].map(|it| it & &self.function(&case));
        let [examples, on, off] = self.as_seen_by(&features, inside.each_ref());
        let examples = Some(&examples - &off).filter(|it| !it.is_false())?;
        case.literals.extend(self.implicant(&features, &examples, &on, &off)?);
        is_short(&case.literals).then_some(case)
    }

    /// Each of `sets`, over the variables that `features` read.
    fn as_seen_by<const N: usize>(&self, features: &[&Feature], sets: [&Bdd; N]) -> [Bdd; N] {
        let read: FxHashSet<Var> = features.iter().flat_map(|it| support(it)).collect();
        sets.map(|set| {
            set.exists(
                &self.manager.var_set(set.support().into_iter().filter(|it| !read.contains(it))),
            )
        })
    }

    fn case(&mut self, conjunction: &Conjunction) -> (Case, Bdd) {
        let [before, now] = [Time::Before, Time::Now].map(|time| {
            let parts =
                conjunction.literals.iter().filter(|it| it.time == time).map(|it| it.formula);
            let root = self.spec.formulas.all(parts);
            Formula::new(&self.spec.formulas, root)
        });
        (Case { steps: conjunction.steps, before, now }, self.function(conjunction))
    }

    /// The moves at which the case holds.
    fn function(&self, Conjunction { steps, literals }: &Conjunction) -> Bdd {
        match steps {
            Steps::First => &self.all(literals) - &self.graph.started,
            Steps::Later => &self.all(literals) & &self.graph.started,
            Steps::All => self.all(literals),
        }
    }

    fn all(&self, literals: &[Literal]) -> Bdd {
        self.manager.all(literals.iter().map(|it| it.function.clone()))
    }

    /// Literals that all hold on `on`, and that do not all hold anywhere on `off`.
    fn conjunction(
        &mut self,
        features: &[&Feature],
        on: &Bdd,
        off: &Bdd,
        nesting: usize,
    ) -> Option<Vec<Literal>> {
        let mut literals = features.iter().filter_map(|it| self.tightest(it, on)).collect_vec();
        let let_through = off & &self.all(&literals);
        if !let_through.is_false() {
            // Below the top, a conjunction that excludes nothing would only be negated back.
            let is_stuck = nesting < MAX_NESTING && let_through == *off;
            let nesting = nesting.checked_sub(1).filter(|_| !is_stuck)?;
            let exception = [Time::Before, Time::Now].into_iter().find_map(|time| {
                let features = features.iter().copied().filter(|it| it.time == time).collect_vec();
                let negated = self
                    .conjunction(&features, &let_through, on, nesting)
                    .map(|it| self.not_all(&it));
                negated.or_else(|| self.equivalence(&features, on, &let_through))
            });
            literals.push(exception?);
        }
        Some(self.cheapest(literals, off))
    }

    /// A literal `a <-> b` or `a <-> !b` that holds on `on` and nowhere on `off`. The features must be
    /// about one time. Only the near ones are tried, as there is a test for each pair.
    fn equivalence(&mut self, features: &[&Feature], on: &Bdd, off: &Bdd) -> Option<Literal> {
        let flags = features
            .iter()
            .filter(|it| it.reach == Reach::Near)
            .sorted_by_key(|it| it.cost)
            .filter_map(|it| as_flag(it));
        for (a, b) in flags.take(MAX_PAIRED_FEATURES).collect_vec().into_iter().tuple_combinations()
        {
            for b in [self.opposite(&b), b] {
                let function = a.function.iff(&b.function);
                if on.is_within(&function) && !off.meets(&function) {
                    let formula = self.spec.formulas.binary(BinaryOp::Iff, a.formula, b.formula);
                    return Some(Literal {
                        formula,
                        function,
                        cost: a.cost + b.cost,
                        negation: None,
                        size: 2,
                        ..a
                    });
                }
            }
        }
        None
    }

    /// A [`conjunction`](Self::conjunction) for some of `on`, around the least of `examples`.
    fn implicant(
        &mut self,
        features: &[&Feature],
        examples: &Bdd,
        on: &Bdd,
        off: &Bdd,
    ) -> Option<Vec<Literal>> {
        let mut point = examples.clone();
        for feature in features {
            point &= &match &feature.kind {
                Kind::Flag(_, function) if point.is_within(function) => continue,
                Kind::Flag(_, function) => !function,
                Kind::Values(_, field) => {
                    field.is(self.manager, field.least(self.manager, &point)?)
                }
            };
        }
        let mut literals = self.conjunction(features, &point, off, 0)?;
        for index in 0..literals.len() {
            let Some(signal) = literals[index].signal else { continue };
            let Literal { time, cost, function, .. } = literals.remove(index);
            let (field, others) = (self.graph.field(signal, time), self.all(&literals));
            let values = field.values(self.manager, &function);
            let harmless = self.graph.alphabet().widen(field, &values, &(off & &others));
            let values = harmless.intersection(&self.values(field, &(on & &others)));
            literals.insert(index, self.membership(signal, time, cost, &values));
        }
        Some(literals)
    }

    /// The strongest literal on `feature` that holds on all of `on`.
    fn tightest(&mut self, feature: &Feature, on: &Bdd) -> Option<Literal> {
        let Feature { time, cost, .. } = *feature;
        match &feature.kind {
            Kind::Flag(_, function) => {
                let literal = as_flag(feature)?;
                let is_disjunction = matches!(
                    self.spec.formulas.node(literal.formula),
                    Node::Binary(BinaryOp::Or, ..)
                );
                match on.meets(function) {
                    // `!(a | b)` is better said as `!a & !b`.
                    false if is_disjunction && !self.is_phrase(literal.formula) => None,
                    false => Some(self.opposite(&literal)),
                    true => on.is_within(function).then_some(literal),
                }
            }
            Kind::Values(signal, field) => {
                let values = self.values(field, on);
                (!values.is_all()).then(|| self.membership(*signal, time, cost, &values))
            }
        }
    }

    /// The values of `field` in `moves`. Of a wide field, also those between them.
    fn values(&self, field: &Field, moves: &Bdd) -> ValueSet {
        if field.vars.len() <= MAX_RAGGED_BITS {
            return field.values(self.manager, moves);
        }
        let ends = field.least(self.manager, moves).zip(field.greatest(self.manager, moves));
        ValueSet::new(ends, field.last)
    }

    fn membership(&mut self, signal: Signal, time: Time, cost: u32, values: &ValueSet) -> Literal {
        let is_number = matches!(self.spec.variable(signal).ty, Type::Range { .. });
        let pieces = if is_number { values.intervals().len() as u64 } else { values.len() };
        let size = pieces.min(values.complement().len()).max(1) as usize;
        Literal {
            formula: self.spec.formulas.membership(signal, values),
            function: self.graph.field(signal, time).is_in(self.manager, values),
            time,
            cost: cost + size as u32 - 1,
            size,
            signal: Some(signal),
            negation: None,
        }
    }

    fn opposite(&mut self, literal: &Literal) -> Literal {
        let function = !&literal.function;
        let formula = match literal.signal {
            Some(signal) => {
                let values = self.graph.field(signal, literal.time).values(self.manager, &function);
                self.spec.formulas.membership(signal, &values)
            }
            None => literal.negation.unwrap_or_else(|| self.negation(literal.formula)),
        };
        Literal { formula, function, negation: Some(literal.formula), ..*literal }
    }

    /// A phrase that starts with `!` keeps it, as the rest may be a circuit that has no words.
    fn negation(&mut self, formula: FormulaId) -> FormulaId {
        let plain = self.spec.formulas.negation(formula);
        let loses_words = self.is_phrase(formula) && !self.is_phrase(plain);
        if loses_words { self.spec.formulas.unary(UnaryOp::Not, formula) } else { plain }
    }

    fn is_phrase(&self, formula: FormulaId) -> bool {
        self.spec.phrases.iter().any(|phrase| phrase.formula == formula)
    }

    /// The negation of the conjunction of `literals`, which are about one time, with few `!` in it.
    fn not_all(&mut self, literals: &[Literal]) -> Literal {
        let opposites = literals.iter().map(|it| self.opposite(it)).collect_vec();
        let formulas = &mut self.spec.formulas;
        let is_negated =
            |it: &Literal| matches!(formulas.node(it.formula), Node::Unary(UnaryOp::Not, _));
        let is_plainer_negated = literals.len() > 1 && opposites.iter().all(is_negated);
        let all = formulas.all(literals.iter().map(|it| it.formula));
        let formula = if is_plainer_negated {
            formulas.negation(all)
        } else {
            formulas.any(opposites.iter().map(|it| it.formula))
        };
        let size = literals.iter().map(|it| it.size).sum();
        let (function, time) = (!&self.all(literals), literals[0].time);
        Literal {
            formula,
            function,
            time,
            cost: cost(literals),
            size,
            signal: None,
            negation: Some(all),
        }
    }

    /// Some of `literals` that still exclude `off`, and of which none can be left out. The costly ones
    /// are dropped first, or else the weak ones, whichever leaves less.
    fn cheapest(&self, literals: Vec<Literal>, off: &Bdd) -> Vec<Literal> {
        let remains = literals.iter().map(|it| off & &it.function).collect_vec();
        let useful = (0..literals.len()).filter(|&it| remains[it] != *off).collect_vec();
        let weakness = |&index: &usize| {
            useful
                .iter()
                .filter(|&&other| remains[other].is_within(&literals[index].function))
                .count() as u32
        };
        let ranks = useful.iter().map(|it| (*it, literals[*it].cost, weakness(it))).collect_vec();
        let orders = [
            ranks.iter().sorted_by_key(|&&(_, cost, weakness)| (cost, weakness)).collect_vec(),
            ranks.iter().sorted_by_key(|&&(_, cost, weakness)| (weakness, cost)).collect_vec(),
        ];
        let outcomes = orders.into_iter().map(|order| {
            let mut kept = useful.clone();
            for &(dropped, ..) in order.into_iter().rev() {
                let others = kept.iter().copied().filter(|&it| it != dropped).collect_vec();
                let function =
                    self.manager.all(others.iter().map(|&it| literals[it].function.clone()));
                if !off.meets(&function) {
                    kept = others;
                }
            }
            kept.into_iter().map(|it| literals[it].clone()).collect_vec()
        });
        outcomes.min_by_key(|kept| cost(kept)).unwrap_or_default()
    }
}

/// The literal that a Boolean feature is true.
fn as_flag(feature: &Feature) -> Option<Literal> {
    let Feature { kind: Kind::Flag(formula, function), time, cost, .. } = feature else {
        return None;
    };
    Some(Literal {
        formula: *formula,
        function: function.clone(),
        time: *time,
        cost: *cost,
        size: 1,
        signal: None,
        negation: None,
    })
}

fn is_short(literals: &[Literal]) -> bool {
    literals.iter().map(|it| it.size).sum::<usize>() <= MAX_LITERALS
}

fn cost(literals: &[Literal]) -> u32 {
    literals.iter().map(|it| it.cost).sum()
}

fn support(feature: &Feature) -> Vec<Var> {
    match &feature.kind {
        Kind::Flag(_, function) => function.support(),
        Kind::Values(_, field) => field.vars.clone(),
    }
}

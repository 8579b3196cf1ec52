//! A short condition that holds at one set of moves, `on`, and at none of another, `off`.
//!
//! The moves in neither set are those that no run makes. They are don't-cares, which simplifies the
//! condition under the spec's assumptions and invariants.
//!
//! The literals that hold on all of `on` make a conjunction, from which the needless ones are dropped.
//! What it lets through of `off` is described in the same way, and negated. That gives the shapes that
//! authors write, such as `idle & (!start | fault)`. Where it fails, one move of `on` is generalised
//! to a prime implicant, and the search goes on with the moves that this leaves.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Manager, Var};
use ltlskel_model::{
    BinaryOp, Case, Formula, FormulaId, Node, Signal, Spec, Steps, Type, UnaryOp, ValueSet,
};
use rustc_hash::FxHashSet;

use super::features::{Feature, Kind};
use crate::automata::games::{RunGraph, Time};
use crate::automata::symbolic::Field;
use crate::schedule::limits::{
    MAX_CASES, MAX_LITERALS, MAX_NESTING, MAX_PAIRED_FEATURES, MAX_RAGGED_BITS,
};

#[derive(Default)]
pub(super) struct Situation {
    pub(super) cases: Vec<Described>,
    /// Whether the cases cover all of `on`.
    is_exact: bool,
}

pub(super) struct Described {
    pub(super) case: Case,
    /// The moves at which it holds.
    pub(super) function: Bdd,
    cost: u32,
}

impl Situation {
    /// The least is the best.
    fn rank(&self) -> (bool, bool, u32) {
        let cost = match self.is_exact {
            true => self.cases.iter().map(|case| case.cost + 1).sum(),
            false => self.cases.first().map_or(0, |case| case.cost),
        };
        (!self.is_exact, self.cases.is_empty(), cost)
    }
}

/// The features that are near get the first try, as there are far fewer of them.
pub(super) fn describe(
    spec: &mut Spec,
    graph: &RunGraph,
    features: &[Feature],
    on: &Bdd,
    off: &Bdd,
) -> Situation {
    let mut describer = Describer { spec, graph, manager: graph.manager() };
    let near = describer.situation(&features.iter().filter(|it| it.is_near).collect_vec(), on, off);
    if near.is_exact || features.iter().all(|it| it.is_near) {
        return near;
    }
    let all = describer.situation(&features.iter().collect_vec(), on, off);
    if all.rank() < near.rank() { all } else { near }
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
}

struct Describer<'a> {
    spec: &'a mut Spec,
    graph: &'a RunGraph,
    manager: &'a Manager,
}

impl Describer<'_> {
    /// The better of one condition on the present for all steps, and one each for the first step
    /// and the later ones.
    fn situation(&mut self, features: &[&Feature], on: &Bdd, off: &Bdd) -> Situation {
        let started = &self.graph.started;
        let present = features.iter().copied().filter(|it| it.time == Time::Now).collect_vec();
        let mut apart = self.cases(Steps::First, &present, &(on - started), &(off - started));
        if !on.meets(started) {
            return apart;
        }
        let later = self.cases(Steps::Later, features, &(on & started), &(off & started));
        apart.is_exact &= later.is_exact;
        apart.cases.extend(later.cases);
        let together = self.cases(Steps::All, &present, on, off);
        if together.is_exact && together.rank() <= apart.rank() { together } else { apart }
    }

    fn cases(&mut self, steps: Steps, features: &[&Feature], on: &Bdd, off: &Bdd) -> Situation {
        let all_on = on.clone();
        let read: FxHashSet<_> = features.iter().flat_map(|it| support(it)).collect();
        let [on, off] = [on, off].map(|moves| {
            moves.exists(
                &self.manager.var_set(moves.support().into_iter().filter(|it| !read.contains(it))),
            )
        });
        let (mut left, mut cases) = (&on - &off, Vec::<Described>::new());
        while !left.is_false() && cases.len() < MAX_CASES {
            let is_short = |literals: &Vec<Literal>| {
                literals.iter().map(|it| it.size).sum::<usize>() <= MAX_LITERALS
            };
            let whole = self.conjunction(features, &left, &off, MAX_NESTING).filter(is_short);
            let Some(literals) =
                whole.or_else(|| self.implicant(features, &left, &off).filter(is_short))
            else {
                break;
            };
            left = &left - &self.all(&literals);
            cases.push(self.case(steps, &literals));
        }
        // A later case may have taken in all that an earlier one was made for.
        for index in (0..cases.len()).rev() {
            let case = cases.remove(index);
            let others = self.manager.any(cases.iter().map(|it| it.function.clone()));
            if !(&case.function & &all_on).is_within(&others) {
                cases.insert(index, case);
            }
        }
        Situation { cases, is_exact: left.is_false() && !on.meets(&off) }
    }

    fn case(&mut self, steps: Steps, literals: &[Literal]) -> Described {
        let [before, now] = [Time::Before, Time::Now].map(|time| {
            let parts = literals.iter().filter(|it| it.time == time).map(|it| it.formula);
            let root = self.spec.formulas.all(parts);
            Formula::new(&self.spec.formulas, root)
        });
        let function = match steps {
            Steps::First => &self.all(literals) - &self.graph.started,
            Steps::Later => &self.all(literals) & &self.graph.started,
            Steps::All => self.all(literals),
        };
        Described { case: Case { steps, before, now }, function, cost: cost(literals) }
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
            let nesting = nesting.checked_sub(1)?;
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
            .filter(|it| it.is_near)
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
                        size: 2,
                        ..a
                    });
                }
            }
        }
        None
    }

    /// A [`conjunction`](Self::conjunction) for some of `on`, around its least move.
    fn implicant(&mut self, features: &[&Feature], on: &Bdd, off: &Bdd) -> Option<Vec<Literal>> {
        let mut point = on.clone();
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
                match on.meets(function) {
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
        }
    }

    fn opposite(&mut self, literal: &Literal) -> Literal {
        let function = !&literal.function;
        let formula = match literal.signal {
            Some(signal) => {
                let values = self.graph.field(signal, literal.time).values(self.manager, &function);
                self.spec.formulas.membership(signal, &values)
            }
            None => self.spec.formulas.negation(literal.formula),
        };
        Literal { formula, function, ..*literal }
    }

    /// The negation of the conjunction of `literals`, which are about one time, with few `!` in it.
    fn not_all(&mut self, literals: &[Literal]) -> Literal {
        let opposites = literals.iter().map(|it| self.opposite(it)).collect_vec();
        let formulas = &mut self.spec.formulas;
        let is_negated =
            |it: &Literal| matches!(formulas.node(it.formula), Node::Unary(UnaryOp::Not, _));
        let formula = if literals.len() > 1 && opposites.iter().all(is_negated) {
            let all = formulas.all(literals.iter().map(|it| it.formula));
            formulas.negation(all)
        } else {
            formulas.any(opposites.iter().map(|it| it.formula))
        };
        let size = literals.iter().map(|it| it.size).sum();
        let (function, time) = (!&self.all(literals), literals[0].time);
        Literal { formula, function, time, cost: cost(literals), size, signal: None }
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
    })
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

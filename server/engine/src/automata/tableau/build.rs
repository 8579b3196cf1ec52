//! Gives terms their slots and rules.
//!
//! Past operators are compiled here, and not by [`past`](crate::automata::past), because their
//! operands may speak of the future. A latch could not compute those, so the slot becomes an
//! obligation.

use ltlskel_bdd::budget;
use ltlskel_model::{Codes, FormulaId, Formulas, Signal, Spec};
use rustc_hash::FxHashMap;

use super::automaton::{Slot, SlotKind, Tableau};
use super::bounds::{self, Bound};
use super::circuit::{Circuit, Pin, SlotId, Wire};
use super::normal::Normaliser;
use super::terms::{Span, Term, TermId, Terms};
use crate::Tuning;
use crate::automata::coding::{Coding, encode};

impl Tableau {
    /// The automaton of the runs of `spec`.
    pub(crate) fn of_runs(spec: &Spec, tuning: Tuning) -> Tableau {
        let roots: Vec<FormulaId> = spec.statements.iter().map(|s| s.formula).collect();
        Tableau::new(spec, &spec.formulas, &roots, tuning)
    }

    /// The automaton of the words over the signals of `spec` that satisfy all `roots`.
    pub(crate) fn new(
        spec: &Spec,
        formulas: &Formulas,
        roots: &[FormulaId],
        tuning: Tuning,
    ) -> Tableau {
        let (coding, terms, roots) = normalise(spec, formulas, roots, tuning);
        build(coding, &terms, &roots)
    }

    /// An automaton with more runs than `spec`, or fewer, that is usually far simpler. `None` where
    /// the spec has no such bound.
    pub(crate) fn bound(spec: &Spec, bound: Bound, tuning: Tuning) -> Option<Tableau> {
        let roots: Vec<FormulaId> = spec.statements.iter().map(|s| s.formula).collect();
        let (coding, mut terms, roots) = normalise(spec, &spec.formulas, &roots, tuning);
        let roots = bounds::apply(&mut terms, &roots, bound)?;
        Some(build(coding, &terms, &roots))
    }
}

fn normalise(
    spec: &Spec,
    formulas: &Formulas,
    roots: &[FormulaId],
    tuning: Tuning,
) -> (Coding, Terms, Vec<TermId>) {
    let (coding, encoded) = encode(spec, formulas, Codes::Canonical);
    let mut normaliser = Normaliser::new(&encoded.formulas, tuning.rewriting);
    let roots = roots.iter().map(|&root| normaliser.now(encoded.of(root), true)).collect();
    (coding, normaliser.terms, roots)
}

fn build(coding: Coding, terms: &Terms, roots: &[TermId]) -> Tableau {
    let mut builder = Builder {
        terms,
        tableau: Tableau::blank(coding),
        first_step: None,
        expansions: FxHashMap::default(),
        obligations: FxHashMap::default(),
        prophecies: FxHashMap::default(),
    };
    for &root in roots {
        builder.require(root);
    }
    builder.require_canonical_codes();
    builder.tableau.drop_repeats();
    builder.tableau
}

/// A wire that, where it is true on an accepting path, shows that a term holds at that step.
#[derive(Clone, Copy)]
struct Expansion {
    wire: Wire,
    /// Whether it is also false only where the term is.
    exact: bool,
}

struct Builder<'a> {
    terms: &'a Terms,
    tableau: Tableau,
    first_step: Option<SlotId>,
    expansions: FxHashMap<TermId, Expansion>,
    obligations: FxHashMap<TermId, SlotId>,
    /// For each signal, the slots that hold its value now, one step ahead, and so on.
    prophecies: FxHashMap<Signal, Vec<SlotId>>,
}

impl Builder<'_> {
    fn slot(&mut self, kind: SlotKind, initial: Option<bool>) -> SlotId {
        budget::spend(1);
        self.tableau.slots.push(Slot { kind, initial });
        SlotId(self.tableau.slots.len() - 1)
    }

    fn pin(&mut self, pin: Pin) -> Wire {
        self.tableau.circuit.pin(pin)
    }

    fn rule(&mut self, alternatives: Vec<Wire>) {
        let rule = self.tableau.circuit.any(alternatives);
        self.tableau.rules.push(rule);
    }

    fn equate(&mut self, a: Wire, b: Wire) {
        self.rule(vec![!a, b]);
        self.rule(vec![a, !b]);
    }

    /// Rules out the codes past the last value of each type.
    fn require_canonical_codes(&mut self) {
        let Tableau { coding, .. } = &self.tableau;
        let lasts =
            Vec::from_iter(coding.inputs.iter().chain(&coding.outputs).map(|it| it.ty.last()));
        let mut bits = Vec::from_iter(self.tableau.signals());
        for last in lasts.into_iter().rev() {
            let own = bits.split_off(bits.len() - last.width() as usize);
            // Whether the bits so far, from the least significant on, are at most those of `last`.
            let mut fits = Wire::TRUE;
            for (k, bit) in (0..).zip(own.into_iter().rev()).skip(last.0.trailing_ones() as usize) {
                let wires = vec![!self.pin(Pin::Signal(bit)), fits];
                let circuit = &mut self.tableau.circuit;
                fits = if last.bit(k) { circuit.any(wires) } else { circuit.all(wires) };
            }
            self.tableau.rules.push(fits);
        }
    }

    /// Makes `term` hold at step 0.
    fn require(&mut self, term: TermId) {
        let terms = self.terms;
        match (terms.get(term), terms.as_globally(term)) {
            (Term::Constant(true), _) => {}
            (Term::All(parts), _) => {
                for &part in parts {
                    self.require(part);
                }
            }
            (&Term::Recur(operand), _) => {
                let wire = self.expand(operand).wire;
                self.tableau.fairness.push(wire);
            }
            (_, Some(invariant)) => self.demand(Wire::FALSE, invariant),
            _ => {
                let first = self.first_step();
                self.demand(!first, term);
            }
        }
    }

    /// A wire that is true at step 0 alone.
    fn first_step(&mut self) -> Wire {
        let slot = self.first_step.unwrap_or_else(|| {
            let slot = self.slot(SlotKind::Memory, Some(true));
            let next = self.pin(Pin::Next(slot));
            self.rule(vec![!next]);
            slot
        });
        self.first_step = Some(slot);
        self.pin(Pin::Current(slot))
    }

    /// Makes `term` hold at each step where `excuse` does not, in as many small rules as it can.
    fn demand(&mut self, excuse: Wire, term: TermId) {
        let terms = self.terms;
        match terms.get(term) {
            Term::All(parts) => {
                for &part in parts {
                    self.demand(excuse, part);
                }
                return;
            }
            Term::Any(parts) => {
                let is_conjunction = |part: &TermId| matches!(terms.get(*part), Term::All(_));
                let (conjunctions, others): (Vec<_>, Vec<_>) =
                    parts.iter().copied().partition(is_conjunction);
                if let [only] = conjunctions[..] {
                    let mut excuses = vec![excuse];
                    excuses.extend(others.iter().map(|&part| self.expand(part).wire));
                    let excuse = self.tableau.circuit.any(excuses);
                    return self.demand(excuse, only);
                }
            }
            _ => {}
        }
        let wire = match terms.as_globally(term) {
            Some(invariant) => {
                self.demand(excuse, invariant);
                self.promise(term)
            }
            None => self.expand(term).wire,
        };
        self.rule(vec![excuse, wire]);
    }

    /// A wire that obliges the next step to satisfy `term`.
    fn promise(&mut self, term: TermId) -> Wire {
        if let Some(&slot) = self.obligations.get(&term) {
            return self.pin(Pin::Next(slot));
        }
        let slot = self.slot(SlotKind::Obligation, None);
        self.obligations.insert(term, slot);
        let (current, next) = (self.pin(Pin::Current(slot)), self.pin(Pin::Next(slot)));
        self.demand(!current, term);
        if let Term::Until(Span { goal, strong: true, .. }) | Term::Recur(goal) =
            *self.terms.get(term)
        {
            let reached = self.expand(goal).wire;
            let fair = self.tableau.circuit.any(vec![!next, reached]);
            self.tableau.fairness.push(fair);
        }
        next
    }

    fn expand(&mut self, term: TermId) -> Expansion {
        if let Some(&known) = self.expansions.get(&term) {
            return known;
        }
        budget::spend(1);
        let terms = self.terms;
        let exact = |wire| Expansion { wire, exact: true };
        let inexact = |wire| Expansion { wire, exact: false };
        let expansion = match *terms.get(term) {
            Term::Constant(value) => exact(Wire::TRUE.is(value)),
            Term::Atom { signal, value, delay } => {
                exact(self.ahead(signal, delay as usize).is(value))
            }
            Term::All(ref parts) => self.junction(parts, Circuit::all),
            Term::Any(ref parts) => self.junction(parts, Circuit::any),
            Term::Next(operand) => inexact(self.promise(operand)),
            Term::Recur(_) => inexact(self.promise(term)),
            Term::Until(span) => {
                let (keep, goal) = (self.expand(span.keep).wire, self.expand(span.goal).wire);
                let later = self.promise(term);
                inexact(self.tableau.circuit.unfold(keep, goal, later))
            }
            Term::Yesterday { operand, strong } => {
                let operand = self.expand(operand);
                let (recalled, slot) = self.recall(operand.exact, strong);
                self.record(slot, operand);
                Expansion { wire: recalled, ..operand }
            }
            Term::Since(span) => {
                let (keep, goal) = (self.expand(span.keep), self.expand(span.goal));
                let exact = keep.exact && goal.exact;
                let (earlier, slot) = self.recall(exact, span.strong);
                let wire = self.tableau.circuit.unfold(keep.wire, goal.wire, earlier);
                let now = Expansion { wire, exact };
                self.record(slot, now);
                now
            }
        };
        self.expansions.insert(term, expansion);
        expansion
    }

    fn junction(
        &mut self,
        parts: &[TermId],
        gate: fn(&mut Circuit, Vec<Wire>) -> Wire,
    ) -> Expansion {
        let parts: Vec<Expansion> = parts.iter().map(|&part| self.expand(part)).collect();
        let wire = gate(&mut self.tableau.circuit, parts.iter().map(|part| part.wire).collect());
        Expansion { wire, exact: parts.iter().all(|part| part.exact) }
    }

    /// The value of `signal`, `delay` steps from now.
    fn ahead(&mut self, signal: Signal, delay: usize) -> Wire {
        let mut wire = self.pin(Pin::Signal(signal));
        let mut chain = self.prophecies.remove(&signal).unwrap_or_default();
        if let Some(&last) = chain[..delay.min(chain.len())].last() {
            wire = self.pin(Pin::Next(last));
        }
        while chain.len() < delay {
            let slot = self.slot(SlotKind::Prophecy(signal), None);
            let current = self.pin(Pin::Current(slot));
            self.equate(current, wire);
            wire = self.pin(Pin::Next(slot));
            chain.push(slot);
        }
        self.prophecies.insert(signal, chain);
        wire
    }

    /// A new slot about the previous step, and the wire that says "it held then". The slot stores
    /// "it did not", so that an inexact one is an obligation like any other.
    fn recall(&mut self, exact: bool, strong: bool) -> (Wire, SlotId) {
        let slot = match exact {
            true => self.slot(SlotKind::Memory, Some(strong)),
            false => self.slot(SlotKind::Obligation, strong.then_some(true)),
        };
        (!self.pin(Pin::Current(slot)), slot)
    }

    /// Makes the next value of a slot from [`recall`](Self::recall) say whether `held` fails now.
    fn record(&mut self, slot: SlotId, held: Expansion) {
        let failed = self.pin(Pin::Next(slot));
        if held.exact {
            self.tableau.slots[slot.0].kind = self.tableau.kind_to_store(held.wire);
            self.equate(!failed, held.wire);
        } else {
            self.rule(vec![failed, held.wire]);
        }
    }
}

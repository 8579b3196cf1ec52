//! The compiler from past operators to latches, on which the monitors of games are built.
//!
//! `Y` and `S` each take one latch (Havelund and Roşu, "Synthesizing Monitors for Safety
//! Properties", 2002). A term that looks a fixed number of steps ahead is evaluated that many steps
//! late (Maler, Nickovic and Pnueli, "On Synthesizing Controllers from Bounded-Response
//! Properties", 2007).
//!
//! A wire *at lag `n`* says, at step `t`, what held at step `t - n`. Before step `n` it means nothing.

use ltlskel_bdd::budget;
use ltlskel_model::Formulas;
use rustc_hash::FxHashMap;

use super::coding::Coding;
use super::latches::Latches;
use super::tableau::Junction::{self, And, Or};
use super::tableau::{Normaliser, Span, Term, TermId, Wire};

pub(crate) struct PastCompiler<'a> {
    pub(crate) normaliser: Normaliser<'a>,
    pub(crate) latches: Latches,
    /// Whether every signal counts as a [register](Self::reads_register). It may change between terms.
    pub(crate) all_are_registers: bool,
    lookaheads: FxHashMap<TermId, Option<u32>>,
    values: FxHashMap<(TermId, u32), Wire>,
    registers: FxHashMap<TermId, bool>,
}

impl<'a> PastCompiler<'a> {
    /// `formulas` are over the bits of `coding`.
    pub(crate) fn new(coding: Coding, formulas: &'a Formulas, rewrite: bool) -> Self {
        let (normaliser, latches) = (Normaliser::new(formulas, rewrite), Latches::new(coding));
        let (lookaheads, values, registers) = Default::default();
        PastCompiler {
            normaliser,
            latches,
            all_are_registers: false,
            lookaheads,
            values,
            registers,
        }
    }

    pub(crate) fn term(&self, term: TermId) -> Term {
        self.normaliser.terms.get(term).clone()
    }

    /// How many steps after the present one decide `term`; `None` where there is no bound.
    pub(crate) fn lookahead(&mut self, term: TermId) -> Option<u32> {
        if let Some(&known) = self.lookaheads.get(&term) {
            return known;
        }
        budget::spend(1);
        let found = match self.term(term) {
            Term::Constant(_) => Some(0),
            Term::Atom { delay, .. } => Some(delay),
            Term::All(parts) | Term::Any(parts) => self.farthest(&parts),
            Term::Yesterday { operand, .. } => {
                self.lookahead(operand).map(|it| it.saturating_sub(1))
            }
            Term::Since(span) => self.farthest(&[span.keep, span.goal]),
            Term::Next(_) | Term::Until(_) | Term::Recur(_) => None,
        };
        self.lookaheads.insert(term, found);
        found
    }

    /// Whether `term` reads a *register*: a signal that arithmetic relates to the next step.
    ///
    /// Such a term is computed late, from a latch for each bit. A latch for its own value would be
    /// a function of many bits, for which no place in the variable order is good.
    pub(crate) fn reads_register(&mut self, term: TermId) -> bool {
        if self.all_are_registers {
            return matches!(self.term(term), Term::Atom { .. } | Term::All(_) | Term::Any(_));
        }
        let places = &self.latches.tableau.coding.places;
        if places.is_empty() {
            return false;
        }
        if let Some(&known) = self.registers.get(&term) {
            return known;
        }
        let found = match self.term(term) {
            Term::Atom { signal, .. } => places.get(&signal).is_some_and(|it| it.spans_steps),
            Term::All(parts) | Term::Any(parts) => parts.iter().any(|&it| self.reads_register(it)),
            _ => false,
        };
        self.registers.insert(term, found);
        found
    }

    pub(crate) fn farthest(&mut self, terms: &[TermId]) -> Option<u32> {
        terms.iter().try_fold(0, |most, &term| Some(most.max(self.lookahead(term)?)))
    }

    /// `term` at a lag that is at least its lookahead.
    pub(crate) fn value(&mut self, term: TermId, lag: u32) -> Wire {
        if let Some(&known) = self.values.get(&(term, lag)) {
            return known;
        }
        let wire = match self.term(term) {
            Term::Constant(value) => Wire::TRUE.is(value),
            Term::All(parts) => self.joined(And, &parts, lag),
            Term::Any(parts) => self.joined(Or, &parts, lag),
            Term::Atom { signal, value, delay } if self.reads_register(term) => {
                let now = self.latches.signal(signal);
                (delay..lag).fold(now, |wire, _| self.latches.delay(wire)).is(value)
            }
            _ if self.lookahead(term) < Some(lag) => self.joined(And, &[term], lag),
            Term::Atom { signal, value, .. } => self.latches.signal(signal).is(value),
            // An operand that looks ahead is known one step later than this term, which is the delay.
            Term::Yesterday { operand, strong } if self.lookahead(operand) > Some(lag) => {
                let operand = self.value(operand, lag + 1);
                self.once_known(operand.is(strong), lag + 1).is(strong)
            }
            Term::Yesterday { operand, strong } => {
                let operand = self.value(operand, lag);
                let kept = self.once_known(operand.is(strong), lag);
                self.latches.delay(kept).is(strong)
            }
            Term::Since(span) => self.since(span, lag),
            Term::Next(_) | Term::Until(_) | Term::Recur(_) => unreachable!("the term is bounded"),
        };
        self.values.insert((term, lag), wire);
        wire
    }

    /// The conjunction or disjunction of `parts`. Those known early share one latch for each step.
    pub(crate) fn joined(&mut self, junction: Junction, parts: &[TermId], lag: u32) -> Wire {
        budget::spend(parts.len() as u64);
        let (early, due): (Vec<TermId>, Vec<TermId>) = parts
            .iter()
            .partition(|&&part| self.lookahead(part) < Some(lag) && !self.reads_register(part));
        let mut wires = Vec::new();
        if !early.is_empty() {
            let earlier = match early[..] {
                [only] => self.value(only, lag - 1),
                _ => self.joined(junction, &early, lag - 1),
            };
            let positive = !earlier.is_negated();
            wires.push(match earlier.is(positive) {
                Wire::TRUE => earlier,
                wire => self.latches.delay(wire).is(positive),
            });
        }
        wires.extend(due.into_iter().map(|part| self.value(part, lag)));
        self.latches.join(junction, wires)
    }

    /// `wire`, but false where it means nothing.
    pub(crate) fn once_known(&mut self, wire: Wire, lag: u32) -> Wire {
        let known = self.latches.since_step(lag);
        self.latches.all([known, wire])
    }

    fn since(&mut self, span: Span, lag: u32) -> Wire {
        let (keep, goal) = (self.value(span.keep, lag), self.value(span.goal, lag));
        let (slot, stored) = self.latches.add();
        // A latch starts false, so that of a weak operator stores the negation.
        let now = self.latches.tableau.circuit.unfold(keep, goal, stored.is(span.strong));
        let kept = self.once_known(now.is(span.strong), lag);
        self.latches.feed(slot, kept);
        now
    }
}

//! The parts of a GR(1) contract as wires over two steps.
//!
//! Past operators get latches, which belong to the position. A bit of the next letter is the next
//! value of a slot that stands for that bit.

use ltlskel_model::{Codes, FormulaId, Notation, Signal, Spec, StatementId, Timing};
use rustc_hash::FxHashMap;

use super::form::{Conjuncts, Form, Promise, assumed_by};
use crate::automata::coding::encode;
use crate::automata::latches::Latches;
use crate::automata::past::PastCompiler;
use crate::automata::tableau::Junction::{And, Or};
use crate::automata::tableau::{Claim, Gate, Pin, SlotId, SlotKind, Term, TermId, Wire};
use crate::schedule::Tuning;

/// The conditions on one player. Only `transitions` read the next step.
pub(super) struct Conditions {
    pub(super) initial: Wire,
    pub(super) transitions: Vec<Wire>,
    pub(super) justice: Vec<Wire>,
}

/// Its wires are right about canonical codes only.
pub(crate) struct Gr1Circuit {
    pub(super) latches: Latches,
    /// For each bit of a signal, the slot that has its next value.
    pub(super) prophecies: FxHashMap<Signal, SlotId>,
    pub(super) environment: Conditions,
    /// Each assumption's share of `environment`. Only a circuit [for Spectra](Self::of_spectra) tells
    /// them apart.
    pub(super) assumptions: Vec<(StatementId, Conditions)>,
    /// Each `initial` includes its own premise, unless the assumptions are told apart.
    pub(super) guarantees: Vec<(StatementId, Conditions)>,
    /// See [`Spec::bookkeeping`].
    pub(super) bookkeeping: Vec<StatementId>,
    /// Whether `environment` says all that the spec assumes.
    pub(super) has_all_assumptions: bool,
}

impl Gr1Circuit {
    /// `None` where the contract of `spec` is not in strict GR(1) form, under `mealy` timing.
    pub(crate) fn of(spec: &Spec, tuning: Tuning) -> Option<Gr1Circuit> {
        Some(Gr1Circuit::watching(spec, &[], tuning)?.0)
    }

    /// The same, with a wire for each of `watched`, which must be about a step and the next.
    pub(super) fn watching(
        spec: &Spec,
        watched: &[FormulaId],
        tuning: Tuning,
    ) -> Option<(Gr1Circuit, Vec<Wire>)> {
        if spec.timing != Timing::Mealy {
            return None;
        }
        let (coding, encoded) = encode(spec, &spec.formulas, Codes::Canonical);
        let mut past = PastCompiler::new(coding, &encoded.formulas, tuning.rewriting);
        let Form { safety, justice, promises, has_all_assumptions } =
            Form::of(spec, &encoded, &mut past)?;
        let mut compiler = Compiler::new(past);
        let environment = compiler.conditions(&safety.initial, &safety.transitions, &justice)?;
        if compiler.reads_next_output(&environment.transitions) {
            return None;
        }
        let guarantees = promises.iter().map(|it| Some((it.statement, compiler.promise(it)?)));
        let guarantees = guarantees.collect::<Option<_>>()?;
        let mut wires = Vec::new();
        for &formula in watched {
            let claim = Claim { formula: encoded.of(formula), value: true, delay: 0 };
            let term = compiler.past.normaliser.term(claim);
            wires.push(compiler.transition(term)?);
        }
        let Compiler { past: PastCompiler { mut latches, .. }, prophecies, .. } = compiler;
        latches.tableau.drop_repeats();
        let bookkeeping = spec.bookkeeping.clone();
        let circuit = Gr1Circuit {
            latches,
            prophecies,
            environment,
            assumptions: Vec::new(),
            guarantees,
            bookkeeping,
            has_all_assumptions,
        };
        Some((circuit, wires))
    }

    /// The circuit of a Spectra spec, for games on any set of its assumptions. `None` for another
    /// language, and where an assumption reads a next output.
    pub(crate) fn of_spectra(spec: &Spec, tuning: Tuning) -> Option<Gr1Circuit> {
        Gr1Circuit::by_assumption(spec, tuning, |_| true)
    }

    /// The same with only the initial and safety guarantees among `guarantees`.
    pub(crate) fn of_spectra_safety(
        spec: &Spec,
        guarantees: &[StatementId],
        tuning: Tuning,
    ) -> Option<Gr1Circuit> {
        let keep = |it: &Promise| it.justice.is_empty() && guarantees.contains(&it.statement);
        Gr1Circuit::by_assumption(spec, tuning, keep)
    }

    fn by_assumption(
        spec: &Spec,
        tuning: Tuning,
        keep: impl Fn(&Promise) -> bool,
    ) -> Option<Gr1Circuit> {
        if spec.notation() != Notation::Spectra || spec.timing != Timing::Mealy {
            return None;
        }
        let (coding, encoded) = encode(spec, &spec.formulas, Codes::Canonical);
        let mut past = PastCompiler::new(coding, &encoded.formulas, tuning.rewriting);
        let promises = Form::of(spec, &encoded, &mut past)?.promises;
        let mut compiler = Compiler::new(past);
        let (mut assumptions, mut guarantees) = (Vec::new(), Vec::new());
        for id in spec.assumptions() {
            let (safety, justice) = assumed_by(id, spec, &encoded, &mut compiler.past)?;
            let assumed = compiler.conditions(&safety.initial, &safety.transitions, &justice)?;
            assumptions.push((id, assumed));
        }
        for promise in promises.into_iter().filter(keep) {
            let Promise { statement, initial, transitions, justice, .. } = promise;
            guarantees.push((statement, compiler.conditions(&initial, &transitions, &justice)?));
        }
        let shares = || assumptions.iter().map(|it| &it.1);
        let environment = Conditions {
            initial: compiler.past.latches.all(Vec::from_iter(shares().map(|it| it.initial))),
            transitions: shares().flat_map(|it| it.transitions.clone()).collect(),
            justice: shares().flat_map(|it| it.justice.clone()).collect(),
        };
        if compiler.reads_next_output(&environment.transitions) {
            return None;
        }
        let Compiler { past: PastCompiler { mut latches, .. }, prophecies, .. } = compiler;
        latches.tableau.drop_repeats();
        Some(Gr1Circuit {
            latches,
            prophecies,
            environment,
            assumptions,
            guarantees,
            bookkeeping: spec.bookkeeping.clone(),
            has_all_assumptions: true,
        })
    }
}

struct Compiler<'a> {
    past: PastCompiler<'a>,
    prophecies: FxHashMap<Signal, SlotId>,
    transitions: FxHashMap<TermId, Wire>,
    /// For each gate, its value one step later.
    shifted: FxHashMap<usize, Wire>,
}

impl<'a> Compiler<'a> {
    fn new(mut past: PastCompiler<'a>) -> Self {
        let mut prophecies = FxHashMap::default();
        for bit in past.latches.tableau.signals().collect::<Vec<_>>() {
            let (slot, _) = past.latches.add();
            past.latches.tableau.slots[slot.0].kind = SlotKind::Prophecy(bit);
            prophecies.insert(bit, slot);
        }
        let (transitions, shifted) = Default::default();
        Compiler { past, prophecies, transitions, shifted }
    }

    fn promise(&mut self, promise: &Promise) -> Option<Conditions> {
        let owed = self.conditions(&promise.initial, &promise.transitions, &promise.justice)?;
        let premise = self.initial(&promise.premise)?;
        Some(Conditions { initial: self.past.latches.any([!premise, owed.initial]), ..owed })
    }

    fn conditions(
        &mut self,
        initial: &Conjuncts,
        transitions: &Conjuncts,
        justice: &Conjuncts,
    ) -> Option<Conditions> {
        let transitions: Vec<Wire> =
            transitions.iter().map(|&term| self.transition(term)).collect::<Option<_>>()?;
        // What holds infinitely often also does so when it is seen some steps late.
        let late = |&term: &TermId| {
            let lag = self.past.lookahead(term)?;
            Some(self.past.value(term, lag))
        };
        let justice: Vec<Wire> = justice.iter().map(late).collect::<Option<_>>()?;
        self.past.latches.tableau.rules.extend(&transitions);
        self.past.latches.tableau.fairness.extend(&justice);
        Some(Conditions { initial: self.initial(initial)?, transitions, justice })
    }

    fn initial(&mut self, conjuncts: &Conjuncts) -> Option<Wire> {
        let wires: Vec<Wire> =
            conjuncts.iter().map(|&term| self.present(term)).collect::<Option<_>>()?;
        Some(self.past.latches.all(wires))
    }

    /// `None` where `term` looks ahead.
    fn present(&mut self, term: TermId) -> Option<Wire> {
        (self.past.lookahead(term)? == 0).then(|| self.past.value(term, 0))
    }

    /// `None` where `term` is no Boolean combination of what holds now and at the next step.
    fn transition(&mut self, term: TermId) -> Option<Wire> {
        if let Some(known) = self.transitions.get(&term).copied().or_else(|| self.present(term)) {
            return Some(known);
        }
        let join = |junction, parts: Vec<TermId>, compiler: &mut Self| {
            let wires =
                parts.into_iter().map(|it| compiler.transition(it)).collect::<Option<_>>()?;
            Some(compiler.past.latches.join(junction, wires))
        };
        let wire = match self.past.term(term) {
            Term::All(parts) => join(And, parts, self)?,
            Term::Any(parts) => join(Or, parts, self)?,
            Term::Atom { signal, value, delay: 1 } => self.next_bit(signal).is(value),
            Term::Next(operand) => {
                let now = self.present(operand)?;
                self.shift(now)
            }
            _ => return None,
        };
        self.transitions.insert(term, wire);
        Some(wire)
    }

    fn next_bit(&mut self, bit: Signal) -> Wire {
        self.past.latches.tableau.circuit.pin(Pin::Next(self.prophecies[&bit]))
    }

    /// The value, one step later, of a wire that reads only the present step.
    fn shift(&mut self, wire: Wire) -> Wire {
        if !self.shifted.contains_key(&wire.gate()) {
            let later = match self.past.latches.tableau.circuit.gates()[wire.gate()].clone() {
                Gate::Pin(Pin::Signal(bit)) => self.next_bit(bit),
                Gate::Pin(Pin::Current(slot)) => self.past.latches.next[slot.0],
                Gate::Pin(Pin::Next(_)) => unreachable!("the wire reads only the present step"),
                Gate::All(parts) => {
                    let parts = Vec::from_iter(parts.into_iter().map(|part| self.shift(part)));
                    self.past.latches.all(parts)
                }
            };
            self.shifted.insert(wire.gate(), later);
        }
        self.shifted[&wire.gate()].is(!wire.is_negated())
    }

    fn reads_next_output(&self, wires: &[Wire]) -> bool {
        let tableau = &self.past.latches.tableau;
        tableau.circuit.pins(wires.iter().copied()).into_iter().any(|pin| match pin {
            Pin::Next(slot) => {
                matches!(tableau.slots[slot.0].kind, SlotKind::Prophecy(Signal::Output(_)))
            }
            _ => false,
        })
    }
}

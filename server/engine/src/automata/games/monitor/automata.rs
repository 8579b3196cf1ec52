//! Any term at all, by a parity automaton whose state is stored in binary.
//!
//! The automaton is made for the term's *pattern*, in which a fresh input stands for each bounded
//! part. Patterns are small, and most specs repeat a few.

use std::rc::Rc;

use ltlskel_bdd::budget;
use ltlskel_model::{
    BinaryOp, Condition, FormulaId, Formulas, InputId, Signal, Spec, Type, UnaryOp, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, Trigger};
use super::goal::Goal;
use crate::automata::omega::ParityAutomaton;
use crate::automata::symbolic::Automaton;
use crate::automata::tableau::Junction::{self, And, Or};
use crate::automata::tableau::{Gate, Tableau, Term, TermId, Wire};
use crate::automata::tables::Numbering;

#[derive(Default)]
struct Pattern {
    formulas: Formulas,
    /// The wire that each input stands for, all at this lag.
    inputs: Numbering<Wire>,
    lag: u32,
    /// Whether the inputs are the circuit's pins, with its gates spelt out.
    is_detailed: bool,
    done: FxHashMap<TermId, FormulaId>,
}

impl Pattern {
    fn input(&mut self, wire: Wire) -> FormulaId {
        let positive = wire.is(!wire.is_negated());
        let formula = if positive == Wire::TRUE {
            self.formulas.constant(true)
        } else {
            let (place, _) = self.inputs.insert_full(positive);
            self.formulas.signal(Signal::Input(InputId::new(place)))
        };
        if wire == positive { formula } else { self.formulas.unary(UnaryOp::Not, formula) }
    }

    fn under(&mut self, ops: &[UnaryOp], operand: FormulaId) -> FormulaId {
        ops.iter().rfold(operand, |operand, &op| self.formulas.unary(op, operand))
    }
}

impl Builder<'_> {
    /// The goal that one of `terms` holds wherever `trigger` says.
    pub(super) fn by_automaton(&mut self, terms: &[TermId], trigger: Trigger) -> Goal {
        let is_start = trigger.lag == 0 && trigger.wire == self.past.latches.first_step();
        let lag = self.lag_within(terms).max(trigger.lag);
        let mut pattern = Pattern { lag, ..Pattern::default() };
        let mut root = self.junction(Or, terms, &mut pattern);
        // Inputs that stand for functions of fewer pins would hide how they depend on each other.
        if self.past.latches.tableau.circuit.pins(pattern.inputs.iter().copied()).len()
            < pattern.inputs.len()
        {
            pattern = Pattern { lag, is_detailed: true, ..Pattern::default() };
            root = self.junction(Or, terms, &mut pattern);
        }
        if !is_start {
            let is_always = trigger.lag == 0 && trigger.wire == Wire::TRUE;
            let wire = if is_always { Wire::TRUE } else { self.lagging(trigger, lag).wire };
            let (idle, triggered) = (pattern.input(!wire), pattern.input(wire));
            root = pattern.formulas.binary(BinaryOp::Or, idle, root);
            root = match trigger.once {
                true => pattern.formulas.binary(BinaryOp::Release, triggered, root),
                false => pattern.under(&[UnaryOp::Globally], root),
            };
        }
        let (context, signals) =
            (self.context, Spec::nameless(vec![Type::Boolean; pattern.inputs.len()], []));
        let entry = self.patterns.0.entry((pattern.formulas, root));
        let parity = entry.or_insert_with_key(|(formulas, root)| {
            let tableau = Tableau::new(&signals, formulas, &[*root], context.tuning);
            Rc::new(ParityAutomaton::new(&Automaton::build(&tableau, context), context))
        });
        let parity = parity.clone();
        self.encode(&parity, &pattern.inputs, lag)
    }

    /// Whether `term` is left to one input of a pattern.
    fn is_opaque(&mut self, term: TermId) -> bool {
        self.context.tuning.monitors && self.past.lookahead(term).is_some()
    }

    /// The greatest lookahead among the opaque parts of `terms`.
    fn lag_within(&mut self, terms: &[TermId]) -> u32 {
        let (mut pending, mut seen, mut lag) = (terms.to_vec(), FxHashSet::default(), 0);
        while let Some(term) = pending.pop() {
            match self.past.term(term) {
                _ if !seen.insert(term) => {}
                _ if self.is_opaque(term) => lag = lag.max(self.past.lookahead(term).unwrap_or(0)),
                Term::Constant(_) | Term::Atom { .. } => {}
                Term::All(parts) | Term::Any(parts) => pending.extend(parts),
                Term::Next(operand) | Term::Recur(operand) | Term::Yesterday { operand, .. } => {
                    pending.push(operand);
                }
                Term::Until(span) | Term::Since(span) => pending.extend([span.keep, span.goal]),
            }
        }
        lag
    }

    /// The formula for `wire` over the inputs of the pattern.
    fn spell(&self, wire: Wire, into: &mut Pattern) -> FormulaId {
        budget::spend(1);
        match &self.past.latches.tableau.circuit.gates()[wire.gate()] {
            Gate::All(parts) if into.is_detailed => {
                let parts: Vec<_> = parts.iter().map(|&part| self.spell(part, into)).collect();
                let all = into.formulas.all(parts);
                if wire.is_negated() { into.under(&[UnaryOp::Not], all) } else { all }
            }
            _ => into.input(wire),
        }
    }

    fn junction(&mut self, junction: Junction, parts: &[TermId], into: &mut Pattern) -> FormulaId {
        let (opaque, others): (Vec<TermId>, Vec<TermId>) =
            parts.iter().partition(|&&part| self.is_opaque(part));
        let wire = self.past.joined(junction, &opaque, into.lag);
        let mut formulas = vec![self.spell(wire, into)];
        formulas.extend(others.into_iter().map(|part| self.formula(part, into)));
        if junction == And { into.formulas.all(formulas) } else { into.formulas.any(formulas) }
    }

    fn formula(&mut self, term: TermId, into: &mut Pattern) -> FormulaId {
        use UnaryOp::{Finally, Globally, Historically, Next, Not, Yesterday};
        if let Some(&known) = into.done.get(&term) {
            return known;
        }
        let mut under = |builder: &mut Self, ops: &[UnaryOp], operand| {
            let operand = builder.formula(operand, into);
            into.under(ops, operand)
        };
        let formula = match self.past.term(term) {
            _ if self.is_opaque(term) => {
                let wire = self.past.value(term, into.lag);
                self.spell(wire, into)
            }
            Term::Constant(value) => into.formulas.constant(value),
            Term::Atom { signal, value, delay } => {
                let wire = self.past.latches.signal(signal).is(value);
                let now = into.input(wire);
                into.under(&vec![Next; delay as usize], now)
            }
            Term::All(parts) => self.junction(And, &parts, into),
            Term::Any(parts) => self.junction(Or, &parts, into),
            Term::Next(operand) => under(self, &[Next], operand),
            Term::Recur(operand) => under(self, &[Globally, Finally], operand),
            Term::Yesterday { operand, strong: true } => under(self, &[Yesterday], operand),
            Term::Yesterday { operand, strong: false } => {
                under(self, &[Not, Yesterday, Not], operand)
            }
            Term::Until(span) => {
                let [keep, goal] = [span.keep, span.goal].map(|part| self.formula(part, into));
                let op = if span.strong { BinaryOp::Until } else { BinaryOp::WeakUntil };
                into.formulas.binary(op, keep, goal)
            }
            Term::Since(span) => {
                let [keep, goal] = [span.keep, span.goal].map(|part| self.formula(part, into));
                let since = into.formulas.binary(BinaryOp::Since, keep, goal);
                let always = (!span.strong).then(|| into.under(&[Historically], keep));
                into.formulas.any([since].into_iter().chain(always))
            }
        };
        into.done.insert(term, formula);
        formula
    }

    /// Runs `parity` on `inputs` from step `lag` on. A step without an edge goes back to state 0.
    fn encode(&mut self, parity: &ParityAutomaton, inputs: &Numbering<Wire>, lag: u32) -> Goal {
        let machine = &parity.machine;
        let conditions: Vec<Wire> =
            machine.conditions.iter().map(|condition| self.condition(condition, inputs)).collect();
        let width = machine.states.len().next_power_of_two().ilog2();
        let bits: Vec<_> = (0..width).map(|_| self.past.latches.add()).collect();
        let mut feeds = vec![Vec::new(); bits.len()];
        let mut marks = vec![Vec::new(); machine.outputs.len()];
        let mut stuck = Vec::new();
        for (code, state) in machine.states.iter().enumerate() {
            budget::spend((state.edges.len() * bits.len()) as u64);
            let literals = bits.iter().enumerate().map(|(bit, it)| it.1.is(code >> bit & 1 == 1));
            let here = self.past.latches.all(literals);
            for (bit, feed) in feeds.iter_mut().enumerate() {
                let setting = state.edges.iter().filter(|edge| edge.to.index() >> bit & 1 == 1);
                let when = self.past.latches.any(setting.map(|edge| conditions[edge.when.index()]));
                feed.push(self.past.latches.all([here, when]));
            }
            for (label, mark) in state.labels.iter().zip(&mut marks) {
                let when = label.when(&true.into()).map(|when| conditions[when.index()]);
                mark.extend(when.map(|when| self.past.latches.all([here, when])));
            }
            let unfit = state.edges.iter().map(|edge| !conditions[edge.when.index()]);
            stuck.push(self.past.latches.all(unfit.chain([here])));
        }
        for ((slot, _), feed) in bits.into_iter().zip(feeds) {
            let feed = self.past.latches.any(feed);
            let feed = self.past.once_known(feed, lag);
            self.past.latches.feed(slot, feed);
        }
        let stuck = self.past.latches.any(stuck);
        let marks: Vec<Wire> = marks.into_iter().map(|mark| self.past.latches.any(mark)).collect();
        let accepts = self.acceptance(&marks, parity.is_weak);
        Goal::join(And, [Goal::Ever(self.past.once_known(stuck, lag), false), accepts])
    }

    /// The least of `marks` that recurs has an even index.
    fn acceptance(&mut self, marks: &[Wire], is_weak: bool) -> Goal {
        if is_weak {
            return Goal::Settled(!self.past.latches.any(marks.iter().copied().skip(1).step_by(2)));
        }
        let lower = marks.iter().enumerate().take(marks.len() - 1);
        let highest = Goal::Join(if marks.len() % 2 == 1 { And } else { Or }, Vec::new());
        lower.filter(|(_, mark)| **mark != Wire::FALSE).rfold(highest, |rest, (priority, &mark)| {
            let is_even = priority % 2 == 0;
            Goal::join(if is_even { Or } else { And }, [Goal::Often(mark, is_even), rest])
        })
    }

    fn condition(&mut self, condition: &Condition, inputs: &Numbering<Wire>) -> Wire {
        match condition {
            Condition::Constant(value) => Wire::TRUE.is(*value),
            Condition::Is(input, values) => inputs[input.index()].is(values.contains(Value::TRUE)),
            Condition::All(parts) | Condition::Any(parts) => {
                let wires = parts.iter().map(|part| self.condition(part, inputs)).collect();
                let junction = if matches!(condition, Condition::All(_)) { And } else { Or };
                self.past.latches.join(junction, wires)
            }
        }
    }
}

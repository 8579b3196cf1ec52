//! An implementation as an ASCII AIGER circuit, in the form that SYNTCOMP asks of solutions.
//!
//! Its inputs and outputs are the bits of the spec's, in order and by name. The latches start at 0 and hold the
//! number of the state in binary. Under `moore` no output reads an input.

use std::fmt::Write;

use ltlskel_model::{Bits, Condition, Skeleton, Spec, State, Value};
use rustc_hash::FxHashMap;

use super::bits::encode;
use crate::words::printable;

/// Twice a variable, plus 1 if it is negated. Variable 0 is false.
type Literal = usize;
const FALSE: Literal = 0;
const TRUE: Literal = 1;

/// Inputs come first, then latches, then gates, each gate after its operands.
struct Circuit {
    inputs: usize,
    latches: usize,
    gates: Vec<[Literal; 2]>,
    known: FxHashMap<[Literal; 2], Literal>,
}

/// `machine` must have an edge for every input, and no open label.
pub fn aiger(spec: &Spec, machine: &Skeleton) -> String {
    let (bits, boolean) = (Bits::new(spec), spec.in_bits());
    let (inputs, latches) =
        (boolean.inputs.len(), machine.states.len().next_power_of_two().ilog2() as usize);
    let mut circuit = Circuit { inputs, latches, gates: Vec::new(), known: FxHashMap::default() };
    let conditions: Vec<_> =
        machine.conditions.iter().map(|it| circuit.condition(&encode(it, &bits))).collect();
    let mut roots = Vec::new();
    for bit in 0..latches {
        let sets = |state: &State| {
            let edges = state.edges.iter().filter(|edge| edge.to.index() >> bit & 1 == 1);
            let when: Vec<Literal> = edges.map(|edge| conditions[edge.when.index()]).collect();
            if when.len() == state.edges.len() { TRUE } else { circuit.any(when) }
        };
        let by_state: Vec<Literal> = machine.states.iter().map(sets).collect();
        roots.push(circuit.select(by_state));
    }
    for (column, &output) in machine.outputs.iter().enumerate() {
        for k in (0..spec.output(output).ty.last().width()).rev() {
            let is_set = |state: &State| {
                let cases = state.labels[column].0.iter();
                let cases = cases.filter(|case| case.0.only().is_some_and(|value| value.bit(k)));
                circuit.any(cases.map(|case| conditions[case.1.index()]))
            };
            let by_state: Vec<Literal> = machine.states.iter().map(is_set).collect();
            roots.push(circuit.select(by_state));
        }
    }
    let mut text = circuit.trimmed(&mut roots).write(&roots);
    for (kind, signals) in [('i', &boolean.inputs), ('o', &boolean.outputs)] {
        for (index, signal) in signals.iter().enumerate() {
            _ = writeln!(text, "{kind}{index} {}", printable(&signal.name));
        }
    }
    text
}

impl Circuit {
    fn latch(&self, bit: usize) -> Literal {
        2 * (1 + self.inputs + bit)
    }

    fn gate(&self, index: usize) -> Literal {
        self.latch(self.latches + index)
    }

    fn and(&mut self, a: Literal, b: Literal) -> Literal {
        let fresh = self.gate(self.gates.len());
        match [a.max(b), a.min(b)] {
            [high, low] if low == FALSE || high == low ^ 1 => FALSE,
            [high, low] if low == TRUE || high == low => high,
            operands => *self.known.entry(operands).or_insert_with(|| {
                self.gates.push(operands);
                fresh
            }),
        }
    }

    fn any(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        parts.into_iter().fold(TRUE, |none, part| self.and(none, part ^ 1)) ^ 1
    }

    /// `condition` is on the bits of the inputs.
    fn condition(&mut self, condition: &Condition) -> Literal {
        let (parts, flip) = match condition {
            Condition::Constant(value) => return Literal::from(*value),
            Condition::Is(bit, values) => {
                return 2 * (1 + bit.index()) + Literal::from(values.contains(Value::FALSE));
            }
            Condition::Any(parts) => (parts, 0),
            Condition::All(parts) => (parts, 1),
        };
        let parts: Vec<Literal> = parts.iter().map(|part| self.condition(part) ^ flip).collect();
        self.any(parts) ^ flip
    }

    /// The one of `choices` whose index the latches hold.
    fn select(&mut self, mut choices: Vec<Literal>) -> Literal {
        for bit in 0..self.latches {
            let latch = self.latch(bit);
            let choose = |pair: &[Literal]| match *pair {
                [low, TRUE] if low != TRUE => self.any([low, latch]),
                [TRUE, high] if high != TRUE => self.any([high, latch ^ 1]),
                [low, high] if low != high => {
                    let cases = [self.and(latch ^ 1, low), self.and(latch, high)];
                    self.any(cases)
                }
                _ => pair[0],
            };
            choices = choices.chunks(2).map(choose).collect();
        }
        choices[0]
    }

    /// Without the gates that none of `roots` reads, which are renumbered to match.
    fn trimmed(self, roots: &mut [Literal]) -> Circuit {
        let (first, count) = (self.gate(0) / 2, self.gate(self.gates.len()) / 2);
        let mut used = vec![false; count];
        roots.iter().for_each(|root| used[root / 2] = true);
        for (index, operands) in self.gates.iter().enumerate().rev() {
            if used[first + index] {
                operands.iter().for_each(|operand| used[operand / 2] = true);
            }
        }
        let (mut places, mut gates): (Vec<usize>, Vec<_>) = ((0..count).collect(), Vec::new());
        let moved = |places: &[usize], literal: Literal| 2 * places[literal / 2] + literal % 2;
        for (variable, operands) in (first..).zip(self.gates).filter(|gate| used[gate.0]) {
            places[variable] = first + gates.len();
            gates.push(operands.map(|operand| moved(&places, operand)));
        }
        roots.iter_mut().for_each(|root| *root = moved(&places, *root));
        Circuit { gates, ..self }
    }

    /// `roots` are the latches' next values, and then the outputs.
    fn write(&self, roots: &[Literal]) -> String {
        let (next, outputs) = roots.split_at(self.latches);
        let (inputs, latches, gates) = (self.inputs, self.latches, self.gates.len());
        let highest = inputs + latches + gates;
        let mut lines = vec![format!("aag {highest} {inputs} {latches} {} {gates}", outputs.len())];
        lines.extend((1..=inputs).map(|input| (2 * input).to_string()));
        lines.extend(next.iter().enumerate().map(|(bit, to)| format!("{} {to}", self.latch(bit))));
        lines.extend(outputs.iter().map(Literal::to_string));
        let gates = self.gates.iter().enumerate();
        lines.extend(gates.map(|(index, [a, b])| format!("{} {a} {b}", self.gate(index))));
        lines.join("\n") + "\n"
    }
}

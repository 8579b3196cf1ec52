//! The one encoding of values by bits, for the engine and for the formats that have only Booleans.
//!
//! A value's *code* is its position in its type, in binary. A code past the last position stands
//! for the last value too. So every code is a value, no player can break a type, and a formula in
//! bits cannot tell two codes of one value apart.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Acceptance, Allow, BinaryOp, Formula, FormulaId, Formulas, InputId, Node, OutputId, Signal,
    Spec, Type, Value, ValueSet, Variable,
};

/// Which codes stand for the last value of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codes {
    /// Its own, and all that are past it.
    All,
    /// Its own alone, so that each value has one code.
    Canonical,
}

impl Value {
    /// The value whose code has these bits, the most significant first, in a type that ends with `last`.
    pub fn decode(bits: impl IntoIterator<Item = bool>, last: Value) -> Value {
        Value(bits.into_iter().fold(0, |code, bit| code << 1 | u32::from(bit))).min(last)
    }

    /// How many bits a type has whose last value this is. A type with one value has none.
    pub fn width(self) -> u32 {
        u32::BITS - self.0.leading_zeros()
    }
}

impl ValueSet {
    /// All codes of these values, as disjoint prefixes. Each starts with the most significant bit.
    pub fn code_prefixes(&self) -> Vec<Vec<bool>> {
        let width = self.last_of_type().width();
        let mut prefixes = Vec::new();
        for &(low, high) in self.intervals() {
            let end = if high == self.last_of_type() { 1 << width } else { u64::from(high.0) + 1 };
            let mut start = u64::from(low.0);
            while start < end {
                // The largest aligned block of codes that starts here and fits.
                let free = start.trailing_zeros().min((end - start).ilog2());
                prefixes.push((free..width).rev().map(|k| start >> k & 1 == 1).collect());
                start += 1 << free;
            }
        }
        prefixes
    }
}

/// Where the bits of each signal are in [`Spec::in_bits`]. They keep the order of the signals, and
/// the most significant bit of each comes first.
#[derive(Clone, Debug)]
pub struct Bits {
    pub inputs: Vec<Vec<InputId>>,
    pub outputs: Vec<Vec<OutputId>>,
    /// The last value of each signal.
    lasts: FxHashMap<Signal, Value>,
}

impl Bits {
    pub fn new(spec: &Spec) -> Bits {
        fn number<T>(variables: &[Variable], id: fn(usize) -> T) -> Vec<Vec<T>> {
            let mut ids = (0..).map(id);
            let take = |it: &Variable| ids.by_ref().take(it.ty.last().width() as usize).collect();
            variables.iter().map(take).collect()
        }
        Bits {
            inputs: number(&spec.inputs, InputId::new),
            outputs: number(&spec.outputs, OutputId::new),
            lasts: spec.signals().map(|it| (it, spec.variable(it).ty.last())).collect(),
        }
    }

    pub fn of(&self, signal: Signal) -> Vec<Signal> {
        match signal {
            Signal::Input(id) => {
                self.inputs[id.index()].iter().map(|&it| Signal::Input(it)).collect()
            }
            Signal::Output(id) => {
                self.outputs[id.index()].iter().map(|&it| Signal::Output(it)).collect()
            }
        }
    }

    /// A copy of `from` over bits, and where each formula went.
    pub fn encode(&self, from: &Formulas) -> (Formulas, Vec<FormulaId>) {
        let (mut to, mut copies) = (Formulas::default(), Vec::<FormulaId>::new());
        for id in (0..from.len()).map(FormulaId::new) {
            copies.push(match from.node(id) {
                Node::Signal(signal) => to.signal(self.of(signal)[0]),
                Node::Within(signal, low, high) => self.within(&mut to, signal, low, high),
                Node::Bit(signal, k) => self.bit(&mut to, signal, k),
                node => to.add(node.with_operands(|operand| copies[operand.index()])),
            });
        }
        (to, copies)
    }

    fn within(&self, to: &mut Formulas, signal: Signal, low: Value, high: Value) -> FormulaId {
        let bits = self.of(signal);
        let mut cubes = Vec::new();
        for prefix in ValueSet::new([(low, high)], self.lasts[&signal]).code_prefixes() {
            let literals = bits.iter().zip(prefix).map(|(&bit, value)| to.literal(bit, value));
            let literals: Vec<FormulaId> = literals.collect();
            cubes.push(to.all(literals));
        }
        to.any(cubes)
    }

    /// Bit `k` of the code, but that of the last value where the code is past it.
    fn bit(&self, to: &mut Formulas, signal: Signal, k: u32) -> FormulaId {
        let (bits, last) = (self.of(signal), self.lasts[&signal]);
        let bit = to.signal(bits[bits.len() - 1 - k as usize]);
        // A code past the last shares the last one's leading ones.
        if (k..last.width()).all(|higher| last.bit(higher)) {
            return bit;
        }
        let is_last = self.within(to, signal, last, last);
        if last.bit(k) {
            return to.binary(BinaryOp::Or, bit, is_last);
        }
        let is_other = to.negation(is_last);
        to.binary(BinaryOp::And, bit, is_other)
    }
}

impl Spec {
    /// The same statements over Booleans. Bit 0 of `load` is `load_b0`, and `call[2]` is `call_2`.
    /// A name that is taken gets `_` at its end until it is free.
    pub fn in_bits(&self) -> Spec {
        let bits = Bits::new(&self.unveiled());
        let (formulas, copies) = bits.encode(&self.formulas);
        let mut spec = Spec { allows: Vec::new(), acceptances: Vec::new(), ..self.clone() };
        for &Acceptance { slip, signal } in &self.acceptances {
            let signals: Vec<Signal> = match signal {
                Signal::Input(id) => {
                    bits.inputs[id.index()].iter().copied().map(Signal::Input).collect()
                }
                Signal::Output(id) => {
                    bits.outputs[id.index()].iter().copied().map(Signal::Output).collect()
                }
            };
            spec.acceptances.extend(signals.into_iter().map(|signal| Acceptance { slip, signal }));
        }
        for allow in &self.allows {
            let outputs = &bits.outputs[allow.output.index()];
            spec.allows.extend(outputs.iter().map(|&output| Allow { output, ..*allow }));
        }
        spec.replace_formulas(formulas, &copies);
        for claim in &mut spec.claims {
            let (formulas, copies) = bits.encode(&claim.formula.formulas);
            claim.formula = Formula::new(&formulas, copies[claim.formula.root.index()]);
        }
        let variables = self.inputs.iter().chain(&self.outputs);
        let mut taken = variables.filter(|it| it.is_plain()).map(|it| it.name.clone()).collect();
        spec.inputs = name_bits(&self.inputs, &mut taken);
        spec.outputs = name_bits(&self.outputs, &mut taken);
        spec.hidden = name_bits(&self.hidden, &mut taken);
        spec
    }
}

fn name_bits(variables: &[Variable], taken: &mut FxHashSet<String>) -> Vec<Variable> {
    let mut bits = Vec::new();
    for variable in variables {
        if variable.is_plain() {
            bits.push(variable.clone());
            continue;
        }
        let stem = variable.name.replace('[', "_").replace(']', "");
        for k in (0..variable.ty.last().width()).rev() {
            let is_boolean = variable.ty == Type::Boolean;
            let mut name = if is_boolean { stem.clone() } else { format!("{stem}_b{k}") };
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            bits.push(Variable::boolean(name));
        }
    }
    bits
}

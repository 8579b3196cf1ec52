//! The bits that stand for a spec's signals in its automata and games.
//!
//! The encoding is that of [`Bits`], in which several codes can stand for a type's last value. The
//! least of them is *canonical*. An automaton of runs reads canonical codes only, so two of its
//! letters differ exactly if their values do. A game allows all codes, since a player who could be
//! blamed for a code would change who wins.
//!
//! Below this module, a [`Signal`] is one bit. For a spec of Booleans, bits and signals are the same.

use std::borrow::Cow;
use std::ops::Range;

use ltlskel_bdd::budget;
use ltlskel_model::{
    Bits, Codes, FormulaId, Formulas, Node, Signal, Spec, Type, UnaryOp, Variable,
};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

/// How one signal is coded.
#[derive(Clone)]
pub(crate) struct Code {
    /// Among the bits of all inputs, or of all outputs. The most significant comes first.
    pub(crate) bits: Range<usize>,
    pub(crate) ty: Type,
}

/// Where a bit of a signal that is not Boolean belongs in a variable order.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// Signals that meet in a circuit have the same class, and their bits are interleaved.
    pub(crate) class: usize,
    pub(crate) significance: u32,
    /// Whether a circuit of the class reads two steps, as `x' = x + 1` does.
    pub(crate) spans_steps: bool,
}

pub(crate) struct Coding {
    pub(crate) inputs: Vec<Code>,
    pub(crate) outputs: Vec<Code>,
    /// For each bit of a signal that is not Boolean.
    pub(crate) places: FxHashMap<Signal, Place>,
}

/// An arena of formulas, over bits.
pub(crate) struct Encoded<'a> {
    pub(crate) formulas: Cow<'a, Formulas>,
    /// Where each formula went; `None` where the arena has not changed.
    copies: Option<Vec<FormulaId>>,
}

impl Encoded<'_> {
    pub(crate) fn of(&self, formula: FormulaId) -> FormulaId {
        self.copies.as_ref().map_or(formula, |copies| copies[formula.index()])
    }
}

/// The coding of the signals of `spec`, and `formulas` in it.
///
/// The formulas are right about `codes`. Where the caller rules out the others, the circuits are smaller.
pub(crate) fn encode<'a>(
    spec: &Spec,
    formulas: &'a Formulas,
    codes: Codes,
) -> (Coding, Encoded<'a>) {
    let (inputs, outputs) = (lay_out(&spec.inputs), lay_out(&spec.outputs));
    let mut coding = Coding { inputs, outputs, places: FxHashMap::default() };
    if coding.inputs.iter().chain(&coding.outputs).all(|code| code.ty == Type::Boolean) {
        return (coding, Encoded { formulas: Cow::Borrowed(formulas), copies: None });
    }
    budget::spend(formulas.len() as u64);
    // In a type that fills its bits, each code is a value of its own, and needs no decoding.
    let ty = |code: &Code| match codes {
        Codes::Canonical => Type::Range { min: 0, max: (1 << code.bits.len()) - 1 },
        Codes::All => code.ty.clone(),
    };
    let bits =
        Bits::new(&Spec::nameless(coding.inputs.iter().map(ty), coding.outputs.iter().map(ty)));
    coding.places = places(spec, formulas, &bits);
    let (formulas, copies) = bits.encode(formulas);
    (coding, Encoded { formulas: Cow::Owned(formulas), copies: Some(copies) })
}

fn lay_out(variables: &[Variable]) -> Vec<Code> {
    let mut end = 0;
    let code = |variable: &Variable| {
        let start = end;
        end += variable.ty.last().width() as usize;
        Code { bits: start..end, ty: variable.ty.clone() }
    };
    variables.iter().map(code).collect()
}

/// The [`Node::Bit`] atoms below a formula.
#[derive(Clone, Copy)]
struct Reading {
    /// The widest of their signals, by its position among all, and the width of that signal.
    signal: usize,
    width: u32,
    /// Bit `k` is set if one of the atoms has significance `k`.
    significances: u32,
    looks_ahead: bool,
}

/// Finds the signals that meet in a circuit. An operator is a gate of a circuit if one operand reads
/// only some bits of a signal. One that joins two whole comparisons, as in `a < b & c < d`, is not.
fn places(spec: &Spec, formulas: &Formulas, bits: &Bits) -> FxHashMap<Signal, Place> {
    let signals = Vec::from_iter(spec.signals());
    let (mut classes, mut spanning) = (UnionFind::new(signals.len()), Vec::new());
    let mut readings: Vec<Option<Reading>> = Vec::new();
    for node in (0..formulas.len()).map(|id| formulas.node(FormulaId::new(id))) {
        let operands = Vec::from_iter(node.operands().filter_map(|id| readings[id.index()]));
        readings.push(match (node, &operands[..]) {
            (Node::Bit(signal, k), _) => Some(Reading {
                signal: signals.partition_point(|&other| other < signal),
                width: spec.variable(signal).ty.last().width(),
                significances: 1 << k,
                looks_ahead: false,
            }),
            (Node::Unary(UnaryOp::Next, _), &[a]) => Some(Reading { looks_ahead: true, ..a }),
            (_, &[a, b]) => {
                let looks_ahead = a.looks_ahead || b.looks_ahead;
                if [a, b].iter().any(|it| it.significances.count_ones() < it.width) {
                    classes.union(a.signal, b.signal);
                    spanning.extend(looks_ahead.then_some(a.signal));
                }
                let widest = if a.width < b.width { b } else { a };
                Some(Reading {
                    significances: a.significances | b.significances,
                    looks_ahead,
                    ..widest
                })
            }
            _ => operands.first().copied(),
        });
    }
    let spanning = FxHashSet::from_iter(spanning.into_iter().map(|signal| classes.find(signal)));
    let mut places = FxHashMap::default();
    for (signal, class) in signals.into_iter().zip(classes.into_labeling()) {
        if spec.variable(signal).ty != Type::Boolean {
            let spans_steps = spanning.contains(&class);
            let place = |significance| Place { class, significance, spans_steps };
            places.extend(bits.of(signal).into_iter().rev().zip((0..).map(place)));
        }
    }
    places
}

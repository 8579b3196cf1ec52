//! Rewrites a reading of TLSF in the author's terms: `r[0]`, and `burst = INCR` in place of bits.
//!
//! A bus of an enumeration becomes one signal whose type has a value for *every* code, also for
//! those that the enumeration leaves out. So the runs and the contract stay what they were.

use std::rc::Rc;
use std::sync::Arc;

use ltlskel_model::{
    Acceptance, Allow, BinaryOp, Formula, FormulaId, Formulas, InputId, Node, OutputId, Signal,
    Type, UnaryOp, Value, ValueSet,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Reading, SignalSource};

/// A wider bus stays a row of bits, since each of its codes would need a name.
const MAX_WIDTH: usize = 8;

pub(super) struct DeclaredBus {
    pub(super) bits: Rc<[Signal]>,
    /// The index of the first bit.
    pub(super) first: usize,
    pub(super) enumeration: Option<Enumeration>,
}

pub(super) struct Enumeration {
    pub(super) name: String,
    /// Each value's name, with its patterns.
    pub(super) cases: Vec<(String, Vec<String>)>,
}

impl Enumeration {
    /// Every code of `width` digits with a name, in the order of the declaration. Where a value has
    /// several codes they are told apart, as in `BUSY 10`. A code without a value is named by its digits.
    fn codes(&self, width: usize) -> Vec<(String, String)> {
        let mut free: Vec<String> =
            (0..1 << width).map(|code| format!("{code:0width$b}")).collect();
        let mut codes = Vec::new();
        for (name, patterns) in &self.cases {
            let fits = |code: &mut String| {
                patterns
                    .iter()
                    .any(|it| it.chars().zip(code.chars()).all(|(a, b)| a == b || a == '*'))
            };
            let own: Vec<String> = free.extract_if(.., fits).collect();
            let is_single = own.len() == 1;
            codes.extend(own.into_iter().map(|code| {
                (if is_single { name.clone() } else { format!("{name} {code}") }, code)
            }));
        }
        codes.extend(free.into_iter().map(|code| (code.clone(), code)));
        codes
    }
}

/// What an old signal has become.
enum Image {
    Boolean(Signal),
    /// It is true exactly where this signal has one of these values.
    Bit(Signal, ValueSet),
}

pub(super) fn regroup(reading: &mut Reading, text: &str, buses: &[DeclaredBus]) {
    let mut bus_of = FxHashMap::default();
    for bus in buses {
        bus_of.extend(bus.bits.iter().enumerate().map(|(at, &bit)| (bit, (bus, at))));
    }
    let (mut lists, mut images) = ([Vec::new(), Vec::new()], FxHashMap::default());
    for (signal, source) in reading.map.signals() {
        let list: &mut Vec<SignalSource> =
            &mut lists[usize::from(matches!(signal, Signal::Output(_)))];
        let new = match signal {
            Signal::Input(_) => Signal::Input(InputId::new(list.len())),
            Signal::Output(_) => Signal::Output(OutputId::new(list.len())),
        };
        let mut source = source.clone();
        if let Some(&(bus, at)) = bus_of.get(&signal) {
            let (name, width) = (&text[source.anchor()], bus.bits.len());
            if let Some(enumeration) = bus.enumeration.as_ref().filter(|_| width <= MAX_WIDTH) {
                if at == 0 {
                    let codes = enumeration.codes(width);
                    for (at, &bit) in bus.bits.iter().enumerate() {
                        images.insert(bit, Image::Bit(new, with_bit_set(&codes, at)));
                    }
                    let bits = || bus.bits.iter().map(|&bit| reading.map.signal(bit));
                    source.uses = bits().flat_map(|it| it.uses.iter().copied()).collect();
                    source.uses.sort_by_key(|it| (it.start(), it.end()));
                    source.uses.dedup();
                    source.bit_names = bits().map(|it| it.name.clone()).collect();
                    let (names, codes): (Vec<String>, _) = codes.into_iter().unzip();
                    (source.ty, source.codes) = (Type::Enumeration(names.into()), codes);
                    source.type_name = Some(enumeration.name.clone());
                    source.name = name.to_owned();
                    list.push(source);
                }
                continue;
            }
            source.element = Some(format!("{name}[{}]", bus.first + at));
        }
        images.insert(signal, Image::Boolean(new));
        list.push(source);
    }
    let map = &mut reading.map;
    [map.inputs, map.outputs] = lists;
    let Some(spec) = reading.spec.as_mut().map(Arc::make_mut) else { return };
    spec.inputs = map.inputs.iter().map(SignalSource::variable).collect();
    spec.outputs = map.outputs.iter().map(SignalSource::variable).collect();
    let (formulas, copies) = rewrite(&spec.formulas, &images);
    spec.replace_formulas(formulas, &copies);
    for claim in &mut spec.claims {
        let (formulas, copies) = rewrite(&claim.formula.formulas, &images);
        claim.formula = Formula::new(&formulas, copies[claim.formula.root.index()]);
    }
    // To allow one bit of an enumeration is to allow its signal, which then has that `allow` once.
    let mut seen = FxHashSet::default();
    let allows = spec.allows.iter().zip(&map.allows).filter_map(|(allow, &range)| {
        let (Image::Boolean(signal) | Image::Bit(signal, _)) =
            images[&Signal::Output(allow.output)];
        let Signal::Output(output) = signal else { return None };
        seen.insert((output, range)).then_some((Allow { output, ..*allow }, range))
    });
    (spec.allows, map.allows) = allows.unzip();
    let mut seen = FxHashSet::default();
    let acceptances = spec.acceptances.iter().zip(&map.acceptances).map(|(acceptance, &range)| {
        let (Image::Boolean(signal) | Image::Bit(signal, _)) = images[&acceptance.signal];
        (Acceptance { signal, ..*acceptance }, range)
    });
    (spec.acceptances, map.acceptances) = acceptances.filter(|&it| seen.insert(it)).unzip();
    for (_, formula) in &mut map.subformulas {
        *formula = copies[formula.index()];
    }
}

/// The values whose code has a 1 as its digit `at`.
fn with_bit_set(codes: &[(String, String)], at: usize) -> ValueSet {
    let values = (0..).map(Value).zip(codes).filter(|(_, (_, code))| code.as_bytes()[at] == b'1');
    ValueSet::new(values.map(|(value, _)| (value, value)), Value(codes.len() as u32 - 1))
}

/// A copy of `from` over the new signals, and where each formula went. A Boolean combination of
/// the bits of one bus becomes one comparison.
fn rewrite(from: &Formulas, images: &FxHashMap<Signal, Image>) -> (Formulas, Vec<FormulaId>) {
    let (mut to, mut copies) = (Formulas::default(), Vec::<FormulaId>::new());
    let mut comparisons: Vec<Option<(Signal, ValueSet)>> = Vec::new();
    for mut node in (0..from.len()).map(|at| from.node(FormulaId::new(at))) {
        let of = |id: FormulaId| comparisons[id.index()].as_ref();
        let comparison = match node {
            Node::Signal(signal) => match &images[&signal] {
                Image::Bit(signal, values) => Some((*signal, values.clone())),
                Image::Boolean(signal) => {
                    node = Node::Signal(*signal);
                    None
                }
            },
            Node::Unary(UnaryOp::Not, a) => {
                of(a).map(|(signal, values)| (*signal, values.complement()))
            }
            Node::Binary(op, a, b) => match (op, of(a).zip(of(b)).filter(|(a, b)| a.0 == b.0)) {
                (BinaryOp::And, Some((a, b))) => Some((a.0, a.1.intersection(&b.1))),
                (BinaryOp::Or, Some((a, b))) => Some((a.0, a.1.union(&b.1))),
                _ => None,
            },
            _ => None,
        };
        copies.push(match &comparison {
            Some((signal, values)) => to.membership(*signal, values),
            None => to.add(node.with_operands(|operand| copies[operand.index()])),
        });
        comparisons.push(comparison);
    }
    (to, copies)
}

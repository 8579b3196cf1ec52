//! The words that an assumption may use: conditions on one signal, and the author's own phrases.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{FormulaId, Formulas, Node, Signal, Spec, Standing, Type, Value, ValueSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::questions::instrument::is_in;
use crate::schedule::limits::{MAX_ASSUMPTION_WORDS, MAX_NAMED_VALUES};

/// Who sets the signals that a word reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Inputs,
    /// A phrase about the inputs of a step and of the next, such as `x' = x`.
    InputChange,
    /// The system has a say.
    Outputs,
}

/// A condition that reads no past. Each comes with its negation.
pub(super) struct Word {
    pub(super) formula: FormulaId,
    pub(super) negation: FormulaId,
    /// Whether it reads as `a` or `x = 3`, and not as `!a` or `x != 3`.
    pub(super) is_positive: bool,
    pub(super) subject: Subject,
    /// Whether the statements have it or its negation. They have each Boolean and each phrase.
    pub(super) is_familiar: bool,
    pub(super) signals: Vec<Signal>,
}

/// How closely the statements tie two words together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kinship {
    /// One statement reads both.
    Close,
    /// A chain of at most three statements leads from one to the other.
    Distant,
    None,
}

pub(super) struct Vocabulary {
    /// The arena of the spec, with the words in it.
    pub(super) formulas: Formulas,
    /// Those about inputs come first, and phrases before others.
    pub(super) words: Vec<Word>,
    /// For each two words.
    kinships: Vec<Vec<Kinship>>,
}

impl Vocabulary {
    /// No word reads one of the signals `avoided`.
    pub(super) fn new(spec: &Spec, avoided: &[Signal]) -> Vocabulary {
        let mut formulas = spec.formulas.clone();
        let used = spec.formulas.subformulas(spec.statements.iter().map(|it| it.formula));
        let used = BTreeSet::from_iter(used);
        let mut words = Vec::new();
        for phrase in spec.phrases.iter().map(|it| it.formula) {
            let is_plain = !formulas.has_past([phrase])
                && !formulas.has_unbounded_future(phrase)
                && formulas.next_depth(phrase) <= 1;
            if is_plain && used.contains(&phrase) && !spec.reads_hidden(phrase) {
                let negation = formulas.negation(phrase);
                words.extend(with_negation(&formulas, [phrase, negation], true));
            }
        }
        for (signal, sets) in value_sets(spec, &used) {
            for values in sets {
                let (ty, others) = (&spec.variable(signal).ty, values.complement());
                let both = [&values, &others].map(|it| is_in(&mut formulas, signal, ty, it));
                words.extend(with_negation(
                    &formulas,
                    both,
                    both.iter().any(|it| used.contains(it)),
                ));
            }
        }
        // The environment can promise nothing about the next outputs.
        words.retain(|it| it.subject != Subject::Outputs || !formulas.has_future(it.formula));
        words.retain(|it| !it.signals.iter().any(|signal| avoided.contains(signal)));
        let words =
            words.into_iter().filter(|it| !it.signals.is_empty()).unique_by(|it| it.formula);
        let words = words.sorted_by_key(|it| it.subject).take(MAX_ASSUMPTION_WORDS).collect_vec();
        Vocabulary { kinships: kinships(spec, &words), formulas, words }
    }

    pub(super) fn kinship(&self, a: usize, b: usize) -> Kinship {
        self.kinships[a][b]
    }
}

fn with_negation(formulas: &Formulas, both: [FormulaId; 2], is_familiar: bool) -> [Word; 2] {
    let [positive, negative] = both;
    let signals = formulas.signals(positive);
    let subject = if signals.iter().any(|it| matches!(it, Signal::Output(_))) {
        Subject::Outputs
    } else if formulas.has_future(positive) {
        Subject::InputChange
    } else {
        Subject::Inputs
    };
    [(positive, negative, true), (negative, positive, false)].map(
        |(formula, negation, is_positive)| Word {
            formula,
            negation,
            is_positive,
            subject,
            is_familiar,
            signals: signals.clone(),
        },
    )
}

/// For each signal that the formulas `used` read, the sets of its values that are worth naming:
/// each value of a small type, and the intervals that the author names.
fn value_sets(spec: &Spec, used: &BTreeSet<FormulaId>) -> Vec<(Signal, Vec<ValueSet>)> {
    let mut named: FxHashMap<Signal, Vec<ValueSet>> = FxHashMap::default();
    for &formula in used {
        let node = spec.formulas.node(formula);
        let Some(signal) = node.signal() else { continue };
        let (sets, ty) = (named.entry(signal).or_default(), &spec.variable(signal).ty);
        if let (Node::Within(_, low, high), Type::Range { .. }) = (node, ty) {
            sets.push(ValueSet::new([(low, high)], ty.last()));
        }
    }
    let mut all = Vec::new();
    for signal in spec.signals().filter(|&it| spec.variable(it).standing != Standing::Hidden) {
        let Some(intervals) = named.remove(&signal) else { continue };
        let ty = &spec.variable(signal).ty;
        let mut sets = match ty {
            Type::Boolean => vec![ty.single(Value::TRUE)],
            Type::Range { .. } if ty.all().len() > MAX_NAMED_VALUES => Vec::new(),
            _ => ty.all().values().take(MAX_ASSUMPTION_WORDS).map(|it| ty.single(it)).collect(),
        };
        sets.extend(intervals);
        sets.retain(|it| !it.is_all());
        all.push((signal, sets));
    }
    all
}

fn kinships(spec: &Spec, words: &[Word]) -> Vec<Vec<Kinship>> {
    let read = spec.statements.iter().map(|it| spec.formulas.signals(it.formula)).collect_vec();
    let neighbours = |signals: &FxHashSet<Signal>| -> FxHashSet<Signal> {
        budget::spend(read.iter().map(Vec::len).sum::<usize>() as u64 / 8);
        let sharing = read.iter().filter(|it| it.iter().any(|signal| signals.contains(signal)));
        sharing.flatten().copied().collect()
    };
    let row = |word: &Word| {
        let close = neighbours(&word.signals.iter().copied().collect());
        let distant = neighbours(&neighbours(&close));
        let kinship = |other: &Word| {
            if other.signals.iter().any(|it| close.contains(it)) {
                Kinship::Close
            } else if other.signals.iter().any(|it| distant.contains(it)) {
                Kinship::Distant
            } else {
                Kinship::None
            }
        };
        words.iter().map(kinship).collect()
    };
    words.iter().map(row).collect()
}

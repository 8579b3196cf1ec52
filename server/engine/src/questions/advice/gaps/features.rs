//! The words that a situation may use, each with a cost that says how foreign it is to the author.
//!
//! A *feature* is a signal or a small formula, at the step of the choice or at the one before. It is
//! *familiar* if a rule about the chosen outputs reads it at that time.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Node, OutputId, Signal, Spec, Timing, Type, UnaryOp,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::choices::Group;
use crate::automata::games::{RunGraph, Time};
use crate::automata::symbolic::Field;
use crate::automata::tables::Numbering;
use crate::schedule::limits::{MAX_AGE, MAX_DEEP_SIGNALS, MAX_FAMILIAR_LEAVES, MAX_PAST_FEATURES};

const FAMILIAR: u32 = 2;
/// An author's definition says more than a signal, even where the rules in question do without it.
const OTHER_PHRASE: u32 = 3;
const OTHER_SIGNAL: u32 = 5;
const OTHER_PAST: u32 = 6;
const DELAYED: u32 = 7;
/// What is added for an output of the same step, which is an effect of what the rules speak of.
const PRESENT_OUTPUT: u32 = 1;

pub(super) struct Feature {
    pub(super) kind: Kind,
    pub(super) time: Time,
    pub(super) cost: u32,
    pub(super) reach: Reach,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// It reads only signals that the familiar features read.
    Near,
    Far,
    /// It serves only to make an example sufficient. An exact condition with it would be obscure.
    Remote,
}

pub(super) enum Kind {
    Flag(FormulaId, Bdd),
    /// A signal that is not Boolean.
    Values(Signal, Field),
}

/// A formula that does not look ahead. One that is [`Node::Bit`] or [`Node::Within`] stands for
/// all that can be said of its signal.
type Word = (FormulaId, Time);

pub(super) struct Vocabulary {
    familiar: FxHashMap<OutputId, Numbering<Word>>,
    /// The phrases that do not look ahead.
    phrases: Vec<FormulaId>,
    /// Whether a Boolean has ever been true, and whether it always has, where there are few signals.
    summaries: Vec<FormulaId>,
    /// The earlier values of the premises of rules that take effect several steps later.
    delayed: Numbering<FormulaId>,
    /// The formulas that the [`RunGraph`] has to watch for the features, the triggers and the
    /// conditions of `allow open`.
    pub(super) about_the_past: Vec<FormulaId>,
}

impl Vocabulary {
    pub(super) fn new(spec: &mut Spec, open: &[OutputId]) -> Self {
        let phrases = spec.phrases.iter().map(|phrase| phrase.formula);
        let phrases = phrases.filter(|&it| !spec.formulas.has_future(it)).collect_vec();
        let rules = spec.statements.iter().flat_map(|it| spec.formulas.rules(it.formula));
        let rules = rules.filter(|rule| rule.is_always).collect_vec();
        let mut familiar: FxHashMap<OutputId, Numbering<Word>> = FxHashMap::default();
        for rule in &rules {
            let roots = [spec.premises_as_written(rule), vec![rule.effect]].concat();
            let mentions = mentions(&spec.formulas, &roots, &phrases);
            for &output in open {
                let is_own = |it: &&Mention| {
                    spec.formulas.node(it.formula).signal() == Some(Signal::Output(output))
                };
                let offsets = mentions
                    .iter()
                    .filter(is_own)
                    .map(|it| it.offset)
                    .sorted()
                    .dedup()
                    .collect_vec();
                // A rule about a window of steps, such as `F[0..2] g`, is read from the start of it.
                let decided = if offsets.len() > 2 {
                    offsets.iter().find(|&&it| it >= 0)
                } else {
                    offsets.last()
                };
                let Some(&decided) = decided else { continue };
                let written = mentions.iter().filter(|it| it.is_written);
                let words = written
                    .filter_map(|it| aged(&mut spec.formulas, it.formula, decided - it.offset));
                familiar.entry(output).or_default().extend(words);
            }
        }
        let mut summaries = Vec::new();
        if spec.signals().count() <= MAX_DEEP_SIGNALS {
            for input in spec.input_ids().filter(|&it| spec.inputs[it.index()].ty == Type::Boolean)
            {
                let now = spec.formulas.signal(Signal::Input(input));
                summaries.extend(
                    [UnaryOp::Once, UnaryOp::Historically].map(|op| spec.formulas.unary(op, now)),
                );
            }
        }
        let mut delayed = Numbering::default();
        for rule in &rules {
            let depth = (spec.formulas.next_depth(rule.effect) as i64).min(MAX_AGE);
            for (premise, age) in
                spec.premises_as_written(rule).into_iter().cartesian_product(2..=depth)
            {
                let is_simple =
                    phrases.contains(&premise) || spec.formulas.subformulas([premise]).len() <= 2;
                if is_simple && !spec.formulas.has_future(premise) {
                    delayed.extend(aged(&mut spec.formulas, premise, age).map(|word| word.0));
                }
            }
        }
        let formulas = &spec.formulas;
        let words = open.iter().filter_map(|it| familiar.get(it)).flatten().map(|word| word.0);
        let words =
            words.chain(phrases.iter().copied()).chain(summaries.iter().chain(&delayed).copied());
        let triggers = rules.iter().flat_map(|rule| rule.premises.iter().copied());
        let mut about_the_past = past_parts(formulas, words.collect());
        about_the_past.truncate(MAX_PAST_FEATURES);
        about_the_past.extend(past_parts(formulas, triggers.collect()));
        about_the_past.extend(spec.allows.iter().filter_map(|allow| allow.when));
        let about_the_past = about_the_past.into_iter().unique().collect();
        Vocabulary { familiar, phrases, summaries, delayed, about_the_past }
    }

    /// The features for the choices of `group`, in the order in which a condition names them.
    pub(super) fn features(&self, spec: &Spec, graph: &RunGraph, group: &Group) -> Vec<Feature> {
        let formulas = &spec.formulas;
        let own = group.subjects.concat();
        let familiar =
            own.iter().filter_map(|it| self.familiar.get(it)).flatten().copied().collect_vec();
        let signals_of = |&(formula, time): &Word| {
            formulas.signals(formula).into_iter().map(move |it| (it, time))
        };
        let mut near = FxHashSet::from_iter(familiar.iter().flat_map(signals_of));
        near.extend(own.iter().map(|&output| (Signal::Output(output), Time::Before)));
        let shown = spec.shown_outputs().collect_vec();
        let is_known = |signal: Signal, time: Time| match (signal, time) {
            (Signal::Input(_), _) => time == Time::Before || spec.timing == Timing::Mealy,
            (Signal::Output(output), Time::Before) => shown.contains(&output),
            (Signal::Output(output), Time::Now) => group.given.contains(&output),
        };

        // The outputs' own earlier values come first, as in "in this mode, when that happens".
        let mut entries: Vec<(Entry, Time, u32)> = Vec::new();
        entries.extend(
            own.iter().map(|&it| (Entry::Signal(Signal::Output(it)), Time::Before, FAMILIAR)),
        );
        for &(formula, time) in &familiar {
            entries.push(match formulas.node(formula).signal() {
                Some(signal) if !self.phrases.contains(&formula) => {
                    (Entry::Signal(signal), time, FAMILIAR)
                }
                _ if self.phrases.contains(&formula) => (Entry::Formula(formula), time, FAMILIAR),
                _ => (
                    Entry::Formula(formula),
                    time,
                    1 + formulas.signals(formula).len().max(2) as u32,
                ),
            });
        }
        for time in [Time::Before, Time::Now] {
            entries.extend(self.phrases.iter().map(|&it| (Entry::Formula(it), time, OTHER_PHRASE)));
            entries.extend(spec.signals().map(|it| (Entry::Signal(it), time, OTHER_SIGNAL)));
            entries.extend(self.summaries.iter().map(|&it| (Entry::Formula(it), time, OTHER_PAST)));
        }
        entries.extend(self.delayed.iter().map(|&it| (Entry::Formula(it), Time::Before, DELAYED)));
        let mut features = Vec::new();
        for (entry, time, cost) in entries.into_iter().unique_by(|it| (it.0, it.1)) {
            let (read, kind) = match entry {
                Entry::Signal(signal) => (vec![signal], of_signal(spec, graph, signal, time)),
                Entry::Formula(formula) => {
                    let function = graph.function(formulas, formula, time);
                    (formulas.signals(formula), function.map(|it| Kind::Flag(formula, it)))
                }
            };
            if let Some(kind) = kind.filter(|_| read.iter().all(|&it| is_known(it, time))) {
                let reach = match cost {
                    DELAYED => Reach::Remote,
                    OTHER_PAST => Reach::Far,
                    _ if read.iter().all(|&it| near.contains(&(it, time))) => Reach::Near,
                    _ => Reach::Far,
                };
                let reads_outputs = read.iter().any(|it| matches!(it, Signal::Output(_)));
                let cost =
                    cost + if time == Time::Now && reads_outputs { PRESENT_OUTPUT } else { 0 };
                features.push(Feature { kind, time, cost, reach });
            }
        }
        features
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Signal(Signal),
    Formula(FormulaId),
}

/// `None` for a Boolean that no formula reads.
fn of_signal(spec: &Spec, graph: &RunGraph, signal: Signal, time: Time) -> Option<Kind> {
    let field = graph.field(signal, time);
    if !field.is_boolean {
        return Some(Kind::Values(signal, field.clone()));
    }
    let atom = spec.formulas.find(Node::Signal(signal))?;
    Some(Kind::Flag(atom, graph.manager().var(field.vars[0])))
}

/// A subformula of a rule that could be a feature.
struct Mention {
    formula: FormulaId,
    /// How many steps after the rule's own it is read.
    offset: i64,
    /// Whether it stands in the rule, and not only in a definition that the rule uses.
    is_written: bool,
}

fn mentions(formulas: &Formulas, roots: &[FormulaId], phrases: &[FormulaId]) -> Vec<Mention> {
    let mut pending = roots.iter().rev().map(|&root| (root, 0, true)).collect_vec();
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some((formula, offset, is_written)) = pending.pop() {
        budget::spend(1);
        if !seen.insert((formula, offset)) {
            continue;
        }
        let (node, is_phrase) = (formulas.node(formula), phrases.contains(&formula));
        let shift = match node {
            Node::Unary(UnaryOp::Next, _) => 1,
            Node::Unary(UnaryOp::Yesterday, _) => -1,
            _ => 0,
        };
        let is_summary = node.is_past() && shift == 0 && !formulas.has_future(formula);
        if is_phrase || is_summary || node.signal().is_some() || is_small(formulas, formula) {
            found.push(Mention { formula, offset, is_written });
        }
        pending
            .extend(node.operands().rev().map(|it| (it, offset + shift, is_written && !is_phrase)));
    }
    found
}

/// Whether `formula` is like `a | b` or `a <-> b`, which a conjunction of features cannot say.
fn is_small(formulas: &Formulas, formula: FormulaId) -> bool {
    let Node::Binary(op @ (BinaryOp::Or | BinaryOp::Iff | BinaryOp::Xor), a, b) =
        formulas.node(formula)
    else {
        return false;
    };
    let is_atom = |&id: &FormulaId| matches!(formulas.node(id), Node::Signal(_));
    let leaves = if op == BinaryOp::Or { formulas.operands_of(op, formula) } else { vec![a, b] };
    leaves.len() <= MAX_FAMILIAR_LEAVES && leaves.iter().all(is_atom)
}

/// The word for what `formula` said `age` steps before a choice.
fn aged(formulas: &mut Formulas, formula: FormulaId, age: i64) -> Option<Word> {
    match age {
        0 => Some((formula, Time::Now)),
        1 => Some((formula, Time::Before)),
        // No message can show one bit of a number.
        2..=MAX_AGE if !matches!(formulas.node(formula), Node::Bit(..)) => {
            let earlier = (1..age).fold(formula, |it, _| formulas.unary(UnaryOp::Yesterday, it));
            Some((earlier, Time::Before))
        }
        _ => None,
    }
}

/// The largest subformulas of `roots` that start with a past operator and do not look ahead.
fn past_parts(formulas: &Formulas, mut roots: Vec<FormulaId>) -> Vec<FormulaId> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    roots.reverse();
    while let Some(formula) = roots.pop() {
        budget::spend(1);
        match formulas.node(formula) {
            _ if !seen.insert(formula) => {}
            node if node.is_past() && !formulas.has_future(formula) => found.push(formula),
            node => roots.extend(node.operands()),
        }
    }
    found
}

//! Splits a spec into parts that can be analysed apart, without changing any label.
//!
//! Conjuncts that share an output form a *group*. Groups can still affect each other through their
//! inputs, by ruling out input sequences. A group that is *total*, with a run on every input
//! sequence, rules out none. So a part is a set of groups tied together by the inputs of those that
//! are not known to be total, and its labels are the same alone as in the whole spec.
//!
//! Assumptions about inputs alone tie nothing together, unless they share an input with a guarantee
//! that may rule out inputs. They form a part of their own, and each part that reads those inputs
//! gets a copy.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_bdd::budget::Stopped;
use ltlskel_model::{FormulaId, Formulas, OutputId, Role, Signal, Spec, Statement, StatementId};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Embedding, conjuncts};
use crate::automata::symbolic::{Automaton, Order};
use crate::automata::tableau::Tableau;
use crate::automata::tables::NumberedMap;
use crate::schedule::methods::TOTALITY_GAME;
use crate::schedule::{Context, Table};

const TOTALITY: Table<Spec, bool> = Table::new("totality");

/// Parts that differ only in their signals, and so are analysed once.
pub(crate) struct Shape {
    /// Their runs, over their own signals. Names and roles are left out: they change no label.
    pub(crate) spec: Spec,
    pub(crate) parts: Vec<Part>,
}

impl Shape {
    /// The outputs by which the log names it.
    pub(crate) fn outputs(&self) -> &[OutputId] {
        &self.parts[0].embedding.outputs
    }
}

pub(crate) struct Part {
    /// Several statements of the shape may be conjuncts of one statement of the whole spec.
    pub(crate) embedding: Embedding,
    /// Whether it is known to have a run on every input sequence that the other parts allow.
    pub(crate) is_total: bool,
}

impl Part {
    /// The statements that it has conjuncts of, in rising order.
    pub(crate) fn statements(&self) -> Vec<StatementId> {
        self.embedding.statements.iter().copied().dedup().collect()
    }
}

/// A conjunct of a statement.
struct Piece {
    formula: FormulaId,
    signals: Vec<Signal>,
    statement: StatementId,
    /// How many pieces the statement has.
    siblings: usize,
}

fn is_output(signal: Signal) -> bool {
    matches!(signal, Signal::Output(_))
}

/// Every output is in exactly one part, and there is at least one part.
pub(crate) fn split(spec: &Spec, context: Context) -> Vec<Shape> {
    let mut shapes: NumberedMap<Spec, Vec<Part>> = NumberedMap::default();
    for (spec, part) in parts(spec, context) {
        shapes.entry(spec).or_default().push(part);
    }
    shapes.into_iter().map(|(spec, parts)| Shape { spec, parts }).collect()
}

fn parts(spec: &Spec, context: Context) -> Vec<(Spec, Part)> {
    let cut = Cut::new(spec);
    let everything: Vec<usize> = (0..cut.pieces.len()).collect();
    let mentioned: FxHashSet<Signal> = cut.signals(&everything).collect();
    let unmentioned = spec.output_ids().map(Signal::Output).filter(|it| !mentioned.contains(it));
    if !context.tuning.splitting || everything.is_empty() {
        return vec![cut.part(&everything, unmentioned, false)];
    }
    let mut tested: FxHashMap<Spec, bool> = FxHashMap::default();
    let mut parts = Vec::new();
    for cluster in cut.connected(&everything, |_| true) {
        let groups = cut.connected(&cluster, is_output);
        let has_outputs = |group: &[usize]| cut.signals(group).any(is_output);
        if groups.iter().filter(|group| has_outputs(group)).count() < 2 {
            parts.push(cut.part(&cluster, [], false));
            continue;
        }
        let mut binding = Vec::new();
        for group in groups {
            let is_total = has_outputs(&group) && {
                let (spec, part) = cut.part(&group, [], false);
                let context = context.on_part(&part.embedding.outputs);
                *tested.entry(spec).or_insert_with_key(|spec| is_shown_total(spec, context))
            };
            if !is_total {
                binding.extend(group);
            }
        }
        binding.sort_unstable();
        parts.extend(cut.untie(&cluster, &binding));
    }
    parts.extend(unmentioned.map(|output| cut.part(&[], [output], true)));
    parts
}

/// Whether the outputs can be chosen step by step so that any inputs give a run.
///
/// [`Table::memoised`] would give each group a BDD store of its own, which makes a spec of 200
/// different groups take half as long again.
fn is_shown_total(group: &Spec, context: Context) -> bool {
    TOTALITY.recall(group, context).unwrap_or_else(|| {
        let play = || {
            let tableau = Tableau::of_runs(group, context.tuning);
            Automaton::new(&tableau, Order::ALL[0], context).has_strategy()
        };
        let outcome = context.run(&TOTALITY_GAME, play);
        let is_total = outcome == Ok(true);
        // Running out of time or memory says nothing about the group itself.
        if matches!(outcome, Ok(_) | Err(Stopped::Steps)) {
            TOTALITY.remember(group, &is_total, context);
        }
        is_total
    })
}

/// The classes of `members` that shared signals connect. The order of `members` is kept.
pub(crate) fn connected<S: IntoIterator<Item = Signal>>(
    members: &[usize],
    signals: impl Fn(usize) -> S,
) -> Vec<Vec<usize>> {
    let (mut sets, mut first_reader) = (UnionFind::new(members.len()), FxHashMap::default());
    for (place, &member) in members.iter().enumerate() {
        for signal in signals(member) {
            sets.union(place, *first_reader.entry(signal).or_insert(place));
        }
    }
    let mut classes: NumberedMap<usize, Vec<usize>> = NumberedMap::default();
    for (class, &member) in sets.into_labeling().into_iter().zip(members) {
        classes.entry(class).or_default().push(member);
    }
    classes.into_values().collect()
}

/// A spec's statements, cut into pieces. Sets of pieces are lists of indices, in rising order.
struct Cut<'a> {
    spec: &'a Spec,
    formulas: Formulas,
    pieces: Vec<Piece>,
}

impl<'a> Cut<'a> {
    fn new(spec: &'a Spec) -> Self {
        let (mut formulas, mut pieces) = (spec.formulas.clone(), Vec::new());
        for statement in spec.statement_ids() {
            let cut = conjuncts(&mut formulas, spec.statement(statement).formula);
            for &formula in &cut {
                budget::spend(8);
                pieces.push(Piece {
                    formula,
                    signals: formulas.signals(formula),
                    statement,
                    siblings: cut.len(),
                });
            }
        }
        Cut { spec, formulas, pieces }
    }

    /// A signal comes up once for each piece that reads it.
    fn signals(&self, members: &[usize]) -> impl Iterator<Item = Signal> {
        members.iter().flat_map(|&piece| &self.pieces[piece].signals).copied()
    }

    fn is_about_inputs_alone(&self, piece: usize) -> bool {
        let Piece { signals, statement, .. } = &self.pieces[piece];
        self.spec.statement(*statement).is_assumption() && !signals.iter().any(|&it| is_output(it))
    }

    /// The parts of `cluster`, of which only the pieces `binding` may rule out inputs.
    fn untie(&self, cluster: &[usize], binding: &[usize]) -> Vec<(Spec, Part)> {
        // A class of binding pieces is copied if it holds only assumptions about inputs. Otherwise it
        // ties together all that reads its signals.
        let (copied, tying): (Vec<_>, Vec<_>) = self
            .connected(binding, |_| true)
            .into_iter()
            .partition(|class| class.iter().all(|&piece| self.is_about_inputs_alone(piece)));
        let tied_signals: FxHashSet<Signal> = self.signals(&tying.concat()).collect();
        let tying: FxHashSet<usize> = tying.into_iter().flatten().collect();
        let mut copy_for: FxHashMap<Signal, &[usize]> = FxHashMap::default();
        for class in &copied {
            copy_for.extend(self.signals(class).map(|input| (input, &class[..])));
        }

        let mut parts = Vec::from_iter(copied.iter().map(|class| self.part(class, [], false)));
        let mut rest = cluster.to_vec();
        rest.retain(|piece| tying.contains(piece) || binding.binary_search(piece).is_err());
        for members in self.connected(&rest, |it| is_output(it) || tied_signals.contains(&it)) {
            let is_total = !members.iter().any(|piece| tying.contains(piece));
            let read = BTreeSet::from_iter(self.signals(&members));
            let copies = read.iter().filter_map(|input| copy_for.get(input).copied()).flatten();
            let members = BTreeSet::from_iter(members.iter().chain(copies).copied());
            parts.push(self.part(&Vec::from_iter(members), [], is_total));
        }
        parts
    }

    /// The classes of `members` under sharing a signal that `ties` accepts.
    fn connected(&self, members: &[usize], ties: impl Fn(Signal) -> bool) -> Vec<Vec<usize>> {
        let signals = |piece: usize| self.pieces[piece].signals.iter().copied();
        connected(members, |piece| signals(piece).filter(|&signal| ties(signal)))
    }

    /// The part with these pieces, and with the signals of `more` too.
    fn part(
        &self,
        members: &[usize],
        more: impl IntoIterator<Item = Signal>,
        is_total: bool,
    ) -> (Spec, Part) {
        let mut embedding = Embedding::new(self.spec, self.signals(members).chain(more));
        let mut spec = embedding.blank_spec(self.spec);
        spec.timing = self.spec.timing;
        for pieces in
            members.chunk_by(|&a, &b| self.pieces[a].statement == self.pieces[b].statement)
        {
            let Piece { statement, siblings, .. } = self.pieces[pieces[0]];
            // A statement that stays in one part stays whole: its premise is then there only once.
            let roots = match pieces.len() == siblings {
                true => vec![self.spec.statement(statement).formula],
                false => pieces.iter().map(|&piece| self.pieces[piece].formula).collect(),
            };
            for root in roots {
                let formula = spec.formulas.import(&self.formulas, root, |it| embedding.local(it));
                spec.statements.push(Statement { role: Role::Assumption, formula });
                embedding.statements.push(statement);
            }
        }
        (spec, Part { embedding, is_total })
    }
}

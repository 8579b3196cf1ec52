//! The statements that come closest to deciding an open output, each marked at the part that fails.
//!
//! They are found by evaluating the rules on the example, so a spec of any size gets them.

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Node, OutputId, Rule, Signal, Spec, StatementId, Truth, UnaryOp,
};
use ltlskel_render::gap::Missing;
use ltlskel_render::values;
use ltlskel_render::words::{code, name};
use ltlskel_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::View;

const MAX_STATEMENTS: usize = 4;
/// The most failing parts that are marked in one statement.
const MAX_MARKS: usize = 2;
/// Evaluation takes a value for each step and subformula, so a longer example is not evaluated.
const MAX_STEPS: usize = 1000;
/// What is added to the distance of a rule that has the outputs only in a premise.
const INDIRECT: usize = 3;
/// A longer part is called "this part".
const MAX_QUOTED: usize = 30;

#[derive(Default)]
pub(super) struct NearMisses {
    pub(super) places: Vec<(TextRange, String)>,
    /// The guarantee that a new one belongs below.
    pub(super) sibling: Option<StatementId>,
}

/// How one rule stands to the last step of the example. The closest is the least.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    /// It has a trigger, which is met.
    Applies,
    /// How far it is from applying, and the parts that keep it from that at this step.
    Fails { distance: usize, step: usize, parts: Vec<FormulaId> },
    /// It only asks for something to happen at some time.
    Awaits,
    /// It has no trigger, or one that reads outputs which are open too.
    Restricts,
    /// It looks further ahead than the example is long.
    StartsLater,
    /// It is about an earlier step alone.
    IsOver,
}

struct Judge<'a> {
    view: &'a View<'a>,
    spec: &'a Spec,
    missing: &'a Missing<'a>,
    truths: FxHashMap<FormulaId, Vec<Truth>>,
}

/// `about` are the statements that mention the outputs of `missing`. The answers must be current.
pub(super) fn find(view: &View, missing: &Missing, about: &[StatementId]) -> NearMisses {
    let Some(spec) = view.current().map(|it| &*it.spec).filter(|_| missing.step() < MAX_STEPS)
    else {
        return NearMisses::default();
    };
    let roots = about.iter().map(|&id| spec.statement(id).formula);
    let judge =
        Judge { view, spec, missing, truths: missing.example.evaluate(&spec.formulas, roots) };
    let guarantees =
        about.iter().copied().filter(|&id| !spec.statement(id).is_assumption()).collect_vec();
    let candidates = if guarantees.is_empty() { about } else { &guarantees };
    let awaiting = awaiting_places(view, spec, candidates);
    let standing = |&id: &StatementId| {
        let rules = spec.formulas.rules(spec.statement(id).formula);
        let closest = rules.iter().filter_map(|rule| judge.standing(id, rule)).min()?;
        let is_pattern =
            awaiting.contains(&view.map().statement(id).range) && reads_hidden(spec, id);
        Some((if is_pattern { Standing::Awaits } else { closest }, id))
    };
    let mut ranked = candidates
        .iter()
        .filter_map(standing)
        .sorted_by_key(|it| (rank(&it.0), it.1))
        .collect_vec();
    let nearest = ranked.iter().map(|it| rank(&it.0)).find(|it| it.0 == 1);
    ranked.retain(|(standing, _)| match (rank(standing), nearest) {
        (own @ (1, _), Some(nearest)) => own == nearest,
        ((class, _), nearest) => class <= 2 || nearest.is_none(),
    });
    let ranked = ranked
        .into_iter()
        .unique_by(|it| view.map().statement(it.1).range)
        .take(MAX_STATEMENTS)
        .collect_vec();
    let failing = ranked.iter().filter(|it| matches!(it.0, Standing::Fails { .. })).map(|it| it.1);
    let sibling = failing.max().or(guarantees.last().copied());
    NearMisses {
        places: ranked.iter().flat_map(|(it, id)| judge.marks(*id, it)).collect(),
        sibling,
    }
}

fn rank(standing: &Standing) -> (usize, usize) {
    match standing {
        Standing::Applies => (0, 0),
        Standing::Fails { distance, .. } => (1, *distance),
        Standing::Awaits => (2, 0),
        Standing::Restricts => (3, 0),
        Standing::StartsLater => (4, 0),
        Standing::IsOver => (5, 0),
    }
}

impl Judge<'_> {
    /// `None` where the rule does not decide the outputs, and only reads their earlier values.
    fn standing(&self, statement: StatementId, rule: &Rule) -> Option<Standing> {
        let (formulas, outputs) = (&self.spec.formulas, &self.missing.outputs);
        // The rule is a clause: a premise that is false satisfies it, as does an alternative that is true.
        let premises = self.premises(statement, rule).into_iter().map(|it| (it, Truth::False));
        let mut parts = premises.collect_vec();
        for alternative in formulas.operands_of(BinaryOp::Or, rule.effect) {
            match formulas.node(alternative) {
                Node::Binary(BinaryOp::Implies, premise, effect) => {
                    parts.extend([(premise, Truth::False), (effect, Truth::True)])
                }
                _ => parts.push((alternative, Truth::True)),
            }
        }
        // A rule with `X` decides a later step, unless it is about a window such as `F[0..2] g`.
        let in_effect = delays(formulas, rule.effect, outputs);
        let is_window = in_effect.contains(&0) && in_effect.iter().any(|&it| it > 1);
        let looks_ahead = !is_window && parts.iter().any(|it| formulas.next_depth(it.0) > 0);
        let delay = |part| {
            delays(formulas, part, outputs)
                .into_iter()
                .filter(|&it| it >= i64::from(looks_ahead))
                .min()
        };
        let is_awaited = formulas
            .awaited(rule.effect)
            .into_iter()
            .any(|it| !delays(formulas, it, outputs).is_empty());
        let Some(delay_of_rule) = parts.iter().filter_map(|it| delay(it.0)).min() else {
            return is_awaited.then_some(Standing::Awaits);
        };
        let Some(step) = self.missing.step().checked_sub(delay_of_rule as usize) else {
            return Some(if in_effect.contains(&0) {
                Standing::Restricts
            } else {
                Standing::StartsLater
            });
        };
        if is_awaited {
            return Some(Standing::Awaits);
        }
        if !rule.is_always && step > 0 {
            let lasts = formulas
                .subformulas([rule.effect])
                .into_iter()
                .any(|it| formulas.node(it).is_unbounded_future());
            return Some(if lasts { Standing::Restricts } else { Standing::IsOver });
        }
        let conditions = parts.iter().filter(|it| delay(it.0).is_none()).collect_vec();
        let failing = conditions
            .iter()
            .filter(|it| self.truths[&it.0][step] == it.1)
            .map(|it| it.0)
            .collect_vec();
        // A rule that has the outputs in a premise is about something else, and restricts them in passing.
        let is_direct = delay(rule.effect).is_some();
        if failing.is_empty() {
            let is_met = !conditions.is_empty()
                && conditions.iter().all(|it| self.truths[&it.0][step] == !it.1);
            let deciding = parts.iter().map(|it| it.0).filter(|&it| delay(it).is_some());
            let has_inner_premise = formulas
                .subformulas(deciding)
                .into_iter()
                .any(|it| matches!(formulas.node(it), Node::Binary(BinaryOp::Implies, ..)));
            return Some(if is_direct && is_met && !has_inner_premise {
                Standing::Applies
            } else {
                Standing::Restricts
            });
        }
        // A rule about another mode is further away than one about another event.
        let weight =
            |&part: &FormulaId| 1 + usize::from(!delays(formulas, part, outputs).is_empty());
        let distance =
            failing.iter().map(weight).sum::<usize>() + if is_direct { 0 } else { INDIRECT };
        Some(Standing::Fails { distance, step, parts: failing })
    }

    /// The premises of `rule`, with the author's definitions where the statement has them.
    fn premises(&self, statement: StatementId, rule: &Rule) -> Vec<FormulaId> {
        let written = self.spec.premises_as_written(rule);
        let is_there = |it: &FormulaId| {
            rule.premises.contains(it) || self.view.map().place_in(statement, *it).is_some()
        };
        if written.iter().all(is_there) { written } else { rule.premises.clone() }
    }

    fn marks(&self, statement: StatementId, standing: &Standing) -> Vec<(TextRange, String)> {
        let whole = self.view.map().statement(statement).formula;
        let words = match standing {
            Standing::Fails { step, parts, .. } => {
                let mark = |&part: &FormulaId| {
                    let place = self.view.map().place_in(statement, part);
                    let why = self.reason(part, *step, place).map(|it| format!(": {it}"));
                    (place.unwrap_or(whole), format!("does not apply{}", why.unwrap_or_default()))
                };
                return parts.iter().map(mark).unique_by(|it| it.0).take(MAX_MARKS).collect();
            }
            Standing::Applies => "applies, but leaves a choice",
            Standing::Awaits => "does not say at which step",
            Standing::Restricts => "leaves a choice",
            Standing::StartsLater => "is about later steps only",
            Standing::IsOver => "is about the start only",
        };
        vec![(whole, words.into())]
    }

    /// `` `car` is false ``, for a `part` whose truth at `step` is known.
    fn reason(
        &self,
        mut part: FormulaId,
        mut step: usize,
        place: Option<TextRange>,
    ) -> Option<String> {
        let (formulas, written) = (&self.spec.formulas, self.truths[&part][step] == Truth::True);
        loop {
            let phrase =
                self.spec.phrases.iter().find(|it| it.formula == part && !it.is_comparison);
            let signal =
                formulas.as_membership(part).map(|it| it.0).or(formulas.node(part).signal());
            match (phrase, signal, formulas.node(part)) {
                (Some(phrase), ..) => {
                    return Some(format!(
                        "{} is {}",
                        code(&phrase.text),
                        self.truths[&part][step] == Truth::True
                    ));
                }
                (_, Some(signal), _) => {
                    let (variable, value) =
                        (self.spec.variable(signal), self.missing.example.value(signal, step)?);
                    let is_shown = !matches!(signal, Signal::Output(it) if it.index() >= self.spec.outputs.len());
                    return is_shown.then(|| {
                        format!("{} is {}", name(variable), values::in_words(&variable.ty, value))
                    });
                }
                (.., Node::Unary(UnaryOp::Not, operand)) => part = operand,
                (.., Node::Unary(UnaryOp::Next, operand)) => (part, step) = (operand, step + 1),
                _ => break,
            }
        }
        let text = self.view.source.text()[place?].split_whitespace().take(MAX_QUOTED).join(" ");
        let subject = if text.len() <= MAX_QUOTED { code(&text) } else { "this part".into() };
        Some(format!("{subject} is {written}"))
    }
}

/// The numbers of steps after its own at which `formula` first reads one of `outputs`.
fn delays(formulas: &Formulas, formula: FormulaId, outputs: &[OutputId]) -> Vec<i64> {
    let (mut pending, mut seen, mut found) = (vec![(formula, 0)], FxHashSet::default(), Vec::new());
    while let Some((id, delay)) = pending.pop() {
        // A formula that shares its parts across many steps, as `G[0..99] a` does, is read near the start.
        if !seen.insert((id, delay.clamp(-1, 2))) {
            continue;
        }
        match formulas.node(id) {
            Node::Unary(UnaryOp::Next, operand) => pending.push((operand, delay + 1)),
            Node::Unary(UnaryOp::Yesterday, operand) => pending.push((operand, delay - 1)),
            node if matches!(node.signal(), Some(Signal::Output(it)) if outputs.contains(&it)) => {
                found.push(delay)
            }
            node => pending.extend(node.operands().rev().map(|operand| (operand, delay))),
        }
    }
    found
}

fn reads_hidden(spec: &Spec, statement: StatementId) -> bool {
    let is_hidden =
        |signal| matches!(signal, Signal::Output(it) if it.index() >= spec.outputs.len());
    spec.formulas.signals(spec.statement(statement).formula).into_iter().any(is_hidden)
}

/// The places of those of `statements` where a guarantee waits for something. The use of a Spectra
/// pattern is two statements at one place, of which only the other mentions its arguments.
fn awaiting_places(view: &View, spec: &Spec, statements: &[StatementId]) -> FxHashSet<TextRange> {
    let place = |id| view.map().statement(id).range;
    let wanted = FxHashSet::from_iter(statements.iter().map(|&id| place(id)));
    let awaits = |&id: &StatementId| !spec.formulas.awaited(spec.statement(id).formula).is_empty();
    spec.guarantees().filter(|&id| wanted.contains(&place(id))).filter(awaits).map(place).collect()
}

/// The guarantees among `about` that wait for `outputs`, provided that no rule sets the outputs to
/// what these wait for. Then the spec does not say when to act, and does not try to.
pub(super) fn liveness_that_alone_binds(
    view: &View,
    spec: &Spec,
    outputs: &[OutputId],
    about: &[StatementId],
) -> Vec<StatementId> {
    if view.is_stale() {
        return Vec::new();
    }
    let formulas = &spec.formulas;
    let guarantees =
        about.iter().copied().filter(|&id| !spec.statement(id).is_assumption()).collect_vec();
    let awaiting = awaiting_places(view, spec, &guarantees);
    let (mut binders, mut wanted, mut set) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for id in guarantees {
        let formula = spec.statement(id).formula;
        let goals = formulas
            .awaited(formula)
            .into_iter()
            .flat_map(|it| literals(formulas, it, outputs))
            .collect_vec();
        let is_pattern =
            reads_hidden(spec, id) && awaiting.contains(&view.map().statement(id).range);
        if is_pattern || !goals.is_empty() {
            binders.push(id);
            wanted.extend(goals);
            continue;
        }
        let rules = formulas
            .rules(formula)
            .into_iter()
            .filter(|rule| rule.is_always && !rule.premises.is_empty());
        set.extend(rules.flat_map(|rule| literals(formulas, rule.effect, outputs)));
    }
    // What a pattern waits for is not written, and is taken to be anything but a Boolean's `false`.
    let is_set = match wanted.is_empty() {
        true => set.iter().any(|&(_, is_positive)| is_positive),
        false => !wanted.is_disjoint(&set),
    };
    if is_set { Vec::new() } else { binders }
}

/// The atoms of `formula` that read `outputs`, each with whether it stands under no negation.
fn literals(
    formulas: &Formulas,
    formula: FormulaId,
    outputs: &[OutputId],
) -> Vec<(FormulaId, bool)> {
    let (mut pending, mut seen, mut found) =
        (vec![(formula, true)], FxHashSet::default(), Vec::new());
    while let Some((id, is_positive)) = pending.pop() {
        match formulas.node(id) {
            _ if !seen.insert((id, is_positive)) => {}
            Node::Unary(UnaryOp::Not, operand) => pending.push((operand, !is_positive)),
            node if matches!(node.signal(), Some(Signal::Output(it)) if outputs.contains(&it)) => {
                found.push((id, is_positive))
            }
            node => pending.extend(node.operands().map(|operand| (operand, is_positive))),
        }
    }
    found
}

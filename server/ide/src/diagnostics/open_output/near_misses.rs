//! The statements that come closest to deciding an open output, each marked at the part that fails.
//!
//! They are found by evaluating the rules on the example, so a spec of any size gets them.

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Node, OutputId, Rule, Signal, Spec, Standing, StatementId,
    Truth, UnaryOp,
};
use ltlskel_render::gap::Missing;
use ltlskel_render::values;
use ltlskel_render::words::{code, name};
use ltlskel_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::freedom::awaiting_patterns;
use crate::View;

const MAX_STATEMENTS: usize = 4;
/// The most failing parts that are marked in one statement.
const MAX_MARKS: usize = 2;
/// Evaluation takes a value for each step and subformula, so a longer example is not evaluated.
const MAX_STEPS: usize = 1000;
/// Each part of each rule takes a walk through its statement. Past so many nodes in all, the statement
/// is marked as a whole.
const MAX_WORK: usize = 200_000;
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
enum Closeness {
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
    let patterns = awaiting_patterns(view, spec, candidates);
    let closeness = |&id: &StatementId| {
        let formula = spec.statement(id).formula;
        let (rules, size) =
            (spec.formulas.rules(formula), spec.formulas.subformulas([formula]).len());
        let parts = |rule: &Rule| {
            rule.premises.len() + spec.formulas.operands_of(BinaryOp::Or, rule.effect).len()
        };
        if rules.len() * size > MAX_WORK || rules.iter().map(parts).sum::<usize>() * size > MAX_WORK
        {
            return Some((Closeness::Restricts, id));
        }
        let closest = rules.iter().filter_map(|rule| judge.closeness(id, rule)).min()?;
        Some((if patterns.contains(&id) { Closeness::Awaits } else { closest }, id))
    };
    let mut ranked = candidates
        .iter()
        .filter_map(closeness)
        .sorted_by_key(|it| (rank(&it.0), it.1))
        .collect_vec();
    let nearest = ranked.iter().map(|it| rank(&it.0)).find(|it| it.0 == 1);
    ranked.retain(|(closeness, _)| match (rank(closeness), nearest) {
        (own @ (1, _), Some(nearest)) => own == nearest,
        ((class, _), nearest) => class <= 2 || nearest.is_none(),
    });
    let ranked = ranked
        .into_iter()
        .unique_by(|it| view.map().statement(it.1).range)
        .take(MAX_STATEMENTS)
        .collect_vec();
    let failing = ranked.iter().filter(|it| matches!(it.0, Closeness::Fails { .. })).map(|it| it.1);
    let sibling = failing.max().or(guarantees.last().copied());
    NearMisses {
        places: ranked.iter().flat_map(|(it, id)| judge.marks(*id, it)).collect(),
        sibling,
    }
}

fn rank(closeness: &Closeness) -> (usize, usize) {
    match closeness {
        Closeness::Applies => (0, 0),
        Closeness::Fails { distance, .. } => (1, *distance),
        Closeness::Awaits => (2, 0),
        Closeness::Restricts => (3, 0),
        Closeness::StartsLater => (4, 0),
        Closeness::IsOver => (5, 0),
    }
}

impl Judge<'_> {
    /// `None` where the rule does not decide the outputs, and only reads their earlier values.
    fn closeness(&self, statement: StatementId, rule: &Rule) -> Option<Closeness> {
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
            return is_awaited.then_some(Closeness::Awaits);
        };
        let Some(step) = self.missing.step().checked_sub(delay_of_rule as usize) else {
            return Some(if in_effect.contains(&0) {
                Closeness::Restricts
            } else {
                Closeness::StartsLater
            });
        };
        if is_awaited {
            return Some(Closeness::Awaits);
        }
        if !rule.is_always && step > 0 {
            let lasts = formulas
                .subformulas([rule.effect])
                .into_iter()
                .any(|it| formulas.node(it).is_unbounded_future());
            return Some(if lasts { Closeness::Restricts } else { Closeness::IsOver });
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
                Closeness::Applies
            } else {
                Closeness::Restricts
            });
        }
        // A rule about another mode is further away than one about another event.
        let weight =
            |&part: &FormulaId| 1 + usize::from(!delays(formulas, part, outputs).is_empty());
        let distance =
            failing.iter().map(weight).sum::<usize>() + if is_direct { 0 } else { INDIRECT };
        Some(Closeness::Fails { distance, step, parts: failing })
    }

    /// The premises of `rule`, with the author's definitions where the statement has them. Conjuncts
    /// can also equal a definition by chance, and then have no place under its name.
    fn premises(&self, statement: StatementId, rule: &Rule) -> Vec<FormulaId> {
        let written = self.spec.premises_as_written(rule);
        let is_there = |it: &FormulaId| {
            let is_written = || self.view.map().place_in(statement, *it).is_some();
            rule.premises.contains(it) || (self.truths.contains_key(it) && is_written())
        };
        if written.iter().all(is_there) { written } else { rule.premises.clone() }
    }

    fn marks(&self, statement: StatementId, closeness: &Closeness) -> Vec<(TextRange, String)> {
        let whole = self.view.map().statement(statement).formula;
        let words = match closeness {
            Closeness::Fails { step, parts, .. } => {
                let mark = |&part: &FormulaId| {
                    let place = self.view.map().place_in(statement, part);
                    let why = self.reason(part, *step, place).map(|it| format!(": {it}"));
                    (place.unwrap_or(whole), format!("does not apply{}", why.unwrap_or_default()))
                };
                return parts.iter().map(mark).unique_by(|it| it.0).take(MAX_MARKS).collect();
            }
            Closeness::Applies => "applies, but leaves a choice",
            Closeness::Awaits => "does not say at which step",
            Closeness::Restricts => "leaves a choice",
            Closeness::StartsLater => "is about later steps only",
            Closeness::IsOver => "is about the start only",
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
                    let is_shown = variable.standing != Standing::Hidden;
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

//! Counters. `inc`, `dec` and `reset` each say what the next value is, and none has priority.

use ltlskel_model::{BinaryOp, FormulaId, Type};
use ltlskel_syntax::ast::title;
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;

use super::contract::{Player, Purpose};
use super::nodes::{body, children_of, declared_name};
use super::reader::{Reader, Scope};
use crate::eval::{Operand, Value};

/// A counter's value now and at the next step, and the ends of its range.
#[derive(Clone, Copy)]
struct Counter {
    now: Operand,
    next: Operand,
    min: i64,
    max: i64,
}

impl Counter {
    fn number(self, number: i64) -> Operand {
        Operand { value: Value::Number(number), ..self.now }
    }
}

/// What a rule says where its condition holds.
struct Effect {
    next_value: FormulaId,
    /// That the counter is at an end which the rule may not pass, so that no next value fits.
    is_stuck: Option<FormulaId>,
}

impl Effect {
    fn total(next_value: FormulaId) -> Effect {
        Effect { next_value, is_stuck: None }
    }
}

impl<'a> Reader<'a> {
    /// Each rule is a guarantee of its own. One more, at the counter's head, says that it otherwise
    /// keeps its value.
    pub(super) fn counter_rules(&mut self, node: View<'a>) -> Outcome<()> {
        let rules: Vec<View> = children_of(node, Kind::Field).collect();
        refuse_repeated(&rules)?;
        let method = |limit| {
            let rule = rules.iter().find(|&&it| title(it) == limit);
            rule.and_then(|&it| children_of(it, Kind::Keyword).nth(1)).map_or("false", View::text)
        };
        let name = declared_name(node).unwrap_or(node);
        let counter = self.counter(name)?;
        let mut untouched = Vec::new();
        for &rule in &rules {
            let effect = match title(rule) {
                "inc" => self.count_by(counter, 1, method("overflow"))?,
                "dec" => self.count_by(counter, -1, method("underflow"))?,
                "reset" => Effect::total(self.equal(counter.next, counter.number(counter.min))?),
                _ => continue,
            };
            let condition =
                self.formula(body(rule), &Scope::default(), Player::System, Modality::Transition)?;
            untouched.push(self.eval.store.formulas.negation(condition));
            self.add_rule(node, rule.range, condition, effect);
        }
        let (untouched, holds) =
            (self.eval.store.formulas.all(untouched), self.equal(counter.next, counter.now)?);
        let head =
            node.child(Kind::Declaration).unwrap_or(name).range.cover_offset(node.range.start());
        self.add_rule(node, head, untouched, Effect::total(holds));
        Ok(())
    }

    fn counter(&mut self, name: View<'a>) -> Outcome<Counter> {
        let now = self.eval.evaluate(name)?;
        let Some(&Type::Range { min, max }) = self.eval.type_of(now.value) else {
            return Err(self.eval.mismatch(now, "a counter").into());
        };
        Ok(Counter { now, next: Operand { value: self.eval.store.next(now)?, ..now }, min, max })
    }

    fn equal(&mut self, a: Operand, b: Operand) -> Outcome<FormulaId> {
        self.eval.store.compare(Kind::Equal, a, b)
    }

    /// The next value is `step` more. At the end of the range, `method` says what happens.
    fn count_by(&mut self, counter: Counter, step: i64, method: &str) -> Outcome<Effect> {
        let value = self.eval.calculate(Kind::Plus, counter.now, counter.number(step))?;
        let counted = self.equal(counter.next, Operand { value, ..counter.now })?;
        let (end, other_end) =
            if step > 0 { (counter.max, counter.min) } else { (counter.min, counter.max) };
        let at_end = self.equal(counter.now, counter.number(end))?;
        let after_end = match method {
            "keep" => end,
            "modulo" => other_end,
            _ => return Ok(Effect { next_value: counted, is_stuck: Some(at_end) }),
        };
        let goes_on = self.equal(counter.next, counter.number(after_end))?;
        let formulas = &mut self.eval.store.formulas;
        let overflows = formulas.binary(BinaryOp::And, at_end, goes_on);
        Ok(Effect::total(formulas.binary(BinaryOp::Or, counted, overflows)))
    }

    /// Not to pass an end is a demand, which the environment may be able to defeat. So in
    /// bookkeeping it is set apart from the counting.
    fn add_rule(&mut self, node: View<'a>, place: TextRange, condition: FormulaId, effect: Effect) {
        let (purpose, mut next_value) = (self.purpose_of_rules(node), effect.next_value);
        if let (Purpose::Bookkeeping, Some(is_stuck)) = (purpose, effect.is_stuck) {
            let formulas = &mut self.eval.store.formulas;
            next_value = formulas.binary(BinaryOp::Or, is_stuck, next_value);
            let has_room = formulas.negation(is_stuck);
            let demand = (Modality::Transition, formulas.implication(condition, has_room));
            self.add_guarantee_of(node, place, demand, Purpose::Requirement);
        }
        let rule = self.eval.store.formulas.implication(condition, next_value);
        self.add_guarantee_of(node, place, (Modality::Transition, rule), purpose);
    }
}

fn refuse_repeated(rules: &[View]) -> Outcome<()> {
    // There are five kinds of rules, so a repeat shows within the first six.
    for (at, &rule) in rules.iter().enumerate() {
        if let Some(first) = rules[..at].iter().find(|&&it| title(it) == title(rule)) {
            let message = format!("a counter can have only one `{}`", title(rule));
            let problem = Problem::new(Code::DuplicateName, rule.range, message);
            return Err(problem.related(first.range, "the first is here").into());
        }
    }
    Ok(())
}

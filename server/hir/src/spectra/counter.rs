//! Counters. `inc`, `dec` and `reset` each say what the next value is, and none has priority.

use ltlskel_model::{BinaryOp, FormulaId, Type};
use ltlskel_syntax::ast::title;
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;

use super::contract::Player;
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
                "reset" => self.equal(counter.next, counter.number(counter.min))?,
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
        self.add_rule(node, head, untouched, holds);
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
    fn count_by(&mut self, counter: Counter, step: i64, method: &str) -> Outcome<FormulaId> {
        let value = self.eval.calculate(Kind::Plus, counter.now, counter.number(step))?;
        let counted = self.equal(counter.next, Operand { value, ..counter.now })?;
        let (end, other_end) =
            if step > 0 { (counter.max, counter.min) } else { (counter.min, counter.max) };
        let after_end = match method {
            "keep" => end,
            "modulo" => other_end,
            _ => return Ok(counted),
        };
        let at_end = self.equal(counter.now, counter.number(end))?;
        let goes_on = self.equal(counter.next, counter.number(after_end))?;
        let formulas = &mut self.eval.store.formulas;
        let overflows = formulas.binary(BinaryOp::And, at_end, goes_on);
        Ok(formulas.binary(BinaryOp::Or, counted, overflows))
    }

    fn add_rule(
        &mut self,
        node: View<'a>,
        place: TextRange,
        condition: FormulaId,
        effect: FormulaId,
    ) {
        let rule = self.eval.store.formulas.implication(condition, effect);
        self.add_bookkeeping(node, place, (Modality::Transition, rule));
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

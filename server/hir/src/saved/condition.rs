//! Conditions: `! & | ( ) true false` over Boolean inputs, and comparisons of the others with values.

use ltlskel_model::{Condition, ConditionId, Type, ValueSet};
use ltlskel_syntax::{Code, Kind, Problem};

use super::builder::{Builder, Checked, invalid, unknown};
use super::values::comparison;
use super::words::Words;

/// How deep parentheses may nest. A [`Condition`] is a tree, and every pass over it recurses.
const MAX_NESTING: usize = 250;

impl Builder<'_> {
    pub(super) fn condition(&mut self, words: &mut Words) -> Checked<ConditionId> {
        let condition = self.disjunction(words, true, 0)?;
        Ok(self.intern(condition))
    }

    /// Each of these reads the condition under which its formula has `value`.
    fn disjunction(&self, words: &mut Words, value: bool, depth: usize) -> Checked<Condition> {
        let mut cases = Vec::new();
        loop {
            let mut factors = vec![self.literal(words, value, depth)?];
            while words.eat(Kind::And) {
                factors.push(self.literal(words, value, depth)?);
            }
            cases.push(if value { Condition::all(factors) } else { Condition::any(factors) });
            if !words.eat(Kind::Or) {
                return Ok(if value { Condition::any(cases) } else { Condition::all(cases) });
            }
        }
    }

    fn literal(&self, words: &mut Words, mut value: bool, depth: usize) -> Checked<Condition> {
        while words.eat(Kind::Not) {
            value = !value;
        }
        let start = words.range();
        if words.eat(Kind::LeftParen) {
            if depth == MAX_NESTING {
                let message = format!("parentheses nest deeper than {MAX_NESTING}");
                return Err(Problem::new(Code::Limit, start, message).into());
            }
            let inner = self.disjunction(words, value, depth + 1)?;
            let is_closed = words.eat(Kind::RightParen);
            return if is_closed { Ok(inner) } else { Err(words.expected("`&`, `|` or `)`")) };
        }
        for (word, constant) in [("true", true), ("false", false), ("1", true), ("0", false)] {
            if words.eat_word(word) {
                return Ok(Condition::Constant(constant == value));
            }
        }
        let (name, range) = words.signal("an input, `!`, `(`, `true` or `false`")?;
        let input = self.inputs.get(name.as_str()).ok_or_else(|| {
            let known = Vec::from_iter(self.spec.inputs.iter().map(|it| it.name.as_str()));
            invalid(range, unknown(&name, &known, "an input"))
        })?;
        let values = match self.spec.input(*input) {
            variable if variable.ty == Type::Boolean => ValueSet::from(true),
            variable => comparison(words, variable)?,
        };
        if values.is_empty() || values.is_all() {
            return Ok(Condition::Constant(values.is_all() == value));
        }
        Ok(Condition::Is(*input, if value { values } else { values.complement() }))
    }
}

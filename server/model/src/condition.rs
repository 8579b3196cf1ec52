//! Conditions on the inputs of one step.

use serde::{Deserialize, Serialize};

use crate::{InputId, Value, ValueSet, Variable};

/// A formula without negation, whose literals restrict one input each. The engine makes these as short as it can.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Condition {
    Constant(bool),
    /// The input has one of these values.
    Is(InputId, ValueSet),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    pub fn holds(&self, inputs: &[Value]) -> bool {
        match self {
            Condition::Constant(value) => *value,
            Condition::Is(input, values) => values.contains(inputs[input.index()]),
            Condition::All(parts) => parts.iter().all(|part| part.holds(inputs)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(inputs)),
        }
    }

    /// How many times an input is named.
    pub fn size(&self) -> usize {
        match self {
            Condition::Constant(_) => 0,
            Condition::Is(..) => 1,
            Condition::All(parts) | Condition::Any(parts) => parts.iter().map(Self::size).sum(),
        }
    }

    /// The inputs that it names, from left to right.
    pub fn inputs(&self) -> Vec<InputId> {
        match self {
            Condition::Constant(_) => Vec::new(),
            Condition::Is(input, _) => vec![*input],
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Self::inputs).collect()
            }
        }
    }

    pub fn negated(&self) -> Condition {
        let negate = |parts: &[Condition]| parts.iter().map(Self::negated).collect();
        match self {
            Condition::Constant(value) => Condition::Constant(!value),
            Condition::Is(input, values) => Condition::Is(*input, values.complement()),
            Condition::All(parts) => Condition::Any(negate(parts)),
            Condition::Any(parts) => Condition::All(negate(parts)),
        }
    }

    /// The condition with `replace(input, values)` in the place of each literal, simplified.
    pub fn substitute(&self, replace: &dyn Fn(InputId, &ValueSet) -> Condition) -> Condition {
        let each = |parts: &[Condition]| -> Vec<Condition> {
            parts.iter().map(|part| part.substitute(replace)).collect()
        };
        match self {
            Condition::Constant(_) => self.clone(),
            Condition::Is(input, values) => replace(*input, values),
            Condition::All(parts) => Condition::all(each(parts)),
            Condition::Any(parts) => Condition::any(each(parts)),
        }
    }

    /// The conjunction of `parts`, flattened, without constants.
    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        Self::join(true, parts)
    }

    /// The disjunction of `parts`, flattened, without constants.
    pub fn any(parts: impl IntoIterator<Item = Condition>) -> Condition {
        Self::join(false, parts)
    }

    fn join(conjunction: bool, parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Condition::Constant(value) if value == conjunction => {}
                Condition::Constant(_) => return part,
                Condition::All(inner) if conjunction => flat.extend(inner),
                Condition::Any(inner) if !conjunction => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        match flat.len() {
            0 => Condition::Constant(conjunction),
            1 => flat.swap_remove(0),
            _ if conjunction => Condition::All(flat),
            _ => Condition::Any(flat),
        }
    }

    /// The condition in `.ltl` syntax, such as `r1 & (!r2 | r3)`.
    pub fn show(&self, inputs: &[Variable]) -> String {
        self.show_with(["false", "true"], |input, values| inputs[input.index()].show_is(values))
    }

    /// The condition in a notation that has its own words for false and true, and for literals.
    pub fn show_with(
        &self,
        constants: [&str; 2],
        literal: impl Fn(InputId, &ValueSet) -> String,
    ) -> String {
        let mut text = String::new();
        self.for_each_token(&mut |token| match token {
            ConditionToken::Constant(value) => text += constants[usize::from(value)],
            ConditionToken::Literal(input, values) => text += &literal(input, values),
            ConditionToken::Operator(operator) => text.extend([operator, " "]),
            ConditionToken::Open => text.push('('),
            ConditionToken::Close => text.push(')'),
        });
        text
    }

    /// Visits the condition as it is written, from left to right. Every notation is built on this.
    pub fn for_each_token(&self, visit: &mut impl FnMut(ConditionToken)) {
        let (operands, operator) = match self {
            Condition::Constant(value) => return visit(ConditionToken::Constant(*value)),
            Condition::Is(input, values) => return visit(ConditionToken::Literal(*input, values)),
            Condition::All(operands) => (operands, " &"),
            Condition::Any(operands) => (operands, " |"),
        };
        for (index, operand) in operands.iter().enumerate() {
            if index > 0 {
                visit(ConditionToken::Operator(operator));
            }
            if matches!(operand, Condition::All(_) | Condition::Any(_)) {
                visit(ConditionToken::Open);
                operand.for_each_token(visit);
                visit(ConditionToken::Close);
            } else {
                operand.for_each_token(visit);
            }
        }
    }
}

/// One piece of a written condition.
#[derive(Clone, Copy, Debug)]
pub enum ConditionToken<'a> {
    Constant(bool),
    Literal(InputId, &'a ValueSet),
    /// `&` or `|`, with the space before it. A line may break after it.
    Operator(&'static str),
    Open,
    Close,
}

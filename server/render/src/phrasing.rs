//! A condition on the inputs, rewritten with the author's definitions.
//!
//! A condition C that depends on the inputs of a definition P only through P is `P & C1 | !P & C0`,
//! where C1 and C0 are its cofactors for some inputs on which P is true and false. This is Ashenhurst's
//! simple disjoint decomposition ("The Decomposition of Switching Functions", 1957). A SAT solver
//! confirms each rewriting.

use itertools::Itertools;
use ltlskel_model::{
    BinaryOp, Condition, Formula, FormulaId, Formulas, Node, Signal, Spec, Type, UnaryOp, Value,
    ValueSet,
};
use ltlskel_syntax::{print_apart, print_condition};

use crate::sat::satisfy;

/// A condition with more literals is not rewritten, and a definition with more nodes is not used.
const MAX_SIZE: usize = 200;
/// A picture has many conditions, and each definition takes a few calls of the solver for each.
const MAX_DEFINITIONS: usize = 16;

/// `condition` as a message has it, with definitions wherever they make it shorter.
pub(crate) fn in_phrases(spec: &Spec, condition: &Condition) -> String {
    let definitions =
        if condition.size() <= MAX_SIZE { definitions(spec, condition) } else { Vec::new() };
    if definitions.is_empty() {
        return print_condition(spec, condition);
    }
    let mut phrasing = Phrasing { spec, definitions, formulas: Formulas::default() };
    let root = phrasing.rewrite(condition);
    print_apart(spec, &Formula::new(&phrasing.formulas, root))
}

/// The definitions that read several inputs, all of which `condition` names.
fn definitions(spec: &Spec, condition: &Condition) -> Vec<(FormulaId, Condition)> {
    let named = condition.inputs();
    let usable = spec.phrases.iter().filter_map(|phrase| {
        let is_small = spec.formulas.subformulas([phrase.formula]).len() <= MAX_SIZE;
        let mut visits = 0;
        let meaning =
            is_small.then(|| as_condition(spec, phrase.formula, &mut visits)).flatten()?;
        let is_usable = meaning.size() > 1 && meaning.inputs().iter().all(|it| named.contains(it));
        is_usable.then_some((phrase.formula, meaning))
    });
    usable.take(MAX_DEFINITIONS).collect()
}

/// `None` where `formula` reads more than the present inputs, has arithmetic, or is large as a tree.
fn as_condition(spec: &Spec, formula: FormulaId, visits: &mut usize) -> Option<Condition> {
    *visits += 1;
    if *visits > MAX_SIZE {
        return None;
    }
    let mut of = |operand| as_condition(spec, operand, visits);
    Some(match spec.formulas.node(formula) {
        Node::Constant(value) => Condition::Constant(value),
        Node::Signal(Signal::Input(input)) => Condition::Is(input, true.into()),
        Node::Within(Signal::Input(input), low, high) => {
            Condition::Is(input, ValueSet::new([(low, high)], spec.input(input).ty.last()))
        }
        Node::Unary(UnaryOp::Not, a) => of(a)?.negated(),
        Node::Binary(BinaryOp::And, a, b) => Condition::all([of(a)?, of(b)?]),
        Node::Binary(BinaryOp::Or, a, b) => Condition::any([of(a)?, of(b)?]),
        Node::Binary(BinaryOp::Implies, a, b) => Condition::any([of(a)?.negated(), of(b)?]),
        _ => return None,
    })
}

struct Phrasing<'a> {
    spec: &'a Spec,
    /// Each with its place among the formulas of the spec.
    definitions: Vec<(FormulaId, Condition)>,
    formulas: Formulas,
}

impl Phrasing<'_> {
    fn rewrite(&mut self, condition: &Condition) -> FormulaId {
        let decompositions = self
            .definitions
            .iter()
            .filter_map(|(formula, meaning)| Some((*formula, self.cofactors(condition, meaning)?)));
        // Beside a constant cofactor, the definition stands only once.
        let size = |[high, low]: &[Condition; 2]| {
            high.size() + low.size() + if high.size() * low.size() == 0 { 1 } else { 2 }
        };
        let best = decompositions.min_by_key(|it| size(&it.1));
        if let Some((definition, cofactors)) = best.filter(|it| size(&it.1) < condition.size()) {
            return self.by_cases(definition, &cofactors);
        }
        match condition {
            Condition::Constant(value) => self.formulas.constant(*value),
            &Condition::Is(input, ref values) => match self.spec.input(input).ty {
                Type::Boolean => {
                    self.formulas.literal(Signal::Input(input), values.contains(Value::TRUE))
                }
                _ => self.formulas.membership(Signal::Input(input), values),
            },
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.rewrite(part)).collect_vec();
                self.formulas.junction(matches!(condition, Condition::All(_)), &parts)
            }
        }
    }

    /// What `condition` comes to where `definition` is true, and where it is false, if that is all that
    /// it asks of the definition's inputs.
    fn cofactors(&self, condition: &Condition, definition: &Condition) -> Option<[Condition; 2]> {
        let (inputs, own, named) = (&self.spec.inputs, definition.inputs(), condition.inputs());
        if !own.iter().all(|it| named.contains(it)) {
            return None;
        }
        let cofactor = |side: &Condition| {
            let example = satisfy(&[side], inputs)?;
            let rest = condition.substitute(&|input, values| match own.contains(&input) {
                true => Condition::Constant(values.contains(example[input.index()])),
                false => Condition::Is(input, values.clone()),
            });
            let differs = satisfy(&[side, condition, &rest.negated()], inputs)
                .or_else(|| satisfy(&[side, &condition.negated(), &rest], inputs));
            differs.is_none().then_some(rest)
        };
        Some([cofactor(definition)?, cofactor(&definition.negated())?])
    }

    fn by_cases(&mut self, definition: FormulaId, [high, low]: &[Condition; 2]) -> FormulaId {
        let holds = self.formulas.import(&self.spec.formulas, definition, |signal| signal);
        let fails = self.formulas.unary(UnaryOp::Not, holds);
        let case = |this: &mut Self, side, own: &Condition, other: &Condition| {
            let rest = this.rewrite(own);
            // `P | !P & C` is `P | C`.
            let is_implied = *other == Condition::Constant(true);
            if is_implied { rest } else { this.formulas.junction(true, &[side, rest]) }
        };
        let cases = [case(self, holds, high, low), case(self, fails, low, high)];
        self.formulas.junction(false, &cases)
    }
}

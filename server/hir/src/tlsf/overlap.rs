//! Finds calls in which two guards hold and give different values.
//!
//! Here the first such case applies. syfco evaluates all of them, and takes the least value in an
//! order of its own.

use ltlskel_syntax::ast::{is_otherwise, operands};
use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::{Code, Problem};

use super::expressions::Tlsf;
use crate::eval::{Choice, Evaluator, Value};

impl<'a> Evaluator<'a, Tlsf> {
    /// One warning for each definition whose cases overlap. The spec is left as it was.
    pub(super) fn overlaps(&mut self) -> Vec<Problem> {
        let choices = std::mem::take(&mut self.choices);
        if choices.is_empty() {
            return Vec::new();
        }
        let saved =
            (self.store.formulas.clone(), self.signals.clone(), self.store.warnings.clone());
        let (mut warned, mut warnings) = (Vec::new(), Vec::new());
        for choice in &choices {
            let name = choice.function.name.text();
            if !warned.contains(&name)
                && let Some(warning) = self.overlap(choice)
            {
                warned.push(name);
                warnings.push(warning);
            }
        }
        (self.store.formulas, self.signals, self.store.warnings) = saved;
        warnings
    }

    fn overlap(&mut self, choice: &Choice<'a>) -> Option<Problem> {
        let cases = &choice.function.cases[choice.case..];
        for &later in cases[1..].iter().filter(|&&it| !is_otherwise(it)) {
            let Some(other) = self.value_of(choice, later) else { continue };
            let differs = match (self.value_of(choice, cases[0])?, other) {
                (Value::Number(ours), Value::Number(other)) => other < ours,
                (ours, other) => ours != other,
            };
            if differs {
                let message = format!(
                    "two cases of `{}` hold in one call and give different values; the first \
                     applies here, but syfco may take the other, so make the guards exclusive",
                    excerpt(choice.function.name.text())
                );
                let [first, second] = [cases[0], later].map(|it| operands(it).next().unwrap_or(it));
                let problem = Problem::new(Code::NonstandardTlsf, second.range, message);
                return Some(problem.related(first.range, "this guard holds too"));
            }
        }
        None
    }
}

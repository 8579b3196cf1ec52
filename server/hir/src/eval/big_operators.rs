//! Quantifiers, and big operators such as `&&[0 <= i < n]`, as one nested loop for each variable.

use ltlskel_syntax::ast::{Binder, binders, operands, sign};
use ltlskel_syntax::problem::Outcome;
use ltlskel_syntax::tree::{Kind, View};

use super::machine::{Evaluator, Language, Loop, Task, decided};
use super::value::{Operand, Sort, Value};

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    /// Goes on to the variable of a big operator at `position`, or after the last to its body.
    pub(super) fn next_variable(&mut self, node: View<'a>, position: usize) -> Outcome<()> {
        let weight = node.weight() + node.child(Kind::Bound).map_or(0, View::weight);
        self.store.spend(weight, node.range)?;
        match binders(node).nth(position).transpose()? {
            Some(Binder { domain, node: variable, .. }) => {
                self.store.spend(variable.children().map(View::weight).sum(), variable.range)?;
                let then = Task::Bind(node, position, self.values.len());
                self.after(domain.into_iter(), then);
            }
            None => self.tasks.extend(operands(node).map(Task::Evaluate)),
        }
        Ok(())
    }

    pub(super) fn bind(&mut self, node: View<'a>, position: usize, base: usize) -> Outcome<()> {
        let binder = binders(node).nth(position).expect("its domain has been evaluated")?;
        let bound = binder.node;
        let domain = match self.values.split_off(base)[..] {
            [low, high] => {
                let excludes = |it: View| i128::from(sign(it) == Kind::Less);
                let first = i128::from(low.number()?) + operands(bound).next().map_or(0, excludes);
                self.store.numbers(
                    [first, 1, i128::from(high.number()?) - excludes(bound)],
                    bound.range,
                )?
            }
            [set] => L::values_in(self, set)?,
            _ => Vec::new(),
        };
        let (variable, rest) = (binder.name.text(), domain.into_iter());
        self.locals.push((variable, Value::Number(0)));
        self.loops += 1;
        self.repeat(Box::new(Loop { node, position, variable, rest, base }))
    }

    pub(super) fn repeat(&mut self, mut state: Box<Loop<'a>>) -> Outcome<()> {
        let Loop { node, position, variable, base, .. } = *state;
        self.locals.pop();
        let last = self.values[base..].last();
        let is_decided =
            self.guards > 0 && last.is_some_and(|it| decided(sign(node), it.value).is_some());
        if let Some(value) = state.rest.next().filter(|_| !is_decided) {
            self.locals.push((variable, value));
            self.tasks.push(Task::Repeat(state));
            return self.next_variable(node, position + 1);
        }
        self.loops -= 1;
        let (kind, mut parts) = (sign(node), self.values.split_off(base).into_iter());
        let value = match parts.next() {
            None => self.store.neutral(kind, node.range)?,
            Some(first) => {
                first.expect(Sort::of_result(kind))?;
                parts.try_fold(first.value, |value, part| {
                    self.store.binary(kind, Operand { value, ..first }, part)
                })?
            }
        };
        self.give(value, node.range);
        Ok(())
    }
}

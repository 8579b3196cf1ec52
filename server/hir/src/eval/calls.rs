//! Calls of definitions, whose first case with a true guard gives the value.

use std::rc::Rc;

use ltlskel_syntax::Code;
use ltlskel_syntax::ast::{is_otherwise, matched, operands};
use ltlskel_syntax::limits::MAX_DEPTH;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::View;
use rowan::TextRange;

use super::machine::{Choice, Evaluator, Function, Global, Language, Task};
use super::pattern;
use super::value::{Operand, Value};

/// How many different calls are kept as [`Choice`]s, since each is evaluated again.
const MAX_CHOICES: usize = 200;

/// The error for a `call` of `name` with too many or too few arguments.
pub(crate) fn wrong_count<T>(
    name: View,
    wanted: usize,
    given: usize,
    call: TextRange,
) -> Outcome<T> {
    let noun = if wanted == 1 { "argument" } else { "arguments" };
    let message = format!("`{}` takes {wanted} {noun}, not {given}", excerpt(name.text()));
    fail(Code::Evaluation, call, message)
}

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    pub(super) fn call_by_name(&mut self, node: View<'a>, base: usize) -> Outcome<()> {
        let name = operands(node).next().unwrap_or(node);
        match self.global(name)? {
            Global::Function(function) => self.call(function, base, node.range),
            Global::Known(Value::Invalid) => {
                self.values.truncate(base);
                self.give(Value::Invalid, node.range);
                Ok(())
            }
            _ if self.values.len() == base => self.name(name),
            _ => fail(
                Code::Evaluation,
                name.range,
                format!("`{}` is not a function", excerpt(name.text())),
            ),
        }
    }

    /// Calls `function` with the values from `base` on.
    pub(super) fn call(
        &mut self,
        function: Rc<Function<'a>>,
        base: usize,
        call: TextRange,
    ) -> Outcome<()> {
        let (wanted, given) = (function.arguments.len(), self.values.len() - base);
        if wanted != given {
            return wrong_count(function.name, wanted, given, call);
        }
        if self.calls == MAX_DEPTH {
            let message = format!(
                "`{}` is called deeper than the limit of {MAX_DEPTH} levels; does its recursion end?",
                excerpt(function.name.text())
            );
            return fail(Code::Limit, call, message);
        }
        self.tasks.push(Task::Return(self.frame, call, (wanted == 0).then_some(function.name)));
        (self.frame, self.calls) = (self.locals.len(), self.calls + 1);
        let arguments = function.arguments.iter().zip(self.values.drain(base..));
        self.locals.extend(arguments.map(|(&name, operand)| (name, operand.value)));
        self.try_case(function, 0, call)
    }

    fn try_case(
        &mut self,
        function: Rc<Function<'a>>,
        index: usize,
        call: TextRange,
    ) -> Outcome<()> {
        let Some(&case) = function.cases.get(index) else {
            let message = format!("no case of `{}` applies here", excerpt(function.name.text()));
            return fail(Code::Evaluation, call, message);
        };
        self.store.spend(case.weight(), call)?;
        let mut parts = operands(case);
        match (parts.next(), parts.next()) {
            (Some(guard), Some(_)) => {
                let tested = matched(guard).map_or(guard, |it| it.0);
                self.guards += 1;
                self.tasks.extend([Task::Decide(function, index, call), Task::Evaluate(tested)]);
            }
            (body, _) => self.tasks.extend(body.map(Task::Evaluate)),
        }
        Ok(())
    }

    pub(super) fn decide(
        &mut self,
        function: Rc<Function<'a>>,
        index: usize,
        call: TextRange,
    ) -> Outcome<()> {
        self.guards -= 1;
        let (tested, mut parts) = (self.pop(), operands(function.cases[index]));
        let holds = match (parts.next().and_then(matched), tested.value) {
            (Some((_, shape)), _) => {
                let formula = self.store.formula(tested)?;
                let bound = pattern::bindings(&mut self.store, formula, shape)?;
                bound.map(|names| self.locals.extend(names)).is_some()
            }
            (None, Value::Truth(holds)) => holds,
            (None, _) => return tested.mismatch("a condition on numbers or sets"),
        };
        if !holds {
            return self.try_case(function, index + 1, call);
        }
        self.record_choice(&function, index);
        self.tasks.extend(parts.next().map(Task::Evaluate));
        Ok(())
    }

    /// Notes that the guard of `case` holds in the current call.
    fn record_choice(&mut self, function: &Rc<Function<'a>>, case: usize) {
        if self.choices.len() == MAX_CHOICES
            || function.cases.get(case + 1).is_none_or(|&next| is_otherwise(next))
        {
            return;
        }
        let arguments = self.locals[self.frame..].iter().take(function.arguments.len());
        let arguments: Vec<_> = arguments.map(|it| it.1).collect();
        let is_same =
            |it: &Choice<'a>| Rc::ptr_eq(&it.function, function) && it.arguments == arguments;
        if !self.choices.iter().any(is_same) {
            self.choices.push(Choice { function: function.clone(), case, arguments });
        }
    }

    /// The value that `case` alone gives for the arguments of `choice`, if its guard holds.
    pub(crate) fn value_of(&mut self, choice: &Choice<'a>, case: View<'a>) -> Option<Value> {
        let Function { name, arguments, .. } = &*choice.function;
        let alone = Function { name: *name, arguments: arguments.clone(), cases: vec![case] };
        self.reset();
        let range = case.range;
        self.values.extend(choice.arguments.iter().map(|&value| Operand { value, range }));
        self.call(Rc::new(alone), 0, range).ok()?;
        Some(self.run().ok()?.value)
    }

    pub(super) fn leave_call(&mut self, frame: usize, call: TextRange, constant: Option<View<'a>>) {
        let value = self.pop().value;
        self.locals.truncate(self.frame);
        (self.frame, self.calls) = (frame, self.calls - 1);
        if let Some(entry) =
            constant.and_then(|name| self.globals.get_mut(&self.language.key(name)))
        {
            entry.1 = Global::Known(value);
        }
        if let Some(name) = constant {
            // Spectra calls a predicate without parameters as `p()`.
            let call = if call.len() > name.range.len() { "()" } else { "" };
            self.note_phrase(name, call, value);
        }
        self.give(value, call);
    }
}

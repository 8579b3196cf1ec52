//! Enters definitions, enumerations, signals and buses into the table of global names.

use std::rc::Rc;

use ltlskel_model::{FormulaId, Signal};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::{is_otherwise, operands};
use ltlskel_syntax::limits::MAX_SIGNALS;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};

use super::expressions::Tlsf;
use super::values::{DeclaredBus, Enumeration};
use crate::eval::{Bus, Evaluator, Function, Global, Value};
use crate::signals::Direction;

impl<'a> Evaluator<'a, Tlsf> {
    /// Adds a definition or parameter, with `given` in place of its own value.
    pub(super) fn define(&mut self, node: View<'a>, given: Option<i64>) -> Outcome<()> {
        let mut names = node.children().filter(|it| it.kind() == Kind::Name);
        let Some(name) = names.next() else { return Ok(()) };
        let arguments = names.map(View::text).collect();
        let mut cases: Vec<_> = node.children().filter(|it| it.kind() == Kind::Case).collect();
        // Wherever it is written, `otherwise` holds only if no other guard does.
        cases.sort_by_key(|&case| is_otherwise(case));
        let function = Global::Function(Rc::new(Function { name, arguments, cases }));
        self.add_global(name, given.map_or(function, |it| Global::Known(Value::Number(it))))
    }

    pub(super) fn define_enumeration(&mut self, node: View<'a>, text: &'a str) -> Outcome<()> {
        let (first, mut width) = (self.store.cases.len(), None);
        for case in node.children().filter(|it| it.kind() == Kind::Case) {
            let mut patterns = Vec::new();
            for bits in case.children().filter(|it| it.kind() == Kind::Bits) {
                let pattern = &text[bits.range];
                let width = *width.get_or_insert(pattern.len());
                if pattern.len() != width || !pattern.bytes().all(|it| b"01*".contains(&it)) {
                    let message = format!("expected {width} bits, each `0`, `1` or `*`");
                    return fail(Code::Syntax, bits.range, message);
                }
                patterns.push(pattern);
            }
            let value = Global::Known(Value::Case(self.store.cases.len()));
            self.store.cases.push(patterns.into());
            self.language.case_names.push(case.child(Kind::Name).map_or("", View::text).to_owned());
            case.child(Kind::Name).map_or(Ok(()), |name| self.add_global(name, value))?;
        }
        let values = Global::Enumeration(first..self.store.cases.len());
        node.child(Kind::Name).map_or(Ok(()), |name| self.add_global(name, values))
    }

    /// Declares a signal or bus. For a bus of an enumeration, gives the formula that it always
    /// holds one of the values.
    pub(super) fn declare(
        &mut self,
        node: View<'a>,
        direction: Direction,
    ) -> Outcome<Option<FormulaId>> {
        let mut parts = operands(node);
        match (parts.next(), parts.next()) {
            (Some(name), None) => {
                let signal = self.signals.declare(name.text(), direction, name.range)?;
                self.add_global(name, Global::Signal(signal))?;
            }
            (Some(name), Some(bound)) if node.child(Kind::LeftBracket).is_some() => {
                let (first, width) = match parts.next() {
                    Some(last) => self.bus_range(bound, last)?,
                    None => (0, self.natural(bound, "the size of a bus")?),
                };
                self.declare_bus(name, first, width, direction)?;
            }
            (Some(kind), Some(name)) => return self.declare_typed(kind, name, direction).map(Some),
            (None, _) => {}
        }
        Ok(None)
    }

    fn natural(&mut self, node: View<'a>, what: &str) -> Outcome<usize> {
        usize::try_from(self.evaluate(node)?.number()?)
            .or_else(|_| fail(Code::Evaluation, node.range, format!("{what} cannot be negative")))
    }

    /// The first index and the width of `name[first..last]`.
    fn bus_range(&mut self, first: View<'a>, last: View<'a>) -> Outcome<(usize, usize)> {
        let range = first.range.cover(last.range);
        let (first, last) = (self.natural(first, "an index")?, self.natural(last, "an index")?);
        if last < first {
            let message = format!("the range of a bus must rise, as `{last}..{first}` does");
            return fail(Code::Evaluation, range, message);
        }
        Ok((first, last - first + 1))
    }

    fn declare_typed(
        &mut self,
        kind: View,
        name: View<'a>,
        direction: Direction,
    ) -> Outcome<FormulaId> {
        let Some((_, Global::Enumeration(cases))) = self.globals.get(kind.text()).cloned() else {
            let word = excerpt(kind.text());
            let message = format!("`{word}` is not an enumeration; is a `;` missing after it?");
            return fail(Code::Syntax, kind.range, message);
        };
        let bus = self.declare_bus(name, 0, self.store.cases[cases.start][0].len(), direction)?;
        self.store.buses[bus].cases = cases.clone();
        let named = |case: usize| {
            let patterns = self.store.cases[case].iter().map(|it| it.to_string()).collect();
            (self.language.case_names[case].clone(), patterns)
        };
        let enumeration =
            Enumeration { name: kind.text().to_owned(), cases: cases.clone().map(named).collect() };
        self.language.buses[bus].enumeration = Some(enumeration);
        let bits = self.store.buses[bus].bits.clone();
        let values = cases.map(|case| self.store.has_value(&bits, case, name.range));
        let values = values.collect::<Outcome<Vec<_>>>()?;
        Ok(self.store.formulas.any(values))
    }

    fn declare_bus(
        &mut self,
        name: View<'a>,
        first: usize,
        width: usize,
        direction: Direction,
    ) -> Outcome<usize> {
        if width > MAX_SIGNALS.saturating_sub(self.signals.len()) {
            let message = format!(
                "a bus of {width} bits takes the spec past the limit of {MAX_SIGNALS} signals"
            );
            return fail(Code::Limit, name.range, message);
        }
        self.store.spend(width * name.weight(), name.range)?;
        let mut bit =
            |i| self.signals.declare(&format!("{}_{i}", name.text()), direction, name.range);
        let bits: Rc<[Signal]> =
            (first..first + width).map(|i| Ok(bit(i)?)).collect::<Outcome<_>>()?;
        self.language.buses.push(DeclaredBus { bits: bits.clone(), first, enumeration: None });
        self.store.buses.push(Bus { bits, first: first as i64, cases: 0..0 });
        self.add_global(name, Global::Bus(self.store.buses.len() - 1))?;
        Ok(self.store.buses.len() - 1)
    }
}

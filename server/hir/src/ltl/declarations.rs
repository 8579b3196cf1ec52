//! Finds a file's signals: in its own statements, in the options, or in its `.part` file.

use ltlskel_syntax::ast::{is_expression, names_until, operands};
use ltlskel_syntax::problem::{Outcome, excerpt};
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Problem, Syntax};
use rowan::TextRange;

use super::definitions::{refuse_constant_name, refuse_operator_name};
use super::expressions::Ltl;
use crate::eval::{Evaluator, Global, TypeId, Value, range_type};
use crate::signals::Direction;
use crate::{Options, part};

/// What becomes of a name that is not declared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Others {
    /// It is an error.
    Undeclared,
    /// Only one of the two lists was given, and it belongs to the other.
    Are(Direction),
    /// Nothing is declared at all, which is one error however many names there are.
    Unknown,
}

pub(super) fn direction(statement: View) -> Option<Direction> {
    match statement.kind() {
        Kind::Inputs => Some(Direction::Input),
        Kind::Outputs => Some(Direction::Output),
        _ => None,
    }
}

/// The signals that a list declares: each is a name, or a `Declaration` that starts with one.
pub(super) fn declared_items(list: View<'_>) -> impl Iterator<Item = View<'_>> {
    list.children().filter(|it| matches!(it.kind(), Kind::Name | Kind::Quoted | Kind::Declaration))
}

impl<'a> Evaluator<'a, Ltl<'a>> {
    pub(super) fn declare_all(&mut self, statements: &[View<'a>], options: &Options) -> Others {
        let mut in_file = false;
        for &statement in statements {
            if let Some(direction) = direction(statement) {
                in_file = true;
                self.declare_list(statement, direction);
            }
        }
        let mut listed = [false; 2];
        if !options.lenient || !(in_file || options.part.is_some()) {
            listed = self.declare_given(options);
        }
        if in_file {
            return Others::Undeclared;
        }
        if let Some(text) = options.part.as_ref().filter(|_| listed == [false; 2]) {
            listed = part::declare(text, &mut self.signals, &mut self.language.problems);
        }
        match listed {
            [true, true] => Others::Undeclared,
            [true, false] => Others::Are(Direction::Output),
            [false, true] => Others::Are(Direction::Input),
            [false, false] => Others::Unknown,
        }
    }

    fn declare_list(&mut self, list: View<'a>, direction: Direction) {
        self.language.statement = list.range;
        for item in declared_items(list) {
            let name = item.children().next().unwrap_or(item);
            if let Err(problem) = self.declare_item(item, name, direction) {
                self.report(*problem);
            }
            // A name whose declaration has an error is still meant, and its uses are no further errors.
            if item.kind() == Kind::Declaration && self.signals.get(&unquote(name.text())).is_none()
            {
                let _repeated = self.add_global(name, Global::Known(Value::Invalid));
            }
        }
        // The same goes for names after a slip in the list.
        let is_word = |it: &View| {
            matches!(it.kind(), Kind::Name | Kind::Quoted)
                || Syntax::with_keyword(it.text()).is_some()
        };
        let skipped = list.child(Kind::Error).into_iter().flat_map(View::children);
        for name in skipped.filter(is_word) {
            if !self.knows(name) {
                let _repeated = self.signals.declare(&unquote(name.text()), direction, name.range);
            }
        }
    }

    fn declare_item(
        &mut self,
        item: View<'a>,
        name: View<'a>,
        direction: Direction,
    ) -> Outcome<()> {
        refuse_constant_name(name)?;
        let written_type =
            item.children().skip_while(|it| it.kind() != Kind::Colon).find(|&it| is_expression(it));
        let ty = match written_type {
            Some(node) => self.signal_type(node)?,
            None => item.child(Kind::Colon).is_none().then_some(self.language.boolean),
        };
        let size_nodes =
            operands(item).skip(1).filter(|it| written_type.is_none_or(|ty| ty.range != it.range));
        let sizes =
            size_nodes.map(|node| self.size(node)).collect::<Outcome<Option<Vec<usize>>>>()?;
        let (Some(ty), Some(sizes)) = (ty, sizes) else { return Ok(()) };
        if item.kind() == Kind::Declaration && written_type.is_none() && sizes.is_empty() {
            return Ok(());
        }
        let plain_name = unquote(name.text());
        if sizes.is_empty() {
            if let Some(&(first, _)) = self.globals.get(&plain_name) {
                let message = format!("`{}` is declared twice", excerpt(name.text()));
                return Err(Problem::new(Code::DuplicateName, name.range, message)
                    .related(first, "it is declared here too")
                    .into());
            }
            return self
                .declare_variable(&plain_name, sizes, (ty, direction), name.range)
                .map(drop);
        }
        refuse_operator_name(name, "[…]")?;
        self.add_name(name, Global::Known(Value::Invalid))?;
        let array = self.declare_variable(&plain_name, sizes, (ty, direction), name.range)?;
        self.redefine(name, array);
        Ok(())
    }

    /// `None` after an error that has been reported.
    fn size(&mut self, node: View<'a>) -> Outcome<Option<usize>> {
        let operand = self.value_of_expression(node);
        (operand.value != Value::Invalid).then(|| self.array_size(operand)).transpose()
    }

    /// `None` after an error that has been reported.
    fn signal_type(&mut self, node: View<'a>) -> Outcome<Option<TypeId>> {
        if node.kind() == Kind::Enumeration {
            let has_values = names_until(node, Kind::RightBrace).next().is_some();
            return has_values.then(|| self.enumeration(node, None)).transpose();
        }
        let operand = self.value_of_expression(node);
        let [low, high] = match operand.value {
            Value::Invalid => return Ok(None),
            Value::Type(ty) => return Ok(Some(ty)),
            Value::Range(id) => self.store.ranges[id],
            _ => {
                return Err(self
                    .mismatch(operand, "a type such as `0..7` or `{idle, busy}`")
                    .into());
            }
        };
        let ty = range_type(low, high, node.range)?;
        let name = (node.kind() != Kind::Range)
            .then(|| unquote(node.text()).into_owned())
            .filter(|it| !it.is_empty());
        Ok(Some(self.store.new_type(name, ty)))
    }

    fn declare_given(&mut self, options: &Options) -> [bool; 2] {
        let (signals, problems) = (&mut self.signals, &mut self.language.problems);
        [(&options.ins, Direction::Input), (&options.outs, Direction::Output)].map(
            |(list, wanted)| {
                for name in
                    list.iter().flatten().map(|it| unquote(it.trim())).filter(|it| !it.is_empty())
                {
                    let shown = excerpt(&name);
                    match signals.get(&name) {
                        None if name.len() > 1 && name.starts_with('/') && name.ends_with('/') => {
                            let message = format!(
                                "patterns such as `{shown}` are not supported: list the signals"
                            );
                            problems.push(Problem::new(
                                Code::InvalidOption,
                                TextRange::default(),
                                message,
                            ));
                        }
                        None if self.globals.contains_key(&name) => {}
                        None => drop(signals.add(&name, wanted)),
                        Some(signal) if Direction::of(signal) == wanted => {}
                        Some(signal) => {
                            let (is, given) = (Direction::of(signal).noun(), wanted.noun());
                            let message =
                                format!("`{shown}` is an {is}, but is also given as an {given}");
                            let range = signals.map.signal(signal).anchor();
                            problems.push(Problem::new(Code::InputAndOutput, range, message));
                        }
                    }
                }
                list.is_some()
            },
        )
    }
}

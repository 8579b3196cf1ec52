//! `param`, `type` and `define`, which may come in any order but may not be recursive.

use std::rc::Rc;

use ltlskel_syntax::ast::{names_until, operands};
use ltlskel_syntax::ltl::is_prefix_word;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::Ltl;
use crate::Options;
use crate::dependencies::{Dependencies, recursion};
use crate::eval::{Evaluator, Function, Global, TypeId, Value, enumeration_values};
use crate::scopes::Resolver;

pub(super) struct Definition<'a> {
    node: View<'a>,
    name: View<'a>,
    has_arguments: bool,
    /// The names in its body that are not its own variables.
    free_names: Vec<View<'a>>,
}

pub(super) fn is_definition(statement: View) -> bool {
    matches!(statement.kind(), Kind::Parameter | Kind::TypeDefinition | Kind::Definition)
}

impl<'a> Evaluator<'a, Ltl<'a>> {
    /// Enters each definition into the table of globals, and gives those that are to be evaluated.
    pub(super) fn define_all(
        &mut self,
        statements: &[View<'a>],
        options: &Options,
    ) -> Vec<Definition<'a>> {
        let (mut definitions, mut parameters) = (Vec::new(), Vec::new());
        for &node in statements.iter().filter(|&&it| is_definition(it)) {
            let Some(name) = names_until(node, Kind::Equals).next() else { continue };
            if node.kind() == Kind::Parameter {
                parameters.push(unquote(name.text()));
            }
            match self.define(node, name, options) {
                Ok(definition) => definitions.extend(definition),
                Err(problem) => self.report(*problem),
            }
        }
        let parameters: Vec<&str> = parameters.iter().map(|it| &**it).collect();
        options.check_params(&parameters, &mut self.language.problems);
        self.refuse_recursion(&definitions);
        definitions
    }

    fn define(
        &mut self,
        node: View<'a>,
        name: View<'a>,
        options: &Options,
    ) -> Outcome<Option<Definition<'a>>> {
        // The name is known from here on, so an error in the rest is the only one.
        self.add_name(name, Global::Known(Value::Invalid))?;
        let Some(case) = node.child(Kind::Case) else { return Ok(None) };
        if let Some(enumeration) = case.child(Kind::Enumeration) {
            let ty = self.enumeration(enumeration, Some(name))?;
            self.redefine(name, Global::Known(Value::Type(ty)));
            return Ok(None);
        }
        if self.language.is_broken(node) || operands(case).next().is_none() {
            return Ok(None);
        }
        if let Some(given) =
            options.param(&unquote(name.text())).filter(|_| node.kind() == Kind::Parameter)
        {
            self.redefine(name, Global::Known(Value::Number(given)));
            return Ok(None);
        }
        let arguments: Vec<View> = names_until(node, Kind::Equals).skip(1).collect();
        let mut seen = FxHashSet::default();
        if let Some(twice) = arguments.iter().find(|it| !seen.insert(it.text())) {
            let message = format!("two arguments are named `{}`", excerpt(twice.text()));
            return fail(Code::DuplicateName, twice.range, message);
        }
        let has_arguments = !arguments.is_empty();
        if has_arguments {
            refuse_operator_name(name, "(…)")?;
        }
        let arguments = arguments.into_iter().map(View::text).collect();
        self.redefine(
            name,
            Global::Function(Rc::new(Function { name, arguments, cases: vec![case] })),
        );
        let mut resolver = Resolver::default();
        resolver.resolve(node, true);
        let free_names =
            resolver.unresolved.into_iter().filter(|it| it.range != name.range).collect();
        Ok(Some(Definition { node, name, has_arguments, free_names }))
    }

    /// Adds a global whose name no signal has.
    pub(super) fn add_name(&mut self, name: View<'a>, global: Global<'a>) -> Outcome<()> {
        refuse_constant_name(name)?;
        if let Some(signal) = self.signals.get(&unquote(name.text())) {
            let message = format!("`{}` is declared twice", excerpt(name.text()));
            let first = self.signals.map.signal(signal).anchor();
            return Err(Problem::new(Code::DuplicateName, name.range, message)
                .related(first, "first declared here")
                .into());
        }
        self.add_global(name, global)
    }

    pub(super) fn redefine(&mut self, name: View<'a>, global: Global<'a>) {
        self.globals.insert(unquote(name.text()), (name.range, global));
    }

    /// The type `{a, b}`. Its values become globals, which other enumerations may share.
    pub(super) fn enumeration(&mut self, node: View<'a>, name: Option<View>) -> Outcome<TypeId> {
        let (values, problems) = enumeration_values(node)?;
        problems.into_iter().for_each(|problem| self.report(problem));
        for &word in &values {
            let (member, is_new) = self.store.member_names.insert_full(unquote(word.text()).into());
            if is_new
                && let Err(problem) = self.add_name(word, Global::Known(Value::Member(member)))
            {
                self.report(*problem);
            }
        }
        Ok(self.store.new_enumeration(name, &values))
    }

    fn refuse_recursion(&mut self, definitions: &[Definition<'a>]) {
        let places: FxHashMap<_, usize> =
            definitions.iter().enumerate().map(|(at, it)| (unquote(it.name.text()), at)).collect();
        let used_by = |definition: &Definition| {
            let names = definition.free_names.iter();
            names.filter_map(|it| places.get(&unquote(it.text())).copied()).collect()
        };
        let uses: Vec<Vec<usize>> = definitions.iter().map(used_by).collect();
        for cycle in Dependencies::new(&uses).cycles {
            let names: Vec<View> = cycle.iter().map(|&it| definitions[it].name).collect();
            self.report(recursion(&names));
            for name in names {
                self.redefine(name, Global::Known(Value::Invalid));
            }
        }
    }

    /// Finds the errors of a definition, whether or not it is used. One with arguments gets its
    /// types from each call, so only its names can be checked here.
    pub(super) fn check_definition(&mut self, definition: &Definition<'a>) {
        self.language.statement = definition.node.range;
        if definition.has_arguments {
            for &name in &definition.free_names {
                if !self.knows(name) && name.text() != "count" {
                    self.value_of_expression(name);
                }
            }
            return;
        }
        let operand = self.value_of_expression(definition.name);
        let body = definition.node.child(Kind::Case).map_or(operand.range, |it| it.range);
        let fault = match (definition.node.kind(), operand.value) {
            (_, Value::Invalid) => None,
            (Kind::Parameter, Value::Number(_)) => return,
            (Kind::TypeDefinition, Value::Type(_) | Value::Range(_)) => return,
            (Kind::Parameter, _) => Some("a constant number"),
            (Kind::TypeDefinition, _) => Some("a type such as `0..7` or `{idle, busy}`"),
            _ => return,
        };
        if let Some(wanted) = fault {
            self.report(self.mismatch(crate::eval::Operand { range: body, ..operand }, wanted));
        }
        self.redefine(definition.name, Global::Known(Value::Invalid));
    }
}

pub(super) fn refuse_constant_name(name: View) -> Outcome<()> {
    let word @ ("true" | "false" | "TRUE" | "FALSE") = name.text() else { return Ok(()) };
    fail(Code::Syntax, name.range, format!("`{word}` is a constant; as a name, write `\"{word}\"`"))
}

/// Refuses a name such as `F`, which is an operator before `brackets`.
pub(super) fn refuse_operator_name(name: View, brackets: &str) -> Outcome<()> {
    if !is_prefix_word(name.text()) {
        return Ok(());
    }
    let word = excerpt(name.text());
    let message = format!(
        "`{word}{brackets}` is an operator; choose another name, or write `\"{word}\"` everywhere"
    );
    let quoted = TextEdit::replace(name.range, format!("\"{}\"", name.text()));
    Err(Problem::new(Code::Syntax, name.range, message)
        .fix(format!("Quote `{word}`"), vec![quoted])
        .into())
}

//! Enters the declarations of all files into the evaluator's table of globals.

use std::rc::Rc;

use ltlskel_syntax::problem::{Outcome, excerpt};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};

use super::expressions::Spectra;
use super::nodes::{children_of, declared_name, global_enumerations, parameter_names};
use crate::eval::{Evaluator, Function, Global, Language};

impl<'a> Evaluator<'a, Spectra<'a>> {
    /// Gives the declarations that count: all of the first file, and the others' definitions.
    pub(super) fn enter_declarations(&mut self, problems: &mut Vec<Problem>) -> Vec<View<'a>> {
        let files = self.language.files;
        let mut nodes = files.top_level(0);
        nodes.retain(|it| it.kind() != Kind::Error);
        for file in 1..files.len() {
            nodes.extend(self.definitions_of(file, problems));
        }
        self.warn_of_hidden_parameters(&nodes, problems);
        nodes.retain(|&node| {
            let problem = self.enter_name(node).err();
            let counts = problem.is_none();
            problems.extend(problem.map(|it| *it));
            counts
        });
        for &node in &nodes {
            problems.extend(self.enter_values(node).err().map(|it| *it));
        }
        nodes
    }

    fn definitions_of(&mut self, file: usize, problems: &mut Vec<Problem>) -> Vec<View<'a>> {
        let files = self.language.files;
        let (mut definitions, mut constraints) = (Vec::new(), Vec::new());
        for node in files.top_level(file) {
            match (node.kind(), declared_name(node)) {
                (Kind::Inputs | Kind::Outputs | Kind::Auxiliary, Some(name)) => {
                    self.language.imported_variables.insert(name.text(), file);
                }
                (Kind::Assumption | Kind::Guarantee, _) => constraints.push(node),
                (_, name) => definitions.extend(name.map(|_| node)),
            }
        }
        if let Some(first) = constraints.first() {
            let message = format!(
                "the assumptions and guarantees of `{}` have no effect: an import brings only definitions",
                excerpt(files.shown(file))
            );
            problems.push(Problem::new(Code::NoEffect, files.visible(first.range), message));
        }
        definitions
    }

    fn warn_of_hidden_parameters(&self, nodes: &[View<'a>], problems: &mut Vec<Problem>) {
        for parameter in nodes.iter().copied().flat_map(parameter_names) {
            let Some(definition) = self.language.namespaces.hiding_define(parameter) else {
                continue;
            };
            let message = format!(
                "as in Spectra, `{}` in this predicate is the `define` and not this parameter; rename one of them",
                excerpt(parameter.text())
            );
            let problem = Problem::new(Code::NonstandardSpectra, parameter.range, message);
            problems.push(problem.related(definition, "it is defined here"));
        }
    }

    fn enter_name(&mut self, node: View<'a>) -> Outcome<()> {
        let Some(name) = declared_name(node) else { return Ok(()) };
        let is_variable = matches!(node.kind(), Kind::Inputs | Kind::Outputs | Kind::Auxiliary);
        if let Some(&(first, _)) =
            self.globals.get(&self.language.key(name)).filter(|_| !is_variable)
        {
            let message = format!(
                "`{}` is declared twice; as in Spectra, the first counts",
                excerpt(name.text())
            );
            let problem = Problem::new(Code::NonstandardSpectra, name.range, message);
            return Err(problem.related(first, "first declared here").into());
        }
        if node.kind() == Kind::Pattern {
            self.language.patterns.insert(self.language.key(name));
        }
        let Some(case) = node.child(Kind::Case) else {
            // Variables get their signals later. The reader itself expands patterns and regexes.
            return self.add_global(name, Global::Valueless);
        };
        // No name is empty, so a parameter that a `define` hides is never found.
        let seen = |it: View<'a>| {
            if self.language.namespaces.hiding_define(it).is_some() { "" } else { it.text() }
        };
        let arguments = parameter_names(node).map(seen).collect();
        let function = Function { name, arguments, cases: vec![case] };
        self.add_global(name, Global::Function(Rc::new(function)))
    }

    fn enter_values(&mut self, node: View<'a>) -> Outcome<()> {
        let type_name = declared_name(node).filter(|_| node.kind() == Kind::TypeDefinition);
        for enumeration in global_enumerations(node) {
            for name in children_of(enumeration, Kind::Name) {
                let value = Global::Known(self.member(name));
                self.globals.entry(self.language.key(name)).or_insert((name.range, value));
            }
            self.enumeration(enumeration, type_name)?;
        }
        Ok(())
    }
}

//! From the declarations of a Spectra text to a spec.

use ltlskel_model::{Notation, Standing};
use ltlskel_syntax::ast::expressions;
use ltlskel_syntax::directive::directives;
use ltlskel_syntax::problem::{Outcome, excerpt};
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Dialect, Parse, Problem};

use super::contract::{Player, contract};
use super::files::Files;
use super::nodes::{body, declared_name};
use super::reader::{Reader, Scope};
use super::references::References;
use crate::allow::Allows;
use crate::assembly::Assembly;
use crate::eval::{Evaluator, Global, Language, Value};
use crate::signals::Direction;
use crate::{Options, Reading};

pub(crate) fn read(parse: &Parse, options: &Options) -> Reading {
    let mut problems = parse.syntax_errors();
    let (files, failed_imports) = Files::new(parse, &options.imports);
    let comments = directives(parse.text(), Dialect::Spectra);
    // A broken declaration or import may be why a name is missing.
    let is_incomplete = problems.has_errors() || !failed_imports.is_empty();
    options.refuse_ltl_options("Spectra", &mut problems);
    options.check_params(&[], &mut problems);
    if options.split_implication && !options.lenient {
        let message = "Spectra has its own assumptions, and no implication to split";
        problems.push(Problem::new(Code::InvalidOption, Default::default(), message));
    }

    let (mut eval, mut found) = (Evaluator::for_spectra(&files), Vec::new());
    let nodes = eval.enter_declarations(&mut found);
    let (references, name_errors) = References::new(nodes, &eval);
    // Spectra reads a text that needs nothing of a failed import, so that alone leaves it a spec.
    let (fatal, harmless) = match name_errors.is_empty() {
        true => (Vec::new(), failed_imports),
        false => (failed_imports, Vec::new()),
    };
    let mut reader = Reader::new(eval, references, problems);
    for problem in [fatal, found, name_errors].concat() {
        if !is_incomplete || problem.code != Code::UndeclaredSignal {
            reader.report(problem, None);
        }
    }
    let declarations: Vec<_> = reader.references.declarations().collect();
    reader.declare_variables(&declarations);
    let (mut allows, mut claims) = (Allows::default(), Vec::new());
    if !reader.problems.has_errors() {
        reader.read_constraints(&declarations);
        for comment in comments.iter().filter(|it| it.kind == Kind::Allow) {
            reader.attempt(comment.range, |reader| {
                reader.eval.allows_in(comment, parse.text(), &mut allows)
            });
        }
        claims = reader.claims(&comments);
    }
    let has_further_demands =
        reader.name_further_demands(&declarations) || reader.has_further_demands;

    let Reader { eval: Evaluator { store, mut signals, .. }, mut problems, constraints, .. } =
        reader;
    signals.map.subformulas.retain(|it| !files.is_imported(it.0));
    if !problems.has_errors() {
        signals.warn_of_unused(parse.text(), &mut problems);
    }
    for source in signals.map.inputs.iter_mut().chain(&mut signals.map.outputs) {
        source.notation = Notation::Spectra;
        source.uses.retain(|&it| !files.is_imported(it));
        source.declaration = source.declaration.map(|it| files.visible(it));
    }
    let mut formulas = store.formulas;
    let assembly =
        Assembly { allows, claims, has_further_demands, ..contract(&mut formulas, constraints) };
    let mut reading =
        assembly.finish(formulas, signals, options.timing.unwrap_or_default(), problems);
    reading.problems.extend(harmless);
    reading.problems.sort_by_key(|it| it.range.start());
    reading
}

impl<'a> Reader<'a> {
    /// The `sys` variables come first among the outputs.
    fn declare_variables(&mut self, declarations: &[(View<'a>, bool)]) {
        let had_errors = self.problems.has_errors();
        let (interface, others): (Vec<_>, Vec<_>) =
            declarations.iter().partition(|it| matches!(it.0.kind(), Kind::Inputs | Kind::Outputs));
        let is_variable = |it: &(View, bool)| {
            matches!(it.0.kind(), Kind::Auxiliary | Kind::Monitor | Kind::Counter)
        };
        for (node, is_reached) in
            interface.into_iter().chain(others.into_iter().filter(is_variable))
        {
            if !is_reached {
                self.leave_out(node);
            } else if had_errors {
                // The editor still needs the signals, and an error here would repeat an earlier one.
                let _repeated = self.declare_variable(node);
            } else {
                self.attempt(node.range, |reader| reader.declare_variable(node));
            }
        }
    }

    fn declare_variable(&mut self, node: View<'a>) -> Outcome<()> {
        let (Some(declaration), Some(name)) = (node.child(Kind::Declaration), declared_name(node))
        else {
            return Ok(());
        };
        let direction =
            if node.kind() == Kind::Inputs { Direction::Input } else { Direction::Output };
        let first = self.eval.signals.map.outputs.len();
        let variable = self.eval.declare(declaration, &unquote(name.text()), direction)?;
        self.eval.globals.insert(self.eval.language.key(name), (name.range, variable));
        if node.kind() != Kind::Outputs {
            self.mark_outputs(first, Standing::Auxiliary);
        }
        Ok(())
    }

    /// Notes a monitor or a counter that no constraint reaches.
    fn leave_out(&mut self, node: View<'a>) {
        let Some(name) = declared_name(node) else { return };
        // Only an `allow open` can still mention it, and that then allows nothing.
        self.eval
            .globals
            .insert(self.eval.language.key(name), (name.range, Global::Known(Value::Invalid)));
        if !self.problems.has_errors() && !self.eval.language.files.is_imported(name.range) {
            let message = format!(
                "`{}` has no effect, since no assumption or guarantee mentions it",
                excerpt(name.text())
            );
            self.problems.push(Problem::new(Code::NoEffect, name.range, message));
        }
    }

    fn read_constraints(&mut self, declarations: &[(View<'a>, bool)]) {
        for &(node, _) in declarations.iter().filter(|it| it.1) {
            match node.kind() {
                Kind::Assumption | Kind::Guarantee => {
                    self.attempt(node.range, |reader| reader.assumption_or_guarantee(node));
                }
                Kind::Monitor => self.entries_as_guarantees(node),
                Kind::Counter => {
                    self.entries_as_guarantees(node);
                    self.attempt(node.range, |reader| reader.counter_rules(node));
                }
                Kind::Weight | Kind::Existential => {
                    self.attempt(node.range, |reader| reader.check_conditions(node));
                }
                _ => {}
            }
        }
    }

    /// Evaluates the formulas of a weight or an existential guarantee, for their errors and mentions.
    fn check_conditions(&mut self, node: View<'a>) -> Outcome<()> {
        let steps = node.descendants().filter(|it| matches!(it.kind(), Kind::Case | Kind::Step));
        let listed = expressions(node).filter(|_| node.kind() == Kind::Existential);
        for root in steps.map(body).chain(listed) {
            self.formula(root, &Scope::default(), Player::System, Modality::Transition)?;
        }
        Ok(())
    }

    /// Warns once of weights and once of existential guarantees, and tells whether they can keep an
    /// implementation of the contract from being one of the text. Weights can only if one is negative.
    fn name_further_demands(&mut self, declarations: &[(View<'a>, bool)]) -> bool {
        let of_kind = |kind| declarations.iter().map(|it| it.0).filter(move |it| it.kind() == kind);
        let can_lose = of_kind(Kind::Weight).any(|it| it.child(Kind::Minus).is_some());
        let unknown = "outputs are judged without them, and the spec can be shown to be \
                       unrealizable, but not to be realizable";
        let weights = match can_lose {
            true => (Code::NotAnalysed, format!("weights are not analysed: {unknown}")),
            false => {
                (Code::NoEffect, "the weights have no effect, since none is negative".to_owned())
            }
        };
        let existential =
            (Code::NotAnalysed, format!("existential guarantees are not analysed: {unknown}"));
        let tests =
            (Code::NoEffect, "`regtest` is not run, and has no effect on the spec".to_owned());
        for (kind, (code, message)) in
            [(Kind::Weight, weights), (Kind::Existential, existential), (Kind::RegexTest, tests)]
        {
            let mut keywords = of_kind(kind).filter_map(|it| it.child(Kind::Keyword));
            let Some(first) = keywords.next() else { continue };
            let add =
                |problem: Problem, other: View| problem.related(other.range, "here is another");
            self.problems
                .push(keywords.take(8).fold(Problem::new(code, first.range, message), add));
        }
        can_lose || of_kind(Kind::Existential).next().is_some()
    }
}

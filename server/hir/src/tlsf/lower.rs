//! From the sections of a TLSF file to a spec.
//!
//! Runs satisfy every section. The contract is
//! `INITIALLY -> PRESET && (G REQUIRE && ASSUME -> G ASSERT && GUARANTEE)`, and under strict
//! semantics `G ASSERT` gives way to `ASSERT W !REQUIRE` beside `PRESET`.

use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Role, ScopeId, Statement, StatementId, UnaryOp,
};
use ltlskel_syntax::ast::{operands, sections, title};
use ltlskel_syntax::directive::directives;
use ltlskel_syntax::problem::{Outcome, Problems};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Dialect, Parse, Problem};
use rowan::TextRange;

use super::expressions::Tlsf;
use super::info::Info;
use super::{lint, values};
use crate::allow::Allows;
use crate::assembly::Assembly;
use crate::eval::Evaluator;
use crate::signals::{Direction, Signals};
use crate::{Options, Reading, StatementSource};

#[derive(Clone, Copy, PartialEq, Eq)]
enum SectionKind {
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
}

fn section_kind(section: &str) -> Option<SectionKind> {
    Some(match section {
        "INITIALLY" => SectionKind::Initially,
        "PRESET" => SectionKind::Preset,
        "REQUIRE" | "REQUIREMENTS" => SectionKind::Require,
        "ASSERT" | "INVARIANTS" => SectionKind::Assert,
        "ASSUME" | "ASSUMPTIONS" => SectionKind::Assume,
        "GUARANTEE" | "GUARANTEES" => SectionKind::Guarantee,
        _ => return None,
    })
}

struct Reader<'a> {
    text: &'a str,
    eval: Evaluator<'a, Tlsf>,
    problems: Problems,
    /// Whether an earlier error may be why a name is missing.
    is_incomplete: bool,
    is_stopped: bool,
    info: Info,
    entries: Vec<(SectionKind, FormulaId, TextRange)>,
    allows: Allows,
}

pub(crate) fn read(parse: &Parse, options: &Options) -> Reading {
    let text = parse.text();
    let (top, problems) = (parse.top_level(), parse.syntax_errors());
    let (sections, comments) = (sections(&top), directives(text, Dialect::Tlsf));
    let mut reader = Reader {
        text,
        eval: Evaluator::new(Tlsf::default(), Signals::default()),
        is_incomplete: problems.has_errors(),
        is_stopped: false,
        problems,
        info: Info::default(),
        entries: Vec::new(),
        allows: Allows::default(),
    };
    reader.check_outline(&sections, options);
    for pass in [Reader::global, Reader::declaration, Reader::formula] {
        for (section, entry) in
            sections.iter().flat_map(|&it| it.children().map(move |entry| (it, entry)))
        {
            if !reader.is_stopped
                && let Err(problem) = pass(&mut reader, title(section), entry, options)
            {
                reader.report(*problem, entry.range);
            }
        }
        reader.is_incomplete = reader.problems.has_errors();
    }
    for comment in &comments {
        if reader.is_incomplete || reader.is_stopped {
            break;
        }
        if let Err(problem) = reader.eval.allows_in(comment, text, &mut reader.allows) {
            reader.report(*problem, comment.range);
        }
    }
    if !reader.problems.has_errors() {
        let warnings = [reader.eval.overlaps(), std::mem::take(&mut reader.eval.store.warnings)];
        warnings.into_iter().flatten().for_each(|it| reader.problems.push(it));
        lint::check(text, &top, &mut reader.problems);
    }
    let guarantees =
        sections.iter().filter(|&&it| section_kind(title(it)) == Some(SectionKind::Guarantee));
    let guarantees: Vec<_> = guarantees.map(|it| it.range).collect();
    reader.finish(options).with_implications(options, |rewrite| rewrite.as_tlsf(text, &guarantees))
}

impl<'a> Reader<'a> {
    fn report(&mut self, mut problem: Problem, entry: TextRange) {
        self.is_stopped = problem.code == Code::Limit || !self.problems.wants(problem.code);
        if !entry.contains_range(problem.range) {
            problem = problem.related(entry, "while expanding this");
        }
        if !(self.is_incomplete && problem.code == Code::UndeclaredSignal) {
            self.problems.push(problem);
        }
    }

    fn check_outline(&mut self, sections: &[View], options: &Options) {
        let named = |name| sections.iter().filter(move |&&it| title(it) == name);
        if self.is_incomplete {
            return;
        }
        if !sections.is_empty() && named("MAIN").next().is_none() {
            let message = "the file has no `MAIN` section";
            self.problems.push(Problem::new(Code::Syntax, TextRange::default(), message));
        }
        options.refuse_ltl_options("TLSF", &mut self.problems);
        let parameters = named("PARAMETERS").flat_map(|it| it.children());
        let known: Vec<_> =
            parameters.filter_map(|it| Some(it.child(Kind::Name)?.text())).collect();
        options.check_params(&known, &mut self.problems);
    }

    fn global(&mut self, section: &str, entry: View<'a>, options: &Options) -> Outcome<()> {
        match entry.kind() {
            Kind::Field if title(entry) == "SEMANTICS" => self.info.read_semantics(entry),
            Kind::Field if title(entry) == "TARGET" => {
                if let Some(warning) = self.info.read_target(entry) {
                    self.problems.push(warning);
                }
                Ok(())
            }
            Kind::Enumeration => self.eval.define_enumeration(entry, self.text),
            Kind::Definition => {
                let name =
                    entry.child(Kind::Name).filter(|_| section == "PARAMETERS").map(View::text);
                self.eval.define(entry, name.and_then(|name| options.param(name)))
            }
            _ => Ok(()),
        }
    }

    fn declaration(&mut self, section: &str, entry: View<'a>, _: &Options) -> Outcome<()> {
        let (direction, kind) = match (entry.kind(), section) {
            (Kind::Declaration, "INPUTS") => (Direction::Input, SectionKind::Require),
            (Kind::Declaration, _) => (Direction::Output, SectionKind::Assert),
            _ => return Ok(()),
        };
        if let Some(is_a_value) = self.eval.declare(entry, direction)? {
            self.entries.push((kind, is_a_value, entry.range));
        }
        // The map's subformulas must keep the order of the text, and sizes hold none worth showing.
        self.eval.signals.map.subformulas.clear();
        Ok(())
    }

    fn formula(&mut self, section: &str, entry: View<'a>, _: &Options) -> Outcome<()> {
        if let (Kind::Entry, Some(kind), Some(root)) =
            (entry.kind(), section_kind(section), operands(entry).next())
        {
            let operand = self.eval.evaluate(root)?;
            let formula = self.eval.store.formula(operand)?;
            self.entries.push((kind, formula, root.range));
        }
        Ok(())
    }

    fn finish(mut self, options: &Options) -> Reading {
        let timing = options.timing.or(self.info.timing).unwrap_or_default();
        if let Some(warning) = self.info.mismatch(timing) {
            self.problems.push(warning);
        }
        let mut formulas = self.eval.store.formulas;
        let mut assembly = contract(&mut formulas, &self.entries, self.info.is_strict);
        assembly.allows = self.allows;
        if !self.problems.has_errors() {
            self.eval.signals.warn_of_unused(self.text, &mut self.problems);
        }
        // TLSF's definitions speak of bits, which its buses with values no longer are.
        self.eval.signals.phrases.clear();
        let mut reading = assembly.finish(formulas, self.eval.signals, timing, self.problems);
        if options.tlsf_values {
            values::regroup(&mut reading, self.text, &self.eval.language.buses);
        }
        Reading { target: self.info.other_target(), ..reading }
    }
}

/// The statements and scopes that the entries of the sections stand for.
fn contract(
    formulas: &mut Formulas,
    entries: &[(SectionKind, FormulaId, TextRange)],
    is_strict: bool,
) -> Assembly {
    const ALL: ScopeId = ScopeId(0);
    const INITIAL: ScopeId = ScopeId(1);
    let (mut statements, mut scopes) = (Vec::new(), Vec::new());
    let of = |kinds: &'static [SectionKind]| {
        entries.iter().enumerate().filter(move |it| kinds.contains(&it.1.0))
    };
    let broken = (is_strict && of(&[SectionKind::Require]).next().is_some()).then(|| {
        let required = formulas.all(of(&[SectionKind::Require]).map(|it| it.1.1));
        formulas.unary(UnaryOp::Not, required)
    });
    for &(kind, written, range) in entries {
        let formula = match kind {
            SectionKind::Require | SectionKind::Assert => {
                formulas.unary(UnaryOp::Globally, written)
            }
            _ => written,
        };
        let role = match kind {
            SectionKind::Initially | SectionKind::Require | SectionKind::Assume => Role::Assumption,
            SectionKind::Preset => Role::Guarantee { scope: INITIAL, promise: formula },
            SectionKind::Assert if is_strict => {
                let until = |broken| formulas.binary(BinaryOp::WeakUntil, written, broken);
                Role::Guarantee { scope: INITIAL, promise: broken.map_or(formula, until) }
            }
            SectionKind::Assert | SectionKind::Guarantee => {
                Role::Guarantee { scope: ALL, promise: formula }
            }
        };
        let is_marked_initial = matches!(kind, SectionKind::Initially | SectionKind::Preset);
        let source = StatementSource { range, formula: range, name: None, is_marked_initial };
        statements.push((Statement { role, formula }, source));
    }
    let ids = |kinds| of(kinds).map(|it| StatementId::new(it.0)).collect();
    scopes.push(ids(&[SectionKind::Initially, SectionKind::Require, SectionKind::Assume]));
    if statements.iter().any(|it| matches!(it.0.role, Role::Guarantee { scope: INITIAL, .. })) {
        scopes.push(ids(&[SectionKind::Initially]));
    }
    let initial_scope = (scopes.len() > 1).then_some(INITIAL);
    let strict = if is_strict { ids(&[SectionKind::Assert]) } else { Vec::new() };
    Assembly { statements, scopes, initial_scope, strict, ..Assembly::default() }
}

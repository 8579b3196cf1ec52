//! From the statements of an `.ltl` file to a spec.

use std::borrow::Cow;

use ltlskel_model::{
    Allow, BinaryOp, FormulaId, Node, Role, ScopeId, Signal, Statement, StatementId, Timing,
    UnaryOp,
};
use ltlskel_syntax::ast::is_expression;
use ltlskel_syntax::limits::MAX_EXPANSION;
use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Parse, Problem, foreign};
use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::ambiguity::Disputes;
use super::expressions::Ltl;
use super::names::Names;
use super::{arithmetic, declarations, precedence};
use crate::assembly::Assembly;
use crate::eval::Evaluator;
use crate::{Options, Reading, StatementSource};

struct Reader<'a> {
    eval: Evaluator<'a, Ltl<'a>>,
    disputes: Disputes<'a>,
    /// Whether the user has chosen a table, after which other tools' readings are of no interest.
    has_table: bool,
    assembly: Assembly,
    labels: FxHashMap<Cow<'a, str>, TextRange>,
    timing: Option<(Timing, TextRange)>,
}

pub(crate) fn read(parse: &Parse, options: &Options) -> Reading {
    let text = parse.text();
    let (statements, mut problems) = (parse.top_level(), parse.syntax_errors());
    let (names, signals) = Names::new(text, &statements, options, &mut problems);
    let mut reader = Reader {
        eval: Evaluator::new(Ltl { text, names, problems }, signals),
        disputes: Disputes::new(text, &statements, options.syntax),
        has_table: options.syntax.is_some(),
        assembly: Assembly { scopes: vec![Vec::new()], ..Assembly::default() },
        labels: FxHashMap::default(),
        timing: None,
    };
    for statement in statements {
        match statement.kind() {
            Kind::Assumption | Kind::Guarantee => reader.statement(statement),
            Kind::Allow => reader.allow(statement),
            Kind::Timing => reader.timing(statement),
            Kind::Unit => reader.unit(statement),
            _ => {}
        }
    }
    let Reader { eval, disputes, assembly, timing, labels, .. } = reader;
    let Evaluator { language: Ltl { names, mut problems, .. }, store, mut signals, .. } = eval;
    if !problems.has_errors() {
        let other_format = if labels.is_empty() { None } else { foreign::warning(text) };
        if let Some(warning) = other_format.or_else(|| disputes.warning(&names, &signals)) {
            problems.push(warning);
        }
    }
    let timing = options.timing.or(timing.map(|it| it.0)).unwrap_or_default();
    names.finish(&mut signals, &mut problems);
    assembly
        .finish(store.formulas, signals, timing, problems)
        .with_implications(options, |rewrite| rewrite.as_ltl(text))
}

impl<'a> Reader<'a> {
    fn report(&mut self, problem: Problem) {
        self.eval.language.problems.push(problem);
    }

    fn formula(&mut self, root: View<'a>) -> FormulaId {
        let outcome = self.eval.evaluate(root).and_then(|it| self.eval.store.formula(it));
        let Ltl { text, problems, .. } = &mut self.eval.language;
        arithmetic::check(text, root, problems);
        if !self.has_table && !self.disputes.record(root) {
            precedence::hint(text, root, problems);
        }
        outcome.unwrap_or_else(|problem| {
            self.report(*problem);
            self.eval.store.formulas.constant(true)
        })
    }

    fn statement(&mut self, node: View<'a>) {
        let name = node.child(Kind::Label).and_then(|it| self.label(it));
        let Some(root) = node.children().find(is_formula) else { return };
        // A lone word before a syntax error is as likely a misspelt keyword as a signal.
        if root.kind() == Kind::Name && node.child(Kind::Error).is_some() {
            return;
        }
        let formula = self.formula(root);
        let scope = self.assembly.scopes.len() - 1;
        let role = if node.kind() == Kind::Assumption {
            self.assembly.scopes[scope].push(StatementId::new(self.assembly.statements.len()));
            Role::Assumption
        } else {
            Role::Guarantee { scope: ScopeId::new(scope), promise: formula }
        };
        let range = TextRange::new(node.range.start(), root.range.end());
        let source = StatementSource { range, formula: root.range, name };
        self.assembly.statements.push((Statement { role, formula }, source));
    }

    /// Starts a scope, in which the assumptions from before the first unit hold too.
    fn unit(&mut self, node: View) {
        let scopes = &mut self.assembly.scopes;
        if scopes.len() * scopes[0].len() <= MAX_EXPANSION {
            scopes.push(scopes[0].clone());
        } else if !self.eval.language.problems.has_errors() {
            let message = format!(
                "the units repeat more than the limit of {MAX_EXPANSION} common assumptions"
            );
            self.report(Problem::new(Code::Limit, node.range, message));
        }
    }

    fn label(&mut self, label: View<'a>) -> Option<String> {
        let token = label.children().next()?;
        let name = unquote(token.text());
        let first = *self.labels.entry(name.clone()).or_insert(token.range);
        if first != token.range {
            let message = format!("two statements are named `{}`", excerpt(&name));
            let problem = Problem::new(Code::DuplicateName, token.range, message);
            self.report(problem.related(first, "the first is here"));
        }
        Some(name.into_owned())
    }

    fn timing(&mut self, node: View) {
        let timing = node.children().find_map(|it| match (it.kind(), it.text()) {
            (Kind::Keyword, "mealy") => Some((Timing::Mealy, it.range)),
            (Kind::Keyword, "moore") => Some((Timing::Moore, it.range)),
            _ => None,
        });
        let Some((timing, range)) = timing else { return };
        let (first, first_range) = *self.timing.get_or_insert((timing, range));
        if first != timing {
            let message = format!("the timing is already `{}`", first.name());
            let problem = Problem::new(Code::DuplicateName, range, message);
            self.report(problem.related(first_range, "it is set here"));
        }
    }

    fn allow(&mut self, node: View<'a>) {
        let is_when = |it: &View| it.kind() == Kind::Keyword && it.text() == "when";
        let condition = node.children().skip_while(|it| !is_when(it)).find(is_formula);
        let when = condition.map(|root| self.condition(root));
        let end = node.children().filter(is_formula).last().unwrap_or(node).range.end();
        let listed = |it: &View| condition.is_none_or(|root| root.range != it.range);
        for name in declarations::names(node).filter(listed) {
            let Ltl { names, problems, .. } = &mut self.eval.language;
            match names.resolve(name, &mut self.eval.signals, problems) {
                Some(("", Node::Signal(Signal::Output(output)))) => {
                    let range = TextRange::new(node.range.start(), end);
                    self.assembly.allows.push((Allow { output, when }, range));
                }
                Some(_) => {
                    let name_text = excerpt(name.text());
                    let message = format!("`{name_text}` is not an output, so it cannot be open");
                    problems.push(Problem::new(Code::InvalidAllow, name.range, message));
                }
                None => {}
            }
        }
    }

    /// Lowers the condition of an `allow`, which may speak only of present and past inputs.
    fn condition(&mut self, root: View<'a>) -> FormulaId {
        let first_place = self.eval.signals.map.subformulas.len();
        let condition = self.formula(root);
        let (formulas, map) = (&self.eval.store.formulas, &self.eval.signals.map);
        let mut faults: FxHashMap<FormulaId, String> = FxHashMap::default();
        for id in formulas.subformulas([condition]) {
            use {BinaryOp::*, UnaryOp::*};
            let fault = match formulas.node(id) {
                Node::Signal(output @ Signal::Output(_)) => {
                    Some(format!("`{}` is an output", excerpt(&map.signal(output).name)))
                }
                Node::Unary(Next | Finally | Globally, _)
                | Node::Binary(Until | WeakUntil | Release | StrongRelease, ..) => {
                    Some("this looks at the future".to_owned())
                }
                node => node.operands().find_map(|it| faults.get(&it).cloned()),
            };
            faults.extend(fault.map(|it| (id, it)));
        }
        let mut places = map.subformulas[first_place..].iter();
        if let Some((range, fault)) = places.find_map(|(range, id)| Some((*range, faults.get(id)?)))
        {
            let message =
                format!("a `when` condition speaks of present and past inputs only, but {fault}");
            self.report(Problem::new(Code::InvalidAllow, range, message));
        }
        condition
    }
}

fn is_formula(view: &View) -> bool {
    view.kind() != Kind::Keyword && is_expression(*view)
}

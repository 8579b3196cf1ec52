//! From the statements of an `.ltl` file to a spec.

use std::borrow::Cow;

use ltlskel_model::{ClaimKind, FormulaId, Role, ScopeId, Statement, StatementId, Timing};
use ltlskel_syntax::ast::{expressions, title};
use ltlskel_syntax::limits::MAX_EXPANSION;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Parse, Problem, TextEdit, foreign};
use rowan::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::ambiguity::Disputes;
use super::expressions::Ltl;
use super::{arithmetic, precedence};
use crate::allow::AllowStatement;
use crate::assembly::Assembly;
use crate::eval::Evaluator;
use crate::{Options, Reading, StatementSource, claims, signals};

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
    let statements = parse.top_level();
    let mut eval = Evaluator::for_ltl(text, &statements, options, parse.syntax_errors());
    let definitions = eval.define_all(&statements, options);
    let others = eval.declare_all(&statements, options);
    eval.language.names.end_declarations(&eval.signals, others);
    for definition in &definitions {
        eval.check_definition(definition);
    }
    // The map's subformulas must keep the order of the text.
    eval.signals.map.subformulas.clear();
    let mut reader = Reader {
        eval,
        disputes: Disputes::new(parse, &statements, options.syntax),
        has_table: options.syntax.is_some(),
        assembly: Assembly { scopes: vec![Vec::new()], ..Assembly::default() },
        labels: FxHashMap::default(),
        timing: None,
    };
    for &statement in &statements {
        reader.eval.language.statement = statement.range;
        match statement.kind() {
            Kind::Definition => reader.lint(statement),
            Kind::Assumption | Kind::Guarantee => reader.statement(statement),
            Kind::Allow => reader.allow(statement),
            Kind::Timing => reader.timing(statement),
            Kind::Unit => reader.unit(statement),
            _ => {}
        }
    }
    reader.claims(&statements);
    let Reader { eval, disputes, assembly, timing, labels, .. } = reader;
    let Evaluator {
        language: Ltl { names, mut problems, decided, .. }, store, mut signals, ..
    } = eval;
    if !problems.has_errors() {
        for (_, warning) in decided.into_values().flatten() {
            problems.push(warning);
        }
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
        self.eval.report(problem);
    }

    fn lint(&mut self, root: View<'a>) {
        let Ltl { text, problems, .. } = &mut self.eval.language;
        arithmetic::check(text, root, problems);
        if !self.has_table && !self.disputes.record(root) {
            precedence::hint(text, root, problems);
        }
    }

    fn formula(&mut self, root: View<'a>) -> FormulaId {
        let operand = self.eval.value_of_expression(root);
        self.lint(root);
        self.eval.boolean(operand).unwrap_or_else(|problem| {
            self.report(*problem);
            self.eval.store.formulas.constant(true)
        })
    }

    fn statement(&mut self, node: View<'a>) {
        let name = node.child(Kind::Label).and_then(|it| self.label(it));
        let Some(root) = expressions(node).next() else { return };
        // A lone word before a syntax error is as likely a misspelt keyword as a signal.
        if root.kind() == Kind::Name && node.child(Kind::Error).is_some() {
            return;
        }
        if let Some(problem) = self.glued_claim(node) {
            return self.report(problem);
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
        let source = StatementSource { range, formula: root.range, name, is_marked_initial: false };
        self.assembly.statements.push((Statement { role, formula }, source));
    }

    /// `assert(a)` is a call, which is a slip unless something has that name.
    fn glued_claim(&self, node: View) -> Option<Problem> {
        let word = ClaimKind::of_keyword(self.eval.language.text[node.range].split_once('(')?.0)?
            .keyword();
        if self.eval.globals.contains_key(word) {
            return None;
        }
        let range = TextRange::at(node.range.start(), TextSize::of(word));
        let problem =
            Problem::new(Code::Syntax, range, format!("`{word}` needs a space before its `(`"));
        Some(problem.fix("Add a space", vec![TextEdit::insert(range.end(), " ")]))
    }

    fn claims(&mut self, statements: &[View<'a>]) {
        let mut nodes = statements.iter().filter(|it| it.kind() == Kind::Claim).peekable();
        if nodes.peek().is_none() {
            return;
        }
        let checkpoint = self.eval.checkpoint();
        for &node in nodes {
            self.eval.language.statement = node.range;
            if let Err(problem) = self.claim(node) {
                self.report(*problem);
            }
        }
        self.eval.restore(checkpoint);
    }

    fn claim(&mut self, node: View<'a>) -> Outcome<()> {
        let label = node.child(Kind::Label).and_then(|it| self.label(it));
        let Some(root) = claims::body(node).filter(|it| it.kind() != Kind::Keyword) else {
            return Ok(());
        };
        let word = title(node);
        if label.is_none()
            && self.eval.language.text[root.range].starts_with('(')
            && self.eval.globals.contains_key(word)
        {
            let message = format!(
                "`{word}` is also defined here: leave out the space to call it, or give the claim a name"
            );
            return fail(Code::Syntax, node.range, message);
        }
        let known = self.eval.signals.len();
        let formula = self.formula(root);
        // Where a list of signals is left out, a new name becomes a signal. A claim must not add one.
        if self.eval.signals.len() > known {
            let sources = self.eval.signals.map.signals().map(|it| it.1);
            let new =
                sources.filter(|it| it.declaration.is_none()).max_by_key(|it| it.anchor().start());
            if let Some(source) = new {
                return Err(signals::undeclared(&source.name, source.anchor(), None).into());
            }
        }
        let claim = self.eval.claim(node, root, formula)?;
        self.assembly.claims.push(claim);
        Ok(())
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
        let statement = AllowStatement::of(node);
        let when = statement.condition.map(|root| self.condition(root));
        for &name in &statement.names {
            let places = self.eval.signals.map.subformulas.len();
            let named = self.eval.value_of_expression(name);
            self.eval.signals.map.subformulas.truncate(places);
            let (text, allows) = (self.eval.language.text, &mut self.assembly.allows);
            if let Err(problem) = self.eval.allow(&statement, named, when, text, allows) {
                self.report(*problem);
            }
        }
    }

    fn condition(&mut self, root: View<'a>) -> FormulaId {
        let first_place = self.eval.signals.map.subformulas.len();
        let condition = self.formula(root);
        if let Err(problem) = self.eval.check_condition(condition, first_place) {
            self.report(*problem);
        }
        condition
    }
}

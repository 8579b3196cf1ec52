//! Guarantees of the form `A -> G` that are really a whole contract.
//!
//! Such an implication is a conjunct of a guarantee whose premise looks arbitrarily far ahead, or
//! whose conclusion holds another one. Splitting it makes `A` an assumption and `G` a guarantee in
//! a scope of its own. That keeps the contract, and narrows the runs to those in which `A` holds.

mod fix;
mod split;

use std::sync::Arc;

use ltlskel_model::{BinaryOp, FormulaId, Node, Role, ScopeId, Spec, Statement, StatementId};
use rowan::TextRange;

pub(crate) use fix::{Rewrite, line_break};

use self::split::{Clause, ImplicationSite, Site, Split};
use crate::{Implication, Options, Reading, SourceMap, StatementSource};
use ltlskel_syntax::limits::{MAX_EXPANSION, MAX_PROBLEMS};
use ltlskel_syntax::{Code, Fix, Problem};

struct Splitter<'a> {
    spec: &'a Spec,
    map: &'a SourceMap,
    holds: Vec<bool>,
    /// Formulas share their parts, so a walk over their conjuncts needs a limit.
    steps: usize,
}

/// For each formula, whether it is an implication to split or has one as a conjunct.
fn holders(spec: &Spec) -> Vec<bool> {
    use BinaryOp::{And, Implies};
    let (mut unbounded, mut holds) = (Vec::<bool>::new(), Vec::<bool>::new());
    for node in (0..spec.formulas.len()).map(|i| spec.formulas.node(FormulaId::new(i))) {
        holds.push(match node {
            Node::Binary(Implies, a, g) => unbounded[a.index()] || holds[g.index()],
            Node::Binary(And, a, b) => holds[a.index()] || holds[b.index()],
            _ => false,
        });
        let has_unbounded_operand = node.operands().any(|it| unbounded[it.index()]);
        unbounded.push(node.is_unbounded_future() || has_unbounded_operand);
    }
    holds
}

/// The formulas of a spec's [`Implication`]s, for when its text is no longer at hand.
pub fn implication_formulas(spec: &Spec) -> Vec<FormulaId> {
    let (mut holds, mut found) = (holders(spec), Vec::new());
    let guarantees = spec.statements.iter().filter(|it| !it.is_assumption());
    let mut stack: Vec<_> = guarantees.rev().map(|it| it.formula).collect();
    while let Some(id) = stack.pop() {
        match (std::mem::take(&mut holds[id.index()]), spec.formulas.node(id)) {
            (true, Node::Binary(BinaryOp::And, a, b)) => stack.extend([b, a]),
            (true, _) if found.len() < MAX_PROBLEMS => found.push(id),
            _ => {}
        }
    }
    found
}

impl<'a> Splitter<'a> {
    /// Takes a lone guarantee for a contract whatever its premise, as one who asks to split it does.
    fn include_lone_guarantee(&mut self) {
        let mut guarantees = self.spec.statements.iter().filter(|it| !it.is_assumption());
        if let (Some(only), None) = (guarantees.next(), guarantees.next())
            && let Node::Binary(BinaryOp::Implies, ..) = self.spec.formulas.node(only.formula)
        {
            self.holds[only.formula.index()] = true;
        }
    }

    fn applies(&self, id: StatementId) -> bool {
        let statement = self.spec.statement(id);
        !statement.is_assumption() && self.holds[statement.formula.index()]
    }

    /// `None` past the limit.
    fn split(&mut self, id: StatementId) -> Option<Split> {
        let (formula, range) = (self.spec.statement(id).formula, self.map.statement(id).formula);
        let last =
            self.map.subformulas.partition_point(|it| it.0.start() < range.end()).checked_sub(1);
        let written = last.filter(|&at| self.map.subformulas[at] == (range, formula));
        let site = Site { formula, range, written };
        let (mut split, mut stack) =
            (Split::default(), vec![Clause { site, is_assumption: false, under: None }]);
        while let Some(part) = stack.pop() {
            self.steps += 1;
            if self.steps > MAX_EXPANSION {
                return None;
            }
            let holds = !part.is_assumption && self.holds[part.site.formula.index()];
            match self.operands(part.site) {
                Some((BinaryOp::And, a, b)) if holds || a.written.is_some() => {
                    stack.extend([Clause { site: b, ..part }, Clause { site: a, ..part }]);
                }
                Some((BinaryOp::Implies, a, g)) if holds => {
                    let under = Some(split.found.len());
                    split.found.push(ImplicationSite {
                        site: part.site,
                        premise: a.range,
                        under: part.under,
                    });
                    stack.push(Clause { site: g, is_assumption: false, under });
                    stack.push(Clause { site: a, is_assumption: true, under });
                }
                _ => split.parts.push(part),
            }
        }
        Some(split)
    }

    fn operands(&self, site: Site) -> Option<(BinaryOp, Site, Site)> {
        let Node::Binary(op, a, b) = self.spec.formulas.node(site.formula) else { return None };
        let places = &self.map.subformulas;
        // Each subformula is listed right after its last operand.
        let written = site.written.and_then(|at| {
            let right = places[..at].iter().rposition(|it| it.1 != site.formula)?;
            let left = places[..right].partition_point(|it| it.0.start() < places[right].0.start());
            let left = left.checked_sub(1)?;
            let is = |at: usize, id| places[at].1 == id && site.range.contains_range(places[at].0);
            (is(left, a) && is(right, b)).then_some((left, right))
        });
        let operand = |formula, written: Option<usize>| Site {
            formula,
            range: written.map_or(site.range, |at| places[at].0),
            written,
        };
        Some((op, operand(a, written.map(|it| it.0)), operand(b, written.map(|it| it.1))))
    }

    fn describe(&mut self, fix: impl Fn(&Rewrite) -> Option<Fix>) -> Vec<Implication> {
        let mut implications = Vec::new();
        let guarantees = self.spec.statements.iter().filter(|it| !it.is_assumption()).count();
        for statement in self.spec.statement_ids() {
            if implications.len() >= MAX_PROBLEMS || !self.applies(statement) {
                continue;
            }
            let Some(split) = self.split(statement) else { break };
            // A statement with many implications would hold as many copies of one long fix.
            let mut fix = Rewrite::new(self.map.statement(statement), &split, guarantees == 1)
                .and_then(|it| fix(&it));
            let outermost = split.found.iter().filter(|it| it.under.is_none()).take(MAX_PROBLEMS);
            implications.extend(outermost.map(|&ImplicationSite { site, premise, .. }| {
                Implication {
                    statement,
                    formula: site.formula,
                    range: site.range,
                    premise,
                    fix: fix.take(),
                }
            }));
        }
        implications
    }

    /// The statements, scopes and sources after every split; `None` past the limit.
    fn apply(&mut self) -> Option<(Statements, Vec<Vec<StatementId>>)> {
        let (mut list, mut moved) = (Statements::default(), Vec::new());
        // For each new scope: the scope that it extends, and its own assumptions.
        let mut added: Vec<(usize, Vec<StatementId>)> = Vec::new();
        for id in self.spec.statement_ids() {
            let (statement, source) = (*self.spec.statement(id), self.map.statement(id));
            moved.push(StatementId::new(list.len()));
            let (Role::Guarantee { scope, .. }, true) = (statement.role, self.applies(id)) else {
                list.push((statement, source.clone()));
                continue;
            };
            let (split, first) = (self.split(id)?, added.len());
            let scope_of = |under: Option<usize>| {
                under.map_or(scope.index(), |it| self.spec.scopes.len() + first + it)
            };
            added.extend(split.found.iter().map(|it| (scope_of(it.under), Vec::new())));
            for Clause { site: Site { formula, range, .. }, is_assumption, under } in split.parts {
                let role = match under.filter(|_| is_assumption) {
                    Some(implication) => {
                        added[first + implication].1.push(StatementId::new(list.len()));
                        Role::Assumption
                    }
                    None => {
                        Role::Guarantee { scope: ScopeId::new(scope_of(under)), promise: formula }
                    }
                };
                list.push((
                    Statement { role, formula },
                    StatementSource { range, formula: range, name: None, is_marked_initial: false },
                ));
            }
        }
        let renumbered =
            |scope: &Vec<StatementId>| scope.iter().map(|it| moved[it.index()]).collect();
        let mut scopes: Vec<Vec<_>> = self.spec.scopes.iter().map(renumbered).collect();
        for (outer, own) in added {
            self.steps += scopes[outer].len();
            if self.steps > MAX_EXPANSION {
                return None;
            }
            scopes.push([&scopes[outer][..], &own].concat());
        }
        Some((list, scopes))
    }
}

type Statements = Vec<(Statement, StatementSource)>;

impl Reading {
    /// Splits the implications if `options` asks for that, and else lists them.
    pub(crate) fn with_implications(
        mut self,
        options: &Options,
        fix: impl Fn(&Rewrite) -> Option<Fix>,
    ) -> Reading {
        let Some(spec) = &mut self.spec else { return self };
        let mut splitter = Splitter { spec, map: &self.map, holds: holders(spec), steps: 0 };
        if !options.split_implication {
            self.implications = splitter.describe(fix);
            return self;
        }
        splitter.include_lone_guarantee();
        let Some((statements, scopes)) = splitter.apply() else {
            let message = format!(
                "splitting the implications takes more than the limit of {MAX_EXPANSION} steps"
            );
            return Reading::refused(Problem::new(Code::Limit, TextRange::default(), message));
        };
        let spec = Arc::make_mut(spec);
        (spec.statements, self.map.statements) = statements.into_iter().unzip();
        spec.scopes = scopes;
        self
    }
}

//! Turns "can this trigger occur?" into "can this output have this value?".
//!
//! One fresh output, the *probe*, may have the value `k` only once trigger `k` has just occurred. It
//! may always be 0, so it changes neither the runs nor who wins. One output for all triggers makes
//! the BDDs grow with their sum, where one for each would make them grow with their product.

use ltlskel_model::{
    Avoided, BinaryOp, FormulaId, Formulas, Node, OutputId, Role, ScopeId, Signal, Spec, Standing,
    Statement, StatementId, Timing, Trigger, Type, UnaryOp, Value, ValueSet, Variable,
};

use crate::schedule::limits::MAX_TRIGGER_LOOKAHEAD;

/// A spec with a probe as its last output, and the probe's rule as its last statement.
pub(super) struct Probed {
    pub(super) spec: Spec,
    probe: OutputId,
    /// The probe's value `k` stands for the trigger at `k - 1`.
    triggers: Vec<Trigger>,
}

impl Probed {
    pub(super) fn new(plain: &Spec) -> Probed {
        let (triggers, lookaheads): (Vec<_>, Vec<_>) = triggers(plain).into_iter().unzip();
        let (mut spec, probe) = (plain.clone(), OutputId::new(plain.outputs.len()));
        // A range of one value would have no bits, so the last value is a spare that never occurs.
        let ty = Type::Range { min: 0, max: triggers.len() as i64 + 1 };
        let formulas = &mut spec.formulas;
        let is = |formulas: &mut Formulas, k: u32| {
            formulas.membership(Signal::Output(probe), &ty.single(Value(k)))
        };
        let spare = is(formulas, ty.last().0);
        let (mut at_start, mut rules) = (Vec::new(), vec![formulas.negation(spare)]);
        for ((k, trigger), lookahead) in (1..).zip(&triggers).zip(lookaheads) {
            // Under `moore` the system learns the inputs of a step only at the next.
            let delay = lookahead + usize::from(plain.timing == Timing::Moore);
            let mut shown = is(formulas, k);
            for _ in 0..delay {
                at_start.push(formulas.negation(shown));
                shown = formulas.unary(UnaryOp::Next, shown);
            }
            let occurs = formulas.all(trigger.premises.iter().copied());
            rules.push(formulas.implication(shown, occurs));
        }
        let (at_start, rule) = (formulas.all(at_start), formulas.all(rules));
        spec.outputs.push(Variable::new("", ty));
        let statement = like_other_invariants(&mut spec, at_start, rule);
        spec.statements.push(statement);
        Probed { spec, probe, triggers }
    }

    pub(super) fn rule(&self) -> StatementId {
        StatementId::new(self.spec.statements.len() - 1)
    }

    /// For each output, the values that are not `reached` though the author may expect them. That
    /// leaves out monitors and the like, which often watch for what must never happen.
    pub(super) fn missing(&self, reached: &[ValueSet]) -> Vec<ValueSet> {
        let mut missing = Vec::new();
        for (output, reached) in self.spec.output_ids().zip(reached) {
            let last = reached.last_of_type();
            let expected = match self.spec.output(output).standing {
                _ if output == self.probe => Some((Value(1), Value(last.0 - 1))),
                Standing::Interface => Some((Value(0), last)),
                Standing::Auxiliary | Standing::Hidden => None,
            };
            missing.push(ValueSet::new(expected, last).intersection(&reached.complement()));
        }
        missing
    }

    /// The inverse of [`avoided`](Self::avoided), for one of its items.
    pub(super) fn values_of(&self, avoided: &Avoided) -> Vec<ValueSet> {
        let mut all = Vec::from_iter(self.spec.outputs.iter().map(|it| it.ty.all().complement()));
        match avoided {
            Avoided::Values(output, values) => all[output.index()] = values.clone(),
            Avoided::Trigger(trigger) => {
                let numbers = (1..).zip(&self.triggers).filter(|it| it.1 == trigger);
                let values = numbers.map(|(k, _)| (Value(k), Value(k)));
                all[self.probe.index()] =
                    ValueSet::new(values, self.spec.output(self.probe).ty.last());
            }
        }
        all
    }

    /// What some [`missing`](Self::missing) values of each output stand for.
    pub(super) fn avoided(&self, values: &[ValueSet]) -> Vec<Avoided> {
        let mut avoided = Vec::new();
        for (output, values) in self.spec.output_ids().zip(values) {
            if output == self.probe {
                let triggers = values.values().map(|k| self.triggers[k.0 as usize - 1].clone());
                avoided.extend(triggers.map(Avoided::Trigger));
            } else if !values.is_empty() {
                avoided.push(Avoided::Values(output, values.clone()));
            }
        }
        avoided
    }
}

/// The triggers that the author wrote, each with how many steps it looks ahead. Those that look far
/// ahead are left out.
fn triggers(spec: &Spec) -> Vec<(Trigger, usize)> {
    let mut found = Vec::new();
    for statement in spec.guarantees().filter(|id| !spec.bookkeeping.contains(id)) {
        let formula = spec.statement(statement).formula;
        if spec.reads_hidden(formula) {
            continue;
        }
        let mut rules = spec.formulas.rules(formula);
        rules.retain(|rule| rule.is_always && !rule.premises.is_empty());
        rules.dedup_by(|a, b| a.premises == b.premises);
        for rule in rules {
            ltlskel_bdd::budget::spend(1);
            let steps = lookahead(&spec.formulas, &rule.premises);
            if let Some(steps) = steps.filter(|&steps| steps <= MAX_TRIGGER_LOOKAHEAD) {
                found.push((Trigger { statement, premises: rule.premises }, steps));
            }
        }
    }
    found
}

/// The deepest nesting of `X`; `None` where another operator looks at the future.
fn lookahead(formulas: &Formulas, roots: &[FormulaId]) -> Option<usize> {
    let is_bounded = !roots.iter().any(|&root| formulas.has_unbounded_future(root));
    roots.iter().map(|&root| formulas.next_depth(root)).max().filter(|_| is_bounded)
}

/// The guarantee `at_start & G rule`, owed on the same terms as the spec's own invariants. So a
/// contract in GR(1) form stays in it.
fn like_other_invariants(spec: &mut Spec, at_start: FormulaId, rule: FormulaId) -> Statement {
    let always = spec.formulas.unary(UnaryOp::Globally, rule);
    let formula = spec.formulas.binary(BinaryOp::And, at_start, always);
    let Some((scope, condition, broken)) = strict_terms(spec) else {
        if spec.scopes.is_empty() {
            spec.scopes.push(Vec::new());
        }
        let scope = spec.invariant_scope.unwrap_or(ScopeId(0));
        return Statement { role: Role::Guarantee { scope, promise: formula }, formula };
    };
    let until_broken = spec.formulas.binary(BinaryOp::WeakUntil, rule, broken);
    let owed = spec.formulas.binary(BinaryOp::And, at_start, until_broken);
    let promise = condition.map_or(owed, |condition| spec.formulas.implication(condition, owed));
    Statement { role: Role::Guarantee { scope, promise }, formula }
}

/// The scope, `condition` and `broken` of a promise `condition -> … & (ρ W broken)` of strict
/// semantics. In a run the condition holds, and nothing is broken.
fn strict_terms(spec: &Spec) -> Option<(ScopeId, Option<FormulaId>, FormulaId)> {
    spec.statements.iter().find_map(|statement| {
        let Role::Guarantee { scope, promise } = statement.role else { return None };
        let (condition, owed) = match spec.formulas.node(promise) {
            _ if promise == statement.formula => return None,
            Node::Binary(BinaryOp::Implies, condition, owed) => (Some(condition), owed),
            _ => (None, promise),
        };
        match spec.formulas.node(*spec.formulas.operands_of(BinaryOp::And, owed).last()?) {
            Node::Binary(BinaryOp::WeakUntil, _, broken) => Some((scope, condition, broken)),
            _ => None,
        }
    })
}

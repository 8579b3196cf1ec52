//! Formulas at given steps, as clauses.
//!
//! This is the weak semantics of Eisner et al., "Reasoning with Temporal Logic on Truncated Paths",
//! 2003: whatever lies past the horizon, or is not in view, counts as satisfied. So every infinite
//! word that satisfies a formula gives a model, and where there is no model there is no such word.

use batsat::Lit;
use ltlskel_bdd::budget;
use ltlskel_model::{
    BinaryOp, Bits, Demand, Fact, FormulaId, Formulas, Node, Rule, Signal, Spec, StatementId,
    UnaryOp, Value,
};
use rustc_hash::FxHashMap;

use crate::automata::solver::Solver;
use crate::minimal_subset::minimal_subset;

/// The formulas of a spec over the bits of its signals.
pub(crate) struct Encoded<'a> {
    pub(crate) spec: &'a Spec,
    /// Those of each statement.
    pub(crate) rules: Vec<Vec<Rule>>,
    bits: Bits,
    formulas: Formulas,
    /// Where each formula of the spec is in `formulas`.
    copies: Vec<FormulaId>,
    /// The signal that each bit belongs to.
    owners: FxHashMap<Signal, Signal>,
    /// For the effect of each rule, the outputs whose next values its arithmetic reads.
    next_values: FxHashMap<FormulaId, Vec<Signal>>,
}

impl<'a> Encoded<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Self {
        let bits = Bits::new(spec);
        let (formulas, copies) = bits.encode(&spec.formulas);
        let owned = |signal| bits.of(signal).into_iter().map(move |bit| (bit, signal));
        let owners = spec.signals().flat_map(owned).collect();
        let rules: Vec<Vec<Rule>> =
            spec.statements.iter().map(|it| spec.formulas.rules(it.formula)).collect();
        let effects = rules.iter().flatten().map(|rule| rule.effect);
        let next_values = effects.map(|it| (it, next_values(&spec.formulas, it))).collect();
        Encoded { spec, rules, bits, formulas, copies, owners, next_values }
    }

    pub(crate) fn rule(&self, demand: &Demand) -> &Rule {
        &self.rules[demand.statement.index()][demand.rule]
    }
}

fn next_values(formulas: &Formulas, effect: FormulaId) -> Vec<Signal> {
    let parts = formulas.subformulas([effect]);
    budget::spend(parts.len() as u64);
    let read = |part| match formulas.node(part) {
        Node::Unary(UnaryOp::Next, operand) => match formulas.node(operand) {
            Node::Bit(signal @ Signal::Output(_), _) => Some(signal),
            _ => None,
        },
        _ => None,
    };
    parts.into_iter().filter_map(read).collect()
}

/// Each literal that it gives implies what it stands for, so that it can be assumed or left out.
pub(crate) struct Unrolling<'a> {
    encoded: &'a Encoded<'a>,
    horizon: usize,
    /// Whether formulas see the value of a signal at a step.
    is_in_view: Box<dyn Fn(Signal, usize) -> bool + 'a>,
    solver: Solver,
    truth: Lit,
    bits: FxHashMap<(Signal, usize), Lit>,
    done: FxHashMap<(FormulaId, usize, bool), Lit>,
}

impl<'a> Unrolling<'a> {
    pub(crate) fn new(
        encoded: &'a Encoded<'a>,
        horizon: usize,
        is_in_view: impl Fn(Signal, usize) -> bool + 'a,
    ) -> Self {
        let mut solver = Solver::new();
        let truth = solver.fresh();
        solver.clause([truth]);
        let (bits, done) = Default::default();
        Unrolling { encoded, horizon, is_in_view: Box::new(is_in_view), solver, truth, bits, done }
    }

    /// Whether the literals of all these lists can hold together.
    pub(crate) fn allows(&mut self, lists: &[&[Lit]]) -> bool {
        let assumed = lists.concat();
        budget::spend(assumed.len() as u64);
        self.solver.solve(&assumed)
    }

    /// A minimal subset of `items`, for which `literals` stand, that cannot hold along with `fixed`.
    pub(crate) fn needed<T: Clone>(
        &mut self,
        fixed: &[&[Lit]],
        items: &[T],
        literals: &[Lit],
    ) -> Vec<T> {
        let fixed = fixed.concat();
        if !self.allows(&[&fixed]) {
            return Vec::new();
        }
        let clashes = |kept: &[usize]| {
            !self.allows(&[&fixed, &Vec::from_iter(kept.iter().map(|&at| literals[at]))])
        };
        let kept = minimal_subset((0..items.len()).collect(), clashes, |_| ());
        kept.into_iter().map(|at| items[at].clone()).collect()
    }

    pub(crate) fn needed_facts(&mut self, fixed: &[&[Lit]], facts: &[Fact]) -> Vec<Fact> {
        let literals = self.facts(facts);
        self.needed(fixed, facts, &literals)
    }

    /// In the model of the latest call of `allows`.
    pub(crate) fn value(&self, signal: Signal, step: usize) -> Value {
        let is_set = |bit| self.bits.get(&(bit, step)).is_some_and(|&it| self.solver.value(it));
        let bits = self.encoded.bits.of(signal).into_iter().map(is_set);
        Value::decode(bits, self.encoded.spec.variable(signal).ty.last())
    }

    pub(crate) fn facts(&mut self, facts: &[Fact]) -> Vec<Lit> {
        facts.iter().map(|fact| self.fact(fact)).collect()
    }

    pub(crate) fn fact(&mut self, fact: &Fact) -> Lit {
        let (bits, mut cases) = (self.encoded.bits.of(fact.signal), Vec::new());
        for prefix in fact.values.code_prefixes() {
            let literals = bits.iter().zip(prefix).map(|(&bit, is)| self.bit(bit, fact.step, is));
            let literals = literals.collect();
            cases.push(self.junction(true, literals));
        }
        self.junction(false, cases)
    }

    /// The literal that the whole of a statement holds.
    pub(crate) fn statement(&mut self, id: StatementId) -> Lit {
        let formula = self.encoded.spec.statement(id).formula;
        self.has(self.encoded.copies[formula.index()], 0, true)
    }

    pub(crate) fn demands(&mut self, demands: &[Demand]) -> Vec<Lit> {
        demands.iter().map(|demand| self.demand(demand)).collect()
    }

    pub(crate) fn demand(&mut self, demand: &Demand) -> Lit {
        let (Rule { premises, effect, .. }, copies) =
            (self.encoded.rule(demand), &self.encoded.copies);
        // Arithmetic on next values waits for them. An overflow then shows at the step that has no
        // value, and not as a limit on the step before.
        let next = self.encoded.next_values.get(effect).map_or(&[][..], Vec::as_slice);
        if !next.is_empty() && !next.iter().any(|&it| (self.is_in_view)(it, demand.from + 1)) {
            return self.truth;
        }
        let ways = premises.iter().map(|premise| (premise, false)).chain([(effect, true)]);
        let ways = ways.map(|(it, value)| self.has(copies[it.index()], demand.from, value));
        let ways = ways.collect();
        self.junction(false, ways)
    }

    fn bit(&mut self, bit: Signal, step: usize, value: bool) -> Lit {
        let literal = *self.bits.entry((bit, step)).or_insert_with(|| self.solver.signals(1)[0]);
        if value { literal } else { !literal }
    }

    /// The conjunction (`true`) or the disjunction of `parts`.
    fn junction(&mut self, conjunction: bool, mut parts: Vec<Lit>) -> Lit {
        let neutral = if conjunction { self.truth } else { !self.truth };
        parts.retain(|&part| part != neutral);
        match parts[..] {
            [] => return neutral,
            [only] => return only,
            _ if parts.contains(&!neutral) => return !neutral,
            _ => {}
        }
        let whole = self.solver.fresh();
        if conjunction {
            for part in parts {
                self.solver.clause([!whole, part]);
            }
        } else {
            self.solver.clause(parts.into_iter().chain([!whole]));
        }
        whole
    }

    /// The literal that `formula` has this truth value at `step`.
    fn has(&mut self, formula: FormulaId, step: usize, value: bool) -> Lit {
        if step >= self.horizon {
            return self.truth;
        }
        if let Some(&literal) = self.done.get(&(formula, step, value)) {
            return literal;
        }
        budget::spend(4);
        let literal = match self.encoded.formulas.node(formula) {
            Node::Constant(constant) => self.constant(constant == value),
            Node::Signal(bit) if (self.is_in_view)(self.encoded.owners[&bit], step) => {
                self.bit(bit, step, value)
            }
            Node::Signal(_) => self.truth,
            Node::Within(..) | Node::Bit(..) => unreachable!("the formulas are over bits"),
            Node::Unary(op, a) => self.unary(formula, op, a, step, value),
            Node::Binary(op, a, b) => self.binary(formula, op, [a, b], step, value),
        };
        self.done.insert((formula, step, value), literal);
        literal
    }

    fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The same for the step before. Before step 0 the formula counts as `at_start`.
    fn had(&mut self, formula: FormulaId, step: usize, value: bool, at_start: bool) -> Lit {
        match step.checked_sub(1) {
            Some(before) => self.has(formula, before, value),
            None => self.constant(at_start == value),
        }
    }

    // In these two, a junction is a conjunction if `value` is true and the operator is one, or if
    // neither is so: De Morgan's laws.

    fn unary(
        &mut self,
        whole: FormulaId,
        op: UnaryOp,
        a: FormulaId,
        step: usize,
        value: bool,
    ) -> Lit {
        let (is_conjunction, rest) = match op {
            UnaryOp::Not => return self.has(a, step, !value),
            UnaryOp::Next => return self.has(a, step + 1, value),
            UnaryOp::Yesterday => return self.had(a, step, value, false),
            UnaryOp::Globally => (true, self.has(whole, step + 1, value)),
            UnaryOp::Finally => (false, self.has(whole, step + 1, value)),
            UnaryOp::Historically => (true, self.had(whole, step, value, true)),
            UnaryOp::Once => (false, self.had(whole, step, value, false)),
        };
        let now = self.has(a, step, value);
        self.junction(is_conjunction == value, vec![now, rest])
    }

    fn binary(
        &mut self,
        whole: FormulaId,
        op: BinaryOp,
        [a, b]: [FormulaId; 2],
        step: usize,
        value: bool,
    ) -> Lit {
        use BinaryOp::*;
        if let Iff | Xor = op {
            let are_equal = (op == Iff) == value;
            let cases = [false, true].map(|first| {
                let both = vec![self.has(a, step, first), self.has(b, step, first == are_equal)];
                self.junction(true, both)
            });
            return self.junction(false, cases.into());
        }
        let left = self.has(a, step, if op == Implies { !value } else { value });
        let right = self.has(b, step, value);
        let rest = match op {
            And => return self.junction(value, vec![left, right]),
            Or | Implies => return self.junction(!value, vec![left, right]),
            Since => self.had(whole, step, value, false),
            _ => self.has(whole, step + 1, value),
        };
        // A release is `b & (a | rest)`, and the others are `b | (a & rest)`.
        let is_release = matches!(op, Release | StrongRelease);
        let goes_on = self.junction(is_release != value, vec![left, rest]);
        self.junction(is_release == value, vec![right, goes_on])
    }
}

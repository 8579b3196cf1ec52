//! What the form of a statement says about the steps that it is meant for.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, Signal, Spec, UnaryOp};

/// Formulas share their parts, so a walk that tells the places of a node apart needs a limit.
const MAX_VISITS: usize = 20_000;
/// The limit for the shapes of all statements together.
pub(super) const MAX_ALL_VISITS: usize = 100_000;

/// A conjunct of a statement, by how much it looks like a rule for every step. The likeliest is last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// It gives values, as `!g` does, or speaks of the whole run, as `a W b` and all with a `G` do.
    Plain,
    /// It relates signals at one step, as `r -> g` does. So do some initial conditions.
    Relation,
    /// It relates one step to another, as `a -> X b` and `a -> F b` do.
    Reaction,
    /// It looks back from step 0, as `H(a -> b)` does.
    LookBack,
}

/// When a signal is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Time {
    Step(usize),
    Unbounded,
}

/// A formula that must have this value at this step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Clause {
    formula: FormulaId,
    value: bool,
    step: usize,
}

/// It adds the number of nodes that it visits to `visits`, and gives up as `Plain` at `MAX_ALL_VISITS`.
pub(super) fn shape(formulas: &Formulas, conjunct: FormulaId, visits: &mut usize) -> Shape {
    let is_always = |id| matches!(formulas.node(id), Node::Unary(UnaryOp::Globally, _));
    if is_always(conjunct) || *visits > MAX_ALL_VISITS {
        return Shape::Plain;
    }
    let subformulas = formulas.subformulas([conjunct]);
    *visits += subformulas.len();
    if subformulas.into_iter().any(is_always) {
        return Shape::Plain;
    }
    // With a premise about the whole run, it is a contract.
    if let Node::Binary(BinaryOp::Implies | BinaryOp::Or, premise, _) = formulas.node(conjunct)
        && formulas.has_unbounded_future(premise)
    {
        return Shape::Plain;
    }
    let shapes =
        clauses(formulas, conjunct).into_iter().map(|it| shape_of_clause(formulas, it, visits));
    shapes.max().unwrap_or(Shape::Plain)
}

pub(super) fn is_historically(spec: &Spec, formula: FormulaId) -> bool {
    matches!(spec.formulas.node(formula), Node::Unary(UnaryOp::Historically, _))
}

/// Splits `root` at each conjunction, also under `!` and `X`.
fn clauses(formulas: &Formulas, root: FormulaId) -> Vec<Clause> {
    let mut pending = vec![Clause { formula: root, value: true, step: 0 }];
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    while let Some(clause) = pending.pop().filter(|_| seen.len() < MAX_VISITS) {
        if !seen.insert(clause) {
            continue;
        }
        let Clause { value, step, .. } = clause;
        match (formulas.node(clause.formula), value) {
            (Node::Unary(UnaryOp::Not, formula), _) => {
                pending.push(Clause { formula, value: !value, step });
            }
            (Node::Unary(UnaryOp::Next, formula), _) => {
                pending.push(Clause { formula, value, step: step + 1 });
            }
            (Node::Binary(BinaryOp::And, a, b), true)
            | (Node::Binary(BinaryOp::Or, a, b), false) => {
                pending.extend([a, b].map(|formula| Clause { formula, value, step }));
            }
            _ => found.push(clause),
        }
    }
    found
}

fn shape_of_clause(formulas: &Formulas, clause: Clause, visits: &mut usize) -> Shape {
    let mut reads: BTreeMap<Time, BTreeSet<Signal>> = BTreeMap::new();
    let (mut looks_back, mut is_conditional) = (false, false);
    let (mut pending, mut seen) = (vec![(clause.formula, Time::Step(clause.step))], HashSet::new());
    while let Some((formula, time)) = pending.pop() {
        if !seen.insert((formula, time)) {
            continue;
        }
        let node = formulas.node(formula);
        // `!Y true` says "at step 0" in so many words.
        let is_explicit = matches!(node, Node::Unary(UnaryOp::Yesterday, a)
            if formulas.node(a) == Node::Constant(true));
        *visits += 1;
        if is_explicit && !looks_back || seen.len() > MAX_VISITS || *visits > MAX_ALL_VISITS {
            return Shape::Plain;
        }
        if let Some(signal) = node.signal() {
            reads.entry(time).or_default().insert(signal);
        }
        looks_back |= node.is_past() && time == Time::Step(0);
        is_conditional |= matches!(
            node,
            Node::Bit(..) | Node::Binary(BinaryOp::Implies | BinaryOp::Iff | BinaryOp::Xor, ..)
        );
        let below = match (node, time) {
            _ if node.is_unbounded_future() => Time::Unbounded,
            (Node::Unary(UnaryOp::Next, _), Time::Step(step)) => Time::Step(step + 1),
            _ => time,
        };
        pending.extend(node.operands().map(|operand| (operand, below)));
    }
    // A deadline from the start, such as `F[0..3] g`, reads the same signals at each of its steps.
    let is_deadline = !is_conditional && BTreeSet::from_iter(reads.values()).len() == 1;
    match reads.first_key_value() {
        None | Some((Time::Unbounded, _)) => Shape::Plain,
        _ if looks_back => Shape::LookBack,
        _ if reads.len() > 1 && !is_deadline => Shape::Reaction,
        Some((_, signals)) if reads.len() == 1 && signals.len() > 1 => Shape::Relation,
        _ => Shape::Plain,
    }
}

/// The signals that some statement gives a value at step 0, as `!g` and `mode = idle` do.
pub(super) fn initialised(spec: &Spec) -> BTreeSet<Signal> {
    let all = spec.statements.iter().flat_map(|it| clauses(&spec.formulas, it.formula));
    let at_start = all.filter(|clause| clause.step == 0);
    let signal = |clause: Clause| match spec.formulas.node(clause.formula) {
        Node::Signal(signal) => Some(signal),
        Node::Within(signal, low, high) if low == high && clause.value => Some(signal),
        _ => None,
    };
    at_start.filter_map(signal).collect()
}

/// For each rule that starts only after step 0, as `X G φ` and `G X φ` do, the signals that it reads.
pub(super) fn later_rules(spec: &Spec) -> Vec<Vec<Signal>> {
    let formulas = &spec.formulas;
    let mut found = Vec::new();
    for clause in spec.statements.iter().flat_map(|it| clauses(formulas, it.formula)) {
        if let (Node::Unary(UnaryOp::Globally, body), true) =
            (formulas.node(clause.formula), clause.value)
            && (clause.step > 0 || matches!(formulas.node(body), Node::Unary(UnaryOp::Next, _)))
        {
            found.push(formulas.signals(body));
        }
    }
    found
}

/// The conjuncts of the bodies of all `G φ`.
pub(super) fn invariants(spec: &Spec) -> BTreeSet<FormulaId> {
    let conjuncts = |formula| spec.formulas.operands_of(BinaryOp::And, formula);
    let body = |id| match spec.formulas.node(id) {
        Node::Unary(UnaryOp::Globally, body) => Some(body),
        _ => None,
    };
    let all = spec.statements.iter().flat_map(|it| conjuncts(it.formula));
    all.filter_map(body).flat_map(conjuncts).collect()
}

/// The signals in the effects of rules `G(a -> …)`.
pub(super) fn affected(spec: &Spec) -> BTreeSet<Signal> {
    let rules = spec.statements.iter().flat_map(|it| spec.formulas.rules(it.formula));
    let effects = rules.filter(|it| it.is_always && !it.premises.is_empty()).map(|it| it.effect);
    let nodes = spec.formulas.subformulas(effects).into_iter().map(|id| spec.formulas.node(id));
    nodes.filter_map(|node| node.signal()).collect()
}

/// The signals whose later values are the business of rules that leave out step 0, such as
/// `G(X g <-> r)`. For a Boolean, these rules must be able to demand both values.
pub(super) fn updated(spec: &Spec) -> BTreeSet<Signal> {
    let formulas = &spec.formulas;
    let mut pending = Vec::new();
    for statement in &spec.statements {
        for rule in formulas.rules(statement.formula).into_iter().filter(|rule| rule.is_always) {
            let is_yesterday =
                |&id: &FormulaId| matches!(formulas.node(id), Node::Unary(UnaryOp::Yesterday, _));
            pending.push((rule.effect, true, rule.premises.iter().any(is_yesterday)));
            pending.extend(rule.premises.iter().map(|&premise| (premise, false, false)));
        }
    }
    let (mut seen, mut demanded) = (HashSet::new(), BTreeSet::new());
    while let Some((formula, value, is_later)) = pending.pop() {
        if !seen.insert((formula, value, is_later)) {
            continue;
        }
        match formulas.node(formula) {
            Node::Signal(signal) if is_later => demanded.extend([(signal, value)]),
            Node::Within(signal, ..) | Node::Bit(signal, _) if is_later => {
                demanded.extend([(signal, false), (signal, true)]);
            }
            Node::Unary(UnaryOp::Not, a) => pending.push((a, !value, is_later)),
            Node::Unary(UnaryOp::Next, a) => pending.push((a, value, true)),
            Node::Binary(BinaryOp::Implies, a, b) => {
                pending.extend([(a, !value, is_later), (b, value, is_later)]);
            }
            Node::Binary(BinaryOp::Iff | BinaryOp::Xor, a, b) => {
                pending.extend(
                    [a, b].iter().flat_map(|&it| [(it, false, is_later), (it, true, is_later)]),
                );
            }
            node if node.is_past() => {}
            node => pending.extend(node.operands().map(|operand| (operand, value, is_later))),
        }
    }
    let both = demanded.iter().filter(|&&(signal, value)| demanded.contains(&(signal, !value)));
    both.map(|&(signal, _)| signal).collect()
}

//! The state of the evaluator, and its main loop.
//!
//! A stack of tasks takes the place of recursion. Each `Task::Evaluate`, with the tasks that it
//! schedules, leaves exactly one operand on the stack of values. Work inside a call or a big
//! operator is counted against a limit, since only there can it outgrow the text.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use ltlskel_model::{Signal, Type};
use ltlskel_syntax::ast::{binds_variables, operands, sign};
use ltlskel_syntax::problem::{Outcome, closest, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::value::{Bus, Operand, Store, TypeId, Value, too_large};
use crate::signals::{Signals, undeclared};

/// What differs between the languages. The implementer holds the front end's own state.
pub(crate) trait Language<'a>: Sized {
    /// Gives the value of `node`, or schedules its operands. See [`Evaluator::enter`].
    fn enter(eval: &mut Evaluator<'a, Self>, node: View<'a>) -> Outcome<()>;

    /// The value of `node`, from those of its operands. See [`Evaluator::apply`].
    fn apply(
        eval: &mut Evaluator<'a, Self>,
        node: View<'a>,
        operands: &[Operand],
    ) -> Outcome<Value>;

    /// The values that the variable of a quantifier takes in `domain`.
    fn values_in(eval: &mut Evaluator<'a, Self>, domain: Operand) -> Outcome<Vec<Value>> {
        eval.store.domain(domain)
    }

    /// Where the table of globals has what `name` stands for at its place.
    fn key(&self, name: View<'a>) -> Cow<'a, str> {
        unquote(name.text())
    }
}

/// A language whose signals have types. It says how messages write things.
pub(crate) trait Typed<'a>: Language<'a> {
    fn text(&self, range: TextRange) -> &'a str;

    fn written(ty: &Type) -> String;

    /// A name, as it must be written to be read as one.
    fn spelt(name: &str) -> Cow<'_, str>;

    /// Adds the language's own fixes to the error that two operands cannot be compared.
    fn with_comparison_fixes(
        _: &Evaluator<'a, Self>,
        problem: Problem,
        _left: Operand,
        _right: Operand,
    ) -> Problem {
        problem
    }
}

pub(crate) struct Function<'a> {
    pub(crate) name: View<'a>,
    pub(crate) arguments: Vec<&'a str>,
    /// Each has a body, and perhaps a guard before it.
    pub(crate) cases: Vec<View<'a>>,
}

/// What a name that the whole file can see stands for.
#[derive(Clone)]
pub(crate) enum Global<'a> {
    /// A definition. One without arguments becomes `Known` when it is first used.
    Function(Rc<Function<'a>>),
    Known(Value),
    Signal(Signal),
    Bus(usize),
    Array(usize),
    /// A TLSF enumeration, with the indices of its values.
    Enumeration(Range<usize>),
    /// It is declared, but as something that no expression can read.
    Valueless,
}

pub(crate) struct Evaluator<'a, L> {
    pub(crate) language: L,
    pub(crate) store: Store<'a>,
    pub(crate) signals: Signals,
    pub(crate) globals: FxHashMap<Cow<'a, str>, (TextRange, Global<'a>)>,
    /// The type of each signal that is not Boolean.
    pub(crate) signal_types: FxHashMap<Signal, TypeId>,
    pub(super) locals: Vec<(&'a str, Value)>,
    /// Where the locals of the current call start.
    pub(super) frame: usize,
    pub(super) calls: usize,
    pub(super) loops: usize,
    /// How many guards are being evaluated. Within one, `&&`, `||` and `->` stop early.
    pub(crate) guards: usize,
    /// The calls in which a guard held that is not the last one.
    pub(crate) choices: Vec<Choice<'a>>,
    pub(super) tasks: Vec<Task<'a>>,
    pub(super) values: Vec<Operand>,
    pub(super) recorded: FxHashSet<(Value, TextRange)>,
}

/// One variable of a big operator, part of the way through its values.
pub(super) struct Loop<'a> {
    pub(super) node: View<'a>,
    /// Which of the operator's variables this is.
    pub(super) position: usize,
    pub(super) variable: &'a str,
    pub(super) rest: std::vec::IntoIter<Value>,
    /// How many values there were before it.
    pub(super) base: usize,
}

/// A call, and the case that applied.
pub(crate) struct Choice<'a> {
    pub(crate) function: Rc<Function<'a>>,
    pub(crate) case: usize,
    pub(crate) arguments: Vec<Value>,
}

pub(super) enum Task<'a> {
    Evaluate(View<'a>),
    /// Combines the values from this index on.
    Apply(View<'a>, usize),
    /// The arguments of this call have been evaluated, from this index on.
    Call(View<'a>, usize),
    /// This call has been made from a statement.
    Note(View<'a>),
    /// The left operand of this `&&`, `||` or `->` in a guard has been evaluated.
    ShortCircuit(View<'a>),
    /// The guard of this case has been evaluated.
    Decide(Rc<Function<'a>>, usize, TextRange),
    /// Leaves a call for the caller's frame, and remembers the value under this name, if any.
    Return(usize, TextRange, Option<View<'a>>),
    /// The domain of a big operator's variable has been evaluated, from this index on.
    Bind(View<'a>, usize, usize),
    Repeat(Box<Loop<'a>>),
}

/// The value of `operator`, if its left operand settles it.
pub(super) fn decided(operator: Kind, left: Value) -> Option<Value> {
    match (operator, left) {
        (Kind::And, Value::Truth(false)) | (Kind::Or, Value::Truth(true)) => Some(left),
        (Kind::Implies, Value::Truth(false)) => Some(Value::Truth(true)),
        _ => None,
    }
}

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    pub(crate) fn new(language: L, signals: Signals) -> Self {
        let (store, globals, locals, choices, tasks, values, recorded) = Default::default();
        let (frame, calls, loops, guards) = (0, 0, 0, 0);
        Evaluator {
            language,
            store,
            signals,
            globals,
            signal_types: FxHashMap::default(),
            locals,
            frame,
            calls,
            loops,
            guards,
            choices,
            tasks,
            values,
            recorded,
        }
    }

    pub(crate) fn add_global(&mut self, name: View<'a>, global: Global<'a>) -> Outcome<()> {
        if let Some(&(first, _)) = self.globals.get(&self.language.key(name)) {
            let message = format!("`{}` is declared twice", excerpt(name.text()));
            let problem = Problem::new(Code::DuplicateName, name.range, message);
            return Err(problem.related(first, "first declared here").into());
        }
        self.globals.insert(self.language.key(name), (name.range, global));
        Ok(())
    }

    pub(crate) fn evaluate(&mut self, root: View<'a>) -> Outcome<Operand> {
        self.evaluate_with(&[], root)
    }

    /// Evaluates `root` as the body of a call in which these variables have these values.
    pub(crate) fn evaluate_with(
        &mut self,
        variables: &[(&'a str, Value)],
        root: View<'a>,
    ) -> Outcome<Operand> {
        self.reset();
        self.store.spend(variables.len(), root.range)?;
        self.locals.extend(variables);
        self.calls = usize::from(!variables.is_empty());
        self.tasks.push(Task::Evaluate(root));
        self.run()
    }

    /// Drops what an evaluation that failed has left behind.
    pub(crate) fn reset(&mut self) {
        (self.frame, self.calls, self.loops, self.guards) = (0, 0, 0, 0);
        self.locals.clear();
        self.values.clear();
        self.tasks.clear();
    }

    pub(super) fn run(&mut self) -> Outcome<Operand> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Evaluate(node) => {
                    if self.is_expanding() {
                        let lookup = (self.locals.len() - self.frame) / 8;
                        self.store.spend(node.weight() + lookup, node.range)?;
                    }
                    L::enter(self, node)?;
                }
                Task::Apply(node, base) => {
                    let operands = self.values.split_off(base);
                    let value = L::apply(self, node, &operands)?;
                    if node.kind() == Kind::Binary
                        && sign(node).is_comparison()
                        && !self.is_expanding()
                    {
                        self.note_phrase(node, "", value);
                    }
                    self.give(value, node.range);
                }
                Task::Call(node, base) => {
                    self.tasks.extend((!self.is_expanding()).then_some(Task::Note(node)));
                    self.call_by_name(node, base)?;
                }
                Task::Note(node) => {
                    self.note_phrase(node, "", self.values[self.values.len() - 1].value)
                }
                Task::ShortCircuit(node) => self.short_circuit(node),
                Task::Decide(function, case, call) => self.decide(function, case, call)?,
                Task::Return(frame, call, constant) => self.leave_call(frame, call, constant),
                Task::Bind(node, position, base) => self.bind(node, position, base)?,
                Task::Repeat(state) => self.repeat(state)?,
            }
        }
        Ok(self.pop())
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.values.pop().expect("every evaluation leaves a value")
    }

    /// Whether this is within a call or a quantifier.
    pub(crate) fn is_expanding(&self) -> bool {
        self.calls + self.loops > 0
    }

    pub(crate) fn give(&mut self, value: Value, range: TextRange) {
        if let Value::Formula(formula) | Value::Element { formula, .. } = value
            && !self.is_expanding()
        {
            self.signals.map.subformulas.push((range, formula));
        }
        self.values.push(Operand { value, range });
    }

    /// Schedules `then`, after `nodes` in their order.
    pub(super) fn after(&mut self, nodes: impl Iterator<Item = View<'a>>, then: Task<'a>) {
        self.tasks.push(then);
        let first = self.tasks.len();
        self.tasks.extend(nodes.map(Task::Evaluate));
        self.tasks[first..].reverse();
    }

    /// Schedules `nodes`, and then [`Language::apply`] of `node` to their values.
    pub(crate) fn apply_to(&mut self, node: View<'a>, nodes: impl Iterator<Item = View<'a>>) {
        self.after(nodes, Task::Apply(node, self.values.len()));
    }

    /// Schedules a binary `&`, `|` or `->` whose right operand is skipped if the left one settles it.
    pub(crate) fn apply_lazily(&mut self, node: View<'a>) {
        self.after(operands(node).take(1), Task::ShortCircuit(node));
    }

    /// The nodes whose operands are being evaluated, the innermost first. It ends at a call, at a
    /// quantifier, and at a node with many operands still to come.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = View<'a>> {
        const REACH: usize = 16;
        let waiting =
            self.tasks.iter().rev().take(REACH).filter(|it| !matches!(it, Task::Evaluate(_)));
        waiting.map_while(|task| match task {
            Task::Apply(node, _) | Task::ShortCircuit(node) => Some(*node),
            _ => None,
        })
    }

    pub(crate) fn is_at_root(&self) -> bool {
        self.tasks.is_empty()
    }

    /// [`Language::enter`] for the nodes that all languages have.
    pub(crate) fn enter(&mut self, node: View<'a>) -> Outcome<()> {
        let apply = Task::Apply(node, self.values.len());
        match node.kind() {
            _ if binds_variables(node) => return self.next_variable(node, 0),
            Kind::Name | Kind::Quoted => return self.name(node),
            Kind::Number => {
                let number = node.text().parse().or_else(|_| too_large(node.range))?;
                self.give(Value::Number(number), node.range);
            }
            Kind::Binary
                if self.guards > 0
                    && matches!(sign(node), Kind::And | Kind::Or | Kind::Implies) =>
            {
                self.apply_lazily(node);
            }
            Kind::True => self.give(Value::Truth(true), node.range),
            Kind::False => self.give(Value::Truth(false), node.range),
            Kind::Call => self.after(operands(node).skip(1), Task::Call(node, self.values.len())),
            Kind::Index => {
                let named =
                    operands(node).next().and_then(|name| Some((name, self.global_bus(name)?)));
                // Only the one bit is mentioned here, not the whole bus.
                if let Some((name, bus)) = named {
                    self.give(Value::Bus(bus), name.range);
                }
                self.after(operands(node).skip(usize::from(named.is_some())), apply);
            }
            Kind::Prefix => {
                let steps = node.child(Kind::Bound).into_iter().flat_map(operands);
                self.after(steps.chain(operands(node)), apply);
            }
            _ => self.after(operands(node), apply),
        }
        Ok(())
    }

    fn short_circuit(&mut self, node: View<'a>) {
        let base = self.values.len() - 1;
        match decided(sign(node), self.values[base].value) {
            Some(value) => self.values[base] = Operand { value, range: node.range },
            None => self.after(operands(node).skip(1), Task::Apply(node, base)),
        }
    }

    /// Whether `name` is a variable here, or in the table of globals.
    pub(crate) fn knows(&self, name: View<'a>) -> bool {
        self.local(name.text()).is_some() || self.globals.contains_key(&self.language.key(name))
    }

    pub(crate) fn local(&self, name: &str) -> Option<Value> {
        self.locals[self.frame..].iter().rfind(|it| it.0 == name).map(|it| it.1)
    }

    fn global_bus(&self, name: View<'a>) -> Option<usize> {
        match self.globals.get(&self.language.key(name)) {
            Some(&(_, Global::Bus(bus))) if self.local(name.text()).is_none() => Some(bus),
            _ => None,
        }
    }

    pub(super) fn global(&self, name: View<'a>) -> Outcome<Global<'a>> {
        let found = self.globals.get(&self.language.key(name)).map(|it| it.1.clone());
        found.ok_or_else(|| {
            let locals = self.locals[self.frame..].iter().map(|it| it.0);
            let near = closest(name.text(), locals.chain(self.globals.keys().map(|it| &**it)));
            undeclared(name.text(), name.range, near).into()
        })
    }

    pub(super) fn name(&mut self, name: View<'a>) -> Outcome<()> {
        let global =
            self.local(name.text()).map_or_else(|| self.global(name), |it| Ok(Global::Known(it)));
        let value = match global? {
            Global::Known(value) => value,
            Global::Array(array) => {
                let signals = self.store.arrays[array].elements.clone();
                self.record_uses(Value::Array(array), &signals, name.range)?;
                Value::Array(array)
            }
            Global::Signal(signal) => self.mention(signal, name.range),
            Global::Bus(bus) => {
                let bits = self.store.buses[bus].bits.clone();
                self.record_uses(Value::Bus(bus), &bits, name.range)?;
                Value::Bus(bus)
            }
            Global::Function(function) => {
                return self.call(function, self.values.len(), name.range);
            }
            Global::Valueless => {
                let message = format!("`{}` has no value here", excerpt(name.text()));
                return fail(Code::Evaluation, name.range, message);
            }
            Global::Enumeration(_) => {
                return fail(
                    Code::Evaluation,
                    name.range,
                    "this is an enumeration, not one of its values",
                );
            }
        };
        self.give(value, name.range);
        Ok(())
    }

    /// Notes that the name at `range`, which stands for `whole`, mentions all of `signals`.
    fn record_uses(&mut self, whole: Value, signals: &[Signal], range: TextRange) -> Outcome<()> {
        if self.recorded.insert((whole, range)) {
            self.store.spend(signals.len(), range)?;
            signals.iter().for_each(|&signal| self.signals.record_use(signal, range));
        }
        Ok(())
    }

    pub(crate) fn value_of_signal(&mut self, signal: Signal) -> Value {
        match self.signal_types.get(&signal) {
            Some(&ty) => self.store.read(signal, ty, 0),
            None => Value::Formula(self.store.formulas.signal(signal)),
        }
    }

    fn mention(&mut self, signal: Signal, range: TextRange) -> Value {
        let value = self.value_of_signal(signal);
        if !self.is_expanding() || self.recorded.insert((value, range)) {
            self.signals.record_use(signal, range);
        }
        value
    }

    /// [`Language::apply`] for the nodes that all languages have.
    pub(crate) fn apply(&mut self, node: View<'a>, operands: &[Operand]) -> Outcome<Value> {
        match (node.kind(), operands) {
            (Kind::Binary, &[left, right]) => self.store.binary(sign(node), left, right),
            (Kind::Index, &[bus, index]) => self.index(node, bus, index),
            (Kind::Prefix, &[operand]) => self.store.unary(sign(node), operand),
            (Kind::Parenthesized, &[inner]) => Ok(inner.value),
            _ => fail(Code::Syntax, node.range, "this is not a whole expression"),
        }
    }

    fn index(&mut self, node: View<'a>, bus: Operand, index: Operand) -> Outcome<Value> {
        let Value::Bus(id) = bus.value else { return bus.mismatch("a bus") };
        let (Bus { bits, first, .. }, at) = (&self.store.buses[id], index.number()?);
        let place = usize::try_from(at.saturating_sub(*first)).ok();
        let Some(&signal) = place.and_then(|place| bits.get(place)) else {
            let mut message = format!("index {at} is outside this bus of {} bits", bits.len());
            if *first != 0 {
                message += &format!(", which starts at {first}");
            }
            return fail(Code::Evaluation, node.range, message);
        };
        Ok(match operands(node).next().and_then(|name| self.global_bus(name)) {
            Some(_) => self.mention(signal, bus.range),
            None => Value::Formula(self.store.formulas.signal(signal)),
        })
    }
}

//! Finds what each name in a tree refers to, with the evaluator's rules of scope.
//!
//! Unlike the evaluator it also reads broken statements, and definitions that nothing calls.

use std::borrow::Cow;

use ltlskel_syntax::ast::{
    Binder, binders, binders_in_bound, binds_variables, counts_steps, matched, names_until,
    operands,
};
use ltlskel_syntax::tree::{Kind, View, unquote};
use rowan::TextRange;
use rustc_hash::FxHashMap;

use crate::symbols::{SymbolKind, Symbols};

#[derive(Default)]
pub(crate) struct Resolver<'a> {
    pub(crate) symbols: Symbols,
    globals: FxHashMap<Cow<'a, str>, usize>,
    /// For each name, the variables in scope that have it, the innermost last.
    variables: FxHashMap<&'a str, Vec<usize>>,
    bound: Vec<&'a str>,
    /// The names that are neither variables nor among the globals.
    pub(crate) unresolved: Vec<View<'a>>,
    /// Whether text in quotes is a string, and so never a name.
    has_strings: bool,
}

enum Task<'a> {
    Visit(View<'a>),
    /// Brings a variable into scope, up to the end of this range.
    Bind(View<'a>, TextRange),
    /// Ends the scope of all but so many variables.
    Unbind(usize),
}

impl<'a> Resolver<'a> {
    pub(crate) fn for_tlsf() -> Self {
        Resolver { has_strings: true, ..Resolver::default() }
    }

    /// The names among the children of `node`, up to the first `end`.
    pub(crate) fn names_until(&self, node: View<'a>, end: Kind) -> Vec<View<'a>> {
        names_until(node, end).filter(|&it| self.is_name(it)).collect()
    }

    fn is_name(&self, node: View) -> bool {
        node.kind() == Kind::Name || (node.kind() == Kind::Quoted && !self.has_strings)
    }

    pub(crate) fn add_global(&mut self, name: View<'a>, kind: SymbolKind, extent: TextRange) {
        let entry = self.globals.entry(unquote(name.text()));
        let symbol = *entry.or_insert_with_key(|name| self.symbols.add(name, kind, Some(extent)));
        self.symbols.mention(symbol, name.range, true);
    }

    pub(crate) fn kind_of(&self, name: View) -> Option<SymbolKind> {
        self.globals.get(name.text()).map(|&it| self.symbols.list[it].kind)
    }

    /// Resolves the names in `entry`. If it `has_arguments`, those are the names before its `=`.
    pub(crate) fn resolve(&mut self, entry: View<'a>, has_arguments: bool) {
        let arguments = self.names_until(entry, Kind::Equals).into_iter().skip(1);
        self.resolve_with(entry, arguments.filter(|_| has_arguments));
    }

    /// Resolves the names in `entry`, in all of which `variables` are in scope.
    pub(crate) fn resolve_with(
        &mut self,
        entry: View<'a>,
        variables: impl Iterator<Item = View<'a>>,
    ) {
        let mut tasks = vec![Task::Unbind(0), Task::Visit(entry)];
        variables.for_each(|name| self.bind(name, entry.range));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(node) if self.is_name(node) => self.use_name(node),
                Task::Visit(node) => {
                    tasks.push(Task::Unbind(self.bound.len()));
                    let first = tasks.len();
                    self.schedule(node, &mut tasks);
                    tasks[first..].reverse();
                }
                Task::Bind(name, within) => self.bind(name, within),
                Task::Unbind(kept) => {
                    for name in self.bound.drain(kept..) {
                        self.variables.entry(name).or_default().pop();
                    }
                }
            }
        }
    }

    /// Adds the tasks for the children of `node`, in the order in which they are to run.
    fn schedule(&mut self, node: View<'a>, tasks: &mut Vec<Task<'a>>) {
        if binds_variables(node) && binders(node).all(|it| it.is_ok()) {
            for binder in binders(node).flatten() {
                schedule_binder(binder, node.range, tasks);
            }
            tasks.extend(operands(node).map(Task::Visit));
            return;
        }
        let mut previous = None;
        for child in node.children() {
            if previous.is_none() && node.kind() == Kind::Call {
                self.use_global(child);
            } else if child.kind() == Kind::Bound
                && !previous.is_some_and(counts_steps)
                && binders_in_bound(child).all(|it| it.is_ok())
            {
                // In a broken entry, a big operator has no node of its own.
                for binder in binders_in_bound(child).flatten() {
                    schedule_binder(binder, node.range, tasks);
                }
            } else if child.kind() == Kind::Binder
                && let (Some(name), Some(ty)) = (child.child(Kind::Name), child.child(Kind::Type))
            {
                // Nor has a quantifier of Spectra.
                tasks.extend([Task::Visit(ty), Task::Bind(name, node.range)]);
            } else if node.kind() != Kind::Parenthesized
                && let Some((tested, pattern)) = matched(child)
            {
                tasks.push(Task::Visit(tested));
                let names = pattern.descendants().filter(|it| it.kind() == Kind::Name);
                tasks.extend(names.map(|name| Task::Bind(name, node.range)));
            } else if child.kind() != Kind::Label {
                tasks.push(Task::Visit(child));
            }
            previous = Some(child.kind());
        }
    }

    /// Adds the symbol of a variable that can be used in `scope`, but resolves no name to it.
    pub(crate) fn add_variable(&mut self, name: View<'a>, scope: TextRange) -> usize {
        let symbol = self.symbols.add(name.text(), SymbolKind::Variable, Some(name.range));
        self.symbols.list[symbol].scope = Some(scope);
        self.symbols.mention(symbol, name.range, true);
        symbol
    }

    fn bind(&mut self, name: View<'a>, within: TextRange) {
        let symbol = self.add_variable(name, TextRange::new(name.range.end(), within.end()));
        self.variables.entry(name.text()).or_default().push(symbol);
        self.bound.push(name.text());
    }

    fn use_name(&mut self, name: View<'a>) {
        match self.variables.get(name.text()).and_then(|it| it.last()) {
            Some(&symbol) => self.symbols.mention(symbol, name.range, false),
            None => self.use_global(name),
        }
    }

    fn use_global(&mut self, name: View<'a>) {
        match self.globals.get(&unquote(name.text())) {
            Some(&symbol) => self.symbols.mention(symbol, name.range, false),
            None => self.unresolved.push(name),
        }
    }
}

/// A variable is not in scope in its own domain.
fn schedule_binder<'a>(binder: Binder<'a>, within: TextRange, tasks: &mut Vec<Task<'a>>) {
    tasks.extend(binder.domain.into_iter().map(Task::Visit));
    tasks.push(Task::Bind(binder.name, within));
}

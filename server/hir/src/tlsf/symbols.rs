//! The symbols of a TLSF text, with the evaluator's rules of scope.
//!
//! A broken entry still holds the nodes that were finished before its error, so it is read in the
//! same way as a whole one.

use ltlskel_syntax::ast::{binder, matched, operands, sections, title};
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;
use rustc_hash::FxHashMap;

use crate::symbols::{SymbolKind, Symbols};

#[derive(Default)]
struct Resolver<'a> {
    symbols: Symbols,
    globals: FxHashMap<&'a str, usize>,
    /// For each name, the variables in scope that have it, the innermost last.
    variables: FxHashMap<&'a str, Vec<usize>>,
    bound: Vec<&'a str>,
    /// The names that stand for nothing.
    unresolved: Vec<View<'a>>,
}

enum Task<'a> {
    Visit(View<'a>),
    /// Brings a variable into scope, up to the end of this range.
    Bind(View<'a>, TextRange),
    /// Ends the scope of all but so many variables.
    Unbind(usize),
}

pub(crate) fn symbols(top: &[View]) -> Symbols {
    resolve_all(top, |section| section != "INFO").symbols.sorted()
}

/// The names in parameters and definitions that nothing declares.
pub(super) fn undeclared_in_definitions<'a>(top: &[View<'a>]) -> Vec<View<'a>> {
    resolve_all(top, defines).unresolved
}

/// Declares all names, and resolves those in the sections that `is_wanted` accepts.
fn resolve_all<'a>(top: &[View<'a>], is_wanted: fn(&str) -> bool) -> Resolver<'a> {
    let sections = sections(top);
    let entries = |wanted: fn(&str) -> bool| {
        let sections = sections.iter().filter(move |&&it| wanted(title(it)));
        sections.flat_map(|&it| it.children().map(move |entry| (title(it), entry)))
    };
    let mut resolver = Resolver::default();
    for (section, entry) in entries(defines) {
        resolver.define(entry, section == "PARAMETERS");
    }
    for (section, entry) in entries(|it| matches!(it, "INPUTS" | "OUTPUTS")) {
        let kind = if section == "INPUTS" { SymbolKind::Input } else { SymbolKind::Output };
        resolver.declare(entry, kind);
    }
    let stray = top.iter().map(|&it| ("", it));
    for (section, entry) in entries(is_wanted).chain(stray) {
        if entry.kind() != Kind::Section {
            resolver.resolve(entry, defines(section));
        }
    }
    resolver
}

pub(super) fn defines(section: &str) -> bool {
    matches!(section, "PARAMETERS" | "DEFINITIONS")
}

/// The names among the children of `entry`, up to the first `end`.
fn names_until(entry: View<'_>, end: Kind) -> impl Iterator<Item = View<'_>> {
    entry.children().take_while(move |it| it.kind() != end).filter(|it| it.kind() == Kind::Name)
}

impl<'a> Resolver<'a> {
    fn add_global(&mut self, name: View<'a>, kind: SymbolKind, extent: TextRange) {
        let entry = self.globals.entry(name.text());
        let symbol = *entry.or_insert_with(|| self.symbols.add(name.text(), kind, Some(extent)));
        self.symbols.mention(symbol, name.range, true);
    }

    fn define(&mut self, entry: View<'a>, is_parameter: bool) {
        let Some(name) = names_until(entry, Kind::Equals).next() else { return };
        if entry.children().next().is_some_and(|it| it.kind() == Kind::Keyword) {
            self.add_global(name, SymbolKind::Enumeration, entry.range);
            for case in entry.children().filter(|it| it.kind() == Kind::Case) {
                let Some(value) = case.child(Kind::Name) else { continue };
                self.add_global(value, SymbolKind::EnumerationValue, case.range);
            }
        } else {
            let kind = if is_parameter { SymbolKind::Parameter } else { SymbolKind::Definition };
            self.add_global(name, kind, entry.range);
        }
    }

    /// Where a `;` is missing, one entry declares several signals.
    fn declare(&mut self, entry: View<'a>, kind: SymbolKind) {
        for name in names_until(entry, Kind::LeftBracket) {
            let known = self.globals.get(name.text()).map(|&it| self.symbols.list[it].kind);
            if known != Some(SymbolKind::Enumeration) {
                self.add_global(name, kind, entry.range);
            }
        }
    }

    fn resolve(&mut self, entry: View<'a>, has_arguments: bool) {
        let mut tasks = vec![Task::Unbind(0), Task::Visit(entry)];
        if has_arguments {
            let arguments = names_until(entry, Kind::Equals).skip(1);
            arguments.for_each(|name| self.bind(name, entry.range));
        }
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(node) if node.kind() == Kind::Name => self.use_name(node),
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
        let mut previous = Kind::End;
        for child in node.children() {
            let is_first = previous == Kind::End;
            if is_first && node.kind() == Kind::Call {
                self.use_global(child);
            } else if child.kind() == Kind::Bound && previous.unary_op().is_none() {
                operands(child).for_each(|it| schedule_binder(it, node.range, tasks));
            } else if node.kind() != Kind::Parenthesized
                && let Some((tested, pattern)) = matched(child)
            {
                tasks.push(Task::Visit(tested));
                let names = pattern.descendants().filter(|it| it.kind() == Kind::Name);
                tasks.extend(names.map(|name| Task::Bind(name, node.range)));
            } else {
                tasks.push(Task::Visit(child));
            }
            previous = child.kind();
        }
    }

    fn bind(&mut self, name: View<'a>, within: TextRange) {
        let symbol = self.symbols.add(name.text(), SymbolKind::Variable, Some(name.range));
        self.symbols.list[symbol].scope = Some(TextRange::new(name.range.end(), within.end()));
        self.symbols.mention(symbol, name.range, true);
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
        match self.globals.get(name.text()) {
            Some(&symbol) => self.symbols.mention(symbol, name.range, false),
            None => self.unresolved.push(name),
        }
    }
}

/// A variable is not in scope in its own domain.
fn schedule_binder<'a>(node: View<'a>, within: TextRange, tasks: &mut Vec<Task<'a>>) {
    let Ok((name, domain)) = binder(node) else { return tasks.push(Task::Visit(node)) };
    tasks.extend(domain.into_iter().map(Task::Visit));
    tasks.push(Task::Bind(name, within));
}

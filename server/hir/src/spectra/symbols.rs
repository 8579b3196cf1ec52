//! The symbols of a Spectra text, with all that its imports offer.
//!
//! What a name means is left to [`Namespaces`], as it is when the spec is read.

use std::borrow::Cow;
use std::sync::Arc;

use ltlskel_syntax::directive::directives;
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Dialect, Parse};
use rowan::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::comments::description;
use super::files::Files;
use super::namespaces::Namespaces;
use super::nodes::{
    children_of, declares_signal, enumerations, global_enumerations, label, local_names,
    meant_kind, meant_name,
};
use crate::imports::{Imports, target};
use crate::scopes::Resolver;
use crate::symbols::{Declaration, ImportedName, SymbolKind, Symbols};

pub(crate) fn symbols(parse: &Parse, imports: &Imports) -> Symbols {
    let (files, _) = Files::new(parse, imports);
    let comments = directives(parse.text(), Dialect::Spectra);
    let (resolver, globals, values) = Default::default();
    let namespaces = Namespaces::new(&files);
    let mut finder = Finder { files: &files, namespaces, resolver, globals, values };
    for &file in files.scope(0) {
        finder.declare_file(file);
    }
    for node in files.top_level(0) {
        match (meant_kind(node), node.child(Kind::Quoted)) {
            (Kind::Import, Some(quoted)) => {
                let path = target(&imports.path, quoted.text());
                finder.resolver.symbols.imports.push((quoted.range, path));
            }
            (Kind::Module, _) => {}
            _ => finder.resolve(node),
        }
    }
    for allow in comments.iter().filter_map(|it| it.node().ok()) {
        finder.resolve(allow);
    }
    for file in 1..files.len() {
        finder.note_uses_in(file);
    }
    finder.resolver.symbols.sorted()
}

/// What a declaration of this kind declares, if it declares a name.
fn symbol_kind(kind: Kind) -> Option<SymbolKind> {
    use Kind::*;
    Some(match kind {
        Inputs => SymbolKind::Input,
        Outputs | Auxiliary | Monitor | Counter => SymbolKind::Output,
        TypeDefinition => SymbolKind::Enumeration,
        Definition | RegexDefinition | Predicate | Pattern => SymbolKind::Definition,
        Enumeration => SymbolKind::EnumerationValue,
        _ => return None,
    })
}

fn is_variable(kind: Kind) -> bool {
    matches!(kind, Kind::Inputs | Kind::Outputs | Kind::Auxiliary)
}

/// A whole declaration. The values that it lists share its text.
#[derive(Clone)]
struct Written<'a> {
    range: TextRange,
    text: Arc<str>,
    comment: &'a str,
}

struct Finder<'a> {
    files: &'a Files,
    namespaces: Namespaces,
    /// It is told of no globals, and so leaves their mentions unresolved.
    resolver: Resolver<'a>,
    /// The symbol of each [key](Namespaces::key).
    globals: FxHashMap<Cow<'a, str>, usize>,
    /// The values of global enumerations, by name.
    values: FxHashMap<&'a str, usize>,
}

impl<'a> Finder<'a> {
    fn declare_file(&mut self, file: usize) {
        let (files, mut values) = (self.files, Vec::new());
        let (nodes, whole) = (files.top_level(file), files.extent(file));
        for (at, &node) in nodes.iter().enumerate() {
            let kind = meant_kind(node);
            // An import brings no variables, other than monitors and counters.
            if file > 0 && is_variable(kind) {
                continue;
            }
            let start = nodes[..at].last().map_or(whole.start(), |it| it.range.end());
            let end = nodes.get(at + 1).map_or(whole.end(), |it| it.range.start());
            let before = files.text(TextRange::new(start, node.range.start()));
            let after = files.text(TextRange::new(node.range.end(), end));
            let (range, comment) = (node.range, description(before, after, at == 0));
            let written = Written { range, text: files.text(range).into(), comment };
            if let Some(name) = meant_name(node) {
                self.declare(name, kind, &written);
            }
            for list in global_enumerations(node) {
                values.push((list, Written { comment: "", ..written.clone() }));
            }
        }
        for (list, holder) in values {
            for name in children_of(list, Kind::Name) {
                self.declare(name, Kind::Enumeration, &holder);
            }
        }
    }

    /// A value is one symbol, however many enumerations list it. It counts as imported if one of
    /// those is.
    fn declare(&mut self, name: View<'a>, kind: Kind, whole: &Written) {
        let Some(symbol_kind) = symbol_kind(kind) else { return };
        let (files, symbols) = (self.files, &mut self.resolver.symbols);
        let (is_own, is_value) = (!files.is_imported(name.range), kind == Kind::Enumeration);
        let key = self.namespaces.key(name);
        let known = match is_value {
            true => self.values.get(name.text()),
            false => self.globals.get(&key).filter(|&&it| symbols.list[it].is_declared_by(kind)),
        };
        let symbol = known.copied().unwrap_or_else(|| {
            let extent = is_own.then_some(if is_value { name.range } else { whole.range });
            symbols.add(&unquote(name.text()), symbol_kind, extent)
        });
        self.globals.entry(key).or_insert(symbol);
        if is_value {
            self.values.insert(name.text(), symbol);
        }
        let declaration = symbols.list[symbol].declaration.get_or_insert_with(|| Declaration {
            kind,
            text: whole.text.clone(),
            comment: whole.comment.to_owned(),
            import: None,
            used_in: None,
        });
        if is_own {
            symbols.mention(symbol, name.range, true);
        } else if declaration.import.is_none() {
            let (path, range) = files.place(name.range);
            let shown = files.shown(files.file_of(name.range)).to_owned();
            declaration.import = Some(ImportedName { path: path.to_owned(), shown, range });
        }
    }

    /// Finds the mentions in a declaration or a directive.
    fn resolve(&mut self, node: View<'a>) {
        if let Some(name) = label(node) {
            let symbols = &mut self.resolver.symbols;
            let symbol = symbols.add(&unquote(name.text()), SymbolKind::Label, Some(node.range));
            symbols.mention(symbol, name.range, true);
        }
        // Where a pattern lists a value of a global enumeration, the two are one value.
        let listed = enumerations(node).filter(|_| meant_kind(node) == Kind::Pattern);
        let shared_values: FxHashMap<&str, usize> = listed
            .flat_map(|it| children_of(it, Kind::Name))
            .filter_map(|it| Some((it.text(), *self.values.get(it.text())?)))
            .collect();
        // Two variables of a pattern may list the same value.
        let (has_locals, mut seen) = (!declares_signal(meant_kind(node)), FxHashSet::default());
        let mut locals = Vec::new();
        for name in local_names(node).filter(|it| has_locals && seen.insert(it.text())) {
            if self.namespaces.hiding_define(name).is_some() {
                self.resolver.add_variable(name, TextRange::empty(node.range.end()));
            } else if !shared_values.contains_key(name.text()) {
                locals.push(name);
            }
        }
        self.resolver.resolve_with(node, locals.into_iter());
        for name in std::mem::take(&mut self.resolver.unresolved) {
            if let Some(symbol) = shared_values.get(name.text()).copied().or(self.global(name)) {
                self.resolver.symbols.mention(symbol, name.range, false);
            }
        }
    }

    fn global(&self, name: View<'a>) -> Option<usize> {
        self.globals.get(&self.namespaces.key(name)).copied()
    }

    /// Marks the symbols that the definitions of an imported `file` mention.
    fn note_uses_in(&mut self, file: usize) {
        let mut definitions = self.files.top_level(file);
        definitions.retain(|&it| meant_name(it).is_some() && !is_variable(it.kind()));
        for node in definitions {
            for name in self.namespaces.free_names(node) {
                let Some(symbol) = self.global(name) else { continue };
                if let Some(declaration) = &mut self.resolver.symbols.list[symbol].declaration {
                    declaration.used_in.get_or_insert_with(|| self.files.shown(file).to_owned());
                }
            }
        }
    }
}

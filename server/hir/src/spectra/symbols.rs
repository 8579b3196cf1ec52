//! The symbols of a Spectra text, with all that its imports offer.
//!
//! A broken declaration is an `Error` node. It still starts with its keyword and holds the nodes that
//! were finished before the error, so it is read in much the same way as a whole one.

use std::borrow::Cow;
use std::sync::Arc;

use ltlskel_syntax::ast::title;
use ltlskel_syntax::directive::directives;
use ltlskel_syntax::spectra::words;
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Dialect, Parse};
use rowan::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::comments::description;
use super::files::Files;
use super::nodes::{children_of, declared_name, enumerations, label, local_names};
use crate::imports::{Imports, target};
use crate::scopes::Resolver;
use crate::symbols::{Declaration, ImportedName, Namespace, SymbolKind, Symbols};

pub(crate) fn symbols(parse: &Parse, imports: &Imports) -> Symbols {
    let (files, _) = Files::new(parse, imports);
    let comments = directives(parse.text(), Dialect::Spectra);
    let mut finder =
        Finder { files: &files, resolver: Resolver::default(), globals: <_>::default() };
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
    finder.resolver.symbols.sorted()
}

/// The kind of a declaration, or the kind that a broken one was meant to have.
fn meant_kind(node: View) -> Kind {
    if node.kind() != Kind::Error {
        return node.kind();
    }
    let starts_with_name = node.children().next().is_some_and(|it| it.kind() == Kind::Name);
    if starts_with_name && node.child(Kind::Assign).is_some() {
        return Kind::Definition;
    }
    words::declaration(title(node)).unwrap_or(Kind::Error)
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

fn declares_signal(kind: Kind) -> bool {
    matches!(symbol_kind(kind), Some(SymbolKind::Input | SymbolKind::Output))
}

/// The name that a declaration declares, even if it is broken.
fn meant_name(node: View<'_>) -> Option<View<'_>> {
    if node.kind() != Kind::Error {
        return declared_name(node);
    }
    let mut rest = node.children().skip_while(|it| it.kind() == Kind::Keyword);
    let name = match (meant_kind(node), rest.next()?) {
        (kind, first) if !declares_signal(kind) => first,
        (_, first) if first.kind() == Kind::Declaration => first.child(Kind::Name)?,
        (_, first) if first.kind() == Kind::Type => rest.next()?,
        (Kind::Counter, first) => first,
        _ => return None,
    };
    (name.kind() == Kind::Name).then_some(name)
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
    /// It is told of no globals, and so leaves their mentions unresolved.
    resolver: Resolver<'a>,
    /// The symbols that have each global name, those of the nearest file first.
    globals: FxHashMap<Cow<'a, str>, Vec<usize>>,
}

impl<'a> Finder<'a> {
    fn declare_file(&mut self, file: usize) {
        let (files, mut values) = (self.files, Vec::new());
        let (nodes, whole) = (files.top_level(file), files.extent(file));
        for (at, &node) in nodes.iter().enumerate() {
            let kind = meant_kind(node);
            // An import brings no variables, other than monitors and counters.
            if file > 0 && matches!(kind, Kind::Inputs | Kind::Outputs | Kind::Auxiliary) {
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
            for list in enumerations(node).filter(|_| kind != Kind::Pattern) {
                values.push((list, Written { comment: "", ..written.clone() }));
            }
        }
        // A variable or a definition may have the name of a value, and then comes first.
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
        let namesakes = self.globals.entry(unquote(name.text())).or_default();
        let mut same_kind = namesakes.iter().filter(|&&it| symbols.list[it].is_declared_by(kind));
        let symbol =
            same_kind.next().copied().filter(|_| is_own || is_value).unwrap_or_else(|| {
                let extent = is_own.then_some(if is_value { name.range } else { whole.range });
                namesakes.push(symbols.list.len());
                symbols.add(&unquote(name.text()), symbol_kind, extent)
            });
        let declaration = symbols.list[symbol].declaration.get_or_insert_with(|| Declaration {
            kind,
            text: whole.text.clone(),
            comment: whole.comment.to_owned(),
            import: None,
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
        // Two variables of a pattern may list the same value.
        let (has_locals, mut seen) = (!declares_signal(meant_kind(node)), FxHashSet::default());
        let locals = local_names(node).filter(|it| has_locals && seen.insert(it.text()));
        self.resolver.resolve_with(node, locals);
        let namespaces = namespaces_in(node);
        for name in std::mem::take(&mut self.resolver.unresolved) {
            let Some(namesakes) = self.globals.get(&unquote(name.text())) else { continue };
            let (symbols, wanted) =
                (&mut self.resolver.symbols, namespaces.get(&name.range.start()));
            let wanted = wanted.copied().unwrap_or_default();
            let fitting = namesakes.iter().find(|&&it| symbols.list[it].namespace() == wanted);
            symbols.mention(*fitting.unwrap_or(&namesakes[0]), name.range, false);
        }
    }
}

/// The namespace of the first name in each node below `root`, by where that name starts.
fn namespaces_in(root: View) -> FxHashMap<TextSize, Namespace> {
    let first_name =
        |node: View| Some((node.child(Kind::Name)?.range.start(), Namespace::in_node(node.kind())));
    root.descendants().filter_map(first_name).collect()
}

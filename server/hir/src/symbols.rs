//! Everything that has a name, and each place where it is written.
//!
//! Unlike the source map this goes by the tree and not by the meaning, so it also covers broken
//! statements, and definitions that nothing calls.

use std::path::PathBuf;
use std::sync::Arc;

use ltlskel_syntax::Kind;
use rowan::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Input,
    Output,
    /// The name of a statement.
    Label,
    Parameter,
    /// A definition, with or without arguments.
    Definition,
    /// A type with a name.
    Enumeration,
    EnumerationValue,
    /// An argument, or a name that a quantifier or a pattern binds.
    Variable,
}

/// Which of a spec's two texts something is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Spec,
    Part,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The whole declaration or definition, if that is in the spec's text.
    pub extent: Option<TextRange>,
    /// Where a variable can be used.
    pub scope: Option<TextRange>,
    /// Only the global names of Spectra have one.
    pub declaration: Option<Declaration>,
}

/// How a Spectra text, or a file that it imports, declares a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// The node that declares the name, such as `Monitor`. For a value it is `Enumeration`.
    pub kind: Kind,
    /// All of the declaration. For a value, it is the one that lists the value.
    pub text: Arc<str>,
    /// The comments just above it, or else the one that ends its line. It may be empty.
    pub comment: String,
    pub import: Option<ImportedName>,
    /// An imported file that mentions the name, by the path that its `import` has.
    pub used_in: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportedName {
    pub path: PathBuf,
    /// The path as its `import` has it.
    pub shown: String,
    /// The place of the name in that file.
    pub range: TextRange,
}

/// One name may have a meaning in each of these. Outside Spectra, all names are those of values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Callables,
    #[default]
    Values,
}

impl Namespace {
    /// The namespace of the first name among the children of a Spectra node of this `kind`.
    pub(crate) fn in_node(kind: Kind) -> Namespace {
        match kind {
            Kind::Type | Kind::TypeDefinition => Namespace::Types,
            Kind::Call | Kind::Predicate | Kind::Pattern => Namespace::Callables,
            _ => Namespace::Values,
        }
    }
}

impl Symbol {
    pub fn is_declared_by(&self, kind: Kind) -> bool {
        self.declaration.as_ref().is_some_and(|it| it.kind == kind)
    }

    pub fn import(&self) -> Option<&ImportedName> {
        self.declaration.as_ref()?.import.as_ref()
    }

    pub fn namespace(&self) -> Namespace {
        self.declaration.as_ref().map_or(Namespace::Values, |it| Namespace::in_node(it.kind))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub side: Side,
    /// The name with its quotes. In `GFa` it is the `a`.
    pub range: TextRange,
    /// An index into [`Symbols::list`].
    pub symbol: usize,
    pub declares: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols {
    pub list: Vec<Symbol>,
    /// Those of the spec and then those of its `.part` file, in the order of the text.
    pub mentions: Vec<Mention>,
    /// The path in each `import` of the text, with the file that it names.
    pub imports: Vec<(TextRange, PathBuf)>,
}

impl Symbols {
    /// The name that `offset` is in or next to.
    pub fn at(&self, side: Side, offset: TextSize) -> Option<Mention> {
        let after =
            self.mentions.partition_point(|it| (it.side, it.range.start()) <= (side, offset));
        let last = self.mentions[..after].last().copied();
        last.filter(|it| it.side == side && it.range.contains_inclusive(offset))
    }

    pub fn on(&self, side: Side) -> impl Iterator<Item = (Mention, &Symbol)> {
        let mentions = self.mentions.iter().filter(move |it| it.side == side);
        mentions.map(|&it| (it, &self.list[it.symbol]))
    }

    pub fn mentions_of(&self, symbol: usize) -> impl Iterator<Item = Mention> {
        self.mentions.iter().copied().filter(move |it| it.symbol == symbol)
    }

    pub(crate) fn add(&mut self, name: &str, kind: SymbolKind, extent: Option<TextRange>) -> usize {
        let name = name.to_owned();
        self.list.push(Symbol { name, kind, extent, scope: None, declaration: None });
        self.list.len() - 1
    }

    pub(crate) fn mention(&mut self, symbol: usize, range: TextRange, declares: bool) {
        self.mentions.push(Mention { side: Side::Spec, range, symbol, declares });
    }

    /// Of two mentions that end at one place, the earlier found counts.
    pub(crate) fn sorted(mut self) -> Symbols {
        self.mentions.sort_by_key(|it| (it.side, it.range.end()));
        self.mentions.dedup_by_key(|it| (it.side, it.range.end()));
        self
    }
}

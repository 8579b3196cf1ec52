//! Everything that has a name, and each place where it is written.
//!
//! Unlike the source map this goes by the tree and not by the meaning, so it also covers broken
//! statements, and definitions that nothing calls.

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
        self.list.push(Symbol { name: name.to_owned(), kind, extent, scope: None });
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

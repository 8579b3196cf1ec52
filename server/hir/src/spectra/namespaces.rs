//! Tells apart the things that share a name.
//!
//! Spectra has three namespaces: one for types, one for predicates and patterns, and one for all else.
//! In the last, a value of an enumeration may share its name with a variable or a `define`. And a
//! file's own names hide those that it imports. The evaluator has one table of globals, so where a name
//! has several meanings, each meaning but the first gets a key of its own in that table.

use std::borrow::Cow;

use ltlskel_syntax::Dialect;
use ltlskel_syntax::directive::directives;
use ltlskel_syntax::tree::{Kind, View};
use rowan::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::files::Files;
use super::nodes::{
    children_of, declared_name, global_enumerations, local_names, meant_kind, meant_name,
    parameter_names,
};
use crate::Namespace;
use crate::scopes::Resolver;

#[derive(Clone, Copy)]
struct Meaning {
    file: usize,
    namespace: Namespace,
    /// The kind of the node that declares it.
    kind: Kind,
}

impl Meaning {
    /// Whether the two are one meaning: a value that two enumerations share, or a name declared twice.
    fn is_like(self, other: Meaning) -> bool {
        let is_value = |it: Meaning| it.kind == Kind::Enumeration;
        (self.file, self.namespace, is_value(self))
            == (other.file, other.namespace, is_value(other))
    }

    /// Spectra takes the first meaning in the text, but in a predicate the one with the least rank.
    fn rank_in_predicates(self) -> u8 {
        match self.kind {
            Kind::Definition => 0,
            Kind::Enumeration => 1,
            _ => 2,
        }
    }
}

pub(super) struct Namespaces {
    /// The key of each mention, by its start, unless that is the name itself.
    keys: FxHashMap<TextSize, String>,
    /// The parameters of predicates that have the name of a `define`, each with the place of that.
    hidden_parameters: FxHashMap<TextRange, TextRange>,
}

impl Namespaces {
    pub(super) fn new(files: &Files) -> Self {
        let (mut meanings, mut chosen) = <(FxHashMap<_, Vec<Meaning>>, FxHashMap<_, _>)>::default();
        let nodes: Vec<View> = (0..files.len()).flat_map(|file| files.top_level(file)).collect();
        for &node in &nodes {
            let values = global_enumerations(node).flat_map(|it| children_of(it, Kind::Name));
            let own = meant_name(node).map(|name| (name, meant_kind(node)));
            for (name, kind) in values.map(|it| (it, Kind::Enumeration)).chain(own) {
                let meaning = Meaning {
                    file: files.file_of(name.range),
                    namespace: Namespace::in_node(kind),
                    kind,
                };
                let known = meanings.entry(name.text()).or_default();
                let place = known.iter().position(|it| it.is_like(meaning)).unwrap_or_else(|| {
                    known.push(meaning);
                    known.len() - 1
                });
                chosen.insert(name.range.start(), place);
            }
        }
        meanings.retain(|_, it| it.len() > 1);
        let mut keys = FxHashMap::default();
        let comments = directives(files.text(files.extent(0)), Dialect::Spectra);
        let allows = comments.iter().filter_map(|it| it.node().ok());
        for root in nodes.iter().copied().chain(allows).filter(|_| !meanings.is_empty()) {
            for parent in root.descendants() {
                for (at, name) in children_of(parent, Kind::Name).enumerate() {
                    let Some(known) = meanings.get(name.text()) else { continue };
                    let namespace =
                        if at == 0 { Namespace::in_node(parent.kind()) } else { Namespace::Values };
                    let scope = files.scope(files.file_of(name.range));
                    let declared = chosen.get(&name.range.start()).copied();
                    if let Some(place @ 1..) =
                        declared.or_else(|| choose(known, scope, namespace, meant_kind(root)))
                    {
                        keys.insert(name.range.start(), format!("{}@{place}", name.text()));
                    }
                }
            }
        }
        Namespaces { keys, hidden_parameters: hidden_parameters(files, &nodes) }
    }

    pub(super) fn key<'a>(&self, name: View<'a>) -> Cow<'a, str> {
        self.keys.get(&name.range.start()).map_or(name.text().into(), |key| key.clone().into())
    }

    /// The place of the `define` that is meant wherever the name of `parameter` is used.
    pub(super) fn hiding_define(&self, parameter: View) -> Option<TextRange> {
        self.hidden_parameters.get(&parameter.range).copied()
    }

    /// The names in `root` that it does not bind itself.
    pub(super) fn free_names<'a>(&self, root: View<'a>) -> Vec<View<'a>> {
        let mut resolver = Resolver::default();
        resolver
            .resolve_with(root, local_names(root).filter(|&it| self.hiding_define(it).is_none()));
        resolver.unresolved
    }
}

/// In Spectra, a `define` comes before a predicate's parameter of the same name in the same file.
fn hidden_parameters<'a>(files: &Files, nodes: &[View<'a>]) -> FxHashMap<TextRange, TextRange> {
    let of_kind = |kind| nodes.iter().copied().filter(move |it| it.kind() == kind);
    let placed = |name: View<'a>| (files.file_of(name.range), name.text());
    let defined: FxHashMap<_, _> = of_kind(Kind::Definition)
        .filter_map(declared_name)
        .map(|it| (placed(it), it.range))
        .collect();
    let parameters = of_kind(Kind::Predicate).flat_map(parameter_names);
    parameters.filter_map(|it| Some((it.range, *defined.get(&placed(it))?))).collect()
}

/// Which of `meanings` a name has in a declaration of this kind, whose file sees the files of `scope`.
fn choose(
    meanings: &[Meaning],
    scope: &[usize],
    namespace: Namespace,
    declaration: Kind,
) -> Option<usize> {
    let fitting = meanings.iter().enumerate().filter(|it| it.1.namespace == namespace);
    let ranked = fitting.filter_map(|(place, meaning)| {
        let distance = scope.iter().position(|&file| file == meaning.file)?;
        let rank = if declaration == Kind::Predicate { meaning.rank_in_predicates() } else { 0 };
        Some((distance, rank, place))
    });
    ranked.min().map(|it| it.2)
}

//! Tells apart the things that share a name.
//!
//! Spectra has three namespaces: one for types, one for predicates and patterns, and one for all else.
//! In the last, a value of an enumeration may share its name with a variable or a `define`. And a
//! file's own names hide those that it imports. The evaluator has one table of globals, so where a name
//! has several meanings, each meaning but the first gets a key of its own in that table.

use std::borrow::Cow;

use ltlskel_syntax::tree::{Kind, View};
use rowan::TextSize;
use rustc_hash::FxHashMap;

use super::files::Files;
use super::nodes::{children_of, declared_name, global_enumerations};
use crate::Namespace;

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
}

impl Namespaces {
    pub(super) fn new(files: &Files) -> Self {
        let (mut meanings, mut chosen) = <(FxHashMap<_, Vec<Meaning>>, FxHashMap<_, _>)>::default();
        let nodes: Vec<View> = (0..files.len()).flat_map(|file| files.top_level(file)).collect();
        for &node in &nodes {
            let values = global_enumerations(node).flat_map(|it| children_of(it, Kind::Name));
            let own = declared_name(node).map(|name| (name, node.kind()));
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
        for &root in nodes.iter().filter(|_| !meanings.is_empty()) {
            for parent in root.descendants() {
                for (at, name) in children_of(parent, Kind::Name).enumerate() {
                    let Some(known) = meanings.get(name.text()) else { continue };
                    let namespace =
                        if at == 0 { Namespace::in_node(parent.kind()) } else { Namespace::Values };
                    let scope = files.scope(files.file_of(name.range));
                    let declared = chosen.get(&name.range.start()).copied();
                    if let Some(place @ 1..) =
                        declared.or_else(|| choose(known, scope, namespace, root.kind()))
                    {
                        keys.insert(name.range.start(), format!("{}@{place}", name.text()));
                    }
                }
            }
        }
        Namespaces { keys }
    }

    pub(super) fn key<'a>(&self, name: View<'a>) -> Cow<'a, str> {
        self.keys.get(&name.range.start()).map_or(name.text().into(), |key| key.clone().into())
    }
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

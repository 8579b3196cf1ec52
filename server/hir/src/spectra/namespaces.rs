//! Tells apart the things that share a name.
//!
//! Types, predicates with patterns, and all else each have their own names in Spectra, and a file's
//! own names hide those that it imports. The evaluator has one table of globals. So where a name has
//! several meanings, each meaning but the first gets a key of its own in that table.

use std::borrow::Cow;

use ltlskel_syntax::tree::{Kind, View, unquote};
use rowan::TextSize;
use rustc_hash::FxHashMap;

use super::files::Files;
use super::nodes::{children_of, declared_name, global_enumerations};
use crate::Namespace;

pub(super) struct Namespaces<'a> {
    files: &'a Files,
    /// For each name with several meanings: the file and the namespace of each.
    meanings: FxHashMap<Cow<'a, str>, Vec<(usize, Namespace)>>,
    /// The namespace of each mention of such a name, unless it is that of values.
    mentions: FxHashMap<TextSize, Namespace>,
}

impl<'a> Namespaces<'a> {
    pub(super) fn new(files: &'a Files) -> Self {
        let (mut meanings, mut mentions) = <(FxHashMap<_, Vec<_>>, FxHashMap<_, _>)>::default();
        let nodes: Vec<View> = (0..files.len()).flat_map(|file| files.top_level(file)).collect();
        for &node in &nodes {
            let values = global_enumerations(node).flat_map(|it| children_of(it, Kind::Name));
            let own = declared_name(node).map(|name| (name, Namespace::in_node(node.kind())));
            for (name, space) in own.into_iter().chain(values.map(|it| (it, Namespace::Values))) {
                let meaning = (files.file_of(name.range), space);
                let known = meanings.entry(unquote(name.text())).or_default();
                if !known.contains(&meaning) {
                    known.push(meaning);
                }
            }
        }
        meanings.retain(|_, it| it.len() > 1);
        if !meanings.is_empty() {
            for node in nodes.iter().flat_map(|it| it.descendants()) {
                let name = node
                    .child(Kind::Name)
                    .filter(|_| Namespace::in_node(node.kind()) != Namespace::Values);
                mentions
                    .extend(name.map(|name| (name.range.start(), Namespace::in_node(node.kind()))));
            }
        }
        Namespaces { files, meanings, mentions }
    }

    pub(super) fn key(&self, name: View<'a>) -> Cow<'a, str> {
        let plain = unquote(name.text());
        let Some(meanings) = self.meanings.get(&plain) else { return plain };
        let space = self.mentions.get(&name.range.start()).copied().unwrap_or_default();
        let mut scope = self.files.scope(self.files.file_of(name.range)).iter();
        match scope.find_map(|&file| meanings.iter().position(|&it| it == (file, space))) {
            None | Some(0) => plain,
            Some(meaning) => Cow::Owned(format!("{plain}@{meaning}")),
        }
    }
}

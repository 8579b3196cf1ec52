//! Tables for searches that list states one by one.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use ltlskel_bdd::budget;
use rustc_hash::FxBuildHasher;

/// Numbers things in the order in which they are found: `insert_full` returns the number.
pub(crate) type Numbering<T> = IndexSet<T, FxBuildHasher>;

/// A [`Numbering`] with a value for each key.
pub(crate) type NumberedMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// Numbered nodes, each with the edge by which a search first reached it. A root has none.
pub(crate) struct SearchTree<N, E>(NumberedMap<N, Option<Arrival<E>>>);

struct Arrival<E> {
    from: Option<usize>,
    edge: E,
}

impl<N, E> Default for SearchTree<N, E> {
    fn default() -> Self {
        SearchTree(NumberedMap::default())
    }
}

impl<N: Eq + Hash, E> SearchTree<N, E> {
    pub(crate) fn with_root(root: N) -> Self {
        SearchTree(NumberedMap::from_iter([(root, None)]))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn node(&self, number: usize) -> Option<&N> {
        self.0.get_index(number).map(|(node, _)| node)
    }

    pub(crate) fn number(&self, node: &N) -> Option<usize> {
        self.0.get_index_of(node)
    }

    /// The number of `node`, which is added if it is new. `from` is `None` for a first edge.
    pub(crate) fn reach(&mut self, from: Option<usize>, edge: E, node: N) -> usize {
        let entry = self.0.entry(node);
        let number = entry.index();
        entry.or_insert(Some(Arrival { from, edge }));
        number
    }

    /// The edges that lead to a node. After a breadth-first search they are a shortest path.
    pub(crate) fn path_to(&self, number: usize) -> impl Iterator<Item = &E> {
        let before = |arrival: &&Arrival<E>| self.0[arrival.from?].as_ref();
        let arrivals = Vec::from_iter(std::iter::successors(self.0[number].as_ref(), before));
        arrivals.into_iter().rev().map(|arrival| &arrival.edge)
    }
}

/// How many more entries of a table fit in memory. The BDD manager counts only its own nodes.
pub(crate) struct Room(usize);

impl Room {
    pub(crate) fn new(memory_mib: usize, bytes_per_entry: usize) -> Self {
        Room(memory_mib.saturating_mul(1 << 20) / bytes_per_entry)
    }

    /// Gives up if so many entries do not fit.
    pub(crate) fn check(&self, entries: usize) {
        if entries > self.0 {
            budget::give_up();
        }
    }

    pub(crate) fn take(&mut self, entries: usize) {
        self.check(entries);
        self.0 -= entries;
    }
}

//! A bare copy of a store's nodes, on which adjacent variables can be swapped.
//!
//! It has no unique table. A swap looks only for nodes of the upper variable, so it makes a table of
//! those as it goes. Nothing that happens here can change a function of the store.

use oxidd_core::{InnerNode as _, LevelView as _, Manager as _};
use oxidd_rules_bdd::complement_edge::EdgeTag;
use rustc_hash::FxHashMap;

use crate::backend::Store;
use crate::budget;
use crate::recursion::top;

/// Twice the index of a node, plus one if the edge complements it. Node 0 is the terminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Link(u32);

impl Link {
    fn to(node: usize) -> Link {
        Link(node as u32 * 2)
    }

    fn node(self) -> usize {
        (self.0 / 2) as usize
    }

    /// Complemented once more if `other` is complemented.
    fn under(self, other: Link) -> Link {
        Link(self.0 ^ (other.0 & 1))
    }
}

#[derive(Clone, Copy)]
struct Node {
    var: u32,
    /// For false and for true. The second is never complemented.
    children: [Link; 2],
    references: u32,
}

pub(crate) struct Diagram {
    nodes: Vec<Node>,
    /// The indices of nodes that are no longer used.
    free: Vec<u32>,
    /// For each variable, the indices of its nodes.
    levels: Vec<Vec<u32>>,
    /// For each variable, a bit set of those with which some function depends on it.
    interactions: Vec<Vec<u64>>,
    size: usize,
    work: u64,
}

impl Diagram {
    /// The nodes of `store`, which must have no garbage.
    ///
    /// Cubes and other functions with one node a level are left out. Their size hardly depends on
    /// the order, and they would make all variables interact.
    pub(crate) fn copy_of(store: &Store<'_>) -> Diagram {
        let mut nodes = copy_nodes(store);
        let mut is_chain = vec![true; nodes.len()];
        for index in 1..nodes.len() {
            let children = nodes[index].children.map(Link::node);
            is_chain[index] = children.contains(&0) && children.iter().all(|&it| is_chain[it]);
        }
        let vars = store.num_vars() as usize;
        let (mut levels, mut size) = (vec![Vec::new(); vars], 0);
        let (mut roots, mut has_parent) = (Vec::new(), vec![false; nodes.len()]);
        for index in (1..nodes.len()).rev() {
            if !has_parent[index] && is_chain[index] {
                for child in nodes[index].children {
                    nodes[child.node()].references -= 1;
                }
                continue;
            }
            roots.extend((!has_parent[index]).then_some(index));
            for child in nodes[index].children {
                has_parent[child.node()] = true;
            }
            levels[nodes[index].var as usize].push(index as u32);
            size += 1;
        }
        let interactions = interactions(&nodes, &roots, vars);
        Diagram { work: nodes.len() as u64, nodes, free: Vec::new(), levels, interactions, size }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn nodes_of(&self, var: u32) -> usize {
        self.levels[var as usize].len()
    }

    /// How many nodes it has visited.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Whether some function depends on both. If none does, a swap of the two changes no node.
    pub(crate) fn interact(&self, a: u32, b: u32) -> bool {
        self.interactions[a as usize][b as usize / 64] >> (b % 64) & 1 == 1
    }

    /// Puts `lower` above `upper`, which is directly above it. Each node keeps its function.
    pub(crate) fn swap(&mut self, upper: u32, lower: u32) {
        if !self.interact(upper, lower) {
            return;
        }
        let mut staying = std::mem::take(&mut self.levels[upper as usize]);
        self.work += staying.len() as u64 + 1;
        let reads_lower = |index: &mut u32| {
            self.nodes[*index as usize].children.iter().any(|it| self.nodes[it.node()].var == lower)
        };
        let tangled: Vec<u32> = staying.extract_if(.., reads_lower).collect();
        if tangled.is_empty() {
            self.levels[upper as usize] = staying;
            return;
        }
        let mut unique = FxHashMap::default();
        unique.reserve(staying.len() + 2 * tangled.len());
        unique.extend(staying.iter().map(|&it| (self.nodes[it as usize].children, it)));
        self.levels[upper as usize] = staying;
        for &index in &tangled {
            let old = self.nodes[index as usize].children;
            let [low, high] = old.map(|child| self.cofactors(child, lower));
            let children = [0, 1].map(|it| self.refer(upper, [low[it], high[it]], &mut unique));
            for child in old {
                self.nodes[child.node()].references -= 1;
            }
            let node = &mut self.nodes[index as usize];
            (node.var, node.children) = (lower, children);
        }
        self.work += (2 * tangled.len() + self.nodes_of(lower)) as u64;
        self.free_unused(lower);
        self.levels[lower as usize].extend(tangled);
    }

    fn cofactors(&self, link: Link, var: u32) -> [Link; 2] {
        let node = &self.nodes[link.node()];
        if node.var == var { node.children.map(|child| child.under(link)) } else { [link; 2] }
    }

    /// A new reference to the function with these cofactors by `var`, whose nodes are in `unique`.
    fn refer(
        &mut self,
        var: u32,
        [low, high]: [Link; 2],
        unique: &mut FxHashMap<[Link; 2], u32>,
    ) -> Link {
        let mut link = low;
        if low != high {
            let children = [low.under(high), high.under(high)];
            let index = *unique.entry(children).or_insert_with(|| self.add(var, children));
            link = Link::to(index as usize).under(high);
        }
        self.nodes[link.node()].references += 1;
        link
    }

    fn add(&mut self, var: u32, children: [Link; 2]) -> u32 {
        let node = Node { var, children, references: 0 };
        for child in children {
            self.nodes[child.node()].references += 1;
        }
        let index = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() as u32 - 1
        });
        self.nodes[index as usize] = node;
        self.levels[var as usize].push(index);
        self.size += 1;
        index
    }

    /// The children of the nodes that a swap leaves unused have new parents, so it frees no others.
    fn free_unused(&mut self, var: u32) {
        self.levels[var as usize].retain(|&index| {
            let Node { children, references, .. } = self.nodes[index as usize];
            if references == 0 {
                for child in children {
                    self.nodes[child.node()].references -= 1;
                }
                self.free.push(index);
                self.size -= 1;
            }
            references > 0
        });
    }
}

/// The terminal, and then each node after its children. References from outside count too.
fn copy_nodes(store: &Store<'_>) -> Vec<Node> {
    let terminal = Node { var: u32::MAX, children: [Link(0); 2], references: u32::MAX / 2 };
    let (mut nodes, mut indices) = (vec![terminal], FxHashMap::default());
    for level in store.levels().rev() {
        let var = store.level_to_var(level.level_no());
        for edge in level.iter() {
            let (_, low, high) = top(store, edge).expect("a level has inner nodes only");
            let children = [low, high].map(|child| {
                let index = indices.get(&child.node_id()).copied().unwrap_or(0);
                Link(Link::to(index).0 + u32::from(child.tag() == EdgeTag::Complemented))
            });
            let references = store.get_node(edge).unwrap_inner().ref_count() as u32;
            indices.insert(edge.node_id(), nodes.len());
            nodes.push(Node { var, children, references });
        }
    }
    nodes
}

/// For each of so many variables, the union of the supports of those `roots` that depend on it.
fn interactions(nodes: &[Node], roots: &[usize], vars: usize) -> Vec<Vec<u64>> {
    let mut interactions = vec![vec![0; vars.div_ceil(64)]; vars];
    let mut last_root = vec![0; nodes.len()];
    for &root in roots {
        budget::check();
        let (mut pending, mut support, mut bits) =
            (vec![root], Vec::new(), vec![0_u64; vars.div_ceil(64)]);
        while let Some(index) = pending.pop() {
            if index == 0 || std::mem::replace(&mut last_root[index], root) == root {
                continue;
            }
            let var = nodes[index].var as usize;
            if bits[var / 64] >> (var % 64) & 1 == 0 {
                bits[var / 64] |= 1 << (var % 64);
                support.push(var);
            }
            pending.extend(nodes[index].children.map(Link::node));
        }
        for var in support {
            for (word, more) in interactions[var].iter_mut().zip(&bits) {
                *word |= more;
            }
        }
    }
    interactions
}

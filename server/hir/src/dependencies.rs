//! Which definitions rest on which, and the cycles among them.

use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::tree::View;
use ltlskel_syntax::{Code, Problem};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

#[derive(Default)]
pub(crate) struct Dependencies {
    /// The definitions that are in no cycle, each after those that it uses.
    pub(crate) order: Vec<usize>,
    /// Each in rising order.
    pub(crate) cycles: Vec<Vec<usize>>,
}

impl Dependencies {
    /// `uses` lists, for each definition, those that it mentions.
    pub(crate) fn new(uses: &[Vec<usize>]) -> Dependencies {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = uses.iter().map(|_| graph.add_node(())).collect();
        for (&user, used) in nodes.iter().zip(uses) {
            graph.extend_with_edges(used.iter().map(|&it| (user, nodes[it])));
        }
        let mut found = Dependencies::default();
        for mut component in kosaraju_scc(&graph) {
            component.sort_unstable();
            match component[..] {
                [only] if !graph.contains_edge(only, only) => found.order.push(only.index()),
                _ => found.cycles.push(component.into_iter().map(NodeIndex::index).collect()),
            }
        }
        found
    }
}

/// The error for a cycle of definitions with these `names`.
pub(crate) fn recursion(names: &[View]) -> Problem {
    let message = format!("`{}` is defined in terms of itself", excerpt(names[0].text()));
    let mut problem = Problem::new(Code::Evaluation, names[0].range, message);
    for other in names.iter().skip(1).take(8) {
        problem = problem.related(other.range, "by way of this");
    }
    problem
}

//! Partitioned transition relations, and images under them with early quantification.
//!
//! The relation is a conjunction of small BDDs that is never built. An image takes in one cluster
//! at a time, and quantifies each variable as soon as no later cluster reads it (Burch, Clarke and
//! Long, "Symbolic Model Checking with Partitioned Transition Relations", 1991).

use ltlskel_bdd::{Bdd, Manager, Var, VarSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// Applies `step` to `set` until that changes nothing.
pub(crate) fn fixpoint(mut set: Bdd, step: impl Fn(&Bdd) -> Bdd) -> Bdd {
    loop {
        let next = step(&set);
        if next == set {
            return set;
        }
        set = next;
    }
}

/// Conjoins `parts` into clusters of about `limit` nodes at most, neighbours in the order first.
pub(crate) fn cluster(mut parts: Vec<Bdd>, limit: usize) -> Vec<Bdd> {
    parts.retain(|part| !part.is_true());
    parts.sort_by_cached_key(|part| part.last_level());
    let mut clusters = Vec::from_iter(parts.into_iter().map(|part| (part.size(), part)));
    // Pairwise rounds keep the operands alike in size, so the work is n log n and not n².
    loop {
        let before = clusters.len();
        let mut rest = std::mem::take(&mut clusters).into_iter().peekable();
        while let Some((mut size, mut part)) = rest.next() {
            if let Some((other_size, other)) = rest.peek()
                && size + other_size <= limit
            {
                let both = &part & other;
                let both_size = both.size();
                if both_size <= limit {
                    (size, part) = (both_size, both);
                    rest.next();
                }
            }
            clusters.push((size, part));
        }
        if clusters.len() == before {
            return clusters.into_iter().map(|(_, cluster)| cluster).collect();
        }
    }
}

/// The same in a manager that reorders. A better order lets clusters merge, and merged clusters show
/// better which order is good, so the two take turns.
pub(crate) fn cluster_and_reorder(manager: &Manager, parts: Vec<Bdd>, limit: usize) -> Vec<Bdd> {
    let mut clusters = cluster(parts, limit);
    loop {
        let before = clusters.len();
        manager.reorder();
        clusters = cluster(clusters, limit);
        if clusters.len() == before || clusters.len() == 1 {
            return clusters;
        }
    }
}

/// A plan for `∃ hidden. set ∧ clusters`, to be used on many sets.
#[derive(Clone)]
pub(crate) struct Image {
    stages: Vec<(Bdd, VarSet)>,
}

impl Image {
    /// The sets may read the variables of `shared`, but not those of `private`. Both are hidden.
    pub(crate) fn new(
        manager: &Manager,
        clusters: &[Bdd],
        shared: &[Var],
        private: &[Var],
    ) -> Image {
        let hidden: FxHashSet<Var> = shared.iter().chain(private).copied().collect();
        let hidden_in = |cluster: &Bdd| {
            cluster.support().into_iter().filter(|var| hidden.contains(var)).collect()
        };
        let mut pending: Vec<(Bdd, Vec<Var>)> =
            clusters.iter().map(|c| (c.clone(), hidden_in(c))).collect();
        if pending.is_empty() {
            pending.push((manager.constant(true), Vec::new()));
        }
        let mut readers: FxHashMap<Var, usize> = FxHashMap::default();
        for &var in pending.iter().flat_map(|(_, vars)| vars) {
            *readers.entry(var).or_default() += 1;
        }

        let private: FxHashSet<Var> = private.iter().copied().collect();
        for (cluster, vars) in &mut pending {
            let local = vars.extract_if(.., |var| readers[var] == 1 && private.contains(var));
            *cluster = cluster.exists(&manager.var_set(local));
        }

        let mut free: Vec<Var> =
            shared.iter().copied().filter(|var| !readers.contains_key(var)).collect();
        let mut stages = Vec::new();
        while !pending.is_empty() {
            // The cluster that comes nearest to retiring the most variables goes next.
            let gain = |vars: &[Var]| {
                vars.iter().map(|var| (1.0 / readers[var] as f64).powi(2)).sum::<f64>()
                    / vars.len().max(1) as f64
            };
            let gains = pending.iter().map(|(_, vars)| gain(vars)).enumerate();
            let best = gains.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
            let (cluster, vars) = pending.remove(best);
            for var in vars {
                let left = readers.entry(var).or_default();
                *left -= 1;
                if *left == 0 {
                    free.push(var);
                }
            }
            stages.push((cluster, manager.var_set(free.drain(..))));
        }
        Image { stages }
    }

    pub(crate) fn of(&self, set: &Bdd) -> Bdd {
        self.stages.iter().fold(set.clone(), |set, (cluster, vars)| set.and_exists(cluster, vars))
    }
}

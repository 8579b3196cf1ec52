//! The owner of BDD nodes and variables.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use oxidd_core::function::BooleanFunction;
use oxidd_core::{HasApplyCache, Manager as _, ManagerRef};

use crate::backend::{Function, StoreRef, new_store};
use crate::function::{Images, granted};
use crate::reordering::review;
use crate::sifting_schedule::SiftingSchedule;
use crate::{Bdd, Renaming, Var, VarSet, budget};

/// A node, its place in the unique table, and its share of the cache.
const BYTES_PER_NODE: usize = 48;

fn nodes(memory_mib: usize) -> usize {
    (memory_mib.clamp(1, 1 << 15) << 20) / BYTES_PER_NODE
}

thread_local! {
    /// This thread's nodes, with the memory that they may take.
    ///
    /// A store of its own would cost each manager two threads and a megabyte of fresh pages, far
    /// more than a small spec's whole analysis. A variable is only a level, so managers can share.
    static STORE: RefCell<Option<(usize, StoreRef)>> = const { RefCell::new(None) };
}

/// Makes the managers that this thread creates from now on independent of its earlier work.
///
/// An operation takes fewer steps when the cache holds part of its result, so whether work fits a
/// limit depends on what came before it. After this call it depends on the work alone. Existing
/// managers stay valid.
pub fn start_afresh() {
    STORE.take();
    budget::align_steps();
}

/// A list of variables. Clones share it. BDDs of different managers must not meet.
#[derive(Clone)]
pub struct Manager {
    store: StoreRef,
    vars: Arc<AtomicU32>,
}

impl Manager {
    /// A manager without variables. Operations give up where the BDDs of all the managers that this
    /// thread made take more than `memory_mib`.
    pub fn new(memory_mib: usize) -> Self {
        let store = STORE.with_borrow_mut(|store| {
            store.take_if(|(memory, _)| *memory != memory_mib);
            store.get_or_insert_with(|| (memory_mib, new_store(nodes(memory_mib), None))).1.clone()
        });
        Manager { store, vars: Arc::default() }
    }

    /// A manager without variables that improves their order, by sifting, as its BDDs grow.
    ///
    /// The variables that are added first form blocks of these sizes, and each block moves as one.
    /// It has a store of its own, and lets go of the thread's. If the thread makes another manager
    /// while this one lives, each of the two may take its `memory_mib`.
    pub fn reordering(memory_mib: usize, block_sizes: impl IntoIterator<Item = usize>) -> Self {
        let mut end = 0;
        let blocks = Vec::from_iter(block_sizes.into_iter().map(|size| {
            end += size as u32;
            end - size as u32..end
        }));
        start_afresh();
        let store = new_store(nodes(memory_mib), Some(SiftingSchedule::new(blocks)));
        store.with_manager_exclusive(|store| store.add_vars(end));
        Manager { store, vars: Arc::default() }
    }

    /// Improves the order now, if this manager is a [`reordering`](Self::reordering) one.
    pub fn reorder(&self) {
        self.store.with_manager_exclusive(|store| {
            if store.apply_cache().reordering().is_some() {
                review(store, true);
            }
        });
    }

    /// A variable that comes after all earlier ones in the order.
    pub fn add_var(&self) -> Var {
        let var = self.vars.fetch_add(1, Relaxed);
        if self.store.with_manager_shared(|store| store.num_vars()) <= var {
            self.store.with_manager_exclusive(|store| store.add_vars(var / 4 + 16));
        }
        Var(var)
    }

    pub fn constant(&self, value: bool) -> Bdd {
        Bdd(self.store.with_manager_shared(|store| {
            if value { Function::t(store) } else { Function::f(store) }
        }))
    }

    pub fn var(&self, var: Var) -> Bdd {
        Bdd(granted(self.store.with_manager_shared(|store| Function::var(store, var.0))))
    }

    /// True where `var` has this value.
    pub fn literal(&self, var: Var, value: bool) -> Bdd {
        if value { self.var(var) } else { !&self.var(var) }
    }

    /// The conjunction of these literals.
    pub fn cube(&self, literals: impl IntoIterator<Item = (Var, bool)>) -> Bdd {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable();
        literals
            .iter()
            .rfold(self.constant(true), |cube, &(var, value)| &self.literal(var, value) & &cube)
    }

    pub fn var_set(&self, vars: impl IntoIterator<Item = Var>) -> VarSet {
        VarSet(self.cube(vars.into_iter().map(|var| (var, true))))
    }

    /// The conjunction of `parts`, taken pairwise so that the operands stay alike in size.
    pub fn all(&self, parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        let mut parts: Vec<Bdd> = parts.into_iter().collect();
        while parts.len() > 1 {
            let join = |pair: &[Bdd]| &pair[0] & &pair[pair.len() - 1];
            parts = parts.chunks(2).map(join).collect();
        }
        parts.pop().unwrap_or_else(|| self.constant(true))
    }

    /// The disjunction of `parts`.
    pub fn any(&self, parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        !&self.all(parts.into_iter().map(|part| !&part))
    }

    /// Puts the second variable of each pair in the place of the first.
    pub fn renaming(&self, pairs: impl IntoIterator<Item = (Var, Var)>) -> Renaming {
        self.substitution(pairs.into_iter().map(|(from, to)| (from, self.var(to))))
    }

    /// Puts each function in the place of its variable.
    pub fn substitution(&self, pairs: impl IntoIterator<Item = (Var, Bdd)>) -> Renaming {
        // oxidd looks up every variable that is left out again on each use.
        let vars = 0..self.vars.load(Relaxed);
        let mut images: Vec<Function> = vars.map(|var| self.var(Var(var)).0).collect();
        for (var, image) in pairs {
            images[var.index()] = image.0;
        }
        let id = self.store.with_manager_shared(|store| store.apply_cache().fresh_renaming_id());
        Renaming(Images { id, images })
    }
}

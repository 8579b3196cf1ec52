//! oxidd's manager, assembled with an apply cache that meters the work and grows with it.
//!
//! oxidd cannot interrupt an operation, and its cache has one size for life: a small one ruins hard
//! specs, and a large one takes longer to clear than an easy spec takes to answer. But every
//! recursive call looks in the cache first, at a point where oxidd is ready to fail for lack of
//! nodes. So the cache is the place to count steps, to stop, and to switch to a larger table.

// oxidd's cache and its collection hook are `unsafe` to construct and to forward.
#![allow(unsafe_code)]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use oxidd_cache::direct::DMApplyCache;
use oxidd_core::util::{DropWith, Own, Ref};
use oxidd_core::{ApplyCache, HasApplyCache, Manager as _, ManagerEventSubscriber};
use oxidd_manager_index::manager as index;
use oxidd_manager_index::node::fixed_arity::NodeWithLevelCons;
use oxidd_manager_index::terminal_manager::StaticTerminalManagerCons;
use oxidd_rules_bdd::complement_edge::{BCDDFunction, BCDDOp, BCDDRules, BCDDTerminal, EdgeTag};
use parking_lot::Mutex;
use rustc_hash::FxHasher;

use crate::budget;
use crate::sifting_schedule::SiftingSchedule;

type Nodes = NodeWithLevelCons<2>;
type Terminals = StaticTerminalManagerCons<BCDDTerminal>;
type Node<'id> = <Nodes as index::InnerNodeCons<EdgeTag>>::T<'id>;
type TerminalManager<'id> = <Terminals as index::TerminalManagerCons<Nodes, EdgeTag, 1>>::T<'id>;
type Table<'id> = DMApplyCache<Store<'id>, BCDDOp, FxHasher, 4>;

pub(crate) type Edge<'id> = index::Edge<'id, Node<'id>, EdgeTag>;
pub(crate) type Store<'id> =
    index::Manager<'id, Node<'id>, EdgeTag, TerminalManager<'id>, BCDDRules, Cache<'id>, 1>;
pub(crate) type StoreRef = index::ManagerRef<Nodes, EdgeTag, Terminals, Parts, Parts, 1>;
pub(crate) type Function =
    BCDDFunction<index::Function<Nodes, EdgeTag, Terminals, Parts, Parts, 1>>;

/// The entries of each table in turn.
const TABLE_SIZES: [usize; 5] = [1 << 12, 1 << 15, 1 << 17, 1 << 19, 1 << 21];
/// The next table is taken once the work done has cost several times as much as making it.
const STEPS_PER_ENTRY: usize = 2;
/// Garbage is not collected below this many nodes.
const FIRST_COLLECTION: usize = 1 << 20;

pub(crate) fn new_store(node_limit: usize, reordering: Option<SiftingSchedule>) -> StoreRef {
    // The slack keeps oxidd's own collector, which starts at 95% and runs beside us, asleep.
    let capacity = node_limit + node_limit / 8 + (1 << 18);
    let cache = Cache {
        tables: Default::default(),
        current: AtomicUsize::new(0),
        collecting: Mutex::new(false),
        lookups: AtomicUsize::new(0),
        renamings: AtomicU32::new(0),
        node_limit,
        next_collection: AtomicUsize::new(FIRST_COLLECTION.min(node_limit / 2)),
        reordering: reordering.map(Mutex::new),
    };
    cache.switch_to(0);
    index::new_manager(u32::try_from(capacity).unwrap_or(u32::MAX), 1, 1, cache)
}

pub(crate) struct Parts;

impl index::DiagramRulesCons<Nodes, EdgeTag, Terminals, Parts, 1> for Parts {
    type T<'id> = BCDDRules;
}

impl index::ManagerDataCons<Nodes, EdgeTag, Terminals, Parts, 1> for Parts {
    type T<'id> = Cache<'id>;
}

pub(crate) struct Cache<'id> {
    tables: [OnceLock<Table<'id>>; TABLE_SIZES.len()],
    current: AtomicUsize,
    collecting: Mutex<bool>,
    lookups: AtomicUsize,
    renamings: AtomicU32,
    node_limit: usize,
    next_collection: AtomicUsize,
    reordering: Option<Mutex<SiftingSchedule>>,
}

impl<'id> Cache<'id> {
    #[inline]
    fn table(&self) -> &Table<'id> {
        self.tables[self.current.load(Relaxed)].get().expect("the current table exists")
    }

    fn switch_to(&self, table: usize) {
        let collecting = self.collecting.lock();
        if !*collecting {
            // SAFETY: The table is used only while it is current, the current one cannot change
            // during a collection, and `pre_gc` and `post_gc` below reach the current one.
            self.tables[table].get_or_init(|| unsafe { Table::with_capacity(TABLE_SIZES[table]) });
            self.current.store(table, Relaxed);
        }
    }

    #[cold]
    fn review(&self, store: &Store<'id>) {
        budget::check();
        if store.approx_num_inner_nodes() > self.node_limit {
            budget::give_up();
        }
        let next = self.current.load(Relaxed) + 1;
        let earned = (self.lookups.load(Relaxed) / STEPS_PER_ENTRY).min(self.node_limit / 2);
        if TABLE_SIZES.get(next).is_some_and(|&size| size <= earned) {
            self.switch_to(next);
        }
    }

    pub(crate) fn lookups(&self) -> u64 {
        self.lookups.load(Relaxed) as u64
    }

    pub(crate) fn node_limit(&self) -> usize {
        self.node_limit
    }

    /// `None` where the order is fixed.
    pub(crate) fn reordering(&self) -> Option<&Mutex<SiftingSchedule>> {
        self.reordering.as_ref()
    }

    /// A key that no other renaming has in this cache.
    pub(crate) fn fresh_renaming_id(&self) -> u32 {
        let next = self.renamings.fetch_update(Relaxed, Relaxed, |id| id.checked_add(1));
        next.unwrap_or_else(|_| budget::give_up())
    }

    /// Frees dead nodes once enough have piled up. It is called between operations.
    #[inline]
    pub(crate) fn collect_if_due(&self, store: &Store<'id>) {
        if store.approx_num_inner_nodes() > self.next_collection.load(Relaxed) {
            store.gc();
            let live = store.approx_num_inner_nodes();
            let due = (live * 3).max(FIRST_COLLECTION).min(live.midpoint(self.node_limit));
            self.next_collection.store(due, Relaxed);
        }
    }
}

impl<'id> ApplyCache<Store<'id>, BCDDOp> for Cache<'id> {
    #[inline(always)]
    fn get_extended<const E: usize, const N: usize>(
        &self,
        store: &Store<'id>,
        operator: BCDDOp,
        operands: (&[Ref<'_, Edge<'id>>], &[u32]),
    ) -> Option<([Own<Edge<'id>>; E], [u32; N])> {
        self.lookups.store(self.lookups.load(Relaxed) + 1, Relaxed);
        if budget::tick(1) {
            self.review(store);
        }
        self.table().get_extended(store, operator, operands)
    }

    #[inline(always)]
    fn add_extended(
        &self,
        store: &Store<'id>,
        operator: BCDDOp,
        operands: (&[Ref<'_, Edge<'id>>], &[u32]),
        values: (&[Ref<'_, Edge<'id>>], &[u32]),
    ) {
        self.table().add_extended(store, operator, operands, values);
    }

    fn clear(&self, store: &Store<'id>) {
        self.table().clear(store);
    }
}

impl<'id> ManagerEventSubscriber<Store<'id>> for Cache<'id> {
    fn pre_gc(&self, store: &Store<'id>) {
        *self.collecting.lock() = true;
        self.table().pre_gc(store);
    }

    unsafe fn post_gc(&self, store: &Store<'id>) {
        // SAFETY: `pre_gc` was called on this same table, and the caller ends that collection.
        unsafe { self.table().post_gc(store) };
        *self.collecting.lock() = false;
    }
}

impl<'id> DropWith<Edge<'id>> for Cache<'id> {
    /// The tables own no edges.
    fn drop_with(self, _: impl Fn(Own<Edge<'id>>)) {}
}

impl<'id> HasApplyCache<Store<'id>, BCDDOp> for Cache<'id> {
    type ApplyCache = Self;

    #[inline]
    fn apply_cache(&self) -> &Self {
        self
    }

    #[inline]
    fn apply_cache_mut(&mut self) -> &mut Self {
        self
    }
}

//! When a store's variables are reordered, and how the new order gets into the store.
//!
//! It happens between operations, where the live nodes have doubled or much work has been done since
//! the last time. Both are counted without a clock, so the order is the same on every run.

use oxidd_core::{HasApplyCache, Manager as _};
use oxidd_reorder::set_var_order_seq;

use crate::backend::Store;
use crate::budget;
use crate::diagram::Diagram;
use crate::sifting::{Block, Move, sift};

/// Fewer live nodes than this are no reason to sift.
const FEW_NODES: usize = 4000;
/// The least steps between two counts of the live nodes.
const COUNT_INTERVAL: u64 = 30_000;
/// The least steps after which a store that has not grown is sifted again.
const SIFTING_INTERVAL: u64 = 1_000_000;
/// Sifting may take so many steps, and as many more as the operations take. A good order pays most at the
/// start, when the operations have taken few.
const HEAD_START: u64 = 4_000_000;
/// Sifting visits about so many nodes in the time of one step.
const VISITS_PER_STEP: u64 = 4;
/// oxidd cannot recover if it runs out of nodes in a swap, so only one part in so many may be in use.
/// It moves a block one variable at a time, and each can double the nodes until the next follows.
const HEADROOM: usize = 32;
/// A pass takes a time that is quadratic in the variables, so more than these are left in their order.
const MAX_VARS: u32 = 4096;

/// A time is the number of steps that the store's operations have taken.
pub(crate) struct Reordering {
    /// In their present order. Variables that were added later stay below them.
    blocks: Vec<Block>,
    /// When the live nodes are next counted.
    next_count: u64,
    /// More live nodes than these call for sifting, and so does this time.
    node_threshold: usize,
    next_sifting: u64,
    /// The steps that sifting has taken so far.
    spent: u64,
}

impl Reordering {
    pub(crate) fn new(blocks: Vec<Block>) -> Self {
        Reordering {
            blocks,
            next_count: COUNT_INTERVAL,
            node_threshold: FEW_NODES,
            next_sifting: SIFTING_INTERVAL,
            spent: 0,
        }
    }

    /// Whether to count the live nodes `now`, after an operation that took so many `steps`. A long
    /// one may be the start of an explosion, which is the cheaper to undo the sooner it is seen.
    pub(crate) fn is_count_due(&self, now: u64, steps: u64) -> bool {
        now >= self.next_count || steps > (4 * self.node_threshold as u64).max(now / 64)
    }

    /// Notes that so many nodes are `live`, and tells whether sifting is due.
    fn counted(&mut self, now: u64, live: usize) -> bool {
        // A count empties the cache, so counts become rarer as the work goes on.
        self.next_count = now + (now / 8).max(COUNT_INTERVAL).max(2 * live as u64);
        live > self.node_threshold || now >= self.next_sifting
    }

    /// The steps for a pass that starts `now`.
    fn allowance(&self, now: u64) -> u64 {
        (HEAD_START + now).saturating_sub(self.spent).max(now / 4)
    }

    /// Notes a pass that took so many `steps`, and left so many nodes `live` in this order.
    fn sifted(&mut self, now: u64, steps: u64, live: usize, blocks: Vec<Block>) {
        self.blocks = blocks;
        self.spent += steps;
        self.node_threshold = (2 * live).max(FEW_NODES);
        self.next_sifting = now + (4 * steps).max(now / 2).max(SIFTING_INTERVAL);
    }
}

/// Counts the live nodes of a store that reorders, and sifts if that is due or `is_wanted`.
pub(crate) fn review(store: &mut Store<'_>, is_wanted: bool) {
    store.gc();
    let (now, live) = (store.apply_cache().lookups(), store.num_inner_nodes());
    let is_due = with_state(store, |it| it.counted(now, live)) || is_wanted;
    let fits = live <= store.apply_cache().node_limit() / HEADROOM && store.num_vars() <= MAX_VARS;
    if !is_due || !fits {
        return;
    }
    let (mut blocks, allowance) = with_state(store, |it| (it.blocks.clone(), it.allowance(now)));
    let mut diagram = Diagram::copy_of(store);
    let moves = sift(&mut diagram, &blocks, allowance * VISITS_PER_STEP);
    // Nothing in here may look at the budget, as oxidd aborts the process on unwinding.
    store.reorder(|store| {
        for Move { from, to } in moves {
            let block = blocks.remove(from);
            blocks.insert(to, block);
            set_var_order_seq(store, &Vec::from_iter(blocks.iter().cloned().flatten()));
        }
    });
    // The steps are charged last, so that a limit on them never wastes a pass.
    let (steps, live) = (diagram.work() / VISITS_PER_STEP, store.num_inner_nodes());
    with_state(store, |it| it.sifted(now, steps, live, blocks));
    budget::spend(steps);
}

fn with_state<T>(store: &Store<'_>, work: impl FnOnce(&mut Reordering) -> T) -> T {
    work(&mut store.apply_cache().reordering().expect("the store reorders").lock())
}

//! When a store's variables are sifted, and for how long.
//!
//! It happens where the live nodes have doubled or much work has been done since the last time. Both
//! are counted without a clock, so the order is the same on every run.

use std::ops::Range;

/// Fewer live nodes than this are no reason to sift.
const FEW_NODES: usize = 4000;
/// The least steps between two counts of the live nodes.
const COUNT_INTERVAL: u64 = 30_000;
/// The least steps after which a store that has not grown is sifted again.
const SIFTING_INTERVAL: u64 = 1_000_000;
/// Sifting may take so many steps, and as many more as the operations take. A good order pays most at the
/// start, when the operations have taken few.
const HEAD_START: u64 = 4_000_000;

/// Variables that stay adjacent, in their order.
pub(crate) type Block = Range<u32>;

/// A time is the number of steps that the store's operations have taken.
pub(crate) struct SiftingSchedule {
    /// In their present order. Variables that were added later stay below them.
    pub(crate) blocks: Vec<Block>,
    /// When the live nodes are next counted.
    next_count: u64,
    /// More live nodes than these call for sifting, and so does this time.
    node_threshold: usize,
    next_sifting: u64,
    /// The steps that sifting has taken so far.
    spent: u64,
}

impl SiftingSchedule {
    pub(crate) fn new(blocks: Vec<Block>) -> Self {
        SiftingSchedule {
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
    pub(crate) fn counted(&mut self, now: u64, live: usize) -> bool {
        // A count empties the cache, so counts become rarer as the work goes on.
        self.next_count = now + (now / 8).max(COUNT_INTERVAL).max(2 * live as u64);
        live > self.node_threshold || now >= self.next_sifting
    }

    /// The steps for a pass that starts `now`.
    pub(crate) fn allowance(&self, now: u64) -> u64 {
        (HEAD_START + now).saturating_sub(self.spent).max(now / 4)
    }

    /// Notes a pass that took so many `steps`, and left so many nodes `live` in this order.
    pub(crate) fn sifted(&mut self, now: u64, steps: u64, live: usize, blocks: Vec<Block>) {
        self.blocks = blocks;
        self.spent += steps;
        self.node_threshold = (2 * live).max(FEW_NODES);
        self.next_sifting = now + (4 * steps).max(now / 2).max(SIFTING_INTERVAL);
    }
}

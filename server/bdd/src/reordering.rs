//! Sifts a store's variables between operations, and gets the new order into the store.

use oxidd_core::{HasApplyCache, Manager as _};
use oxidd_reorder::set_var_order_seq;

use crate::backend::Store;
use crate::budget;
use crate::diagram::Diagram;
use crate::sifting::{Move, sift};
use crate::sifting_schedule::SiftingSchedule;

/// Sifting visits about so many nodes in the time of one step.
const VISITS_PER_STEP: u64 = 4;
/// oxidd cannot recover if it runs out of nodes in a swap, so only one part in so many may be in use.
/// It moves a block one variable at a time, and each can double the nodes until the next follows.
const HEADROOM: usize = 32;
/// A pass takes a time that is quadratic in the variables, so more than these are left in their order.
const MAX_VARS: u32 = 4096;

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

fn with_state<T>(store: &Store<'_>, work: impl FnOnce(&mut SiftingSchedule) -> T) -> T {
    work(&mut store.apply_cache().reordering().expect("the store reorders").lock())
}

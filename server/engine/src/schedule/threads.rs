//! Threads with stacks deep enough for recursion over formulas and BDDs.

use std::panic::resume_unwind;
use std::thread::{Builder, Scope, ScopedJoinHandle, scope};

use ltlskel_bdd::budget::{self, Limit, Stop, Stopped, within};

/// Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> ScopedJoinHandle<'s, T> {
    Builder::new()
        .stack_size(STACK_BYTES)
        .spawn_scoped(scope, work)
        .expect("a thread can be started")
}

fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

pub(super) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    scope(|scope| join(spawn(scope, work)))
}

/// Runs `here` on this thread and `beside` on another, under the same deadline.
///
/// Either may raise `stop` to end both. If a limit of this thread ends `here`, `beside` ends too.
pub(super) fn side_by_side<T>(
    stop: &Stop,
    here: impl FnOnce() -> T,
    beside: impl FnOnce() + Send,
) -> Result<T, Stopped> {
    let deadline = budget::deadline().map_or(Limit::Memory, Limit::Deadline);
    scope(|scope| {
        let other = spawn(scope, || within(deadline, || within(Limit::Stop(stop.clone()), beside)));
        scopeguard::defer!(stop.raise());
        let result = within(Limit::Stop(stop.clone()), here);
        _ = join(other);
        result
    })
}

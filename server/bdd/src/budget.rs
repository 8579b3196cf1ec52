//! Limits on work, which nest, and hold for the current thread.
//!
//! Work is counted in *steps* of some tens of nanoseconds; a BDD operation takes one for each pair
//! of nodes that it visits. A limit in steps gives the same outcome on every machine and under any
//! load, so it is the one to use for choosing between methods.
//!
//! Running out unwinds the stack, without the panic message. State that outlives [`within`] must
//! therefore be valid at every BDD operation and every [`spend`].

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

/// How many steps pass between looks at the clock.
const STRIDE: u64 = 2048;

/// A signal by which one thread stops another's work.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Mutex<Option<Instant>>>);

impl Stop {
    pub fn raise(&self) {
        self.raise_at(Instant::now());
    }

    /// Stops the work at this time, unless an earlier one is set.
    pub fn raise_at(&self, time: Instant) {
        let mut earliest = self.0.lock();
        *earliest = Some(earliest.map_or(time, |earlier| earlier.min(time)));
    }

    fn is_raised(&self) -> bool {
        self.0.lock().is_some_and(|time| Instant::now() >= time)
    }
}

/// Why work did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    Time,
    Steps,
    Memory,
    /// A [`Stop`] was raised.
    Signal,
}

#[derive(Clone, Debug)]
pub enum Limit {
    Deadline(Instant),
    Steps(u64),
    Stop(Stop),
    /// Only memory, or [`give_up`], ends the work.
    Memory,
}

/// The unwinding payload: the position of the limit that was reached.
struct Reached(usize);

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static LAST_STOP: Cell<Stopped> = const { Cell::new(Stopped::Memory) };
    /// Outermost first. `Steps` holds the count at which it is reached.
    static LIMITS: RefCell<Vec<Limit>> = const { RefCell::new(Vec::new()) };
}

/// Runs `work` until it ends, reaches `limit` or runs out of memory.
///
/// Reaching an enclosing limit passes through to that limit's own call.
pub fn within<T>(limit: Limit, work: impl FnOnce() -> T) -> Result<T, Stopped> {
    let limit = match limit {
        Limit::Steps(count) => Limit::Steps(steps().saturating_add(count)),
        other => other,
    };
    let depth = LIMITS.with_borrow_mut(|limits| {
        limits.push(limit);
        limits.len() - 1
    });
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        check();
        work()
    }));
    LIMITS.with_borrow_mut(Vec::pop);
    match outcome {
        Ok(value) => Ok(value),
        Err(payload) if payload.downcast_ref().is_some_and(|Reached(at)| *at == depth) => {
            Err(last_stop())
        }
        Err(payload) => resume_unwind(payload),
    }
}

/// The steps that this thread has taken.
pub fn steps() -> u64 {
    STEPS.get()
}

/// Rounds the count up to a whole stride, so that limits are looked at after the same amounts of
/// work whatever came before.
pub(crate) fn align_steps() {
    STEPS.set(steps().next_multiple_of(STRIDE));
}

/// Counts work, and stops it where a limit is reached. Long loops without BDD operations call it.
#[inline]
pub fn spend(count: u64) {
    if tick(count) {
        check();
    }
}

/// Counts work, and tells whether the limits are due a look.
#[inline]
pub(crate) fn tick(count: u64) -> bool {
    let before = STEPS.replace(STEPS.get() + count);
    before / STRIDE != (before + count) / STRIDE
}

/// Ends the innermost [`within`] for lack of memory.
pub fn give_up() -> ! {
    pass_on(Stopped::Memory)
}

/// Ends the innermost [`within`], because work that it needs was stopped for this reason.
pub fn pass_on(why: Stopped) -> ! {
    let depth = LIMITS.with_borrow(Vec::len).checked_sub(1);
    unwind(depth.expect("work gives up only inside `budget::within`"), why)
}

fn unwind(depth: usize, why: Stopped) -> ! {
    LAST_STOP.set(why);
    resume_unwind(Box::new(Reached(depth)))
}

/// Why this thread's work was last stopped. A destructor can ask this while the stack unwinds.
pub fn last_stop() -> Stopped {
    LAST_STOP.get()
}

/// The earliest deadline in force, to hand to another thread.
pub fn deadline() -> Option<Instant> {
    let deadline = |limit: &Limit| match limit {
        Limit::Deadline(at) => Some(*at),
        _ => None,
    };
    LIMITS.with_borrow(|limits| limits.iter().filter_map(deadline).min())
}

/// Stops the work now if a limit is reached.
#[cold]
pub fn check() {
    let reached = |(depth, limit): (usize, &Limit)| match limit {
        Limit::Deadline(at) if Instant::now() >= *at => Some((depth, Stopped::Time)),
        Limit::Steps(at) if steps() >= *at => Some((depth, Stopped::Steps)),
        Limit::Stop(stop) if stop.is_raised() => Some((depth, Stopped::Signal)),
        _ => None,
    };
    let outermost = LIMITS.with_borrow(|limits| limits.iter().enumerate().find_map(reached));
    if let Some((depth, why)) = outermost {
        unwind(depth, why);
    }
}

//! Runs work under a limit, and gives unfinished work further turns.

use std::time::Instant;

use ltlskel_bdd::budget::{self, Limit, Stopped, within};

use super::context::Context;
use super::methods::{Effort, Method, QUICK_TURN};

impl Context<'_> {
    /// Runs `work` within the limit of `method`.
    pub(crate) fn run<T>(self, method: &Method, work: impl FnOnce() -> T) -> Result<T, Stopped> {
        match method.effort {
            Effort::Share(shares) => Turn::Share(shares).run(|| self.logged(Some(method), work)),
            _ => self.run_for(method, method.steps(), work),
        }
    }

    /// Runs work that the question can do without. If it does not fit, its result is left out.
    pub(crate) fn attempt<T>(self, method: &Method, work: impl FnOnce() -> T) -> Option<T> {
        self.or_leave_out(self.run(method, work))
    }

    /// Runs `work` for at most `steps`: a turn, or what is left of an allowance.
    pub(crate) fn run_for<T>(
        self,
        method: &Method,
        steps: u64,
        work: impl FnOnce() -> T,
    ) -> Result<T, Stopped> {
        within(Limit::Steps(steps), || self.logged(Some(method), work))
    }

    /// Runs `work` on each item so that a hopeless one starves no other. If some item stays
    /// unfinished, this gives up for the same reason.
    pub(crate) fn in_turns<T>(self, items: impl IntoIterator<Item = T>, work: impl FnMut(&mut T)) {
        if let Err(why) = self.try_in_turns(items, work) {
            budget::pass_on(why);
        }
    }

    /// The same, but it returns that reason.
    pub(crate) fn try_in_turns<T>(
        self,
        items: impl IntoIterator<Item = T>,
        mut work: impl FnMut(&mut T),
    ) -> Result<(), Stopped> {
        let unfinished = take_turns(items, |item, turn| turn.run(|| work(item)));
        unfinished.first().map_or(Ok(()), |&(_, why)| Err(why))
    }

    /// Runs `work` until `shares - 1` of so many equal shares of the time that is left have passed.
    pub(crate) fn sparing_a_share<T>(
        self,
        shares: u32,
        work: impl FnOnce() -> T,
    ) -> Result<T, Stopped> {
        let spared = |end: Instant| end - end.saturating_duration_since(Instant::now()) / shares;
        within(budget::deadline().map(spared).map_or(Limit::Memory, Limit::Deadline), work)
    }
}

/// How long one of several pieces of work may run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    /// Briefly, so that the easy ones do not wait for the hard ones.
    Quick,
    /// For one of so many equal shares of the time that is left.
    Share(usize),
}

impl Turn {
    pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> Result<T, Stopped> {
        let limit = match self {
            Turn::Quick => Limit::Steps(QUICK_TURN),
            Turn::Share(shares) => end_of_share(shares).map_or(Limit::Memory, Limit::Deadline),
        };
        within(limit, work)
    }
}

/// Gives each item a quick turn, then a share of the time, and then a share of what the others left.
/// Returns the unfinished items, each with why it was last stopped.
pub(super) fn take_turns<T>(
    items: impl IntoIterator<Item = T>,
    mut work: impl FnMut(&mut T, Turn) -> Result<(), Stopped>,
) -> Vec<(T, Stopped)> {
    let (mut waiting, mut items) = (items.into_iter().peekable(), Vec::new());
    while let Some(mut item) = waiting.next() {
        let is_alone = items.is_empty() && waiting.peek().is_none();
        if is_alone || work(&mut item, Turn::Quick).is_err() {
            items.push(item);
        }
    }
    share_time(items, work)
}

/// [`take_turns`] for items that have had their quick turn.
pub(crate) fn share_time<T>(
    mut items: Vec<T>,
    mut work: impl FnMut(&mut T, Turn) -> Result<(), Stopped>,
) -> Vec<(T, Stopped)> {
    loop {
        let (count, mut unfinished) = (items.len(), Vec::new());
        for (turn, mut item) in items.into_iter().enumerate() {
            if let Err(why) = work(&mut item, Turn::Share(count - turn)) {
                unfinished.push((item, why));
            }
        }
        if unfinished.len() == count {
            return unfinished;
        }
        items = unfinished.into_iter().map(|(item, _)| item).collect();
    }
}

/// `None` where there is no deadline.
pub(super) fn end_of_share(shares: usize) -> Option<Instant> {
    let now = Instant::now();
    Some(now + budget::deadline()?.saturating_duration_since(now).div_f64(shares as f64))
}

/// Turns of growing length, for methods of which it is not known which will finish first.
pub(crate) struct Rounds {
    /// The length of a whole turn in this round.
    pub(crate) steps: u64,
    growth: u64,
}

impl Rounds {
    /// Work that is resumed loses nothing by short turns, so they double. Work that is restarted
    /// loses every earlier turn, so they grow sixfold, which keeps that loss to a fifth of the last.
    pub(crate) fn of(method: &Method) -> Self {
        let growth = if let Effort::Restarted(_) = method.effort { 6 } else { 2 };
        Rounds { steps: method.steps(), growth }
    }

    pub(crate) fn advance(&mut self) {
        self.steps = self.steps.saturating_mul(self.growth);
    }
}

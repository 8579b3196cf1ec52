//! The last check of a repair: that it costs the spec no implementation.

use ltlskel_bdd::budget::Stopped;
use ltlskel_model::{Repair, Spec};

use crate::automata::games::Patterns;
use crate::questions::conflict::loses_inputs;
use crate::questions::instrument::with_guarantee;
use crate::schedule::Context;
use crate::schedule::methods::REPAIR_GAME;
use crate::schedule::portfolio::decide;

pub(super) struct RealizabilityCheck<'a> {
    spec: &'a Spec,
    context: Context<'a>,
    patterns: Patterns,
    /// Whether the spec without a repair is realizable. It is decided when first needed.
    original: Option<Result<bool, Stopped>>,
}

impl<'a> RealizabilityCheck<'a> {
    pub(super) fn new(spec: &'a Spec, context: Context<'a>) -> Self {
        RealizabilityCheck { spec, context, patterns: Patterns::default(), original: None }
    }

    pub(super) fn is_known_realizable(&self) -> bool {
        self.original == Some(Ok(true))
    }

    /// Whether it is known that the repaired spec has an implementation. Where the spec had none to
    /// lose, every input sequence that had a run must still have one.
    pub(super) fn passes(&mut self, repair: &Repair) -> bool {
        let (context, repaired) =
            (self.context, with_guarantee(self.spec, &repair.statement, repair.scope));
        let mut is_won =
            |spec| context.run(&REPAIR_GAME, || decide(spec, &mut self.patterns, context).is_won());
        let original = *self.original.get_or_insert_with(|| is_won(self.spec));
        let passes = original.and_then(|had_one| match had_one {
            true => is_won(&repaired),
            false => context.run(&REPAIR_GAME, || !loses_inputs(&repaired, context)),
        });
        context.or_leave_out(passes) == Some(true)
    }
}

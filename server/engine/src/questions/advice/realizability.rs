//! Whether a repair leaves a realizable spec realizable.

use ltlskel_bdd::budget::Stopped;
use ltlskel_model::Spec;

use crate::automata::games::{Patterns, is_realizable};
use crate::schedule::Context;
use crate::schedule::methods::REPAIR_GAME;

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

    /// Whether it is known that `repaired` has an implementation, or that the spec had none to lose.
    pub(super) fn passes(&mut self, repaired: &Spec) -> bool {
        let context = self.context;
        let mut decide =
            |spec| context.run(&REPAIR_GAME, || is_realizable(spec, &mut self.patterns, context));
        let original = *self.original.get_or_insert_with(|| decide(self.spec));
        let passes = original.and_then(|had_one| Ok(!had_one || decide(repaired)?));
        context.or_leave_out(passes) == Some(true)
    }
}

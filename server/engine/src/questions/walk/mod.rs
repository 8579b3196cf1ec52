//! A walk through the runs, on which the user sets the inputs and may choose the values of open outputs.
//!
//! It follows sets of live states of the tableau, so it needs no skeleton. Without choices, its values
//! are the skeleton's labels.

mod follow;
mod reasons;
mod scenario;

use ltlskel_model::{Event, OutputId, Spec, Walk, WantedStep};

use crate::automata::symbolic::Automaton;
use crate::automata::tableau::Tableau;
use crate::schedule::Context;
use crate::schedule::portfolio::{OrderPolicy, with_some_layout};

/// What one walk leaves for the next: the automaton of the spec, which takes nearly all the work.
#[derive(Default)]
pub(crate) struct Walker(Option<(Spec, Automaton)>);

impl Walker {
    /// Reports the walk, and then again with its explanations.
    pub(crate) fn answer(
        &mut self,
        spec: &Spec,
        wanted: &[WantedStep],
        pointed_at: Option<(usize, OutputId)>,
        context: Context,
    ) {
        let (mut walk, blocking) = follow::walk(spec, self.automaton(spec, context), wanted);
        context.answer(Event::Walk(walk.clone()));
        walk.obstacle = blocking.and_then(|facts| reasons::obstacle(spec, &walk, facts, context));
        let reason = pointed_at.and_then(|cell| reasons::of_value(spec, &walk, cell, context));
        context.answer(Event::Walk(Walk { reason, ..walk }));
    }

    /// Reports the walk in brief, unless it is blocked.
    pub(crate) fn scenario(&mut self, spec: &Spec, wanted: &[WantedStep], context: Context) {
        let automaton = self.automaton(spec, context);
        let (walk, _) = follow::walk(spec, automaton, wanted);
        if walk.blocked.is_none() && !walk.steps.is_empty() {
            context.answer(Event::Scenario(scenario::of(spec, automaton, &walk, context)));
        }
    }

    fn automaton(&mut self, spec: &Spec, context: Context) -> &Automaton {
        self.0.take_if(|kept| kept.0 != *spec);
        let build = || {
            let tableau = Tableau::of_runs(spec, context.tuning);
            let lay_out = |layout| Automaton::laid_out(&tableau, layout, context);
            (
                spec.clone(),
                with_some_layout(&tableau, OrderPolicy::FixedThenSifted, context, lay_out),
            )
        };
        &self.0.get_or_insert_with(build).1
    }
}

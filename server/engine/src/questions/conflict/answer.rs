//! The answer on conflicts, in the order of its worth: that there is one, a minimal one, its clash,
//! and then the conflicts that mending it would leave.

use ltlskel_model::{Conflict, Conflicts, Event, Question, Spec};

use super::ConflictSearch;
use crate::questions::clash;
use crate::schedule::Context;
use crate::schedule::limits::{FEW_STATEMENTS, MAX_FURTHER_CONFLICTS};
use crate::schedule::methods::FURTHER_CONFLICTS;

/// It can be stopped at any point, and goes on from the last conflict that it has finished.
pub(crate) struct ConflictAnswer<'a> {
    spec: &'a Spec,
    search: ConflictSearch<'a>,
    /// The first conflict, as it was found.
    found: Option<Conflict>,
    /// The first and then the further ones, each minimal and with its clash.
    finished: Vec<Conflict>,
}

impl<'a> ConflictAnswer<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Self {
        ConflictAnswer {
            spec,
            search: ConflictSearch::new(spec),
            found: None,
            finished: Vec::new(),
        }
    }

    pub(crate) fn answer(&mut self, context: Context) {
        let Some(conflict) = self.found.clone().or_else(|| self.search.find(context)) else {
            return context.answer(Event::Conflicts(Conflicts::Free));
        };
        let report = |conflict| context.answer(Event::Conflicts(Conflicts::Found(conflict)));
        if self.found.replace(conflict.clone()).is_none() {
            report(conflict.clone());
            context.answer(Event::Answered(Question::Conflict));
            // A spec with a conflict has no implementation.
            context.answer(Event::Answered(Question::Realizability));
        }
        if self.finished.is_empty() {
            // Narrowing may take all the time, and a finite history soon shows its clash.
            let spec = self.spec;
            let report_early = |conflict: Conflict| {
                let Conflict { statements, inputs, minimal, .. } = &conflict;
                let is_slow = !minimal && statements.len() > FEW_STATEMENTS && inputs.is_finite();
                let clash = is_slow.then(|| clash::on_inputs(spec, statements, inputs, context));
                report(Conflict { clash: clash.unwrap_or(conflict.clash.clone()), ..conflict });
            };
            report_early(conflict.clone());
            self.finish(&conflict, context, &report_early);
        }
        _ = context.run(&FURTHER_CONFLICTS, || self.report_further(context));
    }

    /// Reports ever smaller conflicts within `found`, and at last a minimal one with its clash.
    fn finish(&mut self, found: &Conflict, context: Context, report: &dyn Fn(Conflict)) {
        let mut conflict = self.search.narrow(found, context, report);
        report(conflict.clone());
        conflict.clash =
            clash::on_inputs(self.spec, &conflict.statements, &conflict.inputs, context);
        report(conflict.clone());
        self.finished.push(conflict);
    }

    fn report_further(&mut self, context: Context) {
        while self.finished.len() <= MAX_FURTHER_CONFLICTS {
            let mended = Vec::from_iter(self.finished.iter().flat_map(Conflict::culprits));
            let rest = Vec::from_iter(self.spec.guarantees().filter(|id| !mended.contains(id)));
            let Some(found) = self.search.among(&rest, context) else { return };
            self.finish(&found, context, &|_| ());
            context.answer(Event::FurtherConflicts(self.finished[1..].to_vec()));
        }
    }
}

//! From a `?` to a finished spec: why outputs are open or fixed, and statements that decide them.
//!
//! All of it is true. Only the answers about `allow open` are owed; the rest gets a bounded
//! effort, and is left out where that does not suffice.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Gap, OutputId, Repair, Skeleton, StatementId, Value, Verdict};

/// A guarantee that can be left out. All such guarantees can be left out together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Redundancy {
    pub statement: StatementId,
    /// The statements that it follows from, in rising order.
    pub given: Vec<StatementId>,
    /// Whether each of `given` is known to be needed.
    pub minimal: bool,
    /// Whether it is `G(trigger -> …)`, and `given` rules the trigger out.
    pub untriggered: bool,
}

/// The statements that fix one output. Each set is minimal, and in rising order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reasons {
    /// These alone fix it wherever the whole spec does.
    pub overall: Vec<StatementId>,
    /// A skeleton of the statements tied to it: with all their outputs, or else with it alone.
    pub skeleton: Arc<Skeleton>,
    /// For each state, each value that it is fixed to there, with those that fix it so.
    pub states: Vec<Vec<(Value, Vec<StatementId>)>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Advice {
    /// Whether the output has a choice that none of its `allow open … when …` accepts. For an auxiliary
    /// output, the runs that are compared share the values of the other kind of outputs.
    Uncovered(OutputId, Verdict),
    /// Whether this one of [`Spec::allows`](crate::Spec::allows) covers an open step.
    Covers(usize, bool),
    /// Runs with the same inputs that agree on these outputs so far agree on this one too.
    Follows(OutputId, Vec<OutputId>),
    /// Outside the conditions of its `allow open`, it has a choice only through other outputs' choices
    /// at the same step.
    Accepted(OutputId),
    Gap(Gap),
    Redundancy(Redundancy),
    Repairs(OutputId, Vec<Repair>),
    Reasons(OutputId, Reasons),
}

/// The [`Advice`] so far about one output.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct OutputAdvice {
    pub uncovered: Option<Verdict>,
    pub follows: Vec<OutputId>,
    /// See [`Advice::Accepted`].
    pub is_accepted: bool,
    /// The gap that it is one of the outputs of.
    pub gap: Option<Arc<Gap>>,
    pub repairs: Vec<Repair>,
    pub reasons: Option<Reasons>,
}

/// The [`Advice`] so far about one spec.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SpecAdvice {
    outputs: Vec<Arc<OutputAdvice>>,
    covers: Vec<Option<bool>>,
    pub redundancies: Vec<Redundancy>,
}

impl SpecAdvice {
    pub(crate) fn new(outputs: usize) -> Self {
        SpecAdvice { outputs: vec![Arc::default(); outputs], ..SpecAdvice::default() }
    }

    pub fn of(&self, output: OutputId) -> &OutputAdvice {
        &self.outputs[output.index()]
    }

    pub fn covers(&self, allow: usize) -> Option<bool> {
        *self.covers.get(allow)?
    }

    fn edit(&mut self, output: OutputId) -> &mut OutputAdvice {
        Arc::make_mut(&mut self.outputs[output.index()])
    }

    pub(crate) fn apply(&mut self, advice: Advice) {
        match advice {
            Advice::Uncovered(output, verdict) => self.edit(output).uncovered = Some(verdict),
            Advice::Covers(allow, covers) => {
                self.covers.resize(self.covers.len().max(allow + 1), None);
                self.covers[allow] = Some(covers);
            }
            Advice::Follows(output, roots) => self.edit(output).follows = roots,
            Advice::Accepted(output) => self.edit(output).is_accepted = true,
            Advice::Gap(gap) => {
                let gap = Arc::new(gap);
                for output in gap.outputs() {
                    self.edit(output).gap = Some(gap.clone());
                }
            }
            Advice::Redundancy(redundancy) => self.redundancies.push(redundancy),
            Advice::Repairs(output, repairs) => self.edit(output).repairs = repairs,
            Advice::Reasons(output, reasons) => self.edit(output).reasons = Some(reasons),
        }
    }
}

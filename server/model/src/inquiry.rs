//! Questions that are asked only when the user looks at the view, and their answers.

use serde::{Deserialize, Serialize};

use crate::{Case, Cube, Letter, OutputId, Signal, StatementId, Valuation, Value, ValueSet};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Inquiry {
    /// The [`Diff`](crate::Diff) of two versions, whose joint spec is that of the job. The labels of
    /// outputs get a short turn, unless it `is_exhaustive`.
    Diff { versions: Box<crate::Versions>, is_exhaustive: bool },
    /// A [`Walk`] along these steps. It gives the reason for the value of the output at the step that
    /// is `pointed_at`.
    Walk { steps: Vec<WantedStep>, pointed_at: Option<(usize, OutputId)> },
    /// The values that tell the walk along these steps in brief. There are none if it is blocked.
    Scenario(Vec<WantedStep>),
    /// The [`Modes`] of this output, in a spec that has runs.
    Modes(OutputId),
    /// A [`Contest`] in which the system sets these outputs at each step.
    Contest(Vec<Vec<(OutputId, Value)>>),
}

/// What one step of a walk is to be like. An input of which nothing is said gets the least value with
/// which the walk can go on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct WantedStep {
    /// The walk is blocked where no run has such inputs.
    pub inputs: Cube,
    /// Values that signals take if some run lets them. An earlier wish goes before a later one.
    pub wishes: Vec<(Signal, Value)>,
}

impl WantedStep {
    pub fn wishes_for_outputs(&self) -> impl Iterator<Item = (OutputId, Value)> {
        self.wishes.iter().filter_map(|&(signal, value)| match signal {
            Signal::Output(output) => Some((output, value)),
            Signal::Input(_) => None,
        })
    }
}

/// The start of some runs: all those that have its inputs and its choices.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Walk {
    pub steps: Vec<WalkStep>,
    /// The step after `steps`, if one was wanted whose inputs no run has. Under `mealy` it has no values.
    pub blocked: Option<WalkStep>,
    /// Statements that rule out the blocked step, given the values of `steps`. They are all assumptions
    /// if those alone are found to do so.
    pub obstacle: Option<Vec<StatementId>>,
    /// Statements that leave the output that is pointed at no other value, given the values of the
    /// earlier steps, and the inputs and choices of its own.
    pub reason: Option<Vec<StatementId>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WalkStep {
    pub inputs: Valuation,
    /// For each output, its values in the runs that have the inputs and the choices so far. Under `moore`
    /// the inputs of this step do not count. A chosen output has the values that it was chosen from.
    pub values: Vec<ValueSet>,
    /// The wishes that were granted for outputs with several values, in their order.
    pub choices: Vec<(OutputId, Value)>,
}

/// A play of the user against a winning strategy of the environment. An output that the user does not
/// set gets the least value with which a run can go on, if there is one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contest {
    /// They end early where the play is lost.
    pub letters: Vec<Letter>,
    pub loss: Option<Loss>,
    /// For a play that repeats, the guarantees that it breaks. For another that is lost, statements that
    /// no word which starts with it satisfies together. It is empty where they are not known.
    pub lost: Vec<StatementId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Loss {
    /// No run starts with the letters, though one would with other outputs at the last step.
    Broken,
    /// No run starts with them, whatever the outputs of the last step are.
    Cornered,
    /// The environment is now where it was before this step. If the system repeats its moves from there
    /// for ever, so does the environment, and the word breaks the contract.
    Repeats(usize),
}

/// How an output goes from one value to another. It is a summary: it forgets all other state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Modes {
    /// The values that runs give the output. For a bit of a one-hot mode, each is one bit being true.
    pub modes: Vec<(OutputId, Value)>,
    /// At each step of a run just one of these applies, or else the mode has to stay as it was.
    pub transitions: Vec<Transition>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transition {
    /// The place in [`Modes::modes`] of the mode before; `None` at step 0.
    pub from: Option<usize>,
    /// The mode that is forced, or all that can be chosen at some of the steps that have a choice.
    pub to: Vec<usize>,
    /// After `from`, it applies wherever one of these holds. There are none where no short one was found.
    pub cases: Vec<Case>,
    /// Whether it applies nowhere else.
    pub is_exact: bool,
}

impl Modes {
    /// An output with more values has no summary, as its picture could not be read.
    pub const MAX_VALUES: u64 = 12;
}

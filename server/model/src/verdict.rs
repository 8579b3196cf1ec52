//! Whether a spec has runs, and whether each output is fixed or open.

use serde::{Deserialize, Serialize};

use crate::{Clash, InputId, Letter, OutputId, Signal, StatementId, Valuation, Value};

/// Statements that no word satisfies together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnsatCore {
    /// In rising order. A minimal set holds only assumptions if those alone are unsatisfiable.
    pub statements: Vec<StatementId>,
    /// Whether each of them is known to be needed. A smaller set may follow one that is not.
    pub minimal: bool,
    pub clash: Option<Box<Clash>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Satisfiability {
    Satisfiable,
    /// There is no run, so there are no verdicts, and the skeletons have no states.
    Unsatisfiable(UnsatCore),
}

/// A shortest input history after which an output is open.
///
/// The *canonical* witness is the least one, by the order of each type. Witnesses are compared by the
/// inputs that their runs share, then by the rest of the first run, and then by the rest of the
/// second. Each of these is compared from the last step back, in the order of declaration. Inputs
/// that are not relevant are the least from step 0 on. Every method finds the same witness.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    /// The inputs of steps 0 to [`step`](Self::step).
    pub inputs: Vec<Valuation>,
    /// The inputs that can have a bearing on the output, in rising order.
    pub relevant_inputs: Vec<InputId>,
    /// The outputs that `runs` gives values for, in rising order: this one, and those that
    /// statements tie to it.
    pub outputs: Vec<OutputId>,
    /// The starts of two runs, as long as `inputs`: the output ends with a lesser value in the
    /// first than in the second. Both have these inputs, except that under `moore` the last ones may differ.
    pub runs: [Vec<Letter>; 2],
    /// A witness that is not canonical is true all the same, but the canonical one may follow it.
    pub is_canonical: bool,
}

impl Witness {
    /// With more outputs than this, only the inputs of a canonical witness need be the least. The
    /// SAT solver's work on the outputs grows with their square: seconds for the 60 of an AMBA bus.
    pub const MAX_CANONICAL_OUTPUTS: usize = 16;

    /// The witness that these two runs give, with values for all outputs.
    pub fn new(runs: [Vec<Letter>; 2], is_canonical: bool) -> Self {
        let inputs = runs[0].iter().map(|letter| letter.inputs.clone()).collect();
        let relevant_inputs = (0..runs[0][0].inputs.len()).map(InputId::new).collect();
        let outputs = (0..runs[0][0].outputs.len()).map(OutputId::new).collect();
        Witness { inputs, relevant_inputs, outputs, runs, is_canonical }
    }

    /// The earliest step at which the output is open, from 0.
    pub fn step(&self) -> usize {
        self.inputs.len() - 1
    }

    /// The value of `signal` in a letter of `runs`; `None` for an output that they leave out.
    pub fn value(&self, letter: &Letter, signal: Signal) -> Option<Value> {
        match signal {
            Signal::Input(input) => Some(letter.inputs[input.index()]),
            Signal::Output(output) => {
                Some(letter.outputs[self.outputs.binary_search(&output).ok()?])
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// Every input history that has runs gives the output one value.
    Fixed,
    Open(Witness),
}

impl Verdict {
    /// `None` for a fixed output.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Verdict::Fixed => None,
            Verdict::Open(witness) => Some(witness),
        }
    }

    /// Whether nothing will replace it.
    pub fn is_final(&self) -> bool {
        self.witness().is_none_or(|witness| witness.is_canonical)
    }
}

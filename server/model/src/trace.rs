//! Finite and ultimately periodic words.

use serde::{Deserialize, Serialize};

use crate::{InputId, Signal, Value, ValueSet};

/// A value for each input, or for each output, in the order of declaration.
pub type Valuation = Vec<Value>;

/// One step of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Letter {
    pub inputs: Valuation,
    pub outputs: Valuation,
}

impl Letter {
    pub fn value(&self, signal: Signal) -> Value {
        match signal {
            Signal::Input(id) => self.inputs[id.index()],
            Signal::Output(id) => self.outputs[id.index()],
        }
    }
}

/// The values that some inputs may have at one step, in the order of declaration. No set is empty,
/// and none holds its whole type.
pub type Cube = Vec<(InputId, ValueSet)>;

/// The least valuation of so many inputs that fits `cube`.
pub fn least_valuation(cube: &Cube, inputs: usize) -> Valuation {
    let mut values = vec![Value(0); inputs];
    for (input, allowed) in cube {
        values[input.index()] = allowed.least().unwrap_or_default();
    }
    values
}

/// A sequence of steps: `steps`, and then `cycle` again and again, which makes it a lasso.
///
/// Where `cycle` is empty the trace is finite, and says nothing of what follows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Trace<T> {
    pub steps: Vec<T>,
    pub cycle: Vec<T>,
}

impl Trace<Cube> {
    /// Some of the same input sequences, with the cycle as short and as early as it can be.
    pub fn tidied(self) -> Self {
        self.shortened(|step, turn| step.iter().all(|literal| turn.contains(literal)))
    }
}

impl<T: PartialEq> Trace<T> {
    /// The same word, with the cycle as short and as early as it can be.
    pub fn rolled_up(self) -> Self {
        self.shortened(T::eq)
    }

    /// A step before the cycle gives way to a turn of the cycle that it `fits`.
    fn shortened(self, fits: impl Fn(&T, &T) -> bool) -> Self {
        let Trace { mut steps, mut cycle } = self;
        let repeats = |&period: &usize| cycle.chunks(period).all(|chunk| chunk == &cycle[..period]);
        cycle.truncate((1..=cycle.len()).find(repeats).unwrap_or(0));
        while steps.last().zip(cycle.last()).is_some_and(|(step, turn)| fits(step, turn)) {
            steps.pop();
            cycle.rotate_right(1);
        }
        Trace { steps, cycle }
    }
}

impl<T> Trace<T> {
    pub fn finite(steps: Vec<T>) -> Self {
        Trace { steps, cycle: Vec::new() }
    }

    pub fn is_finite(&self) -> bool {
        self.cycle.is_empty()
    }

    /// The steps, and then one round of the cycle.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.steps.iter().chain(&self.cycle)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.steps.iter_mut().chain(&mut self.cycle)
    }

    /// A finite trace must be long enough.
    pub fn at(&self, step: usize) -> &T {
        match step.checked_sub(self.steps.len()) {
            None => &self.steps[step],
            Some(offset) => &self.cycle[offset % self.cycle.len()],
        }
    }
}

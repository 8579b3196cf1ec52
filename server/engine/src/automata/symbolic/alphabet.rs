//! The BDD variables of a spec's signals.

use ltlskel_bdd::{Bdd, Manager, Var, VarSet};
use ltlskel_model::{Condition, Cube, InputId, Letter, OutputId, Valuation};

use crate::automata::tables::NumberedMap;

#[derive(Clone)]
pub(crate) struct Alphabet {
    pub(crate) manager: Manager,
    /// In the order of declaration, which need not be that of the variables.
    pub(crate) inputs: Vec<Var>,
    pub(crate) outputs: Vec<Var>,
    pub(crate) input_set: VarSet,
    pub(crate) output_set: VarSet,
}

impl Alphabet {
    pub(crate) fn new(manager: Manager, inputs: Vec<Var>, outputs: Vec<Var>) -> Self {
        let [input_set, output_set] =
            [&inputs, &outputs].map(|vars| manager.var_set(vars.iter().copied()));
        Alphabet { manager, inputs, outputs, input_set, output_set }
    }

    /// True for exactly this valuation of the inputs.
    pub(crate) fn input_cube(&self, valuation: &[bool]) -> Bdd {
        self.manager.cube(self.inputs.iter().copied().zip(valuation.iter().copied()))
    }

    /// True for exactly this valuation of the outputs.
    pub(crate) fn output_cube(&self, valuation: &[bool]) -> Bdd {
        self.manager.cube(self.outputs.iter().copied().zip(valuation.iter().copied()))
    }

    pub(crate) fn input_is(&self, input: InputId, value: bool) -> Bdd {
        self.manager.literal(self.inputs[input.index()], value)
    }

    pub(crate) fn output_is(&self, output: OutputId, value: bool) -> Bdd {
        self.manager.literal(self.outputs[output.index()], value)
    }

    pub(crate) fn conjunction(&self, cube: &[(InputId, bool)]) -> Bdd {
        self.manager.cube(cube.iter().map(|&(input, value)| (self.inputs[input.index()], value)))
    }

    pub(crate) fn function(&self, condition: &Condition) -> Bdd {
        match condition {
            Condition::Constant(value) => self.manager.constant(*value),
            Condition::Is(input, value) => self.input_is(*input, *value),
            Condition::All(parts) => self.manager.all(parts.iter().map(|part| self.function(part))),
            Condition::Any(parts) => self.manager.any(parts.iter().map(|part| self.function(part))),
        }
    }

    /// The conditions on the inputs under which `function` has one cofactor, each with that
    /// cofactor, unless it is false.
    ///
    /// It takes one input at a time and merges equal cofactors, so the work follows their number
    /// and not that of valuations.
    pub(crate) fn split(&self, function: &Bdd) -> Vec<(Bdd, Bdd)> {
        let mut classes = NumberedMap::default();
        if !function.is_false() {
            classes.insert(function.clone(), self.manager.constant(true));
        }
        for var in function.support().into_iter().filter(|var| self.inputs.contains(var)) {
            let mut finer: NumberedMap<Bdd, Bdd> = NumberedMap::default();
            for literal in [false, true].map(|value| self.manager.literal(var, value)) {
                for (cofactor, when) in &classes {
                    let cofactor = cofactor.restrict(&literal);
                    if !cofactor.is_false() {
                        let when = when & &literal;
                        finer.entry(cofactor).and_modify(|known| *known |= &when).or_insert(when);
                    }
                }
            }
            classes = finer;
        }
        classes.into_iter().map(|(cofactor, when)| (when, cofactor)).collect()
    }

    /// The inputs that satisfy `condition`, which must not be false, and come first in the order of
    /// the BDD variables. This is cheaper than [`least`](Self::least), but not canonical.
    pub(crate) fn pick_inputs(&self, condition: &Bdd) -> Valuation {
        read(&condition.pick().expect("the condition is satisfiable"), &self.inputs)
    }

    /// The same as a BDD.
    pub(crate) fn pick_input_cube(&self, condition: &Bdd) -> Bdd {
        self.input_cube(&self.pick_inputs(condition))
    }

    /// A conjunction that implies `condition`, which must not be false, and needs all its literals.
    pub(crate) fn prime_implicant(&self, condition: &Bdd) -> Cube {
        let support = condition.support();
        let mut cube: Cube = (0..).map(InputId).zip(self.pick_inputs(condition)).collect();
        cube.retain(|(input, _)| support.contains(&self.inputs[input.index()]));
        for index in (0..cube.len()).rev() {
            let literal = cube.remove(index);
            if !self.conjunction(&cube).is_within(condition) {
                cube.insert(index, literal);
            }
        }
        cube
    }

    /// The least values that `vars` take in `set`, which must not be empty. Earlier ones count most.
    pub(crate) fn least(&self, set: &Bdd, vars: &[Var]) -> Valuation {
        let (mut set, mut values) = (set.clone(), Vec::new());
        // Most variables can be false, so they are tried in halves, the earlier half first.
        let mut pending = vec![vars];
        while let Some(vars) = pending.pop() {
            let all_false = self.manager.cube(vars.iter().map(|&var| (var, false)));
            if set.meets(&all_false) {
                set &= &all_false;
                values.extend(vec![false; vars.len()]);
            } else if vars.len() > 1 {
                let (earlier, later) = vars.split_at(vars.len() / 2);
                pending.extend([later, earlier]);
            } else {
                values.push(true);
            }
        }
        values
    }

    /// The signals' part of a valuation of all variables.
    pub(crate) fn letter(&self, values: &[bool]) -> Letter {
        Letter { inputs: read(values, &self.inputs), outputs: read(values, &self.outputs) }
    }
}

/// Splits `domain` into the blocks on which each of `tests` is constant, each with those values.
pub(crate) fn partition(domain: Bdd, tests: impl Iterator<Item = Bdd>) -> Vec<(Bdd, Vec<bool>)> {
    let mut blocks = vec![(domain, Vec::new())];
    for test in tests {
        for index in 0..blocks.len() {
            let (block, values) = &mut blocks[index];
            let passing = &*block & &test;
            if passing == *block || passing.is_false() {
                values.push(passing == *block);
            } else {
                let passing_values = [&values[..], &[true]].concat();
                values.push(false);
                *block = &*block - &test;
                blocks.push((passing, passing_values));
            }
        }
    }
    blocks
}

/// The values of `vars` in a valuation of all variables.
fn read(values: &[bool], vars: &[Var]) -> Valuation {
    vars.iter().map(|var| values[var.index()]).collect()
}

//! The BDD variables of a spec's signals.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Manager, Var, VarSet};
use ltlskel_model::{
    Condition, Cube, InputId, Letter, OutputId, Signal, Spec, Valuation, Value, ValueSet,
};

use super::field::Field;
use crate::automata::tables::NumberedMap;
use crate::schedule::limits::MAX_RAGGED_BITS;

#[derive(Clone)]
pub(crate) struct Alphabet {
    pub(crate) manager: Manager,
    /// One for each signal.
    pub(crate) input_fields: Vec<Field>,
    pub(crate) output_fields: Vec<Field>,
    /// The variables of all those fields, in the order of declaration, which need not be their own.
    pub(crate) inputs: Vec<Var>,
    pub(crate) outputs: Vec<Var>,
    pub(crate) input_set: VarSet,
    pub(crate) output_set: VarSet,
    /// The inputs whose codes are all canonical. A machine has edges and labels for these only.
    pub(crate) canonical_inputs: Bdd,
}

impl Alphabet {
    pub(crate) fn new(
        manager: Manager,
        input_fields: Vec<Field>,
        output_fields: Vec<Field>,
    ) -> Self {
        let [inputs, outputs] = [&input_fields, &output_fields]
            .map(|fields| fields.iter().flat_map(|it| it.vars.clone()).collect_vec());
        let [input_set, output_set] =
            [&inputs, &outputs].map(|vars| manager.var_set(vars.iter().copied()));
        let canonical_inputs =
            manager.all(input_fields.iter().filter_map(|it| it.canonical(&manager)));
        Alphabet {
            manager,
            input_fields,
            output_fields,
            inputs,
            outputs,
            input_set,
            output_set,
            canonical_inputs,
        }
    }

    /// For machines that read `inputs`, and label the outputs of `spec`.
    pub(crate) fn for_machines(manager: Manager, inputs: Vec<Field>, spec: &Spec) -> Self {
        let outputs = spec.outputs.iter().map(|it| Field::fresh(&manager, &it.ty)).collect();
        Alphabet::new(manager, inputs, outputs)
    }

    /// For machines over the signals of `spec`, in the order of declaration.
    pub(crate) fn declared(spec: &Spec, memory_mib: usize) -> Self {
        let manager = Manager::new(memory_mib);
        let inputs = spec.inputs.iter().map(|it| Field::fresh(&manager, &it.ty)).collect();
        Alphabet::for_machines(manager, inputs, spec)
    }

    pub(crate) fn input(&self, input: InputId) -> &Field {
        &self.input_fields[input.index()]
    }

    pub(crate) fn output(&self, output: OutputId) -> &Field {
        &self.output_fields[output.index()]
    }

    pub(crate) fn field(&self, signal: Signal) -> &Field {
        match signal {
            Signal::Input(input) => self.input(input),
            Signal::Output(output) => self.output(output),
        }
    }

    /// `function` on canonical codes of the inputs, and false on the others.
    pub(crate) fn canonical(&self, function: &Bdd) -> Bdd {
        if self.canonical_inputs.is_true() {
            function.clone()
        } else {
            function & &self.canonical_inputs
        }
    }

    /// True for exactly this valuation of the inputs.
    pub(crate) fn input_cube(&self, valuation: &[Value]) -> Bdd {
        self.cube(&self.input_fields, valuation)
    }

    /// True for exactly this valuation of the outputs.
    pub(crate) fn output_cube(&self, valuation: &[Value]) -> Bdd {
        self.cube(&self.output_fields, valuation)
    }

    fn cube(&self, fields: &[Field], valuation: &[Value]) -> Bdd {
        self.manager
            .cube(fields.iter().zip(valuation).flat_map(|(field, &value)| field.literals(value)))
    }

    pub(crate) fn input_is(&self, input: InputId, values: &ValueSet) -> Bdd {
        self.input(input).is_in(&self.manager, values)
    }

    pub(crate) fn output_is(&self, output: OutputId, value: Value) -> Bdd {
        self.output(output).is(&self.manager, value)
    }

    /// For each output, the values with which `function` can hold.
    pub(crate) fn output_values(&self, function: &Bdd) -> Vec<ValueSet> {
        let others = function.support().into_iter().filter(|var| !self.outputs.contains(var));
        let outputs = function.exists(&self.manager.var_set(others));
        self.output_fields.iter().map(|field| field.values(&self.manager, &outputs)).collect()
    }

    /// The variables of all outputs but one.
    pub(crate) fn outputs_besides(&self, output: OutputId) -> VarSet {
        let own = &self.output(output).vars;
        self.manager.var_set(self.outputs.iter().copied().filter(|var| !own.contains(var)))
    }

    pub(crate) fn conjunction(&self, cube: &[(InputId, ValueSet)]) -> Bdd {
        let fixed = cube
            .iter()
            .filter_map(|(input, values)| Some(self.input(*input).literals(values.only()?)));
        let wider = cube.iter().filter(|(_, values)| values.only().is_none());
        wider.fold(self.manager.cube(fixed.flatten()), |all, (input, values)| {
            &all & &self.input_is(*input, values)
        })
    }

    /// The canonical inputs that satisfy `condition`.
    pub(crate) fn function(&self, condition: &Condition) -> Bdd {
        self.canonical(&self.circuit(condition))
    }

    fn circuit(&self, condition: &Condition) -> Bdd {
        match condition {
            Condition::Constant(value) => self.manager.constant(*value),
            Condition::Is(input, values) => self.input_is(*input, values),
            Condition::All(parts) => self.manager.all(parts.iter().map(|part| self.circuit(part))),
            Condition::Any(parts) => self.manager.any(parts.iter().map(|part| self.circuit(part))),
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
    /// the BDD variables. This is cheaper than [`least_inputs`](Self::least_inputs), but not canonical.
    pub(crate) fn pick_inputs(&self, condition: &Bdd) -> Valuation {
        read(&condition.pick().expect("the condition is satisfiable"), &self.input_fields)
    }

    /// The same as a BDD.
    pub(crate) fn pick_input_cube(&self, condition: &Bdd) -> Bdd {
        self.input_cube(&self.pick_inputs(condition))
    }

    /// The cube that only `inputs` fit.
    pub(crate) fn point(&self, inputs: &[Value]) -> Cube {
        let sets = self.input_fields.iter().zip(inputs).map(|(field, &value)| field.single(value));
        (0..).map(InputId).zip(sets).filter(|(_, values)| !values.is_all()).collect()
    }

    /// A conjunction that implies `condition`, which must not be false, and needs all its literals.
    pub(crate) fn prime_implicant(&self, condition: &Bdd) -> Cube {
        let (support, outside) = (condition.support(), self.canonical(&!condition));
        let mut cube = self.point(&self.pick_inputs(condition));
        cube.retain(|(input, _)| self.input(*input).vars.iter().any(|var| support.contains(var)));
        for index in (0..cube.len()).rev() {
            let literal = cube.remove(index);
            if self.conjunction(&cube).meets(&outside) {
                cube.insert(index, literal);
            }
        }
        for index in 0..cube.len() {
            if self.input(cube[index].0).vars.len() > 1 {
                let (input, values) = cube.remove(index);
                let wider =
                    self.widen(self.input(input), &values, &(&self.conjunction(&cube) & &outside));
                cube.insert(index, (input, wider));
            }
        }
        cube
    }

    /// `values`, and others of `field` with which `outside` cannot hold.
    pub(crate) fn widen(&self, field: &Field, values: &ValueSet, outside: &Bdd) -> ValueSet {
        let manager = &self.manager;
        if field.vars.len() <= MAX_RAGGED_BITS {
            return field.values(manager, outside).complement();
        }
        let lower = field.below(manager, values.least().unwrap_or_default());
        let low = field.greatest(manager, &(outside & &lower)).map_or(0, |it| it.0 + 1);
        let high = field.least(manager, &(outside - &lower)).map_or(field.last.0, |it| it.0 - 1);
        ValueSet::new([(Value(low), Value(high))], field.last)
    }

    /// The least inputs in `set`, which must not be empty. Earlier ones count most.
    pub(crate) fn least_inputs(&self, set: &Bdd) -> Valuation {
        unpack(self.least(set, &self.inputs), &self.input_fields)
    }

    /// The same for the outputs.
    pub(crate) fn least_outputs(&self, set: &Bdd) -> Valuation {
        unpack(self.least(set, &self.outputs), &self.output_fields)
    }

    fn least(&self, set: &Bdd, vars: &[Var]) -> Vec<bool> {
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
        Letter {
            inputs: read(values, &self.input_fields),
            outputs: read(values, &self.output_fields),
        }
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

/// The values of `fields` in a valuation of all variables.
fn read(values: &[bool], fields: &[Field]) -> Valuation {
    fields.iter().map(|field| field.read(values)).collect()
}

/// The values of `fields`, from all their bits in a row.
fn unpack(bits: Vec<bool>, fields: &[Field]) -> Valuation {
    let mut bits = bits.into_iter();
    fields
        .iter()
        .map(|field| Value::decode(bits.by_ref().take(field.vars.len()), field.last))
        .collect()
}

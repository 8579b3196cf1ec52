//! The Hanoi Omega-Automata form: a deterministic safety automaton over inputs and outputs.
//!
//! Its propositions are the bits of the signals. An edge allows exactly the values of each output's
//! label, so the labels can be read back from it.
//!
//! Edges are *separated*: each is a condition on the inputs, and values for the outputs. Spot's
//! functions on Mealy machines silently misread any other form. It takes an edge for each
//! combination of labels, so a machine with too many combinations gets *joint* edges, whose
//! conditions mix inputs and outputs.

use itertools::Itertools;
use ltlskel_model::{
    Bits, Codes, Condition, ConditionId, Edge, InputId, Label, State, Value, ValueSet,
};

use super::bits::{encode, has_code};
use crate::Machine;
use crate::sat::Solver;

/// The most edges that separating may add. So many take about a second, and tens of MiB as text.
const MAX_ADDED_EDGES: usize = 20_000;
/// A solver slows down with each combination that it must avoid. So each case of a label with more
/// cases than this gets a solver of its own.
const MAX_CASES_PER_SOLVER: usize = 64;

pub struct Hoa {
    pub text: String,
    /// What the user should know where the edges are not separated.
    pub caveat: Option<String>,
}

/// `codes` are those that the outputs may have. An implementation must give each bit one value.
pub fn hoa(machine: &Machine, codes: Codes) -> Hoa {
    let writer = Writer::new(machine, codes);
    let mut room = MAX_ADDED_EDGES;
    let states = &machine.skeleton.states;
    let separated = states.iter().map(|state| writer.separated_edges(state, &mut room));
    if let Some(edges) = separated.collect() {
        return Hoa { text: writer.write(edges), caveat: None };
    }
    let caveat = format!(
        "the edges mix inputs and outputs, as separating them would add more than \
         {MAX_ADDED_EDGES} edges; in Spot, call `split_2step` before a function on Mealy machines"
    );
    let edges = states.iter().map(|state| writer.joint_edges(state)).collect();
    Hoa { text: writer.write(edges), caveat: Some(caveat) }
}

/// A condition on propositions, with the edge that it belongs to. A [`Condition`] knows only
/// inputs, so the bits of the outputs are numbered on from those of the inputs.
type Labelled = (Condition, Edge);

struct Writer<'a> {
    machine: &'a Machine<'a>,
    codes: Codes,
    /// The names of the propositions.
    names: Vec<String>,
    /// The propositions of each output of the machine.
    outputs: Vec<Vec<InputId>>,
    /// The skeleton's conditions, on propositions.
    conditions: Vec<Condition>,
}

impl<'a> Writer<'a> {
    fn new(machine: &'a Machine<'a>, codes: Codes) -> Self {
        let (bits, boolean) = (Bits::new(machine.spec), machine.spec.in_bits());
        let mut names = boolean.inputs.iter().map(|it| it.name.clone()).collect_vec();
        let mut outputs = Vec::new();
        for output in &machine.skeleton.outputs {
            let first = names.len();
            names.extend(
                bits.outputs[output.index()].iter().map(|&it| boolean.output(it).name.clone()),
            );
            outputs.push((first..names.len()).map(InputId::new).collect());
        }
        let conditions = machine.skeleton.conditions.iter().map(|it| encode(it, &bits)).collect();
        Writer { machine, codes, names, outputs, conditions }
    }

    fn write(&self, edges: Vec<Vec<Labelled>>) -> String {
        let (machine, states) = (self.machine, &self.machine.skeleton.states);
        let mut lines = vec!["HOA: v1".to_owned(), format!("States: {}", states.len())];
        if !states.is_empty() {
            lines.push("Start: 0".into());
        }
        let names = self.names.iter().map(|name| format!(" {}", string(name))).join("");
        let controllable = self.outputs.iter().flatten().map(|bit| format!(" {}", bit.0)).join("");
        lines.extend([
            format!("AP: {}{names}", self.names.len()),
            format!("controllable-AP:{controllable}"),
            "acc-name: all".into(),
            "Acceptance: 0 t".into(),
            "properties: trans-labels explicit-labels state-acc deterministic".into(),
            "--BODY--".into(),
        ]);
        for (number, (state, edges)) in states.iter().zip(edges).enumerate() {
            let labels = machine.outputs().zip(&state.labels);
            let mut labels = labels
                .map(|(it, label)| format!("{} = {}", it.name, machine.show_label(&it.ty, label)));
            lines.push(format!("State: {number} {}", string(&labels.join("; "))));
            for (label, edge) in edges {
                lines.push(format!("[{}] {}", expression(&label), edge.to.0));
            }
        }
        lines.join("\n") + "\n--END--\n"
    }

    fn condition(&self, id: ConditionId) -> Condition {
        self.conditions[id.index()].clone()
    }

    /// That the output in this column has one of `values`.
    fn has_value(&self, column: usize, values: &ValueSet) -> Condition {
        has_code(&self.outputs[column], values, self.codes)
    }

    /// `None` where more edges would be added than there is `room` for.
    fn separated_edges(&self, state: &State, room: &mut usize) -> Option<Vec<Labelled>> {
        // Each case of a label needs an edge of its own.
        if state.labels.iter().any(|label| label.0.len() > state.edges.len() + *room) {
            return None;
        }
        let mut separated = Vec::new();
        for &edge in &state.edges {
            let combinations = self.combinations(state, edge, room)?;
            for combination in &combinations {
                let mut parts = vec![self.condition(edge.when)];
                if combinations.len() > 1 {
                    parts.extend(cases(state, combination).map(|case| self.condition(case.1)));
                }
                let values = cases(state, combination).enumerate();
                parts.extend(values.map(|(column, case)| self.has_value(column, &case.0)));
                separated.push((without_repeats(Condition::all(parts)), edge));
            }
        }
        Some(separated)
    }

    /// The combinations of cases that occur on `edge`, in rising order. Each has, for each output,
    /// the position of a case in its label.
    fn combinations(&self, state: &State, edge: Edge, room: &mut usize) -> Option<Vec<Vec<usize>>> {
        let skeleton = self.machine.skeleton;
        let widest = state.labels.iter().enumerate().max_by_key(|(_, label)| label.0.len());
        let slices = match widest.filter(|(_, label)| label.0.len() > MAX_CASES_PER_SOLVER) {
            Some((column, label)) => (0..label.0.len()).map(|case| Some((column, case))).collect(),
            None => vec![None],
        };
        let mut combinations: Vec<Vec<usize>> = Vec::new();
        for slice in slices {
            let mut solver = Solver::new(&self.machine.spec.inputs);
            solver.require(skeleton.condition(edge.when));
            if let Some((column, case)) = slice {
                solver.require(skeleton.condition(state.labels[column].0[case].1));
            }
            while let Some(inputs) = solver.solve() {
                *room = room.checked_sub(usize::from(!combinations.is_empty()))?;
                let position = |(column, label): (usize, &Label)| match slice {
                    Some((sliced, case)) if sliced == column => Some(case),
                    _ => label.0.iter().position(|case| skeleton.condition(case.1).holds(&inputs)),
                };
                let combination: Vec<usize> =
                    state.labels.iter().enumerate().map(position).collect::<Option<_>>()?;
                let elsewhere =
                    cases(state, &combination).map(|case| skeleton.condition(case.1).negated());
                solver.require(&Condition::any(elsewhere));
                combinations.push(combination);
            }
        }
        combinations.sort_unstable();
        Some(combinations)
    }

    fn joint_edges(&self, state: &State) -> Vec<Labelled> {
        let mut demands = Vec::new();
        for (column, label) in state.labels.iter().enumerate() {
            for (values, when) in &label.0 {
                let elsewhere = self.conditions[when.index()].negated();
                demands.push(Condition::any([elsewhere, self.has_value(column, values)]));
            }
        }
        let allowed = Condition::all(demands);
        let label = |edge: &Edge| Condition::all([self.condition(edge.when), allowed.clone()]);
        state.edges.iter().map(|&edge| (label(&edge), edge)).collect()
    }
}

type Case = (ValueSet, ConditionId);

/// The case of each label that `combination` picks.
fn cases<'a>(state: &'a State, combination: &[usize]) -> impl Iterator<Item = &'a Case> {
    state.labels.iter().zip(combination).map(|(label, &case)| &label.0[case])
}

fn without_repeats(condition: Condition) -> Condition {
    let Condition::All(parts) = condition else { return condition };
    Condition::all(parts.into_iter().unique())
}

fn expression(condition: &Condition) -> String {
    condition.show_with(["f", "t"], |signal, values| {
        format!("{}{}", if values.contains(Value::TRUE) { "" } else { "!" }, signal.0)
    })
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

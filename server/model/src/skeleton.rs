//! The machine that reads input histories and labels each output with the values that it may have.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::{Condition, ConditionId, OutputId, StateId, Timing, Value, ValueSet};

/// One output in one state: each set of values that it has, with the current inputs that give it.
///
/// The engine puts fixed cases before open ones. Among those, true comes before false, and the sets
/// of other types rise. Each case occurs on some input that has an edge. On inputs without an edge
/// the conditions mean nothing. A single case has the condition `true`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Label(pub Vec<(ValueSet, ConditionId)>);

impl Label {
    /// The values, where they do not depend on the current input.
    pub fn constant(&self) -> Option<&ValueSet> {
        match &self.0[..] {
            [(values, _)] => Some(values),
            _ => None,
        }
    }

    /// The inputs that give exactly `values`; `None` for never.
    pub fn when(&self, values: &ValueSet) -> Option<ConditionId> {
        self.0.iter().find(|case| case.0 == *values).map(|case| case.1)
    }

    /// The cases with several values. A Boolean has at most one.
    pub fn open_cases(&self) -> impl Iterator<Item = &(ValueSet, ConditionId)> {
        self.0.iter().filter(|case| case.0.is_open())
    }

    /// Whether the output is open here on some input.
    pub fn is_open(&self) -> bool {
        self.open_cases().next().is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Edge {
    pub when: ConditionId,
    pub to: StateId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct State {
    /// One for each of [`Skeleton::outputs`].
    pub labels: Vec<Label>,
    /// Disjoint, one for each successor, in rising order of successor. An input that no run has
    /// here satisfies none.
    pub edges: Vec<Edge>,
}

/// A skeleton. The engine's are minimal and numbered breadth-first, so a lower state is never
/// farther from the initial state 0. An unsatisfiable spec has no states.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Skeleton {
    pub timing: Timing,
    /// The outputs that it labels: all of the spec's, or one for an output's own skeleton.
    pub outputs: Vec<OutputId>,
    /// Each distinct condition once, since states share most of them.
    pub conditions: Vec<Condition>,
    pub states: Vec<State>,
}

impl Skeleton {
    /// The skeleton without states.
    pub fn empty(timing: Timing, outputs: Vec<OutputId>) -> Self {
        Skeleton { timing, outputs, conditions: Vec::new(), states: Vec::new() }
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    pub fn condition(&self, id: ConditionId) -> &Condition {
        &self.conditions[id.index()]
    }

    /// `None` where the skeleton does not label `output`.
    pub fn label(&self, state: StateId, output: OutputId) -> Option<&Label> {
        let column = self.outputs.binary_search(&output).ok()?;
        Some(&self.state(state).labels[column])
    }

    /// The states in which `output` is open on some input, the nearest first.
    pub fn open_states(&self, output: OutputId) -> impl Iterator<Item = StateId> {
        self.state_ids().filter(move |&s| self.label(s, output).is_some_and(Label::is_open))
    }

    /// The edge that these inputs take; `None` where no run goes on with them.
    pub fn edge(&self, state: StateId, inputs: &[Value]) -> Option<&Edge> {
        self.state(state).edges.iter().find(|edge| self.condition(edge.when).holds(inputs))
    }

    pub fn successor(&self, state: StateId, inputs: &[Value]) -> Option<StateId> {
        self.edge(state, inputs).map(|edge| edge.to)
    }

    /// The values of `output` in `state` on inputs that have an edge.
    pub fn values(&self, state: StateId, output: OutputId, inputs: &[Value]) -> Option<&ValueSet> {
        let cases = &self.label(state, output)?.0;
        cases.iter().find(|case| self.condition(case.1).holds(inputs)).map(|case| &case.0)
    }

    /// The edge by which breadth-first search from state 0 first reaches each other state, with
    /// the state that it leaves. The search goes only as far as the iterator is read.
    pub fn breadth_first_tree(&self) -> impl Iterator<Item = (StateId, Edge)> {
        let leaving =
            |state: StateId| self.state(state).edges.iter().map(move |&edge| (state, edge));
        let mut is_reached = vec![false; self.states.len()];
        let mut queue = VecDeque::from_iter(self.state_ids().take(1).map(leaving));
        std::iter::from_fn(move || {
            loop {
                let Some((from, edge)) = queue.front_mut()?.next() else {
                    queue.pop_front();
                    continue;
                };
                if edge.to != StateId(0) && !is_reached[edge.to.index()] {
                    is_reached[edge.to.index()] = true;
                    queue.push_back(leaving(edge.to));
                    return Some((from, edge));
                }
            }
        })
    }

    /// A shortest path from state 0 to `goal`: each state passed, with the edge taken from it.
    pub fn path_to(&self, goal: StateId) -> Option<Vec<(StateId, Edge)>> {
        let mut arrival: Vec<Option<(StateId, Edge)>> = vec![None; self.states.len()];
        let mut tree = self.breadth_first_tree();
        while arrival.get(goal.index())?.is_none() && goal != StateId(0) {
            let (from, edge) = tree.next()?;
            arrival[edge.to.index()] = Some((from, edge));
        }
        let back = std::iter::successors(arrival[goal.index()], |step| arrival[step.0.index()]);
        let mut path: Vec<_> = back.collect();
        path.reverse();
        Some(path)
    }
}

/// The way to an output's nearest `?` and what lies around it, for when no skeleton fits the budget.
///
/// Its labels are exact on the inputs that have an edge in it, but it is neither complete nor
/// minimal, and must be shown as a part.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Excerpt {
    pub part: Skeleton,
    /// The states that have more edges than `part` shows.
    pub cut: Vec<StateId>,
}

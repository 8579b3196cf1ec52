//! A situation in a few words: an input history, and perhaps the inputs of the step after it.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_model::{
    Allow, Condition, ConditionId, Cube, Dependence, DependsOn, FormulaId, InputId, Node, OutputId,
    Signal, Skeleton, Spec, StateId, Timing, Trace, Type, UnaryOp, Valuation, Value, Witness,
};

use super::layout::{Stretch, phrase, sentence};
use super::step::{self, MAX_WITNESS_LITERALS};
use crate::values;

/// Of a history to an open output only the last stretches are told, so that the words stay short,
/// and cost the same, however long it is.
const MAX_STRETCHES: usize = 4;

pub struct Situation {
    /// The length of the history, which is the number of the step after it.
    step: usize,
    /// ``after `r`, then `!r` for 2 steps``; `None` where the inputs so far do not matter.
    history: Option<String>,
    /// ``when `c` ``, for the inputs of the step itself.
    now: Option<String>,
}

impl Situation {
    /// `backwards` are the stretches of the history, the last one first.
    fn new(step: usize, backwards: impl Iterator<Item = Stretch>, now: Option<String>) -> Self {
        let mut stretches = backwards.take(MAX_STRETCHES).collect_vec();
        stretches.reverse();
        let is_whole = stretches.iter().map(|(_, steps)| steps).sum::<usize>() == step;
        let matters = !is_whole || stretches.iter().any(|(words, _)| words.is_some());
        let lead = if is_whole { "after" } else { "after a history that ends with" };
        Situation { step, history: matters.then(|| format!("{lead} {}", phrase(stretches))), now }
    }

    pub fn of_cubes(spec: &Spec, history: &[Cube], now: &Cube) -> Self {
        let words = || sentence(&Trace::finite(history.to_vec()), |it| step::cube(spec, it));
        Situation {
            step: history.len(),
            history: history.iter().any(|it| !it.is_empty()).then(|| format!("after {}", words())),
            now: (!now.is_empty()).then(|| format!("when {}", step::cube(spec, now))),
        }
    }

    pub fn of_witness(spec: &Spec, witness: &Witness) -> Self {
        // Many Boolean inputs are all given, by naming those that are true.
        let is_spelt_out = witness.relevant_inputs.len() <= MAX_WITNESS_LITERALS
            || !step::has_only_boolean_inputs(spec);
        let shown =
            if is_spelt_out { witness.relevant_inputs.clone() } else { spec.input_ids().collect() };
        let step = witness.step();
        if !is_spelt_out && witness.inputs.iter().flatten().all(|&it| it == Value::FALSE) {
            let now = Some("while all inputs have been false".into());
            return Situation { step, history: None, now };
        }
        let cube = |values: &Valuation| -> Cube {
            let literals =
                shown.iter().map(|&it| (it, spec.input(it).ty.single(values[it.index()])));
            literals.filter(|(_, values)| !values.is_all()).collect()
        };
        // The condition of an `allow open` may read inputs that the output cannot see.
        let is_conditional = |it: &Allow| it.when.is_some() && witness.outputs.contains(&it.output);
        let matters = spec.timing == Timing::Mealy || spec.allows.iter().any(is_conditional);
        let now = step::witness_inputs(spec, &cube(&witness.inputs[step])).filter(|_| matters);
        let now =
            now.map(|inputs| format!("{} {inputs}", if is_spelt_out { "when" } else { "with" }));
        let backwards = witness.inputs[..step].iter().rev().map(cube).dedup_with_count();
        Self::new(step, backwards.map(|(steps, it)| (step::witness_inputs(spec, &it), steps)), now)
    }

    /// The histories that take the same edges of `output`'s own skeleton as `witness` does, and agree
    /// with it on what the output's `allow open … when …` reads. So they are all like the witness:
    /// open, and accepted or not. `None` where a condition reads outputs, which no history fixes.
    pub fn along(spec: &Spec, own: &Skeleton, output: OutputId, witness: &Witness) -> Option<Self> {
        let allows = spec.allows.iter().filter(|allow| allow.output == output);
        let (step, conditions) =
            (witness.step(), allows.filter_map(|allow| allow.when).collect_vec());
        if conditions
            .iter()
            .flat_map(|&it| spec.formulas.signals(it))
            .any(|it| matches!(it, Signal::Output(_)))
        {
            return None;
        }
        let read = inputs_read(spec, conditions, step + 1);
        let (mut state, mut history) = (StateId(0), Vec::new());
        for (at, inputs) in witness.inputs[..step].iter().enumerate() {
            let edge = own.edge(state, inputs)?;
            history.push(pinned(spec, own.condition(edge.when), &read[step - at], inputs));
            state = edge.to;
        }
        let mut cases = own.label(state, output)?.open_cases().map(|case| own.condition(case.1));
        let open = cases.find(|when| when.holds(&witness.inputs[step]))?;
        let now = pinned(spec, open, &read[0], &witness.inputs[step]);
        Some(Self::of_conditions(spec, history.iter().collect(), &now, &domain(own, state)))
    }

    /// A shortest history to `state`, and the inputs `now` there.
    pub fn of_state(spec: &Spec, skeleton: &Skeleton, state: StateId, now: ConditionId) -> Self {
        let path = skeleton.path_to(state).unwrap_or_default();
        let history = path.iter().map(|(_, edge)| skeleton.condition(edge.when)).collect();
        Self::of_conditions(spec, history, skeleton.condition(now), &domain(skeleton, state))
    }

    fn of_conditions(
        spec: &Spec,
        history: Vec<&Condition>,
        now: &Condition,
        domain: &Condition,
    ) -> Self {
        let now = step::condition_within(spec, now, domain).map(|inputs| format!("when {inputs}"));
        let stretch = |(steps, condition)| (step::condition(spec, condition), steps);
        Self::new(history.len(), history.into_iter().rev().dedup_with_count().map(stretch), now)
    }

    /// ``at step 1 after `r`, when `!c` ``.
    pub fn in_full(&self) -> String {
        format!("at step {} {}", self.step, self.inputs()).trim_end().into()
    }

    /// The same, without the step where the history tells it.
    pub fn in_brief(&self) -> String {
        if self.history.is_some() && self.step <= MAX_STRETCHES {
            self.inputs()
        } else {
            self.in_full()
        }
    }

    fn inputs(&self) -> String {
        self.history.iter().chain(&self.now).join(", ")
    }
}

/// How an output depends on the future. It follows the output's name, or "it", to make a sentence.
pub fn depends(spec: &Spec, output: OutputId, found: &Dependence) -> String {
    let place = Situation::of_cubes(spec, &found.history, &found.now).in_full();
    let claim = match &spec.output(output).ty {
        Type::Boolean => format!("{place}, it must be {}", found.excluded == Value::FALSE),
        ty => format!("{place}, it cannot be {}", values::in_words(ty, found.excluded)),
    };
    if found.later.iter().next().is_some() {
        let later = sentence(&found.later, |it| step::cube(spec, it));
        return format!("depends on the future: {claim} if the inputs go on with {later}");
    }
    let only = if found.depends_on == DependsOn::CurrentInputOnly { "only " } else { "" };
    format!("depends {only}on the current input, which it cannot see under `timing moore`: {claim}")
}

/// For the present step and each of the `steps - 1` before it, the inputs that `conditions` read.
fn inputs_read(spec: &Spec, conditions: Vec<FormulaId>, steps: usize) -> Vec<BTreeSet<InputId>> {
    let (mut pending, mut read) = (conditions, Vec::new());
    for _ in 0..steps {
        let (mut inputs, mut earlier, mut seen) = (BTreeSet::new(), Vec::new(), BTreeSet::new());
        while let Some(id) = pending.pop() {
            match spec.formulas.node(id) {
                _ if !seen.insert(id) => {}
                Node::Signal(Signal::Input(input))
                | Node::Within(Signal::Input(input), ..)
                | Node::Bit(Signal::Input(input), _) => _ = inputs.insert(input),
                Node::Unary(UnaryOp::Yesterday, operand) => earlier.push(operand),
                node => {
                    pending.extend(node.operands());
                    earlier.extend(node.is_past().then_some(id));
                }
            }
        }
        read.push(inputs);
        pending = earlier;
    }
    read
}

/// The inputs that have an edge in `state`.
fn domain(skeleton: &Skeleton, state: StateId) -> Condition {
    Condition::any(
        skeleton.state(state).edges.iter().map(|edge| skeleton.condition(edge.when).clone()),
    )
}

/// The part of `condition` in which `inputs` have these `values`.
fn pinned(
    spec: &Spec,
    condition: &Condition,
    inputs: &BTreeSet<InputId>,
    values: &[Value],
) -> Condition {
    let rest = condition.substitute(&|input, allowed| match inputs.contains(&input) {
        true => Condition::Constant(allowed.contains(values[input.index()])),
        false => Condition::Is(input, allowed.clone()),
    });
    let literal = |&it: &InputId| Condition::Is(it, spec.input(it).ty.single(values[it.index()]));
    Condition::all(inputs.iter().map(literal).chain([rest]))
}

/// The last stretch of the shortest history to a state.
#[derive(Clone, Copy)]
struct Arrival {
    depth: usize,
    from: StateId,
    when: ConditionId,
    steps: usize,
}

/// A shortest history to each state of `skeleton`, in linear time for them all.
pub fn shortest_histories(spec: &Spec, skeleton: &Skeleton) -> impl Iterator<Item = Situation> {
    let mut arrivals: Vec<Option<Arrival>> = vec![None; skeleton.states.len()];
    for (from, edge) in skeleton.breadth_first_tree() {
        let before = arrivals[from.index()];
        let depth = before.map_or(0, |it| it.depth) + 1;
        arrivals[edge.to.index()] = Some(match before {
            Some(it) if it.when == edge.when => Arrival { depth, steps: it.steps + 1, ..it },
            _ => Arrival { depth, from, when: edge.when, steps: 1 },
        });
    }
    skeleton.state_ids().map(move |state| {
        let last = arrivals[state.index()];
        let backwards = std::iter::successors(last, |it| arrivals[it.from.index()]);
        let stretch = |it: Arrival| (step::condition(spec, skeleton.condition(it.when)), it.steps);
        Situation::new(last.map_or(0, |it| it.depth), backwards.map(stretch), None)
    })
}

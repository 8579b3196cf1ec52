//! Builds a saved skeleton and checks it against its spec, for both of its formats.

use ltlskel_model::{
    Condition, ConditionId, Edge, InputId, Label, OutputId, Skeleton, Spec, State, Timing, Variable,
};
use ltlskel_syntax::problem::{closest, excerpt};
use ltlskel_syntax::{Code, Problem};
use rowan::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

/// A skeleton over the signals of a spec. It need be neither minimal nor deterministic.
#[derive(Clone, Debug)]
pub struct SavedSkeleton {
    pub skeleton: Skeleton,
    /// One for each state.
    pub states: Vec<StateSource>,
}

/// Where a state is written, and each of its labels and edges.
#[derive(Clone, Debug)]
pub struct StateSource {
    pub name: String,
    pub range: TextRange,
    pub labels: Vec<TextRange>,
    pub edges: Vec<TextRange>,
}

pub(super) type Checked<T> = Result<T, Box<Problem>>;

pub(super) fn invalid(range: TextRange, message: impl Into<String>) -> Box<Problem> {
    Problem::new(Code::InvalidSkeleton, range, message).into()
}

pub(super) fn mismatched(range: TextRange, message: impl Into<String>) -> Box<Problem> {
    Problem::new(Code::MismatchedSkeleton, range, message).into()
}

/// Where `part`, a slice of `text`, lies in it.
pub(super) fn range_in(text: &str, part: &str) -> TextRange {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    TextRange::at(TextSize::new(start as u32), TextSize::of(part))
}

/// A name as it was read, with its place.
pub(super) type Named = (String, TextRange);

pub(super) struct Builder<'a> {
    pub(super) spec: &'a Spec,
    pub(super) inputs: FxHashMap<&'a str, InputId>,
    /// The position of each output among those that the skeleton labels.
    pub(super) columns: FxHashMap<&'a str, usize>,
    pub(super) conditions: FxHashMap<Condition, ConditionId>,
    pub(super) saved: SavedSkeleton,
}

/// The items of one state, each with its place.
#[derive(Default)]
pub(super) struct Items {
    /// Each name is that of a labelled output.
    pub(super) labels: Vec<(Named, Label, TextRange)>,
    pub(super) edges: Vec<(Edge, TextRange)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(spec: &'a Spec, output: Option<OutputId>) -> Self {
        let outputs = output.map_or_else(|| spec.output_ids().collect(), |output| vec![output]);
        let columns = outputs.iter().map(|it| spec.output(*it).name.as_str()).zip(0..).collect();
        let skeleton =
            Skeleton { timing: spec.timing, outputs, conditions: Vec::new(), states: Vec::new() };
        Builder {
            spec,
            inputs: spec.inputs.iter().map(|it| it.name.as_str()).zip(spec.input_ids()).collect(),
            columns,
            conditions: FxHashMap::default(),
            saved: SavedSkeleton { skeleton, states: Vec::new() },
        }
    }

    pub(super) fn check_version(&self, version: &str, range: TextRange) -> Checked<()> {
        let message = || format!("this ltlskel reads versions 1 and 2, not `{}`", excerpt(version));
        if matches!(version, "1" | "2") { Ok(()) } else { Err(invalid(range, message())) }
    }

    pub(super) fn check_timing(&self, (name, range): &Named) -> Checked<()> {
        let own = self.spec.timing.name();
        if ![Timing::Mealy, Timing::Moore].map(Timing::name).contains(&name.as_str()) {
            return Err(invalid(*range, "expected `mealy` or `moore`"));
        }
        let message = || format!("the skeleton's timing is {name}, but the spec's is {own}");
        if name == own { Ok(()) } else { Err(mismatched(*range, message())) }
    }

    /// The names may come in any order. A missing one is reported at `list`.
    pub(super) fn check_inputs(&self, names: &[Named], list: TextRange) -> Checked<()> {
        let known = Vec::from_iter(self.spec.inputs.iter().map(|it| it.name.as_str()));
        match missing(names, &known, "an input of the spec")? {
            Some(name) => Err(mismatched(list, format!("the spec's input `{name}` is missing"))),
            None => Ok(()),
        }
    }

    pub(super) fn check_outputs(&self, names: &[Named], list: TextRange) -> Checked<()> {
        let known = self.output_names();
        let is_whole = known.len() == self.spec.outputs.len();
        let kind = if is_whole { "an output of the spec" } else { "the output asked for" };
        let Some(name) = missing(names, &known, kind)? else { return Ok(()) };
        let hint = match names {
            [_] => "; to verify one output's own skeleton, pass `--output`",
            _ => "",
        };
        Err(mismatched(list, format!("the spec's output `{name}` is missing{hint}")))
    }

    /// The output that a label is about.
    pub(super) fn output(&self, (name, range): &Named) -> Checked<&'a Variable> {
        let column = self.columns.get(name.as_str());
        let column = column
            .ok_or_else(|| invalid(*range, unknown(name, &self.output_names(), "an output")))?;
        Ok(self.spec.output(self.saved.skeleton.outputs[*column]))
    }

    /// Checks that the signal `name` has the type that is `written`. An unknown name is left to
    /// the checks of the lists.
    pub(super) fn check_type(&self, name: &str, written: &str, range: TextRange) -> Checked<()> {
        let input = self.inputs.get(name).map(|&id| self.spec.input(id));
        let output =
            || Some(self.spec.output(self.saved.skeleton.outputs[*self.columns.get(name)?]));
        let Some(own) =
            input.or_else(output).map(|it| it.ty.written()).filter(|own| own != written)
        else {
            return Ok(());
        };
        let [name, written, own] = [name, written, &own].map(excerpt);
        Err(mismatched(
            range,
            format!("`{name}` has the type `{written}` in the skeleton, but `{own}` in the spec"),
        ))
    }

    pub(super) fn output_names(&self) -> Vec<&'a str> {
        let outputs = self.saved.skeleton.outputs.iter();
        outputs.map(|it| self.spec.output(*it).name.as_str()).collect()
    }

    pub(super) fn intern(&mut self, condition: Condition) -> ConditionId {
        let table = &mut self.saved.skeleton.conditions;
        *self.conditions.entry(condition).or_insert_with_key(|condition| {
            table.push(condition.clone());
            ConditionId::new(table.len() - 1)
        })
    }

    pub(super) fn add_state(&mut self, (name, range): Named, items: Items) -> Checked<()> {
        let mut labels = vec![None; self.columns.len()];
        for ((output, place), label, line) in items.labels {
            let column = self.columns[output.as_str()];
            if labels[column].replace((label, line)).is_some() {
                return Err(invalid(place, format!("`{}` is labelled twice", excerpt(&output))));
            }
        }
        if let Some(column) = labels.iter().position(Option::is_none) {
            let (state, output) = (excerpt(&name), excerpt(self.output_names()[column]));
            return Err(invalid(range, format!("state `{state}` has no label for `{output}`")));
        }
        let (labels, label_ranges) = labels.into_iter().flatten().unzip();
        let (edges, edge_ranges) = items.edges.into_iter().unzip();
        self.saved.skeleton.states.push(State { labels, edges });
        self.saved.states.push(StateSource {
            name,
            range,
            labels: label_ranges,
            edges: edge_ranges,
        });
        Ok(())
    }
}

/// The first of `known` that is not among `names`, which must all be known and differ.
pub(super) fn missing(names: &[Named], known: &[&str], kind: &str) -> Checked<Option<String>> {
    let all = FxHashSet::from_iter(known.iter().copied());
    let mut seen = FxHashSet::default();
    for (name, range) in names {
        if !all.contains(name.as_str()) {
            return Err(mismatched(*range, unknown(name, known, kind)));
        }
        if !seen.insert(name.as_str()) {
            return Err(invalid(*range, format!("`{}` is listed twice", excerpt(name))));
        }
    }
    Ok(known.iter().find(|name| !seen.contains(*name)).map(|name| excerpt(name)))
}

pub(super) fn unknown(name: &str, known: &[&str], kind: &str) -> String {
    let close = closest(name, known.iter().copied());
    let hint = close.map(|it| format!("; did you mean `{}`?", excerpt(it))).unwrap_or_default();
    format!("`{}` is not {kind}{hint}", excerpt(name))
}

//! What a client asks the view for. Names and numbers that the spec no longer has are ignored.

use ltlskel_model::{InputId, Signal, Spec, StateId, Type, Valuation, Value, Variable, WantedStep};
use ltlskel_render::{Answers, Over, values};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use crate::features::story::StoryName;

/// Puts an inquiry to the engine: takes blank answers, and returns them as far as they are known by now.
pub type Inquire<'a> = &'a dyn Fn(Answers) -> Answers;

/// The walk is the first of these that is given: a `story` that is not `edited`, `steps`, a `history`, a
/// `state`, a `focus`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct GraphQuery {
    /// The output whose own skeleton or summary to show.
    pub(super) output: Option<String>,
    /// By default, the one that suits the story.
    pub(super) picture: Option<PictureKind>,
    pub(super) story: Option<StoryName>,
    /// Whether the user has changed the walk of the story.
    pub(super) edited: bool,
    pub(super) steps: Vec<NamedStep>,
    /// The inputs of each step. The last step is the current one.
    pub(super) history: Vec<Inputs>,
    /// Go to this state by a shortest path.
    pub(super) state: Option<StateId>,
    /// End on inputs that leave this output open, by default at its nearest `?`.
    pub(super) focus: Option<String>,
    /// The step and the output whose value is to be explained.
    pub(super) pointed_at: Option<(usize, String)>,
    /// Draw all of the skeleton even if that is hard to read.
    pub(super) all: bool,
    pub(super) over: Over,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum PictureKind {
    #[default]
    Skeleton,
    Summary,
}

/// A [`WantedStep`] with names for its signals and values.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct NamedStep {
    pub(super) inputs: Vec<(String, Json)>,
    pub(super) wishes: Vec<(String, Json)>,
}

impl NamedStep {
    pub(crate) fn resolve(&self, spec: &Spec) -> WantedStep {
        let resolve = |(name, value): &(String, Json)| {
            let signal = spec.signals().find(|&it| spec.variable(it).name == *name)?;
            Some((signal, values::from_json(&spec.variable(signal).ty, value)?))
        };
        let inputs = self.inputs.iter().filter_map(resolve).filter_map(|it| match it {
            (Signal::Input(input), value) => Some((input, spec.input(input).ty.single(value))),
            (Signal::Output(_), _) => None,
        });
        let wishes = self.wishes.iter().filter_map(resolve).collect();
        WantedStep { inputs: inputs.collect(), wishes }
    }
}

/// The step that asks for just these inputs.
pub(super) fn step_with(spec: &Spec, inputs: &[Value]) -> WantedStep {
    let literal = |(input, &value): (InputId, &Value)| (input, spec.input(input).ty.single(value));
    WantedStep { inputs: spec.input_ids().zip(inputs).map(literal).collect(), wishes: Vec::new() }
}

/// The inputs of one step of a `history`. Any other input has the least value of its type.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub(super) enum Inputs {
    /// The names of the Booleans that are true.
    True(Vec<String>),
    Values(Map<String, Json>),
}

impl Inputs {
    pub(super) fn resolve(&self, spec: &Spec) -> Valuation {
        spec.inputs.iter().map(|input| self.value(input)).collect()
    }

    fn value(&self, input: &Variable) -> Value {
        match self {
            Inputs::True(names) => {
                (input.ty == Type::Boolean && names.contains(&input.name)).into()
            }
            Inputs::Values(given) => given
                .get(&input.name)
                .and_then(|it| values::from_json(&input.ty, it))
                .unwrap_or_default(),
        }
    }
}

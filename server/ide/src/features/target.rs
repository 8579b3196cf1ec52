//! Where a lens leads: a state in one of the machines, and the text that shows it.

use ltlskel_model::{OutputId, Question, Spec, StateId, Value, Variable};
use ltlskel_render::export::{self, TextForm};
use ltlskel_render::sat::satisfy;
use ltlskel_render::words::{code, printable};
use ltlskel_render::{Answers, Machine, MachineKind};
use ltlskel_syntax::Dialect;
use serde::{Deserialize, Serialize};

use super::story::StoryName;
use crate::View;

const HAS_ERRORS: &str = "there is no skeleton while the spec has errors";

/// What the user asked to see. Every part is a wish: answers change between a lens and its click.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Target {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    /// By default the nearest in which `output` is open.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<StateId>,
    /// The machine that `state` belongs to; by default the fullest that is found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub machine: Option<MachineKind>,
    /// What a client with a stepper opens in place of the state.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub story: Option<StoryName>,
}

/// What there is to see.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The output whose machine it is; `None` for the whole skeleton.
    pub output: Option<String>,
    /// `None` where the machine has no states.
    pub state: Option<StateId>,
}

impl Target {
    /// `Ok(None)` means that the analysis has not got that far yet.
    pub fn locate(&self, view: &View) -> Result<Option<Place>, String> {
        let answers = view.answers().ok_or(HAS_ERRORS)?;
        let wanted = self
            .output
            .as_deref()
            .map(|it| view.output(it).ok_or_else(|| format!("{} is not an output", code(it))));
        let whole_will_do = self.machine.is_none_or(|kind| kind == MachineKind::Whole);
        let settled = self.machine.is_some() && self.state.is_some();
        if view.is_analysing()
            && !settled
            && (view.is_stale() || (whole_will_do && answers.analysis.skeleton.is_none()))
        {
            return Ok(None);
        }
        let output = wanted.transpose()?;
        let (spec, analysis) = (&answers.spec, &answers.analysis);
        let own = (!whole_will_do).then(|| Machine::of_output(spec, analysis, output)).flatten();
        match own.or_else(|| Machine::best(spec, analysis, output)) {
            Some(machine) => Ok(Some(self.place_in(&machine, output))),
            None if view.is_analysing() => Ok(None),
            None => Err(missing(answers)),
        }
    }

    /// The same place in `bits`, where the text of `view` is read with a signal for each bit of a
    /// TLSF enumeration. States have other numbers there, so the place is found by its history.
    pub fn locate_in_bits(&self, view: &View, bits: &View) -> Result<Option<Place>, String> {
        let Some(place) = self.locate(view)? else { return Ok(None) };
        let Some(answers) =
            bits.answers().filter(|it| it.has_all_verdicts() || !bits.is_analysing())
        else {
            return if bits.is_analysing() { Ok(None) } else { Err(HAS_ERRORS.into()) };
        };
        // A whole bus is shown by its first open bit.
        let is_open =
            |bit: &&String| bits.output(bit).is_some_and(|it| answers.analysis.is_open(it));
        let bus = view.map().outputs.iter().find(|it| Some(&it.name) == self.output.as_ref());
        let bit = bus.and_then(|it| it.bit_names.iter().find(is_open).or(it.bit_names.first()));
        let output = bit.or(self.output.as_ref()).cloned();
        let found = Target { output, state: None, ..self.clone() }.locate(bits)?;
        Ok(found.map(|found| {
            let followed = self.state.and_then(|_| follow(view, &place, bits, &found));
            Place { state: followed.or(found.state), ..found }
        }))
    }

    fn place_in(&self, machine: &Machine, output: Option<OutputId>) -> Place {
        let skeleton = machine.skeleton;
        let same_machine = self.machine.is_none_or(|kind| kind == machine.kind);
        let asked =
            self.state.filter(|state| same_machine && state.index() < skeleton.states.len());
        let nearest = || skeleton.open_states(output?).next();
        let owner = machine.outputs().next().filter(|_| machine.kind != MachineKind::Whole);
        Place {
            output: owner.map(|it| it.name.clone()),
            state: asked.or_else(nearest).or(skeleton.state_ids().next()),
        }
    }
}

/// The whole skeleton, or the best that `output` has of its own.
fn machine(answers: &Answers, output: Option<OutputId>) -> Option<Machine<'_>> {
    match output {
        None => Machine::of_kind(&answers.spec, &answers.analysis, MachineKind::Whole, None),
        Some(_) => Machine::of_output(&answers.spec, &answers.analysis, output),
    }
}

/// The state of the machine of `other`, in `bits`, that a shortest history to `place` leads to.
fn follow(view: &View, place: &Place, bits: &View, other: &Place) -> Option<StateId> {
    let from = machine(view.answers()?, place.output.as_deref().and_then(|it| view.output(it)))?;
    let to = machine(bits.answers()?, other.output.as_deref().and_then(|it| bits.output(it)))?;
    let mut state = to.skeleton.state_ids().next().filter(|_| !view.is_stale())?;
    for (_, edge) in from.skeleton.path_to(place.state?)? {
        let values = satisfy(&[from.skeleton.condition(edge.when)], &from.spec.inputs)?;
        let mut in_bits = Vec::new();
        for (input, value) in view.map().inputs.iter().zip(values) {
            match input.codes.get(value.0 as usize) {
                Some(code) => in_bits.extend(code.chars().map(|digit| Value::from(digit == '1'))),
                None => in_bits.push(value),
            }
        }
        state = to.skeleton.successor(state, &in_bits)?;
    }
    Some(state)
}

fn missing(answers: &Answers) -> String {
    let cause = answers
        .shortfall(Question::Skeletons)
        .unwrap_or("the spec changed before it was found".into());
    format!("the skeleton is unknown: {cause}")
}

/// The text form for a [`Place`]'s output, or a comment on why there is none any more. `None`
/// while the analysis may yet find it.
pub fn skeleton_text(view: &View, output: Option<&str>) -> Option<TextForm> {
    let answers = view.answers()?;
    let comment = |words: String| TextForm {
        text: format!("// {}\n", printable(&words)),
        state_lines: Vec::new(),
    };
    let output = match output.map(|it| view.output(it).ok_or(it)).transpose() {
        Ok(output) => output,
        Err(gone) => return Some(comment(format!("{} is no longer an output", code(gone)))),
    };
    let Some(machine) = machine(answers, output) else {
        return (!view.is_analysing()).then(|| comment(missing(answers)));
    };
    let mut form = match view.source.dialect() {
        Dialect::Ltl | Dialect::Spectra => export::text(&machine),
        // The text form calls the bit `r[0]` of a TLSF bus `r_0`, as `verify` does.
        Dialect::Tlsf => {
            let plain = |it: &Variable| Variable { element: None, ..it.clone() };
            let [inputs, outputs] = [&machine.spec.inputs, &machine.spec.outputs]
                .map(|all| all.iter().map(plain).collect());
            export::text(&Machine { spec: &Spec { inputs, outputs, ..Spec::default() }, ..machine })
        }
    };
    let remark = match answers.shortfall(Question::Skeletons) {
        _ if view.is_stale() => Some("stale: from the last text that could be analysed".into()),
        Some(cause) if answers.analysis.skeleton.is_none() => {
            Some(format!("the whole skeleton is unknown: {cause}"))
        }
        _ => None,
    };
    // On the first line, so that no state moves.
    if let (Some(remark), Some(end)) = (remark, form.text.find('\n')) {
        form.text.insert_str(end, &format!("  // {}", printable(&remark)));
    }
    Some(form)
}

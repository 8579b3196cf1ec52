//! The trace of a message as a *story*: a walk that the stepper opens on, with what to say about it.

use itertools::Itertools;
use ltlskel_model::{
    Clash, Conflict, Cube, Fact, Formula, OutputId, Prefix, Separation, Signal, Spec, Standing,
    StatementId, Trace, UnrealizableCore, Valuation, WantedStep, least_valuation,
};
use ltlskel_render::gap::Missing;
use ltlskel_render::trace::{Cell, Row, clash_rows, input_rows, play_rows, repetition};
use ltlskel_render::{Answers, Diagnostic, Severity, values};
use ltlskel_syntax::TextRange;
use serde::{Deserialize, Serialize};

use crate::View;
use crate::diagnostics::{OPEN_OUTPUT, cores, open_output};

/// It names a story in any version of the text that still has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum StoryName {
    Open {
        output: String,
    },
    Future {
        output: String,
    },
    /// They count from 0.
    Conflict {
        index: usize,
    },
    Unrealizable,
    Unsatisfiable,
    Separation,
    /// No trace, but the start of a play against the environment.
    Contest,
}

pub(crate) struct Story {
    /// The message that it belongs to, with those notes that the stepper shows.
    pub(crate) message: Diagnostic,
    pub(crate) steps: Vec<WantedStep>,
    /// The message's table: first the outputs that it is about, and then the other signals that matter.
    pub(crate) rows: Vec<Row>,
    /// The author's definitions that matter, each with the step at which it does.
    pub(crate) definitions: Vec<(Formula, usize)>,
    /// The guarantees that the trace keeps to, where it heeds only some.
    pub(crate) guarantees: Option<Vec<StatementId>>,
    /// Whether the environment sets the inputs, and the user the outputs.
    pub(crate) is_contest: bool,
}

/// All stories: those of the errors, of the outputs with a warning, of the other open outputs, and of
/// future dependence.
pub(crate) fn names(view: &View) -> Vec<StoryName> {
    let Some(answers) = view.answers() else { return Vec::new() };
    let name = |output: OutputId| answers.spec.output(output).name.clone();
    let open = open_output::warned(view, answers).into_iter();
    let open = open.chain(answers.open_outputs().map(|it| it.0)).unique();
    let dependent =
        answers.spec.output_ids().filter(|&it| answers.analysis.dependence(it).is_some());
    let mut names = of_errors(view).into_iter().map(|it| it.0).collect_vec();
    names.extend(of_contest(view).map(|_| StoryName::Contest));
    names.extend(open.map(|it| StoryName::Open { output: name(it) }));
    names.extend(dependent.map(|it| StoryName::Future { output: name(it) }));
    names
}

/// The stories of the errors, and that of a spec that is not well-separated.
pub(crate) fn of_errors(view: &View) -> Vec<(StoryName, Story)> {
    let Some(answers) = view.current().filter(|_| !view.is_stale()) else { return Vec::new() };
    let (spec, analysis, mut stories) = (&answers.spec, &answers.analysis, Vec::new());
    let clash = analysis.unsat_core().and_then(|core| core.clash.as_deref());
    if let Some((error, clash)) = cores::unsatisfiable(view, answers).zip(clash) {
        let steps = vec![WantedStep::default(); clash.step + 1];
        stories.push((StoryName::Unsatisfiable, Story::new(error, steps, clash_rows(clash))));
    }
    let conflicts = cores::conflicts(view, answers).into_iter().zip(analysis.all_conflicts());
    for (index, (error, found)) in conflicts.enumerate() {
        stories.push((StoryName::Conflict { index }, of_conflict(spec, error, found)));
    }
    let lost = cores::realizability(view, answers).zip(analysis.unrealizable_core());
    let play = lost.and_then(|(error, core)| of_play(spec, error, core));
    stories.extend(play.map(|story| (StoryName::Unrealizable, story)));
    stories.extend(of_breach(view, answers).map(|story| (StoryName::Separation, story)));
    stories
}

impl StoryName {
    /// Whether its error is about statements that cannot be kept together. No state of a skeleton shows that.
    pub fn is_of_clash(&self) -> bool {
        matches!(self, Self::Conflict { .. } | Self::Unrealizable | Self::Unsatisfiable)
    }

    /// `None` where the answers no longer have this story.
    pub(crate) fn find(&self, view: &View) -> Option<Story> {
        let answers = view.answers()?;
        match self {
            StoryName::Open { output } => {
                let missing = missing(answers, view.output(output)?)?;
                let mut story = of_open_output(view, answers, &missing)?;
                story.message.related = open_output::near_misses(view, &missing);
                Some(story)
            }
            StoryName::Future { output } => of_future(view, answers, view.output(output)?),
            StoryName::Contest => of_contest(view),
            _ => of_errors(view).into_iter().find(|it| it.0 == *self).map(|it| it.1),
        }
    }
}

/// What the spec does not say of `output`, if that is open.
pub(crate) fn missing(answers: &Answers, output: OutputId) -> Option<Missing<'_>> {
    let unaccepted = answers.unaccepted_outputs().find(|it| it.0 == output).map(|it| it.1);
    let witness = unaccepted.or_else(|| answers.verdict(output)?.witness())?;
    Some(Missing::new(answers, output, witness))
}

impl Story {
    /// Of the notes of `message` it keeps none, since they tell the same trace.
    fn new(message: Diagnostic, steps: Vec<WantedStep>, mut rows: Vec<Row>) -> Story {
        rows.sort_by_key(|(_, cells)| !cells.iter().any(|it| matches!(it, Cell::Mark(_))));
        let message = Diagnostic { notes: Vec::new(), ..message };
        Story { message, steps, rows, definitions: Vec::new(), guarantees: None, is_contest: false }
    }

    /// The output that it is most about.
    pub(crate) fn subject(&self) -> Option<OutputId> {
        self.rows.iter().find_map(|row| match row.0 {
            Signal::Output(output) => Some(output),
            Signal::Input(_) => None,
        })
    }
}

/// The inputs that `step` asks or wishes for, and else the least. No run need have them.
pub(crate) fn likely_inputs(spec: &Spec, step: &WantedStep) -> Valuation {
    let mut inputs = least_valuation(&step.inputs, spec.inputs.len());
    for &(signal, value) in &step.wishes {
        if let Signal::Input(input) = signal
            && step.inputs.iter().all(|it| it.0 != input)
        {
            inputs[input.index()] = value;
        }
    }
    inputs
}

pub(crate) fn of_open_output(view: &View, answers: &Answers, missing: &Missing) -> Option<Story> {
    let message = about_output(view.declaration(missing.outputs[0])?, missing.headline());
    let (rows, steps) = (missing.rows(), steps_of(&answers.spec, &missing.example));
    let mut story = Story::new(message, steps, [rows.open, rows.others].concat());
    story.message.notes.push(missing.values());
    story.definitions = missing.definitions();
    Some(story)
}

fn about_output(declaration: TextRange, headline: String) -> Diagnostic {
    Diagnostic::new(OPEN_OUTPUT, Severity::Warning, declaration, headline)
}

/// Its inputs are asked for, and its outputs wished for.
fn steps_of(spec: &Spec, prefix: &Prefix) -> Vec<WantedStep> {
    let mut steps = vec![WantedStep::default(); prefix.0.len()];
    for (step, values) in prefix.0.iter().enumerate() {
        add(&mut steps, values.iter().map(|(&signal, &value)| Fact::is(spec, step, signal, value)));
    }
    steps
}

/// A fact about an input takes the place of what a step had of it.
fn add(steps: &mut Vec<WantedStep>, facts: impl IntoIterator<Item = Fact>) {
    for Fact { step, signal, values } in facts {
        steps.resize(steps.len().max(step + 1), WantedStep::default());
        let WantedStep { inputs, wishes } = &mut steps[step];
        match signal {
            Signal::Input(input) => {
                inputs.retain(|it| it.0 != input);
                inputs.push((input, values));
            }
            Signal::Output(_) => wishes.extend(values.least().map(|value| (signal, value))),
        }
    }
}

fn facts_of(clash: &Clash) -> Vec<Fact> {
    Fact::merged([&clash.history[..], &clash.situation, &clash.guess].concat())
}

fn asking_for(inputs: &Cube) -> WantedStep {
    WantedStep { inputs: inputs.clone(), wishes: Vec::new() }
}

fn of_future(view: &View, answers: &Answers, output: OutputId) -> Option<Story> {
    let (spec, found) = (&answers.spec, answers.analysis.dependence(output)?);
    let steps = found.history.iter().chain([&found.now]).chain(&found.later.steps).cloned();
    let inputs = Trace { steps: steps.collect(), cycle: found.later.cycle.clone() };
    let step = found.history.len();
    let headline = format!(
        "{} is open at step {step}, but cannot be {} there on these inputs",
        answers.name(output),
        values::in_words(&spec.output(output).ty, found.excluded),
    );
    let own = (Signal::Output(output), [vec![Cell::Blank; step], vec![Cell::Mark("?")]].concat());
    let mut story = Story::new(
        about_output(view.declaration(output)?, headline),
        inputs.iter().map(asking_for).collect(),
        [vec![own], input_rows(&inputs, &[])].concat(),
    );
    story.message.notes.extend(repetition(&inputs));
    Some(story)
}

fn of_conflict(spec: &Spec, error: Diagnostic, found: &Conflict) -> Story {
    let inputs = &found.inputs;
    let Some(clash) = &found.clash else {
        let read = read_by(spec, &found.statements);
        let outputs = read.iter().filter(|it| matches!(it, Signal::Output(_)));
        let rows = outputs.map(|&it| (it, Vec::new())).chain(input_rows(inputs, &read)).collect();
        let mut story = Story::new(error, inputs.iter().map(asking_for).collect(), rows);
        story.message.notes.extend(repetition(inputs));
        return story;
    };
    let length = if inputs.is_finite() { inputs.steps.len() } else { clash.step + 1 };
    let mut steps = (0..length).map(|step| asking_for(inputs.at(step))).collect_vec();
    add(&mut steps, facts_of(clash));
    Story::new(error, steps, clash_rows(clash))
}

fn of_play(spec: &Spec, error: Diagnostic, core: &UnrealizableCore) -> Option<Story> {
    let play = core.play.as_ref()?;
    let (mut steps, mut rows) = (Vec::new(), play_rows(spec, play));
    for (signal, cells) in &rows {
        let facts = cells.iter().enumerate().filter_map(|(step, cell)| match cell {
            Cell::Values(values) => Some(Fact { step, signal: *signal, values: values.clone() }),
            Cell::Blank | Cell::Mark(_) => None,
        });
        add(&mut steps, facts);
    }
    steps.resize(play.trace.iter().count(), WantedStep::default());
    if let Some(clash) = &core.clash {
        add(&mut steps, facts_of(clash));
        rows = clash_rows(clash);
    }
    let mut story = Story::new(error, steps, rows);
    story.message.notes.extend(repetition(&play.trace));
    story.guarantees = Some(core.statements.clone());
    Some(story)
}

/// The stepper follows runs, and no run has the last outputs of a finite play. So those are not wished for.
fn of_breach(view: &View, answers: &Answers) -> Option<Story> {
    let Separation::Breakable(breach) = answers.analysis.separation.as_ref()? else { return None };
    let (spec, play) = (&answers.spec, breach.play.as_ref()?);
    let last = play.trace.iter().count().checked_sub(1)?;
    if answers.analysis.unsat_core().is_some() {
        return None;
    }
    let mut steps = vec![WantedStep::default(); last + 1];
    for (step, letter) in play.trace.iter().enumerate() {
        let is_breach = play.trace.is_finite() && step == last;
        let signals = spec.signals().filter(|it| !is_breach || matches!(it, Signal::Input(_)));
        add(&mut steps, signals.map(|it| Fact::is(spec, step, it, letter.value(it))));
    }
    let message = cores::not_well_separated(view, answers)?;
    let mut story = Story::new(message, steps, play_rows(spec, play));
    story.message.notes.push(repetition(&play.trace).unwrap_or_else(|| {
        format!("the breach is at step {last}, where only the values that runs have are shown")
    }));
    Some(story)
}

/// It is played for the guarantees of the first conflict, or else for the unrealizable core.
fn of_contest(view: &View) -> Option<Story> {
    let answers =
        view.current().filter(|it| !view.is_stale() && it.analysis.unsat_core().is_none())?;
    let clashing = answers.analysis.conflict().map(|it| &it.statements);
    let guarantees = clashing.or(answers.analysis.unrealizable_core().map(|it| &it.statements))?;
    let headline = "you set the outputs, and the environment answers so as to win".to_owned();
    let message = Diagnostic::new("unrealizable", Severity::Error, view.anchor(), headline);
    let rows = read_by(&answers.spec, guarantees).into_iter().map(|it| (it, Vec::new())).collect();
    let story = Story::new(message, vec![WantedStep::default()], rows);
    Some(Story { guarantees: Some(guarantees.clone()), is_contest: true, ..story })
}

/// The signals of `statements` that the author has declared, inputs first.
fn read_by(spec: &Spec, statements: &[StatementId]) -> Vec<Signal> {
    let formulas = statements.iter().map(|&id| spec.statement(id).formula);
    let read = formulas.flat_map(|it| spec.formulas.signals(it)).sorted().dedup();
    read.filter(|&it| spec.variable(it).standing != Standing::Hidden).collect()
}

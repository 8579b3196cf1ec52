//! In what way an output is open. Diagnostics, hovers and lenses all word it from here.

use itertools::Itertools;
use ltlskel_model::{
    Allowance, FormulaId, Label, OutputAdvice, OutputId, Signal, Skeleton, Spec, StateId,
    StatementId, Type, Valuation, ValueSet, Verdict, Witness,
};

use crate::past_condition::{self, is_always, is_first_step};
use crate::trace::{Situation, depends};
use crate::words::count;
use crate::{Answers, Machine, values};

/// In the order in which a reader should look at them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// No statement mentions it.
    NeverConstrained,
    /// Its only choice is at step 0.
    NoInitialValue,
    /// Open in some situations, as far as is known.
    Sometimes,
    /// Mentioned, and yet open at every step.
    NeverFixed,
}

/// A situation in which an output is open, with its values there.
pub struct OpenCase {
    pub situation: Situation,
    pub values: ValueSet,
    /// Whether `values` are known to be all that it may have.
    is_exact: bool,
}

impl OpenCase {
    /// The first case in which `output` is open in `state`.
    pub fn of_state(
        spec: &Spec,
        skeleton: &Skeleton,
        state: StateId,
        output: OutputId,
    ) -> Option<Self> {
        let (values, when) = skeleton.label(state, output)?.open_cases().next()?;
        let situation = Situation::of_state(spec, skeleton, state, *when);
        Some(OpenCase { situation, values: values.clone(), is_exact: true })
    }

    /// The values come from a skeleton or an excerpt, or else from the witness's two runs.
    fn of_witness(answers: &Answers, output: OutputId, witness: &Witness) -> Self {
        let (spec, step) = (&answers.spec, witness.step());
        let own = answers.analysis.own_skeletons[output.index()].as_deref();
        let along = own.and_then(|own| Situation::along(spec, own, output, witness));
        let situation = along.unwrap_or_else(|| Situation::of_witness(spec, witness));
        let labelled = Machine::best(spec, &answers.analysis, Some(output)).and_then(|machine| {
            let (skeleton, now) = (machine.skeleton, &witness.inputs[step]);
            let advance = |state, inputs: &Valuation| skeleton.successor(state, inputs);
            let state = witness.inputs[..step].iter().try_fold(StateId(0), advance)?;
            // A label means nothing on inputs that have no edge.
            skeleton.edge(state, now).and(skeleton.values(state, output, now))
        });
        if let Some(values) = labelled.filter(|values| values.is_open()) {
            return OpenCase { situation, values: values.clone(), is_exact: true };
        }
        let seen =
            witness.runs.iter().filter_map(|run| witness.value(&run[step], Signal::Output(output)));
        let values = ValueSet::new(seen.map(|value| (value, value)), spec.output(output).ty.last());
        OpenCase { situation, is_exact: values.is_all(), values }
    }

    /// What follows "it may be".
    fn alternatives(&self, ty: &Type) -> String {
        let hedge = if self.is_exact { "" } else { ", for example" };
        format!("{}{hedge}", values::alternatives(ty, &self.values))
    }
}

pub struct Openness<'a> {
    answers: &'a Answers,
    pub output: OutputId,
    /// The statements that mention it.
    pub mentions: &'a [StatementId],
    pub advice: &'a OutputAdvice,
    pub kind: Kind,
    /// Whether it has an `allow open … when …`. All else here is about the steps outside those.
    pub is_partly_accepted: bool,
    /// The nearest situations in which it is open; at least one.
    cases: Vec<OpenCase>,
    /// Its own skeleton, if that was found and has no accepted `?`.
    own: Option<&'a Skeleton>,
}

impl<'a> Openness<'a> {
    pub fn new(
        answers: &'a Answers,
        output: OutputId,
        witness: &Witness,
        mentions: &'a [StatementId],
    ) -> Self {
        const MAX_SITUATIONS: usize = 3;
        let (spec, advice) = (&answers.spec, answers.analysis.advice.of(output));
        // The witness is then one of only some open steps, which the own skeleton does not single out.
        let is_narrowed = matches!(advice.uncovered, Some(Verdict::Open(_)));
        let is_partly_accepted = is_narrowed && answers.spec.allowance(output) == Allowance::When;
        let own =
            answers.analysis.own_skeletons[output.index()].as_deref().filter(|_| !is_narrowed);
        let kind = match own {
            _ if is_narrowed => Kind::Sometimes,
            _ if mentions.is_empty() => Kind::NeverConstrained,
            _ if advice.choice_when.as_ref().is_some_and(is_first_step) => Kind::NoInitialValue,
            Some(own) if always_open(own, output) => Kind::NeverFixed,
            _ => Kind::Sometimes,
        };
        let mut cases = own.map_or_else(Vec::new, |own| {
            let nearest = own.open_states(output).take(MAX_SITUATIONS);
            nearest.filter_map(|state| OpenCase::of_state(spec, own, state, output)).collect()
        });
        if cases.is_empty() {
            cases.push(OpenCase::of_witness(answers, output, witness));
        }
        Openness { answers, output, mentions, advice, kind, is_partly_accepted, cases, own }
    }

    fn ty(&self) -> &Type {
        &self.answers.spec.output(self.output).ty
    }

    /// The message of its warning.
    pub fn headline(&self) -> String {
        let claim = match self.kind {
            Kind::NeverConstrained => "is never constrained: no statement mentions it".into(),
            Kind::NoInitialValue => format!("has no initial value: {}", self.first_values()),
            Kind::NeverFixed => format!("is never fixed: {}", self.first_values()),
            Kind::Sometimes => {
                let (place, values) =
                    (self.cases[0].situation.in_full(), self.cases[0].alternatives(self.ty()));
                format!("is not determined {place}: it may be {values}")
            }
        };
        format!("{} {claim}", self.answers.name(self.output))
    }

    /// ``at step 0 it may be `idle` or `halted` ``, for an output that is open from the start.
    fn first_values(&self) -> String {
        let first = &self.cases[0];
        let place = match self.kind {
            Kind::NeverFixed
                if self.own.is_some_and(|own| constant_label(own, self.output).is_some()) =>
            {
                "at every step".into()
            }
            // A Boolean has the same two values on all inputs that leave it open.
            _ if *self.ty() == Type::Boolean => "at step 0".into(),
            _ => first.situation.in_full(),
        };
        format!("{place} it may be {}", first.alternatives(self.ty()))
    }

    /// The notes of its warning, which stands for `followers` too.
    pub fn notes(&self, followers: &[OutputId]) -> Vec<String> {
        let (answers, cause) = (self.answers, self.cause());
        let dependence = answers.analysis.dependence(self.output);
        let mut notes = Vec::from_iter(match self.kind {
            Kind::NeverConstrained => None,
            Kind::NeverFixed => {
                let values = self.own.and_then(|own| constant_label(own, self.output));
                let is_free = values.is_some_and(ValueSet::is_all);
                (is_free && cause.is_none() && dependence.is_none()).then(|| self.restriction())
            }
            Kind::NoInitialValue => self.exactly(),
            Kind::Sometimes => self.exactly().or_else(|| Some(self.example())),
        });
        let place = if self.kind == Kind::NoInitialValue { 0 } else { notes.len() };
        notes.splice(place..place, cause);
        if !followers.is_empty() {
            let roots = followers.iter().flat_map(|&it| &answers.analysis.advice.of(it).follows);
            let roots = answers.names(&roots.copied().sorted().dedup().collect_vec());
            let verb = match followers.len() {
                1 => "has no choice of its own: it follows",
                _ => "have no choice of their own: they follow",
            };
            notes.push(format!("{} {verb} {roots}", answers.names(followers)));
        }
        notes
            .extend(dependence.map(|it| format!("it {}", depends(&answers.spec, self.output, it))));
        notes
    }

    /// The first paragraphs of its hover, in Markdown.
    pub fn paragraphs(&self, title: &str) -> Vec<String> {
        let outside = if self.is_partly_accepted { " outside its `allow open`" } else { "" };
        let is_boolean = *self.ty() == Type::Boolean;
        let describe = |case: &OpenCase| match is_boolean {
            true => case.situation.in_full(),
            false => {
                format!("{}: it may be {}", case.situation.in_full(), case.alternatives(self.ty()))
            }
        };
        let place = match (self.kind, &self.cases[..]) {
            (Kind::NeverConstrained, _) => " at every step: no statement mentions it.".into(),
            (Kind::NeverFixed, _) => {
                " at every step: no input history determines its value.".into()
            }
            (Kind::NoInitialValue, _) => ": it has no initial value.".into(),
            (Kind::Sometimes, [only]) => format!("{outside}, first {}.", describe(only)),
            (Kind::Sometimes, all) => {
                format!(", first:\n\n- {}", all.iter().map(describe).join("\n- "))
            }
        };
        let values = (!is_boolean && self.kind != Kind::Sometimes).then(|| match self.kind {
            Kind::NeverConstrained => {
                format!("it may be {}", values::alternatives(self.ty(), &self.ty().all()))
            }
            _ => self.first_values(),
        });
        let extent = match self.kind {
            Kind::NoInitialValue => self.exactly(),
            Kind::Sometimes => self.exactly().or_else(|| self.extent()),
            Kind::NeverConstrained | Kind::NeverFixed => None,
        };
        let facts = values.into_iter().chain(extent).chain(self.cause());
        let facts = facts.map(|fact| format!("{}{}.", fact[..1].to_uppercase(), &fact[1..]));
        [format!("{title} is **open**{place}")].into_iter().chain(facts).collect()
    }

    /// What is left to restrict an output that may have any value at every step.
    fn restriction(&self) -> String {
        let spec = &self.answers.spec;
        let mut named =
            self.mentions.iter().flat_map(|&id| outputs_in(spec, spec.statement(id).formula));
        let is_tied = named.any(|other| other != self.output);
        let others = if is_tied { ", or together with other outputs" } else { "" };
        format!("it is restricted only over time{others}")
    }

    /// ``it is open whenever `r` is false, and nowhere else``
    fn exactly(&self) -> Option<String> {
        let when = self.advice.open_when.as_ref()?;
        let lead = if self.is_partly_accepted { "beyond what `allow open` accepts, " } else { "" };
        let end = if is_always(when) { "" } else { ", and nowhere else" };
        Some(format!(
            "{lead}it is open {}{end}",
            past_condition::in_words(&self.answers.spec, when)
        ))
    }

    /// Says that the first of `cases` is not all.
    fn example(&self) -> String {
        let outside =
            if self.is_partly_accepted { " that `allow open` does not accept" } else { "" };
        let extent = self.extent().map(|extent| format!("; {extent}"));
        format!("that is the shortest example{outside}{}", extent.unwrap_or_default())
    }

    /// Where the choice is made, if that says more than where it is open.
    fn cause(&self) -> Option<String> {
        if let Some(follows) = self.follows() {
            return Some(format!("it {follows}"));
        }
        let when = self.advice.choice_when.as_ref();
        let when =
            when.filter(|&it| Some(it) != self.advice.open_when.as_ref() && !is_always(it))?;
        let choice = match self.kind {
            Kind::NoInitialValue => "that first value is its only choice".into(),
            _ => format!(
                "the real choice is made {}",
                past_condition::in_words(&self.answers.spec, when)
            ),
        };
        Some(format!("{choice}; the rest is inherited"))
    }

    /// What follows the name of an output that has no choice of its own.
    pub fn follows(&self) -> Option<String> {
        let roots = Some(&self.advice.follows).filter(|roots| !roots.is_empty())?;
        Some(format!("has no choice of its own: it follows {}", self.answers.names(roots)))
    }

    /// `it is open in 1 of the 3 states of its own skeleton`, where there are several.
    fn extent(&self) -> Option<String> {
        let own = self.own.filter(|own| own.states.len() > 1)?;
        let (open, all) = (own.open_states(self.output).count(), own.states.len());
        let open = if open == all { "each".into() } else { open.to_string() };
        Some(format!("it is open in {open} of the {} of its own skeleton", count(all, "state")))
    }
}

pub fn always_open(skeleton: &Skeleton, output: OutputId) -> bool {
    let is_open = |label: &Label| label.is_open() && label.0.iter().all(|case| case.0.is_open());
    skeleton.state_ids().all(|state| skeleton.label(state, output).is_some_and(is_open))
}

/// The values of `output`, if they are the same in every state and on all inputs.
pub fn constant_label(skeleton: &Skeleton, output: OutputId) -> Option<&ValueSet> {
    let labels = skeleton.state_ids().map(|state| skeleton.label(state, output)?.constant());
    labels.dedup().exactly_one().ok()?
}

/// For each output, the statements that mention it.
pub fn mentions(spec: &Spec) -> Vec<Vec<StatementId>> {
    let mut mentions = vec![Vec::new(); spec.outputs.len()];
    for id in spec.statement_ids() {
        for output in outputs_in(spec, spec.statement(id).formula) {
            mentions[output.index()].push(id);
        }
    }
    mentions
}

/// The outputs that `formula` mentions, but for hidden ones.
pub fn outputs_in(spec: &Spec, formula: FormulaId) -> Vec<OutputId> {
    let output = |signal| match signal {
        Signal::Output(output) if output.index() < spec.outputs.len() => Some(output),
        _ => None,
    };
    spec.formulas.signals(formula).into_iter().filter_map(output).collect()
}

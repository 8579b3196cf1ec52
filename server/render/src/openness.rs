//! In what way an output is open. Diagnostics, hovers and lenses all word it from here.

use itertools::Itertools;
use ltlskel_model::{
    FormulaId, OutputAdvice, OutputId, Signal, Skeleton, Spec, StatementId, Value, Verdict, Witness,
};

use crate::Answers;
use crate::past_condition::{self, is_always, is_first_step};
use crate::trace::{Situation, depends};
use crate::words::{count, name};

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
    situations: Vec<Situation>,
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
        let is_partly_accepted = matches!(advice.uncovered, Some(Verdict::Open(_)));
        let found = answers.analysis.own_skeletons[output.index()].as_deref();
        let own = found.filter(|_| !is_partly_accepted);
        let kind = match own {
            _ if is_partly_accepted => Kind::Sometimes,
            _ if mentions.is_empty() => Kind::NeverConstrained,
            _ if advice.choice_when.as_ref().is_some_and(is_first_step) => Kind::NoInitialValue,
            Some(own) if always_open(own, output) => Kind::NeverFixed,
            _ => Kind::Sometimes,
        };
        let mut situations = own.map_or_else(Vec::new, |own| {
            let nearest = own.open_states(output).take(MAX_SITUATIONS);
            nearest
                .map(|state| Situation::of_value(spec, own, state, output, Value::Open))
                .collect()
        });
        if situations.is_empty() {
            let along = found.and_then(|own| Situation::along(spec, own, output, witness));
            situations.push(along.unwrap_or_else(|| Situation::of_witness(spec, witness)));
        }
        Openness { answers, output, mentions, advice, kind, is_partly_accepted, situations, own }
    }

    /// The message of its warning.
    pub fn headline(&self) -> String {
        let claim = match self.kind {
            Kind::NeverConstrained => "is never constrained: no statement mentions it",
            Kind::NoInitialValue => "has no initial value: at step 0 it may be true or false",
            Kind::NeverFixed => "is never fixed: at every step it may be true or false",
            Kind::Sometimes => &format!(
                "is not determined {}: it may be true or false",
                self.situations[0].in_full()
            ),
        };
        format!("{} {claim}", name(self.answers.name(self.output)))
    }

    /// The notes of its warning, which stands for `followers` too.
    pub fn notes(&self, followers: &[OutputId]) -> Vec<String> {
        let (answers, cause) = (self.answers, self.cause());
        let dependence = answers.analysis.dependence(self.output);
        let mut notes = Vec::from_iter(match self.kind {
            Kind::NeverConstrained => None,
            Kind::NeverFixed => {
                (cause.is_none() && dependence.is_none()).then(|| self.restriction())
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
        notes.extend(dependence.map(|it| format!("it {}", depends(&answers.spec, it))));
        notes
    }

    /// The first paragraphs of its hover, in Markdown.
    pub fn paragraphs(&self, title: &str) -> Vec<String> {
        let outside = if self.is_partly_accepted { " outside its `allow open`" } else { "" };
        let place = match (self.kind, &self.situations[..]) {
            (Kind::NeverConstrained, _) => " at every step: no statement mentions it.".into(),
            (Kind::NeverFixed, _) => {
                " at every step: no input history determines its value.".into()
            }
            (Kind::NoInitialValue, _) => ": it has no initial value.".into(),
            (Kind::Sometimes, [only]) => format!("{outside}, first {}.", only.in_full()),
            (Kind::Sometimes, all) => {
                format!(", first:\n\n- {}", all.iter().map(Situation::in_full).join("\n- "))
            }
        };
        let extent = match self.kind {
            Kind::NoInitialValue => self.exactly(),
            Kind::Sometimes => self.exactly().or_else(|| self.extent()),
            Kind::NeverConstrained | Kind::NeverFixed => None,
        };
        let facts = extent.into_iter().chain(self.cause());
        let facts = facts.map(|fact| format!("{}{}.", fact[..1].to_uppercase(), &fact[1..]));
        [format!("{title} is **open**{place}")].into_iter().chain(facts).collect()
    }

    /// What is left to restrict an output of which no single step is fixed.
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

    /// Says that the first of `situations` is not all.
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
    skeleton
        .state_ids()
        .all(|s| skeleton.label(s, output).and_then(|l| l.constant()) == Some(Value::Open))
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

/// The outputs that `formula` mentions.
pub fn outputs_in(spec: &Spec, formula: FormulaId) -> Vec<OutputId> {
    let output = |signal| match signal {
        Signal::Output(output) => Some(output),
        Signal::Input(_) => None,
    };
    spec.formulas.signals(formula).into_iter().filter_map(output).collect()
}

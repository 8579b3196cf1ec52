//! What is missing for an open output: the headline of its warning, its values, and its example.
//!
//! The words come from its [`Gap`]. Where none was found, they come from the witness of its verdict.

mod cases;
mod example;

use std::borrow::Cow;
use std::collections::BTreeMap;

use itertools::Itertools;
use ltlskel_model::{
    Allowance, Case, Formula, Gap, OutputId, Prefix, Steps, Value, ValueSet, Witness,
};

pub use self::cases::in_words;
use self::cases::{at_some_steps, brief_words, ever_shorter};
use self::example::Example;
pub use self::example::Rows;
use crate::trace::{markdown_table, table};
use crate::words::{MAX_HEADLINE, count, fits_headline, headline, whole_list};
use crate::{Answers, OpenCase, values};

/// A headline that names more outputs than this is a list, and no longer a sentence.
const MAX_NAMES: usize = 4;

/// What the spec does not say about some open outputs.
pub struct Missing<'a> {
    answers: &'a Answers,
    /// The output that the warning stands on, and then those that are chosen together with it.
    pub outputs: Vec<OutputId>,
    pub gap: Option<&'a Gap>,
    /// At its last step the outputs are open.
    pub example: Cow<'a, Prefix>,
    witness: &'a Witness,
}

impl<'a> Missing<'a> {
    /// `witness` shows that `output` is open.
    pub fn new(answers: &'a Answers, output: OutputId, witness: &'a Witness) -> Self {
        let gap = answers.analysis.advice.of(output).gap.as_deref();
        let others = gap.into_iter().flat_map(Gap::outputs).filter(|&it| it != output);
        let example = match gap {
            Some(gap) => Cow::Borrowed(&gap.example),
            None => Cow::Owned(example::common_part(witness)),
        };
        Missing {
            answers,
            outputs: [output].into_iter().chain(others).collect(),
            gap,
            example,
            witness,
        }
    }

    pub fn step(&self) -> usize {
        self.example.0.len() - 1
    }

    fn cases(&self) -> &'a [Case] {
        self.gap.map_or(&[], |gap| &gap.cases)
    }

    /// Whether the only choice is that of step 0, on all inputs.
    pub fn lacks_initial_value(&self) -> bool {
        let is_first_step = |case: &Case| case.steps == Steps::First && case.is_unconditional();
        self.gap.is_some_and(|gap| gap.is_exact && gap.cases.iter().all(is_first_step))
    }

    /// One sentence that is short enough to be a headline, and how many of the cases it gives.
    fn sentence(&self) -> (String, usize) {
        let (spec, name) = (&self.answers.spec, self.answers.name(self.outputs[0]));
        let Some(gap) = self.gap else {
            return (format!("{name} is not determined at step {}", self.step()), 0);
        };
        let all = whole_list(self.outputs.iter().map(|&it| self.answers.name(it)).collect());
        let others = count(
            self.outputs.len() - 1,
            if self.mode().is_some() { "other mode" } else { "other output" },
        );
        let mut subjects = Vec::from_iter((self.outputs.len() <= MAX_NAMES).then_some(all));
        subjects.extend((self.outputs.len() > 2).then(|| format!("{name} and {others}")));
        if self.lacks_initial_value() {
            let verb = if self.outputs.len() == 1 { "has" } else { "have" };
            return (
                headline(subjects.iter().map(|it| format!("{it} {verb} no initial value"))),
                1,
            );
        }
        let mut situations = Vec::new();
        situations.extend(gap.is_exact.then(|| (in_words(spec, &gap.cases), gap.cases.len())));
        let first = gap.cases.first().map(std::slice::from_ref);
        situations.extend(first.map(|case| (format!("{}, for example", in_words(spec, case)), 1)));
        let parts = gap.cases.first().map(|case| ever_shorter(spec, case)).unwrap_or_default();
        situations.extend(parts.iter().map(|part| (at_some_steps(spec, part), 0)));
        situations.push((format!("at step {} of this example", self.step()), 0));
        let mut sentences = Vec::new();
        for (situation, cases) in situations {
            let each =
                subjects.iter().map(|it| (format!("nothing decides {it} {situation}"), cases));
            // Long names are no reason to give up the situation, but a sentence that fits with them is better.
            sentences.extend(each.sorted_by_key(|it| it.0.chars().count() > MAX_HEADLINE));
        }
        sentences.into_iter().find_or_last(|it| fits_headline(&it.0)).unwrap_or_default()
    }

    pub fn headline(&self) -> String {
        self.sentence().0
    }

    /// The bits of the mode, if the gap is about one mode alone.
    fn mode(&self) -> Option<&'a [OutputId]> {
        match &self.gap?.subjects[..] {
            [bits] if bits.len() > 1 => Some(bits),
            _ => None,
        }
    }

    /// ``it may then be `red` or `green` ``
    pub fn values(&self) -> String {
        let (spec, output) = (&self.answers.spec, self.outputs[0]);
        let ty = &spec.output(output).ty;
        let Some(gap) = self.gap else {
            return format!(
                "it may be {}",
                OpenCase::of_witness(self.answers, output, self.witness).alternatives(ty)
            );
        };
        let values: BTreeMap<OutputId, &ValueSet> = gap.outputs().zip(&gap.values).collect();
        let (subject, choices) = match self.mode() {
            Some(bits) => {
                let possible = bits.iter().filter(|it| values[it].contains(Value::TRUE));
                let names = possible.map(|&it| self.answers.name(it)).collect_vec();
                ("the mode".into(), values::either(names))
            }
            None if self.outputs.len() == 1 => {
                ("it".into(), values::alternatives(ty, values[&output]))
            }
            None => (self.answers.name(output), values::alternatives(ty, values[&output])),
        };
        match gap.are_values_typical {
            true => format!("{subject} may then be {choices}"),
            false => format!("in the example, {subject} may be {choices}"),
        }
    }

    /// What the headline leaves out of the situation.
    pub fn further_cases(&self) -> Option<String> {
        let (spec, told) = (&self.answers.spec, self.sentence().1);
        let rest = self.cases().get(told..).filter(|rest| !rest.is_empty())?;
        let lead = if told == 0 { "the choice is there" } else { "the choice is also there" };
        let end = if self.gap?.is_exact { "and nowhere else" } else { "and at other steps too" };
        Some(format!("{lead} {}, {end}", in_words(spec, rest)))
    }

    /// The example as a table. `None` where that would say nothing new.
    pub fn table(&self) -> Option<String> {
        let (caption, table) = self.to_example().table(table)?;
        Some(format!("{caption}\n{table}"))
    }

    /// The same in Markdown, without its caption.
    pub fn markdown_table(&self) -> Option<String> {
        Some(self.to_example().table(markdown_table)?.1)
    }

    /// The rows of that table.
    pub fn rows(&self) -> Rows {
        self.to_example().rows()
    }

    fn to_example(&self) -> Example<'_> {
        Example {
            spec: &self.answers.spec,
            steps: &self.example,
            outputs: &self.outputs,
            case: self.cases().first(),
            is_mode: self.mode().is_some(),
        }
    }

    /// The author's definitions that the situation of the example names, each with its step.
    pub fn definitions(&self) -> Vec<(Formula, usize)> {
        let Some(case) = self.cases().first() else { return Vec::new() };
        let (spec, mut found) = (&self.answers.spec, Vec::new());
        for (part, step) in
            [(&case.before, self.step().saturating_sub(1)), (&case.now, self.step())]
        {
            let words = spec.words(part);
            let phrases = spec.phrases_in(part).into_iter();
            let named = phrases.filter(|it| !it.is_comparison && words.contains(&it.formula));
            found.extend(named.map(|it| (Formula::new(&part.formulas, it.formula), step)));
        }
        found
    }

    /// The situation in at most `width` characters of plain text, such as `after infusing & bolus`. A
    /// `…` stands for what is left out. It is empty where nothing fits.
    pub fn in_brief(&self, width: usize) -> String {
        let spec = &self.answers.spec;
        let mut candidates = Vec::new();
        if let Some(case) = self.cases().first() {
            let is_whole = self.cases().len() == 1 && self.gap.is_some_and(|gap| gap.is_exact);
            let rest = if is_whole { "" } else { ", …" };
            candidates.push(brief_words(spec, case, self.outputs[0]) + rest);
            let shorter = ever_shorter(spec, case).into_iter();
            candidates.extend(shorter.map(|it| brief_words(spec, &it, self.outputs[0]) + " & …"));
        }
        candidates.push(format!("at step {}", self.step()));
        candidates.into_iter().find(|it| it.chars().count() <= width).unwrap_or_default()
    }

    /// Whether an `allow open … when …` accepts other steps.
    pub fn is_partly_accepted(&self) -> bool {
        self.answers.spec.allowance(self.outputs[0]) == Allowance::When
    }
}

//! What is missing for an open output: the headline of its warning, its values, and its example.
//!
//! The words come from its [`Gap`]. Where none was found, they come from the witness of its verdict.

mod example;

use std::borrow::Cow;
use std::collections::BTreeMap;

use itertools::Itertools;
use ltlskel_model::{
    Allowance, BinaryOp, Case, Formula, Formulas, Gap, Node, OutputId, Prefix, Spec, Steps, Value,
    ValueSet, Witness,
};
use ltlskel_syntax::print_apart;

use self::example::Example;
use crate::words::{MAX_HEADLINE, code, count, fits_headline, headline, whole_list};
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
        let (spec, is_mode) = (&*self.answers.spec, self.mode().is_some());
        Example {
            spec,
            steps: &self.example,
            outputs: &self.outputs,
            case: self.cases().first(),
            is_mode,
        }
        .table()
    }

    /// Whether an `allow open … when …` accepts other steps.
    pub fn is_partly_accepted(&self) -> bool {
        self.answers.spec.allowance(self.outputs[0]) == Allowance::When
    }
}

/// `case` without its longest conjunct, then without the two longest, and so on while one is left.
fn ever_shorter(spec: &Spec, case: &Case) -> Vec<Case> {
    let mut parts = [&case.before, &case.now].map(|it| conjuncts(spec, it));
    let mut shorter = Vec::new();
    while parts[0].len() + parts[1].len() > 1 {
        let places = (0..2).flat_map(|time| (0..parts[time].len()).map(move |index| (time, index)));
        let width = |&(time, index): &(usize, usize)| print_apart(spec, &parts[time][index]).len();
        let Some((time, index)) = places.max_by_key(width) else { break };
        parts[time].remove(index);
        let [before, now] = parts.each_ref().map(|conjuncts| {
            let mut formulas = Formulas::default();
            let copies = conjuncts.iter().map(|it| it.copy_to(&mut formulas)).collect_vec();
            Formula { root: formulas.all(copies), formulas }
        });
        shorter.push(Case { steps: case.steps, before, now });
    }
    shorter
}

/// The conjuncts of `formula` that a reader sees.
fn conjuncts(spec: &Spec, formula: &Formula) -> Vec<Formula> {
    let (phrases, mut rest, mut parts) = (spec.phrases_in(formula), formula.root, Vec::new());
    while let Node::Binary(BinaryOp::And, left, right) = formula.formulas.node(rest)
        && phrases.iter().all(|it| it.formula != rest)
    {
        parts.push(right);
        rest = left;
    }
    parts.extend((!formula.is_true()).then_some(rest));
    parts.into_iter().rev().map(|part| Formula::new(&formula.formulas, part)).collect()
}

/// Words for a case that holds at more steps than have a choice.
fn at_some_steps(spec: &Spec, case: &Case) -> String {
    let [before, now] = [&case.before, &case.now].map(|it| code(&print_apart(spec, it)));
    match (case.before.is_true(), case.now.is_true()) {
        (true, _) => format!("at some steps with {now}"),
        (false, true) => format!("after some steps with {before}"),
        (false, false) => format!("after some steps with {before} when {now}"),
    }
}

/// ``after a step with `lamp = green & !car`, when `timeout` ``
pub fn in_words(spec: &Spec, cases: &[Case]) -> String {
    let show = |formula: &Formula| code(&print_apart(spec, formula));
    let words = |case: &Case| {
        let steps = match case.steps {
            Steps::First => "at step 0".into(),
            Steps::Later if case.before.is_true() => "after step 0".into(),
            Steps::Later => format!("after a step with {}", show(&case.before)),
            Steps::All if case.now.is_true() => "at any step".into(),
            Steps::All => String::new(),
        };
        let now =
            if case.now.is_true() { String::new() } else { format!(" when {}", show(&case.now)) };
        (steps + &now).trim_start().to_owned()
    };
    cases.iter().map(words).join(", or ")
}

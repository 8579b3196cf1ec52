//! What is missing for an open output: the headline of its warning, its values, and its example.
//!
//! The words come from its [`Gap`]. Where none was found, they come from the witness of its verdict.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ltlskel_model::{
    Allowance, Case, Formula, FormulaId, Gap, OutputId, Prefix, Signal, Spec, Steps, Value,
    ValueSet, Witness,
};
use ltlskel_syntax::print_apart;

use crate::trace::{Cell, table};
use crate::words::{code, count, fits_headline, headline, whole_list};
use crate::{Answers, values};

/// A table leaves out the inputs beyond so many rows, unless the situation names them.
const MAX_ROWS: usize = 10;
/// A headline that names more outputs than this is a list, and no longer a sentence.
const MAX_NAMES: usize = 4;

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
            None => Cow::Owned(common_part(witness)),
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
        let mut sentences = Vec::new();
        for (situation, cases) in situations {
            let each =
                subjects.iter().map(|it| (format!("nothing decides {it} {situation}"), cases));
            // Long names are no reason to give up the situation, but brief ones are tried first.
            sentences.extend(each.sorted_by_key(|it| it.0.chars().count() > 120));
        }
        sentences.into_iter().find(|it| fits_headline(&it.0)).unwrap_or_else(|| {
            let each = subjects
                .iter()
                .map(|it| format!("nothing decides {it} at step {} of this example", self.step()));
            (headline(each), 0)
        })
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
            let ends = self.witness.runs.iter().map(|run| &run[self.witness.step()]);
            let seen = ends.filter_map(|letter| self.witness.value(letter, Signal::Output(output)));
            let seen = ValueSet::new(seen.map(|value| (value, value)), ty.last());
            let hedge = if seen.is_all() { "" } else { ", for example" };
            return format!("it may be {}{hedge}", values::alternatives(ty, &seen));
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

    /// Says that `allow open` accepts other steps.
    pub fn acceptance(&self) -> Option<String> {
        let is_partly_accepted = self.answers.spec.allowance(self.outputs[0]) == Allowance::When;
        is_partly_accepted.then(|| "this is outside the condition of its `allow open`".into())
    }

    /// The example, with the rows that matter. `None` where it would show nothing but a `?`.
    ///
    /// The values of a shortest history are the least, so an input matters where it has another one.
    pub fn table(&self) -> Option<String> {
        let (spec, last) = (&self.answers.spec, self.step());
        let mut named = BTreeSet::new();
        if let Some(case) = self.cases().first() {
            named.extend(written_signals(spec, &case.now).into_iter().map(|it| (it, last)));
            named.extend(
                written_signals(spec, &case.before)
                    .into_iter()
                    .map(|it| (it, last.saturating_sub(1))),
            );
        }
        let is_raised =
            |signal, step| self.example.value(signal, step).is_some_and(|it| it != Value(0));
        let cell = |signal: Signal, step: usize| match self.example.value(signal, step) {
            Some(value) => Cell::Values(spec.variable(signal).ty.single(value)),
            None => Cell::Blank,
        };
        let is_own = |signal| matches!(signal, Signal::Output(it) if self.outputs.contains(&it));
        let (mut rows, mut left_out) = (Vec::new(), 0);
        let known =
            BTreeSet::from_iter(self.example.0.iter().flat_map(|step| step.keys().copied()));
        let mut room = MAX_ROWS.saturating_sub(named.len() + self.outputs.len().min(MAX_NAMES));
        for signal in known.into_iter().filter(|&it| !is_own(it)) {
            let is_input = matches!(signal, Signal::Input(_));
            let matters =
                |step| named.contains(&(signal, step)) || (is_input && is_raised(signal, step));
            if !(0..=last).any(matters) {
                continue;
            }
            if named.iter().all(|it| it.0 != signal) {
                let Some(rest) = room.checked_sub(1) else {
                    left_out += 1;
                    continue;
                };
                room = rest;
            }
            let cells =
                (0..=last).map(|step| if matters(step) { cell(signal, step) } else { Cell::Blank });
            rows.push((signal, cells.collect_vec()));
        }
        if last == 0 && rows.is_empty() {
            return None;
        }
        let own = self.outputs.iter().map(|&it| Signal::Output(it));
        let is_shown = |&signal: &Signal| {
            self.mode().is_none() || last == 0 || (0..last).any(|it| is_raised(signal, it))
        };
        for signal in own.filter(is_shown).take(MAX_NAMES) {
            let known = |step| {
                if self.example.value(signal, step).is_some() {
                    cell(signal, step)
                } else {
                    Cell::Mark("?")
                }
            };
            rows.push((signal, (0..=last).map(known).collect()));
        }
        let rest = if left_out > 0 {
            format!(", without {}", count(left_out, "more input"))
        } else {
            String::new()
        };
        Some(format!("example{rest}:\n{}", table(spec, &rows)))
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

/// The signals that stand in `formula` as a message has it: outside the author's definitions.
fn written_signals(spec: &Spec, formula: &Formula) -> Vec<Signal> {
    let phrases = spec.phrases_in(formula);
    let is_definition =
        |id: FormulaId| phrases.iter().any(|it| it.formula == id && !it.is_comparison);
    let (mut pending, mut seen, mut signals) = (vec![formula.root], BTreeSet::new(), Vec::new());
    while let Some(id) = pending.pop() {
        let node = formula.formulas.node(id);
        if seen.insert(id) && !is_definition(id) && !node.is_past() {
            signals.extend(node.signal());
            pending.extend(node.operands());
        }
    }
    signals
}

/// The values that the two runs of `witness` share.
fn common_part(witness: &Witness) -> Prefix {
    let inputs = witness.relevant_inputs.iter().map(|&it| Signal::Input(it));
    let signals = inputs.chain(witness.outputs.iter().map(|&it| Signal::Output(it))).collect_vec();
    let step = |step: usize| {
        let shared = signals.iter().filter_map(|&signal| {
            let [first, second] =
                witness.runs.each_ref().map(|run| witness.value(&run[step], signal));
            Some((signal, first.filter(|_| first == second)?))
        });
        shared.collect()
    };
    Prefix((0..=witness.step()).map(step).collect())
}

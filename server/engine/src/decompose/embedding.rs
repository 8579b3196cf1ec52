//! Leads from the signals and statements of a smaller spec to those of the whole one.
//!
//! This is the one place where an answer about a part is *lifted* to an answer about the whole spec.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ltlskel_model::{
    Advice, Case, Condition, Cube, Dependence, Formula, Future, Gap, InputId, Letter, Modes,
    OutputId, Prefix, Reasons, Redundancy, Remedy, Repair, Signal, Skeleton, Spec, StatementId,
    Type, Valuation, Value, ValueSet, Variable, Verdict, Witness,
};

/// Each list has the whole spec's id for each of the part's. The ids rise, so what is canonical or
/// sorted in the part is so in the whole.
#[derive(Clone)]
pub(crate) struct Embedding {
    pub(crate) inputs: Vec<InputId>,
    pub(crate) outputs: Vec<OutputId>,
    pub(crate) statements: Vec<StatementId>,
    whole_inputs: usize,
}

impl Embedding {
    /// For the part of `whole` that has these signals, in any order, and no statements yet.
    pub(crate) fn new(whole: &Spec, signals: impl IntoIterator<Item = Signal>) -> Self {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for signal in BTreeSet::from_iter(signals) {
            match signal {
                Signal::Input(input) => inputs.push(input),
                Signal::Output(output) => outputs.push(output),
            }
        }
        Embedding { inputs, outputs, statements: Vec::new(), whole_inputs: whole.inputs.len() }
    }

    /// A spec with the part's signals and nothing else. It has no names, not even of values, so
    /// parts whose types have the same sizes can be equal.
    pub(crate) fn blank_spec(&self, whole: &Spec) -> Spec {
        let nameless = |ty: &Type| match ty {
            Type::Boolean => Type::Boolean,
            _ => Type::Range { min: 0, max: ty.last().0.into() },
        };
        let inputs = self.inputs.iter().map(|&input| nameless(&whole.input(input).ty));
        let outputs = self.outputs.iter().map(|&output| whole.output(output));
        let outputs = outputs
            .map(|it| Variable { standing: it.standing, ..Variable::new("", nameless(&it.ty)) });
        Spec { outputs: outputs.collect(), ..Spec::nameless(inputs, []) }
    }

    /// The part's signal for one of the whole spec's, which it must have.
    pub(crate) fn local(&self, signal: Signal) -> Signal {
        match signal {
            Signal::Input(input) => {
                Signal::Input(InputId::new(self.inputs.partition_point(|&it| it < input)))
            }
            Signal::Output(output) => {
                Signal::Output(OutputId::new(self.outputs.partition_point(|&it| it < output)))
            }
        }
    }

    pub(crate) fn output(&self, output: OutputId) -> OutputId {
        self.outputs[output.index()]
    }

    fn outputs(&self, outputs: &[OutputId]) -> Vec<OutputId> {
        outputs.iter().map(|&output| self.output(output)).collect()
    }

    fn statements(&self, ids: &[StatementId]) -> Vec<StatementId> {
        ids.iter().map(|id| self.statements[id.index()]).collect()
    }

    /// Writes values of the part's inputs into those of the whole spec's.
    pub(crate) fn overlay(&self, whole: &mut Valuation, own: &Valuation) {
        for (input, &value) in self.inputs.iter().zip(own) {
            whole[input.index()] = value;
        }
    }

    pub(crate) fn lift_cubes<'a>(&self, cubes: impl Iterator<Item = &'a mut Cube>) {
        for (input, _) in cubes.flatten() {
            *input = self.inputs[input.index()];
        }
    }

    /// `background` has values for the other inputs. Past its end they have their least values.
    pub(crate) fn verdict(&self, verdict: &Verdict, background: &[Valuation]) -> Verdict {
        let Some(witness) = verdict.witness() else { return Verdict::Fixed };
        let letter = |(step, letter): (usize, &Letter)| {
            let mut inputs =
                background.get(step).cloned().unwrap_or(vec![Value(0); self.whole_inputs]);
            self.overlay(&mut inputs, &letter.inputs);
            Letter { inputs, outputs: letter.outputs.clone() }
        };
        let runs = witness.runs.each_ref().map(|run| run.iter().enumerate().map(letter).collect());
        let (relevant_inputs, outputs) = (self.inputs.clone(), self.outputs.clone());
        Verdict::Open(Witness {
            relevant_inputs,
            outputs,
            ..Witness::new(runs, witness.is_canonical)
        })
    }

    pub(crate) fn future(&self, future: &Future) -> Future {
        let mut future = future.clone();
        if let Future::Dependent(Dependence { history, now, later, .. }) = &mut future {
            self.lift_cubes(history.iter_mut().chain([now]).chain(later.iter_mut()));
        }
        future
    }

    pub(crate) fn skeleton(&self, skeleton: &Skeleton) -> Skeleton {
        let literal = |input: InputId, values: &ValueSet| {
            Condition::Is(self.inputs[input.index()], values.clone())
        };
        Skeleton {
            timing: skeleton.timing,
            outputs: self.outputs(&skeleton.outputs),
            conditions: skeleton.conditions.iter().map(|it| it.substitute(&literal)).collect(),
            states: skeleton.states.clone(),
        }
    }

    fn signal(&self, signal: Signal) -> Signal {
        match signal {
            Signal::Input(input) => Signal::Input(self.inputs[input.index()]),
            Signal::Output(output) => Signal::Output(self.output(output)),
        }
    }

    fn formula(&self, formula: &Formula) -> Formula {
        Formula::renamed(&formula.formulas, formula.root, |signal| self.signal(signal))
    }

    fn cases(&self, cases: &[Case]) -> Vec<Case> {
        cases.iter().map(|case| case.renamed(|signal| self.signal(signal))).collect()
    }

    fn gap(&self, gap: &Gap) -> Gap {
        let step = |values: &BTreeMap<Signal, Value>| {
            values.iter().map(|(&signal, &value)| (self.signal(signal), value)).collect()
        };
        Gap {
            subjects: gap.subjects.iter().map(|subject| self.outputs(subject)).collect(),
            cases: self.cases(&gap.cases),
            example: Prefix(gap.example.0.iter().map(step).collect()),
            values: gap.values.clone(),
            consequence_of: gap.consequence_of.map(|output| self.output(output)),
            ..*gap
        }
    }

    pub(crate) fn modes(&self, mut summary: Modes) -> Modes {
        for (output, _) in &mut summary.modes {
            *output = self.output(*output);
        }
        for transition in &mut summary.transitions {
            transition.cases = self.cases(&transition.cases);
        }
        summary
    }

    fn repair(&self, repair: &Repair) -> Repair {
        let remedy = match &repair.remedy {
            Remedy::Actions { cases, actions, is_stay } => {
                let actions =
                    actions.iter().map(|&(output, it)| (self.output(output), it)).collect();
                Remedy::Actions { cases: self.cases(cases), actions, is_stay: *is_stay }
            }
            Remedy::Definition(of, value) => {
                Remedy::Definition(self.output(*of), self.formula(value))
            }
            Remedy::Exclusion(outputs) => Remedy::Exclusion(self.outputs(outputs)),
        };
        let makes_constant = repair.makes_constant.map(|(of, value)| (self.output(of), value));
        Repair { remedy, statement: self.formula(&repair.statement), makes_constant, ..*repair }
    }

    pub(crate) fn advice(&self, advice: &Advice) -> Advice {
        match advice {
            Advice::Follows(of, roots) => Advice::Follows(self.output(*of), self.outputs(roots)),
            Advice::Accepted(output) => Advice::Accepted(self.output(*output)),
            Advice::Gap(gap) => Advice::Gap(self.gap(gap)),
            Advice::Redundancy(found) => Advice::Redundancy(Redundancy {
                statement: self.statements[found.statement.index()],
                given: self.statements(&found.given),
                ..*found
            }),
            Advice::Repairs(of, repairs) => Advice::Repairs(
                self.output(*of),
                repairs.iter().map(|it| self.repair(it)).collect(),
            ),
            Advice::Reasons(of, Reasons { overall, skeleton, states }) => {
                let case =
                    |(value, ids): &(Value, Vec<StatementId>)| (*value, self.statements(ids));
                let reasons = Reasons {
                    overall: self.statements(overall),
                    skeleton: Arc::new(self.skeleton(skeleton)),
                    states: states.iter().map(|sets| sets.iter().map(case).collect()).collect(),
                };
                Advice::Reasons(self.output(*of), reasons)
            }
            Advice::Uncovered(..) | Advice::Covers(..) => {
                unreachable!("coverage is only ever found for a whole spec")
            }
        }
    }
}

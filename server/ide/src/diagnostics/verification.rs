//! What `verify` finds, as errors on the text of the saved skeleton.

use ltlskel_hir::SavedSkeleton;
use ltlskel_model::{
    Analysis, Counterexample, Cube, Fault, Flaw, FlawKind, OutputId, Spec, StateId, Trace, Type,
    Verification, least_valuation,
};
use ltlskel_render::trace::{Situation, depends, listing, step};
use ltlskel_render::words::{code, name};
use ltlskel_render::{Diagnostic, Severity, values};
use ltlskel_syntax::TextRange;

/// The fault in the skeleton, if one is known. Future dependence, where it was asked about, is one.
pub fn skeleton_error(
    spec: &Spec,
    saved: &SavedSkeleton,
    analysis: &Analysis,
) -> Option<Diagnostic> {
    let verified = Verified { spec, saved };
    match analysis.verification.as_ref()? {
        Verification::Malformed(flaw) => Some(verified.malformed(flaw)),
        Verification::Wrong(counterexample) => Some(verified.wrong(counterexample)),
        Verification::Correct => {
            saved.skeleton.outputs.iter().find_map(|&output| verified.not_strict(analysis, output))
        }
    }
}

/// A saved skeleton, with the spec that it was verified against.
struct Verified<'a> {
    spec: &'a Spec,
    saved: &'a SavedSkeleton,
}

fn error(code: &'static str, range: TextRange, message: String) -> Diagnostic {
    Diagnostic::new(code, Severity::Error, range, message)
}

impl Verified<'_> {
    fn malformed(&self, flaw: &Flaw) -> Diagnostic {
        let source = &self.saved.states[flaw.state.index()];
        let place =
            format!("in state {} on {}", code(&source.name), step::cube(self.spec, &flaw.inputs));
        let about = |output, what| {
            let message = format!("{} has {what} {place}", self.name(output));
            error("invalid-skeleton", self.label(flaw.state, output), message)
        };
        match flaw.kind {
            FlawKind::TwoValues(output) => about(output, "two values"),
            FlawKind::NoValue(output) => about(output, "no value"),
            FlawKind::TwoEdges(first, second) => {
                let message = format!("the skeleton is nondeterministic: two edges apply {place}");
                let mut error = error("invalid-skeleton", source.edges[second], message);
                error.related.push((source.edges[first], "the other edge".into()));
                error
            }
        }
    }

    fn wrong(&self, found: &Counterexample) -> Diagnostic {
        let place = Situation::of_cubes(self.spec, &found.history, &found.now).in_full();
        let source = self.saved.states.get(found.state.index());
        let mut error = match found.fault {
            Fault::MissingEdge => {
                let message =
                    format!("an edge is missing {place}: the spec has runs with these inputs");
                error("missing-edge", source.map(|it| it.range).unwrap_or_default(), message)
            }
            Fault::ExtraEdge => {
                let message =
                    format!("an edge is extra {place}: no run of the spec has these inputs");
                let edge = self.edge(found.state, &found.now).zip(source);
                error("extra-edge", edge.map(|(at, it)| it.edges[at]).unwrap_or_default(), message)
            }
            Fault::Label { output, ref claimed, ref actual } => {
                let ty = &self.spec.output(output).ty;
                let has_too_many = claimed.is_open() && claimed.union(actual) != *actual;
                let how = match claimed.only() {
                    Some(value) => format!("wrongly fixed to {}", values::in_words(ty, value)),
                    None if *ty == Type::Boolean => "wrongly open".into(),
                    None => format!(
                        "wrongly labelled {}",
                        code(&format!("? {}", values::short_set(ty, claimed)))
                    ),
                };
                let truth = match actual.only() {
                    Some(value) => format!("the spec makes it {}", values::in_words(ty, value)),
                    None if *ty == Type::Boolean => "the spec leaves it open".into(),
                    None => format!("the spec lets it be {}", values::alternatives(ty, actual)),
                };
                let message = format!("{} is {how} {place}: {truth}", self.name(output));
                let kind = if has_too_many { "wrongly-open" } else { "wrongly-fixed" };
                error(kind, self.label(found.state, output), message)
            }
        };
        if !found.history.is_empty() {
            let describe = |(state, inputs): (StateId, &Cube)| {
                let state = code(&self.saved.states[state.index()].name);
                format!("{} in state {state}", step::whole_cube(self.spec, inputs))
            };
            let steps = self.walk(&found.history).zip(found.history.iter().chain([&found.now]));
            error.notes = listing(&Trace::finite(steps.map(describe).collect()), usize::MAX);
        }
        error
    }

    /// The skeleton has the spec's labels, so it is open where `output` depends on the future.
    fn not_strict(&self, analysis: &Analysis, output: OutputId) -> Option<Diagnostic> {
        let found = analysis.dependence(output)?;
        let state = self.walk(&found.history).last()?;
        let depends = depends(self.spec, output, found);
        let message =
            format!("{} is wrongly open in the strict sense, as it {depends}", self.name(output));
        let note = "the labels are right for every history, but the spec has no strict skeleton";
        Some(error("wrongly-open", self.label(state, output), message).note(note))
    }

    /// The states that `history` passes through, from the initial one.
    fn walk(&self, history: &[Cube]) -> impl Iterator<Item = StateId> {
        let mut rest = history.iter();
        std::iter::successors(Some(StateId(0)), move |&state| {
            let edge = self.edge(state, rest.next()?)?;
            Some(self.saved.skeleton.state(state).edges[edge].to)
        })
    }

    /// The position of an edge that some inputs in `cube` take.
    fn edge(&self, state: StateId, cube: &Cube) -> Option<usize> {
        let (skeleton, inputs) =
            (&self.saved.skeleton, least_valuation(cube, self.spec.inputs.len()));
        let edges = &skeleton.states.get(state.index())?.edges;
        edges.iter().position(|edge| skeleton.condition(edge.when).holds(&inputs))
    }

    fn label(&self, state: StateId, output: OutputId) -> TextRange {
        let column = self.saved.skeleton.outputs.partition_point(|&other| other < output);
        self.saved.states[state.index()].labels[column]
    }

    fn name(&self, output: OutputId) -> String {
        name(self.spec.output(output))
    }
}

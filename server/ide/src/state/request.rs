//! The questions that the editor asks.

use ltlskel_model::{Need, Question, Request, Spec, Standing, Synthesis, WantedSkeletons};

/// Everything that the editor can show.
pub fn editor_request(spec: &Spec) -> Request {
    use Question::*;
    let mut request = Request::new(&[Verdicts, Conflict, Future]);
    request.ask(coverage(spec), Need::Required, &[]);
    request.ask(&[Gaps, Skeletons, Redundancy, Repairs, Unreached], Need::Optional, &[]);
    request.ask(
        &[Realizability, Fairness, Choices, ImplementationSkeletons, Synthesis],
        Need::Optional,
        &[],
    );
    request.ask(&[WellSeparation, Necessity], Need::Optional, &[]);
    request.ask(&[MissingAssumptions], Need::Optional, &[]);
    let own = spec.output_ids().collect();
    request.skeletons = WantedSkeletons { own, only_open: false, whole: true, excerpts: true };
    request.synthesis = self::Synthesis::Brief;
    request
}

/// The question of coverage, if the spec has an `allow open … when …` or an auxiliary output.
pub fn coverage(spec: &Spec) -> &'static [Question] {
    let is_needed = spec.allows.iter().any(|allow| allow.when.is_some())
        || spec.outputs.iter().any(|it| it.standing == Standing::Auxiliary);
    if is_needed { &[Question::Coverage] } else { &[] }
}

//! What `skeleton`, `synth` and `verify` say about their answers. `file` is as the user gave it.

use ltlskel_model::{Queries, Question};

use crate::Answers;

pub fn queries(Queries { membership, label, equivalence }: Queries) -> String {
    format!("queries: {membership} membership, {label} label, {equivalence} equivalence")
}

pub fn not_strict(file: &str) -> String {
    format!("{file} has no strict skeleton")
}

pub fn no_runs(file: &str) -> String {
    format!("no implementation of {file} produces a run: each relies on a broken assumption")
}

pub fn agrees(skeleton_file: &str, file: &str, is_strict: bool) -> String {
    let kind = if is_strict { "the strict skeleton" } else { "the skeleton" };
    format!("{skeleton_file} agrees with {kind} of {file}\n")
}

/// What a command would have printed, or confirmed, had the analysis found it.
#[derive(Clone, Copy)]
pub enum Missing {
    /// A skeleton that labels so many outputs.
    Skeleton(usize),
    SkeletonOverImplementations,
    Strictness,
    Implementation,
    /// Which values of an implementation are forced.
    Marks,
    /// Whether the saved skeleton in `file` is right, or strict.
    Verification,
}

/// Says what is unknown, and why.
pub fn unknown(missing: Missing, file: &str, answers: &Answers) -> String {
    let mut cause = answers.first_shortfall().unwrap_or_default();
    let what = match missing {
        Missing::Skeleton(outputs) => {
            if outputs > 1 {
                cause += "; one output's own skeleton (--output) may be in reach";
            }
            format!("the skeleton of {file} is unknown")
        }
        Missing::Strictness => format!("it is unknown whether the skeleton of {file} is strict"),
        Missing::Marks => {
            cause = answers.shortfall(Question::Synthesis).unwrap_or_default();
            format!("which values of {file} are forced is unknown")
        }
        Missing::Verification => match answers.analysis.verification {
            None => format!("it is unknown whether {file} is right"),
            Some(_) => format!("{file} is right, but it is unknown whether it is strict"),
        },
        _ if answers.analysis.is_realizable().is_none() => {
            format!("it is unknown whether {file} is realizable")
        }
        Missing::Implementation => {
            format!("{file} is realizable, but an implementation was not found")
        }
        Missing::SkeletonOverImplementations => {
            format!("{file} is realizable, but its skeleton over implementations was not found")
        }
    };
    format!("{what}: {cause}")
}

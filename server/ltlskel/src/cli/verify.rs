//! `ltlskel verify`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ltlskel_hir::read_skeleton;
use ltlskel_ide::skeleton_error;
use ltlskel_model::{Question, Request, Verification};
use ltlskel_render::Diagnostic;
use ltlskel_render::commands::{self, Missing};
use ltlskel_syntax::decode;

use super::outcome::{self, Outcome, Result, print};
use super::strict::{self, Strictness};
use super::{analyse, input};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The spec; `-` is standard input
    file: PathBuf,
    /// The skeleton, as text or JSON; `-` is standard input
    skeleton: PathBuf,
    /// Also require that no conflict and no future dependence exist, as the paper does
    #[arg(long)]
    strict: bool,
    /// The skeleton is this output's own
    #[arg(long, value_name = "NAME")]
    output: Option<String>,
    #[command(flatten)]
    input: input::Arguments,
    #[command(flatten)]
    analyse: analyse::Arguments,
}

pub(super) fn run(arguments: &Arguments) -> Result {
    if [&arguments.file, &arguments.skeleton] == [Path::new("-"); 2] {
        return Err(
            Outcome::Unusable.because("the spec and the skeleton cannot both be standard input")
        );
    }
    let input = arguments.input.read(&arguments.file, input::Audience::Programs)?;
    let file = arguments.skeleton.display().to_string();
    let text = decode(input::bytes(&arguments.skeleton)?);
    let (spec, output) = (input.spec()?, input.output(arguments.output.as_deref())?);
    let report = |error: Diagnostic, outcome| {
        outcome::report(&file, &text, &[error]);
        Ok(outcome)
    };
    let saved = match read_skeleton(&text, spec, output) {
        Ok(saved) => saved,
        Err(problem) => return report(Diagnostic::from(&*problem), Outcome::Unusable),
    };
    let outputs = &saved.skeleton.outputs;
    let mut request = Request::new(&[Question::Verification]);
    request.candidate = Some(Arc::new(saved.skeleton.clone()));
    if arguments.strict {
        strict::ask(&mut request, outputs, &[Question::Verification]);
    }
    let answers = arguments.analyse.run(&input.file, spec, request);

    let verification = &answers.analysis.verification;
    let error = skeleton_error(spec, &saved, &answers.analysis);
    let strictness = arguments.strict.then(|| Strictness::of(&answers, outputs));
    match (verification, error, strictness) {
        (Some(Verification::Malformed(_)), Some(error), _) => report(error, Outcome::Unusable),
        (Some(Verification::Wrong(_)), Some(error), _) => {
            // A contradiction is why every edge is extra.
            if answers.analysis.unsat_core().is_some() {
                input.report_errors(Some(&answers));
            }
            report(error, Outcome::Finding)
        }
        (_, Some(error), _) if answers.analysis.conflict().is_none() => {
            report(error, Outcome::Finding)
        }
        (_, _, Some(Strictness::Refuted)) => Err(strict::refuse(&input, &answers, outputs)),
        (None, ..) | (_, _, Some(Strictness::Unknown)) => Err(
            Outcome::Unanswered.because(commands::unknown(Missing::Verification, &file, &answers))
        ),
        _ => print(&commands::agrees(&file, &input.file, arguments.strict)),
    }
}

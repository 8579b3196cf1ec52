//! `ltlskel synth`

use std::path::PathBuf;

use clap::ValueEnum;
use ltlskel_ide::BREAKS_ASSUMPTIONS;
use ltlskel_model::{Codes, Need, Question, Request, Synthesis};
use ltlskel_render::commands::Missing;
use ltlskel_render::{Machine, MachineKind, Severity, export};
use ltlskel_syntax::Code;

use super::analyse;
use super::input::{self, Audience};
use super::outcome::{Outcome, Result, hoa, print};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The spec; `-` is standard input
    file: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Hoa)]
    format: Format,
    #[command(flatten)]
    input: input::Arguments,
    #[command(flatten)]
    analyse: analyse::Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// An automaton over inputs and outputs, with one edge for each input
    Hoa,
    /// An ASCII circuit, as in SYNTCOMP
    Aiger,
    /// A picture that marks each value as forced or chosen
    Dot,
}

pub(super) fn run(arguments: &Arguments) -> Result {
    let is_marked = arguments.format == Format::Dot;
    let audience = if is_marked { Audience::People } else { Audience::Programs };
    let input = arguments.input.read(&arguments.file, audience)?;
    let spec = input.spec()?;
    let mut request = Request::new(&[Question::Realizability, Question::Synthesis]);
    request.ask(&[Question::Fairness], Need::Optional, &[]);
    request.synthesis = if is_marked { Synthesis::Marked } else { Synthesis::Plain };
    let answers = arguments.analyse.run(&input.file, spec, request);
    if answers.analysis.is_realizable() == Some(true) {
        // The assumptions may clash, or every implementation may break them.
        input.report(Some(&answers), |it| {
            // Reading has already reported an import that failed.
            (it.severity == Severity::Error && it.code != Code::InvalidImport.name())
                || it.code == BREAKS_ASSUMPTIONS
        });
    }
    let Some(found) = &answers.analysis.implementation else {
        return Err(input.explain(Missing::Implementation, &answers));
    };
    let machine = &Machine::new(spec, &found.machine, MachineKind::Whole);
    print(&match arguments.format {
        Format::Hoa => hoa(machine, Codes::Canonical),
        Format::Aiger => export::aiger(spec, &found.machine),
        Format::Dot => export::implementation_dot(machine, found.marks.as_deref()),
    })?;
    if is_marked && found.marks.is_none() {
        return Err(input.explain(Missing::Marks, &answers));
    }
    Ok(Outcome::Fine)
}

//! `ltlskel convert`

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use ltlskel_hir::{Converted, OneFormula, to_formula, to_ltl, to_tlsf};
use ltlskel_render::Severity;

use super::input;
use super::outcome::{Outcome, Result, print, say};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The spec; `-` is standard input
    file: PathBuf,
    #[arg(long, alias = "to", value_enum, default_value_t = Format::Ltl)]
    format: Format,
    /// With `--format formula`: write the signals to this new file, and print only the formula
    #[arg(long, value_name = "FILE")]
    part: Option<PathBuf>,
    #[command(flatten)]
    input: input::Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// The language of ltlskel
    Ltl,
    /// Basic TLSF, with no parameters or definitions
    Tlsf,
    /// One formula and its signals, as arguments for ltlsynt or Strix
    Formula,
}

pub(super) fn run(arguments: &Arguments) -> Result {
    if arguments.part.is_some() && arguments.format != Format::Formula {
        return Err(Outcome::Unusable.because("--part goes with `--format formula`"));
    }
    let input = arguments.input.read(&arguments.file, input::Audience::Programs)?;
    let (spec, reading) = (input.spec()?, input.source.reading());
    let title = arguments.file.file_stem().unwrap_or_default().to_string_lossy();
    let refuse =
        |error| Outcome::Finding.because(format!("cannot convert {}: {error}", input.file));
    let Converted { result, notes } = match arguments.format {
        Format::Ltl => return print(&to_ltl(spec, &reading.map).map_err(refuse)?),
        Format::Tlsf => to_tlsf(spec, &reading.map, &title, reading.target).map_err(refuse)?,
        Format::Formula => {
            let Converted { result, notes } = to_formula(spec).map_err(refuse)?;
            Converted { result: with_signals(&result, arguments.part.as_deref())?, notes }
        }
    };
    print(&result)?;
    notes.iter().for_each(|note| say(Severity::Information, note));
    Ok(Outcome::Fine)
}

/// The text to print. The quotes are safe in a shell, as no name or formula here holds a `'`.
fn with_signals(one: &OneFormula, part: Option<&Path>) -> Result<String> {
    let OneFormula { formula, inputs, outputs } = one;
    let Some(path) = part else {
        let (inputs, outputs) = (inputs.join(","), outputs.join(","));
        return Ok(format!("--ins='{inputs}' --outs='{outputs}' --formula='{formula}'\n"));
    };
    let text = format!(".inputs {}\n.outputs {}\n", inputs.join(" "), outputs.join(" "));
    let written = File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|cause| {
        Outcome::Unusable.because(format!("cannot create {}: {cause}", path.display()))
    })?;
    Ok(format!("{formula}\n"))
}

//! `ltlskel fmt`

use std::io;
use std::path::{Path, PathBuf};

use ltlskel_hir::Options;
use ltlskel_render::Lines;
use ltlskel_syntax::{Code, FormatError, MAX_FILE_BYTES, edit_encoded};

use super::input::{self, Input};
use super::outcome::{Outcome, Result, print};
use crate::files;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The specs, each rewritten in place; `-` copies standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; name the files that are not formatted, and give status 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    syntax: input::SyntaxArgument,
}

pub(super) fn run(arguments: &Arguments) -> Result {
    input::for_each(&arguments.files, |path| format(path, arguments))
}

fn format(path: &Path, arguments: &Arguments) -> Result {
    let old = input::bytes(path)?;
    let options = Options { syntax: arguments.syntax.syntax, ..Options::default() };
    let input = Input::new(path, old.clone(), options)?;
    let is_filter = path == Path::new("-") && !arguments.check;
    let edits = match ltlskel_ide::format(&input.source) {
        Ok(edits) => edits,
        Err(error) => {
            // An editor that pipes its buffer through this must get it back.
            if is_filter && old.len() < MAX_FILE_BYTES {
                print(&old)?;
            }
            if error == FormatError::Syntax {
                let obstacles = [Code::Syntax, Code::Unsupported, Code::Limit].map(Code::name);
                input.report(None, |it| obstacles.contains(&it.code));
            }
            let outcome = if error == FormatError::NoFormatter {
                Outcome::Unusable
            } else {
                Outcome::Finding
            };
            return Err(outcome.because(format!("{} is left as it is: {error}", input.file)));
        }
    };
    if arguments.check {
        let Some(first) = edits.first() else { return Ok(Outcome::Fine) };
        let (line, column) = Lines::new(input.source.text()).position(first.range.start());
        print(&format!("{}:{line}:{column}: not formatted\n", input.file))?;
        return Ok(Outcome::Finding);
    }
    let new = edit_encoded(&old, &edits);
    let unwritable =
        |cause| Outcome::Unusable.because(format!("cannot write {}: {cause}", input.file));
    if is_filter {
        print(new.as_ref().unwrap_or(&old))?;
    }
    let new = new.ok_or_else(|| unwritable(io::Error::other("its encoding could not be kept")))?;
    if !is_filter && new != old {
        files::replace(path, &old, &new).map_err(unwritable)?;
    }
    Ok(Outcome::Fine)
}

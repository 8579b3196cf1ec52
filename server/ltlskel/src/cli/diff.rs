//! `ltlskel diff`

use std::env;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use ltlskel_hir::Options;
use ltlskel_ide::Comparison;

use super::analyse;
use super::input::{self, Audience, Input};
use super::outcome::{Failure, Outcome, Result, print};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The earlier spec; `-` is standard input
    old: PathBuf,
    /// The later spec, in any of the languages
    new: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Take both for versions of this file, which decides their language, imports and .part file
    #[arg(long, value_name = "FILE")]
    path: Option<PathBuf>,
    /// Compare the labels of outputs until the time is up, and not just briefly
    #[arg(long)]
    exhaustive: bool,
    #[command(flatten)]
    input: input::Arguments,
    #[command(flatten)]
    analyse: analyse::Arguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    /// One object on one line
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Result {
    if [&arguments.old, &arguments.new] == [Path::new("-"); 2] {
        return Err(Outcome::Unusable.because("the two specs cannot both be standard input"));
    }
    let inputs = arguments.read_both()?;
    let [old, new] = &inputs;
    let comparison = Comparison::new(&old.source, &new.source).map_err(|side| {
        inputs[side.index()].report_errors(None);
        // Status 1 would say that the meanings differ.
        Failure(Outcome::Unusable, None)
    })?;
    let request = comparison.request(arguments.exhaustive);
    let answers = arguments.analyse.run(&new.file, &comparison.joint, request);
    let report = comparison.report([&old.file, &new.file], &answers);
    match arguments.format {
        Format::Text => print(&report.text())?,
        Format::Json => print(&format!("{}\n", report.json()))?,
    };
    Ok(match report.is_same() {
        Some(true) => Outcome::Fine,
        Some(false) => Outcome::Finding,
        None => Outcome::Unanswered,
    })
}

impl Arguments {
    /// An option such as `--param` need be of use to only one of the two.
    fn read_both(&self) -> Result<[Input; 2]> {
        let home = self.path.clone().or_else(file_of_difftool);
        let files = [
            (&self.old, input::bytes(&self.old)?, "old"),
            (&self.new, input::bytes(&self.new)?, "new"),
        ];
        let read = |lenient| {
            files.each_ref().map(|(path, bytes, side)| -> Result<Input> {
                let options = Options { lenient, ..self.input.options(Audience::People) };
                let mut input = Input::new(home.as_ref().unwrap_or(path), bytes.clone(), options)?;
                if home.is_some() {
                    input.file = format!("{} ({side})", input.file);
                }
                Ok(input)
            })
        };
        let [old, new] = match read(false) {
            [Ok(_), Err(_)] | [Err(_), Ok(_)] => read(true),
            both => both,
        };
        let inputs = [old?, new?];
        for input in &inputs {
            input.report_doubts();
        }
        Ok(inputs)
    }
}

/// `git difftool --extcmd` hands over temporary copies, and names the file itself in `BASE`.
fn file_of_difftool() -> Option<PathBuf> {
    env::var_os("GIT_DIFFTOOL_EXTCMD")?;
    env::var_os("BASE").map(PathBuf::from).filter(|it| !it.as_os_str().is_empty())
}

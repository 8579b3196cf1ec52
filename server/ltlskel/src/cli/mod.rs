//! The command line of docs/reference/cli.md. Each subcommand has a file, and a line in
//! [`Command`].

mod analyse;
mod check;
mod completions;
mod convert;
mod diff;
mod fmt;
mod input;
mod lsp;
mod outcome;
mod skeleton;
mod strict;
mod synth;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::outcome::Outcome;

#[derive(Parser)]
#[command(name = "ltlskel", version, about, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 fine, 1 a finding, 2 wrong usage or an unreadable file, \
    3 a question left unanswered within the budget.";

#[derive(Subcommand)]
enum Command {
    /// Report errors and open outputs, as the editor does
    Check(check::Arguments),
    /// Print the skeleton: where each output is true, false or open
    Skeleton(skeleton::Arguments),
    /// Print an implementation
    Synth(synth::Arguments),
    /// Check that a saved skeleton is still that of its spec
    Verify(verify::Arguments),
    /// Say what an edit did to the meaning of a spec
    Diff(diff::Arguments),
    /// Write a spec as `.ltl`, as basic TLSF, or as one formula
    Convert(convert::Arguments),
    /// Lay out specs in the standard way, keeping their comments and meaning
    Fmt(fmt::Arguments),
    /// Run the language server for an editor
    Lsp(lsp::Arguments),
    /// Print a script that completes these commands in a shell
    Completions(completions::Arguments),
}

pub(crate) fn main() -> ExitCode {
    // The shells of Windows leave wildcards to the program. Elsewhere `wild` changes nothing.
    let result = match Arguments::parse_from(wild::args_os()).command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Skeleton(arguments) => skeleton::run(&arguments),
        Command::Synth(arguments) => synth::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments, Arguments::command()),
    };
    ExitCode::from(match Outcome::of(result) {
        Outcome::Fine => 0,
        Outcome::Finding => 1,
        Outcome::Unusable => 2,
        Outcome::Unanswered => 3,
    })
}

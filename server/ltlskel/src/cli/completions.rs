//! `ltlskel completions`

use clap_complete::Shell;

use super::outcome::{Result, print};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell that is to read the script
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, mut command: clap::Command) -> Result {
    // The generator panics if a write fails, so it gets a buffer in place of standard output.
    let mut script = Vec::new();
    let name = command.get_name().to_owned();
    clap_complete::generate(arguments.shell, &mut command, name, &mut script);
    print(&script)
}

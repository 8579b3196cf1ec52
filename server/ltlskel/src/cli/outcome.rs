//! How a command ends, and how it writes to the terminal.

use std::io::{self, IsTerminal, Write};

use ltlskel_model::Codes;
use ltlskel_render::export::{self, Hoa};
use ltlskel_render::{Diagnostic, Machine, Severity, terminal};

/// How a command went. Of several, the last in this list decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Fine,
    Unanswered,
    Finding,
    /// Wrong usage, or a file that cannot be read or written.
    Unusable,
}

/// An early end of a command, with a last message unless diagnostics have said it all.
pub(super) struct Failure(pub(super) Outcome, pub(super) Option<String>);

pub(super) type Result<T = Outcome> = std::result::Result<T, Failure>;

impl Outcome {
    pub(super) fn because(self, message: impl Into<String>) -> Failure {
        Failure(self, Some(message.into()))
    }

    /// The outcome of `result`. The message of a failure goes to standard error.
    pub(super) fn of(result: Result) -> Outcome {
        result.unwrap_or_else(|Failure(outcome, message)| {
            if let Some(message) = message {
                say(Severity::Error, &message);
            }
            outcome
        })
    }
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub(super) fn print(text: &(impl AsRef<[u8]> + ?Sized)) -> Result {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Outcome::Unusable.because(format!("cannot write the output: {error}")))
        }
        _ => Ok(Outcome::Fine),
    }
}

pub(super) fn takes_colour(stream: impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        // A Windows console prints escape codes as text until it is asked to obey them.
        && anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
}

/// Writes a line such as `error: message` to standard error.
pub(super) fn say(severity: Severity, message: &str) {
    _ = write!(
        io::stderr(),
        "{}",
        terminal::message(severity, message, takes_colour(io::stderr()))
    );
}

/// Writes diagnostics about `text` to standard error.
pub(super) fn report(file: &str, text: &str, found: &[Diagnostic]) {
    if !found.is_empty() {
        let colour = takes_colour(io::stderr());
        _ = write!(io::stderr(), "{}", terminal::diagnostics(file, text, found, colour));
    }
}

/// A machine's HOA form. A caveat about it goes to standard error.
pub(super) fn hoa(machine: &Machine, codes: Codes) -> String {
    let Hoa { text, caveat } = export::hoa(machine, codes);
    if let Some(caveat) = caveat {
        say(Severity::Warning, &caveat);
    }
    text
}

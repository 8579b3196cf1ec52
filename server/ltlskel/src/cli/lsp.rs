//! `ltlskel lsp`, with the arguments that the protocol recommends for every server.

use std::path::PathBuf;

use super::outcome::{Outcome, Result};
use crate::lsp::Transport;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Talk on standard input and output, which is the default
    #[arg(long, conflicts_with_all = ["pipe", "socket", "port"])]
    stdio: bool,
    /// Connect to the editor at this socket file, or on Windows this named pipe
    #[arg(long, value_name = "NAME", conflicts_with_all = ["socket", "port"])]
    pipe: Option<PathBuf>,
    /// Connect to the editor at this TCP port of 127.0.0.1
    #[arg(long, value_name = "PORT")]
    socket: Option<Option<u16>>,
    /// The port for --socket
    #[arg(long)]
    port: Option<u16>,
    /// End when this process, the editor, has ended
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,
}

/// The protocol wants status 1 from a server that ends without having been shut down.
pub(super) fn run(arguments: &Arguments) -> Result {
    let transport = match (&arguments.pipe, arguments.socket.flatten().or(arguments.port)) {
        (Some(path), _) => Transport::Pipe(path.clone()),
        (None, Some(port)) => Transport::Socket(port),
        (None, None) if arguments.socket.is_none() => Transport::Stdio,
        _ => return Err(Outcome::Unusable.because("--socket needs a port, as in --socket=5007")),
    };
    let orderly = crate::lsp::serve(&transport, arguments.client_process_id)
        .map_err(|error| Outcome::Unusable.because(format!("cannot start the server: {error}")))?;
    Ok(if orderly { Outcome::Fine } else { Outcome::Finding })
}

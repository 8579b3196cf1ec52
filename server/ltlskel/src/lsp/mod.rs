//! The language server.
//!
//! It runs on one thread. Handlers change a [`Document`](document::Document) without awaiting and
//! wake the background tasks: the scheduler runs workers, and the publisher tells the client.

mod backend;
mod cache;
mod capabilities;
mod client_process;
mod code_action;
mod configuration;
mod diff;
mod document;
mod frames;
mod guard;
mod imports;
mod inquirer;
mod open_documents;
mod open_files;
mod pair;
mod params;
mod parts;
mod plain_text;
mod progress;
mod publisher;
mod resource;
mod save_walk;
mod scheduler;
mod semantic_tokens;
mod session;
mod settings;
mod show_skeleton;
mod skeleton_files;
mod spelling;
mod state;
mod text;
mod to_proto;
mod transport;
mod twin;
mod view;

use std::io;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tower_lsp::Server;

use self::guard::Guard;
pub(crate) use self::transport::Transport;

/// Commands can wait for an analysis, and must not hold up the edits and cancels behind them.
const MAX_REQUESTS_IN_FLIGHT: usize = 1024;
/// How long the last responses may take to leave.
const FAREWELL: Duration = Duration::from_secs(2);

/// Serves one client. Returns whether it asked for a shutdown.
pub(crate) fn serve(transport: &Transport, client_process_id: Option<u32>) -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let orderly = runtime.block_on(session(transport, client_process_id));
    // A read of standard input may still be blocked, and nothing can interrupt it.
    runtime.shutdown_background();
    orderly
}

async fn session(transport: &Transport, client_process_id: Option<u32>) -> io::Result<bool> {
    let (from_client, to_client) = transport.connect().await?;
    let (service, socket) = backend::service();
    let state = service.inner().state.clone();
    if let Some(id) = client_process_id {
        client_process::watch(state.clone(), id);
    }
    let scheduler = tokio::spawn(scheduler::run(state.clone()));
    tokio::spawn(publisher::run(state.clone()));
    tokio::spawn(publisher::refresh_views(state.clone()));
    tokio::spawn(state::keep_skeleton_files_current(state.clone()));

    let (filtered, input) = tokio::io::duplex(1 << 16);
    let (output, unsent) = tokio::io::duplex(1 << 16);
    let server = Server::new(input, output, socket).concurrency_level(MAX_REQUESTS_IN_FLIGHT);
    tokio::spawn(server.serve(Guard(service)));
    let sender = tokio::spawn(frames::send(unsent, to_client));
    tokio::select! {
        _ = frames::filter(from_client, filtered) => {}
        () = state.client_gone.notified() => {}
        () = terminated() => {}
    }

    state.stop();
    _ = scheduler.await;
    _ = tokio::time::timeout(FAREWELL, sender).await;
    // Dropping the files removes their folder.
    *state.skeleton_files.lock().await = Default::default();
    Ok(state.shutdown_requested.load(Ordering::Relaxed))
}

#[cfg(unix)]
async fn terminated() {
    use tokio::signal::unix::{SignalKind, signal};

    let wait = async |kind| match signal(kind) {
        Ok(mut signal) => _ = signal.recv().await,
        Err(_) => std::future::pending().await,
    };
    tokio::select! {
        () = wait(SignalKind::terminate()) => {}
        () = wait(SignalKind::interrupt()) => {}
        () = wait(SignalKind::hangup()) => {}
    }
}

#[cfg(not(unix))]
async fn terminated() {
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending().await
    }
}

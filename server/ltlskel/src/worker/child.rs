//! The worker's side.

use std::io::{self, Read};
use std::process::{self, ExitCode};
use std::time::Duration;
use std::{panic, thread};

use ltlskel_engine::{Job, Tuning};

use super::wire::{self, Frame};

/// Memory grows by a few MiB at most in this time.
const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(5);

pub(crate) fn serve() -> ExitCode {
    let Ok((job, _)) = wire::read::<Job>(&mut io::stdin()) else { return ExitCode::FAILURE };
    panic::set_hook(Box::new(|info| send(&Frame::Panicked(info.to_string().replace('\n', " ")))));
    thread::spawn(end_with_parent);
    let limit = job.memory_mib.saturating_mul(1 << 20);
    thread::spawn(move || watch_memory(limit));
    ltlskel_engine::analyse(&job, Tuning::ALL, &|report| send(&Frame::Report(report)));
    send(&Frame::Finished);
    ExitCode::SUCCESS
}

fn send(frame: &Frame) {
    if wire::write(&mut io::stdout(), frame).is_err() {
        process::exit(1);
    }
}

fn end_with_parent() {
    // Nothing follows the job, so this returns only when the pipe closes.
    _ = io::stdin().read_exact(&mut [0]);
    process::exit(1);
}

/// Watches resident memory. A limit on address space would not do: the engine reserves far more
/// for stacks and node tables than it touches.
fn watch_memory(limit: usize) {
    loop {
        thread::sleep(MEMORY_CHECK_INTERVAL);
        if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > limit) {
            send(&Frame::OutOfMemory);
            process::exit(1);
        }
    }
}

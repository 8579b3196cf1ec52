//! The worker's side.

use std::io;
use std::process::{self, ExitCode};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{panic, thread};

use ltlskel_engine::{Job, Kept, Tuning, analyse_with};

use super::wire::{self, Frame};

/// Memory grows by a few MiB at most in this time.
const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(5);

pub(crate) fn serve() -> ExitCode {
    let Ok((first, _)) = wire::read::<Job>(&mut io::stdin()) else { return ExitCode::FAILURE };
    panic::set_hook(Box::new(|info| send(&Frame::Panicked(info.to_string().replace('\n', " ")))));
    let (sender, later) = mpsc::channel();
    thread::spawn(move || read_jobs(&sender));
    let limit = first.memory_mib.saturating_mul(1 << 20);
    thread::spawn(move || watch_memory(limit));
    let kept = Kept::default();
    for job in [first].into_iter().chain(later) {
        analyse_with(&kept, &job, Tuning::ALL, &|report| send(&Frame::Report(report)));
        send(&Frame::Finished);
    }
    ExitCode::SUCCESS
}

fn send(frame: &Frame) {
    if wire::write(&mut io::stdout(), frame).is_err() {
        process::exit(1);
    }
}

/// Ends the process when the pipe closes, even in the middle of a job.
fn read_jobs(jobs: &Sender<Job>) {
    while let Ok((job, _)) = wire::read(&mut io::stdin()) {
        _ = jobs.send(job);
    }
    process::exit(0);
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

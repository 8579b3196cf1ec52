//! Runs one analysis under its budget, and waits for it.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ltlskel_engine::{Memo, Report};
use ltlskel_model::{Cause, Request, Spec, Status};
use ltlskel_render::log::{log_end, log_line, progress};
use ltlskel_render::{Answers, Budget};

use crate::worker::{self, Message, Worker};

/// Work that ends sooner shows no spinner.
const SPINNER_DELAY: Duration = Duration::from_millis(400);
const SPINNER_FRAME: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Time for the analysis of each file [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| Budget::seconds(text.parse().ok()))]
    timeout: Option<Duration>,
    /// Memory for the analysis of each file [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = |text: &str| Budget::mebibytes(text.parse().ok()))]
    memory: Option<usize>,
    /// Say on standard error which method ran on which part, for how long, and why it stopped
    #[arg(long)]
    verbose: bool,
}

impl Arguments {
    /// Returns when each question that `request` waits for has ended, or the budget is spent.
    pub(super) fn run(&self, file: &str, spec: &Arc<Spec>, request: Request) -> Answers {
        let default = Budget::default();
        let budget = Budget {
            time: self.timeout.unwrap_or(default.time),
            memory_mib: self.memory.unwrap_or(default.memory_mib),
        };
        let mut answers = Answers::new(spec.clone(), request, budget);
        let (sender, messages) = mpsc::channel();
        answers.status =
            match Worker::start(&answers, Memo::default(), move |it| _ = sender.send(it)) {
                Ok(_worker) => self.follow(file, &messages, &mut answers),
                Err(status) => status,
            };
        self.log(file, &log_end(&answers));
        answers
    }

    fn log(&self, file: &str, line: &str) {
        if self.verbose {
            _ = writeln!(io::stderr(), "{file}: {line}");
        }
    }

    fn follow(
        &self,
        file: &str,
        messages: &mpsc::Receiver<Message>,
        answers: &mut Answers,
    ) -> Status {
        let started = Instant::now();
        let deadline = started + worker::lifetime(answers.budget);
        let (mut spinner, mut next_frame) = (None, started + SPINNER_DELAY);
        while answers.request.awaited(&answers.analysis).next().is_some() {
            match messages.recv_timeout(next_frame.min(deadline).duration_since(Instant::now())) {
                Ok(Message::Report(Report::Answer(event), _)) => answers.analysis.apply(event),
                Ok(Message::Report(Report::Log(entries), _)) if self.verbose => {
                    for entry in &entries {
                        self.log(file, &log_line(&answers.spec, entry));
                    }
                }
                Ok(Message::Ended(status)) => return status,
                Err(_) if Instant::now() >= deadline => return Status::GivenUp(Cause::Time),
                Ok(_) | Err(_) => {}
            }
            if Instant::now() >= next_frame {
                next_frame = Instant::now() + SPINNER_FRAME;
                // The log shows progress itself, and a spinner would garble it.
                if !self.verbose && io::stderr().is_terminal() {
                    let (bar, seconds) =
                        (spinner.get_or_insert_with(new_spinner), started.elapsed().as_secs());
                    bar.set_message(format!("{seconds} s, {}: {file}", progress(answers)));
                    bar.tick();
                }
            }
        }
        Status::Done
    }
}

/// It clears its line when dropped.
fn new_spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {wide_msg}").expect("a valid template");
    ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
}

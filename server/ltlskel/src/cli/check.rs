//! `ltlskel check`

use std::io;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use ltlskel_hir::implication_formulas;
use ltlskel_ide::{OPEN_OUTPUT, View};
use ltlskel_model::{Need, Question, Request, Spec};
use ltlskel_render::summary::tally;
use ltlskel_render::{Severity, check_json, terminal};

use super::analyse;
use super::input::{self, Audience, Input};
use super::outcome::{Outcome, Result, print, takes_colour};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The specs; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Exit with status 1 on these too
    #[arg(long, value_parser = ["warnings"], value_name = "WHAT")]
    deny: Option<String>,
    /// Also print hints, such as guarantees that follow from others. JSON always has them
    #[arg(long)]
    hints: bool,
    /// Ask only these questions, and nothing that merely improves the wording
    #[arg(long, value_enum, value_delimiter = ',', value_name = "QUESTIONS")]
    only: Vec<Only>,
    #[command(flatten)]
    input: input::Arguments,
    #[command(flatten)]
    analyse: analyse::Arguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    /// One object a line, one line a file
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Only {
    /// Whether each output is fixed or open
    Outputs,
    /// Whether some inputs leave no outputs that satisfy the spec
    Conflict,
    /// Whether later inputs fix an output that is open
    Future,
    /// Whether the spec has an implementation
    Realizability,
    /// Whether the system can force the environment to break its assumptions
    WellSeparation,
}

pub(super) fn run(arguments: &Arguments) -> Result {
    input::for_each(&arguments.files, |path| arguments.check(path))
}

impl Arguments {
    fn request(&self, spec: &Spec) -> Request {
        use Question::*;
        let is_plain = self.only.is_empty();
        let asks = |only: Only| is_plain || self.only.contains(&only);
        let mut request = Request::new(&[]);
        if asks(Only::Outputs) {
            request.ask(&[Verdicts], Need::Required, &[]);
            request.ask(ltlskel_ide::coverage(spec), Need::Required, &[]);
        }
        if asks(Only::Conflict) {
            request.ask(&[Conflict], Need::Required, &[]);
        }
        if asks(Only::Future) {
            request.ask(&[Future], Need::Required, &[]);
        }
        // A conflict stands in for a lost game among the diagnostics, but JSON has a field for each.
        let unless = if let Format::Text = self.format { &[Conflict][..] } else { &[] };
        if asks(Only::Realizability) {
            let need = if is_plain { Need::Optional } else { Need::Required };
            request.ask(&[Realizability], need, unless);
            request.ask(&[Fairness], Need::Optional, unless);
        }
        if self.only.contains(&Only::WellSeparation) {
            request.ask(&[WellSeparation], Need::Required, &[]);
        }
        if is_plain {
            request.ask(&[WellSeparation], Need::Optional, unless);
            request.ask(&[Gaps, Redundancy, MissingAssumptions], Need::Optional, &[]);
            request.ask(&[Choices, Unreached], Need::Optional, unless);
        }
        // The warning on an implication reads the own skeletons of its outputs.
        if is_plain && !implication_formulas(spec).is_empty() {
            request.ask(&[Skeletons], Need::Optional, &[]);
            request.skeletons.own = spec.output_ids().collect();
            request.skeletons.only_open = true;
        }
        request
    }

    fn check(&self, path: &Path) -> Result {
        let audience = match self.format {
            Format::Text => Audience::People,
            Format::Json => Audience::Programs,
        };
        let Input { file, source } =
            &Input::new(path, input::bytes(path)?, self.input.options(audience))?;
        let answers = source.spec().map(|spec| self.analyse.run(file, spec, self.request(spec)));
        let (answers, text) = (answers.as_ref(), source.text());
        let view = View::new(source, answers, None);
        let mut diagnostics = ltlskel_ide::diagnostics(&view);
        let repairs = ltlskel_ide::missing_assumptions(&view);
        if let Some(best) = repairs.first() {
            ltlskel_ide::suggest_assumptions(best, &mut diagnostics);
        }
        print(&match self.format {
            Format::Json => {
                check_json::line(file, text, &source.reading().map, answers, &diagnostics, &repairs)
            }
            Format::Text => {
                // An output that follows another is named in that one's warning.
                let is_wanted = |code| self.hints && code != OPEN_OUTPUT;
                diagnostics.retain(|it| it.severity != Severity::Hint || is_wanted(it.code));
                terminal::diagnostics(file, text, &diagnostics, takes_colour(io::stdout()))
                    + &format!("{file}: {}\n", tally(answers, !self.only.is_empty()))
            }
        })?;
        let failing = if self.deny.is_some() { Severity::Warning } else { Severity::Error };
        Ok(if diagnostics.iter().any(|diagnostic| diagnostic.severity <= failing) {
            Outcome::Finding
        } else if answers.is_some_and(|answers| answers.unanswered().is_empty()) {
            Outcome::Fine
        } else {
            Outcome::Unanswered
        })
    }
}

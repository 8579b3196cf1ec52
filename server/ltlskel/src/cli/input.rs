//! From a file name and the options that say how to read it, to a [`Source`].

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ltlskel_hir::{Imports, Options};
use ltlskel_ide::{Source, View};
use ltlskel_model::{OutputId, Spec, Timing};
use ltlskel_render::commands::{self, Missing};
use ltlskel_render::{Answers, Diagnostic, Severity};
use ltlskel_syntax::{Code, Dialect, Syntax, decode};

use super::outcome::{Failure, Outcome, Result, report};
use crate::files;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Whether outputs may depend on the current inputs (mealy) or not; overrides the file
    #[arg(long, value_parser = PossibleValuesParser::new(["mealy", "moore"]).map(timing))]
    timing: Option<Timing>,
    #[command(flatten)]
    syntax: SyntaxArgument,
    /// The inputs of a file that declares no signals; without --outs, the rest are outputs
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    ins: Option<Vec<String>>,
    /// Its outputs; without --ins, the rest are inputs
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    outs: Option<Vec<String>>,
    /// Set a parameter of the spec
    #[arg(long, value_name = "NAME=VALUE", value_parser = parameter)]
    param: Vec<(String, i64)>,
    /// Read a guarantee `A -> G` as the assumption A and the guarantee G
    #[arg(long)]
    split_implication: bool,
}

/// The one option on how to read a spec that `fmt` has a use for too.
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct SyntaxArgument {
    /// Whose precedence and spellings the formulas of an .ltl file have [default: spot]
    #[arg(long, value_parser = PossibleValuesParser::new(Syntax::ALL.map(Syntax::name)).map(syntax))]
    pub(super) syntax: Option<Syntax>,
}

fn timing(name: String) -> Timing {
    if name == Timing::Moore.name() { Timing::Moore } else { Timing::Mealy }
}

fn syntax(name: String) -> Syntax {
    Syntax::from_name(&name).unwrap_or_default()
}

fn parameter(text: &str) -> std::result::Result<(String, i64), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as n=3")?;
    let value = value.trim().parse().or(Err("expected a whole number of at most 64 bits"))?;
    Ok((name.trim().to_owned(), value))
}

/// Who reads a command's output. Programs get TLSF's buses as bits, and people as they are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    People,
    Programs,
}

pub(super) struct Input {
    /// The path as the user gave it.
    pub(super) file: String,
    pub(super) source: Source,
}

fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> Failure {
    |cause| Outcome::Unusable.because(format!("cannot read {}: {cause}", path.display()))
}

/// Runs `command` on each file, and gives the worst outcome.
pub(super) fn for_each(paths: &[PathBuf], command: impl Fn(&Path) -> Result) -> Result {
    // A second reading of standard input would find it empty, and an empty spec passes every check.
    if paths.iter().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(
            Outcome::Unusable.because("`-` is given twice; standard input can be read only once")
        );
    }
    Ok(paths.iter().map(|path| Outcome::of(command(path))).max().unwrap_or(Outcome::Fine))
}

/// `-` is standard input.
pub(super) fn bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = match path == Path::new("-") {
        true => files::read_bytes(io::stdin()),
        false => File::open(path).and_then(files::read_bytes),
    };
    bytes.map_err(unreadable(path))
}

impl Arguments {
    /// Reads a spec for a command that prints a result. Any warning that the spec may not be the
    /// one that was meant goes to standard error.
    pub(super) fn read(&self, path: &Path, audience: Audience) -> Result<Input> {
        let input = Input::new(path, bytes(path)?, self.options(audience))?;
        input.report_doubts();
        Ok(input)
    }

    pub(super) fn options(&self, audience: Audience) -> Options {
        Options {
            ins: self.ins.clone(),
            outs: self.outs.clone(),
            timing: self.timing,
            syntax: self.syntax.syntax,
            params: self.param.clone(),
            split_implication: self.split_implication,
            tlsf_values: audience == Audience::People,
            ..Options::default()
        }
    }
}

impl Input {
    /// `bytes` are what `path` holds.
    pub(super) fn new(path: &Path, bytes: Vec<u8>, mut options: Options) -> Result<Input> {
        let (file, text) = (path.display().to_string(), decode(bytes));
        if path.extension().is_some_and(|extension| extension == "part") {
            let message = format!("{file} only declares signals; name the spec beside it");
            return Err(Outcome::Unusable.because(message));
        }
        let (dialect, part) = (Dialect::detect(path, &text), path.with_extension("part"));
        if path != Path::new("-") && dialect == Dialect::Ltl {
            options.part = files::read_part(&part).map_err(unreadable(&part))?;
        }
        if dialect == Dialect::Spectra {
            // The imports of standard input are found from the working folder.
            let absolute = std::path::absolute(path).map_err(unreadable(path))?;
            options.imports = Imports::load(&absolute, &text, files::read_import);
        }
        let source = Source::new(text, dialect, options);
        match source.reading().problems.iter().find(|it| it.code == Code::InvalidOption) {
            Some(problem) => Err(Outcome::Unusable.because(format!("{file}: {}", problem.message))),
            None => Ok(Input { file, source }),
        }
    }

    /// Writes to standard error any warning that the spec may not be the one that was meant.
    pub(super) fn report_doubts(&self) {
        let doubts = self.source.reading().problems.iter().filter(|it| it.code.doubts_meaning());
        report(&self.file, self.source.text(), &Vec::from_iter(doubts.map(Diagnostic::from)));
    }

    /// Fails with the errors of a text that has no spec.
    pub(super) fn spec(&self) -> Result<&Arc<Spec>> {
        self.source.spec().ok_or_else(|| self.report_errors(None))
    }

    /// The output that `--output` names.
    pub(super) fn output(&self, name: Option<&str>) -> Result<Option<OutputId>> {
        const MAX_LISTED: usize = 12;
        let (spec, Some(name)) = (self.spec()?, name) else { return Ok(None) };
        self.source.reading().map.output_named(name).map(Some).ok_or_else(|| {
            let listed =
                Vec::from_iter(spec.outputs.iter().take(MAX_LISTED).map(|it| &*it.name)).join(", ");
            let more = if spec.outputs.len() > MAX_LISTED { ", …" } else { "" };
            let listed = if listed.is_empty() { "none" } else { &listed };
            Outcome::Unusable
                .because(format!("`{name}` is not an output; the spec has {listed}{more}"))
        })
    }

    /// Writes the `wanted` ones of the diagnostics that `check` would give to standard error.
    pub(super) fn report(&self, answers: Option<&Answers>, wanted: impl Fn(&Diagnostic) -> bool) {
        let mut found = ltlskel_ide::diagnostics(&View::new(&self.source, answers, None));
        found.retain(wanted);
        report(&self.file, self.source.text(), &found);
    }

    pub(super) fn report_errors(&self, answers: Option<&Answers>) -> Failure {
        self.report(answers, |diagnostic| diagnostic.severity == Severity::Error);
        Failure(Outcome::Finding, None)
    }

    /// Says why something is `missing`: the spec is unrealizable, or the budget did not suffice.
    pub(super) fn explain(&self, missing: Missing, answers: &Answers) -> Failure {
        let needs_game =
            matches!(missing, Missing::Implementation | Missing::SkeletonOverImplementations);
        if needs_game && answers.analysis.is_realizable() == Some(false) {
            return self.report_errors(Some(answers));
        }
        Outcome::Unanswered.because(commands::unknown(missing, &self.file, answers))
    }
}

//! `ltlskel skeleton`

use std::path::PathBuf;

use clap::ValueEnum;
use ltlskel_model::{Codes, Need, OutputId, Question, Request, Skeleton};
use ltlskel_render::commands::{self, Missing};
use ltlskel_render::{Machine, MachineKind, Over, Severity, export};

use super::analyse;
use super::input::{self, Audience};
use super::outcome::{Outcome, Result, hoa, print, say};
use super::strict::{self, Strictness};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The spec; `-` is standard input
    file: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print this output's own skeleton, which is often far smaller
    #[arg(long, value_name = "NAME")]
    output: Option<String>,
    /// Which histories are compared
    #[arg(long, value_enum, default_value_t = Histories::Runs)]
    over: Histories,
    /// Fail with a witness if the spec has a conflict or future dependence
    #[arg(long)]
    strict: bool,
    #[arg(long, value_enum, default_value_t = Engine::Direct)]
    engine: Engine,
    /// With --engine learn: count the queries, on standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    input: input::Arguments,
    #[command(flatten)]
    analyse: analyse::Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Engine {
    /// A subset construction
    Direct,
    /// The paper's L* algorithm; it implies --strict
    Learn,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Histories {
    /// All that satisfy the spec
    Runs,
    /// Only those that some implementation can produce
    Implementations,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
    Hoa,
}

impl Arguments {
    fn is_strict(&self) -> bool {
        self.strict || self.engine == Engine::Learn
    }

    fn request(&self, outputs: &[OutputId]) -> Request {
        use Question::*;
        let mut request = Request::new(&[]);
        match (self.over, self.engine) {
            (Histories::Implementations, _) => {
                request.ask(&[Realizability, ImplementationSkeletons], Need::Required, &[]);
            }
            // The queries are counted to the end, also where there is a conflict.
            (_, Engine::Learn) if self.stats => request.ask(&[Learning], Need::Required, &[]),
            (_, Engine::Learn) => request.ask(&[Learning], Need::Required, &[Conflict]),
            (_, Engine::Direct) => request.ask(&[Skeletons], Need::Required, &[Conflict, Future]),
        }
        if self.is_strict() {
            strict::ask(&mut request, outputs, &[]);
        }
        match self.output {
            Some(_) => request.skeletons.own = outputs.to_vec(),
            None => request.skeletons.whole = true,
        }
        request
    }

    fn print(&self, machine: &Machine) -> Result {
        print(&match self.format {
            Format::Text => export::text(machine).text,
            Format::Json => export::json(machine).map_err(|why| Outcome::Unusable.because(why))?,
            Format::Dot => export::dot(machine),
            Format::Svg => export::svg(machine),
            Format::Hoa => hoa(machine, Codes::All),
        })
    }
}

pub(super) fn run(arguments: &Arguments) -> Result {
    if arguments.stats && arguments.engine != Engine::Learn {
        return Err(Outcome::Unusable.because("--stats counts the queries of --engine learn"));
    }
    if arguments.over == Histories::Implementations && arguments.is_strict() {
        let message = "--strict and --engine learn are about the skeleton over runs";
        return Err(Outcome::Unusable.because(message));
    }
    // Whether a TLSF skeleton is strict is always judged on bits, whatever the format.
    let audience = match arguments.format {
        Format::Dot | Format::Svg if !arguments.is_strict() => Audience::People,
        _ => Audience::Programs,
    };
    let input = arguments.input.read(&arguments.file, audience)?;
    let (spec, output) = (input.spec()?, input.output(arguments.output.as_deref())?);
    let (kind, outputs) = match output {
        Some(output) => (MachineKind::Own, vec![output]),
        None => (MachineKind::Whole, spec.output_ids().collect()),
    };
    let answers = arguments.analyse.run(&input.file, spec, arguments.request(&outputs));
    let analysis = &answers.analysis;

    if arguments.over == Histories::Implementations {
        let over = analysis.over_implementations.as_ref();
        let found = over.and_then(|over| Machine::of_kind(spec, over, kind, output));
        let machine =
            found.ok_or_else(|| input.explain(Missing::SkeletonOverImplementations, &answers))?;
        arguments.print(&Machine { over: Over::Implementations, ..machine })?;
        if machine.skeleton.states.is_empty() {
            return Err(Outcome::Finding.because(commands::no_runs(&input.file)));
        }
        return Ok(Outcome::Fine);
    }
    if let Some(queries) = analysis.queries.filter(|_| arguments.stats) {
        say(Severity::Information, &commands::queries(queries));
    }
    if analysis.unsat_core().is_some() {
        if !arguments.is_strict() || analysis.is_conflict_free() == Some(true) {
            arguments.print(&Machine::new(spec, &Skeleton::empty(spec.timing, outputs), kind))?;
        }
        return Err(input.report_errors(Some(&answers)));
    }
    let found = match &analysis.learned {
        Some(skeleton) => Some(Machine::new(spec, skeleton, kind)),
        None => Machine::of_kind(spec, analysis, kind, output),
    };
    let strictness = arguments.is_strict().then(|| Strictness::of(&answers, &outputs));
    match (found.filter(|machine| !machine.skeleton.states.is_empty()), strictness) {
        (_, Some(Strictness::Refuted)) => Err(strict::refuse(&input, &answers, &outputs)),
        (None, _) => Err(input.explain(Missing::Skeleton(outputs.len()), &answers)),
        (_, Some(Strictness::Unknown)) => Err(input.explain(Missing::Strictness, &answers)),
        (Some(machine), _) => arguments.print(&machine),
    }
}

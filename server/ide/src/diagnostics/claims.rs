//! An `assert` that a run breaks, a `possible` that no run satisfies, and one of which that is unknown.

use ltlskel_model::{
    ClaimId, ClaimKind, Evidence, Letter, Play, Question, Signal, Spec, StatementId, Trace, Type,
    Value,
};
use ltlskel_render::trace::play_table;
use ltlskel_render::words::{code, count, headline, whole_list};
use ltlskel_render::{Answers, Diagnostic, Severity};
use rustc_hash::FxHashSet;

use crate::View;

/// The most statements that are marked, of a set that is not yet minimal.
const MAX_SUSPECTS: usize = 8;
/// The most characters of a claim's name that a message quotes.
const MAX_NAME: usize = 60;

pub(super) fn check(view: &View, answers: &Answers) -> Vec<Diagnostic> {
    let diagnostic =
        |id: ClaimId| match (answers.spec.claim(id).kind, answers.analysis.claims.get(&id)) {
            (ClaimKind::Assert, Some(Evidence::Run(run))) => {
                Some(about_run(view, &answers.spec, id, run))
            }
            (ClaimKind::Possible, Some(Evidence::NoRun { statements, minimal })) => {
                Some(impossible(view, id, statements, *minimal))
            }
            (_, Some(_)) => None,
            (_, None) => unknown(view, answers, id),
        };
    answers.spec.claim_ids().filter_map(diagnostic).collect()
}

/// The claim by its name, or else by its keyword.
fn subject(view: &View, id: ClaimId, kind: ClaimKind) -> String {
    match &view.map().claims[id.index()].name {
        Some(name) if name.chars().count() <= MAX_NAME => code(name),
        _ => format!("this {}", code(kind.keyword())),
    }
}

/// What `run` shows of a claim. It is a diagnostic for an `assert`, and only the stepper's words for a
/// `possible`.
pub(crate) fn about_run(view: &View, spec: &Spec, id: ClaimId, run: &Trace<Letter>) -> Diagnostic {
    let kind = spec.claim(id).kind;
    let verb = if kind == ClaimKind::Assert { "breaks" } else { "satisfies" };
    let when =
        if run.is_finite() { format!(" at step {}", run.steps.len() - 1) } else { String::new() };
    let message = format!("a run {verb} {}{when}", subject(view, id, kind));
    let range = view.map().claims[id.index()].range;
    let table = play_table(spec, &play(spec, id, run), &signals_of(spec, id));
    let notes = Vec::from_iter(table.map(|table| format!("the run:\n{table}")));
    Diagnostic { notes, ..Diagnostic::new("failed-assertion", Severity::Error, range, message) }
}

pub(crate) fn signals_of(spec: &Spec, id: ClaimId) -> Vec<Signal> {
    let formula = &spec.claim(id).formula;
    formula.formulas.signals(formula.root)
}

/// `run` with the signals that matter: those of the claim, the inputs that leave their least value, and
/// the outputs that share a statement with one of the claim's, but for Booleans that stay false.
pub(crate) fn play(spec: &Spec, id: ClaimId, run: &Trace<Letter>) -> Play {
    let own = signals_of(spec, id);
    let read = spec.statements.iter().map(|it| spec.formulas.signals(it.formula));
    let neighbours = read.filter(|signals| signals.iter().any(|it| own.contains(it)));
    let neighbours: FxHashSet<Signal> = neighbours.flatten().collect();
    let matters = |&signal: &Signal| {
        let is_set = run.iter().any(|letter| letter.value(signal) != Value(0));
        match signal {
            _ if own.contains(&signal) => true,
            Signal::Input(_) => is_set,
            Signal::Output(output) => {
                neighbours.contains(&signal) && (is_set || spec.output(output).ty != Type::Boolean)
            }
        }
    };
    Play {
        signals: spec.signals().filter(matters).collect(),
        trace: run.clone(),
        is_cornered: false,
    }
}

fn impossible(view: &View, id: ClaimId, statements: &[StatementId], minimal: bool) -> Diagnostic {
    let (subject, written) = (subject(view, id, ClaimKind::Possible), view.as_written(statements));
    let start = format!("no run satisfies {subject}");
    let message = match (written.len(), minimal) {
        (0, _) => format!("{start}: it contradicts itself"),
        (_, false) => start,
        (number, true) => {
            let ending = if number == 1 { "rules it out" } else { "rule it out together" };
            let names = whole_list(written.iter().map(|&it| view.statement_name(it)).collect());
            headline(
                [names, count(number, "statement")].map(|who| format!("{start}: {who} {ending}")),
            )
        }
    };
    let (remark, marked) = match (written.len(), minimal) {
        (1, true) => ("rules it out", 1),
        (all, true) => ("part of the reason", all),
        (all, false) => ("may be part of the reason", if all <= MAX_SUSPECTS { all } else { 0 }),
    };
    let related =
        written[..marked].iter().map(|&it| (view.map().statement(it).range, remark.into()));
    let range = view.map().claims[id.index()].range;
    let error = Diagnostic {
        related: related.collect(),
        ..Diagnostic::new("impossible", Severity::Error, range, message)
    };
    if minimal || written.is_empty() || view.is_analysing() {
        return error;
    }
    error.note("the budget ran out before a minimal set of statements was found")
}

fn unknown(view: &View, answers: &Answers, id: ClaimId) -> Option<Diagnostic> {
    let is_missed = answers.request.asks(Question::Claims) && !answers.is_running();
    let shortfall = answers.shortfall(Question::Claims).filter(|_| is_missed)?;
    let subject = subject(view, id, answers.spec.claim(id).kind);
    let message = format!("it is unknown whether {subject} holds: {shortfall}");
    let range = view.map().claims[id.index()].range;
    Some(Diagnostic::new("unanswered", Severity::Information, range, message))
}

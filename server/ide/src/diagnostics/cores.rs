//! Statements that cannot be kept together: on any inputs, on some, or against some environment.

use ltlskel_model::{Realizability, Role, Spec, StatementId, Timing, UnrealizableCore};
use ltlskel_render::trace::{narrate, sentence, step};
use ltlskel_render::words::list;
use ltlskel_render::{Answers, Diagnostic, Severity};

use crate::View;

pub const BREAKS_ASSUMPTIONS: &str = "breaks-assumptions";

pub(super) fn unsatisfiable(view: &View, answers: &Answers) -> Option<Diagnostic> {
    let (spec, core) = (&answers.spec, answers.analysis.unsat_core()?);
    let statements = &view.as_written(&core.statements);
    let are_assumed = !statements.is_empty()
        && core
            .statements
            .iter()
            .all(|id| spec.statement(*id).is_assumption() || spec.background.contains(id));
    let (code, subject) = match are_assumed {
        true => ("unsatisfiable-assumptions", "the assumptions are"),
        false => ("unsatisfiable", "the spec is"),
    };
    let message =
        format!("{subject} unsatisfiable: {}", cannot_hold(view, statements, "can never hold"));
    let mut error = clash(view, code, message, statements, core.minimal);
    if are_assumed {
        error.notes.insert(0, consequence(spec, &core.statements).into());
    }
    Some(error)
}

/// Acacia units and TLSF's `PRESET` have guarantees that rely on only some of the assumptions.
fn consequence(spec: &Spec, assumptions: &[StatementId]) -> &'static str {
    let is_void = Vec::from_iter(spec.scopes.iter().map(|scope| {
        assumptions.iter().all(|id| scope.contains(id) || spec.background.contains(id))
    }));
    let all_void = spec.statements.iter().all(|statement| match statement.role {
        Role::Assumption => true,
        Role::Guarantee { scope, .. } => is_void[scope.index()],
    });
    match all_void {
        true => "no environment meets them, so the guarantees demand nothing",
        false => "no environment meets them, but not every guarantee relies on all of them",
    }
}

pub(super) fn conflict(
    view: &View,
    Answers { spec, analysis, .. }: &Answers,
) -> Option<Diagnostic> {
    // An unsatisfiable spec has its own error, which says more.
    let conflict = analysis.conflict().filter(|_| analysis.unsat_core().is_none())?;
    let inputs = sentence(&conflict.inputs, |it| step::cube(spec, it));
    let lead = match conflict.inputs.is_finite() {
        _ if conflict.inputs.iter().all(Vec::is_empty) => "whatever the inputs".into(),
        true => format!("after {inputs}"),
        false => format!("with {inputs}"),
    };
    let statements = &view.as_written(&conflict.statements);
    let message = format!("{lead}, {}", cannot_hold(view, statements, "cannot hold"));
    let mut error = clash(view, "conflict", message, statements, conflict.minimal);
    let who = if spec.has_assumptions() { "the assumptions allow" } else { "nothing rules out" };
    error.notes.insert(0, format!("{who} such inputs, so the spec has no implementation"));
    Some(error.help("weaken a guarantee, or add an assumption that excludes these inputs"))
}

pub(super) fn realizability(view: &View, answers: &Answers) -> Option<Diagnostic> {
    match answers.analysis.realizability.as_ref()? {
        Realizability::Unrealizable(_) if answers.has_simpler_error() => None,
        Realizability::Unrealizable(core) => Some(unrealizable(view, &answers.spec, core)),
        Realizability::Realizable { is_fair: Some(false) } => {
            Some(breaks_assumptions(view, &answers.spec))
        }
        Realizability::Realizable { .. } => None,
    }
}

fn unrealizable(view: &View, spec: &Spec, core: &UnrealizableCore) -> Diagnostic {
    let UnrealizableCore { statements, minimal, play, under_mealy } = core;
    let statements = &view.as_written(statements);
    let names = list(statements.iter().map(|&id| view.statement_name(id)));
    let quantity = match statements.len() {
        1 => "",
        2 => "both ",
        _ => "all of ",
    };
    let message = format!("the spec is unrealizable: no implementation keeps {quantity}{names}");
    let remark = if *minimal { "part of the core" } else { "may be part of the core" };
    let mut error = on_statements(view, "unrealizable", message, statements, remark);
    error.notes.extend(play.iter().flat_map(|play| narrate(spec, play, statements.len())));
    if !minimal && statements.len() > 1 {
        error = error.note("this core is not known to be minimal: fewer may be enough");
    }
    if spec.timing == Timing::Moore && *under_mealy == Some(true) {
        error = error.note(
            "it would be realizable under `timing mealy`, where outputs see the current inputs",
        );
    }
    error.help("weaken a guarantee, or add an assumption that excludes such play")
}

fn breaks_assumptions(view: &View, spec: &Spec) -> Diagnostic {
    let suspects: Vec<StatementId> = spec.assumptions_about_outputs().collect();
    let message = "the spec is realizable only by making the environment break its assumptions";
    let remark = "this assumption also reads outputs";
    let error = on_statements(view, BREAKS_ASSUMPTIONS, message.into(), &suspects, remark);
    Diagnostic { severity: Severity::Warning, ..error }
        .note(
            "on some inputs, every implementation sets its outputs so that the assumptions can no \
             longer hold, and then owes nothing",
        )
        .help("an assumption that reads outputs must leave the environment a way to keep it")
}

/// `` `a` and `b` cannot both hold ``. `alone` is the verb for a single statement.
fn cannot_hold(view: &View, statements: &[StatementId], alone: &str) -> String {
    let verb = match statements.len() {
        1 => alone,
        2 => "cannot both hold",
        _ => "cannot all hold",
    };
    format!("{} {verb}", list(statements.iter().map(|&id| view.statement_name(id))))
}

fn clash(
    view: &View,
    code: &'static str,
    message: String,
    statements: &[StatementId],
    minimal: bool,
) -> Diagnostic {
    let remark = if minimal { "part of the clash" } else { "may be part of the clash" };
    let error = on_statements(view, code, message, statements, remark);
    if minimal || statements.len() <= 1 {
        return error;
    }
    error.note("fewer of these statements may be enough for the clash")
}

/// An error on the last of `statements`, which is the likeliest to have just been written.
fn on_statements(
    view: &View,
    code: &'static str,
    message: String,
    statements: &[StatementId],
    remark: &str,
) -> Diagnostic {
    let mut ranges: Vec<_> = statements.iter().map(|&id| view.map().statement(id).range).collect();
    let range = ranges.pop().unwrap_or(view.anchor());
    let related = ranges.into_iter().map(|range| (range, remark.into())).collect();
    Diagnostic { related, ..Diagnostic::new(code, Severity::Error, range, message) }
}

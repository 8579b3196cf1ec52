//! Statements that cannot be kept together: on any inputs, on some, or against some environment.
//!
//! Each error leads with the most exact thing that is known: the `clash` at one step, else the one
//! `goal` that is never reached, else the names of the `statements`. `separation` tells of assumptions
//! that the system can break.

mod clash;
mod goal;
mod separation;
mod statements;

use ltlskel_model::{
    Conflict, Realizability, Role, Signal, Spec, StatementId, Timing, UnrealizableCore,
};
use ltlskel_render::trace::{clash_table, inputs_table, play_table};
use ltlskel_render::{Answers, Diagnostic, Severity};

use self::goal::Goal;
pub(crate) use self::separation::not_well_separated;
use self::statements::{Core, Phrase};
use super::distortion;
use crate::View;

pub const BREAKS_ASSUMPTIONS: &str = "breaks-assumptions";

const FEWER: &str = "fewer of these statements may be enough for the clash";

pub(crate) fn unsatisfiable(view: &View, answers: &Answers) -> Option<Diagnostic> {
    let (spec, found) = (&answers.spec, answers.analysis.unsat_core()?);
    let are_assumed = are_assumed(spec, &found.statements);
    let (code, subject) = match are_assumed {
        true => ("unsatisfiable-assumptions", "the assumptions are"),
        false => ("unsatisfiable", "the spec is"),
    };
    let core = Core::new(view, spec, code, &found.statements, found.minimal);
    let verdict = format!("{subject} unsatisfiable");
    let mut error = if let Some(clash) =
        found.clash.as_deref().filter(|it| clash::is_informative(it))
    {
        let (error, is_all_in_headline) = clash::diagnostic(&core, clash);
        let caption = if clash.is_forced { "every run would come to this" } else { "for example" };
        let table = clash_table(spec, clash).filter(|_| !is_all_in_headline);
        with_table(error, caption, table).note(format!("so {verdict}"))
    } else if let Some(goal) = Goal::of(&core).filter(|goal| !goal.others.is_empty()) {
        let obstacle = |others: Phrase| goal.ruled_out(&others, "");
        goal.diagnostic(&core, obstacle).note(format!("so {verdict}"))
    } else {
        core.diagnostic(|all| format!("{verdict}: {}", all.cannot_hold("can never hold")))
    };
    error.notes.extend(are_assumed.then(|| consequence(spec, &found.statements).into()));
    error.notes.extend(core.may_shrink().then(|| FEWER.into()));
    Some(error)
}

/// Whether there are `statements`, and each is an assumption or only serves one.
fn are_assumed(spec: &Spec, statements: &[StatementId]) -> bool {
    let is_assumed =
        |id: &StatementId| spec.statement(*id).is_assumption() || spec.background.contains(id);
    !statements.is_empty() && statements.iter().all(is_assumed)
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

pub(crate) fn conflicts(view: &View, answers: &Answers) -> Vec<Diagnostic> {
    // An unsatisfiable spec has its own error, which says more.
    if answers.analysis.unsat_core().is_some() {
        return Vec::new();
    }
    let (mut errors, mut held_back) = (Vec::new(), distortion::HeldBack::new(answers));
    for found in answers.analysis.all_conflicts() {
        let mut error = conflict(view, &answers.spec, found);
        error.notes.extend(held_back.note(found));
        errors.push(error);
    }
    errors
}

fn conflict(view: &View, spec: &Spec, found: &Conflict) -> Diagnostic {
    let core = Core::new(view, spec, "conflict", &found.statements, found.minimal);
    let who = if spec.has_assumptions() { "the assumptions allow" } else { "nothing rules out" };
    let mut cause = format!("{who} such inputs");
    let mut error = if let Some(clash) =
        found.clash.as_deref().filter(|it| clash::is_informative(it))
    {
        if !clash.is_forced {
            let allowed = if spec.has_assumptions() { " that the assumptions allow" } else { "" };
            cause = format!("on some inputs{allowed}, every choice of outputs fails");
        }
        let (error, is_all_in_headline) = clash::diagnostic(&core, clash);
        let caption = if clash.is_forced { "this leads there" } else { "for example" };
        with_table(error, caption, clash_table(spec, clash).filter(|_| !is_all_in_headline))
    } else {
        let are_any = found.inputs.iter().all(Vec::is_empty);
        let on = if are_any { "whatever the inputs" } else { "on some inputs" };
        let error = match Goal::of(&core) {
            Some(goal) => goal.diagnostic(&core, |others| match others.count {
                _ if goal.is_up_to_environment(&core) => {
                    "but the environment need never give it".into()
                }
                0 => "which some inputs rule out".into(),
                _ => goal.ruled_out(&others, on),
            }),
            None => core.diagnostic(|all| format!("{} {on}", all.cannot_hold("cannot hold"))),
        };
        with_table(error, "for example", inputs_table(spec, &found.inputs, &core.signals()))
    };
    error.notes.push(format!("{cause}, so the spec has no implementation"));
    error.notes.extend(core.may_shrink().then(|| FEWER.into()));
    error.help("weaken a guarantee, or add an assumption that excludes these inputs")
}

pub(crate) fn realizability(view: &View, answers: &Answers) -> Option<Diagnostic> {
    match answers.analysis.realizability.as_ref()? {
        Realizability::Unrealizable(_) if answers.has_simpler_error() => None,
        Realizability::Unrealizable(core) => Some(unrealizable(view, &answers.spec, core)),
        Realizability::Realizable { is_fair: Some(false) } => {
            Some(breaks_assumptions(view, &answers.spec))
        }
        Realizability::Realizable { .. } => None,
    }
}

fn unrealizable(view: &View, spec: &Spec, found: &UnrealizableCore) -> Diagnostic {
    const WINS: &str = "the environment wins whatever the system does, for example";
    let core = Core::new(view, spec, "unrealizable", &found.statements, found.minimal);
    let mut error = if let Some(clash) =
        found.clash.as_deref().filter(|it| clash::is_informative(it))
    {
        with_table(clash::diagnostic(&core, clash).0, WINS, clash_table(spec, clash))
    } else {
        let goal = Goal::of(&core);
        let error = match &goal {
            Some(goal) => goal.diagnostic(&core, |others| match others.count {
                0 => "but the environment can prevent that".into(),
                _ => format!("but the environment can prevent that, given {}", others.words),
            }),
            None => core.diagnostic(|all| format!("no implementation keeps {}", all.together())),
        };
        let foremost: Vec<Signal> =
            goal.map(|it| spec.formulas.signals(it.formula)).unwrap_or_default();
        let table = found.play.as_ref().and_then(|play| play_table(spec, play, &foremost));
        let ending =
            found.play.as_ref().filter(|it| table.is_some() && it.trace.is_finite()).map(|play| {
                let when =
                    if play.is_cornered { "whatever the system answers" } else { "from there" };
                let unless =
                    if spec.has_assumptions() { " while the assumptions hold" } else { "" };
                let them = if core.written.len() == 1 { "the guarantee" } else { "the guarantees" };
                format!("{when}, {them} cannot be kept{unless}")
            });
        let mut error = with_table(error, WINS, table);
        error.notes.extend(ending);
        error
    };
    if core.may_shrink() {
        error = error.note("this core is not known to be minimal: fewer may be enough");
    }
    if spec.timing == Timing::Moore && found.under_mealy == Some(true) {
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
    let core = Core::new(view, spec, BREAKS_ASSUMPTIONS, &suspects, true);
    Diagnostic { severity: Severity::Warning, ..core.on_last(message.into(), remark) }
        .note(
            "on some inputs, every implementation sets its outputs so that the assumptions can no \
             longer hold, and then owes nothing",
        )
        .help("an assumption that reads outputs must leave the environment a way to keep it")
}

fn with_table(mut error: Diagnostic, caption: &str, table: Option<String>) -> Diagnostic {
    error.notes.extend(table.map(|table| format!("{caption}:\n{table}")));
    error
}

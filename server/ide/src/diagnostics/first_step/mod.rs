//! A rule without its `G`, which applies at step 0 alone.

mod fixes;
mod shape;
mod suspects;

use std::collections::BTreeSet;

use ltlskel_model::{Node, OutputId, Signal, Slip, Spec, UnaryOp};
use ltlskel_render::words::code;
use ltlskel_render::{Diagnostic, Severity};
use ltlskel_syntax::{Code, Dialect, TextRange};

use self::fixes::{always, fixes};
use self::shape::{Shape, is_historically};
use self::suspects::Suspect;
use super::acceptance;
use super::redundancy::REDUNDANT_GUARANTEE;
use crate::View;

pub(super) const FIRST_STEP_ONLY: &str = "first-step-only";
/// Words that tell the messages on Spectra's initial constraints from others with their code.
const ABOUT_INITIAL: [&str; 2] = ["about the first step only", "an initial assumption"];

/// The signals that an `allow initial` has a reason to name.
pub(super) fn signals(view: &View) -> BTreeSet<Signal> {
    suspects::find(view).into_iter().flat_map(|suspect| suspect.signals).collect()
}

/// The outputs whose own warnings give way to this one.
pub(super) fn explained(view: &View) -> BTreeSet<OutputId> {
    let Some(spec) = view.source.spec() else { return BTreeSet::new() };
    unaccepted(view, spec).iter().flat_map(|suspect| left_open(view, spec, suspect)).collect()
}

/// Where a range is `asked` for, only those that touch it, but with their fixes.
pub(super) fn check(view: &View, asked: Option<TextRange>) -> Vec<Diagnostic> {
    let Some(spec) = view.source.spec() else { return Vec::new() };
    let mut found = Vec::new();
    for suspect in unaccepted(view, spec) {
        let mut diagnostic = diagnostic(view, spec, &suspect);
        match asked {
            Some(asked) if asked.intersect(diagnostic.range).is_none() => continue,
            Some(_) => diagnostic.fixes = fixes(view, spec, &suspect),
            None => {}
        }
        found.push(diagnostic);
    }
    found
}

/// Takes out what only follows from a missing `G` that `all` reports: that the statement adds nothing,
/// or that Spectra does not allow it as an initial constraint.
pub(super) fn drop_symptoms(all: &mut Vec<Diagnostic>) {
    let rules = all.iter().filter(|it| it.code == FIRST_STEP_ONLY).map(|it| it.range);
    let rules = Vec::from_iter(rules);
    all.retain(|it| match it.code {
        REDUNDANT_GUARANTEE => !rules.iter().any(|&rule| it.range.contains_range(rule)),
        code if code == Code::NonstandardSpectra.name() => {
            let is_symptom = ABOUT_INITIAL.iter().any(|words| it.message.contains(words));
            !is_symptom || !rules.iter().any(|rule| rule.contains_range(it.range))
        }
        _ => true,
    });
}

fn unaccepted(view: &View, spec: &Spec) -> Vec<Suspect> {
    let mut suspects = suspects::find(view);
    suspects.retain(|it| !acceptance::covers(spec, Slip::Initial, &it.signals));
    suspects
}

/// The open outputs that a guarantee reads, and those tied to them that are open only after step 0.
/// Their ids are those of the view's answers.
fn left_open(view: &View, spec: &Spec, suspect: &Suspect) -> Vec<OutputId> {
    let is_guarantee = !spec.statement(suspect.statement).is_assumption();
    let Some(answers) = view.answers().filter(|_| is_guarantee && suspect.explains_gaps) else {
        return Vec::new();
    };
    let read = suspect.signals.iter().filter_map(|&it| view.output(&spec.variable(it).name));
    let read = BTreeSet::from_iter(read);
    let mut outputs = Vec::new();
    for (output, witness) in answers.unaccepted_outputs() {
        let is_tied = witness.step() > 0 && witness.outputs.iter().any(|it| read.contains(it));
        let follows = answers.analysis.advice.of(output).follows.iter().any(|it| read.contains(it));
        if read.contains(&output) || is_tied || follows {
            outputs.push(output);
        }
    }
    outputs
}

fn diagnostic(view: &View, spec: &Spec, suspect: &Suspect) -> Diagnostic {
    let (source, dialect) = (view.map().statement(suspect.statement), view.source.dialect());
    let places = suspect.places(view, spec).unwrap_or_else(|| vec![source.formula]);
    let subject = match (&source.name, suspect.is_whole(spec)) {
        (Some(name), true) => code(name),
        (Some(name), false) => format!("this part of {}", code(name)),
        (None, _) if spec.statement(suspect.statement).is_assumption() => "this assumption".into(),
        (None, _) => "this rule".into(),
    };
    let always = always(dialect);
    // `G` binds more tightly than the binary operators, but Spectra's keyword is for the whole statement.
    let addition = match dialect {
        Dialect::Spectra => format!("`{always}` before it"),
        Dialect::Ltl | Dialect::Tlsf => format!("`{always}(…)` around it"),
    };
    let (reason, remedy) = match is_historically(spec, suspect.parts[0]) {
        true => {
            ("`H` looks back from there, not ahead".into(), format!("`{always}` in place of `H`"))
        }
        false if suspect.shape == Shape::LookBack => {
            (format!("it has no `{always}`, and that step has no past"), addition)
        }
        false => (format!("it has no `{always}`"), addition),
    };
    let is_delayed = matches!(spec.formulas.node(suspect.parts[0]), Node::Unary(UnaryOp::Next, _));
    let (when, meant) = match is_delayed {
        true => ("only once", "once"),
        false => ("at step 0 only", "step 0 alone"),
    };
    let message = format!("{subject} applies {when}: {reason}");
    let mut diagnostic = Diagnostic::new(FIRST_STEP_ONLY, Severity::Warning, places[0], message);
    diagnostic.related = places[1..].iter().map(|&it| (it, "so does this".into())).collect();
    let open = left_open(view, spec, suspect);
    if let Some(answers) = view.answers().filter(|_| !open.is_empty()) {
        let verb = if open.len() == 1 { "is" } else { "are" };
        diagnostic.notes.push(format!("that may be why {} {verb} open", answers.names(&open)));
    }
    let accepted = match (dialect, suspect.signals.last()) {
        (Dialect::Spectra, _) | (_, None) => code("ini"),
        (_, Some(&signal)) => acceptance::written(view, spec, Slip::Initial, signal),
    };
    diagnostic
        .help(format!("for every step, write {remedy}; if {meant} is meant, write {accepted}"))
}

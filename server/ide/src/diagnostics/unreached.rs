//! Values and triggers that no implementation reaches, and values that no run takes.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_hir::SignalSource;
use ltlskel_model::{
    Avoidance, Avoided, OutputId, Signal, Slip, Spec, StatementId, Type, Unreached, Value, ValueSet,
};
use ltlskel_render::words::{code, whole_list};
use ltlskel_render::{Answers, Diagnostic, Severity, values};
use ltlskel_syntax::TextRange;

use super::acceptance;
use crate::View;

pub(super) const CONSTANT_OUTPUT: &str = "constant-output";
pub(super) const UNUSED_VALUE: &str = "unused-value";
/// A cause that is not minimal can hold every guarantee.
const MAX_RELATED: usize = 12;
/// The elements of an array share one declaration, and a menu cannot hold the fixes of them all.
const MAX_WITH_FIXES: usize = 8;
/// A note names up to so many statements, and quotes one of up to so many characters.
const MAX_STATEMENTS: usize = 5;
const MAX_QUOTED: usize = 30;
/// A sentence names up to so many values, or intervals of them.
const MAX_NAMED: usize = 3;

/// Where a range is `asked` for, only those that touch it, but with their fixes.
pub(super) fn check(view: &View, asked: Option<TextRange>) -> Vec<Diagnostic> {
    let Some(answers) = view.current() else { return Vec::new() };
    let (spec, Some(unreached)) = (&*answers.spec, answer(answers)) else { return Vec::new() };
    let mut found = Vec::new();
    // Where a contract is one formula `A -> G`, runs that break `A` allow anything. That has its
    // own message.
    let implications = &view.source.reading().implications;
    let is_about_contract = |avoidance: &Avoidance| {
        implications.iter().any(|it| avoidance.statements.contains(&it.statement))
    };
    for avoidance in unreached.avoidances.iter().flatten().filter(|it| !is_about_contract(it)) {
        found.push((constant_output(view, spec, avoidance), signals_of(spec, &avoidance.direct)));
    }
    for (output, values) in &unreached.unused {
        // A TLSF bus also has the codes that its enumeration has no name for, and should not take them.
        let SignalSource { ty, codes, .. } = &view.map().outputs[output.index()];
        let is_named = |value: &Value| codes.get(value.0 as usize) != Some(&ty.name_of(*value));
        let values = &ValueSet::new(values.values().filter(is_named).map(|it| (it, it)), ty.last());
        if values.is_empty() {
            continue;
        }
        found.push((unused_value(view, spec, *output, values), vec![Signal::Output(*output)]));
    }
    let mut diagnostics = Vec::new();
    for (mut diagnostic, signals) in found {
        let is_asked = asked.is_none_or(|asked| asked.intersect(diagnostic.range).is_some());
        if !is_asked || acceptance::covers(spec, Slip::Constant, &signals) {
            continue;
        }
        if let Some(&signal) = signals.first() {
            let allow = acceptance::written(view, spec, Slip::Constant, signal);
            diagnostic.help = Some(format!("if that is intended, write {allow}"));
            if asked.is_some() && diagnostics.len() < MAX_WITH_FIXES {
                let title = "Accept that this never happens";
                diagnostic.fixes.extend(acceptance::fix(view, title, Slip::Constant, signal));
            }
        }
        diagnostics.push(diagnostic);
    }
    diagnostics
}

/// The signals that an `allow constant` has a reason to name; `None` where that is unknown.
pub(super) fn signals(answers: &Answers) -> Option<BTreeSet<Signal>> {
    let Unreached { unused, avoidances } = answer(answers)?;
    let mut signals = BTreeSet::from_iter(unused.iter().map(|it| Signal::Output(it.0)));
    for Avoidance { direct, indirect, .. } in avoidances.as_ref()? {
        signals.extend([direct, indirect].into_iter().flat_map(|it| signals_of(&answers.spec, it)));
    }
    Some(signals)
}

/// A spec with no implementation has a worse fault, which also takes runs away.
fn answer(answers: &Answers) -> Option<&Unreached> {
    answers.analysis.unreached.as_ref().filter(|_| answers.analysis.is_realizable() != Some(false))
}

/// The outputs whose values these are, and the signals that these triggers read. Outputs come first.
fn signals_of(spec: &Spec, avoided: &[Avoided]) -> Vec<Signal> {
    let mut signals = Vec::new();
    for it in avoided {
        match it {
            Avoided::Values(output, _) => signals.push(Signal::Output(*output)),
            Avoided::Trigger(trigger) => {
                signals.extend(trigger.premises.iter().flat_map(|&it| spec.formulas.signals(it)));
            }
        }
    }
    signals.sort_by_key(|signal| matches!(signal, Signal::Input(_)));
    signals
}

fn constant_output(view: &View, spec: &Spec, avoidance: &Avoidance) -> Diagnostic {
    let Avoidance { statements, minimal, direct, indirect } = avoidance;
    let (range, deed) = match &direct[0] {
        Avoided::Values(output, values) => {
            (view.map().outputs[output.index()].anchor(), sets(spec, *output, values))
        }
        Avoided::Trigger(trigger) => {
            let source = view.map().statement(trigger.statement);
            let places =
                trigger.premises.iter().map(|&it| view.map().place_in(trigger.statement, it));
            let place = places.flatten().reduce(TextRange::cover).unwrap_or(source.formula);
            (place, format!("triggers {}", source.name.as_deref().map_or("this rule".into(), code)))
        }
    };
    let message = format!("no implementation ever {deed}");
    let mut diagnostic = Diagnostic::new(CONSTANT_OUTPUT, Severity::Warning, range, message);

    let blamed = view.as_written(statements);
    let broken = match (blamed.len(), names(view, &blamed)) {
        (1, Some(name)) => name,
        (2.., Some(names)) if *minimal => format!("one of {names}"),
        (count @ 2.., None) if *minimal => format!("one of {count} guarantees"),
        _ => "a guarantee".into(),
    };
    diagnostic.notes.push(format!(
        "runs allow it, but the environment could then force the system to break {broken}"
    ));
    let remark = match (minimal, blamed.len()) {
        (_, 1) => "the cause",
        (true, _) => "part of the cause",
        (false, _) => "may be part of the cause",
    };
    if blamed.len() <= MAX_RELATED || *minimal {
        let related = blamed.iter().map(|&id| (view.map().statement(id).range, remark.into()));
        diagnostic.related = related.collect();
    }
    diagnostic.notes.extend(others(view, spec, direct[1..].iter().chain(indirect)));
    diagnostic
}

/// The note on what else is avoided for the same cause.
fn others<'a>(
    view: &View,
    spec: &Spec,
    avoided: impl Iterator<Item = &'a Avoided>,
) -> Option<String> {
    let (mut deeds, mut triggered) = (Vec::new(), Vec::new());
    for it in avoided {
        match it {
            Avoided::Values(output, values) => deeds.push(sets(spec, *output, values)),
            Avoided::Trigger(trigger) => triggered.push(trigger.statement),
        }
    }
    if deeds.len() > MAX_NAMED + 1 {
        let more = deeds.split_off(MAX_NAMED).len();
        deeds.push(format!("gives {more} more outputs some of their values"));
    }
    // A statement can hold several rules, of which only some are never triggered.
    let is_one_rule = |&id: &StatementId| {
        let rules = spec.formulas.rules(spec.statement(id).formula);
        rules.iter().map(|rule| &rule.premises).all_equal()
    };
    let statements = view.as_written(&triggered);
    match (triggered.len(), names(view, &statements)) {
        (0, _) => {}
        (_, Some(names)) if statements.iter().all(is_one_rule) => {
            deeds.push(format!("triggers {names}"));
        }
        (_, Some(names)) => deeds.push(format!("triggers some rules of {names}")),
        (rules, None) => deeds.push(format!("triggers {rules} of the rules")),
    }
    (!deeds.is_empty()).then(|| format!("so none ever {}", deeds.join(", or ")))
}

/// `None` where the statements are too many, or one has neither a name nor a short text.
fn names(view: &View, statements: &[StatementId]) -> Option<String> {
    let name = |&id: &StatementId| {
        let source = view.map().statement(id);
        let written = &view.source.text()[source.formula];
        let short = (written.chars().count() <= MAX_QUOTED).then_some(written);
        source.name.as_deref().or(short).map(code)
    };
    let names = statements.iter().map(name).collect::<Option<Vec<_>>>()?;
    (names.len() <= MAX_STATEMENTS).then(|| whole_list(names))
}

fn unused_value(view: &View, spec: &Spec, output: OutputId, values: &ValueSet) -> Diagnostic {
    let message = format!("no run ever {}", sets(spec, output, values));
    let range = view.map().outputs[output.index()].anchor();
    Diagnostic::new(UNUSED_VALUE, Severity::Information, range, message)
}

/// ``makes `g` true``, or ``sets `mode` to `idle` or `busy` ``.
fn sets(spec: &Spec, output: OutputId, values: &ValueSet) -> String {
    let variable = spec.output(output);
    let (name, ty) = (code(&variable.spoken()), &variable.ty);
    let first = values::in_words(ty, values.least().unwrap_or_default());
    match ty {
        Type::Boolean => format!("makes {name} {first}"),
        Type::Range { .. } if values.intervals().len() <= MAX_NAMED => {
            format!("sets {name} to {}", values::alternatives(ty, values))
        }
        _ if values.len() <= MAX_NAMED as u64 => {
            format!("sets {name} to {}", values::alternatives(ty, values))
        }
        _ => format!("sets {name} to {first}, or to {} of its other values", values.len() - 1),
    }
}

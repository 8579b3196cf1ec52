//! Values and triggers that no implementation reaches, and values that no run takes.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_hir::SignalSource;
use ltlskel_model::{
    Avoidance, Avoided, OutputId, Question, Signal, Slip, Spec, StatementId, Type, Unreached,
    Value, ValueSet,
};
use ltlskel_render::words::{code, whole_list};
use ltlskel_render::{Answers, Diagnostic, Severity, values};
use ltlskel_syntax::TextRange;

use super::acceptance;
use super::open_output::MAX_WITH_FIXES;
use crate::View;

pub(super) const CONSTANT_OUTPUT: &str = "constant-output";
pub(super) const UNUSED_VALUE: &str = "unused-value";
/// A cause that is not minimal can hold every guarantee.
const MAX_RELATED: usize = 12;
/// A note names up to so many statements.
const MAX_STATEMENTS: usize = 5;
/// A sentence names up to so many values, or intervals of them.
const MAX_NAMED: usize = 3;

/// Where a range is `asked` for, only those that touch it, but with their fixes.
pub(super) fn check(view: &View, asked: Option<TextRange>) -> Vec<Diagnostic> {
    let Some(answers) = view.current() else { return Vec::new() };
    let (spec, Some(unreached)) = (&*answers.spec, answer(answers)) else { return Vec::new() };
    let mut found = Vec::new();
    for group in grouped(to_warn_of(view, answers, unreached)) {
        found.push((constant_output(view, spec, &group), signals_of(spec, &group[0].root)));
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

/// The avoidances that the text does not accept. To accept a root is to accept its consequences.
fn to_warn_of<'a>(view: &View, answers: &Answers, unreached: &'a Unreached) -> Vec<&'a Avoidance> {
    let spec = &answers.spec;
    // Where a contract is one formula `A -> G`, runs that break `A` allow anything. That has its
    // own message.
    let implications = &view.source.reading().implications;
    let is_about_contract = |avoidance: &Avoidance| {
        implications.iter().any(|it| avoidance.statements.contains(&it.statement))
    };
    // What has no cause yet may turn out to follow from something accepted.
    let waits_for_causes = answers.is_running()
        && !answers.analysis.is_answered(Question::Unreached)
        && spec.acceptances.iter().any(|it| it.slip == Slip::Constant);
    let known = unreached.avoidances.iter().flatten().filter(|it| it.minimal || !waits_for_causes);
    known.filter(|it| !is_about_contract(it) && !is_accepted(spec, &it.root)).collect()
}

fn is_accepted(spec: &Spec, avoided: &Avoided) -> bool {
    acceptance::covers(spec, Slip::Constant, &signals_of(spec, avoided))
}

/// Those whose causes are mostly the same share a warning, and so do those whose causes are unclear.
fn grouped(avoidances: Vec<&Avoidance>) -> Vec<Vec<&Avoidance>> {
    let mut groups: Vec<Vec<&Avoidance>> = Vec::new();
    for avoidance in avoidances {
        let is_alike = |first: &Avoidance| {
            if !first.minimal || !avoidance.minimal {
                return first.minimal == avoidance.minimal;
            }
            let shared = first.statements.iter().filter(|id| avoidance.statements.contains(id));
            2 * shared.count() > first.statements.len()
        };
        match groups.iter_mut().find(|group| is_alike(group[0])) {
            Some(group) => group.push(avoidance),
            None => groups.push(vec![avoidance]),
        }
    }
    groups
}

/// The signals that an `allow constant` has a reason to name; `None` where that is unknown.
pub(super) fn signals(answers: &Answers) -> Option<BTreeSet<Signal>> {
    let Unreached { unused, avoidances } = answer(answers)?;
    let mut signals = BTreeSet::from_iter(unused.iter().map(|it| Signal::Output(it.0)));
    for avoided in avoidances.as_ref()?.iter().flat_map(all_of) {
        signals.extend(signals_of(&answers.spec, avoided));
    }
    Some(signals)
}

/// A spec with no implementation has a worse fault, which also takes runs away.
fn answer(answers: &Answers) -> Option<&Unreached> {
    answers.analysis.unreached.as_ref().filter(|_| answers.analysis.is_realizable() != Some(false))
}

fn all_of(avoidance: &Avoidance) -> impl Iterator<Item = &Avoided> {
    std::iter::once(&avoidance.root).chain(&avoidance.consequences)
}

/// The output whose values these are, or the signals that this trigger reads, outputs first.
fn signals_of(spec: &Spec, avoided: &Avoided) -> Vec<Signal> {
    match avoided {
        Avoided::Values(output, _) => vec![Signal::Output(*output)],
        Avoided::Trigger(trigger) => {
            let read = trigger.premises.iter().flat_map(|&it| spec.formulas.signals(it));
            read.sorted_by_key(|signal| matches!(signal, Signal::Input(_))).collect()
        }
    }
}

/// The first of `group` leads.
fn constant_output(view: &View, spec: &Spec, group: &[&Avoidance]) -> Diagnostic {
    let (Avoidance { statements, minimal, root, consequences }, alike) = (group[0], &group[1..]);
    let (range, action) = match root {
        Avoided::Values(output, values) => {
            (view.map().outputs[output.index()].anchor(), sets(spec, *output, values))
        }
        Avoided::Trigger(trigger) => {
            let source = view.map().statement(trigger.statement);
            let places =
                trigger.premises.iter().map(|&it| view.map().place_in(trigger.statement, it));
            let place = places.flatten().reduce(TextRange::cover).unwrap_or(source.formula);
            let rule = match source.name.as_deref().map(code) {
                Some(name) if has_one_trigger(spec, trigger.statement) => name,
                Some(name) => format!("this rule of {name}"),
                None => "this rule".into(),
            };
            (place, format!("triggers {rule}"))
        }
    };
    let message = format!("no implementation ever {action}");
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
    if *minimal {
        let further = alike.iter().flat_map(|it| &it.statements).copied();
        let all = view.as_written(&statements.iter().copied().chain(further).collect_vec());
        for &id in &all[blamed.len()..] {
            diagnostic
                .related
                .push((view.map().statement(id).range, "part of a like cause".into()));
        }
    }
    let following = others(view, spec, consequences.iter());
    diagnostic.notes.extend(following.map(|it| format!("so none ever {it}")));
    let lead = if *minimal { "for much the same reason," } else { "also," };
    let besides = others(view, spec, alike.iter().flat_map(|it| all_of(it)));
    diagnostic.notes.extend(besides.map(|it| format!("{lead} none ever {it}")));
    diagnostic
}

/// A statement can hold several rules, of which only some are never triggered.
fn has_one_trigger(spec: &Spec, id: StatementId) -> bool {
    let rules = spec.formulas.rules(spec.statement(id).formula);
    rules.iter().map(|rule| &rule.premises).all_equal()
}

/// What no implementation does, as the end of a sentence. It leaves out what the text accepts.
fn others<'a>(
    view: &View,
    spec: &Spec,
    avoided: impl Iterator<Item = &'a Avoided>,
) -> Option<String> {
    let (mut actions, mut triggered) = (Vec::new(), Vec::new());
    for it in avoided.filter(|it| !is_accepted(spec, it)) {
        match it {
            Avoided::Values(output, values) => actions.push(sets(spec, *output, values)),
            Avoided::Trigger(trigger) => triggered.push(trigger.statement),
        }
    }
    if actions.len() > MAX_NAMED + 1 {
        let more = actions.split_off(MAX_NAMED).len();
        actions.push(format!("gives {more} more outputs some of their values"));
    }
    let statements = view.as_written(&triggered);
    match (triggered.len(), names(view, &statements)) {
        (0, _) => {}
        (_, Some(names)) if statements.iter().all(|&id| has_one_trigger(spec, id)) => {
            actions.push(format!("triggers {names}"));
        }
        (_, Some(names)) => actions.push(format!("triggers some rules of {names}")),
        (rules, None) => actions.push(format!("triggers {rules} of the rules")),
    }
    (!actions.is_empty()).then(|| actions.join(", or "))
}

/// `None` where the statements are too many.
fn names(view: &View, statements: &[StatementId]) -> Option<String> {
    let names = statements.iter().map(|&id| view.statement_name(id)).unique();
    (statements.len() <= MAX_STATEMENTS).then(|| whole_list(names.collect()))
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

//! A contract written as one formula `A -> G`, which requires nothing while `A` can still fail.
//!
//! Where the answers show that every output in it is open at every step, one warning takes the
//! place of theirs. Where they show less, a hint offers the same rewrite and claims nothing.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_hir::{Implication, implication_formulas};
use ltlskel_model::{FormulaId, OutputId, Question};
use ltlskel_render::openness::{always_open, outputs_in};
use ltlskel_render::{Answers, Diagnostic, Severity};
use ltlskel_syntax::TextRange;

use crate::View;

pub const UNSPLIT_IMPLICATION: &str = "unsplit-implication";

fn fixes_nothing(answers: &Answers, outputs: &[OutputId]) -> bool {
    outputs.iter().all(|&output| {
        let own = answers.analysis.own_skeletons[output.index()].as_deref();
        own.is_some_and(|own| always_open(own, output))
    })
}

/// `direct`, and the outputs that share a statement with them and are open at every step too.
fn with_tied(answers: &Answers, mut direct: Vec<OutputId>) -> Vec<OutputId> {
    let witnesses = answers.open_outputs().filter(|it| direct.contains(&it.0));
    let part = BTreeSet::from_iter(witnesses.flat_map(|it| it.1.outputs.iter().copied()));
    let named = answers.spec.statements.iter().map(|it| outputs_in(&answers.spec, it.formula));
    let tied = named.filter(|named| named.iter().any(|it| direct.contains(it))).flatten();
    let tied = BTreeSet::from_iter(tied.filter(|it| part.contains(it) && !direct.contains(it)));
    direct.extend(tied.into_iter().filter(|&it| fixes_nothing(answers, &[it])));
    direct
}

/// The outputs whose own warnings give way to that of an implication.
pub(super) fn explained(answers: &Answers) -> BTreeSet<OutputId> {
    let each =
        implication_formulas(&answers.spec).into_iter().map(|it| outputs_in(&answers.spec, it));
    each.filter(|it| fixes_nothing(answers, it)).flat_map(|it| with_tied(answers, it)).collect()
}

pub(super) fn check(view: &View) -> Vec<Diagnostic> {
    let Some(answers) = view.answers().filter(|it| it.request.asks(Question::Verdicts)) else {
        return Vec::new();
    };
    // A big operator expands to several implications at one place, and they share a message.
    let mut findings: Vec<Finding> = Vec::new();
    for formula in implication_formulas(&answers.spec) {
        let Some(new) = finding(view, answers, formula) else { continue };
        match findings.iter_mut().find(|it| it.range == new.range) {
            None => findings.push(new),
            Some(same) if same.idle_outputs.is_empty() => *same = new,
            Some(same) => same.idle_outputs.extend(new.idle_outputs),
        }
    }
    findings.iter().filter_map(|it| diagnostic(view, answers, it)).collect()
}

/// An implication with an open output that the author has not accepted.
struct Finding<'a> {
    range: TextRange,
    /// `None` where the answers are stale.
    written: Option<&'a Implication>,
    /// The outputs that it leaves open at every step, if it does so with all of its own.
    idle_outputs: Vec<OutputId>,
}

fn finding<'a>(view: &View<'a>, answers: &Answers, formula: FormulaId) -> Option<Finding<'a>> {
    let mut outputs = outputs_in(&answers.spec, formula);
    let is_idle = fixes_nothing(answers, &outputs);
    if is_idle {
        outputs = with_tied(answers, outputs);
    }
    let mut open = answers.unaccepted_outputs().map(|it| it.0);
    let first = open.find(|it| outputs.contains(it))?;
    let mut implications = view.source.reading().implications.iter();
    let written = implications.find(|it| it.formula == formula).filter(|_| !view.is_stale());
    let range = written.map(|it| it.range).or_else(|| view.declaration(first))?;
    Some(Finding { range, written, idle_outputs: if is_idle { outputs } else { Vec::new() } })
}

fn diagnostic(view: &View, answers: &Answers, finding: &Finding) -> Option<Diagnostic> {
    let Finding { range, written, .. } = *finding;
    let outputs = finding.idle_outputs.iter().copied().unique().collect_vec();
    let mut diagnostic = if !outputs.is_empty() {
        let message = "this implication fixes nothing: while its premise can still fail later, \
                       it requires nothing yet";
        Diagnostic::new(UNSPLIT_IMPLICATION, Severity::Warning, range, message.into())
            .note(format!("it leaves {} open at every step", answers.names(&outputs)))
    } else if written.is_some() && !answers.spec.has_assumptions() {
        let message =
            "this implication requires nothing yet while its premise can still fail later";
        Diagnostic::new(UNSPLIT_IMPLICATION, Severity::Hint, range, message.into())
    } else {
        return None;
    };
    match written {
        Some(written) => {
            // The implications of one statement are rewritten together.
            let implications = view.source.reading().implications.iter();
            let mut together = implications.filter(|it| it.statement == written.statement);
            diagnostic.fixes.extend(together.find_map(|it| it.fix.clone()));
            diagnostic.related.push((written.premise, "the premise".into()));
        }
        None => {
            diagnostic.message = diagnostic.message.replacen("this", "an", 1) + view.stale_mark()
        }
    }
    let help = "if the premise is what the environment promises, make it an assumption, or pass \
                `--split-implication` to read it as one";
    Some(diagnostic.help(help))
}

//! One warning for each open output, on its declaration.
//!
//! An output that only follows others gives way to their warnings, and keeps a hint.

use std::collections::BTreeMap;

use itertools::Itertools;
use ltlskel_model::{OutputId, Question, Spec, Witness};
use ltlskel_render::openness::{Openness, mentions};
use ltlskel_render::past_condition::is_always;
use ltlskel_render::words::code;
use ltlskel_render::{Diagnostic, OutputStatus, Severity};
use ltlskel_syntax::{Dialect, TextRange, directive, print_apart};

use super::{first_step, implication, repair};
use crate::View;

pub const OPEN_OUTPUT: &str = "open-output";
const MAX_RELATED: usize = 20;
/// The bits of a bus share one declaration, and a menu cannot hold the fixes of them all.
pub(super) const MAX_WITH_FIXES: usize = 8;

/// Where a range is `asked` for, only those that touch it, but with their fixes.
pub(super) fn check(view: &View, asked: Option<TextRange>) -> Vec<Diagnostic> {
    let Some(answers) = view.answers().filter(|it| it.open_outputs().next().is_some()) else {
        return Vec::new();
    };
    let (mentions, explained) =
        (mentions(&answers.spec), &implication::explained(answers) | &first_step::explained(view));
    // Future dependence is told in this warning, so it stands even where only that was asked.
    let is_wanted = |output| {
        answers.request.asks(Question::Verdicts) || answers.analysis.dependence(output).is_some()
    };
    let stands = |output| {
        is_wanted(output)
            && !explained.contains(&output)
            && answers.status_of(output) != OutputStatus::Forced
    };
    let unwanted: BTreeMap<OutputId, &Witness> =
        answers.unaccepted_outputs().filter(|&(output, _)| stands(output)).collect();
    let roots = |output| &answers.analysis.advice.of(output).follows;
    let mut followers: BTreeMap<OutputId, Vec<OutputId>> = BTreeMap::new();
    for &output in unwanted.keys() {
        if let Some(&root) = roots(output).iter().find(|root| unwanted.contains_key(root)) {
            followers.entry(root).or_default().push(output);
        }
    }
    let mut ranked = Vec::new();
    for (&output, &witness) in &unwanted {
        let is_asked = |range: &TextRange| asked.is_none_or(|it| it.intersect(*range).is_some());
        let Some(range) = view.declaration(output).filter(is_asked) else { continue };
        let open = Openness::new(answers, output, witness, &mentions[output.index()]);
        let is_follower = roots(output).iter().any(|root| unwanted.contains_key(root));
        ranked.push(((is_follower, open.kind, witness.step()), open, range));
    }
    ranked.sort_by_key(|(rank, ..)| *rank);
    let mut found = Vec::new();
    for ((is_follower, ..), open, range) in ranked {
        let signal = answers.name(open.output);
        let mut followers = followers.remove(&open.output).unwrap_or_default();
        let mut diagnostic =
            Diagnostic::new(OPEN_OUTPUT, Severity::Warning, range, open.headline());
        if is_follower {
            diagnostic.severity = Severity::Hint;
            diagnostic.message = format!("{signal} {}", open.follows().unwrap_or_default());
            let root = |&root| Some((view.declaration(root)?, "the choice is made here".into()));
            diagnostic.related = open.advice.follows.iter().filter_map(root).collect();
        } else {
            diagnostic.notes = open.notes(&followers);
            diagnostic.help = help(view.source.dialect(), &answers.spec, &open);
            let mention = |&id| (view.map().statement(id).range, format!("mentions {signal}"));
            let shown = if view.is_stale() { 0 } else { MAX_RELATED };
            diagnostic.related = open.mentions.iter().take(shown).map(mention).dedup().collect();
        }
        diagnostic.message += view.stale_mark();
        if asked.is_some() && found.len() < MAX_WITH_FIXES {
            followers.retain(|&follower| roots(follower).len() == 1);
            diagnostic.fixes = repair::fixes(view, open.output, &followers);
        }
        found.push(diagnostic);
    }
    found
}

/// TLSF gets none, since messages write its conditions in another way than its text must.
fn help(dialect: Dialect, spec: &Spec, open: &Openness) -> Option<String> {
    let comment = match dialect {
        Dialect::Ltl => String::new(),
        Dialect::Spectra => format!("// {} ", directive::PREFIX),
        Dialect::Tlsf => return None,
    };
    let when = open.advice.open_when.as_ref().filter(|when| !is_always(when));
    let when = when.map(|when| format!(" when {}", print_apart(spec, when)));
    if when.is_none() && open.is_partly_accepted {
        return Some("if that is intended, widen the condition of its `allow open`".into());
    }
    let signal = spec.output(open.output).spoken();
    let allow = format!("{comment}allow open {signal}{}", when.unwrap_or_default());
    Some(format!("if that is intended, write {}", code(&allow)))
}

//! One warning for each cause of open outputs, on the declaration of the first of them.
//!
//! The outputs that are chosen together with that one, or follow it, are named in it and keep a hint.

mod causes;
mod fixes;
mod freedom;
mod near_misses;

use itertools::Itertools;
use ltlskel_model::{OutputId, Question, StatementId};
use ltlskel_render::gap::Missing;
use ltlskel_render::openness::{follows, mentions};
use ltlskel_render::trace::depends;
use ltlskel_render::words::{code, fits_headline, list};
use ltlskel_render::{Answers, Diagnostic, Severity};
use ltlskel_syntax::{Dialect, TextRange, directive, print_apart};

use self::causes::{Relation, Warned};
use self::near_misses::NearMisses;
use crate::View;

pub const OPEN_OUTPUT: &str = "open-output";
/// The bits of a bus share one declaration, and a menu cannot hold the fixes of them all.
pub(super) const MAX_WITH_FIXES: usize = 8;
/// Only so many warnings get near misses, as each reads all statements about its outputs.
const MAX_WITH_NEAR_MISSES: usize = 64;

/// In the order in which a reader should look at them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// No statement mentions it.
    NeverConstrained,
    NoInitialValue,
    Gap,
    /// Only liveness binds it, which is often intended.
    Freedom,
}

/// Where a range is `asked` for, only those that touch it, but with their fixes.
pub(super) fn check(view: &View, asked: Option<TextRange>) -> Vec<Diagnostic> {
    let Some(answers) = view.answers().filter(|it| it.open_outputs().next().is_some()) else {
        return Vec::new();
    };
    let mentions = mentions(&answers.spec);
    let is_asked = |range: &TextRange| asked.is_none_or(|it| it.intersect(*range).is_some());
    let (mut warnings, mut hints) = (Vec::new(), Vec::new());
    for cause in causes::find(view, answers) {
        let Some(range) = view.declaration(cause.output) else { continue };
        let missing = Missing::new(answers, cause.output, cause.witness);
        let about = about(&missing, &mentions);
        let mut own_hints =
            cause.others.iter().filter_map(|it| hint(view, answers, it, range)).collect_vec();
        own_hints.retain(|hint| is_asked(&hint.range));
        if is_asked(&range) || !own_hints.is_empty() {
            let has_near_misses = warnings.len() < MAX_WITH_NEAR_MISSES && !view.is_stale();
            let near = match has_near_misses {
                true => near_misses::find(view, &missing, &about),
                false => NearMisses::default(),
            };
            let (kind, mut warning) = warning(view, answers, &cause, &missing, &about, range);
            if asked.is_some() && warnings.len() < MAX_WITH_FIXES {
                warning.fixes = fixes::all(
                    view,
                    &missing,
                    &cause.those_that_are(Relation::Alike),
                    near.sibling,
                );
            }
            // The cursor may be on any of the outputs that the fixes close.
            if let Some(first) = own_hints.first_mut().filter(|_| !is_asked(&range)) {
                first.fixes = std::mem::take(&mut warning.fixes);
            }
            warning.related = near.places;
            warnings.extend(is_asked(&range).then_some(((kind, missing.step()), warning)));
        }
        hints.extend(own_hints);
    }
    warnings.sort_by_key(|(rank, _)| *rank);
    let mut all = warnings.into_iter().map(|(_, warning)| warning).chain(hints).collect_vec();
    for diagnostic in &mut all {
        diagnostic.message += view.stale_mark();
    }
    all
}

/// The outputs that have a warning.
pub(crate) fn warned(view: &View, answers: &Answers) -> Vec<OutputId> {
    causes::find(view, answers).into_iter().map(|cause| cause.output).collect()
}

/// The parts of statements that come closest to deciding the outputs of `missing`, with a remark each.
pub(crate) fn near_misses(view: &View, missing: &Missing) -> Vec<(TextRange, String)> {
    let Some(answers) = view.current().filter(|_| !view.is_stale()) else { return Vec::new() };
    near_misses::find(view, missing, &about(missing, &mentions(&answers.spec))).places
}

/// The statements that mention the outputs of `missing`.
fn about(missing: &Missing, mentions: &[Vec<StatementId>]) -> Vec<StatementId> {
    let all = missing.outputs.iter().flat_map(|it| &mentions[it.index()]);
    all.copied().sorted().dedup().collect()
}

/// `about` are the statements that mention the outputs of `missing`.
fn warning(
    view: &View,
    answers: &Answers,
    cause: &Warned,
    missing: &Missing,
    about: &[StatementId],
    range: TextRange,
) -> (Kind, Diagnostic) {
    let (spec, name) = (&*answers.spec, answers.name(cause.output));
    let mut warning = Diagnostic::new(OPEN_OUTPUT, Severity::Warning, range, missing.headline());
    let binders = freedom::sole_binders(view, spec, &missing.outputs, about);
    let kind = match missing.is_partly_accepted() {
        false if about.is_empty() => Kind::NeverConstrained,
        _ if missing.lacks_initial_value() => Kind::NoInitialValue,
        _ if binders.is_empty() => Kind::Gap,
        _ => Kind::Freedom,
    };
    if kind == Kind::NeverConstrained {
        // A mention may say nothing, as `x <= 3` does of a signal with at most that value.
        let is_mentioned =
            !view.is_stale() && !view.map().outputs[cause.output.index()].uses.is_empty();
        let verb = if is_mentioned { "restricts" } else { "mentions" };
        warning.message = format!("{name} is never constrained: no statement {verb} it");
    } else {
        warning.label = Some(missing.values());
        if missing.is_partly_accepted() {
            warning.notes.push("this is outside the condition of its `allow open`".into());
        }
        warning.notes.extend(missing.further_cases());
    }
    if kind == Kind::Freedom && !view.is_stale() {
        let names = list(view.as_written(&binders).into_iter().map(|it| view.statement_name(it)));
        warning.notes.push(format!(
            "here only liveness binds it, by {names}; leaving the time open may be intended"
        ));
    }
    warning.notes.extend(notes_on_others(answers, cause));
    warning.notes.extend(future_note(answers, cause.output));
    warning.notes.extend(missing.table().filter(|_| kind != Kind::NeverConstrained));
    warning.help = help(view, answers, cause, missing, range);
    (kind, warning)
}

/// The inputs that show a future dependence are given only where they are few, or were asked for.
///
/// Where assumptions read outputs, later inputs are the environment's answer to an output. Nearly every
/// open output then depends on them, and that is no news.
fn future_note(answers: &Answers, output: OutputId) -> Option<String> {
    let (found, name) = (answers.analysis.dependence(output)?, answers.name(output));
    let in_full = format!("{name} {}", depends(&answers.spec, output, found));
    if !answers.request.asks(Question::Gaps) {
        return Some(in_full);
    }
    let is_brief =
        fits_headline(&in_full) && found.history.len() <= 1 && found.later.iter().count() <= 1;
    let pointer =
        || format!("{name} depends on the future: its hover and `check --only future` show how");
    let is_news = answers.spec.assumptions_about_outputs().next().is_none();
    is_news.then(|| if is_brief { in_full } else { pointer() })
}

/// The notes that name the outputs which have only a hint.
fn notes_on_others(answers: &Answers, cause: &Warned) -> Vec<String> {
    let of = |relation| cause.those_that_are(relation);
    let note = |outputs: Vec<OutputId>, one: &str, several: &str| match outputs.len() {
        0 => None,
        1 => Some(format!("{} {one}", answers.names(&outputs))),
        _ => Some(format!("{} {several}", answers.names(&outputs))),
    };
    let notes = [
        note(of(Relation::Alike), "is open in the same way", "are open in the same way"),
        note(
            of(Relation::Consequence),
            "has a choice too, which goes if this gap is closed in the right way",
            "have choices too, which go if this gap is closed in the right way",
        ),
        note(
            of(Relation::Follower),
            "follows, and has no choice of its own",
            "follow, and have no choice of their own",
        ),
    ];
    notes.into_iter().flatten().collect()
}

/// `warned` is where the warning of its cause stands.
fn hint(
    view: &View,
    answers: &Answers,
    &(output, relation): &(OutputId, Relation),
    warned: TextRange,
) -> Option<Diagnostic> {
    let (name, advice) = (answers.name(output), answers.analysis.advice.of(output));
    let message = match (relation, advice.gap.as_deref()) {
        (Relation::Follower, _) => format!("{name} {}", follows(answers, output)),
        (Relation::Together, Some(gap)) => {
            let others = gap.outputs().filter(|&it| it != output).collect_vec();
            format!("{name} is chosen together with {}", answers.names(&others))
        }
        _ => Missing::new(answers, output, answers.verdict(output)?.witness()?).headline(),
    };
    let hint = Diagnostic::new(OPEN_OUTPUT, Severity::Hint, view.declaration(output)?, message);
    let related =
        Vec::from_iter((hint.range != warned).then(|| (warned, "the warning is here".into())));
    Some(Diagnostic { related, ..hint })
}

/// TLSF gets none, since messages write its conditions in another way than its text must.
fn help(
    view: &View,
    answers: &Answers,
    cause: &Warned,
    missing: &Missing,
    declaration: TextRange,
) -> Option<String> {
    let comment = match view.source.dialect() {
        Dialect::Ltl => String::new(),
        Dialect::Spectra => format!("// {} ", directive::PREFIX),
        Dialect::Tlsf => return None,
    };
    let when = fixes::accepted_condition(answers, missing);
    let when = when.map(|when| format!(" when {}", print_apart(&answers.spec, &when)));
    if when.is_none() && missing.is_partly_accepted() {
        return Some("if that is intended, widen the condition of its `allow open`".into());
    }
    let alike = if when.is_none() { cause.those_that_are(Relation::Alike) } else { Vec::new() };
    let outputs = [&missing.outputs[..], &alike].concat();
    let elements =
        answers.spec.output_ids().filter(|&it| view.declaration(it) == Some(declaration));
    let names = match !alike.is_empty() && elements.eq(outputs.iter().copied().sorted()) {
        true => view.source.text()[declaration].to_owned(),
        false => outputs.iter().map(|&it| answers.spec.output(it).spoken()).join(", "),
    };
    let allow = format!("{comment}allow open {names}{}", when.unwrap_or_default());
    Some(format!("if that is intended, write {}", code(&allow)))
}
